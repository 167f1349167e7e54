// The nearest points that pass a filter, by way of searches that know nothing of filters.

import type { Random } from "../../random";
import type { Scratch } from "../../wasm/scratch";
import { otherRows, passingRows, type RowTest } from "../results/filter";
import {
  allocateNearest,
  noNearest,
  type FilteredQuery,
  type NearestPoints,
  type NearestQuery,
} from "../results/nearest-query";
import { takePoints, type PointSet } from "../space/read";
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

  const passing = takePoints(targets, rows);
  const search = (set: PointSet, reuse?: NearestPoints): NearestPoints => {
    const found = scratch.frame(() =>
      findNearest(scratch, { queries: set, targets: passing }, { ...query, reuse }, random),
    );
    const { indices } = found;
    for (let at = 0; at < indices.length; at++) if (indices[at] >= 0) indices[at] = rows[indices[at]];
    return found;
  };
  if (queries !== targets) return search(queries, query.reuse);

  // Those that pass are their own queries, and the others ask next. So no point finds itself, or is loaded twice.
  const { k } = query;
  const failing = otherRows(rows, targets.rows);
  const parts = [search(passing), search(takePoints(targets, failing))];
  const result = allocateNearest(k * queries.rows, query.reuse);
  [rows, failing].forEach((own, part) => {
    const { indices, distances } = parts[part];
    for (let i = 0, from = 0; i < own.length; i++) {
      for (let at = k * own[i]; from < k * (i + 1); at++, from++) {
        result.indices[at] = indices[from];
        result.distances[at] = distances[from];
      }
    }
  });
  return result;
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

/** Of each query's `width` entries, the first `k` that pass. */
function keepFirst(
  { indices, distances }: NearestPoints,
  width: number,
  { k, reuse }: NearestQuery,
  test: RowTest,
): NearestPoints {
  const queries = indices.length / width;
  const result = noNearest(queries * k, reuse);
  for (let query = 0; query < queries; query++) {
    for (let at = query * width, kept = 0; kept < k && at < (query + 1) * width && indices[at] >= 0; at++) {
      if (!test(indices[at])) continue;
      result.indices[query * k + kept] = indices[at];
      result.distances[query * k + kept++] = distances[at];
    }
  }
  return result;
}
