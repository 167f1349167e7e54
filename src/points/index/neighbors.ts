// The points of an index that are within a radius.

import type { Column } from "../../input/table";
import { withScratch } from "../../wasm/scratch";
import { readFilter } from "../results/filter";
import { listNeighborsOf } from "../results/neighbor-lists";
import {
  readNeighborsQuery,
  type NeighborLists,
  type NeighborsQuery,
  type NeighborsQueryOptions,
} from "../results/neighbors-query";
import { listNeighbors } from "../search/choose";
import { listPassingNeighbors } from "../search/filtered-neighbors";
import { loadPoints } from "../space/block";
import type { Radius } from "../space/radius";
import type { PointSet } from "../space/read";
import { convertLike, type QueryFieldsOption } from "../space/two-sets";
import { buildTree } from "../tree/build";
import { listNeighborsInTree } from "../tree/lists";
import { MAX_FEW_QUERIES, prepareNeighbors, type BallSearch } from "./few-queries";
import type { IndexedPoints } from "./indexed-points";
import { areBothIntegral, readPlainQueries } from "./plain-queries";

export function neighborsInIndex(
  points: IndexedPoints,
  queries: unknown,
  radius: Radius | Column<Radius>,
  options: NeighborsQueryOptions & QueryFieldsOption,
): NeighborLists {
  const { queryFields } = options;
  const read = (): PointSet => points.readQueries(queries, queryFields);
  const few =
    typeof radius === "number" && queryFields === undefined
      ? readPlainQueries(queries, points, MAX_FEW_QUERIES)
      : undefined;
  const set = few ? undefined : read();
  const rows = set ? set.rows : few!.length / points.set.dimensions;
  const query = readNeighborsQuery(radius, options, rows);
  const list = (asked: NeighborsQuery): NeighborLists =>
    (few && neighborsOfPlain(points, few, rows, asked)) ?? neighborsOfAny(points, set ?? read(), asked);

  const test = readFilter(options.filter, points.set.rows);
  if (!test) return list(query);
  const search = { rows: points.set.rows, random: points.random, list, sides: () => points.sidesWith(set ?? read()) };
  return listPassingNeighbors(search, query, test);
}

function neighborsOfPlain(
  points: IndexedPoints,
  values: ArrayLike<number>,
  rows: number,
  query: NeighborsQuery,
): NeighborLists | undefined {
  if (areBothIntegral(values, points)) return undefined;
  return points.withTree((_, { prepared }) => {
    const search = prepared.get(prepareNeighbors) as BallSearch | undefined;
    return search?.find(search.load(values, rows), rows, query);
  });
}

/** Integers on both sides need a space that is exact for them, which the prepared search does not have. */
function neighborsOfFew(points: IndexedPoints, set: PointSet, query: NeighborsQuery): NeighborLists | undefined {
  const converted = set.rows <= MAX_FEW_QUERIES && typeof query.radii === "number" && convertLike(set, points.set);
  if (!converted || converted.isIntegral) return undefined;
  return points.withTree((scratch, { prepared }) => {
    const search = prepared.get(prepareNeighbors) as BallSearch | undefined;
    return search?.find(loadPoints(scratch, converted).coordinates, set.rows, query);
  });
}

function neighborsOfAny(points: IndexedPoints, set: PointSet, query: NeighborsQuery): NeighborLists {
  const inTree =
    set.rows > 0 &&
    points.hasTree &&
    (neighborsOfFew(points, set, query) ??
      points.search(set, (scratch, block, targets, positions) =>
        listNeighborsInTree(scratch, { queries: buildTree(scratch, block, points.random), targets }, query, positions),
      ));
  if (inTree) return inTree;
  const sides = points.sidesWith(set);
  return (
    points.scan(sides, (scratch, search) => listNeighborsOf(scratch, search, sides, query)) ??
    withScratch((scratch) => listNeighbors(scratch, sides, query, points.random))
  );
}
