// Reads `fields` from an array of objects, or from a table of apache-arrow, flechette or arquero.

import { describe, rangeError, typeError } from "../errors";
import { checkWidth, gatherColumns, type Convertible } from "./conversion";
import type { Field } from "./layout";

/** A `Table` of apache-arrow or flechette. */
interface ArrowTable {
  readonly schema: { readonly fields: readonly { readonly name: string }[] };
  getChild(name: never): unknown;
}

/** A table of arquero, whose columns also hold the rows that are filtered out, and are not in its order. */
interface ArqueroTable {
  columnNames(): string[];
  column(name: string): { at(row: number): unknown } | undefined;
  isFiltered(): boolean;
  isOrdered(): boolean;
  indices(): Uint32Array;
}

export type NamedTable = ArrowTable | Pick<ArqueroTable, "columnNames">;

/** Rows that are read through `fields`. */
export type Records<Row> = readonly (Row & object)[] | NamedTable;

export function isNamedTable(input: unknown): input is NamedTable {
  const { schema, getChild, columnNames } = (input ?? {}) as Partial<ArrowTable & ArqueroTable>;
  return typeof columnNames === "function" || (typeof getChild === "function" && Array.isArray(schema?.fields));
}

/** Refuses a table that names its columns as arquero does, but is not read as arquero's are. DuckDB's results are such. */
export function columnNamesOf(table: NamedTable, name: string): string[] {
  if (!("columnNames" in table)) return table.schema.fields.map((field) => field.name);
  if ("isFiltered" in table) return table.columnNames();
  throw typeError(
    "ERR_INPUT_TYPE",
    `${name} is not a table of Arrow or arquero. Pass its rows as an array, such as DuckDB's await result.getRowObjectsJS(), which cuts times to milliseconds.`,
  );
}

/** A copy of `fields`, which a field function could otherwise change while it is read. */
export function readFields(fields: unknown, dimensions: number | undefined, name: string): Field[] {
  if (!Array.isArray(fields)) {
    throw typeError("ERR_OPTION", `fields must be an array, such as ["x", "y"], not ${describe(fields)}.`);
  }
  if (fields.length === 0) throw rangeError("ERR_OPTION", "fields is empty. Pass at least one field.");
  checkWidth(fields.length, dimensions, name, "fields");
  return Array.from(fields, (field, axis) => {
    if (typeof field === "string" || typeof field === "function") return field;
    throw typeError("ERR_OPTION", `fields[${axis}] must be a name or a function, not ${describe(field)}.`);
  });
}

export function fromRecords(records: readonly unknown[], fields: readonly Field[], name: string): Convertible {
  const valueAt = (row: number, axis: number): unknown => fieldAt(records, row, fields[axis], name);
  return { ...gatherColumns(records.length, fields.length, valueAt), source: { records, fields, name } };
}

export function fieldAt(records: readonly unknown[], row: number, field: Field, name: string): unknown {
  const record = recordAt(records, row, name);
  if (typeof field === "function") return field(record);
  const value = record[field];
  if (value === undefined) checkHasField(records, row, field, name);
  return value;
}

/** Tells a field that is absent from one that holds undefined. */
export function checkHasField(records: readonly unknown[], row: number, field: Field, name: string): void {
  const record = records[row] as object;
  if (typeof field === "function" || field in record) return;
  throw typeError(
    "ERR_INPUT_TYPE",
    `Row ${row} of ${name} has no field ${describe(field)}. It has ${listNames(Object.keys(record))}. For a field that may be absent, pass a function.`,
  );
}

export function recordAt(records: readonly unknown[], row: number, name: string): Record<string, unknown> {
  const record = records[row];
  if (typeof record === "object" && record !== null) return record as Record<string, unknown>;
  throw typeError("ERR_INPUT_TYPE", `Row ${row} of ${name} must be an object, not ${describe(record)}. Drop the row.`);
}

/** The table's own columns if `isColumn` accepts them and they are in the order of its rows, and otherwise a copy. */
export function fromTable(
  table: NamedTable,
  fields: readonly Field[],
  name: string,
  isColumn: (column: unknown) => boolean,
): unknown[] | Convertible {
  const known = columnNamesOf(table, name);
  const names = fields.map((field, axis) => {
    if (typeof field === "string" && known.includes(field)) return field;
    if (typeof field === "string") {
      throw typeError("ERR_INPUT_TYPE", `${name} has no column ${describe(field)}. It has ${listNames(known)}.`);
    }
    throw typeError(
      "ERR_OPTION",
      `fields[${axis}] is a function, but ${name} is a table. Name a column, or pass the rows as an array.`,
    );
  });
  if (!("columnNames" in table)) return names.map((field) => table.getChild(field as never));

  const view = table as ArqueroTable;
  const columns = names.map((field) => view.column(field)!);
  if (!view.isFiltered() && !view.isOrdered() && columns.every(isColumn)) return columns;
  const rows = view.indices();
  return gatherColumns(rows.length, columns.length, (row, axis) => columns[axis].at(rows[row]));
}

const MAX_LISTED_NAMES = 12;

export function listNames(names: readonly string[]): string {
  const listed = names.slice(0, MAX_LISTED_NAMES).map(describe).join(", ");
  return names.length > MAX_LISTED_NAMES ? `${listed} and more` : listed || "none";
}
