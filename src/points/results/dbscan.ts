// DBSCAN of a stream of pairs, in three passes: to find the core points, to link those, and to label the others.
//
// Each pass keeps the pairs that the next one needs, if they are few. Otherwise the next one runs the search again. So
// memory follows the points.

import { clusterKernels } from "../../../build/clusters";
import { pointKernels } from "../../../build/points";
import { NULL, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { PointSet } from "../space/read";
import type { Labelling } from "./labels";
import type { PairStream } from "./matches";
import { maxKeptPairs, PairList } from "./pair-list";

/** `search` starts the stream, and takes `parents` as in `StreamOptions`. With `weights`, a row is that many points. */
export function labelMatches(
  scratch: Scratch,
  set: PointSet,
  minPoints: number,
  search: (parents?: Ptr<"u32">) => PairStream,
  weights: Ptr<"u32"> = NULL,
): Labelling {
  const { addDegrees, flagDense, linkCores, labelCores, labelBorderPairs } = clusterKernels(scratch);
  const { rows } = set;
  // The labels are degrees at first, and then a forest.
  const labels = scratch.u32.reserveFilled(rows, 0);
  const core = scratch.u8.reserve(rows);
  let kept: PairList | undefined;

  const pass = (sift: (pairs: Ptr<"u32">, count: number) => number, parents?: Ptr<"u32">): void => {
    if (kept) return void (kept.length = sift(kept.pairs, kept.length));
    kept = scratch.attempt(() => {
      const list = new PairList(scratch, search(parents));
      let isWhole = true;
      for (let start = 0; list.grow(); start = list.length) {
        list.length = start + sift(scratch.u32.from(list.pairs, 2 * start), list.length - start);
        isWhole &&= list.length <= maxKeptPairs(set);
        if (!isWhole) list.length = 0;
      }
      return isWhole ? list : undefined;
    });
  };
  pass((pairs, count) => addDegrees(pairs, count, weights, labels));
  flagDense(labels, weights, rows, minPoints, core);
  pointKernels(scratch).fillWithIndices(labels, rows);
  pass((pairs, count) => linkCores(pairs, count, core, labels), labels);
  const clusters = labelCores(labels, core, rows);
  pass((pairs, count) => labelBorderPairs(pairs, count, core, labels));
  return { labels, core, count: clusters };
}
