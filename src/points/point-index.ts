import { typeError } from "../errors";
import type { Fresh } from "../input/arrays";
import type { AnyRecord } from "../input/layout";
import type { Column } from "../input/table";
import type { StoredBytes } from "../input/stored-bytes";
import { prepareNeighbors } from "./index/few-queries";
import { IndexedPoints } from "./index/indexed-points";
import { nearestInIndex, prepareNearest } from "./index/nearest";
import { neighborsInIndex } from "./index/neighbors";
import { prepareRange, RANGE_OPTIONS, rangeInIndex, type RangeOptions } from "./index/range";
import { indexFromBytes, indexToBytes } from "./index/storage";
import type { NeighborListsFor } from "./neighbors";
import { NEAREST_QUERY_OPTIONS, type NearestPoints, type NearestQueryOptions } from "./results/nearest-query";
import { NEIGHBORS_QUERY_OPTIONS, type NeighborsQueryOptions } from "./results/neighbors-query";
import { readPointOptions } from "./space/options";
import type { Radius } from "./space/radius";
import { POINT_OPTIONS, readPoints, type PointOptions, type PointInput, type PointSet } from "./space/read";
import type { QueryFieldsOption } from "./space/two-sets";

export type { RangeOptions };

type IndexNeighborsOptions = NeighborsQueryOptions & QueryFieldsOption;

const INDEX_NEIGHBORS_OPTIONS = [...NEIGHBORS_QUERY_OPTIONS, "queryFields"] as const;

const BUILDING = Symbol();

/**
 * Points that are readied once, mostly as a tree, and then asked many times. It is an ordinary object, which the garbage collector
 * frees. It keeps its own copy of the points.
 */
export class PointIndex {
  /** The number of points. */
  readonly size: number;
  readonly #points: IndexedPoints;

  private constructor(token: typeof BUILDING, set: PointSet, options: PointOptions) {
    if (token !== BUILDING) throw typeError("ERR_INPUT_TYPE", "A PointIndex is made by PointIndex.build(points).");
    this.size = set.rows;
    this.#points = new IndexedPoints(set, options, [prepareNearest, prepareNeighbors, prepareRange]);
  }

  static build<Row = AnyRecord>(points: PointInput<Row>, options?: PointOptions<Row>): PointIndex {
    const settings = readPointOptions("PointIndex.build", options, POINT_OPTIONS);
    return new PointIndex(BUILDING, readPoints(points, "points", settings), settings);
  }

  /** The index that {@link toBytes} stored, from an `ArrayBuffer`, a shared one or any view. It builds the tree anew. */
  static fromBytes(bytes: StoredBytes): PointIndex {
    const { set, options } = indexFromBytes(bytes);
    return new PointIndex(BUILDING, set, options);
  }

  /** The points, their types, the metric and the box, in a form that every later release reads. */
  toBytes(): Uint8Array<ArrayBuffer> {
    return indexToBytes(this.#points.set, this.#points.options);
  }

  /**
   * The rows with `min <= point <= max` on every axis. The corners may hold infinities. On the globe they are
   * `[west, south]` and `[east, north]`, and a west past the east crosses the antimeridian.
   */
  range(min: PointInput, max: PointInput, options?: RangeOptions): Fresh<Uint32Array> {
    return rangeInIndex(this.#points, min, max, readPointOptions("PointIndex.range", options, RANGE_OPTIONS));
  }

  /** The answer of {@link nearest} for these queries. One query is `[x, y]` or `[[x, y]]`. */
  nearest(queries: PointInput, options?: NearestQueryOptions): NearestPoints {
    const settings = readPointOptions("PointIndex.nearest", options, NEAREST_QUERY_OPTIONS);
    return nearestInIndex(this.#points, queries, settings);
  }

  /** The answer of {@link neighbors} for these queries. One query is `[x, y]` or `[[x, y]]`. */
  neighbors<const Options extends IndexNeighborsOptions = NeighborsQueryOptions>(
    queries: PointInput,
    radius: Radius | Column<Radius>,
    options?: Options,
  ): NeighborListsFor<Options> {
    const settings = readPointOptions<IndexNeighborsOptions>("PointIndex.neighbors", options, INDEX_NEIGHBORS_OPTIONS);
    return neighborsInIndex(this.#points, queries, radius, settings) as NeighborListsFor<Options>;
  }
}
