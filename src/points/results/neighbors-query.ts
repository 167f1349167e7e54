// What a search for the points within a radius is asked, and what it answers.

import { allocate, type Fresh } from "../../input/arrays";
import { readFlag } from "../../input/options";
import type { Column } from "../../input/table";
import { readRadii, type Radius } from "../space/radius";
import { readAllowance, type Allowance } from "./allowance";

/** Options of a search for the points within a radius. */
export interface NeighborsQueryOptions {
  /** Whether to give the distance of each neighbour too. The default is false. */
  distances?: boolean;
  /** Whether each query's neighbours are in ascending order of row, as by default. Any order is quicker. */
  sorted?: boolean;
  /** More entries than this, in all lists together, are an error. The default is 2^27, which is 512 MiB of indices. */
  maxPairs?: number;
}

export const NEIGHBORS_QUERY_OPTIONS = ["distances", "sorted", "maxPairs"] as const;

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

export function noNeighbors(queries: number, { hasDistances }: NeighborsQuery): NeighborLists {
  const lists = { offsets: allocate(Uint32Array, queries + 1), indices: new Uint32Array(0) };
  return hasDistances ? { ...lists, distances: new Float64Array(0) } : lists;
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
  };
}
