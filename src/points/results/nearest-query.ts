// What a search for the nearest points is asked, and what it answers.

import { describe, rangeError, typeError } from "../../errors";
import { allocating, type Fresh } from "../../input/arrays";
import { checkWholeNumber, readFlag } from "../../input/options";
import { checkRadius, type Radius } from "../space/radius";
import type { QueryFieldsOption } from "../space/two-sets";
import { readFilter, type RowFilter, type RowTest } from "./filter";
import { allocateResult, checkReused } from "./reuse";

/** Options of a search for the nearest points. */
export interface NearestQueryOptions extends QueryFieldsOption {
  /** How many points to find for each query. The default is 1. */
  k?: number;
  /** Points that are farther than this do not count. */
  radius?: Radius;
  /** Only the points that pass can be found, and `k` counts those. Every query is still answered. */
  filter?: RowFilter;
  /** Whether points at distance 0 from the query are left out. The default is false. */
  skipCopies?: boolean;
  /** An earlier result, which is given up. The new one lies in its buffers if they have room. */
  reuse?: NearestPoints;
}

export const NEAREST_QUERY_OPTIONS = ["k", "radius", "filter", "skipCopies", "reuse", "queryFields"] as const;

/** Query `q` has the `k` entries from `q * k`, nearest first. Entries with no point are -1 and Infinity. */
export interface NearestPoints {
  indices: Fresh<Int32Array>;
  distances: Fresh<Float64Array>;
}

export interface NearestQuery {
  readonly k: number;
  readonly radius: Radius;
  readonly skipCopies?: boolean;
  readonly reuse?: NearestPoints;
}

/** A filter is dealt with before a search is chosen, so the searches take a query without one. */
export interface FilteredQuery extends NearestQuery {
  readonly filter?: RowTest;
}

/** A result with arbitrary contents. One of the right length is used as it is, which makes no garbage at all. */
export function allocateNearest(entries: number, reuse?: NearestPoints): NearestPoints {
  // A type that is named here is made far more quickly than one that is passed on, and one query would show it.
  if (!reuse) return allocating(() => ({ indices: new Int32Array(entries), distances: new Float64Array(entries) }));
  if (reuse.indices.length === entries && reuse.distances.length === entries) return reuse;
  return {
    indices: allocateResult(Int32Array, entries, reuse.indices),
    distances: allocateResult(Float64Array, entries, reuse.distances),
  };
}

export function noNearest(entries: number, reuse?: NearestPoints): NearestPoints {
  const result = allocateNearest(entries, reuse);
  result.indices.fill(-1);
  result.distances.fill(Infinity);
  return result;
}

/** This many entries take 1.5 GiB, once in scratch memory and once more as the result. */
const MAX_ENTRIES = 2 ** 27;

export function readNearestQuery(options: NearestQueryOptions, queries: number, points: number): FilteredQuery {
  const { k = 1, radius = Infinity, reuse } = options;
  checkWholeNumber("k", k, 1);
  checkRadius(radius);
  if (queries * k > MAX_ENTRIES) {
    throw rangeError(
      "ERR_TOO_LARGE",
      `${queries} queries with k = ${k} need ${queries * k} entries, and the limit is ${MAX_ENTRIES}. Lower k, or pass fewer queries at a time.`,
    );
  }
  if (reuse !== undefined) checkEarlierResult(reuse);
  const skipCopies = readFlag("skipCopies", options.skipCopies, false);
  return { k, radius, skipCopies, reuse, filter: readFilter(options.filter, points) };
}

function checkEarlierResult(reuse: NearestPoints): void {
  if (typeof reuse !== "object" || reuse === null) {
    throw typeError("ERR_OPTION", `reuse must be an earlier result of this call, not ${describe(reuse)}.`);
  }
  checkReused("reuse.indices", reuse.indices, "Int32Array");
  checkReused("reuse.distances", reuse.distances, "Float64Array");
}
