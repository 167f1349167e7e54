// Elects leaders in the order of the rows. Each claims the free points around it, in a traversal of its own. A leaf is
// marked once none of its points is free, and later leaders pass over it.

import { NONE, Ptr } from "../../pointer";
import { isWithin, outerBound, Radii } from "../space/distance";
import { isSquareAbove, squareAbove } from "../space/squares";
import { boundPoint } from "./boxes";
import { Probe, traverse } from "./traverse";
import { hasEuclideanSquares, Node } from "./tree";

@unmanaged
export class LeaderVisitor {
  probe: Probe;
  radii: Radii;
  /** The position of each row. */
  positions: Ptr<u32>;
  /** For each position, the row of its leader, which may be its own, or NONE while it is free. */
  leaders: Ptr<u32>;
  /** The row that is claiming points. */
  leader: u32 = 0;
  /** A point whose square from the leader is above this is too far. It is infinite where squares tell nothing. */
  farSquare: f64 = 0;

  skips(node: Node): bool {
    return node.mark != NONE;
  }

  visit(leaf: Node, _start: u32, _end: u32): bool {
    claimLeaf(this, leaf);
    return true;
  }
}

/** @noinline */
function claimLeaf(election: LeaderVisitor, leaf: Node): void {
  const tree = election.probe.tree;
  const space = tree.space;
  const leaders = election.leaders;
  const leader = election.leader;
  const point = tree.pointAt(election.positions[leader]);
  if (leaf.holdsCopies && !isWithin(space, point, tree.pointAt(leaf.start), election.radii, 0)) return;
  let free: u32 = 0;
  for (let position = leaf.start; position < leaf.end; position++) {
    if (leaders[position] != NONE) continue;
    const other = tree.pointAt(position);
    const isFar = election.farSquare < Infinity && isSquareAbove(point, other, space.dimensions, election.farSquare);
    if (!isFar && isWithin(space, point, other, election.radii, 0)) leaders[position] = leader;
    else free++;
  }
  if (free == 0) leaf.mark = leader;
  election.probe.steps += <f64>(leaf.end - leaf.start);
}

/** Makes each free row from `start` up to `end` in turn the leader of all free points within the radius. */
export function electLeaders(election: LeaderVisitor, start: u32, end: u32): void {
  const probe = election.probe;
  const tree = probe.tree;
  probe.outer = outerBound(tree.space, election.radii.values[0]);
  probe.wraps = tree.space.isPeriodic;
  probe.end = tree.length;
  election.farSquare = hasEuclideanSquares(tree) ? squareAbove(tree.space, probe.outer) : Infinity;
  for (let row = start; row < end; row++) {
    const position = election.positions[row];
    if (election.leaders[position] != NONE) continue;
    boundPoint(tree.space, tree.pointAt(position), probe.box);
    election.leader = row;
    probe.node = 0;
    traverse<LeaderVisitor>(probe, election);
  }
}
