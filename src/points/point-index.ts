import { allocateLike, isBigIntArray } from "../input/arrays";
import type { AnyRecord } from "../input/layout";
import type { Column } from "../input/table";
import { typeError } from "../errors";
import { Random, randomFor } from "../random";
import { Shelf } from "../wasm/shelf";
import { withScratch, type Scratch } from "../wasm/scratch";
import { asLonePoint, LoneSearch, MAX_LONE_NEAREST } from "./index/lone-query";
import { readNearestQuery, type NearestQueryOptions } from "./nearest";
import {
  NEIGHBORS_QUERY_OPTIONS,
  readNeighborsQuery,
  type NeighborListsFor,
  type NeighborsQueryOptions,
} from "./neighbors";
import { noNearest, noNeighbors, type NearestPoints } from "./results/neighbors";
import { findNearest, listNeighbors } from "./search/choose";
import { buildTree, placeLoneTree, placeTree, positionsOf, sortCopies, type PointTree } from "./tree/build";
import { listNeighborsInTree } from "./tree/lists";
import { findNearestInTree } from "./tree/nearest";
import { gatherBlock, loadPoints, readAxes, type PointBlock } from "./space/block";
import { readPointOptions } from "./space/options";
import type { Radius } from "./space/radius";
import { metricFor, POINT_OPTIONS, readPoints, type PointOptions, type PointInput, type PointSet } from "./space/read";
import { agree, convertLike, readLaterQueries, type Sides } from "./space/two-sets";
import type { Ptr } from "../wasm/pointer";

/** A tree outside of scratch memory. */
interface StoredTree extends Pick<PointTree, "depth" | "hasExtremeScale"> {
  readonly coordinates: Float64Array;
  readonly rows: Uint32Array;
  readonly positions: Uint32Array;
  readonly nodes: Uint8Array;
}

/** Where the arrays of a stored tree lie on the shelf. */
interface ShelvedTree {
  readonly coordinates: Ptr<"f64">;
  readonly rows: Ptr<"u32">;
  readonly positions: Ptr<"u32">;
  readonly nodes: Ptr<"u8">;
  /** It is absent if the points are 64-bit integers, which a query of numbers must first be converted to. */
  lone?: LoneSearch;
}

const BUILDING = Symbol();

/**
 * Points in a tree that is built once and then asked many times. It is an ordinary object, which the garbage collector
 * frees. It keeps its own copy of the points.
 */
export class PointIndex {
  /** The number of points. */
  readonly size: number;
  /** The points' types and metric, without their values. */
  readonly #model: PointSet;
  /** The points of a box as they were given. The tree has them wrapped, to values that another type may not hold. */
  readonly #unwrapped?: PointSet;
  readonly #options: PointOptions;
  readonly #random: Random;
  readonly #tree?: StoredTree;
  #shelf?: Shelf;

  private constructor(token: typeof BUILDING, set: PointSet, options: PointOptions) {
    if (token !== BUILDING) throw typeError("ERR_INPUT_TYPE", "A PointIndex is made by PointIndex.build(points).");
    const { dimensions, fields, stride, offset, seed } = options;
    this.size = set.rows;
    const metric = metricFor(set.form, options);
    this.#options = { metric, dimensions, fields: fields && [...fields], stride, offset, seed, box: set.periods };
    this.#model = { ...set, parts: copyParts(set, 0) };
    if (set.periods) this.#unwrapped = { ...set, parts: copyParts(set, set.rows) };
    this.#random = randomFor(seed);
    if (set.rows > 0) this.#tree = withScratch((scratch) => storeTree(scratch, set, this.#random));
  }

  static build<Row = AnyRecord>(points: PointInput<Row>, options?: PointOptions<Row>): PointIndex {
    const settings = readPointOptions("PointIndex.build", options, POINT_OPTIONS);
    return new PointIndex(BUILDING, readPoints(points, "points", settings), settings);
  }

  /** The answer of {@link nearest} for these queries. One query is `[x, y]` or `[[x, y]]`. */
  nearest(queries: PointInput, options?: NearestQueryOptions): NearestPoints {
    const settings = readPointOptions("PointIndex.nearest", options, ["k", "radius"]);
    return this.#nearestOfOne(queries, settings) ?? this.#nearestOfAny(queries, settings);
  }

  #nearestOfOne(queries: PointInput, settings: NearestQueryOptions): NearestPoints | undefined {
    const point = this.#tree && asLonePoint(queries, this.#model.dimensions);
    if (!point) return undefined;
    const { k, radius } = readNearestQuery(settings, 1);
    if (k > MAX_LONE_NEAREST || typeof radius === "bigint") return undefined;
    return this.#withTree((_, { lone }) => lone?.find(point, k, radius));
  }

  #nearestOfAny(queries: PointInput, settings: NearestQueryOptions): NearestPoints {
    const set = readLaterQueries(queries, this.#model, this.#options);
    const query = readNearestQuery(settings, set.rows);
    if (set.rows === 0 || !this.#tree) return (checkPoints(set), noNearest(set.rows * query.k));
    return (
      this.#search(set, (scratch, block, targets) => {
        const tree = block.rows === 1 ? placeLoneTree(scratch, block) : buildTree(scratch, block, this.#random);
        return findNearestInTree(scratch, { queries: tree, targets }, query);
      }) ?? withScratch((scratch) => findNearest(scratch, this.#withOtherTypes(set), query, this.#random))
    );
  }

  /** The answer of {@link neighbors} for these queries. One query is `[x, y]` or `[[x, y]]`. */
  neighbors<const Options extends NeighborsQueryOptions = NeighborsQueryOptions>(
    queries: PointInput,
    radius: Radius | Column<Radius>,
    options?: Options,
  ): NeighborListsFor<Options> {
    const settings = readPointOptions<NeighborsQueryOptions>("PointIndex.neighbors", options, NEIGHBORS_QUERY_OPTIONS);
    const set = readLaterQueries(queries, this.#model, this.#options);
    const query = readNeighborsQuery(radius, settings, set.rows);
    const lists =
      set.rows === 0 || !this.#tree
        ? (checkPoints(set), noNeighbors(set.rows, query))
        : (this.#search(set, (scratch, block, targets, positions) =>
            listNeighborsInTree(
              scratch,
              { queries: buildTree(scratch, block, this.#random), targets },
              query,
              positions,
            ),
          ) ?? withScratch((scratch) => listNeighbors(scratch, this.#withOtherTypes(set), query, this.#random)));
    return lists as NeighborListsFor<Options>;
  }

  /** Runs `task` on the queries and the tree, unless the points' types cannot hold the queries. */
  #search<Result>(
    set: PointSet,
    task: (scratch: Scratch, queries: PointBlock, targets: PointTree, positions: Ptr<"u32">) => Result,
  ): Result | undefined {
    const converted = convertLike(set, this.#model);
    if (!converted) return undefined;
    return this.#withTree((scratch, shelved) => {
      const queries = loadPoints(scratch, converted);
      return task(scratch, queries, this.#placeTargets(scratch, shelved, queries), shelved.positions);
    });
  }

  /** The points take their space from the queries, since it is exact for integers only if both are. */
  #placeTargets(scratch: Scratch, { coordinates, rows, nodes }: ShelvedTree, queries: PointBlock): PointTree {
    const { depth, hasExtremeScale, nodes: stored } = this.#tree!;
    const block = { ...queries, coordinates, rows: this.size };
    return placeTree(scratch, block, { rows, nodes, bytes: stored.length, depth, hasExtremeScale });
  }

  /** The points as they were given, and the queries, in types that hold both. A search of those builds its own tree. */
  #withOtherTypes(queries: PointSet): Sides {
    const [targets, agreed] = agree(this.#unwrapped ?? this.#readPoints(), queries);
    return { targets, queries: agreed };
  }

  #readPoints(): PointSet {
    const parts = this.#withTree((scratch, { coordinates, positions }) => {
      const inTreeOrder = { ...loadPoints(scratch, { ...this.#model, rows: 0 }), coordinates, rows: this.size };
      return readAxes(scratch, gatherBlock(scratch, inTreeOrder, positions, this.size), this.#model);
    });
    return { ...this.#model, parts: parts.map((values) => ({ values, width: 1 })) };
  }

  #withTree<Result>(task: (scratch: Scratch, tree: ShelvedTree) => Result): Result {
    const tree = this.#tree!;
    const bytes = tree.coordinates.byteLength + 2 * tree.rows.byteLength + tree.nodes.byteLength;
    return (this.#shelf ??= Shelf.open()).use(tree, bytes, (scratch) => this.#copyIn(scratch, tree), task);
  }

  #copyIn(scratch: Scratch, tree: StoredTree): ShelvedTree {
    const shelved: ShelvedTree = {
      coordinates: scratch.f64.reserveCopy(tree.coordinates),
      rows: scratch.u32.reserveCopy(tree.rows),
      positions: scratch.u32.reserveCopy(tree.positions),
      nodes: scratch.u8.reserveCopy(tree.nodes),
    };
    if (!this.#model.parts.some(({ values }) => isBigIntArray(values)))
      shelved.lone = new LoneSearch(scratch, this.#model, (query) => this.#placeTargets(scratch, shelved, query));
    return shelved;
  }
}

/** The first rows of each part. `slice` would not do, since a Buffer's is a view. */
function copyParts({ parts }: PointSet, rows: number): PointSet["parts"] {
  return parts.map((part) => {
    const values = allocateLike(part.values, rows * part.width);
    values.set(part.values.subarray(0, values.length) as never);
    return { ...part, values };
  });
}

function storeTree(scratch: Scratch, set: PointSet, random: Random): StoredTree {
  const tree = buildTree(scratch, loadPoints(scratch, set), random);
  sortCopies(scratch, tree);
  const { block, depth, hasExtremeScale } = tree;
  return {
    coordinates: scratch.f64.read(block.coordinates, block.rows * block.stride),
    rows: scratch.u32.read(tree.rows, block.rows),
    positions: scratch.u32.read(positionsOf(scratch, tree), block.rows),
    nodes: scratch.u8.read(tree.nodes, tree.bytes),
    depth,
    hasExtremeScale,
  };
}

/** A bad coordinate is an error even where there is nothing to search. */
function checkPoints(set: PointSet): void {
  withScratch((scratch) => loadPoints(scratch, set));
}
