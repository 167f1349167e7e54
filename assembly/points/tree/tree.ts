// A k-d tree, built in place: the points themselves are reordered, so that those of each node are a range of positions.
//
// Nodes lie in preorder, so a traversal needs no stack. It steps to the next node to go down, and over a node's whole
// span to pass it by:
//
//   | root | left | left's left | left's right | right | ... |
//          '----------- span of left ----------'

import { nothing, Ptr } from "../../pointer";
import { Space } from "../space/space";

/** The head of a node, which its box follows. Nodes hold no addresses, so a tree can be moved. */
@unmanaged
export class Node {
  start: u32;
  end: u32;
  /** The bytes of the node and of all nodes under it. */
  span: u32;
  /** The bytes back to the parent, or 0 for the root. */
  toParent: u32;
  depth: u32;
  /** What a search has learnt about the node's points, or NONE. */
  mark: u32;
  isLeaf: bool;
  /** Whether it is a leaf of any number of copies of one point, which no cut can part. */
  holdsCopies: bool;

  box(): Ptr<f64> {
    return changetype<Ptr<f64>>(this.after(NODE_HEAD_BYTES));
  }

  after(bytes: u32): Node {
    return changetype<Node>(changetype<usize>(this) + bytes);
  }
}

export const NODE_HEAD_BYTES: u32 = 32;

@unmanaged
export class Tree {
  space: Space;
  points: Ptr<f64>;
  /** The row of the point at each position. */
  rows: Ptr<u32>;
  length: u32;
  nodeBytes: u32;
  nodes: Ptr<u8> = nothing<u8>();
  /** The bytes of all nodes so far. */
  bytes: u32 = 0;
  depth: u32 = 0;
  /** Whether some box is so large or so small that squares of its gaps would overflow or underflow. */
  hasExtremeScale: bool = false;

  nodeAt(offset: u32): Node {
    return changetype<Node>(this.nodes.address(offset));
  }

  pointAt(position: u32): Ptr<f64> {
    return this.points.from(position * this.space.stride);
  }
}

/** The offset of the first leaf of copies from `offset` on, or the tree's bytes if there is none. */
export function findCopies(tree: Tree, offset: u32): u32 {
  while (offset < tree.bytes && !tree.nodeAt(offset).holdsCopies) offset += tree.nodeBytes;
  return offset;
}

/** Whether sums of squared differences may stand for the norms among a tree's points. */
export function hasEuclideanSquares(tree: Tree): bool {
  return tree.space.p == 2 && !tree.space.hasWideAxis && !tree.space.isPeriodic && !tree.hasExtremeScale;
}
