// Elects leaders in a tree. Rows come in no useful order, so each traversal waits on memory. That is slower than a
// grid, but parts points on any axis.

import { clusterKernels, LeaderVisitor } from "../../../build/clusters";
import { pointKernels } from "../../../build/points";
import { Probe } from "../../../build/tree";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { placeRadii, type Radius } from "../space/radius";
import { boxLengthOf, positionsOf, type PointTree } from "./build";

/** Rows are elected this many at a time, which lets the engine swap in its optimized code between calls. */
const ELECTED_ROWS = 4096;

/** Writes the leader of each row. */
export function electInTree(scratch: Scratch, tree: PointTree, radius: Radius, leaders: Ptr<"u32">): void {
  const { rows } = tree.block;
  const [positions, byPosition] = [positionsOf(scratch, tree), scratch.u32.reserveFilled(rows, 0xff)];
  const probe = scratch.place(Probe, { tree: tree.struct, box: scratch.f64.reserve(boxLengthOf(tree.block)) });
  const radii = placeRadii(scratch, radius);
  const election = scratch.place(LeaderVisitor, { probe, radii, positions, leaders: byPosition });
  for (let start = 0; start < rows; start += ELECTED_ROWS) {
    clusterKernels(scratch).electLeaders(election, start, Math.min(start + ELECTED_ROWS, rows));
  }
  pointKernels(scratch).gather32(byPosition, positions, rows, leaders);
}
