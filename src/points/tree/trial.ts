// Tries a few queries on the tree of a sample, and counts their work.

import { treeKernels, Trial } from "../../../build/tree";
import type { Random } from "../../random";
import type { Scratch } from "../../wasm/scratch";
import { pointAt, type PointBlock } from "../space/block";
import type { Sides } from "../space/two-sets";
import { boxLengthOf, buildTree } from "./build";

/** The means over the queries. */
export interface TrialCounts {
  /** The boxes and points that a query meets. */
  readonly steps: number;
  /** The points within its reach. */
  readonly matches: number;
  /** The fraction of the queries that have none. */
  readonly loners: number;
}

/** Each query looks as far as its norm in `reaches`, at most. The kernels' `Trial` describes the rest. */
export function tryTree(
  scratch: Scratch,
  { queries, targets }: Sides<PointBlock>,
  reaches: readonly number[],
  fractionOfNearest: number,
  random: Random,
): TrialCounts {
  const tree = buildTree(scratch, targets, random).struct;
  const trial = scratch.place(Trial, { tree, box: scratch.f64.reserve(boxLengthOf(targets)), fractionOfNearest });
  const countOf = (field: "steps" | "matches"): number => scratch.getField(Trial, trial, field);
  let loners = 0;
  reaches.forEach((reach, query) => {
    const before = countOf("matches");
    treeKernels(scratch).tryQuery(trial, pointAt(scratch, queries, query), reach);
    if (countOf("matches") === before) loners++;
  });
  const { rows } = queries;
  return { steps: countOf("steps") / rows, matches: countOf("matches") / rows, loners: loners / rows };
}
