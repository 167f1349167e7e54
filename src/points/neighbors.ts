import type { AnyRecord } from "../input/layout";
import type { Column } from "../input/table";
import { randomFor } from "../random";
import { withScratch } from "../wasm/scratch";
import type { QueriesOf } from "./nearest";
import { readFilter } from "./results/filter";
import {
  NEIGHBORS_QUERY_OPTIONS,
  readNeighborsQuery,
  type NeighborLists,
  type NeighborsQuery,
  type NeighborsQueryOptions,
} from "./results/neighbors-query";
import { listNeighbors } from "./search/choose";
import { listPassingNeighbors } from "./search/filtered-neighbors";
import { readPointOptions } from "./space/options";
import type { Radius } from "./space/radius";
import { POINT_OPTIONS, type PointOptions, type PointInput } from "./space/read";
import { readSides, type QueryFieldsOption } from "./space/two-sets";

export type { NeighborLists, NeighborsQueryOptions };

/** Options of {@link neighbors}. */
export interface NeighborsOptions<Row = AnyRecord> extends PointOptions<Row>, NeighborsQueryOptions, QueryFieldsOption {
  /** Where to search from. Without them, each point is a query, and is left out of its own answer. */
  queries?: PointInput;
}

export const NEIGHBORS_OPTIONS = [...POINT_OPTIONS, ...NEIGHBORS_QUERY_OPTIONS, "queries", "queryFields"] as const;

/** The lists that some options give: with `distances: true`, the distances are sure to be there. */
export type NeighborListsFor<Options> = Options extends { distances: true } ? Required<NeighborLists> : NeighborLists;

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
  const { rows } = sides.targets;
  const test = readFilter(settings.filter, rows);
  const list = (asked: NeighborsQuery): NeighborLists =>
    withScratch((scratch) => listNeighbors(scratch, sides, asked, random));
  const lists = test ? listPassingNeighbors({ rows, random, list, sides: () => sides }, query, test) : list(query);
  return lists as NeighborListsFor<Options>;
}
