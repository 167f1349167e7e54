// Finds the nodes that lie wholly within the radius of every query of a batch. Counting and linking deal with such a
// node at once, which keeps their work linear where nearly all pairs match.

import { FARTHEST, innerBound, normBetween } from "../space/distance";
import { Node } from "./tree";
import { EARLIER_POINTS, Walk } from "./walk";

/** Smaller nodes are not tested, since comparing their points costs about as much. */
export const MIN_WHOLE_POINTS: u32 = 64;

/** The norm within which a node surely matches, or 0 if no node can match all of the batch's queries. @noinline */
export function wholeRadiusOf(walk: Walk, radius: f64): f64 {
  if (walk.staysInLeaf || walk.radii.step) return 0;
  const batch = walk.batch;
  const inner = innerBound(batch.space, radius);
  // Queries that share a match lie within twice the radius of each other.
  return inner > 0 && normBetween(batch.space, batch.box, batch.box, FARTHEST, 2 * inner) <= 2 * inner ? inner : 0;
}

/** Whether every query of the batch matches every point of a node, and none of those was in an earlier batch. */
export function isWhollyWithin(walk: Walk, node: Node, wholeRadius: f64): bool {
  if (wholeRadius == 0 || node.end - node.start < MIN_WHOLE_POINTS) return false;
  const batch = walk.batch;
  const end = walk.scope == EARLIER_POINTS ? min(walk.highest, batch.queries[0]) : walk.highest;
  if (node.start < walk.probe.start || node.end > end) return false;
  return normBetween(batch.space, batch.box, node.box(), FARTHEST, wholeRadius) <= wholeRadius;
}
