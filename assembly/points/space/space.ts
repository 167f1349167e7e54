// The space that points lie in: its axes, and how far apart two coordinates of one axis are.

import { Ptr } from "../../pointer";

/** How points are laid out and measured. */
@unmanaged
export class Space {
  /** The p of the Lp norm. On the globe and under cosine it is 2, for straight lines through the sphere. */
  p: f64;
  /** Integer points at least this far apart need more than floats. It is infinite where no exactness is promised. */
  inexactFrom: f64;
  dimensions: u32;
  /** Values in a row: a coordinate for each dimension and, on the globe, three more. */
  stride: u32;
  /** For each value in a row, whether its eight bytes hold a u64 in place of a float. */
  isWide: Ptr<bool>;
  /** For each axis, the length after which it repeats, or Infinity. */
  periods: Ptr<f64>;
  hasWideAxis: bool;
  isPeriodic: bool;
  isGlobe: bool;
  /** Whether the points are unit vectors, and a distance is half the square of the straight line between two. */
  isCosine: bool;
  /** Whether it is none of these four, and p is 2. */
  isFlatEuclidean: bool;
}

/**
 * A box is a row of least coordinates and then a row of greatest ones. Each row has this many values: the dimensions,
 * padded with a zero to whole vectors.
 */
export function paddedAxesOf(space: Space): u32 {
  return (space.dimensions + 1) & ~1;
}

/** Several times the relative error of a computed distance, which rounds a few times for each axis. */
export function toleranceOf(space: Space): f64 {
  return <f64>(space.dimensions + 8) * 4 * f64.EPSILON;
}

// The functions below take coordinates as words, which may hold either type.

export function isBelow(space: Space, axis: u32, a: u64, b: u64): bool {
  return space.isWide[axis] ? a < b : reinterpret<f64>(a) < reinterpret<f64>(b);
}

/** How far apart two coordinates are without wrapping around, correctly rounded. */
export function straightGap(space: Space, axis: u32, a: u64, b: u64): f64 {
  return space.isWide[axis] ? <f64>(max(a, b) - min(a, b)) : abs(reinterpret<f64>(a) - reinterpret<f64>(b));
}

/** How far apart two coordinates are by the shorter way, correctly rounded. */
export function gapBetween(space: Space, axis: u32, a: u64, b: u64): f64 {
  const gap = straightGap(space, axis, a, b);
  return space.isPeriodic && gap + gap >= space.periods[axis] ? wrappedGap(space, axis, a, b) : gap;
}

/** `gapBetween` for coordinates that are about half a period apart or more. @noinline */
function wrappedGap(space: Space, axis: u32, a: u64, b: u64): f64 {
  const period = space.periods[axis];
  if (space.isWide[axis]) return <f64>shorterWay(max(a, b) - min(a, b), period);
  if (period == Infinity) return straightGap(space, axis, a, b);
  // The period less the gap is exact, and Knuth's two-sum recovers what the gap itself lost to rounding.
  const up = max(reinterpret<f64>(a), reinterpret<f64>(b));
  const down = -min(reinterpret<f64>(a), reinterpret<f64>(b));
  const gap = up + down;
  const roundedDown = gap - up;
  const lost = up - (gap - roundedDown) + (down - roundedDown);
  return min(gap, period - gap - lost);
}

export function shorterWay(gap: u64, period: f64): u64 {
  return period == Infinity ? gap : min(gap, <u64>period - gap);
}

/** The gap from `origin` to the nearest image of `value`, with its sign. */
export function offsetFrom(space: Space, axis: u32, origin: u64, value: u64): f64 {
  const gap = gapBetween(space, axis, origin, value);
  const wraps = gap != straightGap(space, axis, origin, value);
  return isBelow(space, axis, value, origin) != wraps ? -gap : gap;
}

/** A coordinate halfway between two, as nearly as their type allows. */
export function middleOf(space: Space, axis: u32, low: u64, high: u64): u64 {
  if (space.isWide[axis]) return low + ((high - low) >> 1);
  return reinterpret<u64>(reinterpret<f64>(low) * 0.5 + reinterpret<f64>(high) * 0.5);
}

/**
 * Moves points into one period. Floats go to the one that is centred on 0, because that move is exact: adding a period
 * to a tiny negative number would round it away.
 */
export function wrapPoints(space: Space, points: Ptr<f64>, rows: u32): void {
  const stride = space.stride;
  for (let axis: u32 = 0; axis < stride; axis++) {
    const period = space.periods[axis];
    if (period == Infinity) continue;
    for (let index = axis; index < rows * stride; index += stride) {
      if (space.isWide[axis]) {
        points.setWord(index, points.word(index) % <u64>period);
      } else {
        const value = abs(points[index]) < period ? points[index] : points[index] % period;
        const turns = i32(value + value >= period) - i32(value + value < -period);
        points[index] = value - <f64>turns * period;
      }
    }
  }
}
