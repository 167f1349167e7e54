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
}

/** Each query looks as far as its norm in `reaches`, or only as far as its nearest point. The points must be floats. */
export function tryTree(
  scratch: Scratch,
  { queries, targets }: Sides<PointBlock>,
  reaches: readonly number[],
  seeksNearest: boolean,
  random: Random,
): TrialCounts {
  const tree = buildTree(scratch, targets, random).struct;
  const trial = scratch.place(Trial, { tree, box: scratch.f64.reserve(boxLengthOf(targets)), seeksNearest });
  reaches.forEach((reach, query) => treeKernels(scratch).tryQuery(trial, pointAt(scratch, queries, query), reach));
  const meanOf = (count: "steps" | "matches"): number => scratch.getField(Trial, trial, count) / queries.rows;
  return { steps: meanOf("steps"), matches: meanOf("matches") };
}
