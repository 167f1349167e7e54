// Drops the points of a large set that lie far from all of a small one. The large set passes through the cache a batch
// at a time, which costs far less than copying it in and building a tree on it.

import { pointKernels } from "../../../build/points";
import { isBigIntArray } from "../../input/arrays";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { pointTuning } from "../tuning";
import { copyBatchRows, loadPoints, writeRows, type PointBlock } from "./block";
import { outerBound, type Radius } from "./radius";
import { isLoadedAsGiven, type PointSet } from "./read";

/**
 * The rising rows of `large` that may be within the radius of a point of `small`, if they are few. It is undefined too
 * if loading moves the points, if they are bits or 64-bit integers, or if `large` has a bad coordinate, which loading
 * it will report.
 */
export function findRowsNear(
  scratch: Scratch,
  large: PointSet,
  small: PointSet,
  radius: Radius,
): Uint32Array | undefined {
  if (!isLoadedAsGiven(large) || large.isHamming || large.parts.some(({ values }) => isBigIntArray(values)))
    return undefined;
  const { dimensions } = large;
  const others = loadPoints(scratch, small);
  const box = placeFlatBox(scratch, others);
  const outer = outerBound(scratch, others, radius);

  const step = copyBatchRows(large);
  const batch = scratch.f64.reserve(step * dimensions);
  const list = scratch.u32.reserve(Math.ceil(large.rows / pointTuning.minCropThinning) + step);
  let count = 0;
  for (let start = 0; start < large.rows; start += step) {
    const rows = Math.min(step, large.rows - start);
    if (Number.isNaN(writeRows(scratch, large, start, rows, batch, true))) return undefined;
    const found = scratch.u32.from(list, count);
    count += pointKernels(scratch).listNearBox(batch, start, start + rows, dimensions, box, outer, found);
    if (count * pointTuning.minCropThinning > start + rows + step) return undefined;
  }
  return scratch.u32.read(list, count);
}

/** The least coordinates of a block along its first two axes, and then the greatest. A missing axis has no bounds. */
function placeFlatBox(scratch: Scratch, { coordinates, rows, dimensions }: PointBlock): Ptr<"f64"> {
  const values = scratch.f64.view(coordinates, rows * dimensions);
  const box = Float64Array.of(-Infinity, -Infinity, Infinity, Infinity);
  for (let axis = 0; axis < Math.min(dimensions, 2); axis++) {
    box[axis] = box[2 + axis] = values[axis];
    for (let at = axis; at < values.length; at += dimensions) {
      box[axis] = Math.min(box[axis], values[at]);
      box[2 + axis] = Math.max(box[2 + axis], values[at]);
    }
  }
  return scratch.f64.reserveCopy(box);
}
