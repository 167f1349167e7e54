// Shares one walk of the tree among the groups of queries in a few neighbouring leaves.
//
// A leaf in space touches 26 others, and its own walk would load them all to keep a rim of each. Eight leaves together
// touch only 56. So the candidates of such a region are loaded once, and each group picks its own from those.
//
//   +-------------+
//   | +---+---+ . |   . the region's candidates
//   | | a | b | . |
//   | +---+---+ . |   a to d: its leaves
//   | | c | d | . |
//   | +---+---+ . |
//   +-------------+

import { NONE } from "../../pointer";
import { outerBound } from "../space/distance";
import { boxPitchOf } from "../space/space";
import { boundQueries, frameBox } from "./batch";
import { loadBatch, loadFromRegion, takesFusedLoad } from "./load";
import { Node, Tree } from "./tree";
import { EARLIER_POINTS, searchTree, Walk } from "./walk";

/** Groups take the region's scale. A radius that is a smaller part of it would leave too many keys in doubt. */
const MIN_SCALED_RADIUS: f64 = 1.0 / 64;

@unmanaged
export class Region {
  /** A walk of the same trees for all points, with its own batch and cursor. */
  walk: Walk;
  /** The most queries in a region. */
  maxPoints: u32;
  /** The position at which the last region ends. */
  end: u32 = 0;
  /** Its batch has every point within this radius of it. It is negative if the groups must walk by themselves. */
  radius: f64 = 0;
}

/** Starts a new region at the walk's group, unless that is in the last one. The walk must have a `region`. @noinline */
export function enterRegion(walk: Walk, start: u32, radius: f64): void {
  const region = walk.region;
  if (start < region.end) return;
  let node = walk.queries.nodeAt(walk.cursor.leaf);
  for (; node.toParent != 0; node = node.after(-node.toParent)) {
    const parent = node.after(-node.toParent);
    if (parent.start != start || parent.end > min(start + region.maxPoints, walk.end)) break;
  }
  region.end = node.end;
  region.radius = -1;
  if (node.isLeaf || holdsHeap(walk.queries, node)) return;

  const own = region.walk;
  const batch = own.batch;
  const outer = outerBound(batch.space, radius);
  for (let i: u32 = 0; i < 2 * boxPitchOf(batch.space); i += 2) batch.box.setVector(i, node.box().vector(i));
  frameBox(batch, outer, 0);
  if (!takesFusedLoad(batch) || !(outer * batch.scale >= MIN_SCALED_RADIUS)) return;
  own.highest = walk.scope == EARLIER_POINTS ? min(walk.highest, node.end) : walk.highest;
  // A heap that does not fit ends the search. The groups know better what to do with it.
  own.heapPoints = walk.heapPoints == NONE ? batch.capacity + 1 : walk.heapPoints;
  own.cursor.node = own.cursor.position = 0;
  own.steps = 0;
  const isComplete = searchTree(own, radius, outer);
  walk.steps += own.steps + <f64>batch.length;
  if (!isComplete) return;
  loadBatch(batch, own.queries, own.targets, outer);
  region.radius = radius;
}

/** Where points repeat, a group's own walk can take a whole heap for the price of one copy. */
function holdsHeap(tree: Tree, root: Node): bool {
  for (let offset: u32 = 0; offset < root.span; offset += tree.nodeBytes) if (root.after(offset).isHeap) return true;
  return false;
}

/** Whether the region has all candidates of the listed queries, and none of those has been handed over yet. */
export function isServedByRegion(walk: Walk, radius: f64): bool {
  const isFresh = walk.cursor.node == 0 && walk.cursor.position == 0;
  return isFresh && walk.batch.queries[0] < walk.region.end && radius <= walk.region.radius;
}

/** Fills a batch for its listed queries, which lie in the region, with the candidates within `outer` of them. */
export function pickFromRegion(walk: Walk, outer: f64): void {
  const source = walk.region.walk.batch;
  boundQueries(walk.batch, walk.queries);
  frameBox(walk.batch, outer, source.scale);
  loadFromRegion(walk.batch, walk.queries, source, outer);
}
