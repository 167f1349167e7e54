// Joins trees that were grown apart. The top tree has a few large leaves, and the points of each are a tree of their
// own.

import { Ptr } from "../../pointer";
import { Node, Tree } from "./tree";

/** Fills the empty `tree` with the nodes of `top`, and with the next of the `subtrees` in place of each leaf. */
export function graftSubtrees(tree: Tree, top: Tree, subtrees: Ptr<u32>): void {
  tree.hasExtremeScale = top.hasExtremeScale;
  graft(tree, top.nodeAt(0), 0, subtrees);
}

/** Appends a node of the top tree and all that is under it. Returns the subtrees that remain. @noinline */
function graft(tree: Tree, node: Node, parentOffset: u32, subtrees: Ptr<u32>): Ptr<u32> {
  const offset = tree.bytes;
  if (node.isLeaf) {
    appendSubtree(tree, changetype<Tree>(subtrees[0]), node);
    subtrees = subtrees.from(1);
  } else {
    appendNodes(tree, node, tree.nodeBytes);
    const left = node.after(tree.nodeBytes);
    subtrees = graft(tree, left, offset, subtrees);
    subtrees = graft(tree, left.after(left.span), offset, subtrees);
  }
  tree.nodeAt(offset).span = tree.bytes - offset;
  tree.nodeAt(offset).toParent = offset - parentOffset;
  return subtrees;
}

/** A subtree counts its positions and depths from the leaf that it replaces. */
function appendSubtree(tree: Tree, subtree: Tree, leaf: Node): void {
  appendNodes(tree, subtree.nodeAt(0), subtree.bytes);
  for (let offset = tree.bytes - subtree.bytes; offset < tree.bytes; offset += tree.nodeBytes) {
    const node = tree.nodeAt(offset);
    node.start += leaf.start;
    node.end += leaf.start;
    node.depth += leaf.depth;
  }
  tree.depth = max(tree.depth, leaf.depth + subtree.depth);
  if (subtree.hasExtremeScale) tree.hasExtremeScale = true;
}

function appendNodes(tree: Tree, first: Node, bytes: u32): void {
  memory.copy(tree.nodes.address(tree.bytes), changetype<usize>(first), bytes);
  tree.bytes += bytes;
}
