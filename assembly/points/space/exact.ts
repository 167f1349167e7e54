// Exact distances between integer points, for the rare pairs that floats cannot tell apart.
//
// The sum of a pair is its distance or, under p = 2, the square of that. It is a whole number of up to 192 bits. Wasm
// has no such type, so one accumulator of three words holds it. Each thread has its own instance, and so its own words.

import { multiplyHigh } from "../../hash/mix";
import { Ptr } from "../../pointer";
import { shorterWay, Space } from "./space";

const WORD: f64 = 18446744073709551616.0;

let low: u64 = 0;
let middle: u64 = 0;
let high: u64 = 0;

function add(lowTerm: u64, middleTerm: u64, highTerm: u64): void {
  low += lowTerm;
  const carry = u64(low < lowTerm);
  middle += middleTerm;
  high += highTerm + u64(middle < middleTerm);
  middle += carry;
  high += u64(middle < carry);
}

/** The sign of the accumulator less another sum. */
function compareWith(otherLow: u64, otherMiddle: u64, otherHigh: u64): i32 {
  if (high != otherHigh) return high < otherHigh ? -1 : 1;
  if (middle != otherMiddle) return middle < otherMiddle ? -1 : 1;
  return i32(low > otherLow) - i32(low < otherLow);
}

/** Takes in a gap of `upper * 2^64 + lower`, where `upper` is small. @noinline */
function addGap(p: f64, upper: u64, lower: u64): void {
  if (p == 2) {
    add(lower * lower, multiplyHigh(lower, lower), upper * upper);
    add(0, 2 * upper * lower, multiplyHigh(2 * upper, lower));
  } else if (p == 1) {
    add(lower, upper, 0);
  } else if (compareWith(lower, upper, 0) < 0) {
    low = lower;
    middle = upper;
  }
}

/** Sets the accumulator to the sum of a pair. @noinline */
function sumPair(space: Space, a: Ptr<f64>, b: Ptr<f64>): void {
  low = middle = high = 0;
  for (let axis: u32 = 0; axis < space.dimensions; axis++) {
    const isWide = space.isWide[axis];
    const first = isWide ? a.word(axis) : <u64>abs(a[axis]);
    const second = isWide ? b.word(axis) : <u64>abs(b[axis]);
    // An axis of floats may hold signed and unsigned 64-bit integers together, whose gap can pass 2^64.
    const straddlesZero = !isWide && a[axis] * b[axis] < 0;
    const gap = straddlesZero ? first + second : max(first, second) - min(first, second);
    addGap(space.p, u64(straddlesZero && gap < first), shorterWay(gap, space.periods[axis]));
  }
}

/** Sets the accumulator to the greatest sum within `radius + excess`, for radii from about 2^26 to 2^96. @noinline */
function sumRadius(p: f64, radius: f64, excess: f64): void {
  low = middle = high = 0;
  const bits = reinterpret<u64>(radius);
  const fractionBits = 1075 - <i64>(bits >> 52);
  if (p != 2 || fractionBits <= 0) {
    const upper = floor(radius / WORD);
    addGap(p, <u64>upper, <u64>(radius - upper * WORD) + <u64>excess);
    return;
  }
  // The radius has a fraction. This squares its significand, and drops the fraction of the square.
  addGap(p, 0, <u64>(radius * <f64>((<u64>1) << fractionBits)));
  low = (low >> (2 * fractionBits)) | (middle << (64 - 2 * fractionBits));
  middle >>= 2 * fractionBits;
}

/** Below 0 if `a` and `b` are closer than `c` and `d`, and 0 if the pairs tie. @noinline */
export function compareExactly(space: Space, a: Ptr<f64>, b: Ptr<f64>, c: Ptr<f64>, d: Ptr<f64>): i32 {
  sumPair(space, c, d);
  const otherLow = low;
  const otherMiddle = middle;
  const otherHigh = high;
  sumPair(space, a, b);
  return compareWith(otherLow, otherMiddle, otherHigh);
}

/** For a pair whose distance is near the radius. @noinline */
export function isExactlyWithin(space: Space, a: Ptr<f64>, b: Ptr<f64>, radius: f64, excess: f64): bool {
  sumPair(space, a, b);
  const pairLow = low;
  const pairMiddle = middle;
  const pairHigh = high;
  sumRadius(space.p, radius, excess);
  return compareWith(pairLow, pairMiddle, pairHigh) >= 0;
}

/** The least float not below the true distance. Rounding up lets one radius be both exact and fed back. @noinline */
export function roundDistanceUp(space: Space, a: Ptr<f64>, b: Ptr<f64>): f64 {
  sumPair(space, a, b);
  const sum = (<f64>high * WORD + <f64>middle) * WORD + <f64>low;
  // The estimate is rounded a few times, so the search starts a few floats below it.
  let bits = reinterpret<u64>(space.p == 2 ? sqrt(sum) : sum) - 4;
  while (!isExactlyWithin(space, a, b, reinterpret<f64>(bits), 0)) bits++;
  return reinterpret<f64>(bits);
}
