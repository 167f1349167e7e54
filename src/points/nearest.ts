import type { AnyRecord, SharedFields } from "../input/layout";
import { randomFor } from "../random";
import { withScratch } from "../wasm/scratch";
import {
  NEAREST_QUERY_OPTIONS,
  readNearestQuery,
  type NearestPoints,
  type NearestQueryOptions,
} from "./results/nearest-query";
import { findNearestPassing } from "./search/nearest-passing";
import { readPointOptions } from "./space/options";
import { POINT_OPTIONS, type PointOptions, type PointInput } from "./space/read";
import { readSides } from "./space/two-sets";

export type { NearestPoints, NearestQueryOptions };

/** Options of {@link nearest}. */
export interface NearestOptions<Row = AnyRecord> extends PointOptions<Row>, NearestQueryOptions {
  /** Where to search from. Without them, each point is a query, and is left out of its own answer. */
  queries?: PointInput;
}

/** Queries that are records are read by the `fields` of the points, unless they name their own. */
export type QueriesOf<Query> =
  ({ queries?: PointInput<Query> } & SharedFields<Query>) | { queries: PointInput<Query>; queryFields: object };

export const NEAREST_OPTIONS = [...POINT_OPTIONS, ...NEAREST_QUERY_OPTIONS, "queries"] as const;

/** The `k` points that are nearest to each query, with ties going to the least row. */
export function nearest<Row = AnyRecord, Query = AnyRecord>(
  points: PointInput<Row>,
  options?: NearestOptions<Row> & QueriesOf<Query>,
): NearestPoints {
  const settings = readPointOptions<NearestOptions>("nearest", options, NEAREST_OPTIONS);
  const sides = readSides(points, settings);
  const query = readNearestQuery(settings, sides.queries.rows, sides.targets.rows);
  const random = randomFor(settings.seed);
  return withScratch((scratch) => findNearestPassing(scratch, sides, query, random));
}
