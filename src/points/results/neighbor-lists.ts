// The neighbours of each query, from an exhaustive search: its pairs are sorted, measured and cut into lists.

import { pointKernels } from "../../../build/points";
import type { Scratch } from "../../wasm/scratch";
import type { Sides } from "../space/two-sets";
import type { ExhaustiveSearch } from "./exhaustive";
import { allocateLists, type NeighborLists, type NeighborsQuery } from "./neighbors-query";
import { PairList } from "./pair-list";

export function listNeighborsOf(
  scratch: Scratch,
  search: ExhaustiveSearch,
  { queries, targets }: Sides,
  query: NeighborsQuery,
): NeighborLists {
  const { radii, allowance } = query;
  const isEachPairOnce = queries === targets && typeof radii !== "object";
  const list = new PairList(scratch, search.matches(radii), queries === targets ? 0 : queries.rows);
  while (list.grow(true)) if (list.length * (isEachPairOnce ? 2 : 1) > allowance.most) throw allowance.refuse();
  if (isEachPairOnce) list.mirror();
  const { pairs, length } = scratch.frame(() => list.sort(targets));

  const lists = allocateLists(queries.rows, length, query);
  if (lists.distances) {
    const distances = scratch.f64.reserve(length);
    search.measure(pairs, length, distances);
    scratch.f64.read(distances, length, lists.distances);
  }
  const offsets = scratch.u32.reserve(queries.rows + 1);
  pointKernels(scratch).splitPairs(pairs, length, queries.rows, offsets);
  scratch.u32.read(offsets, queries.rows + 1, lists.offsets);
  scratch.u32.read(pairs, length, lists.indices);
  return lists;
}
