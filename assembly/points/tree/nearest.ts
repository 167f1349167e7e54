// The k nearest points to one query. Its radius shrinks as points are found, so unlike `traverse.ts`, which keeps to
// the order of the nodes, this search goes down the nearer half of each node first.
//
// It works for any k, metric and data. `nearest-batch.ts` is quicker on the usual ones, and leaves its hard queries
// here.

import { findPassing } from "../../host";
import { NONE, nothing, Ptr } from "../../pointer";
import { countFarPoints } from "../space/bounds";
import { breakTie, distanceBetween, isWithin, outerBound, Radii, sumOfSquares } from "../space/distance";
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
  /** Room for a box, and for a node and its gap at each depth of the tree and `FRONTIER_NODES` more. */
  box: Ptr<f64>;
  pendingNodes: Ptr<u32>;
  pendingGaps: Ptr<f64>;
  /** Room for twice `ASKED_ROWS`: rows for the filter, and then their positions. */
  asked: Ptr<u32>;
  /** Whether targets at distance 0 are left out. */
  skipsCopies: bool = false;
  /** Whether the host is asked about each target that is near enough to enter an answer. Batches do not heed it. */
  isFiltered: bool = false;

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

/** A filtered search goes on from the nearest of its pending nodes, while they are fewer than this. */
export const FRONTIER_NODES: u32 = 128;

/** The most rows that go to the filter at a time. */
export const ASKED_ROWS: u32 = 64;

/** In fewer dimensions than this, a box costs too little to be worth sparing. */
const MIN_WEIGHED_DIMENSIONS: u32 = 8;

/** A point that a box spares, or that is taken without its leaf's box, offsets this many that were looked at. */
const SURPLUS_PER_POINT: i64 = 4;

/** Answers the queries from position `start` up to `end`. */
export function findNearestOfEach(search: Nearest, start: u32, end: u32): void {
  for (let query = start; query < end; query++) findNearest(search, query, Infinity);
}

/** Answers one query, whose k-th nearest point is known to be within `bound`, if copies count. @noinline */
export function findNearest(search: Nearest, query: u32, bound: f64): void {
  const space = search.targets.space;
  const squaredAxes = hasEuclideanSquares(search.targets) ? paddedAxesOf(space) : 0;
  boundPoint(space, search.queries.pointAt(query), search.box);
  openQuery(search, query, search.skipsCopies ? Infinity : bound);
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
  const isFiltered = search.isFiltered;
  const prunesTies = squaredAxes == 0 && hasWideTies(tree);
  let limit = limitOf(search, squaredAxes);
  let steps: u32 = 0;
  // In many dimensions boxes may prune nothing, and cost more than the points do. So a node is taken as a leaf if it is
  // small beside the surplus of points that were looked at over points that were spared.
  const weighsBoxes =
    squaredAxes != 2 && squaredAxes != 4 && !isFiltered && tree.space.dimensions >= MIN_WEIGHED_DIMENSIONS;
  let surplus: i64 = 0;
  pendingNodes[0] = changetype<u32>(tree.nodes);
  pendingGaps[0] = 0;
  for (let pending: u32 = 1; pending > 0;) {
    if (isFiltered && pending < FRONTIER_NODES) moveNearestLast(search, pending);
    let node = changetype<Node>(pendingNodes[--pending]);
    let gap = pendingGaps[pending];
    for (; !node.isLeaf && mayImprove(search, node, gap, limit, prunesTies); steps += 2) {
      if (weighsBoxes && <i64>(node.end - node.start) * SURPLUS_PER_POINT <= surplus) break;
      const left = node.after(tree.nodeBytes);
      const right = left.after(left.span);
      const leftGap = gapToBox(tree.space, search.box, left.box(), limit, squaredAxes);
      const rightGap = gapToBox(tree.space, search.box, right.box(), limit, squaredAxes);
      const isLeftNearer = prunesTies && leftGap == rightGap ? left.mark < right.mark : leftGap <= rightGap;
      pendingNodes[pending] = changetype<u32>(isLeftNearer ? right : left);
      pendingGaps[pending++] = isLeftNearer ? rightGap : leftGap;
      node = isLeftNearer ? left : right;
      gap = isLeftNearer ? leftGap : rightGap;
    }
    if (!mayImprove(search, node, gap, limit, prunesTies)) {
      surplus -= <i64>(node.end - node.start) * SURPLUS_PER_POINT;
      continue;
    }
    if (isFiltered && squaredAxes != 0 && !node.holdsCopies) {
      limit = offerPassing(search, node, limit);
      steps += node.end - node.start;
      continue;
    }
    const stride = tree.space.stride;
    const dimensions = tree.space.dimensions;
    const holdsCopies = node.holdsCopies;
    let position = node.start;
    for (let point = tree.pointAt(position), end = node.end; position < end; position++, point = point.from(stride)) {
      if (squaredAxes == 0 && !holdsCopies) {
        position += countFarPoints(tree.space, search.box, point, end - position, limit);
        if (position == end) break;
        point = tree.pointAt(position);
      }
      if (position == self) continue;
      const before = search.bound;
      const isFar = squaredAxes != 0 && isSquareAbove(search.box, point, dimensions, limit);
      if (!isFar && offer(search, position, isFiltered)) {
        if (search.bound != before) limit = limitOf(search, squaredAxes);
      } else if (holdsCopies) {
        // The rows of copies are in order, and ties go to the least, so the rest would fare no better.
        break;
      }
    }
    steps += position - node.start;
    surplus += position - node.start;
  }
  search.steps += <f64>steps;
}

/**
 * Offers the points of a leaf that pass, and returns the new limit on squares. A call of the host costs more than the
 * filter does, so it gets all rows within the limit at once, and stops at the first that passes. @noinline
 */
function offerPassing(search: Nearest, leaf: Node, limit: f64): f64 {
  const tree = search.targets;
  const dimensions = tree.space.dimensions;
  const stride = tree.space.stride;
  const query = search.point;
  const treeRows = tree.rows;
  const rows = search.asked;
  const positions = rows.from(ASKED_ROWS);
  for (let position = leaf.start, end = leaf.end; position < end;) {
    let count: u32 = 0;
    let point = tree.pointAt(position);
    for (const last = min(end, position + ASKED_ROWS); position < last; position++, point = point.from(stride)) {
      rows[count] = treeRows[position];
      positions[count] = position;
      count += u32(limit == Infinity || sumOfSquares(query, point, dimensions) <= limit);
    }
    const first = count > 0 ? findPassing(rows.address(0), count) : 0;
    if (first == count) continue;
    if (offer(search, positions[first], false)) limit = limitOf(search, dimensions);
    position = positions[first] + 1;
  }
  return limit;
}

/** Where few points pass, the bound is loose for long, and going depth first would stray far from the query. @noinline */
function moveNearestLast(search: Nearest, pending: u32): void {
  const nodes = search.pendingNodes;
  const gaps = search.pendingGaps;
  const last = pending - 1;
  let nearest = last;
  let least = gaps[last];
  for (let at: u32 = 0; at < last; at++) {
    if (gaps[at] >= least) continue;
    nearest = at;
    least = gaps[at];
  }
  const node = nodes[nearest];
  nodes[nearest] = nodes[last];
  gaps[nearest] = gaps[last];
  nodes[last] = node;
  gaps[last] = least;
}

/** Whether a node may hold a point that is nearer than the open query's k-th, or as near and of a lesser row. */
function mayImprove(search: Nearest, node: Node, gap: f64, limit: f64, prunesTies: bool): bool {
  if (!prunesTies || gap != limit || search.size < search.k) return gap <= limit;
  return node.mark < search.targets.rows[search.best[0]];
}

/** Under Chebyshev's metric a ball has flat sides, so a whole face of a lattice may tie for the nearest. */
function hasWideTies(tree: Tree): bool {
  return tree.space.p == Infinity;
}

/** Marks each node with its least row, if searches of this tree need that and it is not yet done. */
export function markLeastRows(tree: Tree): void {
  if (!hasWideTies(tree) || tree.nodeAt(0).mark != NONE) return;
  // Children lie after their parent, so they hand their marks up before it does.
  for (let offset = tree.bytes; offset > 0;) {
    const node = tree.nodeAt((offset -= tree.nodeBytes));
    if (node.isLeaf) for (let at = node.start; at < node.end; at++) node.mark = min(node.mark, tree.rows[at]);
    const parent = node.after(-node.toParent);
    parent.mark = min(parent.mark, node.mark);
  }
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

/** Returns whether a target is among the nearest so far, and then keeps it unless the filter objects. @noinline */
function offer(search: Nearest, position: u32, asks: bool): bool {
  const distance = distanceBetween(search.targets.space, search.point, search.targets.pointAt(position), search.bound);
  if (distance > search.bound || !isWithinRadius(search, position, distance)) return false;

  const best = search.best;
  const distances = search.bestDistances;
  const isFull = search.size == search.k;
  if (search.skipsCopies && distance == 0) return false;
  if (isFull && !precedes(search, position, distance, best[0], distances[0])) return false;
  if (asks && findPassing(search.targets.rows.address(position), 1) != 0) return true;

  if (!isFull) {
    let place = search.size++;
    for (; place > 0; place = (place - 1) >> 1) {
      const parent = (place - 1) >> 1;
      if (precedes(search, position, distance, best[parent], distances[parent])) break;
      best[place] = best[parent];
      distances[place] = distances[parent];
    }
    best[place] = position;
    distances[place] = distance;
    if (search.size < search.k) return true;
  } else {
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
