// Points lie row after row, eight bytes a coordinate. That is a float64 or, on an axis of 64-bit integers, a u64, which
// is read with `word`. Loading and storing one as a float keeps its bits.

import { multiplier } from "../../hash/mix";
import { Ptr } from "../../pointer";

/** Copies one column into every `dimensions`th coordinate. */
export function interleaveColumn(column: Ptr<f64>, rows: u32, coordinates: Ptr<f64>, dimensions: u32): void {
  for (let row: u32 = 0; row < rows; row++) coordinates[row * dimensions] = column[row];
}

/** Adds 2^63 to signed integers, which makes them unsigned and keeps their differences. */
export function makeUnsigned(values: Ptr<f64>, length: u32): void {
  for (let i: u32 = 0; i < length; i++) values.setWord(i, values.word(i) ^ ((<u64>1) << 63));
}

/** A bound on the magnitudes, at most a millionth too high. It is NaN if a value is NaN or infinite. */
export function boundMagnitudes(values: Ptr<f64>, length: u32): f64 {
  // Without its sign, a float orders as its bits do, and the upper half of them is precise enough.
  let greatest = i64x2.splat(reinterpret<i64>(abs(values[length - 1])));
  for (let i: u32 = 0; i + 1 < length; i += 2) greatest = i32x4.max_u(greatest, f64x2.abs(values.vector(i)));
  const upperHalf = max<u32>(i32x4.extract_lane(greatest, 1), i32x4.extract_lane(greatest, 3));
  return reinterpret<f64>(((<u64>upperHalf) << 32) | u32.MAX_VALUE);
}

/** Lists about one row in `spacing`, at random gaps and at most `capacity`. Returns how many. */
export function sampleRows(rows: u32, spacing: u32, seed: u32, sample: Ptr<u32>, capacity: u32): u32 {
  const widestGap = <u64>(2 * spacing - 1);
  let size: u32 = 0;
  for (let next: u32 = 0; size < capacity; size++) {
    next += 1 + <u32>(((multiplier(seed, size) >> 32) * widestGap) >> 32);
    if (next > rows) break;
    sample[size] = next - 1;
  }
  return size;
}

/**
 * Lists the rows from `start` up to `end`, the first of which is at `points`, that lie within `outer` of a box along
 * the first two axes. Returns how many.
 */
export function listNearBox(
  points: Ptr<f64>,
  start: u32,
  end: u32,
  dimensions: u32,
  box: Ptr<f64>,
  outer: f64,
  list: Ptr<u32>,
): u32 {
  const low = box.vector(0);
  const high = box.vector(2);
  const limit = f64x2.splat(outer);
  let count: u32 = 0;
  for (let row = start; row < end; row++, points = points.from(dimensions)) {
    const gaps = f64x2.pmax(f64x2.sub(low, points.vector(0)), f64x2.sub(points.vector(0), high));
    if (!v128.any_true(f64x2.gt(gaps, limit))) list[count++] = row;
  }
  return count;
}

/** How many rows of a rising list are below `limit`. */
export function countBelow(list: Ptr<u32>, length: u32, limit: u32): u32 {
  let count: u32 = 0;
  while (count < length && list[count] < limit) count++;
  return count;
}

/** Copies the listed points to `target`. Addresses wrap, so `coordinates` may be where row 0 would have been. */
export function gatherPoints(
  coordinates: Ptr<f64>,
  dimensions: u32,
  list: Ptr<u32>,
  length: u32,
  target: Ptr<f64>,
): void {
  // The shorter the loop, the more of its cache misses overlap.
  if (dimensions == 2) {
    for (let i: u32 = 0; i < length; i++) target.setVector(2 * i, coordinates.vector(2 * list[i]));
    return;
  }
  if (dimensions == 3) {
    for (let i: u32 = 0; i < length; i++, target = target.from(3)) {
      const point = coordinates.from(3 * list[i]);
      target.setVector(0, point.vector(0));
      target[2] = point[2];
    }
    return;
  }
  for (let i: u32 = 0; i < length; i++) {
    const point = coordinates.from(list[i] * dimensions);
    const place = target.from(i * dimensions);
    const last = dimensions - 1;
    for (let axis: u32 = 0; axis < last; axis += 2) place.setVector(axis, point.vector(axis));
    place[last] = point[last];
  }
}
