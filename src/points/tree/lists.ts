// Lists the matches of each query, in the order of the queries' rows.
//
// A walk goes in the order of the tree, and leaves its segments in slabs of scratch memory. They are then read out a
// few rows at a time, so that each list is put together and measured while it is in cache.

import { ListedPoints, neighborKernels, ROW_SORT_COUNTS, RowSort } from "../../../build/neighbors";
import { ALL_POINTS, Batch, Cursor, LATER_ROWS, ListVisitor, MAX_QUERIES } from "../../../build/tree";
import { NONE, OTHER_POINTS, treeKernels, Walk } from "../../../build/tree";
import type { Fresh } from "../../input/arrays";
import { WordSorter } from "../../sort/words";
import type { Chunk } from "../../wasm/chunks";
import { NULL, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { Allowance } from "../results/allowance";
import type { NeighborLists, NeighborsQuery } from "../results/neighbors-query";
import type { PairsQuery } from "../results/pairs-query";
import { allocateResult } from "../results/reuse";
import { placeRadii, type Radius } from "../space/radius";
import { pointTuning } from "../tuning";
import { positionsOf, type TreePair } from "./build";
import { refuseEarly } from "./count";
import { maxSegmentWords } from "./list";
import { capacityOf, placeWalk, splitQueries, type Search } from "./walk";

/** The pairs across two trees, or within one, as `[i0, j0, i1, j1, ...]`. */
export function listPairsInTree(
  scratch: Scratch,
  trees: TreePair,
  radius: Radius,
  { allowance, isSorted, reuse }: PairsQuery,
): Fresh<Uint32Array> {
  const scope = trees.queries === trees.targets ? LATER_ROWS : ALL_POINTS;
  const search = { ...trees, radii: placeRadii(scratch, radius), scope };
  return readPairs(scratch, findLists(scratch, search, allowance, isSorted), reuse);
}

/** `targetPositions`, the position of each target's row, spares finding them for the distances. */
export function listNeighborsInTree(
  scratch: Scratch,
  { queries, targets }: TreePair,
  { radii, hasDistances, isSorted, allowance, reuse }: NeighborsQuery,
  targetPositions?: Ptr<"u32">,
): NeighborLists {
  const scope = queries === targets ? OTHER_POINTS : ALL_POINTS;
  const search = { queries, targets, radii: placeRadii(scratch, radii), scope };
  const lists = findLists(scratch, search, allowance, isSorted);
  const listed = hasDistances ? placeListedPoints(scratch, search, targetPositions) : undefined;
  const offsets = allocateResult(Uint32Array, queries.block.rows + 1, reuse?.offsets);
  scratch.u32.read(lists.offsets, offsets.length, offsets);
  return { offsets, ...readLists(scratch, lists, listed, reuse) };
}

/** The matches of a search, as rows. */
interface Lists {
  readonly search: Search;
  /** Whether the rows of each list are to rise. */
  readonly isSorted: boolean;
  /** For each query's row, the address of its last segment. */
  readonly heads: Ptr<"u32">;
  /** For each query's row, where its list starts among all entries, and then their number. */
  readonly offsets: Ptr<"u32">;
  readonly total: number;
}

interface Round extends Omit<Lists, "total"> {
  /** For each chunk, where its walk stands, and the slab that it is to fill. */
  readonly cursors: readonly Ptr<"Cursor">[];
  readonly slabs: readonly Ptr<"u32">[];
  readonly slabWords: number;
}

/** A first slab has room for this many matches a query. */
const MATCHES_PER_QUERY = 16;

function findLists(scratch: Scratch, search: Search, allowance: Allowance, isSorted: boolean): Lists {
  refuseEarly(scratch, search, allowance);
  const { rows } = search.queries.block;
  const heads = scratch.u32.reserveFilled(rows, 0);
  const offsets = scratch.u32.reserveFilled(rows + 1, 0);
  let chunks = splitQueries(scratch, search.queries);
  const cursors = chunks.map(({ start }) => scratch.place(Cursor, { query: start }));
  const slabWords = Math.ceil(
    Math.min(MATCHES_PER_QUERY * rows + maxSegmentWords(search), pointTuning.slabWords) / chunks.length,
  );
  const slabs: Ptr<"u32">[] = [];
  let total = 0;
  // Only this thread can reserve memory, so the chunks stop whenever their slabs are full.
  while (chunks.length > 0) {
    for (const { index } of chunks) slabs[index] = scratch.u32.reserve(slabWords + maxSegmentWords(search));
    const round = { search, isSorted, heads, offsets, cursors, slabs, slabWords };
    for (const matches of scratch.parallelFor(fillSlab, round, chunks)) total += matches;
    if (total > allowance.most) throw allowance.refuse();
    chunks = chunks.filter(({ index, end }) => scratch.getField(Cursor, cursors[index], "query") < end);
  }
  neighborKernels(scratch).countsToAddresses(offsets, rows + 1, 0, 1);
  return { search, isSorted, heads, offsets, total };
}

/** Goes on with a chunk's walk until it ends or its slab is full. Returns the matches that it found. */
export function fillSlab(scratch: Scratch, round: Round, chunk: Chunk): number {
  const { search, isSorted, heads, offsets, slabWords } = round;
  const { nextListedBatch, listBatch } = treeKernels(scratch);
  const { findCandidateRows, sortCandidates, countEarlierRows, sortSegments, appendSegments } =
    neighborKernels(scratch);
  const walk = placeWalk(scratch, search, chunk, { cursor: round.cursors[chunk.index] });
  const lister = scratch.place(ListVisitor, { walk, maxCopies: NONE });
  const batch = scratch.getField(Walk, walk, "batch");
  const capacity = capacityOf(search);
  const candidateRows = scratch.u32.reserve(capacity);
  const skipped = scratch.u32.reserve(MAX_QUERIES);
  const room = scratch.place(RowSort, {
    words: scratch.u64.reserve(capacity),
    spare: scratch.u64.reserve(capacity),
    counts: scratch.u32.reserve(ROW_SORT_COUNTS),
  });
  let total = 0;
  // Batches follow each other in space, so the last one tells whether this one will have more matches than candidates.
  for (let used = 0, isDense = false; used < slabWords && nextListedBatch(lister);) {
    const segments = scratch.u32.from(round.slabs[chunk.index], used);
    const isByRow = isSorted && isDense;
    findCandidateRows(walk, candidateRows);
    if (isByRow) sortCandidates(walk, candidateRows, room);
    const skips = isByRow && search.scope === LATER_ROWS;
    if (skips) countEarlierRows(walk, candidateRows, skipped, room);
    const length = listBatch(walk, candidateRows, skips ? skipped : NULL, segments);
    if (isSorted && !isByRow) sortSegments(segments, length, room);
    const matches = appendSegments(segments, length, search.queries.rows, heads, offsets);
    isDense = matches > scratch.getField(Batch, batch, "length");
    total += matches;
    used += length;
  }
  return total;
}

/** The lists of the rows from `start` up to `end`, which are the entries from `first` on. */
interface Page {
  readonly start: number;
  readonly end: number;
  readonly first: number;
  readonly entries: Ptr<"u32">;
  readonly length: number;
}

/** Hands over the lists a page at a time, each in a frame. */
function readPages(scratch: Scratch, { search, isSorted, heads, offsets }: Lists, take: (page: Page) => void): void {
  const { collectLists, findJoinedList, endOfPage } = neighborKernels(scratch);
  const { rows } = search.queries.block;

  const readPage = (start: number, end: number): void => {
    const first = scratch.u32.get(offsets, start);
    const length = scratch.u32.get(offsets, end) - first;
    const entries = scratch.u32.reserve(length);
    collectLists(scratch.u32.from(heads, start), scratch.u32.from(offsets, start), end - start, entries);
    // Each segment is in order already, so only a list of several needs sorting.
    let sorter: WordSorter<"u32"> | undefined;
    for (let row = start; isSorted && (row = findJoinedList(heads, row, end)) < end; row++) {
      const [from, to] = [scratch.u32.get(offsets, row), scratch.u32.get(offsets, row + 1)];
      sorter ??= new WordSorter(scratch, "u32");
      scratch.frame(() =>
        sorter!.sort(scratch.u32.from(entries, from - first), scratch.u32.reserve(to - from), to - from),
      );
    }
    take({ start, end, first, entries, length });
  };
  for (let start = 0, end; start < rows; start = end) {
    end = endOfPage(offsets, start, rows, pointTuning.pageEntries);
    scratch.frame(() => readPage(start, end!));
  }
}

/** The entries of the lists, one list after another, and their distances if `listed` is given. */
function readLists(
  scratch: Scratch,
  lists: Lists,
  listed?: Ptr<"ListedPoints">,
  reuse?: NeighborLists,
): { indices: Fresh<Uint32Array>; distances?: Fresh<Float64Array> } {
  const indices = allocateResult(Uint32Array, lists.total, reuse?.indices);
  const distances = listed && allocateResult(Float64Array, lists.total, reuse?.distances);
  readPages(scratch, lists, ({ start, end, first, entries, length }) => {
    indices.set(scratch.u32.view(entries, length), first);
    if (!distances) return;
    const measured = scratch.f64.reserve(length);
    neighborKernels(scratch).measureLists(listed, lists.offsets, start, end, entries, measured);
    distances.set(scratch.f64.view(measured, length), first);
  });
  return distances ? { indices, distances } : { indices };
}

/** The lists as `[i0, j0, i1, j1, ...]`, in the order of `i`. */
function readPairs(scratch: Scratch, lists: Lists, reuse?: Uint32Array): Fresh<Uint32Array> {
  const result = allocateResult(Uint32Array, 2 * lists.total, reuse);
  readPages(scratch, lists, ({ start, end, first, entries, length }) => {
    const pairs = scratch.u32.reserve(2 * length);
    neighborKernels(scratch).pairLists(lists.offsets, start, end, entries, pairs);
    result.set(scratch.u32.view(pairs, 2 * length), 2 * first);
  });
  return result;
}

/** What `readLists` needs to measure the entries. */
function placeListedPoints(
  scratch: Scratch,
  { queries, targets }: Search,
  targetPositions = positionsOf(scratch, targets),
): Ptr<"ListedPoints"> {
  const queryPositions = queries === targets ? targetPositions : positionsOf(scratch, queries);
  return scratch.place(ListedPoints, {
    queries: queries.struct,
    targets: targets.struct,
    queryPositions,
    targetPositions,
  });
}
