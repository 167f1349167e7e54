// What the four algorithms share. They differ only in which pairs they enter: the library's own kernels measure those
// and break their ties, so every one ends with the answer of `closestPair`.

import { Closest, pointKernels } from "../../../build/points";
import { readClosest, type ClosestPair } from "../../points/results/closest";
import type { PointBlock } from "../../points/space/block";
import { outerBound } from "../../points/space/radius";
import { pointTuning } from "../../points/tuning";
import { NULL, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { axesOf, type Axis } from "./axis";

/** The work that a closest-pair algorithm did. */
export interface PairStats {
  /** How many times it computed the distance between two points. */
  distanceEvaluations: number;
}

/** The closest pair, and the work of finding it. */
export interface CountedPair<Stats = PairStats> extends ClosestPair {
  stats: Stats;
}

/** Keeps the closest of the pairs that are entered, which it measures in batches. It lasts until the frame ends. */
export class Contest {
  readonly axes: readonly Axis[];
  evaluations = 0;
  private readonly pairs: Ptr<"u32">;
  private waiting = 0;
  private readonly closest: Ptr<"Closest">;

  constructor(
    private readonly scratch: Scratch,
    readonly block: PointBlock,
  ) {
    this.axes = axesOf(scratch, block);
    this.pairs = scratch.u32.reserve(2 * pointTuning.batchPairs);
    this.closest = scratch.place(Closest, { distance: Infinity });
  }

  enter(a: number, b: number): void {
    this.evaluations++;
    this.scratch.u32.set(this.pairs, 2 * this.waiting, a);
    this.scratch.u32.set(this.pairs, 2 * this.waiting + 1, b);
    if (++this.waiting === pointTuning.batchPairs) this.settle();
  }

  /** Brute force: enters every pair of `rows`. */
  enterAll(rows: Uint32Array): void {
    for (let i = 0; i < rows.length; i++) {
      for (let j = i + 1; j < rows.length; j++) this.enter(rows[i], rows[j]);
    }
  }

  /** The closest pair so far. */
  best(): ClosestPair | null {
    this.settle();
    return readClosest(this.scratch, this.closest);
  }

  /** The papers' delta: points that are farther apart than this on some axis can neither beat the best pair nor tie. */
  radius(): number {
    this.settle();
    return outerBound(this.scratch, this.block, this.scratch.getField(Closest, this.closest, "distance"));
  }

  private settle(): void {
    const { space, coordinates } = this.block;
    pointKernels(this.scratch).keepClosest(space, coordinates, NULL, this.pairs, this.waiting, this.closest);
    this.waiting = 0;
  }
}
