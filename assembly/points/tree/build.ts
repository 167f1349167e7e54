// Builds the tree of `tree.ts` in place, by Maneewongvatana and Mount's rule of cutting at the middle.
//
// A node is cut across the widest axis of its box, which keeps boxes about as long as they are wide however the points
// clump. Finding a box takes a pass over the points. So a node starts with its side of its parent's box, and is bounded
// anew only if a lopsided cut shows that to be loose. Leaves get their true boxes, and hand them up.

import { multiplier } from "../../hash/mix";
import { NONE, Ptr } from "../../pointer";
import { paddedAxesOf, isBelow, middleOf, Space, straightGap } from "../space/space";
import { boundPoints, uniteBoxes } from "./boxes";
import { Node, Tree } from "./tree";

/** Cuts at the middle may make a path this much deeper than twice that of a balanced tree. */
const SPARE_DEPTH: u32 = 24;

/** A cut on a deeper path takes off about one point in this many, or more. */
const SAMPLED_POINTS: u32 = 64;

/** A cut is lopsided if it leaves under one point in this many on one side. */
const LOPSIDED: u32 = 4;

/**
 * Adds nodes until the tree is complete, which it reports, or until they fill `room` bytes. It can then be called again
 * with more room. `sides` has room for a bit for each point, in whole words.
 */
export function growTree(tree: Tree, room: u32, leafPoints: u32, sides: Ptr<u64>, seed: u32): bool {
  const space = tree.space;
  const nodeBytes = tree.nodeBytes;
  if (tree.bytes == 0) addNode(tree, 0, tree.length, tree.nodeAt(0), 0);
  // The last node is always the one that is still to be cut.
  while (room - tree.bytes >= nodeBytes) {
    let node = tree.nodeAt(tree.bytes - nodeBytes);
    const length = node.end - node.start;
    const parent = node.after(-node.toParent);
    const sibling = parent.end - parent.start - length;
    const inherits = length > leafPoints && min(length, sibling) * LOPSIDED >= length + sibling;
    let middle = node.start;
    if (inherits) {
      inheritBox(space, node, parent);
      middle = cutNode(tree, node, sides, seed, false);
    }
    if (middle == node.start || middle == node.end) {
      boundPoints(space, tree.pointAt(node.start), length, node.box());
      middle = length > leafPoints ? cutNode(tree, node, sides, seed, true) : node.start;
    }
    if (middle > node.start) {
      addNode(tree, node.start, middle, node, node.depth + 1);
      continue;
    }

    // A leaf completes each ancestor that ends where it does. The first other ancestor gets its right child.
    node.isLeaf = true;
    const end = node.end;
    for (; node.end == end; node = node.after(-node.toParent)) {
      node.span = <u32>(tree.nodes.address(tree.bytes) - changetype<usize>(node));
      const left = node.after(nodeBytes);
      if (!node.isLeaf) uniteBoxes(space, left.box(), left.after(left.span).box(), node.box());
      if (node.toParent == 0) return true;
    }
    addNode(tree, end, node.end, node, node.depth + 1);
  }
  return false;
}

function addNode(tree: Tree, start: u32, end: u32, parent: Node, depth: u32): void {
  const node = tree.nodeAt(tree.bytes);
  node.start = start;
  node.end = end;
  node.toParent = <u32>(changetype<usize>(node) - changetype<usize>(parent));
  node.depth = depth;
  node.mark = NONE;
  node.isLeaf = node.holdsCopies = false;
  tree.bytes += tree.nodeBytes;
  tree.depth = max(tree.depth, depth);
}

/** Gives a node its half of its parent's box. That only guides its cut, so it need not hold all of its points. */
function inheritBox(space: Space, node: Node, parent: Node): void {
  const paddedAxes = paddedAxesOf(space);
  const box = node.box();
  for (let i: u32 = 0; i < 2 * paddedAxes; i += 2) box.setVector(i, parent.box().vector(i));
  const axis = widestAxis(space, parent.box());
  const middle = middleOf(space, axis, box.word(axis), box.word(paddedAxes + axis));
  box.setWord(node.start == parent.start ? paddedAxes + axis : axis, middle);
}

function widestAxis(space: Space, box: Ptr<f64>): u32 {
  let axis: u32 = 0;
  // Widths are not negative, so they order as their bits do, and integers can be compared with no branch.
  let widest: u64 = 0;
  for (let other: u32 = 0; other < space.dimensions; other++) {
    const width = reinterpret<u64>(straightGap(space, other, box.word(other), box.word(paddedAxesOf(space) + other)));
    axis = select(other, axis, width > widest);
    widest = max(widest, width);
  }
  return axis;
}

/**
 * Parts the points of a node, and returns where its right half starts. If its box `isTrue`, both halves get a point,
 * unless it holds copies. @noinline
 */
function cutNode(tree: Tree, node: Node, sides: Ptr<u64>, seed: u32, isTrue: bool): u32 {
  const space = tree.space;
  const axis = widestAxis(space, node.box());
  const low = node.box().word(axis);
  const high = node.box().word(paddedAxesOf(space) + axis);
  const width = straightGap(space, axis, low, high);
  if (width == 0) return isTrue ? cutCopies(tree, node, sides) : node.start;
  if (width < 1e-90 || width > 1e90) tree.hasExtremeScale = true;

  // Outliers at every scale would be cut off one at a time. Past a point, a sample keeps the depth logarithmic.
  const length = node.end - node.start;
  let cut = middleOf(space, axis, low, high);
  if (node.depth > SPARE_DEPTH + 2 * (clz(length) - clz(tree.length))) {
    cut = clampToSample(tree, node, axis, cut, seed);
  }
  return partition(tree, node, axis, isBelow(space, axis, low, cut) ? cut : successorOf(space, axis, low), sides);
}

/**
 * Moves a cut just far enough to lie among some random points, so that each side gets a share of the node. Moving it
 * farther would leave outliers in every leaf, whose boxes would then all overlap.
 */
function clampToSample(tree: Tree, node: Node, axis: u32, cut: u64, seed: u32): u64 {
  let nearest = cut;
  for (let draw: u32 = 0; draw < SAMPLED_POINTS; draw++) {
    const offset = <u32>(multiplier(seed + draw, tree.bytes) >> 32) % (node.end - node.start);
    const value = tree.pointAt(node.start + offset).word(axis);
    const isLow = isBelow(tree.space, axis, value, cut);
    if (draw > 0 && isLow != isBelow(tree.space, axis, nearest, cut)) return cut;
    if (draw == 0 || isLow == isBelow(tree.space, axis, nearest, value)) nearest = value;
  }
  return nearest;
}

function successorOf(space: Space, axis: u32, value: u64): u64 {
  if (space.isWide[axis] || reinterpret<f64>(value) > 0) return value + 1;
  return reinterpret<f64>(value) == 0 ? 1 : value - 1;
}

/** Points in one place are copies, unless they are on the globe and their angles differ by a few nanometres. */
function cutCopies(tree: Tree, node: Node, sides: Ptr<u64>): u32 {
  const first = tree.pointAt(node.start);
  for (let column = tree.space.dimensions; column < tree.space.stride; column++) {
    for (let position = node.start; position < node.end; position++) {
      const value = tree.pointAt(position)[column];
      if (value != first[column])
        return partition(tree, node, column, reinterpret<u64>(max(value, first[column])), sides);
    }
  }
  node.holdsCopies = true;
  return node.start;
}

/**
 * Moves the points that are below `cut` to the front of a node, and returns where the others start. As in Edelkamp and
 * Weiss's BlockQuicksort, it first notes each point's side with no branch, and then swaps those that are on the wrong
 * one. @noinline
 */
function partition(tree: Tree, node: Node, axis: u32, cut: u64, sides: Ptr<u64>): u32 {
  const stride = tree.space.stride;
  const points = tree.pointAt(node.start);
  const rows = tree.rows.from(node.start);
  const length = node.end - node.start;
  const below = noteSides(points.from(axis), stride, length, cut, tree.space.isWide[axis], sides);
  // With a constant, the loop over the axes folds away.
  if (stride == 2) swapStrays(points, rows, 2, length, below, sides);
  else if (stride == 3) swapStrays(points, rows, 3, length, below, sides);
  else swapStrays(points, rows, stride, length, below, sides);
  return node.start + below;
}

/** Sets a bit for each value that is below the cut, and returns how many they are. */
function noteSides(values: Ptr<f64>, stride: u32, length: u32, cut: u64, isWide: bool, sides: Ptr<u64>): u32 {
  const cuts = i64x2.splat(cut);
  let below: u32 = 0;
  for (let first: u32 = 0; first < length; first += 64) {
    const count = min<u32>(length - first, 64);
    let bits: u64 = 0;
    let i: u32 = 0;
    for (const vectored: u32 = isWide ? 0 : count & ~3; i < vectored; i += 4, values = values.from(4 * stride)) {
      const ab = v128.load64_lane(values.address(stride), v128.load64_zero(values.address(0)), 1);
      const cd = v128.load64_lane(values.address(3 * stride), v128.load64_zero(values.address(2 * stride)), 1);
      bits |= (<u64>i32x4.bitmask(v128.shuffle<u32>(f64x2.lt(ab, cuts), f64x2.lt(cd, cuts), 0, 2, 4, 6))) << i;
    }
    for (; i < count; i++, values = values.from(stride)) {
      bits |= u64(isWide ? values.word(0) < cut : values[0] < reinterpret<f64>(cut)) << i;
    }
    sides[first / 64] = bits;
    below += <u32>popcnt(bits);
  }
  return below;
}

/** Swaps each point before `below` whose bit is clear with a later one whose bit is set. There are as many of each. */
function swapStrays(points: Ptr<f64>, rows: Ptr<u32>, stride: u32, length: u32, below: u32, sides: Ptr<u64>): void {
  if (below == length) return;
  let front: u32 = 0;
  let frontStrays = ~sides[0];
  for (let back = below & ~63; back < length; back += 64) {
    let backStrays = back < below ? (sides[back / 64] >> (below - back)) << (below - back) : sides[back / 64];
    for (; backStrays != 0; backStrays &= backStrays - 1, frontStrays &= frontStrays - 1) {
      while (frontStrays == 0) frontStrays = ~sides[(front += 64) / 64];
      const i = front + <u32>ctz(frontStrays);
      const j = back + <u32>ctz(backStrays);
      const row = rows[i];
      rows[i] = rows[j];
      rows[j] = row;
      swapPoints(points.from(i * stride), points.from(j * stride), stride);
    }
  }
}

function swapPoints(a: Ptr<f64>, b: Ptr<f64>, stride: u32): void {
  if (stride > 1) swapTwo(a, b);
  for (let axis: u32 = 2; axis + 1 < stride; axis += 2) swapTwo(a.from(axis), b.from(axis));
  if (stride & 1) {
    const last = a.word(stride - 1);
    a.setWord(stride - 1, b.word(stride - 1));
    b.setWord(stride - 1, last);
  }
}

function swapTwo(a: Ptr<f64>, b: Ptr<f64>): void {
  const two = a.vector(0);
  a.setVector(0, b.vector(0));
  b.setVector(0, two);
}
