// Lower bounds on any norm, two axes at a time. They rule out most points before the exact measure, which must take
// its axes one by one, and they stand in for that measure between boxes. All coordinates must be floats.

import { pow } from "../../host";
import { Ptr } from "../../pointer";
import { paddedAxesOf, Space, toleranceOf } from "./space";
import { hasSafeSquare, squareAbove, sumOfLanes, UNDERFLOW } from "./squares";

/** Two points are given up if they have passed the limit after each group of this many axes. */
const AXES_PER_CHECK: u32 = 16;

/** Powers are made of square roots and products, so p is rounded down to a multiple of one in this many. */
const EXPONENT_STEPS: u32 = 16;

/** Past this p, the widest gap alone is nearly the norm. */
const MAX_SUMMED_P: f64 = 4096;

/** Whether the norm between two points is surely above `limit`. */
export function isNormAbove(space: Space, a: Ptr<f64>, b: Ptr<f64>, limit: f64): bool {
  return countFarPoints(space, a, b, 1, limit) == 1;
}

/** How many of `length` points in a row are surely above the norm `limit` from `a`, before one may not be. @noinline */
export function countFarPoints(space: Space, a: Ptr<f64>, b: Ptr<f64>, length: u32, limit: f64): u32 {
  if (space.hasWideAxis) return 0;
  const p = space.p;
  const dimensions = space.dimensions;
  const periods = space.periods;
  const isPeriodic = space.isPeriodic;
  const isSquared = p == 2;
  const isSummed = p != Infinity;
  let count: u32 = 0;
  if (isSummed && !isSquared && p != 1) {
    while (count < length && boundByPowers(space, a, b.from(count * space.stride), 0, limit) > limit) count++;
    return count;
  }
  const most = isSquared ? squareAbove(space, limit) : isSummed ? limit * (1 + toleranceOf(space)) : limit;
  for (; count < length; count++, b = b.from(space.stride)) {
    let scores = f64x2.splat(0);
    let axis: u32 = 0;
    while (axis + 8 <= dimensions) {
      let w = straightGaps(a, b, axis);
      let x = straightGaps(a, b, axis + 2);
      let y = straightGaps(a, b, axis + 4);
      let z = straightGaps(a, b, axis + 6);
      if (isPeriodic) {
        w = wrapRoughly(w, periods.vector(axis));
        x = wrapRoughly(x, periods.vector(axis + 2));
        y = wrapRoughly(y, periods.vector(axis + 4));
        z = wrapRoughly(z, periods.vector(axis + 6));
      }
      if (isSquared) scores = addFour(scores, f64x2.mul(w, w), f64x2.mul(x, x), f64x2.mul(y, y), f64x2.mul(z, z));
      else if (isSummed) scores = addFour(scores, w, x, y, z);
      else scores = f64x2.pmax(scores, f64x2.pmax(f64x2.pmax(w, x), f64x2.pmax(y, z)));
      axis += 8;
      if (axis % AXES_PER_CHECK == 0 && scoreOf(scores, isSummed) > most) axis = dimensions;
    }
    for (; axis < dimensions; axis += 2) {
      let gaps = straightGaps(a, b, axis);
      if (isPeriodic) gaps = wrapRoughly(gaps, periods.vector(axis));
      if (axis + 1 == dimensions) gaps = f64x2.replace_lane(gaps, 1, 0);
      scores = addGaps(scores, gaps, isSummed, isSquared);
    }
    if (scoreOf(scores, isSummed) <= most) break;
  }
  return count;
}

/**
 * At most the norm between two boxes, or infinity if that is surely above `limit`. Under Chebyshev's metric it is the
 * very norm, so ties can be told. @noinline
 */
export function boundBoxes(space: Space, a: Ptr<f64>, b: Ptr<f64>, limit: f64): f64 {
  const p = space.p;
  const high = paddedAxesOf(space);
  const isSquared = p == 2 && hasSafeSquare(limit);
  const isSummed = p != Infinity;
  if (isSummed && !isSquared && p != 1) return boundByPowers(space, a, b, high, limit);
  let scores = f64x2.splat(0);
  for (let axis: u32 = 0; axis < high; axis += 2) {
    scores = addGaps(scores, shortestGaps(space, a, b, high, axis), isSummed, isSquared);
  }
  const score = scoreOf(scores, isSummed);
  if (!isSummed) return score;
  // A sum may overflow where the exact one does not, and squares may be rounded up where they underflow.
  const sum = (score < f64.MAX_VALUE ? score : f64.MAX_VALUE) * (1 - toleranceOf(space));
  return !isSquared ? sum : sum < UNDERFLOW ? 0 : sqrt(sum);
}

/** As `boundBoxes`, for any p and any scale. With a `high` of 0 it takes two points. @noinline */
function boundByPowers(space: Space, a: Ptr<f64>, b: Ptr<f64>, high: u32, limit: f64): f64 {
  const p = space.p;
  // Gaps count in units of the limit, which keeps their powers in range. The unit allows for all rounding.
  const isSummed = p <= MAX_SUMMED_P && limit > 1e-290 && limit < 1e290;
  const scale = f64x2.splat(isSummed ? (1 - 8 * toleranceOf(space)) / limit : 0);
  const steps = isSummed ? <u32>(p * EXPONENT_STEPS) : EXPONENT_STEPS;
  const exponent = <f64>steps / EXPONENT_STEPS;
  // By Hölder's inequality, a sum of lesser powers is at most this while the norm is within the unit.
  const most = isSummed && exponent != p ? pow(space.dimensions, 1 - exponent / p) : 1;
  let widest = f64x2.splat(0);
  let sums = widest;
  for (let axis: u32 = 0; axis < space.dimensions; axis += 2) {
    const gaps = shortestGaps(space, a, b, high, axis);
    widest = f64x2.pmax(widest, gaps);
    sums = f64x2.add(sums, powerOf(f64x2.mul(gaps, scale), steps));
    if ((axis + 2) % AXES_PER_CHECK == 0 && sumOfLanes(sums) > most) return Infinity;
  }
  const share = sumOfLanes(sums) / most;
  if (share > 1) return Infinity;
  // Only boxes are put in order, and so only they repay the root.
  return max(scoreOf(widest, false), high && share > f64.EPSILON ? limit * pow(share, 1 / exponent) : 0);
}

/** Raises to the power of `steps / EXPONENT_STEPS`, which is at least 1. */
function powerOf(base: v128, steps: u32): v128 {
  let power = base;
  for (let bit = ((<u32>1) << 30) >> clz(steps); bit >= EXPONENT_STEPS; bit >>= 1) {
    power = f64x2.mul(power, power);
    if (steps & bit) power = f64x2.mul(power, base);
  }
  for (let bit = EXPONENT_STEPS >> 1; bit > 0 && (steps & (2 * bit - 1)) != 0; bit >>= 1) {
    base = f64x2.sqrt(base);
    if (steps & bit) power = f64x2.mul(power, base);
  }
  return power;
}

function addGaps(scores: v128, gaps: v128, isSummed: bool, isSquared: bool): v128 {
  return isSummed ? f64x2.add(scores, isSquared ? f64x2.mul(gaps, gaps) : gaps) : f64x2.pmax(scores, gaps);
}

function addFour(sums: v128, w: v128, x: v128, y: v128, z: v128): v128 {
  return f64x2.add(sums, f64x2.add(f64x2.add(w, x), f64x2.add(y, z)));
}

function scoreOf(scores: v128, isSummed: bool): f64 {
  const swapped = v128.shuffle<f64>(scores, scores, 1, 0);
  return f64x2.extract_lane(isSummed ? f64x2.add(scores, swapped) : f64x2.pmax(scores, swapped), 0);
}

/** The gaps between two boxes along two axes, by the shorter way. A lane past the last axis is 0. */
function shortestGaps(space: Space, a: Ptr<f64>, b: Ptr<f64>, high: u32, axis: u32): v128 {
  let gaps = gapsBetween(a, b, high, axis);
  if (space.isPeriodic) gaps = f64x2.pmin(gaps, gapsAround(a, b, high, axis, space.periods.vector(axis)));
  return axis + 1 == space.dimensions ? f64x2.replace_lane(gaps, 1, 0) : gaps;
}

function straightGaps(a: Ptr<f64>, b: Ptr<f64>, axis: u32): v128 {
  return f64x2.abs(f64x2.sub(a.vector(axis), b.vector(axis)));
}

/** At most the gaps by the shorter way. The periods are shortened by what the straight gaps may have lost to rounding. */
function wrapRoughly(gaps: v128, periods: v128): v128 {
  const around = f64x2.sub(f64x2.mul(periods, f64x2.splat(1 - 2 * f64.EPSILON)), gaps);
  return f64x2.pmin(gaps, f64x2.pmax(around, f64x2.splat(0)));
}

/** The gaps between two boxes along two axes, without wrapping around. Their greatest corners are `high` values on. */
export function gapsBetween(a: Ptr<f64>, b: Ptr<f64>, high: u32, axis: u32): v128 {
  const up = f64x2.sub(b.vector(axis), a.vector(high + axis));
  const down = f64x2.sub(a.vector(axis), b.vector(high + axis));
  return f64x2.pmax(f64x2.pmax(up, down), f64x2.splat(0));
}

/** Their gaps across the end of the period, rounded just as in `gapBetween`. */
function gapsAround(a: Ptr<f64>, b: Ptr<f64>, high: u32, axis: u32, periods: v128): v128 {
  const up = f64x2.pmax(a.vector(high + axis), b.vector(high + axis));
  const down = f64x2.neg(f64x2.pmin(a.vector(axis), b.vector(axis)));
  const span = f64x2.add(up, down);
  const roundedDown = f64x2.sub(span, up);
  const lost = f64x2.add(f64x2.sub(up, f64x2.sub(span, roundedDown)), f64x2.sub(down, roundedDown));
  return f64x2.sub(f64x2.sub(periods, span), lost);
}
