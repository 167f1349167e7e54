// The near pairs as a stream, which any search can give, and the answers that are made of such a stream.

import { pointKernels } from "../../../build/points";
import { NULL, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { PointBlock } from "../space/block";
import { placeRadii, type Radius } from "../space/radius";

/** The pairs of points that are within a radius, each once and either way round, a batch at a time. */
export interface PairStream {
  /** Pairs hold positions. This has the row at each, or is `NULL` if they are rows already. */
  readonly rows: Ptr<"u32">;
  readonly pairs: Ptr<"u32">;
  /** Writes the next batch and returns its length, which is 0 only at the end. */
  next(): number;
}

/** A stream whose points are at hand. */
export interface Matches extends PairStream {
  /** The points by position, an order in which near ones are near in memory. */
  readonly block: PointBlock;
}

/** The matches among a handful of points, by measuring every pair. */
export function allMatches(scratch: Scratch, block: PointBlock, radius: Radius): Matches {
  const { listAllPairs, keepWithin } = pointKernels(scratch);
  const pairs = scratch.u32.reserve(block.rows ** 2);
  const count = listAllPairs(block.rows, pairs);
  const batches = [keepWithin(block.space, block.coordinates, pairs, count, placeRadii(scratch, radius))];
  return { block, rows: NULL, pairs, next: () => batches.pop() ?? 0 };
}

/** With `weights`, a row stands for that many points. */
export function countMatches(scratch: Scratch, matches: PairStream, weights?: Ptr<"u32">): number {
  let total = 0;
  for (let count; (count = matches.next()) > 0;)
    total += weights ? pointKernels(scratch).weighPairs(matches.pairs, count, weights) : count;
  return total;
}

/** Writes to `parents` a forest of rows, in which the matches are linked and each root is its cluster's least row. */
export function linkMatches(scratch: Scratch, matches: PairStream, rows: number, parents: Ptr<"u32">): void {
  const { fillWithIndices, unitePairs, transplantForest } = pointKernels(scratch);
  fillWithIndices(parents, rows);
  // Positions get a forest of their own, in which near points are near in memory.
  const forest = matches.rows ? scratch.u32.reserve(rows) : parents;
  fillWithIndices(forest, rows);
  for (let count; (count = matches.next()) > 0;) unitePairs(forest, matches.pairs, count);
  if (matches.rows) transplantForest(forest, matches.rows, rows, parents);
}
