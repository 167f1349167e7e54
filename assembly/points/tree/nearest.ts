// The k nearest points to one query. Its radius shrinks as points are found, so unlike `traverse.ts`, which keeps to
// the order of the nodes, this search goes down the nearer half of each node first.
//
// It works for any k, metric and data. `nearest-batch.ts` is quicker on the usual ones, and leaves its hard queries
// here.

import { nothing, Ptr } from "../../pointer";
import { breakTie, distanceBetween, isWithin, outerBound, Radii } from "../space/distance";
import { paddedAxesOf } from "../space/space";
import { isSquareAbove, squareAbove } from "../space/squares";
import { hasEuclideanSquares, Node, Tree } from "./tree";
import { boundPoint, gapToBox } from "./boxes";

/** A search for the nearest targets of some queries. Each thread needs its own. */
@unmanaged
export class Nearest {
  queries: Tree;
  targets: Tree;
  /** One radius, past which no point counts. */
  radii: Radii;
  k: u32;
  /** For each position of the queries, `k` distances and then `k` rows. Side by side, they take one trip to memory. */
  answers: Ptr<u32>;
  /** Room for a box, and for a node and its gap at each depth of the tree. */
  box: Ptr<f64>;
  pendingNodes: Ptr<u32>;
  pendingGaps: Ptr<f64>;

  // While a query is open, its answer holds positions in place of rows. A search for a single query keeps them as
  // a binary heap with the farthest on top.
  query: u32 = 0;
  point: Ptr<f64> = nothing<f64>();
  best: Ptr<u32> = nothing<u32>();
  bestDistances: Ptr<f64> = nothing<f64>();
  size: u32 = 0;
  /** No point farther than this can be among the nearest. */
  bound: f64 = 0;
  /** The number of boxes and points compared, by which tests bound the work. */
  steps: f64 = 0;

  distancesOf(query: u32): Ptr<f64> {
    return changetype<Ptr<f64>>(this.answers.from(query * this.k * ANSWER_WORDS));
  }

  rowsOf(query: u32): Ptr<u32> {
    return changetype<Ptr<u32>>(this.distancesOf(query).from(this.k));
  }
}

/** The 32-bit words that an answer takes for each of its points: a distance and a row. */
export const ANSWER_WORDS: u32 = 3;

/** Answers the queries from position `start` up to `end`. */
export function findNearestOfEach(search: Nearest, start: u32, end: u32): void {
  for (let query = start; query < end; query++) findNearest(search, query, Infinity);
}

/** Answers one query, whose k-th nearest point is known to be within `bound`. @noinline */
export function findNearest(search: Nearest, query: u32, bound: f64): void {
  const space = search.targets.space;
  const squaredAxes = hasEuclideanSquares(search.targets) ? paddedAxesOf(space) : 0;
  boundPoint(space, search.queries.pointAt(query), search.box);
  openQuery(search, query, bound);
  // With a constant, the loops over the axes fold away.
  if (squaredAxes == 2) descend(search, 2);
  else if (squaredAxes == 4) descend(search, 4);
  else descend(search, squaredAxes);
  sortHeap(search);
  closeQuery(search);
}

/** `squaredAxes` is as in `gapToBox`. */
function descend(search: Nearest, squaredAxes: u32): void {
  const tree = search.targets;
  const pendingNodes = search.pendingNodes;
  const pendingGaps = search.pendingGaps;
  const self = search.queries == tree ? search.query : u32.MAX_VALUE;
  let limit = limitOf(search, squaredAxes);
  let steps: u32 = 0;
  pendingNodes[0] = changetype<u32>(tree.nodes);
  pendingGaps[0] = 0;
  for (let pending: u32 = 1; pending > 0;) {
    let node = changetype<Node>(pendingNodes[--pending]);
    let gap = pendingGaps[pending];
    for (; gap <= limit && !node.isLeaf; steps += 2) {
      const left = node.after(tree.nodeBytes);
      const right = left.after(left.span);
      const leftGap = gapToBox(tree.space, search.box, left.box(), limit, squaredAxes);
      const rightGap = gapToBox(tree.space, search.box, right.box(), limit, squaredAxes);
      const isLeftNearer = leftGap <= rightGap;
      pendingNodes[pending] = changetype<u32>(isLeftNearer ? right : left);
      pendingGaps[pending++] = isLeftNearer ? rightGap : leftGap;
      node = isLeftNearer ? left : right;
      gap = isLeftNearer ? leftGap : rightGap;
    }
    if (gap > limit) continue;
    // The rows of copies are in order, and ties go to the least. One more is needed if the query is among them.
    const end = node.holdsCopies ? min(node.end, node.start + search.k + 1) : node.end;
    const stride = tree.space.stride;
    const dimensions = tree.space.dimensions;
    let point = tree.pointAt(node.start);
    for (let position = node.start; position < end; position++, point = point.from(stride)) {
      const isFar = squaredAxes != 0 && isSquareAbove(search.box, point, dimensions, limit);
      if (!isFar && position != self && offer(search, position)) limit = limitOf(search, squaredAxes);
    }
    steps += end - node.start;
  }
  search.steps += <f64>steps;
}

function limitOf(search: Nearest, squaredAxes: u32): f64 {
  const space = search.targets.space;
  const outer = outerBound(space, search.bound);
  return squaredAxes ? squareAbove(space, outer) : outer;
}

/** The greatest distance that a point within the radius can report. */
export function greatestDistance(search: Nearest): f64 {
  const radius = search.radii.values[0];
  return search.radii.excesses ? radius * (1 + f64.EPSILON) : radius;
}

export function openQuery(search: Nearest, query: u32, bound: f64): void {
  search.query = query;
  search.point = search.queries.pointAt(query);
  search.best = search.rowsOf(query);
  search.bestDistances = search.distancesOf(query);
  search.size = 0;
  search.bound = bound < greatestDistance(search) ? bound : greatestDistance(search);
}

/** Whether one target comes before another in the open query's answer. */
export function precedes(search: Nearest, a: u32, aDistance: f64, b: u32, bDistance: f64): bool {
  if (aDistance != bDistance) return aDistance < bDistance;
  const targets = search.targets;
  const order = breakTie(targets.space, aDistance, search.point, targets.pointAt(a), search.point, targets.pointAt(b));
  return order == 0 ? targets.rows[a] < targets.rows[b] : order < 0;
}

/** Whether a target at this distance from the open query counts. Only a bigint radius can leave that in doubt. */
export function isWithinRadius(search: Nearest, position: u32, distance: f64): bool {
  if (distance <= search.radii.values[0]) return true;
  if (!search.radii.excesses) return false;
  return isWithin(search.targets.space, search.point, search.targets.pointAt(position), search.radii, 0);
}

/** Measures a target, and keeps it if it is among the nearest so far. Returns whether the bound moved. @noinline */
function offer(search: Nearest, position: u32): bool {
  const distance = distanceBetween(search.targets.space, search.point, search.targets.pointAt(position), search.bound);
  if (distance > search.bound || !isWithinRadius(search, position, distance)) return false;

  const best = search.best;
  const distances = search.bestDistances;
  if (search.size < search.k) {
    let place = search.size++;
    for (; place > 0; place = (place - 1) >> 1) {
      const parent = (place - 1) >> 1;
      if (precedes(search, position, distance, best[parent], distances[parent])) break;
      best[place] = best[parent];
      distances[place] = distances[parent];
    }
    best[place] = position;
    distances[place] = distance;
    if (search.size < search.k) return false;
  } else if (precedes(search, position, distance, best[0], distances[0])) {
    replaceFarthest(search, search.size, position, distance);
  }
  search.bound = distances[0];
  return true;
}

/** Puts a target in place of the top of a binary heap of `size` entries. @noinline */
function replaceFarthest(search: Nearest, size: u32, position: u32, distance: f64): void {
  const best = search.best;
  const distances = search.bestDistances;
  let place: u32 = 0;
  for (let child: u32 = 1; child < size; child = 2 * place + 1) {
    if (child + 1 < size)
      child += u32(precedes(search, best[child], distances[child], best[child + 1], distances[child + 1]));
    if (precedes(search, best[child], distances[child], position, distance)) break;
    best[place] = best[child];
    distances[place] = distances[child];
    place = child;
  }
  best[place] = position;
  distances[place] = distance;
}

/** Sorts the open query's entries, nearest first. */
function sortHeap(search: Nearest): void {
  const best = search.best;
  const distances = search.bestDistances;
  for (let size = search.size; size > 1; size--) {
    const farthest = best[0];
    const distance = distances[0];
    replaceFarthest(search, size - 1, best[size - 1], distances[size - 1]);
    best[size - 1] = farthest;
    distances[size - 1] = distance;
  }
}

/** Turns the open query's entries into rows, and fills the rest. */
export function closeQuery(search: Nearest): void {
  const best = search.best;
  const rows = search.targets.rows;
  for (let place: u32 = 0, size = search.size; place < size; place++) best[place] = rows[best[place]];
  for (let place = search.size; place < search.k; place++) {
    best[place] = -1;
    search.bestDistances[place] = Infinity;
  }
}

/** Copies the answers of the listed positions to `rows` and `distances`, one after another. It may overrun both. */
export function gatherAnswers(
  answers: Ptr<u32>,
  k: u32,
  positions: Ptr<u32>,
  length: u32,
  rows: Ptr<i32>,
  distances: Ptr<f64>,
): void {
  // The shorter the loop, the more of its cache misses overlap.
  if (k == 1) {
    for (let i: u32 = 0; i < length; i++) {
      const answer = answers.from(positions[i] * ANSWER_WORDS);
      distances.setWord(i, answer.word(0));
      rows[i] = answer[2];
    }
    return;
  }
  for (let i: u32 = 0; i < length; i++, rows = rows.from(k), distances = distances.from(k)) {
    const answer = answers.from(positions[i] * k * ANSWER_WORDS);
    for (let j: u32 = 0; j < k; j += 4) {
      distances.setVector(j, answer.vector(2 * j));
      distances.setVector(j + 2, answer.vector(2 * j + 4));
      rows.setVector(j, answer.vector(2 * k + j));
    }
  }
}
