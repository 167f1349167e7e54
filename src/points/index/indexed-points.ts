// What an index holds: its own copy of the points, and a tree on them that it brings onto the shelf for each search.
// Where no tree would part the points, the shelf gets them in the form that a scan reads.

import { randomFor, type Random } from "../../random";
import type { Ptr } from "../../wasm/pointer";
import { withScratch, type Scratch } from "../../wasm/scratch";
import { Shelf } from "../../wasm/shelf";
import { oneSet, type ExhaustiveSearch } from "../results/exhaustive";
import { canScan, loadTargets, scanTargets } from "../scan/search";
import { checkPoints, chooseExhaustive } from "../search/choose";
import { loadPoints, type PointBlock } from "../space/block";
import { copyPoints, metricFor, type PointOptions, type PointSet } from "../space/read";
import { agree, convertLike, readLaterQueries, type QueryFieldsOption, type Sides } from "../space/two-sets";
import { buildTree, placeTree, positionsOf, sortCopies, type PointTree } from "../tree/build";

/** An index is chosen for a typical question, since it cannot know its own. */
const TYPICAL_QUESTION = { k: 10, radius: Infinity };

/** More queries than this repay a scan of their own, which can take copies out first. */
const MAX_SHELVED_QUERIES = 1024;

/** A tree outside of scratch memory. */
interface KeptTree extends Pick<PointTree, "depth" | "hasExtremeScale"> {
  readonly coordinates: Float64Array;
  readonly rows: Uint32Array;
  readonly positions: Uint32Array;
  readonly nodes: Uint8Array;
  /** The size of the four arrays. Adding it up for each query would show in its time. */
  readonly bytes: number;
}

/** Where the arrays of a kept tree lie on the shelf. */
export interface ShelvedTree {
  readonly coordinates: Ptr<"f64">;
  readonly rows: Ptr<"u32">;
  readonly positions: Ptr<"u32">;
  readonly nodes: Ptr<"u8">;
  /** Searches that are set up for one query, since setting one up takes longer than running it. */
  readonly prepared: Map<Preparation<unknown>, unknown>;
}

/** Sets up a search in scratch memory that lasts as long as the tree's copy does. */
export type Preparation<Search> = (scratch: Scratch, points: IndexedPoints, tree: ShelvedTree) => Search;

export class IndexedPoints {
  /** The points as they were given. */
  readonly set: PointSet;
  /** How to read queries, and the metric and box. */
  readonly options: PointOptions;
  readonly random: Random;
  #tree?: KeptTree;
  #shelf?: Shelf;

  constructor(
    set: PointSet,
    options: PointOptions,
    private readonly preparations: readonly Preparation<unknown>[],
  ) {
    const { dimensions, fields, stride, offset, seed } = options;
    const metric = metricFor(set.form, options);
    this.options = { metric, dimensions, fields: fields && [...fields], stride, offset, seed, box: set.periods };
    this.set = copyPoints(set);
    this.random = randomFor(seed);
    withScratch((scratch) => {
      if (set.rows > 0 && !chooseExhaustive(scratch, oneSet(set), TYPICAL_QUESTION, this.random)) {
        this.#tree = keepTree(scratch, this.set, this.random);
      } else checkPoints(scratch, set, this.random);
    });
  }

  get hasTree(): boolean {
    return this.#tree !== undefined;
  }

  /** Runs `task` on a scan of the points as they lie on the shelf, if that suits the sides, which `sidesWith` gave. */
  scan<Result>(sides: Sides, task: (scratch: Scratch, search: ExhaustiveSearch) => Result): Result | undefined {
    const { set, random } = this;
    const { queries, targets } = sides;
    const areFew = queries.rows > 0 && queries.rows <= MAX_SHELVED_QUERIES;
    if (this.#tree || targets !== set || set.rows === 0 || set.isHamming || !areFew || !canScan(sides))
      return undefined;
    // The scan keeps the values, and 16 bits more for each.
    const bytes = set.rows * set.dimensions * (2 + set.parts[0].values.BYTES_PER_ELEMENT);
    return (this.#shelf ??= Shelf.open()).use(
      set,
      bytes,
      (scratch) => loadTargets(scratch, set, random),
      (scratch, shelved) => task(scratch, scanTargets(scratch, shelved, queries, random)),
    );
  }

  /** Reads queries as the points were read, or else by their own fields. */
  readQueries(queries: unknown, queryFields?: QueryFieldsOption["queryFields"]): PointSet {
    const options = queryFields === undefined ? this.options : Object.assign({ queryFields }, this.options);
    return readLaterQueries(queries, this.set, options);
  }

  /** Runs `task` on the queries and the tree, unless the points' types cannot hold the queries. Neither may be empty. */
  search<Result>(
    set: PointSet,
    task: (scratch: Scratch, queries: PointBlock, targets: PointTree, positions: Ptr<"u32">) => Result,
  ): Result | undefined {
    const converted = convertLike(set, this.set);
    if (!converted) return undefined;
    return this.withTree((scratch, shelved) => {
      const queries = loadPoints(scratch, converted);
      return task(scratch, queries, this.placeTargets(scratch, shelved, queries), shelved.positions);
    });
  }

  /** The points and the queries, in types that hold both. A search of those builds its own tree. */
  sidesWith(queries: PointSet): Sides {
    const [targets, agreed] = agree(this.set, queries);
    return { targets, queries: agreed };
  }

  /** The points take their space from the queries, since it is exact for integers only if both are. */
  placeTargets(scratch: Scratch, { coordinates, rows, nodes }: ShelvedTree, queries: PointBlock): PointTree {
    const { depth, hasExtremeScale, nodes: kept } = this.#tree!;
    const block = { ...queries, coordinates, rows: this.set.rows };
    return placeTree(scratch, block, { rows, nodes, bytes: kept.length, depth, hasExtremeScale });
  }

  withTree<Result>(task: (scratch: Scratch, tree: ShelvedTree) => Result): Result {
    const tree = this.#tree!;
    return (this.#shelf ??= Shelf.open()).use(tree, tree.bytes, (scratch) => this.#copyIn(scratch, tree), task);
  }

  #copyIn(scratch: Scratch, tree: KeptTree): ShelvedTree {
    const shelved: ShelvedTree = {
      coordinates: scratch.f64.reserveCopy(tree.coordinates),
      rows: scratch.u32.reserveCopy(tree.rows),
      positions: scratch.u32.reserveCopy(tree.positions),
      nodes: scratch.u8.reserveCopy(tree.nodes),
      prepared: new Map(),
    };
    // A prepared search takes a query as it is given, which under the cosine would have to be scaled first.
    if (this.set.isCosine) return shelved;
    for (const prepare of this.preparations) shelved.prepared.set(prepare, prepare(scratch, this, shelved));
    return shelved;
  }
}

function keepTree(scratch: Scratch, set: PointSet, random: Random): KeptTree {
  const tree = buildTree(scratch, loadPoints(scratch, set), random);
  sortCopies(scratch, tree);
  const { block, depth, hasExtremeScale } = tree;
  return {
    coordinates: scratch.f64.read(block.coordinates, block.rows * block.stride),
    rows: scratch.u32.read(tree.rows, block.rows),
    positions: scratch.u32.read(positionsOf(scratch, tree), block.rows),
    nodes: scratch.u8.read(tree.nodes, tree.bytes),
    bytes: 8 * block.rows * (block.stride + 1) + tree.bytes,
    depth,
    hasExtremeScale,
  };
}
