// Scans a batch: compares each query with every candidate, four at a time, and counts or lists its matches.
//
// Matches are listed in records, one for each query that has any:
//
//   | the query's position | the number of matches | match | match | ... |

import { NONE, nothing, Ptr } from "../../pointer";
import { innerBound, isWithin, outerBound } from "../space/distance";
import { addTerm, Batch, EUCLIDEAN, innerKey, outerKey, packLanes, queryAxis, termOf } from "./batch";
import { FIRST_AXES, loadAxes } from "./load";
import { EARLIER_POINTS, LATER_ROWS, OTHER_POINTS, radiusOf, Walk } from "./walk";

export const RECORD_HEAD: u32 = 2;

/** In many dimensions, a key is given up if it has passed the limit after each group of this many axes. */
const AXES_PER_CHECK: u32 = 8;

/** The keys from the query at `x`, `y` and `z` to the four candidates at `axes`, as far as the first three axes tell. */
function nearKeys(axes: Ptr<f32>, pitch: u32, x: v128, y: v128, z: v128, norm: i32, dimensions: u32): v128 {
  const keys = addTerm(termOf(f32x4.sub(axes.vector(0), x), norm), f32x4.sub(axes.vector(pitch), y), norm);
  return dimensions > 2 ? addTerm(keys, f32x4.sub(axes.vector(2 * pitch), z), norm) : keys;
}

/** Adds the terms of the loaded axes after the third. It may stop early once every key is above `limit`. */
function addFurtherTerms(batch: Batch, query: u32, axes: Ptr<f32>, keys: v128, limit: v128): v128 {
  const norm = batch.norm;
  const pitch = batch.pitch;
  for (let axis: u32 = 3, loaded = batch.loadedAxes; axis < loaded; axis++) {
    if (axis % AXES_PER_CHECK == 0 && !v128.any_true(f32x4.le(keys, limit))) break;
    keys = addTerm(keys, f32x4.sub(axes.vector(axis * pitch), queryAxis(batch, query, axis)), norm);
  }
  return keys;
}

/** The keys from a query to the four candidates from `index` on. Those above `limit` may be too low, but above it. */
export function keysAt(batch: Batch, query: u32, index: u32, limit: v128): v128 {
  const dimensions = batch.space.dimensions;
  const axes = batch.axes.from(index);
  const z = queryAxis(batch, query, min<u32>(2, dimensions - 1));
  const keys = nearKeys(
    axes,
    batch.pitch,
    queryAxis(batch, query, 0),
    queryAxis(batch, query, 1),
    z,
    batch.norm,
    dimensions,
  );
  return addFurtherTerms(batch, query, axes, keys, limit);
}

/**
 * Adds the number of each query's matches to its tally, and returns the sum of the tallies. The walk must have
 * `tallies`, and its scope must be all points or the earlier ones.
 */
export function countBatch(walk: Walk): f64 {
  const batch = walk.batch;
  const dimensions = batch.space.dimensions;
  // With constants, the choice of norm and the loop over the axes fold away.
  if (batch.norm == EUCLIDEAN && dimensions <= 2) return countQueryMatches(walk, EUCLIDEAN, 2);
  if (batch.norm == EUCLIDEAN && dimensions == 3) return countQueryMatches(walk, EUCLIDEAN, 3);
  return countQueryMatches(walk, batch.norm, dimensions);
}

function countQueryMatches(walk: Walk, norm: i32, dimensions: u32): f64 {
  const batch = walk.batch;
  const pitch = batch.pitch;
  let inner = f32x4.splat(0);
  let outer = inner;
  let total: u64 = 0;
  for (let left = batch.queryCount; left > 0; left--) {
    const query = left - 1;
    if (left == batch.queryCount || walk.radii.step || dimensions > FIRST_AXES) {
      inner = f32x4.splat(innerKeyOf(walk, query));
      outer = f32x4.splat(outerKeyOf(walk, query));
    }
    // Candidates rise by position. Going backwards, each query can drop those from itself on for good.
    while (
      walk.scope == EARLIER_POINTS &&
      batch.length > 0 &&
      batch.candidates[batch.length - 1] >= batch.queries[query]
    ) {
      batch.axes[--batch.length] = Infinity;
    }
    const x = queryAxis(batch, query, 0);
    const y = queryAxis(batch, query, 1);
    const z = dimensions > 2 ? queryAxis(batch, query, 2) : y;
    let sure = i32x4.splat(0);
    let possible = sure;
    for (let axes = batch.axes, end = axes.address(batch.length); axes.address(0) < end; axes = axes.from(4)) {
      let keys = nearKeys(axes, pitch, x, y, z, norm, dimensions);
      if (dimensions > 3) keys = addFurtherTerms(batch, query, axes, keys, outer);
      sure = i32x4.sub(sure, f32x4.le(keys, inner));
      possible = i32x4.sub(possible, f32x4.le(keys, outer));
    }
    const halves = i32x4.add(sure, v128.shuffle<u32>(sure, sure, 2, 3, 0, 1));
    let count: u32 = i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
    if (v128.any_true(v128.xor(sure, possible)))
      count = scanExactly(walk, query, batch.candidates, 0, NONE, nothing<u32>());
    walk.tallies[query] += count;
    total += walk.tallies[query];
  }
  return <f64>total;
}

/**
 * Writes the records of a batch, and returns their length. Matches are positions, or rows if the candidates' `rows` are
 * given, and come in the order of the candidates. With `skipped`, each query passes over that many of them. `records`
 * needs room for every candidate in each record, and for a vector more.
 */
export function listBatch(walk: Walk, rows: Ptr<u32>, skipped: Ptr<u32>, records: Ptr<u32>): u32 {
  const batch = walk.batch;
  const ids = rows ? rows : batch.candidates;
  const dimensions = batch.space.dimensions;
  if (batch.length == 0) return 0;
  // With constants, the choice of norm and the loop over the axes fold away.
  if (batch.norm == EUCLIDEAN && dimensions <= 2) return listQueryMatches(walk, ids, skipped, records, EUCLIDEAN, 2);
  if (batch.norm == EUCLIDEAN && dimensions == 3) return listQueryMatches(walk, ids, skipped, records, EUCLIDEAN, 3);
  return listQueryMatches(walk, ids, skipped, records, batch.norm, dimensions);
}

function listQueryMatches(
  walk: Walk,
  ids: Ptr<u32>,
  skipped: Ptr<u32>,
  records: Ptr<u32>,
  norm: i32,
  dimensions: u32,
): u32 {
  const batch = walk.batch;
  const axes = batch.axes;
  const pitch = batch.pitch;
  const length = batch.length;
  const shuffles = batch.shuffles;
  const scope = walk.scope;
  const ownIds = ids == batch.candidates ? nothing<u32>() : walk.queries.rows;
  let outer = f32x4.splat(0);
  /** The bits of the least key that is not surely within the radius. No key is negative. */
  let doubtful = outer;
  let written: u32 = 0;
  for (let query: u32 = 0; query < batch.queryCount; query++) {
    if (query == 0 || walk.radii.step || dimensions > FIRST_AXES) {
      doubtful = i32x4.splat(max(reinterpret<i32>(innerKeyOf(walk, query)) + 1, 0));
      outer = f32x4.splat(outerKeyOf(walk, query));
    }
    // Every scope admits one range of ids, taken around the ring of 32-bit numbers. Shifted to end at the greatest signed
    // number, it takes one comparison.
    const position = batch.queries[query];
    const own = ownIds ? ownIds[position] : position;
    const first = scope == OTHER_POINTS || scope == LATER_ROWS ? own + 1 : 0;
    const size = scope == EARLIER_POINTS ? own : scope == LATER_ROWS ? ~own : u32.MAX_VALUE;
    const shift = i32x4.splat(<u32>i32.MIN_VALUE - first - size);
    const floor = i32x4.splat(<u32>i32.MAX_VALUE - size);

    const x = queryAxis(batch, query, 0);
    const y = queryAxis(batch, query, 1);
    const z = dimensions > 2 ? queryAxis(batch, query, 2) : y;
    const matches = records.from(written + RECORD_HEAD);
    let count: u32 = 0;
    // Keys order as their bits do, so one subtraction of integers serves both limits. It is negative for a sure match,
    // and otherwise tells how near the key comes to being one.
    let nearestMiss = i32x4.splat(-1);
    for (let i = skipped ? skipped[query] : 0; i < length; i += 4) {
      let keys = nearKeys(axes.from(i), pitch, x, y, z, norm, dimensions);
      if (dimensions > 3) keys = addFurtherTerms(batch, query, axes.from(i), keys, outer);
      const four = ids.vector(i);
      const excess = i32x4.sub(keys, doubtful);
      nearestMiss = i32x4.min_u(nearestMiss, excess);
      const chosen = i32x4.bitmask(v128.and(excess, i32x4.gt_s(i32x4.add(four, shift), floor)));
      matches.setVector(count, packLanes(shuffles, four, chosen));
      count += popcnt(chosen);
    }
    if (v128.any_true(i32x4.lt_u(nearestMiss, i32x4.sub(i32x4.add(outer, i32x4.splat(1)), doubtful))))
      count = scanExactly(walk, query, ids, first, size, matches);
    records[written] = position;
    records[written + 1] = count;
    written += select<u32>(RECORD_HEAD + count, 0, count > 0);
  }
  return written;
}

/** @noinline */
function innerKeyOf(walk: Walk, query: u32): f32 {
  return innerKey(walk.batch, innerBound(walk.batch.space, radiusOf(walk, query)));
}

/** @noinline */
function outerKeyOf(walk: Walk, query: u32): f32 {
  return outerKey(walk.batch, outerBound(walk.batch.space, radiusOf(walk, query)));
}

/**
 * Scans the candidates whose ids are among the `size` from `first` on, and settles those in doubt, by loading more axes or
 * by the exact measure. Returns how many match, and lists them if `matches` is given. @noinline
 */
function scanExactly(walk: Walk, query: u32, ids: Ptr<u32>, first: u32, size: u32, matches: Ptr<u32>): u32 {
  const batch = walk.batch;
  const outer = f32x4.splat(outerKeyOf(walk, query));
  loadWhileInDoubt(batch, query, ids, first, size, outer);
  const inner = f32x4.splat(innerKeyOf(walk, query));
  const point = walk.queries.pointAt(batch.queries[query]);
  const row = walk.queries.rows[batch.queries[query]];
  let count: u32 = 0;
  for (let i: u32 = 0; i < batch.length; i += 4) {
    const keys = keysAt(batch, query, i, outer);
    const doubts = i32x4.bitmask(f32x4.gt(keys, inner));
    for (let lanes = i32x4.bitmask(f32x4.le(keys, outer)); lanes; lanes &= lanes - 1) {
      const index = i + ctz(lanes);
      if (ids[index] - first >= size) continue;
      const target = walk.targets.pointAt(batch.candidates[index]);
      if (doubts & (1 << ctz(lanes)) && !isWithin(batch.space, point, target, walk.radii, row)) continue;
      if (matches) matches[count] = ids[index];
      count++;
    }
  }
  return count;
}

/** Doubles the loaded axes until they rule out all of a query's candidates, as in `scanExactly`, or are all there. */
function loadWhileInDoubt(batch: Batch, query: u32, ids: Ptr<u32>, first: u32, size: u32, outer: v128): void {
  for (let i: u32 = 0; i < batch.length && batch.loadedAxes < batch.space.dimensions;) {
    const isInScope = i32x4.lt_u(i32x4.sub(ids.vector(i), i32x4.splat(first)), i32x4.splat(size));
    const isNear = f32x4.le(keysAt(batch, query, i, outer), outer);
    if (v128.any_true(v128.and(isInScope, isNear))) loadAxes(batch, 2 * batch.loadedAxes);
    else i += 4;
  }
}

/** Writes a pair of positions for each match in `length` words of records, and returns how many. */
export function pairRecords(records: Ptr<u32>, length: u32, pairs: Ptr<u32>): u32 {
  let count: u32 = 0;
  for (let start: u32 = 0; start < length; start += RECORD_HEAD + records[start + 1]) {
    pairWith(records[start], records.from(start + RECORD_HEAD), records[start + 1], pairs.from(2 * count));
    count += records[start + 1];
  }
  return count;
}

/** Pairs `first` with each of a list. It may write three pairs too many. */
export function pairWith(first: u32, list: Ptr<u32>, length: u32, pairs: Ptr<u32>): void {
  const firsts = i32x4.splat(first);
  for (let i: u32 = 0; i < length; i += 4) {
    const four = list.vector(i);
    pairs.setVector(2 * i, v128.shuffle<u32>(firsts, four, 0, 4, 1, 5));
    pairs.setVector(2 * i + 4, v128.shuffle<u32>(firsts, four, 2, 6, 3, 7));
  }
}
