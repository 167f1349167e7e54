// The one definition of distance, between points and between boxes. Searches go by a norm, which is at least the gap
// along each axis. `outerBound` and `innerBound` turn a distance into one.

import { pow } from "../../host";
import { Ptr } from "../../pointer";
import { compareExactly, isExactlyWithin, roundDistanceUp } from "./exact";
import { arcBetween, innerChord, outerChord } from "./globe";
import { paddedAxesOf, gapBetween, isBelow, Space, straightGap, toleranceOf } from "./space";

/** A sum of squares between these has lost nothing to overflow or underflow. */
const LEAST_SAFE_SUM: f64 = 1e-270;
const GREATEST_SAFE_SUM: f64 = 1e300;

/** 2^600. Scaling by a power of two is exact, so a rescaled sum rounds as it would with unlimited exponents. */
const RESCALE: f64 = 4.149515568880993e180;

// What `normBetween` measures: two points, or the nearest or the farthest points of two boxes.
export const POINTS = 0;
export const NEAREST = 1;
export const FARTHEST = 2;

function gapAlong(space: Space, axis: u32, a: Ptr<f64>, b: Ptr<f64>, between: i32): f64 {
  if (between == POINTS) return gapBetween(space, axis, a.word(axis), b.word(axis));
  const aLow = a.word(axis);
  const bLow = b.word(axis);
  const aHigh = a.word(paddedAxesOf(space) + axis);
  const bHigh = b.word(paddedAxesOf(space) + axis);
  const areApart = isBelow(space, axis, aHigh, bLow) || isBelow(space, axis, bHigh, aLow);
  if (between == NEAREST && !areApart) return 0;
  const up = gapBetween(space, axis, aHigh, bLow);
  const down = gapBetween(space, axis, bHigh, aLow);
  if (between == NEAREST) return up < down ? up : down;

  // On a periodic axis the widest gap is half a period, if any two of the points may be that far apart.
  const half = space.periods[axis] * 0.5;
  const isUpLong = straightGap(space, axis, aHigh, bLow) >= half;
  const isDownLong = straightGap(space, axis, bHigh, aLow) >= half;
  return (isUpLong || isDownLong) && !(areApart && isUpLong && isDownLong) ? half : max(up, down);
}

/**
 * The Lp norm of the gaps between two points or boxes, which on the globe is a straight line through it. One that is
 * above `limit` may be reported too low, but still above `limit`. @noinline
 */
export function normBetween(space: Space, a: Ptr<f64>, b: Ptr<f64>, between: i32, limit: f64): f64 {
  const p = space.p;
  const dimensions = space.dimensions;
  // Gaps are not negative, so they order as their bits do, and integers compare more quickly.
  let widestBits: u64 = 0;
  let sum: f64 = 0;
  for (let axis: u32 = 0; axis < dimensions; axis++) {
    const gap = gapAlong(space, axis, a, b, between);
    if (gap > limit) return gap;
    widestBits = max(widestBits, reinterpret<u64>(gap));
    sum += p == 2 ? gap * gap : gap;
    if (p == 1 && sum > limit) break;
  }
  const widest = reinterpret<f64>(widestBits);
  if (p == 1) return sum;
  if (p == 2 && sum >= LEAST_SAFE_SUM && sum <= GREATEST_SAFE_SUM) return sqrt(sum);
  if (p == Infinity || widest == 0 || widest == Infinity) return widest;

  // Dividing keeps the powers in range. Under a general p it also makes a distance along one axis exact.
  const unit = p != 2 ? widest : widest > 1 ? RESCALE : 1 / RESCALE;
  sum = 0;
  for (let axis: u32 = 0; axis < dimensions; axis++) {
    const gap = gapAlong(space, axis, a, b, between) / unit;
    sum += p == 2 ? gap * gap : pow(gap, p);
  }
  return unit * (p == 2 ? sqrt(sum) : pow(sum, 1 / p));
}

/** The distance as floats give it, with `limit` as in `normBetween`. */
function floatDistance(space: Space, a: Ptr<f64>, b: Ptr<f64>, limit: f64): f64 {
  if (space.isFlatEuclidean) return flatDistance(space, a, b, space.dimensions);
  if (space.isCosine) return min(sumOfSquares(a, b, space.dimensions) * 0.5, 2);
  return space.isGlobe ? arcBetween(a, b) : normBetween(space, a, b, POINTS, limit);
}

/** `floatDistance` in a flat Euclidean space. Callers that know the dimensions pass a constant. */
export function flatDistance(space: Space, a: Ptr<f64>, b: Ptr<f64>, dimensions: u32): f64 {
  const sum = sumOfSquares(a, b, dimensions);
  return sum >= LEAST_SAFE_SUM && sum <= GREATEST_SAFE_SUM ? sqrt(sum) : normBetween(space, a, b, POINTS, Infinity);
}

/** The first three axes are spelled out, since entering a loop would cost more than they do. */
export function sumOfSquares(a: Ptr<f64>, b: Ptr<f64>, dimensions: u32): f64 {
  let sum = squareOf(a[0] - b[0]);
  if (dimensions > 1) sum += squareOf(a[1] - b[1]);
  if (dimensions > 2) sum += squareOf(a[2] - b[2]);
  for (let axis: u32 = 3; axis < dimensions; axis++) sum += squareOf(a[axis] - b[axis]);
  return sum;
}

function squareOf(gap: f64): f64 {
  return gap * gap;
}

/** The distance that the calls report. One that is above `limit` may be too low, but is still above `limit`. */
export function distanceBetween(space: Space, a: Ptr<f64>, b: Ptr<f64>, limit: f64): f64 {
  const outer = limit == Infinity || limit < space.inexactFrom ? limit : limit * (1 + toleranceOf(space));
  const distance = floatDistance(space, a, b, outer);
  if (distance < space.inexactFrom || distance > outer || distance == Infinity) return distance;
  return roundDistanceUp(space, a, b);
}

/** For two pairs with the same reported distance: below 0 if the first is truly the closer, and 0 if they tie. */
export function breakTie(space: Space, distance: f64, a: Ptr<f64>, b: Ptr<f64>, c: Ptr<f64>, d: Ptr<f64>): i32 {
  return distance < space.inexactFrom || distance == Infinity ? 0 : compareExactly(space, a, b, c, d);
}

/** One radius for all queries, or one for each. */
@unmanaged
export class Radii {
  /** The greatest float that is not above each radius. */
  values: Ptr<f64>;
  /** What each radius exceeds that float by, as a bigint may. It is absent if none does. */
  excesses: Ptr<f64>;
  /** 1 if there is a radius for each query's row, and 0 if all share the first. */
  step: u32;
}

/** Whether two points are within the radius of query `row`. @noinline */
export function isWithin(space: Space, a: Ptr<f64>, b: Ptr<f64>, radii: Radii, row: u32): bool {
  const radius = radii.values[row * radii.step];
  const doubt = radius >= space.inexactFrom && radius < Infinity ? radius * toleranceOf(space) : 0;
  const distance = floatDistance(space, a, b, radius + doubt);
  if (distance <= radius - doubt) return true;
  if (distance > radius + doubt) return false;
  return isExactlyWithin(space, a, b, radius, radii.excesses ? radii.excesses[row * radii.step] : 0);
}

/** Points whose `normBetween` is above this are not within `radius`, and neither are any two in such boxes. */
export function outerBound(space: Space, radius: f64): f64 {
  if (isOwnBound(space, radius)) return radius;
  const norm = space.isGlobe ? outerChord(radius) : space.isCosine ? unitChord(radius) : radius;
  // Subnormal numbers round too coarsely for a relative tolerance.
  return norm * (1 + toleranceOf(space)) + (norm > 0 ? f64.MIN_VALUE : 0);
}

/** Points whose `normBetween` is at most this are within `radius`, and so are any two in such boxes. */
export function innerBound(space: Space, radius: f64): f64 {
  if (isOwnBound(space, radius)) return radius;
  const norm = space.isGlobe ? innerChord(radius) : space.isCosine ? unitChord(radius) : radius;
  return norm * (1 - toleranceOf(space)) - (norm > 0 ? f64.MIN_VALUE : 0);
}

/** The straight line between unit vectors at a cosine distance. No distance is above 2, however they were rounded. */
function unitChord(distance: f64): f64 {
  return distance < 2 ? sqrt(2 * distance) : Infinity;
}

/** Even as rounded, the three named norms never shrink when a gap grows, so boxes can be held to the radius itself. */
function isOwnBound(space: Space, radius: f64): bool {
  const p = space.p;
  return (p == 2 || p == 1 || p == Infinity) && !space.isGlobe && !space.isCosine && radius < space.inexactFrom;
}

/** The greatest float whose rounded root is at most `radius`, which must be far from overflow and underflow, or 0. */
export function greatestSquareWithin(radius: f64): f64 {
  // This starts a few floats too high.
  let square = radius * radius * (1 + 2 * f64.EPSILON);
  while (sqrt(square) > radius) square = reinterpret<f64>(reinterpret<u64>(square) - 1);
  return square;
}
