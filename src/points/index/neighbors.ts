// The points of an index that are within a radius.

import type { Column } from "../../input/table";
import { withScratch } from "../../wasm/scratch";
import {
  noNeighbors,
  readNeighborsQuery,
  type NeighborLists,
  type NeighborsQueryOptions,
} from "../results/neighbors-query";
import { listNeighbors } from "../search/choose";
import { loadPoints } from "../space/block";
import type { Radius } from "../space/radius";
import { readLaterQueries } from "../space/two-sets";
import { buildTree } from "../tree/build";
import { listNeighborsInTree } from "../tree/lists";
import type { IndexedPoints } from "./indexed-points";

export function neighborsInIndex(
  points: IndexedPoints,
  queries: unknown,
  radius: Radius | Column<Radius>,
  options: NeighborsQueryOptions,
): NeighborLists {
  const set = readLaterQueries(queries, points.set, points.options);
  const query = readNeighborsQuery(radius, options, set.rows);
  if (set.rows === 0 || points.set.rows === 0) {
    // A bad coordinate is an error even where there is nothing to search.
    withScratch((scratch) => loadPoints(scratch, set));
    return noNeighbors(set.rows, query);
  }
  return (
    points.search(set, (scratch, block, targets, positions) =>
      listNeighborsInTree(scratch, { queries: buildTree(scratch, block, points.random), targets }, query, positions),
    ) ?? withScratch((scratch) => listNeighbors(scratch, points.sidesWith(set), query, points.random))
  );
}
