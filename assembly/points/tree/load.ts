// Loads points into a batch: gives them its local coordinates, in one array an axis, and drops those too far from its
// box.

import { Ptr } from "../../pointer";
import { offsetFrom } from "../space/space";
import { addTerm, Batch, BATCH_OVERRUN, EUCLIDEAN, MAX_QUERIES, outerScore, packLanes, termOf } from "./batch";
import { Tree } from "./tree";

/** Past this many dimensions, the queries' box rules out too few candidates to pay for the test. */
const MAX_TRIMMED_DIMENSIONS: u32 = 12;

/** The axes that are loaded before a comparison asks for any. It is even, since they are loaded two at a time. */
export const FIRST_AXES: u32 = 16;

/** Adds the candidates from position `start` up to `end`, for which there must be room. */
export function addCandidates(batch: Batch, start: u32, end: u32): void {
  let target = batch.candidates.from(batch.length);
  batch.length += end - start;
  // One round covers most leaves, so the loop is easy to predict.
  for (; start < end; start += BATCH_OVERRUN, target = target.from(BATCH_OVERRUN)) {
    const step = i32x4.splat(4);
    const middle = countUp(target, i32x4.add(i32x4.splat(start), i32x4(0, 1, 2, 3)), step);
    countUp(target.from(16), middle, step);
  }
}

/** Writes sixteen rising numbers, and returns the next four. */
function countUp(target: Ptr<u32>, four: v128, step: v128): v128 {
  target.setVector(0, four);
  target.setVector(4, (four = i32x4.add(four, step)));
  target.setVector(8, (four = i32x4.add(four, step)));
  target.setVector(12, (four = i32x4.add(four, step)));
  return i32x4.add(four, step);
}

/** Gives the queries and the candidates local coordinates, and drops candidates over `outer` from the box. @noinline */
export function loadBatch(batch: Batch, queries: Tree, targets: Tree, outer: f64): void {
  if (batch.length == 0) return;
  const dimensions = batch.space.dimensions;
  const limit = f32x4.splat(outerScore(batch, outer));
  batch.querySource = queries.points;
  batch.candidateSource = targets.points;
  batch.loadedAxes = 0;
  if (takesFusedLoad(batch)) {
    convertPoints(batch, queries.points, batch.queries, batch.queryCount, batch.queryAxes, MAX_QUERIES, dimensions);
    if (dimensions == 2) convertAndTrim(batch, targets.points, limit, 2, 2);
    else convertAndTrim(batch, targets.points, limit, 3, batch.space.stride);
    batch.loadedAxes = dimensions;
  } else {
    loadAxes(batch, FIRST_AXES);
    if (dimensions <= MAX_TRIMMED_DIMENSIONS && batch.queryCount > 1) trimCandidates(batch, limit);
  }
  padCandidates(batch);
}

/** Whether a batch is of the usual kind, for which converting and trimming are one pass. */
function takesFusedLoad(batch: Batch): bool {
  const dimensions = batch.space.dimensions;
  return batch.norm == EUCLIDEAN && !needsOffsets(batch) && (dimensions == 2 || dimensions == 3);
}

/** Loads more axes of the queries and the candidates, up to `wanted` in all. @noinline */
export function loadAxes(batch: Batch, wanted: u32): void {
  const end = min(wanted, batch.space.dimensions);
  convertPoints(batch, batch.querySource, batch.queries, batch.queryCount, batch.queryAxes, MAX_QUERIES, end);
  convertPoints(batch, batch.candidateSource, batch.candidates, batch.length, batch.axes, batch.axisStride, end);
  batch.loadedAxes = end;
  padCandidates(batch);
}

/** Whether a plain subtraction cannot give points their local coordinates. */
function needsOffsets(batch: Batch): bool {
  return batch.space.hasWideAxis || batch.wraps || batch.isPartial;
}

/** `convertPoints` and `trimCandidates` in one pass, for the plane and for space. */
function convertAndTrim(batch: Batch, points: Ptr<f64>, limit: v128, dimensions: u32, stride: u32): void {
  const candidates = batch.candidates;
  const length = batch.length;
  const axes = batch.axes;
  const axisStride = batch.axisStride;
  const shuffles = batch.shuffles;
  const scale = f64x2.splat(batch.scale);
  const origin = batch.origin.vector(0);
  const originZ = f64x2.splat(dimensions > 2 ? batch.origin[2] : 0);
  const halfX = f32x4.splat(batch.halfWidths[0]);
  const halfY = f32x4.splat(batch.halfWidths[1]);
  const halfZ = f32x4.splat(batch.halfWidths[2]);
  candidates.setVector(length, i32x4.splat(candidates[0]));
  let kept: u32 = 0;
  let near: u32 = 0;
  for (let four = candidates, end = candidates.address(length); four.address(0) < end; four = four.from(4)) {
    const a = points.from(four[0] * stride);
    const b = points.from(four[1] * stride);
    const c = points.from(four[2] * stride);
    const d = points.from(four[3] * stride);
    const ab = interleave(a.vector(0), b.vector(0), origin, scale);
    const cd = interleave(c.vector(0), d.vector(0), origin, scale);
    const x = v128.shuffle<f64>(ab, cd, 0, 2);
    const y = v128.shuffle<f64>(ab, cd, 1, 3);
    let z = y;
    let scores = addTerm(termOf(pastBox(x, halfX), EUCLIDEAN), pastBox(y, halfY), EUCLIDEAN);
    if (dimensions > 2) {
      z = v128.shuffle<f64>(toLocal(thirdAxes(a, b), originZ, scale), toLocal(thirdAxes(c, d), originZ, scale), 0, 2);
      scores = addTerm(scores, pastBox(z, halfZ), EUCLIDEAN);
    }
    near = i32x4.bitmask(f32x4.le(scores, limit));
    const shuffle = shuffles.vector(16 * near);
    axes.setVector(kept, i8x16.swizzle(x, shuffle));
    axes.setVector(axisStride + kept, i8x16.swizzle(y, shuffle));
    if (dimensions > 2) axes.setVector(2 * axisStride + kept, i8x16.swizzle(z, shuffle));
    candidates.setVector(kept, i8x16.swizzle(four.vector(0), shuffle));
    kept += popcnt(near);
  }
  // The padding of the last vector does not count.
  batch.length = kept - popcnt(near >> (((length - 1) % 4) + 1));
}

function thirdAxes(a: Ptr<f64>, b: Ptr<f64>): v128 {
  return v128.load64_lane(b.address(2), v128.load64_zero(a.address(2)), 1);
}

/** Fills the last vector with points that are infinitely far away. */
function padCandidates(batch: Batch): void {
  batch.axes.setVector(batch.length, f32x4.splat(Infinity));
  for (let axis: u32 = 1; axis < max<u32>(batch.loadedAxes, 2); axis++) {
    batch.axes.setVector(axis * batch.axisStride + batch.length, f32x4.splat(0));
  }
}

/**
 * Writes the listed points as one array an axis, from the first axis that is not loaded up to `end`. A single axis is
 * followed by a second, of zeros. @noinline
 */
function convertPoints(
  batch: Batch,
  points: Ptr<f64>,
  list: Ptr<u32>,
  length: u32,
  axes: Ptr<f32>,
  axisStride: u32,
  end: u32,
): void {
  const space = batch.space;
  const start = batch.loadedAxes;
  const stride = space.stride;
  const origin = batch.origin;
  list.setVector(length, i32x4.splat(list[0]));
  if (needsOffsets(batch)) {
    for (let axis = start; axis < end; axis++) {
      const scale = batch.scales[axis];
      if (scale == 0) {
        for (let i: u32 = 0; i < length; i += 4) axes.setVector(axis * axisStride + i, f32x4.splat(0));
        continue;
      }
      const from = origin[axis];
      // Floats that are under half a period from the origin need only a subtraction.
      const plainReach = space.isWide[axis] ? 0 : space.periods[axis] * 0.5;
      for (let i: u32 = 0; i < ((length + 3) & ~3); i++) {
        const index = list[i] * stride + axis;
        let offset = points[index] - from;
        if (!(abs(offset) < plainReach)) offset = offsetFrom(space, axis, origin.word(axis), points.word(index));
        axes[axis * axisStride + i] = <f32>(offset * scale);
      }
    }
  } else {
    const scale = f64x2.splat(batch.scale);
    for (let i: u32 = 0; i < length; i += 4) {
      const a = points.from(list[i] * stride);
      const b = points.from(list[i + 1] * stride);
      const c = points.from(list[i + 2] * stride);
      const d = points.from(list[i + 3] * stride);
      // Two axes are taken at a time. After an odd number, the spare array gets whatever follows in memory.
      for (let axis = start; axis < end; axis += 2) {
        const from = origin.vector(axis);
        const ab = interleave(a.vector(axis), b.vector(axis), from, scale);
        const cd = interleave(c.vector(axis), d.vector(axis), from, scale);
        axes.setVector(axis * axisStride + i, v128.shuffle<f64>(ab, cd, 0, 2));
        axes.setVector((axis + 1) * axisStride + i, v128.shuffle<f64>(ab, cd, 1, 3));
      }
    }
  }
  if (end == 1) for (let i: u32 = 0; i < length; i += 4) axes.setVector(axisStride + i, f32x4.splat(0));
}

/** Two axes of two points, as the first axis of both and then the second. */
function interleave(a: v128, b: v128, origin: v128, scale: v128): v128 {
  return v128.shuffle<f32>(toLocal(a, origin, scale), toLocal(b, origin, scale), 0, 4, 1, 5);
}

function toLocal(two: v128, origin: v128, scale: v128): v128 {
  return f32x4.demote_f64x2_zero(f64x2.mul(f64x2.sub(two, origin), scale));
}

function trimCandidates(batch: Batch, limit: v128): void {
  const dimensions = batch.space.dimensions;
  const norm = batch.norm;
  const axes = batch.axes;
  const axisStride = batch.axisStride;
  let kept: u32 = 0;
  for (let i: u32 = 0, length = batch.length; i < length; i += 4) {
    let scores = f32x4.splat(0);
    for (let axis: u32 = 0; axis < dimensions; axis++) {
      scores = addTerm(scores, pastBox(axes.vector(axis * axisStride + i), f32x4.splat(batch.halfWidths[axis])), norm);
    }
    const near = i32x4.bitmask(f32x4.le(scores, limit));
    if (near == 0) continue;
    for (let axis: u32 = 0; axis < dimensions; axis++) {
      axes.setVector(axis * axisStride + kept, packLanes(batch.shuffles, axes.vector(axis * axisStride + i), near));
    }
    batch.candidates.setVector(kept, packLanes(batch.shuffles, batch.candidates.vector(i), near));
    kept += popcnt(near);
  }
  batch.length = kept;
}

/** How far coordinates lie outside of the box, with their sign. */
function pastBox(values: v128, halfWidth: v128): v128 {
  return f32x4.sub(values, f32x4.pmax(f32x4.pmin(values, halfWidth), f32x4.neg(halfWidth)));
}
