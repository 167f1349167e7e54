// The neighbours that pass a filter. The filter is asked between searches, never during one, so it may call the library.
//
// Mostly all neighbours are listed, and those that fail are dropped. Where that would list each point many times over,
// it is quicker to ask about every point first, and to search only those that pass.

import { allocate } from "../../input/arrays";
import type { Random } from "../../random";
import { withScratch } from "../../wasm/scratch";
import { otherRows, passingRows, type RowTest } from "../results/filter";
import { allocateLists, type NeighborLists, type NeighborsQuery } from "../results/neighbors-query";
import { takePoints, type PointSet } from "../space/read";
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
  return keepEntries(lists, query, passes);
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

function listAmongPassing(
  { queries, targets }: Sides,
  query: NeighborsQuery,
  test: RowTest,
  random: Random,
): NeighborLists {
  const rows = passingRows(test, targets.rows);
  const passing = takePoints(targets, rows);
  const search = (set: PointSet, asked: NeighborsQuery): NeighborLists => {
    const lists = withScratch((scratch) => listNeighbors(scratch, { queries: set, targets: passing }, asked, random));
    const { indices } = lists;
    for (let i = 0; i < indices.length; i++) indices[i] = rows[indices[i]];
    return lists;
  };
  if (queries !== targets) return search(queries, query);

  // Those that pass are their own queries, and the others ask next. So no point finds itself, or is loaded twice.
  const { radii, allowance } = query;
  let total = 0;
  const parts = [rows, otherRows(rows, targets.rows)].map((own) => {
    const lists = search(own === rows ? passing : takePoints(targets, own), {
      ...query,
      radii: typeof radii === "object" ? Array.from(own, (row) => radii[row]) : radii,
      allowance: { ...allowance, most: allowance.most - total },
      reuse: undefined,
    });
    total += lists.indices.length;
    return lists;
  });
  const merged = allocateLists(queries.rows, total, query);
  for (let row = 0, met = 0, at = 0; row < queries.rows; row++) {
    const passes = rows[met] === row;
    const { offsets, indices, distances } = parts[passes ? 0 : 1];
    const own = passes ? met++ : row - met;
    for (let from = offsets[own]; from < offsets[own + 1]; from++, at++) {
      merged.indices[at] = indices[from];
      if (distances) merged.distances![at] = distances[from];
    }
    merged.offsets[row + 1] = at;
  }
  return merged;
}

function askingOnce(test: RowTest, rows: number, entries: number): RowTest {
  const [fails, passes] = [1, 2];
  const verdicts: Record<number, number> = entries * MAX_POINTS_PER_ENTRY < rows ? {} : allocate(Uint8Array, rows);
  return (row) => (verdicts[row] ||= test(row) ? passes : fails) === passes;
}

/** The query's result, of the entries that pass. It writes over `lists`. */
function keepEntries(
  { offsets, indices, distances }: NeighborLists,
  query: NeighborsQuery,
  test: RowTest,
): NeighborLists {
  const queries = offsets.length - 1;
  let total = 0;
  for (let own = 0, entry = 0; own < queries; own++) {
    for (const end = offsets[own + 1]; entry < end; entry++) {
      if (!test(indices[entry])) continue;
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
