// Searches the k-d tree for the least edge out of each component, for the rounds of `boruvka.ts`.
//
// The unsettled points that share a leaf and a component search as one group, outward from their leaf. They pass over
// each node that lies wholly in their component, or farther off than its least edge so far.

import { NONE, Ptr } from "../../pointer";
import { isNormAbove } from "../space/bounds";
import { distanceBetween, NEAREST, normBetween, outerBound, sumOfSquares } from "../space/distance";
import { compareExactly } from "../space/exact";
import { isBelow, paddedAxesOf, Space, straightGap, toleranceOf } from "../space/space";
import { hasSafeSquare, isSquareAbove, squareAbove, sumOfLanes } from "../space/squares";
import { Forest, heavierOf, isUnsettled, offerEdge, rankOf } from "./boruvka";
import { boundPoint, gapToBox, uniteBoxes } from "./boxes";
import { hasEuclideanSquares, Node } from "./tree";

@unmanaged
export class OutsiderSearch {
  forest: Forest;
  /** The most points in a group. */
  groupRoom: u32;
  /** Each has room for `groupRoom` points: those that wait for a group, the group, and its part near some leaf. */
  waiting: Ptr<u32>;
  members: Ptr<u32>;
  near: Ptr<u32>;
  /** Room for the group's box, for one more, and for that of each member. */
  box: Ptr<f64>;
  spareBox: Ptr<f64>;
  memberBoxes: Ptr<f64>;
  /** Room for each point. */
  outsiders: Ptr<u32>;
  /** Room for a node and its gap at each depth of the tree. */
  pendingNodes: Ptr<u32>;
  pendingGaps: Ptr<f64>;

  // The open group.
  component: u32 = 0;
  size: u32 = 0;
  leastRow: u32 = 0;
  leastFloor: f64 = 0;
  /** No box with a wider gap than this, as `gapToBox` gives it, holds a better edge. */
  limit: f64 = 0;
  /** The number of boxes and points compared, by which tests bound the work. */
  steps: f64 = 0;
}

/** A gap above this share of the limit may be a tie, which is worth a closer look. */
const NEARLY_ALL: f64 = 1 - 1e-9;

/** Fewer pairs than this are as quick to measure as to rule out together. */
const MIN_PROJECTED_PAIRS: u32 = 256;

/** Completes the least edge of every component. */
export function searchOutsiders(search: OutsiderSearch): void {
  const forest = search.forest;
  const tree = forest.tree;
  const waiting = search.waiting;
  markComponents(forest);
  for (let offset: u32 = 0; offset < tree.bytes; offset += tree.nodeBytes) {
    const leaf = tree.nodeAt(offset);
    if (!leaf.isLeaf) continue;
    for (let point = leaf.start, end = endOfDistinct(leaf); point < end;) {
      let count: u32 = 0;
      for (const last = min(end, point + search.groupRoom); point < last; point++) {
        waiting[count] = point;
        count += u32(isUnsettled(forest, point));
      }
      for (; count > 0; count -= search.size) {
        openGroup(search, count);
        searchFromLeaf(search, leaf);
      }
    }
  }
}

/** Marks each node with the component that holds all of its points, or NONE. */
function markComponents(forest: Forest): void {
  const tree = forest.tree;
  const components = forest.components;
  for (let offset = tree.bytes; offset > 0;) {
    const node = tree.nodeAt((offset -= tree.nodeBytes));
    if (node.isLeaf) {
      let point = node.start + 1;
      while (point < node.end && components[point] == components[node.start]) point++;
      node.mark = point == node.end ? components[node.start] : NONE;
    } else {
      const left = node.after(tree.nodeBytes);
      node.mark = left.mark == left.after(left.span).mark ? left.mark : NONE;
    }
  }
}

/** Of copies in one component, the first has the least row, and stands for all. */
function endOfDistinct(leaf: Node): u32 {
  return leaf.holdsCopies && leaf.mark != NONE ? leaf.start + 1 : leaf.end;
}

/** Takes from the `count` waiting points all that share the first one's component. */
function openGroup(search: OutsiderSearch, count: u32): void {
  const forest = search.forest;
  const tree = forest.tree;
  const waiting = search.waiting;
  const members = search.members;
  const component = forest.components[waiting[0]];
  let size: u32 = 0;
  for (let at: u32 = 0; at < count; at++) {
    const point = waiting[at];
    members[size] = waiting[at - size] = point;
    size += u32(forest.components[point] == component);
  }
  let leastRow = NONE;
  let leastFloor = u64.MAX_VALUE;
  for (let member: u32 = 0; member < size; member++) {
    const box = search.memberBoxes.from(2 * paddedAxesOf(tree.space) * member);
    boundPoint(tree.space, tree.pointAt(members[member]), box);
    // Boxes of integers cannot be united in place.
    const united = search.spareBox;
    uniteBoxes(tree.space, box, member == 0 ? box : search.box, united);
    search.spareBox = search.box;
    search.box = united;
    leastRow = min(leastRow, tree.rows[members[member]]);
    leastFloor = min(leastFloor, forest.floors.word(members[member]));
  }
  search.component = component;
  search.size = size;
  search.leastRow = leastRow;
  search.leastFloor = reinterpret<f64>(leastFloor);
  tightenLimit(search);
}

/** @noinline */
function tightenLimit(search: OutsiderSearch): void {
  const tree = search.forest.tree;
  const outer = outerBound(tree.space, search.forest.leastWeights[search.component]);
  search.limit = hasEuclideanSquares(tree) ? squareAbove(tree.space, outer) : outer;
}

/** @noinline */
function searchFromLeaf(search: OutsiderSearch, leaf: Node): void {
  const forest = search.forest;
  const squaredAxes = hasEuclideanSquares(forest.tree) ? paddedAxesOf(forest.tree.space) : 0;
  // With a constant, the loops over the axes fold away.
  if (squaredAxes == 2) climb(search, leaf, 2);
  else if (squaredAxes == 4) climb(search, leaf, 4);
  else climb(search, leaf, squaredAxes);
  const least = forest.leastWeights[search.component];
  for (let member: u32 = 0; member < search.size; member++) {
    const point = search.members[member];
    forest.floors[point] = heavierOf(forest.floors[point], least);
  }
}

/** Searches the leaf, and then each sibling on the way up, nearer halves first. `squaredAxes` is as in `gapToBox`. */
function climb(search: OutsiderSearch, leaf: Node, squaredAxes: u32): void {
  const forest = search.forest;
  const space = forest.tree.space;
  const nodeBytes = forest.tree.nodeBytes;
  const pendingNodes = search.pendingNodes;
  const pendingGaps = search.pendingGaps;
  let steps: u32 = 0;
  let pending: u32 = 0;
  let searched = leaf;
  let node = leaf;
  for (let gap: f64 = 0; ; steps++) {
    if (gap <= search.limit && node.mark != search.component && mayImprove(search, node, gap)) {
      if (!node.isLeaf) {
        const left = node.after(nodeBytes);
        const right = left.after(left.span);
        const leftGap = gapToBox(space, search.box, left.box(), search.limit, squaredAxes);
        const rightGap = gapToBox(space, search.box, right.box(), search.limit, squaredAxes);
        const isLeftFirst =
          leftGap == rightGap ? forest.minimumOf(left)[0] <= forest.minimumOf(right)[0] : leftGap < rightGap;
        pendingNodes[pending] = changetype<u32>(isLeftFirst ? right : left);
        pendingGaps[pending++] = isLeftFirst ? rightGap : leftGap;
        node = isLeftFirst ? left : right;
        gap = isLeftFirst ? leftGap : rightGap;
        continue;
      }
      steps += searchLeaf(search, node, squaredAxes);
    }
    if (pending > 0) {
      node = changetype<Node>(pendingNodes[--pending]);
      gap = pendingGaps[pending];
      continue;
    }
    if (searched.toParent == 0) break;
    const parent = searched.after(-searched.toParent);
    node = select(searched.after(searched.span), parent.after(nodeBytes), searched.toParent == nodeBytes);
    gap = gapToBox(space, search.box, node.box(), search.limit, squaredAxes);
    searched = parent;
  }
  search.steps += <f64>steps;
}

/** Whether a node within the limit may hold a better edge. */
function mayImprove(search: OutsiderSearch, node: Node, gap: f64): bool {
  const forest = search.forest;
  if (forest.leastEnds[2 * search.component] == NONE) return true;
  const least = forest.leastWeights[search.component];
  if (forest.cores && (search.leastFloor >= least || forest.minimumOf(node)[0] >= least)) return false;
  return gap < search.limit * NEARLY_ALL || !losesNearTie(search, node, least);
}

/** Whole clumps may tie, under Chebyshev's metric or when they are so far apart that sums round alike. @noinline */
function losesNearTie(search: OutsiderSearch, node: Node, least: f64): bool {
  const forest = search.forest;
  const tree = forest.tree;
  const space = tree.space;
  const ends = forest.leastEnds.from(2 * search.component);
  const rank = rankOf(search.leastRow, <u32>forest.minimumOf(node)[0]);
  const losesTie = forest.cores ? true : rank >= rankOf(tree.rows[ends[0]], tree.rows[ends[1]]);
  if (least == 0) return losesTie;

  const own = search.spareBox;
  const other = own.from(paddedAxesOf(space));
  const isOpen = !space.isPeriodic && !space.isGlobe && !space.isCosine;
  const widestGap = isOpen ? findNearestCorners(space, search.box, node.box(), own, other) : 0;
  if (least >= space.inexactFrom && least < Infinity) {
    if (!isOpen) return false;
    if (forest.cores) return distanceBetween(space, own, other, least) >= least;
    const order = compareExactly(space, own, other, tree.pointAt(ends[0]), tree.pointAt(ends[1]));
    return order == 0 ? losesTie : order > 0;
  }
  if (!losesTie) return false;
  const lighter = reinterpret<f64>(reinterpret<u64>(least) - 1);
  return (
    widestGap > lighter || normBetween(space, search.box, node.box(), NEAREST, Infinity) > outerBound(space, lighter)
  );
}

/** Writes the points of two boxes that are nearest to each other, and returns their widest gap along an axis. */
function findNearestCorners(space: Space, a: Ptr<f64>, b: Ptr<f64>, inA: Ptr<f64>, inB: Ptr<f64>): f64 {
  const high = paddedAxesOf(space);
  let widest: f64 = 0;
  for (let axis: u32 = 0; axis < space.dimensions; axis++) {
    inA.setWord(axis, clampTo(space, axis, b.word(axis), a.word(axis), a.word(high + axis)));
    inB.setWord(axis, clampTo(space, axis, inA.word(axis), b.word(axis), b.word(high + axis)));
    widest = max(widest, straightGap(space, axis, inA.word(axis), inB.word(axis)));
  }
  return widest;
}

function clampTo(space: Space, axis: u32, value: u64, low: u64, high: u64): u64 {
  return isBelow(space, axis, value, low) ? low : isBelow(space, axis, high, value) ? high : value;
}

/** Offers the edges from the group to the outsiders in a leaf, and returns the number of steps. */
function searchLeaf(search: OutsiderSearch, leaf: Node, squaredAxes: u32): u32 {
  const forest = search.forest;
  const space = forest.tree.space;
  const boxLength = 2 * (squaredAxes ? squaredAxes : paddedAxesOf(space));
  const near = search.near;
  let limit = search.limit;
  let nearCount: u32 = 0;
  for (let member: u32 = 0, size = search.size; member < size; member++) {
    near[nearCount] = member;
    nearCount += u32(
      gapToBox(space, search.memberBoxes.from(member * boxLength), leaf.box(), limit, squaredAxes) <= limit,
    );
  }
  if (nearCount == 0) return search.size;

  const outsiders = search.outsiders;
  let count = listOutsiders(search, leaf);
  const steps = search.size + (endOfDistinct(leaf) - leaf.start);
  const points = forest.tree.points;
  const stride = space.stride;
  const dimensions = space.dimensions;
  const hasFewAxes = squaredAxes == 2 || squaredAxes == 4;
  if (hasFewAxes && nearCount > 1) count = keepNearBox(search, count, squaredAxes);
  if (squaredAxes != 0 && nearCount * count >= MIN_PROJECTED_PAIRS && arePartedByPlane(search, leaf, count))
    return steps;
  for (let at: u32 = 0; at < nearCount; at++) {
    const member = search.members[near[at]];
    const point = points.from(member * stride);
    for (let place: u32 = 0; place < count; place++) {
      const other = points.from(outsiders[place] * stride);
      const isFar = hasFewAxes
        ? sumOfSquares(point, other, min(dimensions, squaredAxes)) > limit
        : squaredAxes
          ? isSquareAbove(point, other, dimensions, limit)
          : isNormAbove(space, point, other, limit);
      if (isFar) continue;
      offerPair(search, member, outsiders[place]);
      limit = search.limit;
    }
  }
  return steps + nearCount * count;
}

/** Keeps the listed outsiders that are within the limit of the group's box, going by their first three axes. */
function keepNearBox(search: OutsiderSearch, count: u32, paddedAxes: u32): u32 {
  const tree = search.forest.tree;
  const outsiders = search.outsiders;
  const points = tree.points;
  const stride = tree.space.stride;
  const box = search.box;
  const limit = search.limit;
  if (tree.space.dimensions == 1) return count;
  let kept: u32 = 0;
  for (let place: u32 = 0; place < count; place++) {
    const outsider = outsiders[place];
    const point = points.from(outsider * stride);
    const squares = squaresToBox(point.vector(0), box, paddedAxes);
    const third =
      paddedAxes > 2
        ? f64x2.extract_lane(squaresToBox(v128.load64_zero(point.address(2)), box.from(2), paddedAxes), 0)
        : 0;
    outsiders[kept] = outsider;
    kept += u32(sumOfLanes(squares) + third <= limit);
  }
  return kept;
}

/** The squares of the gaps from two coordinates to a box, along their axes. */
function squaresToBox(two: v128, box: Ptr<f64>, paddedAxes: u32): v128 {
  const gaps = f64x2.sub(two, f64x2.pmin(f64x2.pmax(two, box.vector(0)), box.vector(paddedAxes)));
  return f64x2.mul(gaps, gaps);
}

/**
 * Whether the group and the listed outsiders are past the limit along the line between their boxes' middles. Boxes fit
 * loosely around a slanted line of points, so two such lines would otherwise compare all pairs of many leaves.
 * @noinline
 */
function arePartedByPlane(search: OutsiderSearch, leaf: Node, count: u32): bool {
  const space = search.forest.tree.space;
  const high = paddedAxesOf(space);
  const own = search.box;
  const other = leaf.box();
  const direction = search.spareBox;
  let square: f64 = 0;
  let extent: f64 = 0;
  for (let axis: u32 = 0; axis < space.dimensions; axis++) {
    direction[axis] = other[axis] - own[axis] + (other[high + axis] - own[high + axis]);
    square += direction[axis] * direction[axis];
    extent += max(own[high + axis], other[high + axis]) - min(own[axis], other[axis]);
  }
  const length = sqrt(square);
  const gap =
    leastProjection(search, search.outsiders, count, 1) + leastProjection(search, search.members, search.size, -1);
  return hasSafeSquare(length) && gap > length * (sqrt(search.limit) + 2 * extent * toleranceOf(space));
}

/** The least offset of some points from the group's corner, along `sign` times the direction in the spare box. */
function leastProjection(search: OutsiderSearch, positions: Ptr<u32>, count: u32, sign: f64): f64 {
  const tree = search.forest.tree;
  const dimensions = tree.space.dimensions;
  const corner = search.box;
  const direction = search.spareBox;
  let least = Infinity;
  for (let at: u32 = 0; at < count; at++) {
    const point = tree.pointAt(positions[at]);
    let sum: f64 = 0;
    for (let axis: u32 = 0; axis < dimensions; axis++) sum += (point[axis] - corner[axis]) * direction[axis];
    least = min(least, sign * sum);
  }
  return least;
}

/** Lists the points of a leaf that are in other components, and whose core distances leave them a chance. */
function listOutsiders(search: OutsiderSearch, leaf: Node): u32 {
  const forest = search.forest;
  const components = forest.components;
  const cores = forest.cores;
  const own = search.component;
  const least = forest.leastWeights[own];
  const outsiders = search.outsiders;
  const weighsCores = cores ? least < Infinity : false;
  let count: u32 = 0;
  for (let point = leaf.start, end = endOfDistinct(leaf); point < end; point++) {
    outsiders[count] = point;
    count += u32(components[point] != own) & u32(!weighsCores || cores[point] < least);
  }
  return count;
}

/** @noinline */
function offerPair(search: OutsiderSearch, member: u32, outsider: u32): void {
  const forest = search.forest;
  const tree = forest.tree;
  const least = forest.leastWeights[search.component];
  let weight = distanceBetween(tree.space, tree.pointAt(member), tree.pointAt(outsider), least);
  if (forest.cores) weight = heavierOf(weight, heavierOf(forest.cores[member], forest.cores[outsider]));
  if (!offerEdge(forest, search.component, member, outsider, weight)) return;
  tightenLimit(search);
  // The other component's search, if it is still to come, starts from a tighter limit.
  offerEdge(forest, forest.components[outsider], outsider, member, weight);
}
