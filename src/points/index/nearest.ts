// The nearest points of an index.

import { isBigIntArray } from "../../input/arrays";
import { withScratch } from "../../wasm/scratch";
import { LazyFilter } from "../results/lazy-filter";
import {
  readNearestQuery,
  type FilteredQuery,
  type NearestPoints,
  type NearestQueryOptions,
} from "../results/nearest-query";
import { findNearest } from "../search/choose";
import { findNearestPassing } from "../search/nearest-passing";
import type { PointSet } from "../space/read";
import { buildTree, placeLoneTree } from "../tree/build";
import { findNearestInTree, findPassingInTree } from "../tree/nearest";
import type { IndexedPoints, Preparation } from "./indexed-points";
import { LoneSearch, MAX_LONE_NEAREST, MAX_LONE_QUERIES } from "./lone-query";
import { areBothIntegral, readPlainQueries } from "./plain-queries";

/** A search for queries of floats, and one for those of an integer type, which integer points measure exactly. */
type LoneSearches = Record<"floats" | "integers", LoneSearch>;

/** Points of 64-bit integers have no such searches, since a query of numbers must first be converted. */
export const prepareNearest: Preparation<LoneSearches | undefined> = (scratch, points, tree) => {
  const { set } = points;
  if (set.parts.some(({ values }) => isBigIntArray(values))) return undefined;
  const prepare = (isIntegral: boolean): LoneSearch =>
    new LoneSearch(scratch, { ...set, isIntegral }, (query) => points.placeTargets(scratch, tree, query));
  const floats = prepare(false);
  return { floats, integers: set.isIntegral ? prepare(true) : floats };
};

export function nearestInIndex(points: IndexedPoints, queries: unknown, options: NearestQueryOptions): NearestPoints {
  const { rows, dimensions } = points.set;
  const values = options.queryFields === undefined ? readPlainQueries(queries, points, MAX_LONE_QUERIES) : undefined;
  const set = values ? undefined : points.readQueries(queries, options.queryFields);
  const count = set?.rows ?? values!.length / dimensions;
  const query = readNearestQuery(options, count, rows);
  const filter = query.filter && new LazyFilter(query.filter, rows, count, query.k);
  return (
    (values && nearestOfFew(points, values, query, filter)) ??
    nearestOfAny(points, set ?? points.readQueries(queries), query, filter)
  );
}

function nearestOfFew(
  points: IndexedPoints,
  values: ArrayLike<number>,
  query: FilteredQuery,
  filter?: LazyFilter,
): NearestPoints | undefined {
  if (query.k > MAX_LONE_NEAREST || typeof query.radius === "bigint" || filter?.isSpent) return undefined;
  const areIntegers = areBothIntegral(values, points);
  return points.withTree((_, { prepared }) => {
    const searches = prepared.get(prepareNearest) as LoneSearches | undefined;
    return (areIntegers ? searches?.integers : searches?.floats)?.find(values, query, filter);
  });
}

function nearestOfAny(points: IndexedPoints, set: PointSet, query: FilteredQuery, filter?: LazyFilter): NearestPoints {
  const { random } = points;
  const usesTree = set.rows > 0 && points.hasTree && !filter?.isSpent;
  const found =
    usesTree &&
    points.search(set, (scratch, block, targets) => {
      const queries = block.rows === 1 ? placeLoneTree(scratch, block) : buildTree(scratch, block, random);
      const trees = { queries, targets };
      return filter ? findPassingInTree(scratch, trees, query, filter) : findNearestInTree(scratch, trees, query);
    });
  if (found) return found;
  const sides = points.sidesWith(set);
  return withScratch((scratch) =>
    findNearestPassing(
      scratch,
      sides,
      query,
      random,
      (asked) => points.scan(sides, (_, search) => search.nearest(asked)) ?? findNearest(scratch, sides, asked, random),
    ),
  );
}
