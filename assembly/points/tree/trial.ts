// Counts what a search would look at, so that its cost can be foretold from the tree of a sample.

import { Ptr } from "../../pointer";
import { boundBoxes, isNormAbove } from "../space/bounds";
import { FARTHEST, normBetween, POINTS } from "../space/distance";
import { boundPoint } from "./boxes";
import { Node, Tree } from "./tree";

/** The tree's points must be floats. */
@unmanaged
export class Trial {
  tree: Tree;
  /** Room for a box. */
  box: Ptr<f64>;
  /** If above 0, a query looks only this fraction of the way to its nearest point. */
  fractionOfNearest: f64;
  /** The boxes and points that the queries so far have met, and how many of those points were within their reach. */
  steps: u32 = 0;
  matches: u32 = 0;
}

/** Adds the counts of a query that looks as far as the norm `reach`. */
export function tryQuery(trial: Trial, query: Ptr<f64>, reach: f64): void {
  const tree = trial.tree;
  const space = tree.space;
  const seeksNearest = trial.fractionOfNearest > 0;
  for (let position: u32 = 0; seeksNearest && position < tree.length; position++) {
    const point = tree.pointAt(position);
    if (!isNormAbove(space, query, point, reach)) reach = min(reach, normBetween(space, query, point, POINTS, reach));
  }
  if (seeksNearest) reach *= trial.fractionOfNearest;
  boundPoint(space, query, trial.box);
  for (let offset: u32 = 0; offset < tree.bytes; trial.steps++) {
    const node = tree.nodeAt(offset);
    const isNear = boundBoxes(space, trial.box, node.box(), reach) <= reach;
    const isWhole = isNear && !seeksNearest && isWhollyWithin(trial, node, reach);
    if (isWhole) trial.matches += node.end - node.start;
    offset += isNear && !isWhole ? tree.nodeBytes : node.span;
    if (!isNear || isWhole || !node.isLeaf) continue;
    if (!node.holdsCopies) trial.steps += node.end - node.start;
    for (let position = node.start; position < node.end; position++) {
      trial.matches += u32(!isNormAbove(space, query, tree.pointAt(position), reach));
    }
  }
}

/** A search takes such a node without a look at its points. Its first point spares most nodes the slower test. */
function isWhollyWithin(trial: Trial, node: Node, reach: f64): bool {
  const space = trial.tree.space;
  if (isNormAbove(space, trial.box, trial.tree.pointAt(node.start), reach)) return false;
  return normBetween(space, trial.box, node.box(), FARTHEST, reach) <= reach;
}
