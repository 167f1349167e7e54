// What a search for the nearest points is asked, and what it answers.

import { rangeError } from "../../errors";
import { allocate, type Fresh } from "../../input/arrays";
import { checkWholeNumber } from "../../input/options";
import { checkRadius, type Radius } from "../space/radius";

/** Options of a search for the nearest points. */
export interface NearestQueryOptions {
  /** How many points to find for each query. The default is 1. */
  k?: number;
  /** Points that are farther than this do not count. */
  radius?: Radius;
}

export const NEAREST_QUERY_OPTIONS = ["k", "radius"] as const;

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

/** This many entries take 1.5 GiB, once in scratch memory and once more as the result. */
const MAX_ENTRIES = 2 ** 27;

export function readNearestQuery({ k = 1, radius = Infinity }: NearestQueryOptions, queries: number): NearestQuery {
  checkWholeNumber("k", k, 1);
  checkRadius(radius);
  if (queries * k > MAX_ENTRIES) {
    throw rangeError(
      "ERR_TOO_LARGE",
      `${queries} queries with k = ${k} need ${queries * k} entries, and the limit is ${MAX_ENTRIES}. Lower k, or pass fewer queries at a time.`,
    );
  }
  return { k, radius };
}
