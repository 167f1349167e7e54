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
  if (isFloatPlane(space)) return enclosesInPlane(box.vector(0), box.vector(2), low.vector(0), high.vector(0));
  return enclosesOnEachAxis(space, box, low, high);
}

function isFloatPlane(space: Space): bool {
  return space.dimensions == 2 && !space.hasWideAxis;
}

function enclosesInPlane(least: v128, greatest: v128, low: v128, high: v128): bool {
  return i64x2.bitmask(v128.and(f64x2.le(least, low), f64x2.le(high, greatest))) == 0b11;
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
  const found = segment.from(SEGMENT_HEAD);
  let count = segment[1];
  if (isFloatPlane(space)) {
    const points = tree.points;
    const low = box.vector(0);
    const high = box.vector(2);
    for (let position = start; position < end; position++) {
      const point = points.vector(2 * position);
      found[count] = rows[position];
      count += u32(enclosesInPlane(low, high, point, point));
    }
  } else {
    for (let position = start; position < end; position++) {
      found[count] = rows[position];
      count += u32(enclosesOnEachAxis(space, box, tree.pointAt(position), tree.pointAt(position)));
    }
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

/** As in a box, each row is written before it is known to count. @noinline */
function takeInBall(visitor: BallVisitor, start: u32, end: u32): void {
  const tree = visitor.probe.tree;
  const dimensions = tree.space.dimensions;
  const rows = tree.rows;
  const found = visitor.segment.from(SEGMENT_HEAD);
  const inner = visitor.inner;
  const outer = visitor.outer;
  let count = visitor.segment[1];
  if (dimensions == 2 && inner == outer) {
    const points = tree.points;
    const centre = visitor.centre.vector(0);
    for (let position = start; position < end; position++) {
      const gaps = f64x2.sub(points.vector(2 * position), centre);
      const squares = f64x2.mul(gaps, gaps);
      found[count] = rows[position];
      count += u32(f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1) <= inner);
    }
  } else {
    for (let position = start; position < end; position++) {
      const square = sumOfSquares(visitor.centre, tree.pointAt(position), dimensions);
      const isInDoubt = u32(square <= outer) > u32(square <= inner);
      found[count] = rows[position];
      count += u32(isInDoubt ? isInBall(visitor, tree.pointAt(position)) : square <= inner);
    }
  }
  visitor.segment[1] = count;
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
