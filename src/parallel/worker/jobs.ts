// What the coordinator does for each call of a pool: the serial call.

import { summarize, type SummarySettings } from "../../groups/aggregate";
import type { Columns } from "../../groups/aggregate-plan";
import type { AnyGroups } from "../../groups/read";
import { PerfectHash } from "../../hash/perfect/perfect-hash";
import { isTypedArray, type TypedArray } from "../../input/arrays";
import type { Column } from "../../input/table";
import { isIn, join } from "../../join/join";
import { factorize, group } from "../../keys/grouping";
import type { Key, Keys } from "../../keys/read";
import { closestPair } from "../../points/closest-pair";
import { cluster } from "../../points/cluster";
import { dbscan } from "../../points/dbscan";
import { hdbscan } from "../../points/hdbscan";
import { nearest } from "../../points/nearest";
import { neighbors } from "../../points/neighbors";
import { pairsWithin } from "../../points/pairs";
import type { Radius } from "../../points/space/radius";
import type { Points } from "../../points/space/read";
import { spanningTree } from "../../points/spanning-tree";
import { argsort, orderOf } from "../../sort/argsort";
import { readSort, sort, type SortOptions } from "../../sort/sort";

export const JOBS = {
  factorize,
  group,
  argsort,
  closestPair,
  nearest,
  spanningTree,
  hdbscan,
  sort: sortOrOrder,
  aggregate: summarizeWithGroups,
  join: withSecond(join),
  isIn: withSecond(isIn),
  pairsWithin: withRadius(pairsWithin),
  neighbors: withRadius(neighbors),
  cluster: withRadius(cluster),
  dbscan: withRadius(dbscan),
  buildPerfectHash: (...args: Parameters<typeof PerfectHash.build>) => PerfectHash.build(...args).toBytes(),
};

export type JobName = keyof typeof JOBS;

export type JobResults = { [Name in JobName]: ReturnType<(typeof JOBS)[Name]> };

/** A job has one input and its settings, so the radius travels among those. */
function withRadius<Result>(
  call: (points: Points, radius: Radius, options: object) => Result,
): (points: Points, settings: { radius: Radius }) => Result {
  return (points, { radius, ...options }) => call(points, radius, options);
}

function withSecond<Result>(
  call: (first: Keys, second: Keys, options: object) => Result,
): (first: Keys, settings: { second: Keys }) => Result {
  return (first, { second, ...options }) => call(first, second, options);
}

/** The members of ready groups travel among the settings. */
function summarizeWithGroups(input: Columns, settings: SummarySettings & AnyGroups): ReturnType<typeof summarize> {
  return summarize(input, { ...settings, groups: "count" in settings ? settings : undefined });
}

/** Values other than numbers are put in order by the caller's thread, which still has them. */
function sortOrOrder(column: Column<Key>, options: SortOptions): { sorted?: TypedArray; order?: Uint32Array } {
  if (isTypedArray(column)) return { sorted: sort(column, options) };
  const { table, numbers, descending, nullsFirst } = readSort(column, options);
  return numbers ? { sorted: sort(numbers, options) } : { order: orderOf(table, descending, "column", { nullsFirst }) };
}
