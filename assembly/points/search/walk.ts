// Walks a tree for the candidates that are near a group of queries, and hands them over a batch at a time.
//
// The queries have a tree too, which may be the same one. A group is one of its leaves, so its queries lie close
// together, and one walk serves them all.

import { NONE, nothing, Ptr } from "../../pointer";
import { FARTHEST, greatestSquareWithin, innerBound, isWithin, normBetween } from "../space/distance";
import { outerBound, Radii } from "../space/distance";
import { boxPitchOf } from "../space/space";
import { hasSafeSquare } from "../space/squares";
import { Batch, boundQueries, frameBox, MAX_QUERIES } from "./batch";
import { addCandidates, loadBatch } from "./load";
import { rootOf } from "./forest";
import { boundPoint, boundPoints, gapToBox } from "./boxes";
import { enterRegion, isServedByRegion, pickFromRegion, Region } from "./region";
import { Node, Tree } from "./tree";

// The scope of a walk says which points each query is paired with. All but the first need the two trees to be one.

/** Every point. */
export const ALL_POINTS = 0;
/** Every point but the query itself. */
export const OTHER_POINTS = 1;
/** The points of later rows, so that each pair is met once, from its lesser row. */
export const LATER_ROWS = 2;
/** The points at earlier positions, so that each pair is met once, and half of the tree is spared. */
export const EARLIER_POINTS = 3;

/** Where a walk stands. It holds no addresses, so it also fits the same tree built anew. Zeros start a walk. */
@unmanaged
export class Cursor {
  /** The position of the group's first query. */
  query: u32;
  /** The offset of the leaf that holds it. */
  leaf: u32 = 0;
  /** The queries before this position go one at a time, since their group would gather too many candidates. */
  singlesEnd: u32 = 0;
  /** The offset of the next node to look at, and the first of its positions that has not been handed over. */
  node: u32 = 0;
  position: u32 = 0;
}

@unmanaged
export class Walk {
  queries: Tree;
  targets: Tree;
  radii: Radii;
  batch: Batch;
  cursor: Cursor;
  /** The walk ends at this position of the queries. */
  end: u32;
  scope: i32;
  /** Only the targets from the first of these positions up to the second are looked at. */
  lowest: u32 = 0;
  highest: u32;
  /** Whether each query looks at its own leaf alone, where most of its nearest points are. */
  staysInLeaf: bool = false;
  /** If given, a flag for each position. Only the queries whose flag is `wanted` take part. */
  flags: Ptr<u8> = nothing<u8>();
  wanted: u8 = 0;
  /** The most points that are taken from one heap, or NONE for all. */
  heapPoints: u32;
  /** If given, the walk only counts. It may then tally whole nodes for each query of a batch, and not hand them over. */
  tallies: Ptr<u32> = nothing<u32>();
  /** If given, the forest of the clusters that the walk is linking. It passes over nodes in the queries' own cluster. */
  parents: Ptr<u32> = nothing<u32>();
  /** If given, groups in neighbouring leaves share their candidates. The walk must then be a plain one, with one radius. */
  region: Region = changetype<Region>(0);
  /** The number of boxes compared and of candidates scanned, by which tests bound the work. */
  steps: f64 = 0;
}

/** Smaller nodes are not tested for lying wholly within the radius, since scanning them costs about as much. */
const MIN_WHOLE_POINTS: u32 = 64;

/** In fewer dimensions than this, queries always gain by going in groups. */
const MIN_SCATTERED_DIMENSIONS: u32 = 5;

/** Going down the tree for one query costs about as much as loading this many candidates. */
const WALK_COST: u32 = 40;

/** A walk that links stops after this many candidates, since one link often spares it all of the others. */
const LINKED_CANDIDATES: u32 = 24;

/** The mark of a node that has no point to link. Any other mark is a point in whose cluster all of its points are. */
const NO_MEMBER: u32 = NONE - 1;

/** Fills the walk's batch with the next queries and candidates. Returns false at the end. */
export function nextBatch(walk: Walk): bool {
  const batch = walk.batch;
  const cursor = walk.cursor;
  while (cursor.query < walk.end) {
    let end = endOfGroup(walk.queries, cursor, walk.end);
    const isFresh = cursor.query >= cursor.singlesEnd && cursor.position == 0 && cursor.node == 0;
    if (isFresh && batch.space.dimensions >= MIN_SCATTERED_DIMENSIONS && isScattered(walk, end))
      cursor.singlesEnd = end;
    if (cursor.query < cursor.singlesEnd) end = cursor.query + 1;
    // The queries and their radii are read anew for each batch, since the last one may have settled some.
    let radius: f64 = 0;
    listQueries(batch, cursor.query, end, walk.flags, walk.wanted);
    for (let query: u32 = 0; query < (walk.radii.step ? batch.queryCount : 1); query++) {
      radius = max(radius, radiusOf(walk, query));
    }
    if (walk.region && isFresh) enterRegion(walk, cursor.query, radius);
    if (batch.queryCount == 0 || gatherCandidates(walk, radius)) {
      cursor.query = end;
      cursor.node = cursor.position = 0;
    }
    if (batch.queryCount > 0 && (batch.length > 0 || walk.tallies)) return true;
  }
  return false;
}

function listQueries(batch: Batch, start: u32, end: u32, flags: Ptr<u8>, wanted: u8): void {
  const queries = batch.queries;
  let count: u32 = 0;
  for (let position = start; position < end; position++) {
    queries[count] = position;
    count += flags ? u32(flags[position] == wanted) : 1;
  }
  batch.queryCount = count;
}

/**
 * In many dimensions a box has so many corners that it is near far more points than any query in it is. Returns whether
 * the group up to `end` is better served one query at a time, judging by its middle query. @noinline
 */
function isScattered(walk: Walk, end: u32): bool {
  const start = walk.cursor.query;
  if (walk.staysInLeaf || end - start == 1) return false;
  const space = walk.batch.space;
  const box = walk.batch.box;
  const middle = (start + end) / 2;
  const outer = outerBound(space, walk.radii.values[walk.queries.rows[middle] * walk.radii.step]);
  boundPoint(space, walk.queries.pointAt(middle), box);
  const alone = countCandidates(walk, end, outer, NONE) + WALK_COST;
  // Scanning a candidate costs about a tenth of what it takes to load it.
  const enough = <u32>min((<f64>alone * <f64>(end - start)) / (1 + 0.1 * <f64>(end - start)), <f64>i32.MAX_VALUE);
  boundPoints(space, walk.queries.pointAt(start), end - start, box);
  return countCandidates(walk, end, outer, enough) > enough;
}

/** About how many points a walk from the batch's box would load, or some number above `enough`. @noinline */
function countCandidates(walk: Walk, endOfQueries: u32, outer: f64, enough: u32): u32 {
  const tree = walk.targets;
  const box = walk.batch.box;
  const highest = walk.scope == EARLIER_POINTS ? endOfQueries : tree.length;
  const pitch = tree.space.isFlatEuclidean && !tree.hasExtremeScale ? boxPitchOf(tree.space) : 0;
  const limit = pitch ? outer * outer : outer;
  let count: u32 = 0;
  for (let offset: u32 = 0; offset < tree.bytes && count <= enough; walk.steps += 1) {
    const node = tree.nodeAt(offset);
    const isNear =
      node.start < highest &&
      gapToBox(tree.space, box, node.box(), limit, pitch) <= limit &&
      !isSpared(walk, node, outer);
    if (isNear && node.isLeaf && !node.isHeap) count += node.end - node.start;
    offset += isNear ? tree.nodeBytes : node.span;
  }
  return count;
}

/** Whether a walk is likely to deal with a node at once. Counting a clump's points for each group would be quadratic. */
function isSpared(walk: Walk, node: Node, outer: f64): bool {
  if (walk.parents) return isOwned(walk, node) && node.mark != NONE;
  if (!walk.tallies || node.end - node.start < MIN_WHOLE_POINTS) return false;
  return normBetween(walk.batch.space, walk.batch.box, node.box(), FARTHEST, outer) <= outer;
}

export function radiusOf(walk: Walk, query: u32): f64 {
  return walk.radii.values[walk.radii.step ? walk.queries.rows[walk.batch.queries[query]] : 0];
}

/** Moves the cursor to the leaf of its query, and returns where their group ends. */
export function endOfGroup(tree: Tree, cursor: Cursor, end: u32): u32 {
  let leaf = tree.nodeAt(cursor.leaf);
  while (leaf.end <= cursor.query || !leaf.isLeaf) {
    cursor.leaf += leaf.end <= cursor.query ? leaf.span : tree.nodeBytes;
    leaf = tree.nodeAt(cursor.leaf);
  }
  return min(min(leaf.end, cursor.query + MAX_QUERIES), end);
}

/** Fills the batch with candidates for its queries, from the cursor on. Returns whether that was all of them. @noinline */
export function gatherCandidates(walk: Walk, radius: f64): bool {
  const batch = walk.batch;
  const outer = outerBound(batch.space, radius);
  if (walk.tallies) for (let query: u32 = 0; query < batch.queryCount; query++) walk.tallies[query] = 0;
  let isDone = true;
  if (walk.region && isServedByRegion(walk, radius)) {
    pickFromRegion(walk, outer);
  } else {
    boundQueries(batch, walk.queries);
    frameBox(batch, outer, 0);
    isDone = searchTree(walk, radius, outer);
    loadBatch(batch, walk.queries, walk.targets, outer);
  }
  walk.steps += <f64>(batch.length * batch.queryCount);
  return isDone;
}

/** Adds the candidates near the batch's box, from the cursor on. Returns whether there was room for all. @noinline */
export function searchTree(walk: Walk, radius: f64, outer: f64): bool {
  const batch = walk.batch;
  const space = batch.space;
  const isSafe = outer == 0 ? !walk.targets.hasExtremeScale : hasSafeSquare(outer);
  const isPlain = space.p == 2 && !space.hasWideAxis && !batch.wraps && isSafe;
  const limit = isPlain ? greatestSquareWithin(outer) : outer;
  const pitch = isPlain ? boxPitchOf(space) : 0;
  // With a constant, the loop over the axes folds away.
  if (pitch == 2) return visitNodes(walk, radius, limit, 2);
  if (pitch == 4) return visitNodes(walk, radius, limit, 4);
  return visitNodes(walk, radius, limit, pitch);
}

/** With a `pitch`, boxes are compared by squares, and `limit` is a square too. */
function visitNodes(walk: Walk, radius: f64, limit: f64, pitch: u32): bool {
  const tree = walk.targets;
  const batch = walk.batch;
  const cursor = walk.cursor;
  const box = batch.box;
  const nodeBytes = tree.nodeBytes;
  const lowest = max(walk.lowest, cursor.position);
  const highest = walk.scope == EARLIER_POINTS ? min(walk.highest, batch.queries[batch.queryCount - 1]) : walk.highest;
  const cluster = walk.parents ? clusterOf(walk, batch.queries[0], batch.queries[batch.queryCount - 1] + 1) : NONE;
  // No node lies within the radius of every query unless the queries lie within twice that of each other.
  const inner = !walk.staysInLeaf && (walk.tallies || walk.parents) ? innerBound(tree.space, radius) : 0;
  const takesWholeNodes = inner > 0 && normBetween(tree.space, box, box, FARTHEST, 2 * inner) <= 2 * inner;
  const hasShortcuts = takesWholeNodes || changetype<usize>(walk.parents) != 0;

  let node = tree.nodeAt(walk.staysInLeaf ? cursor.leaf : cursor.node);
  const end = changetype<usize>(walk.staysInLeaf ? node.after(nodeBytes) : tree.nodeAt(tree.bytes));
  let steps: u32 = 0;
  let isDone = true;
  for (; changetype<usize>(node) < end && node.start < highest; steps++) {
    const gap = gapToBox(tree.space, box, node.box(), limit, pitch);
    if (
      gap > limit ||
      node.end <= lowest ||
      (hasShortcuts && isSettled(walk, node, cluster, takesWholeNodes ? inner : 0))
    ) {
      node = node.after(node.span);
      continue;
    }
    if (node.isLeaf) {
      const start = max(node.start, lowest);
      const stop = node.isHeap ? takeHeap(walk, node, start, min(node.end, highest)) : min(node.end, highest);
      const room = batch.capacity - batch.length;
      const pauses = cluster != NONE && batch.length >= LINKED_CANDIDATES;
      const reached = pauses ? start : min(stop, start + room);
      addCandidates(batch, start, reached);
      if (reached < stop) {
        cursor.node = <u32>(changetype<usize>(node) - tree.nodes.address(0));
        cursor.position = reached;
        isDone = false;
        break;
      }
    }
    node = node.after(nodeBytes);
  }
  walk.steps += <f64>steps;
  return isDone;
}

/** Whether a node needs no closer look. `inner` is 0 if no node can lie wholly within the radius. */
function isSettled(walk: Walk, node: Node, cluster: u32, inner: f64): bool {
  if (walk.parents && isLinked(walk, node, cluster)) return true;
  return node.end - node.start >= MIN_WHOLE_POINTS && inner > 0 && takeWholeNode(walk, node, inner);
}

/** Deals with a node at once if all of it is within the radius of every query. Returns whether it did. @noinline */
function takeWholeNode(walk: Walk, node: Node, inner: f64): bool {
  const batch = walk.batch;
  if (walk.radii.step || !isOwned(walk, node) || node.start < walk.cursor.position) return false;
  if (walk.scope == EARLIER_POINTS && node.end > batch.queries[0]) return false;
  if (walk.parents && (node.mark == NONE || batch.length == batch.capacity)) return false;
  if (normBetween(batch.space, batch.box, node.box(), FARTHEST, inner) > inner) return false;
  if (walk.parents) {
    // One member speaks for the node. The mark cannot, since it may lie outside of the node and out of reach.
    let member = node.start;
    while (walk.flags && walk.flags[member] != walk.wanted) member++;
    addCandidates(batch, member, member + 1);
  } else {
    for (let query: u32 = 0; query < batch.queryCount; query++) walk.tallies[query] += node.end - node.start;
  }
  return true;
}

/** One copy speaks for a whole heap. Returns where the copies from `start` on that must be scanned end. @noinline */
function takeHeap(walk: Walk, heap: Node, start: u32, end: u32): u32 {
  if (walk.heapPoints != NONE) return max(start, min(end, max(heap.start, walk.lowest) + walk.heapPoints));
  const batch = walk.batch;
  const point = walk.targets.pointAt(start);
  for (let query: u32 = 0; query < batch.queryCount; query++) {
    const position = batch.queries[query];
    if (!isWithin(batch.space, walk.queries.pointAt(position), point, walk.radii, walk.queries.rows[position]))
      continue;
    if (!walk.tallies) return end;
    walk.tallies[query] += (walk.scope == EARLIER_POINTS ? max(start, min(end, position)) : end) - start;
  }
  return start;
}

/** The root of the one cluster that holds all points to link in a range, NO_MEMBER if there are none, or else NONE. */
function clusterOf(walk: Walk, start: u32, end: u32): u32 {
  let cluster = NO_MEMBER;
  for (let position = start; position < end; position++) {
    if (walk.flags && walk.flags[position] != walk.wanted) continue;
    const root = rootOf(walk.parents, position);
    if (cluster != NO_MEMBER && root != cluster) return NONE;
    cluster = root;
  }
  return cluster;
}

/** Other threads may be linking the points outside of a walk's range, so it must not look at their clusters. */
function isOwned(walk: Walk, node: Node): bool {
  return node.start >= walk.lowest && node.end <= walk.highest;
}

/** Whether a node has nothing to link to `cluster`. Marks the node once it is found to be in one cluster. @noinline */
function isLinked(walk: Walk, node: Node, cluster: u32): bool {
  if (!isOwned(walk, node)) return false;
  const parents = walk.parents;
  if (node.mark == NONE && node.isLeaf) {
    // Copies get linked in order, so a heap is one cluster once its last copy has joined.
    const isOpen =
      node.isHeap && parents[node.end - 1] == node.end - 1 && (!walk.flags || walk.flags[node.start] == walk.wanted);
    if (!isOpen) node.mark = clusterOf(walk, node.start, node.end);
  } else if (node.mark == NONE) {
    const left = node.after(walk.targets.nodeBytes);
    const first = min(left.mark, left.after(left.span).mark);
    const second = max(left.mark, left.after(left.span).mark);
    if (second == NO_MEMBER || (second != NONE && rootOf(parents, first) == rootOf(parents, second))) node.mark = first;
  }
  return node.mark == NO_MEMBER || (node.mark != NONE && rootOf(parents, node.mark) == cluster);
}
