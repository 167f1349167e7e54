// The one traversal of a tree. It goes down to the leaves that are near a box, and prunes the rest. What becomes of a
// node is up to a visitor, whose type is a generic parameter, so that its two methods are inlined:
//
//   skips(node)              Whether to pass over a near node. The visitor may first deal with all of its points.
//   visit(leaf, start, end)  Takes the positions `start` up to `end` of a near leaf. Returns false to pause there.

import { Ptr } from "../../pointer";
import { greatestSquareWithin } from "../space/distance";
import { paddedAxesOf } from "../space/space";
import { hasSafeSquare } from "../space/squares";
import { gapToBox } from "./boxes";
import { Tree } from "./tree";

/** What a traversal looks for, and where it stands. */
@unmanaged
export class Probe {
  tree: Tree;
  box: Ptr<f64>;
  /** Nodes whose norm from the box is above this are pruned. */
  outer: f64 = 0;
  /** Whether the box, grown by `outer`, may cross the end of a period. */
  wraps: bool = false;
  /** Nodes with no position from `start` up to `end` are pruned too. */
  start: u32 = 0;
  end: u32 = 0;
  /** The offset of the node to begin at. After a pause, it is the offset of the leaf to resume at. */
  node: u32 = 0;
  /** The number of boxes and points compared, by which tests bound the work. */
  steps: f64 = 0;
}

/** Returns false if the visitor paused. */
export function traverse<Visitor>(probe: Probe, visitor: Visitor): bool {
  const tree = probe.tree;
  const outer = probe.outer;
  const hasSafeSquares = outer == 0 ? !tree.hasExtremeScale : hasSafeSquare(outer);
  const usesSquares = tree.space.p == 2 && !tree.space.hasWideAxis && !probe.wraps && hasSafeSquares;
  const limit = usesSquares ? greatestSquareWithin(outer) : outer;
  const squaredAxes = usesSquares ? paddedAxesOf(tree.space) : 0;
  // With a constant, the loop over the axes folds away.
  if (squaredAxes == 2) return visitNodes<Visitor>(probe, visitor, limit, 2);
  if (squaredAxes == 4) return visitNodes<Visitor>(probe, visitor, limit, 4);
  return visitNodes<Visitor>(probe, visitor, limit, squaredAxes);
}

/** `limit` and `squaredAxes` are as in `gapToBox`. */
function visitNodes<Visitor>(probe: Probe, visitor: Visitor, limit: f64, squaredAxes: u32): bool {
  const tree = probe.tree;
  const box = probe.box;
  const start = probe.start;
  const end = probe.end;
  const nodeBytes = tree.nodeBytes;
  const endOfNodes = tree.nodes.address(tree.bytes);
  let node = tree.nodeAt(probe.node);
  let steps: u32 = 0;
  let isDone = true;
  for (; changetype<usize>(node) < endOfNodes && node.start < end; steps++) {
    const gap = gapToBox(tree.space, box, node.box(), limit, squaredAxes);
    if (gap > limit || node.end <= start || visitor.skips(node)) {
      node = node.after(node.span);
    } else if (!node.isLeaf || visitor.visit(node, max(node.start, start), min(node.end, end))) {
      node = node.after(nodeBytes);
    } else {
      isDone = false;
      break;
    }
  }
  probe.node = <u32>(changetype<usize>(node) - tree.nodes.address(0));
  probe.steps += <f64>steps;
  return isDone;
}
