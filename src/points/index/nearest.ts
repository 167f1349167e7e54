// The nearest points of an index.

import { isBigIntArray } from "../../input/arrays";
import { withScratch } from "../../wasm/scratch";
import { noNearest, readNearestQuery, type NearestPoints, type NearestQueryOptions } from "../results/nearest-query";
import { findNearest } from "../search/choose";
import { loadPoints } from "../space/block";
import { readLaterQueries } from "../space/two-sets";
import { buildTree, placeLoneTree } from "../tree/build";
import { findNearestInTree } from "../tree/nearest";
import type { IndexedPoints, Preparation } from "./indexed-points";
import { asLonePoint, LoneSearch, MAX_LONE_NEAREST } from "./lone-query";

/** Points of 64-bit integers have no such search, since a query of numbers must first be converted. */
export const prepareNearest: Preparation<LoneSearch | undefined> = (scratch, points, tree) =>
  points.set.parts.some(({ values }) => isBigIntArray(values))
    ? undefined
    : new LoneSearch(scratch, points.set, (query) => points.placeTargets(scratch, tree, query));

export function nearestInIndex(points: IndexedPoints, queries: unknown, options: NearestQueryOptions): NearestPoints {
  return nearestOfOne(points, queries, options) ?? nearestOfAny(points, queries, options);
}

function nearestOfOne(
  points: IndexedPoints,
  queries: unknown,
  options: NearestQueryOptions,
): NearestPoints | undefined {
  const point = points.set.rows > 0 && asLonePoint(queries, points.set.dimensions);
  if (!point) return undefined;
  const { k, radius } = readNearestQuery(options, 1);
  if (k > MAX_LONE_NEAREST || typeof radius === "bigint") return undefined;
  return points.withTree((_, { prepared }) =>
    (prepared.get(prepareNearest) as LoneSearch | undefined)?.find(point, k, radius),
  );
}

function nearestOfAny(points: IndexedPoints, queries: unknown, options: NearestQueryOptions): NearestPoints {
  const set = readLaterQueries(queries, points.set, points.options);
  const query = readNearestQuery(options, set.rows);
  if (set.rows === 0 || points.set.rows === 0) {
    // A bad coordinate is an error even where there is nothing to search.
    withScratch((scratch) => loadPoints(scratch, set));
    return noNearest(set.rows * query.k);
  }
  return (
    points.search(set, (scratch, block, targets) => {
      const tree = block.rows === 1 ? placeLoneTree(scratch, block) : buildTree(scratch, block, points.random);
      return findNearestInTree(scratch, { queries: tree, targets }, query);
    }) ?? withScratch((scratch) => findNearest(scratch, points.sidesWith(set), query, points.random))
  );
}
