// Takes the queries of a search a group at a time, and gathers the candidates near each group into batches.
//
// The queries have a tree too, which may be the same one. A group is one of its leaves, so its queries lie close
// together, and one traversal serves them all. The visitors of `list.ts`, `count.ts` and `link.ts` choose the
// candidates. Besides the two methods that `traverse.ts` calls, each has these:
//
//   takesQuery(position)      Whether a query takes part. It is asked anew for each batch.
//   startBatch(radius)        Tells it that the batch has its queries and their box, and that a traversal follows.
//   mayWellSkip(node, outer)  A quick guess at `skips` that changes nothing, by which a traversal's cost is estimated.

import { NONE, nothing, Ptr } from "../../pointer";
import { isWithin, outerBound, Radii } from "../space/distance";
import { Batch, boundQueries, centreBatch, MAX_QUERIES } from "./batch";
import { boundPoint, boundPoints } from "./boxes";
import { addCandidates, loadBatch } from "./load";
import { Probe, traverse } from "./traverse";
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
  /** After a full batch, the offset of the leaf to go on at, and its first position that was not in that batch. */
  node: u32 = 0;
  position: u32 = 0;
}

@unmanaged
export class Walk {
  queries: Tree;
  targets: Tree;
  radii: Radii;
  batch: Batch;
  /** Traverses the targets' tree. Its box is the batch's own, so bounding the queries also aims the probe. */
  probe: Probe;
  cursor: Cursor;
  /** The walk ends at this position of the queries. */
  end: u32;
  scope: i32;
  /** Only the targets from position `lowest` up to, but not including, `highest` are looked at. */
  lowest: u32 = 0;
  highest: u32;
  /** Whether each query looks at its own leaf alone, where most of its nearest points are. */
  staysInLeaf: bool = false;
  /** If given, room for an `Estimator`. A group is then split into single queries where that would cost less. */
  estimator: Ptr<u8> = nothing<u8>();
}

/** Fills the walk's batch with the next queries and their candidates, which may be none. Returns false at the end. */
export function nextBatch<Visitor>(walk: Walk, visitor: Visitor): bool {
  const batch = walk.batch;
  const cursor = walk.cursor;
  while (cursor.query < walk.end) {
    let end = endOfGroup(walk.queries, cursor, walk.end);
    const startsGroup = cursor.query >= cursor.singlesEnd && cursor.position == 0 && cursor.node == 0;
    if (startsGroup && walk.estimator && isBetterSplit<Visitor>(walk, visitor, end)) cursor.singlesEnd = end;
    if (cursor.query < cursor.singlesEnd) end = cursor.query + 1;

    let count: u32 = 0;
    for (let position = cursor.query; position < end; position++) {
      batch.queries[count] = position;
      count += u32(visitor.takesQuery(position));
    }
    batch.queryCount = count;
    if (count == 0 || gatherCandidates<Visitor>(walk, visitor, greatestRadius(walk))) {
      cursor.query = end;
      cursor.node = cursor.position = 0;
    }
    if (count > 0) return true;
  }
  return false;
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

/** The radius of one of the batch's queries. */
export function radiusOf(walk: Walk, query: u32): f64 {
  return walk.radii.values[walk.radii.step ? walk.queries.rows[walk.batch.queries[query]] : 0];
}

function greatestRadius(walk: Walk): f64 {
  let radius = radiusOf(walk, 0);
  if (!walk.radii.step) return radius;
  for (let query: u32 = 1; query < walk.batch.queryCount; query++) radius = max(radius, radiusOf(walk, query));
  return radius;
}

/** Fills the batch with candidates, from the cursor on. Returns false if more are left for another batch. @noinline */
export function gatherCandidates<Visitor>(walk: Walk, visitor: Visitor, radius: f64): bool {
  const batch = walk.batch;
  const cursor = walk.cursor;
  const probe = walk.probe;
  const outer = outerBound(batch.space, radius);
  boundQueries(batch, walk.queries);
  centreBatch(batch, outer);
  visitor.startBatch(radius);

  probe.outer = outer;
  probe.wraps = batch.wraps;
  probe.node = walk.staysInLeaf ? cursor.leaf : cursor.node;
  probe.start = max(walk.lowest, cursor.position);
  probe.end = walk.staysInLeaf ? min(walk.highest, walk.targets.nodeAt(cursor.leaf).end) : walk.highest;
  if (walk.scope == EARLIER_POINTS) probe.end = min(probe.end, batch.queries[batch.queryCount - 1]);
  const isDone = traverse<Visitor>(probe, visitor);
  cursor.node = probe.node;

  loadBatch(batch, walk.queries, walk.targets, outer);
  probe.steps += <f64>(batch.length * batch.queryCount);
  return isDone;
}

// Visitors call the three functions below.

/** Makes candidates of the positions from `start` up to `end`. Returns false if the batch has no room for all. */
export function addPositions(walk: Walk, start: u32, end: u32): bool {
  const batch = walk.batch;
  const reached = min(end, start + batch.capacity - batch.length);
  addCandidates(batch, start, reached);
  if (reached < end) walk.cursor.position = reached;
  return reached == end;
}

/** The position after a leaf's first `count` copies in the walk's range, clamped to between `start` and `end`. */
export function endOfCopies(walk: Walk, leaf: Node, start: u32, end: u32, count: u32): u32 {
  return max(start, min(end, max(leaf.start, walk.lowest) + count));
}

/** Whether a target is within the radius of one of the batch's queries, by the exact measure. */
export function isQueryNear(walk: Walk, query: u32, target: u32): bool {
  const position = walk.batch.queries[query];
  const point = walk.queries.pointAt(position);
  return isWithin(walk.batch.space, point, walk.targets.pointAt(target), walk.radii, walk.queries.rows[position]);
}

/** Going down the tree for one query costs about as much as loading this many candidates. */
const TRAVERSAL_COST: u32 = 40;

/** Comparing a query with a candidate costs about this fraction of loading the candidate. */
const COMPARISON_COST: f64 = 0.1;

/**
 * In many dimensions a box has so many corners that it is near far more points than any query in it is. Returns whether
 * the group up to `end` is better served one query at a time, judging by its middle query. @noinline
 */
function isBetterSplit<Visitor>(walk: Walk, visitor: Visitor, end: u32): bool {
  const start = walk.cursor.query;
  if (walk.staysInLeaf || end - start == 1) return false;
  const space = walk.batch.space;
  const probe = walk.probe;
  const middle = (start + end) / 2;
  probe.outer = outerBound(space, walk.radii.values[walk.queries.rows[middle] * walk.radii.step]);
  probe.wraps = space.isPeriodic;
  probe.start = 0;
  probe.end = walk.scope == EARLIER_POINTS ? end : walk.targets.length;

  boundPoint(space, walk.queries.pointAt(middle), probe.box);
  const costAlone = <f64>(estimateCandidates<Visitor>(walk, visitor, NONE) + TRAVERSAL_COST);
  const queries = <f64>(end - start);
  const breakEven = <u32>min((costAlone * queries) / (1 + COMPARISON_COST * queries), <f64>i32.MAX_VALUE);
  boundPoints(space, walk.queries.pointAt(start), end - start, probe.box);
  return estimateCandidates<Visitor>(walk, visitor, breakEven) > breakEven;
}

/** About how many candidates a traversal from the probe's box would gather, or some number above `enough`. @noinline */
function estimateCandidates<Visitor>(walk: Walk, visitor: Visitor, enough: u32): u32 {
  const estimator = changetype<Estimator<Visitor>>(walk.estimator);
  estimator.visitor = visitor;
  estimator.probe = walk.probe;
  estimator.candidates = 0;
  estimator.enough = enough;
  walk.probe.node = 0;
  traverse<Estimator<Visitor>>(walk.probe, estimator);
  return estimator.candidates;
}

/** A visitor that counts the points that another visitor would be handed. */
@unmanaged
class Estimator<Visitor> {
  visitor: Visitor;
  probe: Probe;
  candidates: u32;
  enough: u32;

  /** Without this, a clump that the other visitor takes whole would be counted point by point, for every group. */
  skips(node: Node): bool {
    return this.visitor.mayWellSkip(node, this.probe.outer);
  }

  visit(leaf: Node, start: u32, end: u32): bool {
    if (!leaf.holdsCopies) this.candidates += end - start;
    return this.candidates <= this.enough;
  }
}

export const ESTIMATOR_BYTES: u32 = offsetof<Estimator<Walk>>();
