// A summary table in one call: the keys are numbered, each output is reduced, and the columns get their names.

import { rangeError } from "../errors";
import { allocate, isTypedArray, take, type TypedArray } from "../input/arrays";
import { convertWhole } from "../input/conversion";
import { readOptions } from "../input/options";
import type { Column } from "../input/table";
import { factorize } from "../keys/grouping";
import type { Key } from "../keys/read";
import type { Seed } from "../random";
import { cellReader } from "./aggregate-cells";
import { AGGREGATE_OPTIONS, labelOf, planAggregation, type Columns, type Plan } from "./aggregate-plan";
import type { Aggregated, AggregateOptions, Aggregation, Dataset, GroupBy } from "./aggregate-types";
import { readGroups, type AnyGroups, type CodedGroups } from "./read";
import { reduceColumns } from "./reduce";

/**
 * A plain object of columns with a row for each group, in order of first appearance: the keys that `by` names, and then
 * the `outputs`. With no names there is one group, and groups that are already made add no column.
 */
export function aggregate<
  Data extends Dataset<Data>,
  const By extends GroupBy<Data>,
  const Outputs extends Record<string, Aggregation<Data>>,
>(data: Data, by: By, outputs: Outputs, options?: AggregateOptions<Data>): Aggregated<Data, By, Outputs>;
export function aggregate(data: unknown, by: unknown, outputs: unknown, options?: AggregateOptions): object {
  const { where, seed } = readOptions("aggregate", options, AGGREGATE_OPTIONS);
  const { plan, survey, keepsTypes } = planAggregation(data, by, outputs, where);
  const surveyed = survey();
  const input = convertWhole(surveyed) as Columns;
  const { first, results } = summarize(input, {
    plan,
    rows: surveyed.rows,
    groups: Array.isArray(by) ? undefined : (by as AnyGroups),
    where: typeof where === "function" ? undefined : where,
    seed,
  });
  const keys = plan.keys
    .map(({ column }) => input.columns[column])
    .map((column) =>
      keepsTypes && isTypedArray(column) ? take(column, first!) : Array.from(first!, cellReader(column)),
    );
  return nameColumns(plan, [...keys, ...results]);
}

export interface SummarySettings {
  readonly plan: Plan;
  readonly rows: number;
  readonly groups?: AnyGroups;
  readonly where?: Column<unknown>;
  readonly seed?: Seed;
}

/** The first row of each group, if the plan has keys, and the column of each output. A pool does this in a worker. */
export function summarize(
  { columns }: Columns,
  settings: SummarySettings,
): { first?: Uint32Array; results: (TypedArray | unknown[])[] } {
  const { plan } = settings;
  const groups = findGroups(columns, settings);
  const columnAt = (place?: number): Column<unknown> | undefined => (place === undefined ? undefined : columns[place]);
  const outputs = plan.outputs.map(({ name, op, q, values, weights }) => ({
    name: labelOf(name),
    op,
    q,
    values: columnAt(values),
    weights: columnAt(weights),
  }));
  const where = columnAt(plan.where) ?? settings.where;
  return { first: groups.first, results: reduceColumns(groups, outputs, { where, isSummary: true }) };
}

function findGroups(
  columns: Columns["columns"],
  { plan, rows, groups, seed }: SummarySettings,
): CodedGroups & { first?: Uint32Array } {
  if (plan.keys.length > 0) {
    return factorize({ columns: plan.keys.map(({ column }) => columns[column] as Column<Key>) }, { seed });
  }
  if (!groups) return { codes: allocate(Uint32Array, rows), count: 1 };
  const coded = readGroups(groups);
  if (coded.codes.length === rows) return coded;
  throw rangeError(
    "ERR_INPUT_SHAPE",
    `by has groups of ${coded.codes.length} rows, but data has ${rows}. Make the groups from the same rows.`,
  );
}

/** `Object.fromEntries` defines each property, so `__proto__` is a name like any other. */
export function nameColumns({ keys, outputs }: Plan, columns: readonly unknown[]): object {
  return Object.fromEntries([...keys, ...outputs].map(({ name }, place) => [name, columns[place]]));
}
