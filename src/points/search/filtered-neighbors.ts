// The neighbours that pass a filter. The filter is asked between searches, never during one, so it may call the library.
//
// Mostly all neighbours are listed, and those that fail are dropped. Where that would list each point many times over,
// it is quicker to ask about every point first, and to search only those that pass.

import { allocate } from "../../input/arrays";
import type { Random } from "../../random";
import { withScratch } from "../../wasm/scratch";
import { passingRows, type RowTest } from "../results/filter";
import { allocateLists, type NeighborLists, type NeighborsQuery } from "../results/neighbors-query";
import { takePoints } from "../space/read";
import type { Sides } from "../space/two-sets";
import { listNeighbors } from "./choose";

/** The most entries, for each point, that are listed before the filter is asked. */
const MAX_ENTRIES_PER_POINT = 2;

/** With under one entry for this many points, a table of every point's verdict would cost more than the search. */
const MAX_POINTS_PER_ENTRY = 256;

/** A search that knows nothing of the filter. */
export interface UnfilteredSearch {
  /** The number of points. */
  readonly rows: number;
  readonly random: Random;
  list(query: NeighborsQuery): NeighborLists;
  sides(): Sides;
}

export function listPassingNeighbors(search: UnfilteredSearch, query: NeighborsQuery, test: RowTest): NeighborLists {
  const lists = listIfFew(search, query);
  if (!lists) return listAmongPassing(search.sides(), query, test, search.random);
  const isOneQuery = lists.offsets.length === 2;
  const passes = isOneQuery ? test : askingOnce(test, search.rows, lists.indices.length);
  return keepEntries(lists, query, (row) => passes(row));
}

function listIfFew({ rows, list }: UnfilteredSearch, query: NeighborsQuery): NeighborLists | undefined {
  let isRefused = false;
  const refuse = (): Error => ((isRefused = true), query.allowance.refuse());
  try {
    return list({ ...query, allowance: { most: MAX_ENTRIES_PER_POINT * rows, refuse }, reuse: undefined });
  } catch (error) {
    if (isRefused) return undefined;
    throw error;
  }
}

function listAmongPassing(sides: Sides, query: NeighborsQuery, test: RowTest, random: Random): NeighborLists {
  const passing = passingRows(test, sides.targets.rows);
  const targets = takePoints(sides.targets, passing);
  // Points that are their own queries now find themselves, and those entries are dropped.
  const isOneSet = sides.queries === sides.targets;
  const allowance = { ...query.allowance, most: query.allowance.most + (isOneSet ? passing.length : 0) };
  const lists = withScratch((scratch) =>
    listNeighbors(scratch, { queries: sides.queries, targets }, { ...query, allowance, reuse: undefined }, random),
  );
  const { indices } = lists;
  for (let i = 0; i < indices.length; i++) indices[i] = passing[indices[i]];
  return keepEntries(lists, query, (row, own) => !isOneSet || row !== own);
}

function askingOnce(test: RowTest, rows: number, entries: number): RowTest {
  const [fails, passes] = [1, 2];
  const verdicts: Record<number, number> = entries * MAX_POINTS_PER_ENTRY < rows ? {} : allocate(Uint8Array, rows);
  return (row) => (verdicts[row] ||= test(row) ? passes : fails) === passes;
}

/** The query's result, of the entries that `keeps` accepts. It writes over `lists`. */
function keepEntries(
  { offsets, indices, distances }: NeighborLists,
  query: NeighborsQuery,
  keeps: (row: number, queryRow: number) => unknown,
): NeighborLists {
  const queries = offsets.length - 1;
  let total = 0;
  for (let own = 0, entry = 0; own < queries; own++) {
    for (const end = offsets[own + 1]; entry < end; entry++) {
      if (!keeps(indices[entry], own)) continue;
      if (distances) distances[total] = distances[entry];
      indices[total++] = indices[entry];
    }
    offsets[own + 1] = total;
  }
  if (total > query.allowance.most) throw query.allowance.refuse();
  const kept = allocateLists(queries, total, query);
  kept.offsets.set(offsets);
  for (let entry = 0; entry < total; entry++) kept.indices[entry] = indices[entry];
  kept.distances?.set(distances!.subarray(0, total));
  return kept;
}
