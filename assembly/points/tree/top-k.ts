// Picks the least scores from four queries to the candidates of a batch, one query in each lane of a vector.
//
// Each score passes down a series of ranks. A rank keeps the lesser of itself and the score, and passes the greater on,
// so the ranks stay in order with no branch. Scores order as integers, as their bits do, and their low bits name a
// candidate.

import { Ptr } from "../../pointer";
import { addTerm, Batch, EUCLIDEAN, MAX_QUERIES, termOf } from "./batch";

/** The ranks beyond k: one for the query's own score, and one to show that the other candidates are farther. */
export const SPARE_RANKS: u32 = 2;

/** The bits of the float Infinity, which an empty rank holds. */
export const INFINITE_SCORE: u32 = 0x7f800000;

@unmanaged
export class TopK {
  /** A vector for each rank. */
  ranks: Ptr<u32>;
  length: u32;
  /** Room for a vector for each candidate, and for three more. */
  scores: Ptr<u32>;
}

/** The low bits of a score, which have room for the index of any candidate. */
export function indexMaskOf(batch: Batch): u32 {
  return u32.MAX_VALUE >> clz(batch.length | 3);
}

/** Fills the ranks for the queries from `first` on. Candidates beyond the scaled distances `covered` may be omitted. */
export function fillTopK(topK: TopK, batch: Batch, first: u32, covered: v128): void {
  const dimensions = batch.space.dimensions;
  const isEuclidean = batch.norm == EUCLIDEAN;
  // With constants, the choice of norm and the loop over the axes fold away.
  if (topK.length == 3 && isEuclidean && dimensions <= 2) return fillThreeRanks(topK, batch, first, 2);
  if (topK.length == 3 && isEuclidean && dimensions == 3) return fillThreeRanks(topK, batch, first, 3);
  const limits = scoresAbove(batch, covered);
  let length: u32;
  if (isEuclidean && dimensions <= 2) length = listScores(topK.scores, batch, first, limits, EUCLIDEAN, 2);
  else if (isEuclidean && dimensions == 3) length = listScores(topK.scores, batch, first, limits, EUCLIDEAN, 3);
  else length = listScores(topK.scores, batch, first, limits, batch.norm, dimensions);
  passDown(topK, length);
}

/** For k = 1 the ranks fit in registers, and passing a score down costs less than deciding whether to. */
function fillThreeRanks(topK: TopK, batch: Batch, first: u32, dimensions: u32): void {
  const axisStride = batch.axisStride;
  const x = batch.queryAxes.vector(first);
  const y = batch.queryAxes.vector(MAX_QUERIES + first);
  const z = dimensions > 2 ? batch.queryAxes.vector(2 * MAX_QUERIES + first) : y;
  const scoreMask = i32x4.splat(~indexMaskOf(batch));
  let least = i32x4.splat(INFINITE_SCORE);
  let second = least;
  let third = least;
  let index = i32x4.splat(0);
  for (let axes = batch.axes, end = axes.address(batch.length); axes.address(0) < end; axes = axes.from(1)) {
    const scores = v128.or(v128.and(scoresTo(axes, axisStride, x, y, z, EUCLIDEAN, dimensions), scoreMask), index);
    third = i32x4.min_s(third, i32x4.max_s(second, scores));
    second = i32x4.min_s(second, i32x4.max_s(least, scores));
    least = i32x4.min_s(least, scores);
    index = i32x4.add(index, i32x4.splat(1));
  }
  topK.ranks.setVector(0, least);
  topK.ranks.setVector(4, second);
  topK.ranks.setVector(8, third);
}

/** Scores above these belong to points that are farther than the scaled `distances`. */
function scoresAbove(batch: Batch, distances: v128): v128 {
  const padded = f32x4.add(distances, f32x4.splat(<f32>batch.absoluteError));
  const limits = f32x4.mul(padded, f32x4.splat(<f32>(1 + 2 * batch.relativeError)));
  return batch.norm == EUCLIDEAN ? f32x4.mul(limits, limits) : limits;
}

/** Lists the vector of scores of each candidate that is within the limit in some lane. Returns how many they are. */
function listScores(list: Ptr<u32>, batch: Batch, first: u32, limits: v128, norm: i32, dimensions: u32): u32 {
  const axisStride = batch.axisStride;
  const queries = batch.queryAxes.from(first);
  const x = queries.vector(0);
  const y = queries.vector(MAX_QUERIES);
  const z = dimensions > 2 ? queries.vector(2 * MAX_QUERIES) : y;
  const scoreMask = i32x4.splat(~indexMaskOf(batch));
  let index = i32x4.splat(0);
  let words: u32 = 0;
  for (let axes = batch.axes, end = axes.address(batch.length); axes.address(0) < end; axes = axes.from(1)) {
    let scores = scoresTo(axes, axisStride, x, y, z, norm, dimensions);
    for (let axis: u32 = 3; axis < dimensions; axis++) {
      scores = addTerm(scores, gapsTo(axes.from(axis * axisStride), queries.vector(axis * MAX_QUERIES)), norm);
    }
    list.setVector(words, v128.or(v128.and(scores, scoreMask), index));
    words += 4 * u32(v128.any_true(f32x4.le(scores, limits)));
    index = i32x4.add(index, i32x4.splat(1));
  }
  return words / 4;
}

/** The scores from four queries to the candidate at `axes`, as far as the first three axes tell. */
function scoresTo(axes: Ptr<f32>, axisStride: u32, x: v128, y: v128, z: v128, norm: i32, dimensions: u32): v128 {
  const scores = addTerm(termOf(gapsTo(axes, x), norm), gapsTo(axes.from(axisStride), y), norm);
  return dimensions > 2 ? addTerm(scores, gapsTo(axes.from(2 * axisStride), z), norm) : scores;
}

function gapsTo(coordinate: Ptr<f32>, queries: v128): v128 {
  return f32x4.sub(queries, v128.load32_splat(coordinate.address(0)));
}

/** Empties the ranks, and passes `length` listed vectors of scores down them, four at a time. */
function passDown(topK: TopK, length: u32): void {
  const ranks = topK.ranks;
  const end = ranks.address(4 * topK.length);
  const none = i32x4.splat(INFINITE_SCORE);
  for (let rank = ranks; rank.address(0) < end; rank = rank.from(4)) rank.setVector(0, none);
  for (let i: u32 = 0; i < 3; i++) topK.scores.setVector(4 * (length + i), none);
  for (
    let scores = topK.scores, last = scores.address(4 * length);
    scores.address(0) < last;
    scores = scores.from(16)
  ) {
    let a = scores.vector(0);
    let b = scores.vector(4);
    let c = scores.vector(8);
    let d = scores.vector(12);
    for (let rank = ranks; rank.address(0) < end; rank = rank.from(4)) {
      const held = rank.vector(0);
      const afterA = i32x4.min_s(held, a);
      const afterB = i32x4.min_s(afterA, b);
      const afterC = i32x4.min_s(afterB, c);
      rank.setVector(0, i32x4.min_s(afterC, d));
      a = i32x4.max_s(held, a);
      b = i32x4.max_s(afterA, b);
      c = i32x4.max_s(afterB, c);
      d = i32x4.max_s(afterC, d);
    }
  }
}
