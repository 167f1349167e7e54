// What a search for the points within a radius is asked, and what it answers.

import { typeError } from "../../errors";
import type { Fresh } from "../../input/arrays";
import { readFlag } from "../../input/options";
import type { Column } from "../../input/table";
import { readRadii, type Radius } from "../space/radius";
import { readAllowance, type Allowance } from "./allowance";
import type { RowFilter } from "./filter";
import { allocateResult, checkReused } from "./reuse";

/** Options of a search for the points within a radius. */
export interface NeighborsQueryOptions {
  /** Whether to give the distance of each neighbour too. The default is false. */
  distances?: boolean;
  /** Whether each query's neighbours are in ascending order of row, as by default. Any order is quicker. */
  sorted?: boolean;
  /** More entries than this, in all lists together, are an error. The default is 2^27, which is 512 MiB of indices. */
  maxPairs?: number;
  /** Which points can be found: a function of the row, or a column with a flag for each. Every query is answered. */
  filter?: RowFilter;
  /** An earlier result of this call, which is given up. The new one lies in its buffers, if they have room. */
  reuse?: NeighborLists;
}

export const NEIGHBORS_QUERY_OPTIONS = ["distances", "sorted", "maxPairs", "filter", "reuse"] as const;

/** The neighbours of query `q` are `indices.subarray(offsets[q], offsets[q + 1])`. */
export interface NeighborLists {
  offsets: Fresh<Uint32Array>;
  indices: Fresh<Uint32Array>;
  /** One for each index, if they were asked for. */
  distances?: Fresh<Float64Array>;
}

export interface NeighborsQuery {
  readonly radii: Radius | ArrayLike<Radius>;
  readonly hasDistances: boolean;
  readonly isSorted: boolean;
  readonly allowance: Allowance;
  /** An earlier result, whose buffers the lists may take. */
  readonly reuse?: NeighborLists;
}

/** Room for a result with `total` entries. All but the first offset is left to be written. */
export function allocateLists(queries: number, total: number, { hasDistances, reuse }: NeighborsQuery): NeighborLists {
  const offsets = allocateResult(Uint32Array, queries + 1, reuse?.offsets);
  const indices = allocateResult(Uint32Array, total, reuse?.indices);
  offsets[0] = 0;
  if (!hasDistances) return { offsets, indices };
  return { offsets, indices, distances: allocateResult(Float64Array, total, reuse?.distances) };
}

export function noNeighbors(queries: number, query: NeighborsQuery): NeighborLists {
  const lists = allocateLists(queries, 0, query);
  lists.offsets.fill(0);
  return lists;
}

const DEFAULT_MAX_ENTRIES = 2 ** 27;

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
    reuse: options.reuse === undefined ? undefined : readReusedLists(options.reuse),
  };
}

function readReusedLists(lists: NeighborLists): NeighborLists {
  const { offsets, indices, distances } = Object(lists) as NeighborLists;
  checkReused("reuse.offsets", offsets, "Uint32Array");
  checkReused("reuse.indices", indices, "Uint32Array");
  if (distances !== undefined) checkReused("reuse.distances", distances, "Float64Array");
  if (
    offsets.buffer === indices.buffer ||
    distances?.buffer === offsets.buffer ||
    distances?.buffer === indices.buffer
  ) {
    throw typeError("ERR_OPTION", "The arrays of reuse share a buffer. Pass an earlier result of this call.");
  }
  return { offsets, indices, distances };
}
