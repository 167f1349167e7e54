// The nearest points that pass a filter, by way of searches that know nothing of filters.

import type { Random } from "../../random";
import type { Scratch } from "../../wasm/scratch";
import { passingRows, type RowTest } from "../results/filter";
import { noNearest, type FilteredQuery, type NearestPoints, type NearestQuery } from "../results/nearest-query";
import { takePoints } from "../space/read";
import type { Sides } from "../space/two-sets";
import { checkPoints, findNearest } from "./choose";

/** Up to this many queries, looking past the points that fail is tried before asking about all points. */
const MAX_WIDENED_QUERIES = 4;

/** Each search for more points looks for this many times as many as the last. */
const WIDENING = 32;

/** `searchAll` is the search of all the targets, which an index has at hand. */
export function findNearestPassing(
  scratch: Scratch,
  sides: Sides,
  query: FilteredQuery,
  random: Random,
  searchAll = (asked: NearestQuery): NearestPoints => findNearest(scratch, sides, asked, random),
): NearestPoints {
  const { queries, targets } = sides;
  if (queries.rows === 0 || targets.rows === 0) return findNearest(scratch, sides, query, random);
  if (!query.filter) return searchAll(query);
  if (queries.rows > MAX_WIDENED_QUERIES) return searchSubset(scratch, sides, query, query.filter, random);

  const test = askingOnce(query.filter, targets.rows);
  // A single query goes on to the end, since its filter is to be asked only about the rows that matter.
  let width = query.k;
  do {
    width = Math.min(width * WIDENING, targets.rows);
    const found = scratch.frame(() => searchAll({ ...query, k: width, reuse: undefined }));
    if (width === targets.rows || hasEnough(found, width, query.k, test)) return keepFirst(found, width, query, test);
  } while (queries.rows === 1);
  return searchSubset(scratch, sides, query, test, random);
}

/** Asks about every row once, and searches those that pass. Neither side may be empty. */
function searchSubset(
  scratch: Scratch,
  { queries, targets }: Sides,
  query: NearestQuery,
  test: RowTest,
  random: Random,
): NearestPoints {
  // A bad coordinate is an error whether or not its point passes, and the message must name its row in the whole set.
  checkPoints(scratch, targets, random);
  const rows = passingRows(test, targets.rows);
  if (rows.length === targets.rows) return findNearest(scratch, { queries, targets }, query, random);

  // In a subset a point would find itself, so it looks for one more.
  const findsItself = queries === targets && !query.skipCopies;
  const search = findsItself ? { ...query, k: query.k + 1, reuse: undefined } : query;
  const found = findNearest(scratch, { queries, targets: takePoints(targets, rows) }, search, random);
  const { indices } = found;
  for (let at = 0; at < indices.length; at++) if (indices[at] >= 0) indices[at] = rows[indices[at]];
  return findsItself ? keepFirst(found, search.k, query, (row, own) => row !== own) : found;
}

function askingOnce(test: RowTest, rows: number): RowTest {
  const verdicts = new Int8Array(rows);
  return (row) => (verdicts[row] ||= test(row) ? 1 : -1) > 0;
}

/** Whether each query's `width` entries have `k` that pass, or else hold every point that is in its reach. */
function hasEnough({ indices }: NearestPoints, width: number, k: number, test: RowTest): boolean {
  for (let start = 0; start < indices.length; start += width) {
    for (let at = start, passed = 0; passed < k; at++) {
      if (at === start + width) return false;
      if (indices[at] < 0) break;
      if (test(indices[at])) passed++;
    }
  }
  return true;
}

/** Of each query's `width` entries, the first `k` that it `keeps`. */
function keepFirst(
  { indices, distances }: NearestPoints,
  width: number,
  { k, reuse }: NearestQuery,
  keeps: (row: number, query: number) => unknown,
): NearestPoints {
  const queries = indices.length / width;
  const result = noNearest(queries * k, reuse);
  for (let query = 0; query < queries; query++) {
    for (let at = query * width, kept = 0; kept < k && at < (query + 1) * width && indices[at] >= 0; at++) {
      if (!keeps(indices[at], query)) continue;
      result.indices[query * k + kept] = indices[at];
      result.distances[query * k + kept++] = distances[at];
    }
  }
  return result;
}
