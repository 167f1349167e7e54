// Points as unit vectors. `assembly/points/space/cosine.ts` says why.

import { pointKernels } from "../../../build/points";
import type { Chunk } from "../../wasm/chunks";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { coordinateError, type PointSet } from "./read";

/** Rounding may leave a coordinate of a unit vector a little above 1. */
export const UNIT_MAGNITUDE = 1 + 1e-6;

/** Turns the set's finite coordinates, which are at `points`, into unit vectors. */
export function normalizePoints(scratch: Scratch, set: PointSet, points: Ptr<"f64">): void {
  const plan = { points, dimensions: set.dimensions };
  const row = Math.min(...scratch.parallelFor(normalizeChunkOfPoints, plan, scratch.split(set.rows)));
  if (row < Infinity) throw coordinateError(set, row);
}

/** Returns the first row of zeros, or Infinity. */
export function normalizeChunkOfPoints(
  scratch: Scratch,
  { points, dimensions }: { points: Ptr<"f64">; dimensions: number },
  { start, end }: Chunk,
): number {
  const own = scratch.f64.from(points, dimensions * start);
  const row = start + pointKernels(scratch).normalizePoints(own, end - start, dimensions);
  return row < end ? row : Infinity;
}
