// Compares a query of a batch with four candidates at a time, and settles the pairs that 32-bit floats leave in doubt.

import { Ptr } from "../../pointer";
import { isNormAbove } from "../space/bounds";
import { innerBound, isWithin, outerBound } from "../space/distance";
import { addTerm, Batch, innerScore, outerScore, queryAxis, termOf } from "./batch";
import { loadAxes } from "./load";
import { radiusOf, Walk } from "./walk";

/** In many dimensions, a score is given up if it has passed the limit after each group of this many axes. */
const AXES_PER_CHECK: u32 = 8;

/** The scores from the query at `x`, `y` and `z` to the four candidates at `axes`, over the first three axes. */
export function nearScores(
  axes: Ptr<f32>,
  axisStride: u32,
  x: v128,
  y: v128,
  z: v128,
  norm: i32,
  dimensions: u32,
): v128 {
  const scores = addTerm(termOf(f32x4.sub(axes.vector(0), x), norm), f32x4.sub(axes.vector(axisStride), y), norm);
  return dimensions > 2 ? addTerm(scores, f32x4.sub(axes.vector(2 * axisStride), z), norm) : scores;
}

/** Adds the terms of the loaded axes after the third. It may stop early once every score is above `limit`. */
export function addFurtherTerms(batch: Batch, query: u32, axes: Ptr<f32>, scores: v128, limit: v128): v128 {
  const norm = batch.norm;
  const axisStride = batch.axisStride;
  for (let axis: u32 = 3, loaded = batch.loadedAxes; axis < loaded; axis++) {
    if (axis % AXES_PER_CHECK == 0 && !v128.any_true(f32x4.le(scores, limit))) break;
    scores = addTerm(scores, f32x4.sub(axes.vector(axis * axisStride), queryAxis(batch, query, axis)), norm);
  }
  return scores;
}

/** The scores from a query to the four candidates from `index` on. Those above `limit` may be too low, but above it. */
export function scoresAt(batch: Batch, query: u32, index: u32, limit: v128): v128 {
  const dimensions = batch.space.dimensions;
  const axes = batch.axes.from(index);
  const z = queryAxis(batch, query, min<u32>(2, dimensions - 1));
  const scores = nearScores(
    axes,
    batch.axisStride,
    queryAxis(batch, query, 0),
    queryAxis(batch, query, 1),
    z,
    batch.norm,
    dimensions,
  );
  return addFurtherTerms(batch, query, axes, scores, limit);
}

/** Scores up to this are surely within a query's radius. @noinline */
export function innerScoreOf(walk: Walk, query: u32): f32 {
  return innerScore(walk.batch, innerBound(walk.batch.space, radiusOf(walk, query)));
}

/** Scores above this are surely not. @noinline */
export function outerScoreOf(walk: Walk, query: u32): f32 {
  return outerScore(walk.batch, outerBound(walk.batch.space, radiusOf(walk, query)));
}

/**
 * Takes the candidates whose ids are among the `size` from `first` on, and settles those in doubt, by loading more axes
 * or by the exact measure. Returns how many match, and lists them if `matches` is given. @noinline
 */
export function compareInDoubt(walk: Walk, query: u32, ids: Ptr<u32>, first: u32, size: u32, matches: Ptr<u32>): u32 {
  const batch = walk.batch;
  // Where scores are in another norm or leave out axes, more of them settle little, and most pairs in doubt are far.
  const areScoresLoose = batch.isPartial || batch.normRatio < 1;
  const reach = outerBound(batch.space, radiusOf(walk, query));
  const outer = f32x4.splat(outerScore(batch, reach));
  if (!areScoresLoose) loadWhileInDoubt(batch, query, ids, first, size, outer);
  const inner = f32x4.splat(innerScoreOf(walk, query));
  const point = walk.queries.pointAt(batch.queries[query]);
  const row = walk.queries.rows[batch.queries[query]];
  let count: u32 = 0;
  for (let i: u32 = 0; i < batch.length; i += 4) {
    const scores = scoresAt(batch, query, i, outer);
    const doubts = i32x4.bitmask(f32x4.gt(scores, inner));
    for (let lanes = i32x4.bitmask(f32x4.le(scores, outer)); lanes; lanes &= lanes - 1) {
      const index = i + ctz(lanes);
      if (ids[index] - first >= size) continue;
      const target = walk.targets.pointAt(batch.candidates[index]);
      if (doubts & (1 << ctz(lanes))) {
        if (areScoresLoose && isNormAbove(batch.space, point, target, reach)) continue;
        if (!isWithin(batch.space, point, target, walk.radii, row)) continue;
      }
      if (matches) matches[count] = ids[index];
      count++;
    }
  }
  return count;
}

/** Doubles the loaded axes until all are loaded, or they rule out every candidate that `compareInDoubt` takes. */
function loadWhileInDoubt(batch: Batch, query: u32, ids: Ptr<u32>, first: u32, size: u32, outer: v128): void {
  for (let i: u32 = 0; i < batch.length && batch.loadedAxes < batch.space.dimensions;) {
    const isInScope = i32x4.lt_u(i32x4.sub(ids.vector(i), i32x4.splat(first)), i32x4.splat(size));
    const isNear = f32x4.le(scoresAt(batch, query, i, outer), outer);
    if (v128.any_true(v128.and(isInScope, isNear))) loadAxes(batch, 2 * batch.loadedAxes);
    else i += 4;
  }
}
