// Points in many dimensions, each held twice: exactly, and rounded to 16-bit integers.
//
// A point is rounded after it has been centred, scaled, and pulled in if it lies too far out. Pulling in never moves two
// points apart, and rounding changes their gap along each axis by at most 1. So the norm between two rounded points
// exceeds the scaled true one by at most a known slack. Unless one was pulled in, it falls short by no more either.

import { nothing, Ptr } from "../../pointer";
import { unitFactor } from "../space/cosine";

/** Rows of 16-bit integers. Their `stride` is a multiple of 8, and they are padded to it with zeros. */
@unmanaged
export class Rounded {
  values: Ptr<i16>;
  stride: u32;
  /** The axes that count, from the first. */
  axes: u32;
  /** The product of each row with itself, and half of that, rounded down. */
  squares: Ptr<i32>;
  halfSquares: Ptr<i32>;

  rowAt(row: u32): Ptr<i16> {
    return this.values.from(row * this.stride);
  }
}

@unmanaged
export class Vectors {
  dimensions: u32;
  /** The exact points are in one of these. Those that fit 32-bit floats are never widened whole. */
  wide: Ptr<f64> = nothing<f64>();
  narrow: Ptr<f32> = nothing<f32>();
  /** Under cosine distance, what makes a unit vector of each narrow row. */
  factors: Ptr<f64> = nothing<f64>();
  rounded: Rounded;
  isPulledIn: Ptr<bool>;
}

/** How points become integers. */
@unmanaged
export class Rounding {
  centre: Ptr<f64>;
  scale: f64;
  /** The greatest length of a scaled point or, under Manhattan distance, of each of its coordinates. */
  bound: f64;
  isManhattan: bool;
}

/**
 * Terms of the product of two rows, summed in four lanes. It is the dot product or, under Manhattan distance, the sum of
 * the lesser coordinates. Either way `a·a + b·b - 2 a·b` is the rows' gap: the square of their norm, or the norm itself.
 */
export function productTerms(a: v128, b: v128, isManhattan: bool): v128 {
  return isManhattan ? i32x4.extadd_pairwise_i16x8_s(i16x8.min_s(a, b)) : i32x4.dot_i16x8_s(a, b);
}

export function productOf(a: Ptr<i16>, b: Ptr<i16>, axes: u32, isManhattan: bool): i32 {
  let even = i32x4.splat(0);
  let odd = even;
  let axis: u32 = 0;
  for (; axis + 8 < axes; axis += 16) {
    even = i32x4.add(even, productTerms(a.vector(axis), b.vector(axis), isManhattan));
    odd = i32x4.add(odd, productTerms(a.vector(axis + 8), b.vector(axis + 8), isManhattan));
  }
  if (axis < axes) even = i32x4.add(even, productTerms(a.vector(axis), b.vector(axis), isManhattan));
  return sumOfLanes(i32x4.add(even, odd));
}

export function sumOfLanes(four: v128): i32 {
  const two = i32x4.add(four, v128.shuffle<i32>(four, four, 2, 3, 0, 1));
  return i32x4.extract_lane(two, 0) + i32x4.extract_lane(two, 1);
}

/** A point as every other search holds it. A narrow one is written to `buffer`. @noinline */
export function pointOf(vectors: Vectors, row: u32, buffer: Ptr<f64>): Ptr<f64> {
  if (!vectors.narrow) return vectors.wide.from(row * vectors.dimensions);
  widen(vectors, row, vectors.factors ? vectors.factors[row] : 1, buffer);
  return buffer;
}

function widen(vectors: Vectors, row: u32, factor: f64, buffer: Ptr<f64>): void {
  const dimensions = vectors.dimensions;
  const values = vectors.narrow.from(row * dimensions);
  for (let axis: u32 = 0; axis < dimensions; axis += 2) {
    const two = f64x2.promote_low_f32x4(v128.load64_zero(values.address(axis)));
    buffer.setVector(axis, f64x2.mul(two, f64x2.splat(factor)));
  }
}

/** Finds the `factors` of narrow rows, if they have any. Returns the first row that is no valid point, or `end`. */
export function checkNarrowRows(vectors: Vectors, start: u32, end: u32, buffer: Ptr<f64>): u32 {
  for (let row = start; row < end; row++) {
    widen(vectors, row, 1, buffer);
    const factor = unitFactor(buffer, vectors.dimensions);
    // The squares of finite 32-bit floats cannot overflow, so only a NaN or an infinity leaves no positive factor.
    if (!(factor > 0) || (vectors.factors && factor == Infinity)) return row;
    if (vectors.factors) vectors.factors[row] = factor;
  }
  return end;
}

/** Adding 1.5 * 2^52 to a small float leaves the nearest integer in the low bits of the sum. */
const ROUNDER: f64 = 6755399441055744;

/** Rounds the rows from `start` up to `end`. `buffer` has room for a padded row. */
export function roundRows(rounding: Rounding, vectors: Vectors, start: u32, end: u32, buffer: Ptr<f64>): void {
  const dimensions = vectors.dimensions;
  const stride = vectors.rounded.stride;
  const centre = rounding.centre;
  const scale = f64x2.splat(rounding.scale);
  const bound = f64x2.splat(rounding.bound);
  for (let row = start; row < end; row++) {
    const point = pointOf(vectors, row, buffer);
    let isOutside = i64x2.splat(0);
    for (let axis: u32 = 0; axis < dimensions; axis += 2) {
      const given = axis + 1 < dimensions ? point.vector(axis) : v128.load64_zero(point.address(axis));
      const scaled = f64x2.mul(f64x2.sub(given, centre.vector(axis)), scale);
      const clamped = f64x2.pmax(f64x2.pmin(scaled, bound), f64x2.neg(bound));
      isOutside = v128.or(isOutside, f64x2.ne(scaled, clamped));
      buffer.setVector(axis, clamped);
    }
    for (let axis = dimensions; axis < stride; axis++) buffer[axis] = 0;

    const shrinkage = rounding.isManhattan ? 1 : min(1, rounding.bound * unitFactor(buffer, dimensions));
    vectors.isPulledIn[row] = shrinkage < 1 || v128.any_true(isOutside);
    const target = vectors.rounded.rowAt(row);
    for (let axis: u32 = 0; axis < stride; axis += 8) {
      const eight = buffer.from(axis);
      target.setVector(axis, i16x8.narrow_i32x4_s(roundFour(eight, shrinkage), roundFour(eight.from(4), shrinkage)));
    }
    findSquares(vectors.rounded, row, row + 1, rounding.isManhattan);
  }
}

function roundFour(values: Ptr<f64>, factor: f64): v128 {
  const first = f64x2.add(f64x2.mul(values.vector(0), f64x2.splat(factor)), f64x2.splat(ROUNDER));
  const second = f64x2.add(f64x2.mul(values.vector(2), f64x2.splat(factor)), f64x2.splat(ROUNDER));
  return v128.shuffle<i32>(first, second, 0, 2, 4, 6);
}

/** @noinline */
export function findSquares(rounded: Rounded, start: u32, end: u32, isManhattan: bool): void {
  for (let row = start; row < end; row++) {
    rounded.squares[row] = productOf(rounded.rowAt(row), rounded.rowAt(row), rounded.axes, isManhattan);
    rounded.halfSquares[row] = rounded.squares[row] >> 1;
  }
}
