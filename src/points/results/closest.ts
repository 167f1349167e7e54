// The closest pair of a stream of matches.

import { Closest, pointKernels } from "../../../build/points";
import type { Pair } from "../../keys/grouping";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { Matches } from "./matches";

/** Two points, with `i < j`, and the distance between them. */
export interface ClosestPair extends Pair {
  distance: number;
}

/** The closest pair, or "repeats" if some point is there twice: no search can part the copies of a point. */
export type Outcome = ClosestPair | null | "repeats";

export function closestOf(scratch: Scratch, matches: Matches, radius: number): ClosestPair | null {
  const best = scratch.place(Closest, { distance: radius });
  while (keepClosestOfBatch(scratch, matches, best));
  return readClosest(scratch, best);
}

/** Returns false if there was no batch left. */
export function keepClosestOfBatch(
  scratch: Scratch,
  { block, rows, pairs, next }: Matches,
  best: Ptr<"Closest">,
): boolean {
  const count = next();
  pointKernels(scratch).keepClosest(block.space, block.coordinates, rows, pairs, count, best);
  return count > 0;
}

export function readClosest(scratch: Scratch, best: Ptr<"Closest">): ClosestPair | null {
  const read = (field: "i" | "j" | "distance"): number => scratch.getField(Closest, best, field);
  return scratch.getField(Closest, best, "isFound") ? { i: read("i"), j: read("j"), distance: read("distance") } : null;
}
