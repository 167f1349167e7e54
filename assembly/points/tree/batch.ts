// A batch holds a few queries that lie close together and the candidates near them, as 32-bit floats, four to a vector.
//
// Its coordinates are local: they count from the middle of the queries' box, and all that matter lie within -1 to 1.
// Rounding then errs by a known amount, whatever their size, type or period. A pair's score is its distance in those
// floats, or the square under p = 2, and two limits sort the pairs out:
//
//   0 ------ within ------ inner score | in doubt | outer score ------ too far
//
// The band of doubt is about a millionth of the radius wide. Its pairs go to the exact measure.

import { pow } from "../../host";
import { nothing, Ptr } from "../../pointer";
import { paddedAxesOf, middleOf, Space, straightGap } from "../space/space";
import { boundPoints } from "./boxes";
import { Tree } from "./tree";

/** The most queries in a batch. */
export const MAX_QUERIES: u32 = 64;

/** Kernels read and write up to this many elements past the end of a batch's lists. */
export const BATCH_OVERRUN: u32 = 32;

/** The bytes of the table that packs the chosen lanes of a vector: one shuffle for each choice. */
export const SHUFFLE_BYTES: u32 = 256;

// The norms in which scores are computed. Any other p takes the next of these above it, which is never the larger.
export const MANHATTAN = 1;
export const EUCLIDEAN = 2;
export const CHEBYSHEV = 3;

/** Twice the error of rounding to a 32-bit float. */
const FLOAT_ERROR: f64 = <f64>f32.EPSILON;

@unmanaged
export class Batch {
  space: Space;
  /** The positions of the queries in their tree, and a copy of their points. */
  queries: Ptr<u32>;
  queryPoints: Ptr<f64>;
  /** Their box, and its middle. */
  box: Ptr<f64>;
  origin: Ptr<f64>;
  /** For each axis, the scale, or 0 if the axis is left out. */
  scales: Ptr<f64>;
  /** For each axis, how far the box reaches from the origin, scaled. */
  halfWidths: Ptr<f32>;
  /** `MAX_QUERIES` values for each axis in turn. */
  queryAxes: Ptr<f32>;
  /** The positions of the candidates in their tree. They are gathered in rising order. */
  candidates: Ptr<u32>;
  /** `axisStride` values for each axis in turn. */
  axes: Ptr<f32>;
  /** The most candidates. `axisStride` leaves room for the overrun. */
  capacity: u32;
  axisStride: u32;
  shuffles: Ptr<u8>;

  queryCount: u32 = 0;
  length: u32 = 0;
  /** In many dimensions the first few axes rule out most pairs, so more are loaded only when those leave a doubt. */
  loadedAxes: u32 = 0;
  /** All points of the queries' tree and of the candidates', to load them from. */
  querySource: Ptr<f64> = nothing<f64>();
  candidateSource: Ptr<f64> = nothing<f64>();
  norm: i32 = 0;
  /** Whether the box, grown by the radius, crosses the end of a period. */
  wraps: bool = false;
  /** Whether some axis is left out, so that scores are only lower bounds. */
  isPartial: bool = false;
  scale: f64 = 0;
  /** The middle is rounded, so on one side the box may end short of its half width. This is the most, scaled. */
  skew: f64 = 0;
  absoluteError: f64 = 0;
  relativeError: f64 = 0;
  /** The norm of the scores is at least this fraction of the true one. */
  normRatio: f64 = 0;
}

/** Fills in what stays the same from batch to batch. */
export function prepareBatch(batch: Batch): void {
  const p = batch.space.p;
  const dimensions = <f64>batch.space.dimensions;
  batch.norm = p == 1 ? MANHATTAN : p <= 2 ? EUCLIDEAN : CHEBYSHEV;
  const exponent = p == 1 ? 1.0 : p <= 2 ? 0.5 : 0.0;
  batch.normRatio = pow(dimensions, exponent - 1 / p);
  // A gap errs by the rounding of two coordinates, and a score by one more rounding for each axis. Both are doubled.
  batch.absoluteError = 2 * FLOAT_ERROR * pow(dimensions, exponent);
  batch.relativeError = (dimensions + 4) * FLOAT_ERROR;

  const shuffles = changetype<Ptr<u32>>(batch.shuffles);
  for (let chosen: u32 = 0; chosen < 16; chosen++) {
    shuffles.setVector(4 * chosen, i32x4.splat(0));
    for (let lanes = chosen, place = 4 * chosen; lanes != 0; lanes &= lanes - 1) {
      shuffles[place++] = 0x03020100 + 0x04040404 * ctz(lanes);
    }
  }
}

/** Moves the lanes whose bits are set in `chosen` to the front. */
export function packLanes(shuffles: Ptr<u8>, values: v128, chosen: u32): v128 {
  return i8x16.swizzle(values, shuffles.vector(16 * chosen));
}

/** Finds the box of the listed queries. @noinline */
export function boundQueries(batch: Batch, tree: Tree): void {
  const space = batch.space;
  const dimensions = space.dimensions;
  const count = batch.queryCount;
  const first = batch.queries[0];
  let points = tree.pointAt(first);
  if (batch.queries[count - 1] != first + count - 1) {
    points = batch.queryPoints;
    for (let query: u32 = 0; query < count; query++) {
      const point = tree.pointAt(batch.queries[query]);
      for (let axis: u32 = 0; axis < dimensions; axis++) points[query * space.stride + axis] = point[axis];
    }
  }
  boundPoints(space, points, count, batch.box);
}

/** Empties the batch, and chooses an origin and a scale that suit candidates up to `outer` from its box. @noinline */
export function centreBatch(batch: Batch, outer: f64): void {
  const space = batch.space;
  const dimensions = space.dimensions;
  const low = batch.box;
  const high = low.from(paddedAxesOf(space));
  // For now `scales` holds the half widths, which need all their digits.
  const halfWidths = batch.scales;
  let extent = outer;
  let skew: f64 = 0;
  for (let axis: u32 = 0; axis < dimensions; axis++) {
    const origin = middleOf(space, axis, low.word(axis), high.word(axis));
    batch.origin.setWord(axis, origin);
    const below = straightGap(space, axis, low.word(axis), origin);
    const above = straightGap(space, axis, origin, high.word(axis));
    halfWidths[axis] = max(below, above);
    skew = max(skew, abs(above - below));
    extent = max(extent, halfWidths[axis] + outer);
  }
  // Outside of these bounds the scale itself would overflow or lose digits. With a scale of 0, every pair is in doubt.
  const scale = extent < 1e300 ? 1 / max(extent, 1e-290) : 0;
  batch.scale = scale;
  batch.skew = skew * scale;
  batch.wraps = batch.isPartial = false;
  for (let axis: u32 = 0; axis < dimensions; axis++) {
    const reach = (halfWidths[axis] + outer) * (1 + FLOAT_ERROR);
    const half = space.periods[axis] * 0.5;
    // Where the queries reach half a period, they may differ on which image of a candidate is the nearest.
    const isLeftOut = scale == 0 || reach >= half;
    if (isLeftOut) batch.isPartial = true;
    if (half < Infinity && abs(batch.origin[axis]) + reach >= half * (1 - f64.EPSILON)) batch.wraps = true;
    batch.halfWidths[axis] = isLeftOut ? 0 : <f32>(halfWidths[axis] * scale);
    batch.scales[axis] = isLeftOut ? 0 : scale;
  }
  batch.length = 0;
}

export function termOf(gaps: v128, norm: i32): v128 {
  return norm == EUCLIDEAN ? f32x4.mul(gaps, gaps) : f32x4.abs(gaps);
}

export function addTerm(scores: v128, gaps: v128, norm: i32): v128 {
  return norm == CHEBYSHEV ? f32x4.pmax(scores, termOf(gaps, norm)) : f32x4.add(scores, termOf(gaps, norm));
}

/** A query's coordinate in every lane. */
export function queryAxis(batch: Batch, query: u32, axis: u32): v128 {
  return v128.load32_splat(batch.queryAxes.address(axis * MAX_QUERIES + query));
}

/** Pairs whose scores are above this have a norm above `outer`. It is finite, so it rules out the padding. */
export function outerScore(batch: Batch, outer: f64): f32 {
  const limit = ((batch.scale == 0 ? 0 : outer * batch.scale) + batch.absoluteError) * (1 + batch.relativeError);
  return min(<f32>(batch.norm == EUCLIDEAN ? limit * limit : limit), f32.MAX_VALUE);
}

/** Pairs whose scores are at most this have a norm of at most `inner`. */
export function innerScore(batch: Batch, inner: f64): f32 {
  if (inner == Infinity) return outerScore(batch, inner);
  const limit = inner * batch.normRatio * batch.scale * (1 - batch.relativeError) - batch.absoluteError;
  if (batch.isPartial || batch.loadedAxes < batch.space.dimensions || limit <= 0) return -1;
  return <f32>(batch.norm == EUCLIDEAN ? limit * limit : limit);
}
