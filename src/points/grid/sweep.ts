// Sweeps a grid for the pairs within a radius.

import { pointKernels, Sweep, SWEEP_WINDOW } from "../../../build/points";
import type { Chunk } from "../../wasm/chunks";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { Matches } from "../results/matches";
import { gatherBlock, type PointBlock } from "../space/block";
import { placeRadii, type Radius } from "../space/radius";
import { pointTuning } from "../tuning";
import { withOpposites, type Grid } from "./grid";

/** The matches of a block, from its grid. A `cursor` says where to begin, and moves on with each batch. */
export function gridMatches(
  scratch: Scratch,
  block: PointBlock,
  grid: Grid,
  radius: Radius,
  cursor?: Ptr<"u32">,
): Matches {
  const sweep = prepareSweep(scratch, block, grid, radius);
  const chunks = scratch.split(grid.length);
  if (!cursor && chunks.length > 1) return jointMatches(scratch, sweep, chunks);
  return sweepMatches(scratch, sweep, cursor ?? scratch.u32.reserveFilled(1, 0), grid.length);
}

interface GridSweep {
  readonly grid: Grid;
  /** The points in the grid's order. */
  readonly block: PointBlock;
  readonly radii: Ptr<"Radii">;
}

export function prepareSweep(scratch: Scratch, block: PointBlock, grid: Grid, radius: Radius): GridSweep {
  return { grid, block: gatherBlock(scratch, block, grid.rows, grid.length), radii: placeRadii(scratch, radius) };
}

/** The most pairs in a batch from a grid. Its last point may overrun by all of its runs. */
function batchCapacity({ collisions, length, hash }: Grid): number {
  // A slot of k points has k (k - 1) / 2 pairs in it, and a run is three slots.
  const longestRun = 3 * Math.ceil(Math.sqrt(2 * collisions) + 1);
  return SWEEP_WINDOW * pointTuning.batchWindows + Math.min(length, 2 * hash.offsets.length * longestRun);
}

/** The matches that a sweep finds from the position in `cursor`, which it moves on, up to `end`. */
export function sweepMatches(
  scratch: Scratch,
  { grid, block, radii }: GridSweep,
  cursor: Ptr<"u32">,
  end: number,
  byRow?: { leaders: Ptr<"u32">; positions: Ptr<"u32"> },
): Matches {
  const { sweepRuns, sweepPlane, limitInPlane, listMatches, keepWithin } = pointKernels(scratch);
  const { hash, keys, rows, starts } = grid;
  const offsets = Uint32Array.from(byRow ? withOpposites(hash.offsets) : hash.offsets);
  const runs = offsets.length;
  const capacity = batchCapacity(grid);
  // A run, in two pieces at worst, ends in windows that are not full.
  const maxWindows = capacity / SWEEP_WINDOW + 2 * runs;
  const pairs = scratch.u32.reserve(2 * capacity);
  const limit = limitInPlane(block.space, radii);
  const sweep = scratch.place(Sweep, {
    keys,
    starts,
    slotBits: hash.slotBits,
    offsets: scratch.u32.reserveCopy(offsets),
    runs,
    windows: scratch.u32.reserve(2 * maxWindows),
    matches: scratch.u8.reserve(maxWindows),
    points: block.coordinates,
    limit,
    pairs,
    laneLists: placeLaneLists(scratch),
    ...byRow,
  });
  const next = (): number => {
    if (limit >= 0) return sweepPlane(sweep, cursor, end, SWEEP_WINDOW * pointTuning.batchWindows);
    let count = 0;
    while (count === 0 && scratch.u32.get(cursor, 0) < end) {
      const candidates = listMatches(sweep, sweepRuns(sweep, cursor, end, pointTuning.batchWindows), pairs);
      count = keepWithin(block.space, block.coordinates, pairs, candidates, radii);
    }
    return count;
  };
  return { block, rows, pairs, next };
}

function placeLaneLists(scratch: Scratch): Ptr<"u32"> {
  const lists = scratch.u32.reserveFilled(4 * 16, 0);
  for (let bits = 0; bits < 16; bits++) {
    for (let lane = 0, at = 4 * bits; lane < 4; lane++) if (bits & (1 << lane)) scratch.u32.set(lists, at++, lane);
  }
  return lists;
}

interface JointSweep extends GridSweep {
  readonly pairs: Ptr<"u32">;
  /** The length of the batch, and then each chunk's cursor. */
  readonly state: Ptr<"u32">;
}

/** In a pool, every thread sweeps a chunk of the grid, and together they fill one batch. */
function jointMatches(scratch: Scratch, sweep: GridSweep, chunks: readonly Chunk[]): Matches {
  // Each thread may add one batch of its own after the joint one is full.
  const pairs = scratch.u32.reserve(2 * (pointTuning.jointBatchPairs + scratch.threads * batchCapacity(sweep.grid)));
  const state = scratch.u32.reserve(1 + chunks.length);
  for (const { index, start } of chunks) scratch.u32.set(state, 1 + index, start);
  const next = (): number => {
    scratch.u32.set(state, 0, 0);
    scratch.parallelFor(sweepChunk, { ...sweep, pairs, state }, chunks);
    return scratch.u32.get(state, 0);
  };
  return { block: sweep.block, rows: sweep.grid.rows, pairs, next };
}

/** Goes on with a chunk's sweep until it ends or the joint batch is full. */
export function sweepChunk(scratch: Scratch, sweep: JointSweep, chunk: Chunk): void {
  const length = scratch.u32.indexOf(sweep.state);
  const own = sweepMatches(scratch, sweep, scratch.u32.from(sweep.state, 1 + chunk.index), chunk.end);
  for (let count; Atomics.load(scratch.u32.all, length) < pointTuning.jointBatchPairs && (count = own.next()) > 0;) {
    const place = Atomics.add(scratch.u32.all, length, count);
    scratch.u32.copy(scratch.u32.from(sweep.pairs, 2 * place), own.pairs, 2 * count);
  }
}
