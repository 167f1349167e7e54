// Lists the matches of each query. A query's list may take several batches. The part from one batch is a segment, and
// only a query with matches in that batch gets one:
//
//   | the query's position | the number of matches | match | match | ... |

import { NONE, nothing, Ptr } from "../../pointer";
import { pairWith } from "../results/pairs";
import { EUCLIDEAN, packLanes, queryAxis } from "./batch";
import { addFurtherTerms, innerScoreOf, nearScores, outerScoreOf, compareInDoubt } from "./compare";
import { FIRST_AXES } from "./load";
import { Node } from "./tree";
import {
  addPositions,
  EARLIER_POINTS,
  endOfCopies,
  isQueryNear,
  LATER_ROWS,
  nextBatch,
  OTHER_POINTS,
  Walk,
} from "./walk";

export const SEGMENT_HEAD: u32 = 2;

/** Makes a candidate of every point in the leaves that the walk reaches. */
@unmanaged
export class ListVisitor {
  walk: Walk;
  /** The most copies of one point that are listed, or NONE for all. */
  maxCopies: u32;
  /** If given, a flag for each position of the queries. Those that are flagged are left out. */
  finished: Ptr<u8> = nothing<u8>();

  takesQuery(position: u32): bool {
    return !this.finished || !this.finished[position];
  }

  startBatch(_radius: f64): void {}

  skips(_node: Node): bool {
    return false;
  }

  mayWellSkip(_node: Node, _outer: f64): bool {
    return false;
  }

  visit(leaf: Node, start: u32, end: u32): bool {
    return addPositions(this.walk, start, leaf.holdsCopies ? endOfListedCopies(this, leaf, start, end) : end);
  }
}

/** Copies may be very many, so all of them become candidates only once one is known to match. @noinline */
function endOfListedCopies(lister: ListVisitor, leaf: Node, start: u32, end: u32): u32 {
  const walk = lister.walk;
  if (lister.maxCopies != NONE) return endOfCopies(walk, leaf, start, end, lister.maxCopies);
  for (let query: u32 = 0; query < walk.batch.queryCount; query++) if (isQueryNear(walk, query, start)) return end;
  return start;
}

/** Goes on to the walk's next batch, which `listBatch` can then list. Returns false at the end. */
export function nextListedBatch(lister: ListVisitor): bool {
  return nextBatch<ListVisitor>(lister.walk, lister);
}

/**
 * Writes the segments of a batch, and returns their length. Matches are positions, or rows if the candidates' `rows`
 * are given, and come in the order of the candidates. With `skipped`, each query passes over that many candidates.
 * `segments` needs room for every candidate in each segment, and for a vector more.
 */
export function listBatch(walk: Walk, rows: Ptr<u32>, skipped: Ptr<u32>, segments: Ptr<u32>): u32 {
  const batch = walk.batch;
  const ids = rows ? rows : batch.candidates;
  const dimensions = batch.space.dimensions;
  if (batch.length == 0) return 0;
  // With constants, the choice of norm and the loop over the axes fold away.
  if (batch.norm == EUCLIDEAN && dimensions <= 2) return listQueryMatches(walk, ids, skipped, segments, EUCLIDEAN, 2);
  if (batch.norm == EUCLIDEAN && dimensions == 3) return listQueryMatches(walk, ids, skipped, segments, EUCLIDEAN, 3);
  return listQueryMatches(walk, ids, skipped, segments, batch.norm, dimensions);
}

function listQueryMatches(
  walk: Walk,
  ids: Ptr<u32>,
  skipped: Ptr<u32>,
  segments: Ptr<u32>,
  norm: i32,
  dimensions: u32,
): u32 {
  const batch = walk.batch;
  const axes = batch.axes;
  const axisStride = batch.axisStride;
  const length = batch.length;
  const shuffles = batch.shuffles;
  const scope = walk.scope;
  const ownIds = ids == batch.candidates ? nothing<u32>() : walk.queries.rows;
  let outer = f32x4.splat(0);
  // The bits of the least score that is not surely within the radius. No score is negative.
  let doubtful = outer;
  let written: u32 = 0;
  for (let query: u32 = 0; query < batch.queryCount; query++) {
    if (query == 0 || walk.radii.step || dimensions > FIRST_AXES) {
      doubtful = i32x4.splat(max(reinterpret<i32>(innerScoreOf(walk, query)) + 1, 0));
      outer = f32x4.splat(outerScoreOf(walk, query));
    }
    // Every scope admits `size` ids from `first` on, where counting may wrap around: all but the query's own id are the
    // 2^32 - 1 that follow it. Adding `shift` moves that range to the top of the signed numbers, where an id is in it
    // just if it is above `floor`.
    const position = batch.queries[query];
    const own = ownIds ? ownIds[position] : position;
    const first = scope == OTHER_POINTS || scope == LATER_ROWS ? own + 1 : 0;
    const size = scope == EARLIER_POINTS ? own : scope == LATER_ROWS ? ~own : u32.MAX_VALUE;
    const shift = i32x4.splat(<u32>i32.MIN_VALUE - first - size);
    const floor = i32x4.splat(<u32>i32.MAX_VALUE - size);

    const x = queryAxis(batch, query, 0);
    const y = queryAxis(batch, query, 1);
    const z = dimensions > 2 ? queryAxis(batch, query, 2) : y;
    const matches = segments.from(written + SEGMENT_HEAD);
    let count: u32 = 0;
    // Scores order as their bits do. So `excess` is negative for a sure match, and otherwise says by how much the score
    // misses. If the nearest miss lies in the band of doubt, the query is done again with the exact measure.
    let nearestMiss = i32x4.splat(-1);
    for (let i = skipped ? skipped[query] : 0; i < length; i += 4) {
      let scores = nearScores(axes.from(i), axisStride, x, y, z, norm, dimensions);
      if (dimensions > 3) scores = addFurtherTerms(batch, query, axes.from(i), scores, outer);
      const four = ids.vector(i);
      const excess = i32x4.sub(scores, doubtful);
      nearestMiss = i32x4.min_u(nearestMiss, excess);
      const chosen = i32x4.bitmask(v128.and(excess, i32x4.gt_s(i32x4.add(four, shift), floor)));
      matches.setVector(count, packLanes(shuffles, four, chosen));
      count += popcnt(chosen);
    }
    const bandWidth = i32x4.sub(i32x4.add(outer, i32x4.splat(1)), doubtful);
    if (v128.any_true(i32x4.lt_u(nearestMiss, bandWidth)))
      count = compareInDoubt(walk, query, ids, first, size, matches);
    segments[written] = position;
    segments[written + 1] = count;
    written += select<u32>(SEGMENT_HEAD + count, 0, count > 0);
  }
  return written;
}

/** Writes a pair of positions for each match in `length` words of segments, and returns how many. */
export function pairSegments(segments: Ptr<u32>, length: u32, pairs: Ptr<u32>): u32 {
  let count: u32 = 0;
  for (let start: u32 = 0; start < length; start += SEGMENT_HEAD + segments[start + 1]) {
    pairWith(segments[start], segments.from(start + SEGMENT_HEAD), segments[start + 1], pairs.from(2 * count));
    count += segments[start + 1];
  }
  return count;
}
