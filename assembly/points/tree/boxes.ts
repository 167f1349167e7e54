// Boxes of points. `paddedAxesOf` describes their layout.

import { Ptr } from "../../pointer";
import { boundBoxes, gapsBetween } from "../space/bounds";
import { NEAREST, normBetween } from "../space/distance";
import { paddedAxesOf, isBelow, Space } from "../space/space";

/** Points that are bounded at a time, so that the passes over their axes find them in cache. */
const BOUNDED_POINTS: u32 = 256;

/** Writes the box of `length` points, of which there must be some. @noinline */
export function boundPoints(space: Space, points: Ptr<f64>, length: u32, low: Ptr<f64>): void {
  const dimensions = space.dimensions;
  const stride = space.stride;
  const high = low.from(paddedAxesOf(space));
  for (let start: u32 = 0; start < length; start += BOUNDED_POINTS) {
    const last = min(start + BOUNDED_POINTS, length) - 1;
    for (let axis: u32 = 0; axis < dimensions; axis += 2) {
      let least = points.vector(last * stride + axis);
      let greatest = least;
      const end = points.address(last * stride + axis);
      for (let values = points.from(start * stride + axis); values.address(0) < end; values = values.from(2 * stride)) {
        least = f64x2.pmin(least, f64x2.pmin(values.vector(0), values.vector(stride)));
        greatest = f64x2.pmax(greatest, f64x2.pmax(values.vector(0), values.vector(stride)));
      }
      low.setVector(axis, start == 0 ? least : f64x2.pmin(least, low.vector(axis)));
      high.setVector(axis, start == 0 ? greatest : f64x2.pmax(greatest, high.vector(axis)));
    }
  }
  if (dimensions & 1) low[dimensions] = high[dimensions] = 0;
  if (!space.hasWideAxis) return;
  // Integers were compared as floats above, to no purpose.
  for (let axis: u32 = 0; axis < dimensions; axis++) {
    if (!space.isWide[axis]) continue;
    let least = u64.MAX_VALUE;
    let greatest: u64 = 0;
    for (let index = axis; index < length * stride; index += stride) {
      least = min(least, points.word(index));
      greatest = max(greatest, points.word(index));
    }
    low.setWord(axis, least);
    high.setWord(axis, greatest);
  }
}

/** Writes the box of one point. */
export function boundPoint(space: Space, point: Ptr<f64>, box: Ptr<f64>): void {
  for (let axis: u32 = 0, paddedAxes = paddedAxesOf(space); axis < paddedAxes; axis++) {
    box[axis] = box[paddedAxes + axis] = axis < space.dimensions ? point[axis] : 0;
  }
}

/** Writes the box around two boxes. */
export function uniteBoxes(space: Space, a: Ptr<f64>, b: Ptr<f64>, box: Ptr<f64>): void {
  const paddedAxes = paddedAxesOf(space);
  for (let axis: u32 = 0; axis < paddedAxes; axis += 2) {
    box.setVector(axis, f64x2.pmin(a.vector(axis), b.vector(axis)));
    box.setVector(paddedAxes + axis, f64x2.pmax(a.vector(paddedAxes + axis), b.vector(paddedAxes + axis)));
  }
  if (!space.hasWideAxis) return;
  for (let axis: u32 = 0; axis < space.dimensions; axis++) {
    const high = paddedAxes + axis;
    box[axis] = isBelow(space, axis, a.word(axis), b.word(axis)) ? a[axis] : b[axis];
    box[high] = isBelow(space, axis, a.word(high), b.word(high)) ? b[high] : a[high];
  }
}

/**
 * A lower bound on the norm between two boxes, as in `boundBoxes`. Where a sum of squares can stand for the norm,
 * `squaredAxes` is the padded number of axes, and the result is that sum, which is quicker. Elsewhere it is 0.
 */
export function gapToBox(space: Space, a: Ptr<f64>, b: Ptr<f64>, limit: f64, squaredAxes: u32): f64 {
  if (squaredAxes) return squareBetweenBoxes(a, b, squaredAxes);
  return space.hasWideAxis ? normBetween(space, a, b, NEAREST, limit) : boundBoxes(space, a, b, limit);
}

/** The square of the least Euclidean distance between two boxes of floats. It rounds as a distance's sum does. */
function squareBetweenBoxes(a: Ptr<f64>, b: Ptr<f64>, paddedAxes: u32): f64 {
  const first = squaredGaps(a, b, paddedAxes, 0);
  let sum = f64x2.extract_lane(first, 0) + f64x2.extract_lane(first, 1);
  // The second pair of axes is spelled out, so that no loop is left for a constant of 2 or 4.
  if (paddedAxes > 2) sum = addLanes(sum, squaredGaps(a, b, paddedAxes, 2));
  for (let axis: u32 = 4; axis < paddedAxes; axis += 2) sum = addLanes(sum, squaredGaps(a, b, paddedAxes, axis));
  return sum;
}

function squaredGaps(a: Ptr<f64>, b: Ptr<f64>, paddedAxes: u32, axis: u32): v128 {
  const gaps = gapsBetween(a, b, paddedAxes, axis);
  return f64x2.mul(gaps, gaps);
}

function addLanes(sum: f64, two: v128): f64 {
  return sum + f64x2.extract_lane(two, 0) + f64x2.extract_lane(two, 1);
}
