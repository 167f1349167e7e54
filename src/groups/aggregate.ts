// A summary table in one call: the keys are numbered, each output is reduced, and the columns get their names.

import { rangeError } from "../errors";
import { allocate, isTypedArray, mapTo, take, type TypedArray } from "../input/arrays";
import { convertWhole } from "../input/conversion";
import { readOptions } from "../input/options";
import type { Column } from "../input/table";
import { factorize } from "../keys/grouping";
import type { Key } from "../keys/read";
import type { Seed } from "../random";
import { cellsAt } from "./aggregate-cells";
import {
  AGGREGATE_OPTIONS,
  labelOf,
  planAggregation,
  type Columns,
  type Plan,
  type PlannedAggregation,
} from "./aggregate-plan";
import type { Aggregated, AggregateOptions, Aggregation, Dataset, GroupBy } from "./aggregate-types";
import { readGroups, type AnyGroups, type CodedGroups } from "./read";
import { reduceColumns, type Output } from "./reduce";
import { findMissing, readColumn } from "./values";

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
  const planned = planAggregation(data, by, outputs, where);
  const surveyed = planned.survey();
  const input = convertWhole(surveyed) as Columns;
  const summary = summarize(input, {
    plan: planned.plan,
    rows: surveyed.rows,
    groups: Array.isArray(by) ? undefined : (by as AnyGroups),
    where: typeof where === "function" ? undefined : where,
    seed,
  });
  return tabulate(planned, input, summary);
}

export interface SummarySettings {
  readonly plan: Plan;
  readonly rows: number;
  readonly groups?: AnyGroups;
  readonly where?: Column<unknown>;
  readonly seed?: Seed;
}

interface Summary {
  /** The first row of each group, if the plan has keys. */
  readonly first?: Uint32Array;
  /** A column for each output. For "first" and "last" it holds rows, since not every value can leave a worker. */
  readonly results: (TypedArray | unknown[])[];
}

/** The part of the work that a pool does in a worker. */
export function summarize({ columns }: Columns, settings: SummarySettings): Summary {
  const { plan, rows } = settings;
  const groups = findGroups(columns, settings);
  const columnAt = (place?: number): Column<unknown> | undefined => (place === undefined ? undefined : columns[place]);
  const outputs = plan.outputs.map(({ name, op, q, values, weights }) => ({
    name: labelOf(name),
    op,
    q,
    values: picksRow(op) ? numberRows(columns[values!], labelOf(name), rows) : columnAt(values),
    weights: columnAt(weights),
  }));
  const where = columnAt(plan.where) ?? settings.where;
  return { first: groups.first, results: reduceColumns(groups, outputs, { where, isSummary: true }) };
}

function picksRow(op: Output["op"]): boolean {
  return op === "first" || op === "last";
}

/** Each row's own number, or NaN where the column has no value. */
function numberRows(column: Column<unknown>, name: string, rows: number): Float64Array {
  const missing = findMissing(readColumn(column, name, rows));
  const numbers = allocate(Float64Array, rows);
  for (let row = 0; row < rows; row++) numbers[row] = missing?.[row] ? NaN : row;
  return numbers;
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

/** Makes the result. `Object.fromEntries` defines each property, so `__proto__` is a name like any other. */
export function tabulate({ plan, keepsTypes }: PlannedAggregation, { columns }: Columns, summary: Summary): object {
  const keys = plan.keys.map(({ name, column }) => {
    const [values, first] = [columns[column], summary.first!];
    return [name, keepsTypes && isTypedArray(values) ? take(values, first) : cellsAt(values, new Int32Array(first))];
  });
  const outputs = plan.outputs.map(({ name, op, values }, place) => {
    const result = summary.results[place];
    if (!picksRow(op)) return [name, result];
    const rows = mapTo(Int32Array, result as (number | null)[], (row) => row ?? -1);
    return [name, cellsAt(columns[values!], rows)];
  });
  return Object.fromEntries([...keys, ...outputs]);
}
