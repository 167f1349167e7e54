// Walks a tree with the visitor that lists, and hands over the matches a batch at a time.

import { BATCH_OVERRUN, ListVisitor, MAX_QUERIES, NONE, SEGMENT_HEAD, treeKernels } from "../../../build/tree";
import { wholeChunk } from "../../wasm/chunks";
import { NULL, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { Matches } from "../results/matches";
import type { PointTree, TreePair } from "./build";
import { capacityOf, placeWalk, searchPairs, type WalkOptions } from "./walk";

/** The most words that the segments of one batch take. */
export function maxSegmentWords(trees: TreePair): number {
  return Math.min(MAX_QUERIES, trees.queries.block.rows) * (SEGMENT_HEAD + capacityOf(trees)) + BATCH_OVERRUN;
}

/** The matches among a tree's points. The radius may be lowered between batches. */
export function treeMatches(scratch: Scratch, tree: PointTree, radii: Ptr<"Radii">, options?: WalkOptions): Matches {
  const { nextListedBatch, listBatch, pairSegments } = treeKernels(scratch);
  const search = searchPairs(tree, radii);
  const walk = placeWalk(scratch, search, wholeChunk(tree.block.rows), options);
  const lister = scratch.place(ListVisitor, { walk, maxCopies: NONE });
  const segments = scratch.u32.reserve(maxSegmentWords(search));
  const pairs = scratch.u32.reserve(2 * maxSegmentWords(search));
  const next = (): number => {
    let count = 0;
    while (count === 0 && nextListedBatch(lister)) {
      count = pairSegments(segments, listBatch(walk, NULL, NULL, segments), pairs);
    }
    return count;
  };
  return { block: tree.block, rows: tree.rows, pairs, next };
}
