// Finds the pairs within a radius where they are few: by sweeping a grid, or among a handful of points by trying all.

import { pointKernels, Sweep, SWEEP_WINDOW } from "../../../build/points";
import type { Random } from "../../random";
import { pointTuning } from "../tuning";
import type { Chunk } from "../../wasm/chunks";
import { NULL, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { gatherBlock, type PointBlock } from "../space/block";
import { outerBound, placeRadii, type Radius } from "../space/radius";
import { buildGrid, buildSparseGrid, withOpposites, type Grid } from "./grid";

/** The pairs of points that are within a radius, each once and either way round, a batch at a time. */
export interface Matches {
  /** The points, in an order in which near ones are near in memory. Pairs hold positions in it. */
  readonly block: PointBlock;
  /** The row of the point at each position, or `NULL` if they are in the order of their rows. */
  readonly rows: Ptr<"u32">;
  readonly pairs: Ptr<"u32">;
  /** Writes the next batch and returns its length, which is 0 only at the end. */
  next(): number;
}

/** The matches of a block, unless its points crowd so that a tree would be quicker. `maxCollisions` draws that line. */
export function sparseMatches(
  scratch: Scratch,
  block: PointBlock,
  radius: Radius,
  random: Random,
  maxCollisions = pointTuning.maxCollisions,
): Matches | undefined {
  if (block.rows <= pointTuning.bruteForcePoints) return allMatches(scratch, block, radius);
  const grid = buildSparseGrid(scratch, block, outerBound(scratch, block, radius), random, maxCollisions);
  if (!grid) return undefined;
  const sweep = prepareSweep(scratch, block, grid, radius);
  const chunks = scratch.split(grid.length);
  if (chunks.length > 1) return jointMatches(scratch, sweep, chunks);
  return sweepMatches(scratch, sweep, scratch.u32.reserveFilled(1, 0), grid.length);
}

export function allMatches(scratch: Scratch, block: PointBlock, radius: Radius): Matches {
  const { listAllPairs, keepWithin } = pointKernels(scratch);
  const pairs = scratch.u32.reserve(block.rows ** 2);
  const count = listAllPairs(block.rows, pairs);
  const batches = [keepWithin(block.space, block.coordinates, pairs, count, placeRadii(scratch, radius))];
  return { block, rows: NULL, pairs, next: () => batches.pop() ?? 0 };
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
  const { sweepRuns, listMatches, keepWithin } = pointKernels(scratch);
  const { hash, keys, rows, starts } = grid;
  const offsets = Uint32Array.from(byRow ? withOpposites(hash.offsets) : hash.offsets);
  const runs = offsets.length;
  const capacity = batchCapacity(grid);
  // A run, in two pieces at worst, ends in windows that are not full.
  const maxWindows = capacity / SWEEP_WINDOW + 2 * runs;
  const sweep = scratch.place(Sweep, {
    keys,
    starts,
    slotBits: hash.slotBits,
    offsets: scratch.u32.reserveCopy(offsets),
    runs,
    windows: scratch.u32.reserve(2 * maxWindows),
    matches: scratch.u8.reserve(maxWindows),
    ...byRow,
  });
  const pairs = scratch.u32.reserve(2 * capacity);
  const next = (): number => {
    let count = 0;
    while (count === 0 && scratch.u32.get(cursor, 0) < end) {
      const candidates = listMatches(sweep, sweepRuns(sweep, cursor, end, pointTuning.batchWindows), pairs);
      count = keepWithin(block.space, block.coordinates, pairs, candidates, radii);
    }
    return count;
  };
  return { block, rows, pairs, next };
}

/**
 * The matches of each row in turn, itself included, unless it has been given a leader by then. Leaders are more than the
 * radius apart, so few of them see any one point, however crowded the grid. It must use every axis.
 */
export function matchesOfFreeRows(
  scratch: Scratch,
  block: PointBlock,
  radius: Radius,
  random: Random,
  leaders: Ptr<"u32">,
): Matches {
  const grid = buildGrid(scratch, block, outerBound(scratch, block, radius), random);
  const positions = scratch.u32.reserve(grid.length);
  pointKernels(scratch).invertOrder(grid.rows, 0, grid.length, positions);
  const sweep = prepareSweep(scratch, block, grid, radius);
  return sweepMatches(scratch, sweep, scratch.u32.reserveFilled(1, 0), grid.length, { leaders, positions });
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
