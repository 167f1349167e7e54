import { rangeError } from "../errors";
import type { AnyRecord, SharedFields } from "../input/layout";
import { checkWholeNumber } from "../input/options";
import { randomFor } from "../random";
import { withScratch } from "../wasm/scratch";
import type { NearestPoints, NearestQuery } from "./results/neighbors";
import { findNearest } from "./search/choose";
import { readPointOptions } from "./space/options";
import { checkRadius, type Radius } from "./space/radius";
import { POINT_OPTIONS, type PointOptions, type PointInput } from "./space/read";
import { readSides } from "./space/two-sets";

export type { NearestPoints };

/** Options of a search for the nearest points. */
export interface NearestQueryOptions {
  /** How many points to find for each query. The default is 1. */
  k?: number;
  /** Points that are farther than this do not count. */
  radius?: Radius;
}

/** Options of {@link nearest}. */
export interface NearestOptions<Row = AnyRecord> extends PointOptions<Row>, NearestQueryOptions {
  /** Where to search from. Without them, each point is a query, and is left out of its own answer. */
  queries?: PointInput;
}

/** Queries that are records are read by the `fields` of the points. */
export type QueriesOf<Query> = { queries?: PointInput<Query> } & SharedFields<Query>;

export const NEAREST_OPTIONS = [...POINT_OPTIONS, "k", "radius", "queries"] as const;

/** This many entries take 1.5 GiB, once in scratch memory and once more as the result. */
const MAX_ENTRIES = 2 ** 27;

/** The `k` points that are nearest to each query, with ties going to the least row. */
export function nearest<Row = AnyRecord, Query = AnyRecord>(
  points: PointInput<Row>,
  options?: NearestOptions<Row> & QueriesOf<Query>,
): NearestPoints {
  const settings = readPointOptions<NearestOptions>("nearest", options, NEAREST_OPTIONS);
  const sides = readSides(points, settings);
  const query = readNearestQuery(settings, sides.queries.rows);
  const random = randomFor(settings.seed);
  return withScratch((scratch) => findNearest(scratch, sides, query, random));
}

export function readNearestQuery({ k = 1, radius = Infinity }: NearestQueryOptions, queries: number): NearestQuery {
  checkWholeNumber("k", k, 1);
  checkRadius(radius);
  if (queries * k > MAX_ENTRIES) {
    throw rangeError(
      "ERR_TOO_LARGE",
      `${queries} queries with k = ${k} need ${queries * k} entries, and the limit is ${MAX_ENTRIES}. Lower k, or pass fewer queries at a time.`,
    );
  }
  return { k, radius };
}
