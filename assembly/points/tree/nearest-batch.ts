// The k nearest points to a whole group of queries, from one batch of candidates.
//
// The batch is gathered for a guessed radius, and `top-k.ts` picks the least scores of four queries at a time. The
// exact measure confirms their order, and a query whose k-th point may lie outside of the batch is tried again with a
// wider one.

import { NONE, Ptr } from "../../pointer";
import { distanceBetween, flatDistance, outerBound, sumOfSquares } from "../space/distance";
import { hasSafeSquare } from "../space/squares";
import { Batch, MAX_QUERIES, outerScore } from "./batch";
import { TopK, fillTopK, indexMaskOf, INFINITE_SCORE } from "./top-k";
import { closeQuery, findNearest, greatestDistance, isWithinRadius, Nearest, openQuery, precedes } from "./nearest";
import { scoresAt } from "./compare";
import { ListVisitor } from "./list";
import { endOfGroup, gatherCandidates } from "./walk";

/** Queries that are still open after this many batches are searched one by one. */
const MAX_ROUNDS: u32 = 3;

/** So is a query with more than this many close scores for each rank, since that search can prune them. */
const MAX_TIES_PER_RANK: u32 = 8;

@unmanaged
export class NearestBatch {
  search: Nearest;
  /** Its `maxCopies` must be `k + 1`, since the query itself may be one of the copies. */
  lister: ListVisitor;
  topK: TopK;
  /** For each query of the batch, a distance within which its k-th point lies. */
  bounds: Ptr<f64>;
  /** Room for a vector. */
  margins: Ptr<f32>;
  /** The guess is this many times the mean distance to the k-th point in the last group. */
  headroom: f64;
  guess: f64 = 0;
}

/** Answers the next group of the walk's queries. Returns false if there was none. */
export function findNearestOfGroup(job: NearestBatch): bool {
  const search = job.search;
  const walk = job.lister.walk;
  const batch = walk.batch;
  const start = walk.cursor.query;
  if (start >= walk.end) return false;
  const end = endOfGroup(walk.queries, walk.cursor, walk.end);
  walk.cursor.query = end;
  batch.queryCount = end - start;
  for (let query: u32 = 0; query < batch.queryCount; query++) {
    batch.queries[query] = start + query;
    job.bounds[query] = greatestDistance(search);
  }

  let radius = min(job.guess, greatestDistance(search));
  for (let round: u32 = 0; round < MAX_ROUNDS && batch.queryCount > 1; round++) {
    walk.cursor.node = walk.cursor.position = 0;
    if (!gatherCandidates<ListVisitor>(walk, job.lister, radius) || batch.scale == 0) {
      // The candidates are too many. If that is the fault of the guess, a smaller one may do.
      if (round > 0) break;
      radius *= 0.25;
      continue;
    }
    radius = min(answerBatch(job, radius), greatestDistance(search));
  }
  for (let query: u32 = 0; query < batch.queryCount; query++)
    findNearest(search, batch.queries[query], job.bounds[query]);

  let sum: f64 = 0;
  for (let position = start; position < end; position++) {
    // A batch counts copies, so a query that has found one starts again.
    if (search.skipsCopies && search.distancesOf(position)[0] == 0) findNearest(search, position, Infinity);
    sum += min(search.distancesOf(position)[search.k - 1], greatestDistance(search));
  }
  job.guess = (job.headroom * sum) / <f64>(end - start);
  return true;
}

/** Answers the queries that the batch suffices for, and keeps the others in it. Returns the radius to try next. */
function answerBatch(job: NearestBatch, radius: f64): f64 {
  const batch = job.lister.walk.batch;
  const dimensions = batch.space.dimensions;
  const outer = outerBound(batch.space, radius);
  const indexMask = indexMaskOf(batch);
  // No two points of a batch are 8 apart in local coordinates, so here no distance is long enough to need exact
  // integers.
  const fitsFloats = batch.scale * batch.space.inexactFrom > 8;
  const usesSquares = batch.space.isFlatEuclidean && hasSafeSquare(1 / batch.scale) && fitsFloats;
  const allowed = f32x4.splat(<f32>(job.search.radii.values[0] * batch.scale));
  const reach = f32x4.splat(<f32>(outer * batch.scale));
  let open: u32 = 0;
  let wanted = radius;
  for (let first: u32 = 0; first < batch.queryCount; first += 4) {
    let pending: u32 = (1 << min<u32>(batch.queryCount - first, 4)) - 1;
    const margins = marginsOf(batch, first);
    fillTopK(job.topK, batch, first, f32x4.add(reach, margins));
    if (usesSquares && (dimensions == 2 || dimensions == 3)) {
      const covered = f32x4.pmin(f32x4.add(reach, margins), allowed);
      const clear = findClearLanes(job, indexMask, covered) & pending;
      if (dimensions == 2) writeClearLanes(job, first, clear, indexMask, 2);
      else writeClearLanes(job, first, clear, indexMask, 3);
      pending ^= clear;
    }
    job.margins.setVector(0, margins);
    for (; pending; pending &= pending - 1) {
      const query = first + ctz(pending);
      const bound = answerQuery(job, query, indexMask, outer + <f64>job.margins[query - first] / batch.scale);
      if (bound < 0) continue;
      batch.queries[open] = batch.queries[query];
      job.bounds[open++] = bound;
      wanted = max(wanted, min(bound, 2 * radius));
    }
  }
  batch.queryCount = open;
  return wanted;
}

/** How far each of four queries lies inside the box at least, scaled. The batch covers that much more around it. */
function marginsOf(batch: Batch, first: u32): v128 {
  // A batch without candidates has not loaded its queries.
  if (batch.length == 0) return f32x4.splat(0);
  let margins = f32x4.splat(1);
  for (let axis: u32 = 0; axis < batch.space.dimensions; axis++) {
    const offsets = f32x4.abs(batch.queryAxes.vector(axis * MAX_QUERIES + first));
    margins = f32x4.pmin(margins, f32x4.sub(f32x4.splat(batch.halfWidths[axis]), offsets));
  }
  return f32x4.pmax(f32x4.sub(margins, f32x4.splat(<f32>(batch.absoluteError + batch.skew))), f32x4.splat(0));
}

/**
 * A bit for each lane whose scores alone settle its answer: each is beyond doubt greater than the one before, and the
 * k-th point is within the scaled distance that is `covered`. The first score is then the query's own, if it is a
 * target.
 */
function findClearLanes(job: NearestBatch, indexMask: u32, covered: v128): u32 {
  const batch = job.lister.walk.batch;
  const last = job.search.k - u32(job.search.queries != job.search.targets);
  const scoreMask = i32x4.splat(~indexMask);
  // Both of two scores err, and each has lost its low bits.
  const absolute = f32x4.splat(<f32>(2 * batch.absoluteError));
  const relative = f32x4.splat(<f32>(1 + 2 * batch.relativeError) + <f32>indexMask * f32.EPSILON);
  let isClear = i32x4.splat(-1);
  let distances = f32x4.sqrt(v128.and(job.topK.ranks.vector(0), scoreMask));
  let above = distances;
  for (let rank: u32 = 0; rank <= last; rank++) {
    above = f32x4.mul(f32x4.add(distances, absolute), relative);
    distances = f32x4.sqrt(v128.and(job.topK.ranks.vector(4 * rank + 4), scoreMask));
    isClear = v128.and(isClear, f32x4.lt(above, distances));
  }
  return i32x4.bitmask(v128.and(isClear, f32x4.lt(above, covered)));
}

/** Writes the answers of the `clear` lanes, which need no comparisons. */
function writeClearLanes(job: NearestBatch, first: u32, clear: u32, indexMask: u32, dimensions: u32): void {
  const search = job.search;
  const batch = job.lister.walk.batch;
  const k = search.k;
  const candidates = batch.candidates;
  const points = search.targets.points;
  const rows = search.targets.rows;
  const picks = job.topK.ranks.from(search.queries == search.targets ? 4 : 0);
  for (let lanes = clear; lanes; lanes &= lanes - 1) {
    const position = batch.queries[first + ctz(lanes)];
    const point = search.queries.points.from(position * dimensions);
    const best = search.rowsOf(position);
    const distances = search.distancesOf(position);
    // Only the nearest point can be so close that its square underflows. The others' roots are taken two at a time.
    let pick = picks.from(ctz(lanes));
    const nearest = candidates[pick[0] & indexMask];
    best[0] = rows[nearest];
    distances[0] = flatDistance(batch.space, point, points.from(nearest * dimensions), dimensions);
    for (let place: u32 = 1; place < k; place += 2, pick = pick.from(8)) {
      const a = candidates[pick[4] & indexMask];
      const b = place + 1 < k ? candidates[pick[8] & indexMask] : a;
      const aSquare = sumOfSquares(point, points.from(a * dimensions), dimensions);
      const roots = f64x2.sqrt(f64x2(aSquare, sumOfSquares(point, points.from(b * dimensions), dimensions)));
      const last = min(place + 1, k - 1);
      best[place] = rows[a];
      best[last] = rows[b];
      distances[place] = f64x2.extract_lane(roots, 0);
      distances[last] = f64x2.extract_lane(roots, 1);
    }
  }
}

/**
 * Answers a query from its lane of the ranks, and returns -1. If the batch, which holds all points within the norm
 * `covered` of the query, is too small for that, it returns a bound on the distance to the k-th point. @noinline
 */
function answerQuery(job: NearestBatch, query: u32, indexMask: u32, covered: f64): f64 {
  const search = job.search;
  const batch = job.lister.walk.batch;
  const space = batch.space;
  const k = search.k;
  const position = batch.queries[query];
  const self = search.queries == search.targets ? position : NONE;
  openQuery(search, position, job.bounds[query]);

  // The scores come nearly in the order of the distances, so each pick mostly stays where it is put.
  let rank = job.topK.ranks.from(query % 4);
  let size: u32 = 0;
  for (; size < k && rank[0] < INFINITE_SCORE; rank = rank.from(4)) {
    const target = batch.candidates[rank[0] & indexMask];
    if (target != self) insert(search, size++, target);
  }
  const distances = search.bestDistances;
  const bound = size == k && distances[k - 1] < search.bound ? distances[k - 1] : search.bound;
  const outer = outerBound(space, bound);
  if (outer > covered) return bound;

  // The next score may be too close to the k-th to tell them apart. Then all from it up to the limit are measured too.
  const limit = outerScore(batch, outer);
  if ((rank[0] & ~indexMask) <= reinterpret<u32>(limit) && !insertTies(job, query, rank[0], indexMask, limit, self)) {
    findNearest(search, position, bound);
    return -1;
  }
  while (size > 0 && !isWithinRadius(search, search.best[size - 1], distances[size - 1])) size--;
  search.size = size;
  closeQuery(search);
  return -1;
}

/**
 * Tries the candidates whose scores are from `first` up to `limit`. Their low bits are indices. Returns false if they
 * are too many. @noinline
 */
function insertTies(job: NearestBatch, query: u32, first: u32, indexMask: u32, limit: f32, self: u32): bool {
  const batch = job.lister.walk.batch;
  const limits = f32x4.splat(limit);
  let allowed = MAX_TIES_PER_RANK * job.topK.length;
  for (let i: u32 = 0; i < batch.length; i += 4) {
    const scores = scoresAt(batch, query, i, limits);
    const tagged = v128.or(v128.and(scores, i32x4.splat(~indexMask)), i32x4.add(i32x4.splat(i), i32x4(0, 1, 2, 3)));
    const isTied = v128.and(f32x4.le(scores, limits), i32x4.ge_s(tagged, i32x4.splat(first)));
    for (let lanes = i32x4.bitmask(isTied); lanes; lanes &= lanes - 1) {
      if (allowed-- == 0) return false;
      const target = batch.candidates[i + ctz(lanes)];
      if (target != self) insert(job.search, job.search.k, target);
    }
  }
  return true;
}

/** Measures a target, and inserts it in order among the open query's first `size` entries. Only k are kept. */
function insert(search: Nearest, size: u32, target: u32): void {
  const targets = search.targets;
  const best = search.best;
  const distances = search.bestDistances;
  const distance = distanceBetween(targets.space, search.point, targets.pointAt(target), Infinity);
  let place = size;
  for (; place > 0 && precedes(search, target, distance, best[place - 1], distances[place - 1]); place--) {
    if (place == search.k) continue;
    best[place] = best[place - 1];
    distances[place] = distances[place - 1];
  }
  if (place == search.k) return;
  best[place] = target;
  distances[place] = distance;
}
