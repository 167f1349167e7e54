// Sorts points into a hashed grid, whose size follows the number of points and never their bounding box.
//
// A linear hash takes each cell to a slot. Two counting sorts then order the points by slot: first into buckets by the
// slot's upper bits, and then each bucket, in cache, by the rest.

import { pointKernels, STEPS_PER_CELL } from "../../../build/points";
import { RowScatter, sortKernels } from "../../../build/sort";
import type { Random } from "../../random";
import { sortWords } from "../../sort/words";
import { pointTuning } from "../tuning";
import { portionOf, type Chunk } from "../../wasm/chunks";
import { reinterpret, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { pointAt, type PointBlock } from "../space/block";
import { sampleBlock } from "../space/source";
import { fitCells, keyBatchRows, writeKeys, type CellLayout, type Cells } from "./cells";

/** The hash of a cell is the sum of its number along each axis times that axis's multiplier, modulo 2^32. */
interface CellHash {
  /** The slot is this many top bits of the hash. */
  readonly slotBits: number;
  readonly multipliers: readonly number[];
  /** From a cell's hash to the middle of each run of three neighbours. Of two opposite runs only one is listed. */
  readonly offsets: readonly number[];
}

/** Points sorted by slot. `assembly/points/grid` describes the keys and `starts`. */
export interface Grid {
  readonly hash: CellHash;
  readonly length: number;
  readonly keys: Ptr<"u64">;
  readonly rows: Ptr<"u32">;
  readonly starts: Ptr<"u32">;
  /** The number of pairs of points that share a slot. A sweep does work in proportion to it. */
  collisions: number;
}

/** Up to this many axes are always worth their runs. */
const MIN_AXES = 3;

/** Pairs drawn to judge an axis by: enough to tell a good one from a poor one. */
const TRIAL_PAIRS = 128;

/** A sample has this many times the root of the number of points. That shows some hundred collisions near the limit. */
const SAMPLE_ROOTS = 12;

/** Enough slots to keep the runs of three axes apart. */
const MIN_SLOT_BITS = 8;

/** Runs closer than this many slots could overlap, and a pair would be found twice. */
const RUN_CLEARANCE = 4;

/**
 * A grid in which points that are within `radius` along every axis lie in neighbouring cells, unless it would have many
 * more than `maxCollisions` for each point, beyond those of chance. Its cells do not wrap around.
 */
export function buildSparseGrid(
  scratch: Scratch,
  block: PointBlock,
  radius: number,
  random: Random,
  maxCollisions: number,
): Grid | undefined {
  if (block.isPeriodic) return undefined;
  const { rows, dimensions } = block;
  const ranked = dimensions > MIN_AXES ? rankAxes(scratch, block, radius, random) : [...block.isWide.keys()];
  let axes = ranked.slice(0, MIN_AXES);
  let collisions = estimateCollisions(scratch, block, radius, random, axes);
  while (
    collisions > pointTuning.crowdedCollisions * rows &&
    axes.length < Math.min(dimensions, maxAxesFor(slotBitsFor(rows)))
  ) {
    const more = ranked.slice(0, axes.length + 1);
    const fewer = estimateCollisions(scratch, block, radius, random, more);
    if (fewer > pointTuning.maxCollisionsLeft * collisions) break;
    [axes, collisions] = [more, fewer];
  }
  const allowed =
    maxCollisions * rows * Math.min(3 ** Math.max(dimensions - MIN_AXES, 0), pointTuning.maxCollisionFactor);
  if (collisions > allowed) return undefined;
  return scratch.attempt(() => {
    const grid = buildGrid(scratch, block, radius, random, axes);
    const byChance = rows ** 2 / 2 / 2 ** grid.hash.slotBits;
    // Once the grid has been paid for, it stays the quicker way for a while longer.
    return grid.collisions - byChance <= 2 * allowed ? grid : undefined;
  });
}

/** The pairs of points that share a cell, judging by a sample. */
function estimateCollisions(
  scratch: Scratch,
  block: PointBlock,
  radius: number,
  random: Random,
  axes: number[],
): number {
  const spacing = Math.ceil(Math.sqrt(block.rows) / SAMPLE_ROOTS);
  // With few points and no axes to choose from, the grid itself is the quickest test.
  if (spacing < pointTuning.minGridSampleSpacing && block.dimensions <= MIN_AXES) return 0;
  return scratch.frame(() => {
    const sample = sampleBlock(scratch, block, spacing, random);
    const cells = cellsOf(
      radius,
      axes,
      axes.map(() => random.next() | 1),
    );
    const keys = scratch.u64.reserve(sample.rows);
    writeKeys(scratch, fitCells(scratch, sample, cells, random), sample.coordinates, sample.rows, keys);
    sortWords(scratch, "u64", keys, sample.rows);
    return pointKernels(scratch).countPairsInCells(keys, sample.rows) * spacing ** 2;
  });
}

function cellsOf(radius: number, axes: readonly number[], multipliers: readonly number[]): Cells {
  return { radius, stepsPerRadius: STEPS_PER_CELL, stepBits: Math.log2(STEPS_PER_CELL), axes, multipliers };
}

/** Whether a grid can use every axis of a block, and so part any two points that are far apart. */
export function gridsEveryAxis({ dimensions, isPeriodic }: PointBlock): boolean {
  return dimensions <= MIN_AXES && !isPeriodic;
}

/** As `buildSparseGrid`, however crowded the cells. */
export function buildGrid(
  scratch: Scratch,
  block: PointBlock,
  radius: number,
  random: Random,
  axes = [...block.isWide.keys()],
): Grid {
  const { rows: length } = block;
  const slotBits = slotBitsFor(length);
  const grid = {
    hash: drawCellHash(axes.length, slotBits, random),
    length,
    keys: scratch.u64.reserve(length),
    rows: scratch.u32.reserve(length),
    starts: scratch.u32.reserve(2 ** slotBits + 3),
    collisions: 0,
  };
  const cells = cellsOf(radius, axes, grid.hash.multipliers);
  grid.collisions = scratch.frame(() => sortBySlot(scratch, grid, fitCells(scratch, block, cells, random)));
  return grid;
}

/** The axes, starting with those along which most pairs are farther apart than `radius`. */
function rankAxes(scratch: Scratch, block: PointBlock, radius: number, random: Random): number[] {
  const { coordinates, rows, dimensions, isWide } = block;
  const floats = scratch.f64.view(coordinates, rows * dimensions);
  const integers = scratch.u64.view(reinterpret(coordinates), rows * dimensions);
  const parted = isWide.map(() => 0);
  for (let trial = 0; trial < TRIAL_PAIRS; trial++) {
    const a = (random.next() % rows) * dimensions;
    const b = (random.next() % rows) * dimensions;
    for (let axis = 0; axis < dimensions; axis++) {
      const gap = isWide[axis] ? Number(integers[a + axis] - integers[b + axis]) : floats[a + axis] - floats[b + axis];
      if (Math.abs(gap) > radius) parted[axis]++;
    }
  }
  return [...parted.keys()].sort((a, b) => parted[b] - parted[a]);
}

/** One or two slots a point. */
function slotBitsFor(rows: number): number {
  return Math.max(MIN_SLOT_BITS, 32 - Math.clz32(rows - 1));
}

/**
 * The most axes whose runs a random hash is likely to keep apart. Runs differ in 5^(axes - 1) ways, and each way must
 * miss 0 by the clearance.
 */
function maxAxesFor(slotBits: number): number {
  return 1 + Math.floor(Math.log(2 ** slotBits / (2 * RUN_CLEARANCE)) / Math.log(5));
}

function drawCellHash(axes: number, slotBits: number, random: Random): CellHash {
  const slotSpan = 2 ** (32 - slotBits);
  for (;;) {
    // A step along the first axis is a step to the next slot.
    const multipliers = [slotSpan];
    let offsets = [0];
    while (multipliers.length < axes) {
      const multiplier = (random.next() | 1) >>> 0;
      multipliers.push(multiplier);
      offsets = offsets.concat(withOpposites(offsets).map((offset) => (offset + multiplier) >>> 0));
    }
    const ring = Uint32Array.from(withOpposites(offsets)).sort();
    const isClear = ring.every((offset, i) => i === 0 || offset - ring[i - 1] >= RUN_CLEARANCE * slotSpan);
    if (isClear) return { slotBits, multipliers, offsets };
  }
}

export function withOpposites(offsets: readonly number[]): number[] {
  return offsets.concat(offsets.slice(1).map((offset) => -offset >>> 0));
}

interface SlotSort {
  readonly grid: Grid;
  readonly layout: CellLayout;
  readonly bucketBits: number;
  /** The keys and their rows after the first sort. */
  readonly bucketKeys: Ptr<"u64">;
  readonly bucketRows: Ptr<"u32">;
  /** For each chunk and bucket, a count that becomes a cursor. */
  readonly cursors: Ptr<"u32">;
}

/** Fills the grid, and returns its collisions. */
function sortBySlot(scratch: Scratch, grid: Grid, layout: CellLayout): number {
  const { hash, length, rows, starts } = grid;
  const chunks = scratch.split(length);
  const bucketBits = Math.max(hash.slotBits - pointTuning.bucketSlotBits, 1);
  const plan: SlotSort = {
    grid,
    layout,
    bucketBits,
    bucketKeys: scratch.u64.reserve(length),
    bucketRows: scratch.u32.reserve(length),
    cursors: scratch.u32.reserveFilled(chunks.length << bucketBits, 0),
  };
  pointKernels(scratch).fillWithIndices(rows, length);
  scratch.parallelFor(keyPoints, plan, chunks);
  sortKernels(scratch).countsToCursors(plan.cursors, 1 << bucketBits, chunks.length, 0, 1);
  scratch.parallelFor(scatterKeys, plan, chunks);
  scratch.u32.fill(starts, 2, 0);
  scratch.u32.set(starts, 2 ** hash.slotBits + 2, length);
  return scratch.parallelFor(sortBucketsBySlot, plan, chunks).reduce((sum, collisions) => sum + collisions);
}

function cursorsOf(scratch: Scratch, { cursors, bucketBits }: SlotSort, chunk: number): Ptr<"u32"> {
  return scratch.u32.from(cursors, chunk << bucketBits);
}

export function keyPoints(scratch: Scratch, plan: SlotSort, chunk: Chunk): void {
  const { grid, layout, bucketBits } = plan;
  const counts = cursorsOf(scratch, plan, chunk.index);
  for (let start = chunk.start, step = keyBatchRows(); start < chunk.end; start += step) {
    const length = Math.min(step, chunk.end - start);
    const keys = scratch.u64.from(grid.keys, start);
    writeKeys(scratch, layout, pointAt(scratch, layout.block, start), length, keys);
    sortKernels(scratch).countDigits64(keys, length, 64 - bucketBits, bucketBits, counts);
  }
}

export function scatterKeys(scratch: Scratch, plan: SlotSort, { index, start, end }: Chunk): void {
  const { grid, bucketBits, bucketKeys, bucketRows } = plan;
  const [keys, rows] = [scratch.u64.from(grid.keys, start), scratch.u32.from(grid.rows, start)];
  const cursors = cursorsOf(scratch, plan, index);
  const [shift, bits] = [64 - bucketBits, bucketBits];
  const pass = scratch.place(RowScatter, { shift, bits, cursors, wordsOut: bucketKeys, rowsOut: bucketRows });
  sortKernels(scratch).scatterWithRows64(keys, rows, end - start, pass);
}

/** Returns the collisions in the chunk's portion of the buckets. */
export function sortBucketsBySlot(scratch: Scratch, plan: SlotSort, chunk: Chunk): number {
  const { hash, keys, rows, starts } = plan.grid;
  const { countDigits64, countsToAddresses, scatterWithRows64 } = sortKernels(scratch);
  const shift = 64 - hash.slotBits;
  const bits = hash.slotBits - plan.bucketBits;
  const ends = cursorsOf(scratch, plan, chunk.count - 1);
  const [firstBucket, endBucket] = portionOf(chunk, 1 << plan.bucketBits);
  let collisions = 0;
  for (let bucket = firstBucket; bucket < endBucket; bucket++) {
    const start = bucket > 0 ? scratch.u32.get(ends, bucket - 1) : 0;
    const size = scratch.u32.get(ends, bucket) - start;
    const [ownKeys, ownRows] = [scratch.u64.from(plan.bucketKeys, start), scratch.u32.from(plan.bucketRows, start)];
    // Scattering moves each slot's cursor to its end, which is the next slot's start: hence the shift by one more.
    const cursors = scratch.u32.from(starts, 2 + (bucket << bits));
    scratch.u32.fill(cursors, 1 << bits, 0);
    countDigits64(ownKeys, size, shift, bits, cursors);
    collisions += pointKernels(scratch).countCollisions(cursors, 1 << bits);
    countsToAddresses(cursors, 1 << bits, start, 1);
    scatterWithRows64(
      ownKeys,
      ownRows,
      size,
      scratch.place(RowScatter, { shift, bits, cursors, wordsOut: keys, rowsOut: rows }),
    );
  }
  return collisions;
}
