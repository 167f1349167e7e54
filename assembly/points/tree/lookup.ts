// Lists the points in one box, or within a radius of one point. A batch would serve a single query badly: it loads
// each candidate in order to compare it with many queries. So these visitors test the points where they lie.
//
// The rows that are found make one segment, as `list.ts` describes. It needs room for every point of the tree.

import { nothing, Ptr } from "../../pointer";
import { distanceBetween, greatestSquareWithin, innerBound, isWithin, outerBound } from "../space/distance";
import { Radii, sumOfSquares } from "../space/distance";
import { isBelow, paddedAxesOf, Space } from "../space/space";
import { hasSafeSquare } from "../space/squares";
import { boundPoint } from "./boxes";
import { SEGMENT_HEAD } from "./list";
import { Probe, traverse } from "./traverse";
import { Node, Tree } from "./tree";

/** Finds the points in the box of its probe. */
@unmanaged
export class BoxVisitor {
  probe: Probe;
  segment: Ptr<u32> = nothing<u32>();

  skips(node: Node): bool {
    const tree = this.probe.tree;
    const low = node.box();
    if (!encloses(tree.space, this.probe.box, low, low.from(paddedAxesOf(tree.space)))) return false;
    takeAll(tree, node.start, node.end, this.segment);
    return true;
  }

  visit(leaf: Node, start: u32, end: u32): bool {
    // Copies that are in the box were taken whole.
    if (!leaf.holdsCopies) takeInBox(this.probe.tree, this.probe.box, start, end, this.segment);
    return true;
  }
}

/** Adds the rows in the box to a segment that has `count` so far, and returns how many it then has. */
export function addRowsInBox(visitor: BoxVisitor, segment: Ptr<u32>, count: u32): u32 {
  segment[1] = count;
  visitor.segment = segment;
  visitor.probe.node = 0;
  traverse<BoxVisitor>(visitor.probe, visitor);
  return segment[1];
}

/** Whether a box holds all that lies between two corners. */
function encloses(space: Space, box: Ptr<f64>, low: Ptr<f64>, high: Ptr<f64>): bool {
  return isFloatPlane(space) ? enclosesInPlane(box, low, high) : enclosesOnEachAxis(space, box, low, high);
}

function isFloatPlane(space: Space): bool {
  return space.dimensions == 2 && !space.hasWideAxis;
}

function enclosesInPlane(box: Ptr<f64>, low: Ptr<f64>, high: Ptr<f64>): bool {
  return i64x2.all_true(v128.and(f64x2.le(box.vector(0), low.vector(0)), f64x2.le(high.vector(0), box.vector(2))));
}

/** @noinline */
function enclosesOnEachAxis(space: Space, box: Ptr<f64>, low: Ptr<f64>, high: Ptr<f64>): bool {
  const top = box.from(paddedAxesOf(space));
  for (let axis: u32 = 0; axis < space.dimensions; axis++) {
    if (isBelow(space, axis, low.word(axis), box.word(axis))) return false;
    if (isBelow(space, axis, top.word(axis), high.word(axis))) return false;
  }
  return true;
}

/** Each row is written, and is kept only if it is in the box, so that no branch depends on a point. @noinline */
function takeInBox(tree: Tree, box: Ptr<f64>, start: u32, end: u32, segment: Ptr<u32>): void {
  const space = tree.space;
  const rows = tree.rows;
  const stride = space.stride;
  const isPlane = isFloatPlane(space);
  let count = segment[1];
  for (let position = start, point = tree.pointAt(start); position < end; position++, point = point.from(stride)) {
    segment[SEGMENT_HEAD + count] = rows[position];
    count += u32(isPlane ? enclosesInPlane(box, point, point) : enclosesOnEachAxis(space, box, point, point));
  }
  segment[1] = count;
}

/** @noinline */
function takeAll(tree: Tree, start: u32, end: u32, segment: Ptr<u32>): void {
  const target = segment.from(SEGMENT_HEAD + segment[1]);
  const rows = tree.rows.from(start);
  for (let i: u32 = 0; i < end - start; i += 4) target.setVector(i, rows.vector(i));
  segment[1] += end - start;
}

/** Finds the points within one radius. */
@unmanaged
export class BallVisitor {
  probe: Probe;
  radii: Radii;
  centre: Ptr<f64> = nothing<f64>();
  segment: Ptr<u32> = nothing<u32>();
  /** A point whose sum of squares is at most `inner` is within the radius, and one above `outer` is not. */
  inner: f64 = 0;
  outer: f64 = 0;

  skips(_node: Node): bool {
    return false;
  }

  visit(leaf: Node, start: u32, end: u32): bool {
    const tree = this.probe.tree;
    if (!leaf.holdsCopies) takeInBall(this, start, end);
    else if (isInBall(this, tree.pointAt(start))) takeAll(tree, start, end, this.segment);
    return true;
  }
}

/** Writes a segment of the rows within `radius` of `centre`, and returns how many they are. */
export function listRowsInBall(visitor: BallVisitor, centre: Ptr<f64>, radius: f64, segment: Ptr<u32>): u32 {
  const probe = visitor.probe;
  const space = probe.tree.space;
  const inner = innerBound(space, radius);
  const outer = outerBound(space, radius);
  const isStraight = space.isFlatEuclidean || space.isGlobe;
  const usesSquares = isStraight && hasSafeSquare(inner) && hasSafeSquare(outer);
  visitor.inner = usesSquares ? greatestSquareWithin(inner) : -1;
  visitor.outer = !usesSquares ? Infinity : outer == inner ? visitor.inner : greatestSquareWithin(outer);
  visitor.radii.values[0] = radius;
  visitor.centre = centre;
  visitor.segment = segment;
  segment[1] = 0;

  boundPoint(space, centre, probe.box);
  probe.outer = outer;
  probe.wraps = space.isPeriodic;
  probe.node = 0;
  traverse<BallVisitor>(probe, visitor);
  return segment[1];
}

function isInBall(visitor: BallVisitor, point: Ptr<f64>): bool {
  return isWithin(visitor.probe.tree.space, visitor.centre, point, visitor.radii, 0);
}

/** @noinline */
function takeInBall(visitor: BallVisitor, start: u32, end: u32): void {
  const dimensions = visitor.probe.tree.space.dimensions;
  // With constants, the loop over the axes and the exact measure fold away.
  if (dimensions == 2 && visitor.inner == visitor.outer) takeBySquares(visitor, start, end, 2, false);
  else takeBySquares(visitor, start, end, dimensions, true);
}

function takeBySquares(visitor: BallVisitor, start: u32, end: u32, dimensions: u32, mayDoubt: bool): void {
  const tree = visitor.probe.tree;
  const rows = tree.rows;
  const stride = tree.space.stride;
  const centre = visitor.centre;
  const segment = visitor.segment;
  const inner = visitor.inner;
  const outer = visitor.outer;
  let count = segment[1];
  for (let position = start, point = tree.pointAt(start); position < end; position++, point = point.from(stride)) {
    const square = sumOfSquares(centre, point, dimensions);
    segment[SEGMENT_HEAD + count] = rows[position];
    count += u32(square <= inner);
    if (mayDoubt && u32(square <= outer) > u32(square <= inner)) count += u32(isInBall(visitor, point));
  }
  segment[1] = count;
}

/** Writes the distance from `centre` to each row of a segment. `positions` has the position of each row. */
export function measureSegment(
  tree: Tree,
  positions: Ptr<u32>,
  centre: Ptr<f64>,
  segment: Ptr<u32>,
  distances: Ptr<f64>,
): void {
  for (let i: u32 = 0, count = segment[1]; i < count; i++) {
    distances[i] = distanceBetween(tree.space, centre, tree.pointAt(positions[segment[SEGMENT_HEAD + i]]), Infinity);
  }
}
