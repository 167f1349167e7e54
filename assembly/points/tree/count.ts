// Counts the matches of each query. A node that lies wholly within the radius is counted without a look at its points.

import { NONE, nothing, Ptr } from "../../pointer";
import { FARTHEST, normBetween } from "../space/distance";
import { Batch, EUCLIDEAN, queryAxis } from "./batch";
import { addFurtherTerms, innerScoreOf, nearScores, outerScoreOf, compareInDoubt } from "./compare";
import { FIRST_AXES } from "./load";
import { Node } from "./tree";
import { addPositions, EARLIER_POINTS, isQueryNear, nextBatch, Walk } from "./walk";
import { isWhollyWithin, MIN_WHOLE_POINTS, wholeRadiusOf } from "./whole-nodes";

/** The scope of its walk must be `ALL_POINTS` or `EARLIER_POINTS`. */
@unmanaged
export class CountVisitor {
  walk: Walk;
  /** For each query of the batch, its matches in that batch. */
  tallies: Ptr<u32>;
  /** If given, a flag for each position of the queries. Those that are flagged are left out. */
  finished: Ptr<u8> = nothing<u8>();
  wholeRadius: f64 = 0;

  takesQuery(position: u32): bool {
    return !this.finished || !this.finished[position];
  }

  startBatch(radius: f64): void {
    for (let query: u32 = 0; query < this.walk.batch.queryCount; query++) this.tallies[query] = 0;
    this.wholeRadius = wholeRadiusOf(this.walk, radius);
  }

  skips(node: Node): bool {
    if (!isWhollyWithin(this.walk, node, this.wholeRadius)) return false;
    for (let query: u32 = 0; query < this.walk.batch.queryCount; query++) this.tallies[query] += node.end - node.start;
    return true;
  }

  mayWellSkip(node: Node, outer: f64): bool {
    const batch = this.walk.batch;
    if (node.end - node.start < MIN_WHOLE_POINTS) return false;
    return normBetween(batch.space, batch.box, node.box(), FARTHEST, outer) <= outer;
  }

  visit(leaf: Node, start: u32, end: u32): bool {
    if (!leaf.holdsCopies) return addPositions(this.walk, start, end);
    countCopies(this.walk, this.tallies, start, end);
    return true;
  }
}

/** Copies are all within a query's radius or all outside of it, so only the first is measured. @noinline */
function countCopies(walk: Walk, tallies: Ptr<u32>, start: u32, end: u32): void {
  const batch = walk.batch;
  for (let query: u32 = 0; query < batch.queryCount; query++) {
    const stop = walk.scope == EARLIER_POINTS ? max(start, min(end, batch.queries[query])) : end;
    if (isQueryNear(walk, query, start)) tallies[query] += stop - start;
  }
}

/** Goes on to the walk's next batch, and leaves its matches in the tallies. Returns their sum, or -1 at the end. */
export function countNextBatch(counter: CountVisitor): f64 {
  const walk = counter.walk;
  if (!nextBatch<CountVisitor>(walk, counter)) return -1;
  const norm = walk.batch.norm;
  const dimensions = walk.batch.space.dimensions;
  // With constants, the choice of norm and the loop over the axes fold away.
  if (norm == EUCLIDEAN && dimensions <= 2) return countQueryMatches(walk, counter.tallies, EUCLIDEAN, 2);
  if (norm == EUCLIDEAN && dimensions == 3) return countQueryMatches(walk, counter.tallies, EUCLIDEAN, 3);
  return countQueryMatches(walk, counter.tallies, norm, dimensions);
}

function countQueryMatches(walk: Walk, tallies: Ptr<u32>, norm: i32, dimensions: u32): f64 {
  const batch = walk.batch;
  const axisStride = batch.axisStride;
  let inner = f32x4.splat(0);
  let outer = inner;
  let total: u64 = 0;
  // The queries go from last to first, so a candidate that is too late for one is too late for all that follow.
  for (let remaining = batch.queryCount; remaining > 0; remaining--) {
    const query = remaining - 1;
    if (remaining == batch.queryCount || walk.radii.step || dimensions > FIRST_AXES) {
      inner = f32x4.splat(innerScoreOf(walk, query));
      outer = f32x4.splat(outerScoreOf(walk, query));
    }
    if (walk.scope == EARLIER_POINTS) dropCandidatesFrom(batch, batch.queries[query]);
    const x = queryAxis(batch, query, 0);
    const y = queryAxis(batch, query, 1);
    const z = dimensions > 2 ? queryAxis(batch, query, 2) : y;
    let sure = i32x4.splat(0);
    let possible = sure;
    for (let axes = batch.axes, end = axes.address(batch.length); axes.address(0) < end; axes = axes.from(4)) {
      let scores = nearScores(axes, axisStride, x, y, z, norm, dimensions);
      if (dimensions > 3) scores = addFurtherTerms(batch, query, axes, scores, outer);
      sure = i32x4.sub(sure, f32x4.le(scores, inner));
      possible = i32x4.sub(possible, f32x4.le(scores, outer));
    }
    const halves = i32x4.add(sure, v128.shuffle<u32>(sure, sure, 2, 3, 0, 1));
    let count: u32 = i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
    if (v128.any_true(v128.xor(sure, possible)))
      count = compareInDoubt(walk, query, batch.candidates, 0, NONE, nothing<u32>());
    tallies[query] += count;
    total += tallies[query];
  }
  return <f64>total;
}

/** The dropped candidates move infinitely far away, since the last vector may still reach them. */
function dropCandidatesFrom(batch: Batch, position: u32): void {
  while (batch.length > 0 && batch.candidates[batch.length - 1] >= position) batch.axes[--batch.length] = Infinity;
}
