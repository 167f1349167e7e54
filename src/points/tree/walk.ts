// Sets up the walks of `assembly/points/tree/walk.ts`. `list.ts`, `count.ts` and `link.ts` each give one a visitor.

import { Batch, BATCH_OVERRUN, Cursor, EARLIER_POINTS, ESTIMATOR_BYTES, MAX_QUERIES } from "../../../build/tree";
import { Probe, SHUFFLE_BYTES, treeKernels, Walk } from "../../../build/tree";
import { wholeChunk, type Chunk } from "../../wasm/chunks";
import { NULL, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { pointTuning } from "../tuning";
import { boxLengthOf, type PointTree, type TreePair } from "./build";

/** What to search for. It is plain data, so it can be handed to other threads. */
export interface Search extends TreePair {
  readonly radii: Ptr<"Radii">;
  /** Which points each query is paired with: one of the kernels' scopes, such as `ALL_POINTS`. */
  readonly scope: number;
}

/** The fields of the kernels' `Walk` that most walks leave alone. */
export interface WalkOptions {
  cursor?: Ptr<"Cursor">;
  lowest?: number;
  highest?: number;
  staysInLeaf?: boolean;
}

/** Past this many dimensions a batch gets no fewer candidates, since each batch loads its queries anew. */
const MAX_SHRINKING_DIMENSIONS = 32;

/** With more dimensions, a batch would not fit in the memory that a pool gives each thread. */
const MAX_PARALLEL_DIMENSIONS = 1024;

/** The most candidates in a batch. */
export function capacityOf({ targets: { block } }: TreePair): number {
  const dimensions = Math.min(Math.max(block.dimensions, 3), MAX_SHRINKING_DIMENSIONS);
  return Math.min(Math.ceil(pointTuning.batchCoordinates / dimensions), block.rows);
}

/** Shares out the positions of a tree's points. */
export function splitQueries(scratch: Scratch, { block }: PointTree): Chunk[] {
  return block.dimensions > MAX_PARALLEL_DIMENSIONS ? [wholeChunk(block.rows)] : scratch.split(block.rows);
}

/** A walk for the queries from position `start` up to `end`. It lasts until the frame ends. */
export function placeWalk(
  scratch: Scratch,
  search: Search,
  { start, end }: Pick<Chunk, "start" | "end">,
  options: WalkOptions = {},
): Ptr<"Walk"> {
  const { queries, targets, radii, scope } = search;
  const batch = placeBatch(scratch, search);
  // The box of a leaf of scattered queries holds far more points than lie near any of them.
  const mayBeScattered = queries.block.rows * pointTuning.maxTargetsPerQuery < targets.block.rows;
  const maySplit = mayBeScattered || targets.block.dimensions >= pointTuning.minSplitDimensions;
  return scratch.place(Walk, {
    queries: queries.struct,
    targets: targets.struct,
    radii,
    batch,
    probe: scratch.place(Probe, { tree: targets.struct, box: scratch.getField(Batch, batch, "box") }),
    cursor: options.cursor ?? scratch.place(Cursor, { query: start }),
    end,
    scope,
    lowest: options.lowest,
    highest: options.highest ?? targets.block.rows,
    staysInLeaf: options.staysInLeaf,
    estimator: maySplit ? scratch.u8.reserve(ESTIMATOR_BYTES) : NULL,
  });
}

function placeBatch(scratch: Scratch, trees: TreePair): Ptr<"Batch"> {
  const { block } = trees.targets;
  const capacity = capacityOf(trees);
  // An odd number of cache lines keeps the axes from competing for the same places in the cache.
  const axisStride = 16 * (Math.ceil((capacity + BATCH_OVERRUN) / 16) | 1);
  const axes = boxLengthOf(block) / 2;
  const batch = scratch.place(Batch, {
    space: block.space,
    queries: scratch.u32.reserve(MAX_QUERIES + BATCH_OVERRUN),
    queryPoints: scratch.f64.reserve(Math.min(MAX_QUERIES, trees.queries.block.rows) * block.stride),
    box: scratch.f64.reserve(2 * axes),
    origin: scratch.f64.reserve(axes),
    scales: scratch.f64.reserve(axes),
    halfWidths: scratch.f32.reserve(axes + 1),
    queryAxes: scratch.f32.reserve(MAX_QUERIES * axes),
    candidates: scratch.u32.reserve(axisStride),
    axes: scratch.f32.reserve(axisStride * axes),
    capacity,
    axisStride,
    shuffles: scratch.u8.reserve(SHUFFLE_BYTES),
  });
  treeKernels(scratch).prepareBatch(batch);
  return batch;
}

/** A search for each pair of one tree's points, once. */
export function searchPairs(tree: PointTree, radii: Ptr<"Radii">): Search {
  return { queries: tree, targets: tree, radii, scope: EARLIER_POINTS };
}
