// Squares of Euclidean distances, which rule out most pairs before they get the exact measure and its root.

import { Ptr } from "../../pointer";
import { Space, toleranceOf } from "./space";

/** In many dimensions, a sum of squares is given up if it has passed the limit after each group of this many axes. */
const AXES_PER_CHECK: u32 = 8;

/** More than any sum of squares can lose to underflow. */
export const UNDERFLOW: f64 = 1e-290;

/** Whether a length's square is safe to compare with any sum of squares, even one that overflows or underflows. */
export function hasSafeSquare(length: f64): bool {
  return length > 1e-100 && length < 1e100;
}

/** A limit that no pair within `distance` passes. It allows for summing in another order, and for underflow. */
export function squareAbove(space: Space, distance: f64): f64 {
  return distance * distance * (1 + toleranceOf(space)) + UNDERFLOW;
}

/** Whether the square of the Euclidean distance between two points, summed in any order, is above `limit`. */
export function isSquareAbove(a: Ptr<f64>, b: Ptr<f64>, dimensions: u32, limit: f64): bool {
  let sum: f64 = 0;
  let axis: u32 = 0;
  for (; axis + AXES_PER_CHECK <= dimensions; axis += AXES_PER_CHECK) {
    const first = f64x2.add(squaresAt(a, b, axis), squaresAt(a, b, axis + 2));
    sum += sumOfLanes(f64x2.add(first, f64x2.add(squaresAt(a, b, axis + 4), squaresAt(a, b, axis + 6))));
    if (sum > limit) return true;
  }
  for (; axis + 2 <= dimensions; axis += 2) sum += sumOfLanes(squaresAt(a, b, axis));
  if (axis < dimensions) sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
  return sum > limit;
}

function squaresAt(a: Ptr<f64>, b: Ptr<f64>, axis: u32): v128 {
  const gaps = f64x2.sub(a.vector(axis), b.vector(axis));
  return f64x2.mul(gaps, gaps);
}

export function sumOfLanes(two: v128): f64 {
  return f64x2.extract_lane(two, 0) + f64x2.extract_lane(two, 1);
}
