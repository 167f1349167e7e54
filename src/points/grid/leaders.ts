// Elects leaders in a grid, in the order of the rows. Only rows that are still free look around them. Leaders are more
// than the radius apart, so few of them see any one point, however crowded the grid.

import { pointKernels } from "../../../build/points";
import type { Random } from "../../random";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { PointBlock } from "../space/block";
import { outerBound, type Radius } from "../space/radius";
import { buildGrid } from "./grid";
import { prepareSweep, sweepMatches } from "./sweep";

/** The grid must be able to use every axis. `leaders` is as in `claimFollowers`. */
export function electInGrid(
  scratch: Scratch,
  block: PointBlock,
  radius: Radius,
  random: Random,
  leaders: Ptr<"u32">,
): void {
  const { claimFollowers, gather32, invertOrder } = pointKernels(scratch);
  const grid = buildGrid(scratch, block, outerBound(scratch, block, radius), random);
  const positions = scratch.u32.reserve(grid.length);
  invertOrder(grid.rows, 0, grid.length, positions);
  const sweep = prepareSweep(scratch, block, grid, radius);
  const cursor = scratch.u32.reserveFilled(1, 0);
  const { pairs, next } = sweepMatches(scratch, sweep, cursor, grid.length, { leaders, positions });
  for (let count; (count = next()) > 0;) {
    gather32(grid.rows, pairs, 2 * count, pairs);
    claimFollowers(leaders, pairs, count);
  }
}
