import type { AnyRecord } from "../input/layout";
import { readFlag } from "../input/options";
import type { Column } from "../input/table";
import { randomFor } from "../random";
import { withScratch } from "../wasm/scratch";
import type { QueriesOf } from "./nearest";
import { readAllowance } from "./results/allowance";
import type { NeighborLists, NeighborsQuery } from "./results/neighbors";
import { listNeighbors } from "./search/choose";
import { readPointOptions } from "./space/options";
import { readRadii, type Radius } from "./space/radius";
import { POINT_OPTIONS, type PointOptions, type PointInput } from "./space/read";
import { readSides } from "./space/two-sets";

export type { NeighborLists };

/** Options of a search for the points within a radius. */
export interface NeighborsQueryOptions {
  /** Whether to give the distance of each neighbour too. The default is false. */
  distances?: boolean;
  /** Whether each query's neighbours are in ascending order of row, as by default. Any order is quicker. */
  sorted?: boolean;
  /** More entries than this, in all lists together, are an error. The default is 2^27, which is 512 MiB of indices. */
  maxPairs?: number;
}

/** Options of {@link neighbors}. */
export interface NeighborsOptions<Row = AnyRecord> extends PointOptions<Row>, NeighborsQueryOptions {
  /** Where to search from. Without them, each point is a query, and is left out of its own answer. */
  queries?: PointInput;
}

export const NEIGHBORS_QUERY_OPTIONS = ["distances", "sorted", "maxPairs"] as const;

export const NEIGHBORS_OPTIONS = [...POINT_OPTIONS, ...NEIGHBORS_QUERY_OPTIONS, "queries"] as const;

/** The lists that some options give: with `distances: true`, the distances are sure to be there. */
export type NeighborListsFor<Options> = Options extends { distances: true } ? Required<NeighborLists> : NeighborLists;

const DEFAULT_MAX_ENTRIES = 2 ** 27;

/** The points within `radius` of each query. The radius may be a column, with one for each query. */
export function neighbors<
  Row = AnyRecord,
  const Options extends NeighborsOptions<Row> = NeighborsOptions<Row>,
  Query = AnyRecord,
>(
  points: PointInput<Row>,
  radius: Radius | Column<Radius>,
  options?: Options & QueriesOf<Query>,
): NeighborListsFor<Options> {
  const settings = readPointOptions<NeighborsOptions>("neighbors", options, NEIGHBORS_OPTIONS);
  const sides = readSides(points, settings);
  const query = readNeighborsQuery(radius, settings, sides.queries.rows);
  const random = randomFor(settings.seed);
  return withScratch((scratch) => listNeighbors(scratch, sides, query, random)) as NeighborListsFor<Options>;
}

export function readNeighborsQuery(
  radius: Radius | Column<Radius>,
  options: NeighborsQueryOptions,
  queries: number,
): NeighborsQuery {
  return {
    radii: readRadii(radius, queries),
    hasDistances: readFlag("distances", options.distances, false),
    isSorted: readFlag("sorted", options.sorted, true),
    allowance: readAllowance(options.maxPairs, DEFAULT_MAX_ENTRIES, "pass fewer queries at a time"),
  };
}
