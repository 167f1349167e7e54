// What a call that lists the pairs within a radius is asked.

import { readFlag } from "../../input/options";
import { readAllowance, type Allowance } from "./allowance";
import { checkReused } from "./reuse";

/** Options of a call that lists pairs. */
export interface PairsQueryOptions {
  /** More pairs than this are an error. The default is 2^26, which is a result of 512 MiB. */
  maxPairs?: number;
  /** Whether the pairs are sorted by `(i, j)`, as by default. Any order is quicker. */
  sorted?: boolean;
  /** An earlier result, which is given up. The new one lies in its buffer if that has room. */
  reuse?: Uint32Array;
}

export const PAIRS_QUERY_OPTIONS = ["maxPairs", "sorted", "reuse"] as const;

export interface PairsQuery {
  readonly allowance: Allowance;
  readonly isSorted: boolean;
  readonly reuse?: Uint32Array;
}

const DEFAULT_MAX_PAIRS = 2 ** 26;

export function readPairsQuery({ maxPairs, sorted, reuse }: PairsQueryOptions): PairsQuery {
  if (reuse !== undefined) checkReused("reuse", reuse, "Uint32Array");
  return {
    allowance: readAllowance(maxPairs, DEFAULT_MAX_PAIRS, "take them in chunks with iteratePairsWithin"),
    isSorted: readFlag("sorted", sorted, true),
    reuse,
  };
}
