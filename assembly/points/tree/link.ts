// Links the points that near pairs connect, in a union-find forest of positions.
//
// Most pairs in a crowd join points that are linked already. So a node is marked once all of its members are known to
// be in one cluster, and queries of that cluster pass over it. A mark is one point of that cluster, anywhere in the
// tree.

import { NONE, nothing, Ptr } from "../../pointer";
import { link, rootOf } from "../results/union-find";
import { SEGMENT_HEAD } from "./list";
import { addCandidates } from "./load";
import { Node } from "./tree";
import { addPositions, endOfCopies, nextBatch, Walk } from "./walk";
import { isWhollyWithin, wholeRadiusOf } from "./whole-nodes";

/** The mark of a node without members. */
const NO_MEMBER: u32 = NONE - 1;

/** Queries of one cluster pause after this many candidates, since one link often makes the rest needless. */
const ENOUGH_CANDIDATES: u32 = 24;

@unmanaged
export class LinkVisitor {
  walk: Walk;
  parents: Ptr<u32>;
  /** If given, a flag for each position. The flagged points are the members, and only they are linked. */
  members: Ptr<u8> = nothing<u8>();
  /** The root of the batch's queries, or NONE if they are in several clusters. */
  cluster: u32 = 0;
  wholeRadius: f64 = 0;

  takesQuery(position: u32): bool {
    return isMember(this, position);
  }

  startBatch(radius: f64): void {
    const batch = this.walk.batch;
    this.cluster = clusterOf(this, batch.queries[0], batch.queries[batch.queryCount - 1] + 1);
    this.wholeRadius = wholeRadiusOf(this.walk, radius);
  }

  skips(node: Node): bool {
    return skipsNode(this, node);
  }

  mayWellSkip(node: Node, _outer: f64): bool {
    return isInRange(this.walk, node) && node.mark != NONE;
  }

  visit(leaf: Node, start: u32, end: u32): bool {
    const walk = this.walk;
    // Each copy links itself to the first, so the first stands for them all.
    if (leaf.holdsCopies) end = endOfCopies(walk, leaf, start, end, 1);
    if (start == end || this.cluster == NONE || walk.batch.length < ENOUGH_CANDIDATES) {
      return addPositions(walk, start, end);
    }
    walk.cursor.position = start;
    return false;
  }
}

function isMember(linker: LinkVisitor, position: u32): bool {
  return !linker.members || linker.members[position] != 0;
}

/** Other threads may be linking the points outside of a walk's range, so it must not look at their clusters. */
function isInRange(walk: Walk, node: Node): bool {
  return node.start >= walk.lowest && node.end <= walk.highest;
}

/** Whether a node has nothing to link to the queries, or needs only one of its members for that. @noinline */
function skipsNode(linker: LinkVisitor, node: Node): bool {
  const walk = linker.walk;
  if (!isInRange(walk, node)) return false;
  if (node.mark == NONE) node.mark = findMark(linker, node);
  if (node.mark == NONE) return false;
  if (node.mark == NO_MEMBER || rootOf(linker.parents, node.mark) == linker.cluster) return true;
  if (walk.batch.length == walk.batch.capacity || !isWhollyWithin(walk, node, linker.wholeRadius)) return false;
  // Link the queries to a member inside the node. The mark names its cluster, but that point may be too far from them.
  let member = node.start;
  while (!isMember(linker, member)) member++;
  addCandidates(walk.batch, member, member + 1);
  return true;
}

/** A node's mark, or NONE if its members may be in several clusters. An inner node goes by its children's marks. */
function findMark(linker: LinkVisitor, node: Node): u32 {
  const parents = linker.parents;
  if (node.isLeaf) {
    // Copies get linked in order. While the last is still a root, looking at them all would be a waste.
    const isUnfinished = node.holdsCopies && parents[node.end - 1] == node.end - 1 && isMember(linker, node.start);
    return isUnfinished ? NONE : clusterOf(linker, node.start, node.end);
  }
  const left = node.after(linker.walk.targets.nodeBytes);
  const right = left.after(left.span);
  if (left.mark == NONE || right.mark == NONE) return NONE;
  if (left.mark == NO_MEMBER) return right.mark;
  return right.mark == NO_MEMBER || rootOf(parents, left.mark) == rootOf(parents, right.mark) ? left.mark : NONE;
}

/** The root of the one cluster that holds all members in a range, NO_MEMBER if there are none, or else NONE. */
function clusterOf(linker: LinkVisitor, start: u32, end: u32): u32 {
  let cluster = NO_MEMBER;
  for (let position = start; position < end; position++) {
    if (!isMember(linker, position)) continue;
    const root = rootOf(linker.parents, position);
    if (cluster != NO_MEMBER && root != cluster) return NONE;
    cluster = root;
  }
  return cluster;
}

/** Goes on to the walk's next batch, which is then listed for `linkSegments`. Returns false at the end. */
export function nextLinkedBatch(linker: LinkVisitor): bool {
  return nextBatch<LinkVisitor>(linker.walk, linker);
}

/** Joins each query's cluster with those of its matches that are members. */
export function linkSegments(linker: LinkVisitor, segments: Ptr<u32>, length: u32): void {
  const parents = linker.parents;
  const members = linker.members;
  for (let start: u32 = 0; start < length; start += SEGMENT_HEAD + segments[start + 1]) {
    const matches = segments.from(start + SEGMENT_HEAD);
    let root = rootOf(parents, segments[start]);
    for (let i: u32 = 0, count = segments[start + 1]; i < count; i++) {
      const match = matches[i];
      if (parents[match] == root || (members && !members[match])) continue;
      root = link(parents, root, rootOf(parents, match));
      parents[match] = root;
    }
    parents[segments[start]] = root;
  }
}
