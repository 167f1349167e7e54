// Cuts space into cells. `assembly/points/grid/cells.ts` describes the keys that come of it.

import { AxisCut, pointKernels, TAG_AXES } from "../../../build/points";
import { drawFraction, type Random } from "../../random";
import { tuning } from "../../tuning";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { type PointBlock } from "../space/block";

export interface Cells {
  readonly radius: number;
  /** Coordinates within the radius of each other are at most this many steps apart. A power of two. */
  readonly stepsPerRadius: number;
  /** A cell is 2^this steps wide. */
  readonly stepBits: number;
  /** The axes to use, of which only as many count as there are multipliers. */
  readonly axes: readonly number[];
  readonly multipliers: readonly number[];
}

/** Up to this many steps from the origin, rounding errs by under 2^-11 of a step, which the slack absorbs. */
const MAX_BOUNDED_STEPS = 2 ** 42;

/** Points whose keys are written at a time. It is even, since keys are written two at a time. */
export function keyBatchRows(): number {
  return tuning.blockBytes / 4;
}

/** Cells fitted to one block: all that it takes to write its points' keys. It lasts until the frame ends. */
export interface CellLayout extends Cells {
  readonly block: PointBlock;
  /** One for each multiplier. */
  readonly cuts: readonly Ptr<"AxisCut">[];
  /** Where too many floats are too large to scale, they are divided by this. Otherwise it is 0. */
  readonly unboundedWidth: number;
}

export function fitCells(scratch: Scratch, block: PointBlock, cells: Cells, random: Random): CellLayout {
  const { coordinates, rows, stride, magnitude, isWide } = block;
  const { radius, stepsPerRadius, stepBits, axes, multipliers } = cells;
  // Cells are too wide by a random amount, so that no lattice can keep in step with them.
  const slack = 1 + 2 ** -10 + drawFraction(random) / 64;
  const limit = MAX_BOUNDED_STEPS / (stepsPerRadius / radius / slack);
  // Outliers may share a cell while their pairs are no more than the points.
  const isBounded =
    magnitude < limit ||
    (limit > 0 && pointKernels(scratch).countRemote(coordinates, rows * stride, limit) ** 2 <= rows);
  const cuts = multipliers.map((cellMultiplier, place) => {
    const scale = stepsPerRadius / (isWide[axes[place]] ? Math.max(radius, 1) : radius) / slack;
    const tagWeight = place < TAG_AXES ? 256 ** place : 0;
    return scratch.place(AxisCut, { scale, limit, stride, stepBits, cellMultiplier, tagWeight });
  });
  // The last term keeps the width above twice the radius where the product rounds down to it, or is 0.
  const unboundedWidth = isBounded ? 0 : 2 * radius * slack + Number.MIN_VALUE;
  return { radius, stepsPerRadius, stepBits, axes, multipliers, block, cuts, unboundedWidth };
}

/** Writes the keys of the `length` points at `points`, which are laid out as the block's are. */
export function writeKeys(
  scratch: Scratch,
  layout: CellLayout,
  points: Ptr<"f64">,
  length: number,
  keys: Ptr<"u64">,
): void {
  const { block, axes, cuts, unboundedWidth, stepsPerRadius } = layout;
  const { isWide } = block;
  const kernels = pointKernels(scratch);
  const startsInPlane =
    !unboundedWidth && cuts.length > 1 && axes[0] === 0 && axes[1] === 1 && !isWide[0] && !isWide[1];
  if (startsInPlane) kernels.writePlaneKeys(cuts[0], cuts[1], points, length, keys);
  else scratch.u64.fill(keys, length, 0);
  for (let place = startsInPlane ? 2 : 0; place < cuts.length; place++) {
    const axis = scratch.f64.from(points, axes[place]);
    if (isWide[axes[place]]) kernels.addIntegerAxis(cuts[place], axis, length, keys);
    else if (unboundedWidth) kernels.addUnboundedAxis(cuts[place], axis, length, keys, unboundedWidth, stepsPerRadius);
    else kernels.addFloatAxis(cuts[place], axis, length, keys);
  }
}
