// What a search for the neighbours of queries is asked, and what it answers.

import { allocate, type Fresh } from "../../input/arrays";
import type { Radius } from "../space/radius";
import type { Allowance } from "./allowance";

/** Query `q` has the `k` entries from `q * k`, nearest first. Entries with no point are -1 and Infinity. */
export interface NearestPoints {
  indices: Fresh<Int32Array>;
  distances: Fresh<Float64Array>;
}

export interface NearestQuery {
  readonly k: number;
  readonly radius: Radius;
}

export function noNearest(entries: number): NearestPoints {
  return { indices: allocate(Int32Array, entries).fill(-1), distances: allocate(Float64Array, entries).fill(Infinity) };
}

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
}

export function noNeighbors(queries: number, { hasDistances }: NeighborsQuery): NeighborLists {
  const lists = { offsets: allocate(Uint32Array, queries + 1), indices: new Uint32Array(0) };
  return hasDistances ? { ...lists, distances: new Float64Array(0) } : lists;
}
