// Sets up the walks of `assembly/points/search/walk.ts`, which find the points within a radius wherever they crowd.

import { Batch, Cursor, EARLIER_POINTS, MAX_QUERIES, NONE, RECORD_HEAD, SHUFFLE_BYTES } from "../../../build/tree";
import { ALL_POINTS, BATCH_OVERRUN, Radii, Region, treeKernels, Walk } from "../../../build/tree";
import { pointTuning } from "../tuning";
import { wholeChunk, type Chunk } from "../../wasm/chunks";
import { NULL, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { Matches } from "./sweep";
import { boxLengthOf, type PointTree, type TreePair } from "./tree";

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
  flags?: Ptr<"u8">;
  wanted?: number;
  heapPoints?: number;
  tallies?: Ptr<"u32">;
  parents?: Ptr<"u32">;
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

/** The most words that the records of one batch take. */
export function maxRecordWords(trees: TreePair): number {
  return Math.min(MAX_QUERIES, trees.queries.block.rows) * (RECORD_HEAD + capacityOf(trees)) + BATCH_OVERRUN;
}

/** Shares out the positions of a tree's points. */
export function splitQueries(scratch: Scratch, { block }: PointTree): Chunk[] {
  return block.dimensions > MAX_PARALLEL_DIMENSIONS ? [wholeChunk(block.rows)] : scratch.split(block.rows);
}

/** A walk for the queries from position `start` up to `end`. It lasts until the frame ends. */
export function startWalk(
  scratch: Scratch,
  search: Search,
  { start, end }: Pick<Chunk, "start" | "end">,
  options: WalkOptions = {},
): Ptr<"Walk"> {
  const region = suitsRegions(scratch, search, end - start, options)
    ? scratch.place(Region, {
        walk: placeWalk(scratch, { ...search, scope: ALL_POINTS }, 0, 0, {}),
        maxPoints: pointTuning.regionPoints,
      })
    : NULL;
  return placeWalk(scratch, search, start, end, { ...options, region });
}

/** Walks that pass over some queries or nodes would not use much of what a region loads. */
function suitsRegions(scratch: Scratch, { targets, radii }: Search, queries: number, options: WalkOptions): boolean {
  const { dimensions } = targets.block;
  const isPlain = !options.staysInLeaf && !options.flags && !options.parents && !scratch.getField(Radii, radii, "step");
  return isPlain && (dimensions === 2 || dimensions === 3) && queries >= pointTuning.regionPoints;
}

function placeWalk(
  scratch: Scratch,
  search: Search,
  start: number,
  end: number,
  options: WalkOptions & { region?: Ptr<"Region"> },
): Ptr<"Walk"> {
  const { queries, targets, radii, scope } = search;
  return scratch.place(Walk, {
    queries: queries.struct,
    targets: targets.struct,
    radii,
    batch: placeBatch(scratch, search),
    cursor: options.cursor ?? scratch.place(Cursor, { query: start }),
    end,
    scope,
    highest: targets.block.rows,
    heapPoints: NONE,
    ...options,
  });
}

function placeBatch(scratch: Scratch, trees: TreePair): Ptr<"Batch"> {
  const { block } = trees.targets;
  const capacity = capacityOf(trees);
  // An odd number of cache lines keeps the axes from competing for the same places in the cache.
  const pitch = 16 * (Math.ceil((capacity + BATCH_OVERRUN) / 16) | 1);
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
    candidates: scratch.u32.reserve(pitch),
    axes: scratch.f32.reserve(pitch * axes),
    capacity,
    pitch,
    shuffles: scratch.u8.reserve(SHUFFLE_BYTES),
  });
  treeKernels(scratch).prepareBatch(batch);
  return batch;
}

/** Hands the records of each batch of a walk to `take`. Their matches are positions. */
export function forEachBatch(
  scratch: Scratch,
  search: Search,
  walk: Ptr<"Walk">,
  take: (records: Ptr<"u32">, length: number) => void,
): void {
  const { nextBatch, listBatch } = treeKernels(scratch);
  const records = scratch.u32.reserve(maxRecordWords(search));
  while (nextBatch(walk)) take(records, listBatch(walk, NULL, NULL, records));
}

/** A search for each pair of one tree's points, once. */
export function searchPairs(tree: PointTree, radii: Ptr<"Radii">): Search {
  return { queries: tree, targets: tree, radii, scope: EARLIER_POINTS };
}

/** The matches among a tree's points. The radius may be lowered between batches. */
export function treeMatches(scratch: Scratch, tree: PointTree, radii: Ptr<"Radii">, options?: WalkOptions): Matches {
  const { nextBatch, listBatch, pairRecords } = treeKernels(scratch);
  const search = searchPairs(tree, radii);
  const walk = startWalk(scratch, search, wholeChunk(tree.block.rows), options);
  const records = scratch.u32.reserve(maxRecordWords(search));
  const pairs = scratch.u32.reserve(2 * maxRecordWords(search));
  const next = (): number => {
    let count = 0;
    while (count === 0 && nextBatch(walk)) count = pairRecords(records, listBatch(walk, NULL, NULL, records), pairs);
    return count;
  };
  return { block: tree.block, rows: tree.rows, pairs, next };
}

/** The number of a search's matches, or some number above `enough`. Its scope must be all points, or the earlier ones. */
export function countMatches(scratch: Scratch, search: Search, enough = Infinity): number {
  const counts = scratch.parallelFor(countChunk, { search, enough }, splitQueries(scratch, search.queries));
  return counts.reduce((sum, count) => sum + count);
}

export function countChunk(
  scratch: Scratch,
  { search, enough }: { search: Search; enough: number },
  chunk: Chunk,
): number {
  const { nextBatch, countBatch } = treeKernels(scratch);
  const walk = startWalk(scratch, search, chunk, { tallies: scratch.u32.reserve(MAX_QUERIES) });
  let total = 0;
  while (total <= enough && nextBatch(walk)) total += countBatch(walk);
  return total;
}

/** Estimates `countMatches` from evenly spaced queries. */
export function estimateMatches(scratch: Scratch, search: Search): number {
  const { nextBatch, countBatch } = treeKernels(scratch);
  const { rows } = search.queries.block;
  const spacing = Math.ceil(Math.sqrt(rows));
  return scratch.frame(() => {
    const cursor = scratch.place(Cursor, { query: 0 });
    const walk = startWalk(scratch, search, wholeChunk(0), { cursor, tallies: scratch.u32.reserve(MAX_QUERIES) });
    let total = 0;
    for (let query = spacing >> 1; query < rows; query += spacing) {
      scratch.setField(Cursor, cursor, "query", query);
      scratch.setField(Walk, walk, "end", query + 1);
      while (nextBatch(walk)) total += countBatch(walk);
    }
    return total * spacing;
  });
}
