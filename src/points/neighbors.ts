import { ALL_POINTS, OTHER_POINTS } from "../../build/tree";
import { allocate, type Fresh } from "../input/arrays";
import type { AnyRecord } from "../input/layout";
import { readFlag } from "../input/options";
import { readPointOptions } from "./space/options";
import type { Column } from "../input/table";
import { randomFor } from "../random";
import type { Ptr } from "../wasm/pointer";
import { withScratch, type Scratch } from "../wasm/scratch";
import type { QueriesOf } from "./nearest";
import { readAllowance } from "./pairs";
import { findLists, placeListedPoints, readLists, type Allowance } from "./search/lists";
import { buildTrees, type TreePair } from "./search/tree";
import { placeRadii, readRadii, type Radius } from "./space/radius";
import { POINT_OPTIONS, type PointOptions, type PointInput } from "./space/read";
import { loadSides, readSides, type Sides } from "./space/two-sets";

/** Options of a search for the points within a radius. */
export interface NeighborsQueryOptions {
  /** Whether to give the distance of each neighbour too. The default is false. */
  distances?: boolean;
  /** Whether each query's neighbours are in ascending order of row, as by default. Any order is quicker. */
  sorted?: boolean;
  /** More entries than this, in all lists together, are an error. The default is 2^27, which is 512 MiB of indices. */
  maxPairs?: number;
}

/** Options of {@link neighbors}. */
export interface NeighborsOptions<Row = AnyRecord> extends PointOptions<Row>, NeighborsQueryOptions {
  /** Where to search from. Without them, each point is a query, and is left out of its own answer. */
  queries?: PointInput;
}

export const NEIGHBORS_QUERY_OPTIONS = ["distances", "sorted", "maxPairs"] as const;

export const NEIGHBORS_OPTIONS = [...POINT_OPTIONS, ...NEIGHBORS_QUERY_OPTIONS, "queries"] as const;

/** The neighbours of query `q` are `indices.subarray(offsets[q], offsets[q + 1])`. */
export interface NeighborLists {
  offsets: Fresh<Uint32Array>;
  indices: Fresh<Uint32Array>;
  /** One for each index, if they were asked for. */
  distances?: Fresh<Float64Array>;
}

/** The lists that some options give: with `distances: true`, the distances are sure to be there. */
export type NeighborListsFor<Options> = Options extends { distances: true } ? Required<NeighborLists> : NeighborLists;

const DEFAULT_MAX_ENTRIES = 2 ** 27;

/** The points within `radius` of each query. The radius may be a column, with one for each query. */
export function neighbors<
  Row = AnyRecord,
  const Options extends NeighborsOptions<Row> = NeighborsOptions<Row>,
  Query = AnyRecord,
>(
  points: PointInput<Row>,
  radius: Radius | Column<Radius>,
  options?: Options & QueriesOf<Query>,
): NeighborListsFor<Options> {
  const settings = readPointOptions<NeighborsOptions>("neighbors", options, NEIGHBORS_OPTIONS);
  return neighborsOfSides(readSides(points, settings), radius, settings) as NeighborListsFor<Options>;
}

export function neighborsOfSides(
  sides: Sides,
  radius: Radius | Column<Radius>,
  options: NeighborsQueryOptions & PointOptions,
): NeighborLists {
  const query = readNeighborsQuery(radius, options, sides.queries.rows);
  const random = randomFor(options.seed);
  return withScratch((scratch) => {
    const { queries, targets } = loadSides(scratch, sides);
    if (queries.rows === 0 || targets.rows === 0) return noNeighbors(queries.rows, query);
    return findNeighbors(scratch, buildTrees(scratch, queries, targets, random), query);
  });
}

interface NeighborsQuery {
  readonly radii: Radius | ArrayLike<Radius>;
  readonly hasDistances: boolean;
  readonly isSorted: boolean;
  readonly allowance: Allowance;
}

export function readNeighborsQuery(
  radius: Radius | Column<Radius>,
  options: NeighborsQueryOptions,
  queries: number,
): NeighborsQuery {
  return {
    radii: readRadii(radius, queries),
    hasDistances: readFlag("distances", options.distances, false),
    isSorted: readFlag("sorted", options.sorted, true),
    allowance: readAllowance(options.maxPairs, DEFAULT_MAX_ENTRIES, "pass fewer queries at a time"),
  };
}

export function noNeighbors(queries: number, { hasDistances }: NeighborsQuery): NeighborLists {
  const lists = { offsets: allocate(Uint32Array, queries + 1), indices: new Uint32Array(0) };
  return hasDistances ? { ...lists, distances: new Float64Array(0) } : lists;
}

/** `targetPositions`, the position of each target's row, spares finding them for the distances. */
export function findNeighbors(
  scratch: Scratch,
  { queries, targets }: TreePair,
  { radii, hasDistances, isSorted, allowance }: NeighborsQuery,
  targetPositions?: Ptr<"u32">,
): NeighborLists {
  const scope = queries === targets ? OTHER_POINTS : ALL_POINTS;
  const search = { queries, targets, radii: placeRadii(scratch, radii), scope };
  const lists = findLists(scratch, search, allowance, isSorted);
  const listed = hasDistances ? placeListedPoints(scratch, search, targetPositions) : undefined;
  return {
    offsets: scratch.u32.read(lists.offsets, queries.block.rows + 1),
    ...readLists(scratch, lists, listed),
  };
}
