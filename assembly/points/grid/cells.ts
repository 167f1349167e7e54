// Gives each point a 64-bit grid key, one axis at a time.
//
// An axis is cut into steps, 2^`stepBits` to a cell. Points within the radius of each other are a known few steps
// apart.
//
//   63                            32 31     24 23     16 15      8 7       0
//   | sum of cell * multiplier      | step 3  | step 2  | step 1  | step 0  |
//   '------------- hash ------------'------ tag: steps modulo 256 ----------'
//
// The hash is linear, so a cell's neighbours lie at fixed offsets from it. The tag rules most of their points out
// without a look at the coordinates.

import { multiplyHigh, scramble } from "../../hash/mix";
import { Ptr } from "../../pointer";

/** A tag has room for the steps along this many axes. */
export const TAG_AXES: u32 = 4;

/** How the coordinates of one axis become terms of a key. */
@unmanaged
export class AxisCut {
  /** Steps to a unit of length. */
  scale: f64;
  /** Floats beyond this count as at it, which parts no neighbours. `scale` must take it to a step under 2^51. */
  limit: f64;
  /** Values in a row of the points. */
  stride: u32;
  stepBits: u32;
  cellMultiplier: u32;
  /** 256 to the power of the axis's place in the tag, or 0 if it has none. */
  tagWeight: u32;
}

/** The step of the coordinate 0, which is common: this puts it in the middle of one of the sieve's cells. */
const ORIGIN_STEP = 128;

/** Adding 1.5 * 2^52 to a float under 2^51 leaves the nearest integer in the low bits of the sum. */
const ROUNDER: f64 = 6755399441055744;

/** From 2^52 widths out, neighbouring floats are half a width apart or more. */
const REMOTE_WIDTHS: f64 = 4503599627370496;

function keyTerm(step: u64, cut: AxisCut): u64 {
  step += ORIGIN_STEP;
  return ((<u64>(<u32>(step >> cut.stepBits) * cut.cellMultiplier)) << 32) | (((<u32>step) & 0xff) * cut.tagWeight);
}

/** How many of the values are larger than `limit` either way, leaving out the last of an odd number. */
export function countRemote(values: Ptr<f64>, length: u32, limit: f64): u32 {
  const limits = f64x2.splat(limit);
  let counts = i64x2.splat(0);
  for (let i: u32 = 0; i + 1 < length; i += 2)
    counts = i64x2.sub(counts, f64x2.gt(f64x2.abs(values.vector(i)), limits));
  return <u32>(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1));
}

/** The terms of two floats, as `keyTerm` gives them, if `weights` has a tag weight and a cell multiplier for each. */
function floatTerms(values: v128, scale: f64, limit: f64, stepBits: u32, weights: v128): v128 {
  const clamped = f64x2.pmin(f64x2.pmax(values, f64x2.splat(-limit)), f64x2.splat(limit));
  const steps = f64x2.add(f64x2.mul(clamped, f64x2.splat(scale)), f64x2.splat(ROUNDER + ORIGIN_STEP));
  const stepAndCell = v128.shuffle<u32>(steps, i64x2.shl(steps, 32 - stepBits), 0, 5, 2, 7);
  return i32x4.mul(v128.and(stepAndCell, i64x2.splat(0xffffffff000000ff)), weights);
}

/** For floats that seldom pass the limit. It takes two points at a time, so it may write one key past the end. */
export function addFloatAxis(cut: AxisCut, axis: Ptr<f64>, rows: u32, keys: Ptr<u64>): void {
  const scale = cut.scale;
  const limit = cut.limit;
  const stride = cut.stride;
  const stepBits = cut.stepBits;
  const weights = i64x2.splat(((<u64>cut.cellMultiplier) << 32) | cut.tagWeight);
  const last = axis.address((rows - 1) * stride);
  for (let row: u32 = 0; row < rows; row += 2, axis = axis.from(2 * stride)) {
    const values = v128.load64_lane(min(axis.address(stride), last), v128.load64_zero(axis.address(0)), 1);
    keys.setVector(row, i32x4.add(keys.vector(row), floatTerms(values, scale, limit, stepBits, weights)));
  }
}

/** Starts the keys with the first two axes at once, where both suit `addFloatAxis`. */
export function writePlaneKeys(first: AxisCut, second: AxisCut, points: Ptr<f64>, rows: u32, keys: Ptr<u64>): void {
  const scale = first.scale;
  const limit = first.limit;
  const stride = first.stride;
  const stepBits = first.stepBits;
  const weights = i32x4(first.tagWeight, first.cellMultiplier, second.tagWeight, second.cellMultiplier);
  for (let row: u32 = 0; row < rows; row++, points = points.from(stride)) {
    const terms = floatTerms(points.vector(0), scale, limit, stepBits, weights);
    v128.store64_lane(keys.address(row), i32x4.add(terms, v128.shuffle<u32>(terms, terms, 2, 3, 0, 1)), 0);
  }
}

/**
 * For floats of any size. A scale could overflow, so they are divided by `width`, which must be over twice the radius.
 * `stepsPerWidth` must be a power of two. Then rounding, at most a quarter of a width, parts no neighbours by more than
 * one width. A remote coordinate is near nothing but itself, so any function of it serves as its step.
 */
export function addUnboundedAxis(
  cut: AxisCut,
  axis: Ptr<f64>,
  rows: u32,
  keys: Ptr<u64>,
  width: f64,
  stepsPerWidth: f64,
): void {
  for (let row: u32 = 0; row < rows; row++) {
    const value = axis[row * cut.stride];
    const widths = value / width;
    const isRemote = abs(widths) >= REMOTE_WIDTHS;
    const step = isRemote
      ? scramble(reinterpret<u64>(value) + cut.cellMultiplier)
      : <u64>(<i64>floor(widths * stepsPerWidth));
    keys[row] += keyTerm(step, cut);
  }
}

/** For 64-bit integers, which a float would round: the step is computed in 64.64 fixed point. */
export function addIntegerAxis(cut: AxisCut, axis: Ptr<f64>, rows: u32, keys: Ptr<u64>): void {
  const whole = <u64>cut.scale;
  const fraction = <u64>((cut.scale - floor(cut.scale)) * 18446744073709551616.0);
  for (let row: u32 = 0; row < rows; row++) {
    const value = axis.word(row * cut.stride);
    keys[row] += keyTerm(value * whole + multiplyHigh(value, fraction), cut);
  }
}
