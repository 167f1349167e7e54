// Checks the arguments of `aggregate`, and turns them into a list of columns and a plan that refers to those by place.
// A field that is used many times is one column, and so is read once.

import { describe, rangeError, typeError } from "../errors";
import type { Conversion } from "../input/conversion";
import type { Field } from "../input/layout";
import { readOptions } from "../input/options";
import { columnNamesOf, fromRecords, fromTable, isNamedTable, type NamedTable } from "../input/records";
import { checkRowCount, isColumn, isList, type Column } from "../input/table";
import { keyArgument } from "../keys/read";
import type { Output } from "./reduce";

export const AGGREGATE_OPTIONS = ["where", "seed"] as const;

/** It holds no function and none of the data, so that it can be sent to a worker. */
export interface Plan {
  readonly keys: readonly { readonly name: string; readonly column: number }[];
  readonly outputs: readonly PlannedOutput[];
  /** The column of flags that a function made, if `where` is one. */
  readonly where?: number;
}

interface PlannedOutput extends Pick<Output, "name" | "op" | "q"> {
  readonly values?: number;
  readonly weights?: number;
}

/** What a conversion of the data gives. */
export interface Columns {
  readonly columns: readonly Column<unknown>[];
}

export interface DataSurvey {
  readonly rows: number;
  readonly dimensions: number;
  convert(): Conversion;
}

export interface PlannedAggregation {
  readonly plan: Plan;
  /** Makes the checks of the data whose time does not depend on the number of rows. */
  survey(): DataSurvey;
  /** Whether a typed array is one by the caller's choice. In records and tables that depends on values and filters. */
  readonly keepsTypes: boolean;
}

export function planAggregation(data: unknown, by: unknown, outputs: unknown, where: unknown): PlannedAggregation {
  const source = readSource(data);
  const fields: Field[] = [];
  const placeOf = (field: unknown, label: string): number => {
    checkField(field, label, source);
    return fields.includes(field) ? fields.indexOf(field) : fields.push(field) - 1;
  };
  if (!isObject(outputs)) {
    throw typeError("ERR_OPTION", `outputs must be an object, such as { rows: "size" }, not ${describe(outputs)}.`);
  }
  const plan = {
    keys: readKeyNames(by).map((name) => ({ name, column: placeOf(name, "by") })),
    outputs: Object.entries(outputs).map(([name, output]) => readOutput(name, output, placeOf)),
    where: typeof where === "function" ? placeOf((record: unknown) => (where(record) ? 1 : 0), "where") : undefined,
  };
  checkNamesDiffer([...plan.keys, ...plan.outputs]);
  return { plan, survey: () => surveyData(source, fields), keepsTypes: !Array.isArray(source) && source !== data };
}

type Source = readonly unknown[] | NamedTable;

/** An object of named columns is given the look of an Arrow table, and is then read as one. */
function readSource(data: unknown): Source {
  if (Array.isArray(data) || isNamedTable(data)) return data;
  if (isObject(data) && !isColumn(data)) {
    if (data.type === "FeatureCollection" && Array.isArray(data.features)) return data.features;
    const fields = Object.keys(data).map((name) => ({ name }));
    if (fields.some(({ name }) => isColumn(data[name]))) return { schema: { fields }, getChild: (name) => data[name] };
  }
  throw typeError(
    "ERR_INPUT_TYPE",
    `data must be an array of records, a table or an object of named columns, such as { shop, amount }, not ${describe(data)}.`,
  );
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !isList(value) && !(value instanceof Map);
}

function checkField(field: unknown, label: string, source: Source): asserts field is Field {
  if (typeof field === "string" || (typeof field === "function" && Array.isArray(source))) return;
  const fault =
    typeof field === "function"
      ? "is a function, but data is not an array of records. Compute a column, and use that."
      : `must be a name or a function, not ${describe(field)}.`;
  throw typeError("ERR_OPTION", `${label} ${fault}`);
}

/** Groups that are already made have no names, and are checked when they are read. */
function readKeyNames(by: unknown): string[] {
  if (isObject(by) && "count" in by) return [];
  if (!Array.isArray(by)) {
    throw typeError("ERR_OPTION", `by must be an array of names, such as ["shop"], or groups, not ${describe(by)}.`);
  }
  return Array.from(by, (name, axis) => {
    if (typeof name === "string") return name;
    throw typeError(
      "ERR_OPTION",
      `by[${axis}] must be a name, not ${describe(name)}. For a computed key, pass factorize(data, { fields }) as by.`,
    );
  });
}

function readOutput(name: string, output: unknown, placeOf: (field: unknown, label: string) => number): PlannedOutput {
  if (output === "size") return { name, op: "size" };
  const label = labelOf(name);
  const [field, op, options = {}] = Array.isArray(output) && output.length <= 3 ? output : [];
  if (typeof op !== "string" || op === "size" || !isObject(options)) {
    throw typeError(
      "ERR_OPTION",
      `${label} must be "size", or a field with an operation and perhaps options, such as ["amount", "sum"] or ["delay", "quantile", { q: 0.95 }].`,
    );
  }
  const { q, weights } = readOptions<{ q?: number; weights?: Field }>("An output", options, ["q", "weights"]);
  if (q !== undefined && typeof q !== "number") {
    throw typeError("ERR_OPTION", `q of ${label} must be a number from 0 to 1, not ${describe(q)}.`);
  }
  return {
    name,
    op: op as Output["op"],
    q,
    values: placeOf(field, `The field of ${label}`),
    weights: weights === undefined ? undefined : placeOf(weights, `weights of ${label}`),
  };
}

export function labelOf(output: string): string {
  return `the output ${describe(output)}`;
}

function checkNamesDiffer(columns: readonly { name: string }[]): void {
  const seen = new Set<string>();
  for (const { name } of columns) {
    if (seen.has(name)) {
      throw rangeError(
        "ERR_OPTION",
        `The result would have two columns named ${describe(name)}. List a key once in by, and give each output a name of its own.`,
      );
    }
    seen.add(name);
  }
}

function surveyData(source: Source, fields: readonly Field[]): DataSurvey {
  const survey = isNamedTable(source) ? surveyNamed(source, fields) : fromRecords(source, fields, "data");
  checkRowCount(survey.rows, 1, keyArgument("data"));
  return survey;
}

function surveyNamed(table: NamedTable, fields: readonly Field[]): DataSurvey {
  // If no field is used, the columns still say how many rows there are.
  const names = fields.length > 0 ? fields : columnNamesOf(table, "data");
  const found = fromTable(table, names, "data", isColumn);
  if (!Array.isArray(found)) return fields.length > 0 ? found : surveyColumns(found.rows, []);
  const rows = (found.find(isColumn) ?? []).length;
  for (const [place, column] of found.entries()) {
    const label = `The column ${describe(names[place])} of data`;
    if (!isColumn(column)) throw typeError("ERR_INPUT_TYPE", `${label} must be an array, not ${describe(column)}.`);
    if (column.length === rows) continue;
    throw rangeError(
      "ERR_INPUT_SHAPE",
      `${label} has ${column.length} rows, but ${describe(names[0])} has ${rows}. Columns must be equally long.`,
    );
  }
  return surveyColumns(rows, found.slice(0, fields.length));
}

function surveyColumns(rows: number, columns: readonly unknown[]): DataSurvey {
  return { rows, dimensions: columns.length, convert: () => ({ result: { columns } }) };
}
