// The one input model. Flat arrays, rows and columns all become a Table, and every other form becomes one of those.

import { describe, rangeError, typeError, warnOnce } from "../errors";
import { allocate, allocateLike, isTypedArray, typeOf, widenHalfFloats, type TypedArray } from "./arrays";
import { isArrowVector, nestedWidthOf, type ArrowColumn } from "./arrow";
import { readArrow, readNested } from "./arrow-read";
import { arrowValueReader, type ValueReader } from "./arrow-values";
import { convertWhole, gatherColumns, type Conversion, type Convertible, type RecordSource } from "./conversion";
import { fromAttribute, fromStrided, isAttribute } from "./interleaved";
import { mayBeStrided, type Form, type Layout } from "./layout";
import { checkWholeNumber } from "./options";
import { columnNamesOf, fromRecords, fromTable, isNamedTable, listNames, readFields } from "./records";
import { readList, timeOf, type Part, type Values } from "./values";

/** One value a row or, as flat input, `dimensions` values a row. */
export type Column<Value> = List<Value> | ArrowColumn;

export type List<Value> = TypedArray | readonly Value[];

/** Rows of values: flat, as an array of rows, or as one array a component. */
export type Input<Value> = Column<Value> | readonly List<Value>[] | { readonly columns: readonly Column<Value>[] };

/** Rows whose components are held in one or more parts. */
export interface Table<Held = Values> {
  readonly rows: number;
  readonly dimensions: number;
  readonly parts: readonly Part<Held>[];
}

/** What a call expects of an argument. */
export interface Argument {
  readonly name: string;
  /** The width of flat input that gives none. A function may find it from the input, or refuse that. */
  readonly defaultDimensions: number | ((flat: Column<unknown>) => number);
  maxRows(dimensions: number): number;
  /** Recognizes the forms that only this kind of argument has. */
  recognize?(input: unknown, dimensions: number | undefined): Convertible | undefined;
}

/** Inner arrays of up to this length are taken for rows without a doubt. Longer ones may be columns. */
const LONGEST_LIKELY_ROW = 4;

/** What is known of input before any pass over its rows. */
export interface Survey {
  readonly rows: number;
  readonly dimensions: number;
  /** Whether the input is a few long rows, which is what `[xs, ys]` looks like. */
  readonly mayBeColumns?: boolean;
  /** Present if the input is an array of records. */
  readonly source?: RecordSource;
  /** Present unless the input is flat, rows or columns as it is. */
  convert?(): Conversion;
  read(): Table;
}

export function readTable(input: unknown, argument: Argument, layout: Layout = {}): Table {
  return surveyTable(input, argument, layout).read();
}

/** Makes the checks whose time does not depend on the number of rows. */
export function surveyTable(input: unknown, argument: Argument, layout: Layout = {}): Survey {
  const survey = surveyShape(input, argument, layout);
  if (!survey.mayBeColumns) return survey;
  const plural = survey.rows === 1 ? "" : "s";
  const doubt = `${argument.name} looks like ${survey.rows} column${plural} of ${survey.dimensions} rows`;
  const cure = `Pass { columns: [...] }, or { dimensions: ${survey.dimensions} } if they are rows.`;
  if (isTypedArray((input as unknown[])[0])) throw shapeError(`${doubt}. ${cure}`);
  // Plain arrays have always been read as rows, and programs rely on that.
  warnOnce("columns", () => `${doubt}, but is read as ${survey.rows} row${plural}. ${cure}`);
  return survey;
}

/** As `surveyTable`, but leaves it to the caller to judge `mayBeColumns`. */
export function surveyShape(input: unknown, argument: Argument, layout: Layout = {}): Survey {
  const { dimensions } = layout;
  if (dimensions !== undefined) checkWholeNumber("dimensions", dimensions, 1);
  const isDefaultLayout = layout.fields === undefined && layout.stride === undefined && layout.offset === undefined;
  // Asking a typed array whether it is of each other form would show in a call on a few rows.
  if (isDefaultLayout && isTypedArray(input))
    return surveyFlat(input, argument, dimensions ?? defaultWidth(input, argument));
  const other = recognize(input, argument, layout);
  if (!other) return surveyDirect(input, argument, dimensions);
  if (Array.isArray(other)) {
    const result = { columns: other };
    return { ...surveyDirect(result, argument, dimensions), convert: () => ({ result }) };
  }
  checkRowCount(other.rows, other.dimensions, argument);
  return { ...other, read: () => surveyDirect(convertWhole(other), argument, other.dimensions).read() };
}

function defaultWidth(flat: Column<unknown>, { defaultDimensions }: Argument): number {
  return typeof defaultDimensions === "number" ? defaultDimensions : defaultDimensions(flat);
}

/** Which options of a layout can apply to some input. */
export function formOf(input: unknown): Form {
  if (isNamedTable(input)) return "records";
  if (!isList(input) || isList(input[0])) return "other";
  if (!Array.isArray(input)) return "flat";
  if (input.length === 0) return "empty";
  return Object(input[0]) === input[0] && timeOf(input[0]) === undefined ? "records" : "flat";
}

/** Input that needs converting, or the chosen columns of a table. It is undefined for flat input, rows and columns. */
function recognize(input: unknown, argument: Argument, layout: Layout): Convertible | unknown[] | undefined {
  const { name } = argument;
  const { dimensions, fields, stride, offset } = layout;
  const isStrided = stride !== undefined || offset !== undefined;
  if (isStrided && !mayBeStrided(formOf(input))) {
    throw typeError("ERR_OPTION", `stride and offset are for a flat array, which ${name} is not. Leave them out.`);
  }
  if (fields !== undefined) {
    if (isNamedTable(input)) return fromTable(input, readFields(fields, undefined, name), name, isColumn);
    const records = (input as { features?: unknown } | null | undefined)?.features ?? input;
    if (["records", "empty"].includes(formOf(records)))
      return fromRecords(records as unknown[], readFields(fields, dimensions, name), name);
    throw typeError("ERR_OPTION", `fields is for an array of objects or a table, which ${name} is not. Leave it out.`);
  }
  const flat = input as List<unknown>;
  if (isStrided) return fromStrided(flat, dimensions ?? defaultWidth(flat, argument), layout, name);
  // An array, a vector or `{ columns }` is read by what it holds, whatever other members it has.
  if (Array.isArray(input)) return argument.recognize?.(input, dimensions);
  if (isColumn(input) || holdsColumns(input)) return undefined;
  if (isNamedTable(input)) {
    const names = listNames(columnNamesOf(input, name));
    throw typeError("ERR_INPUT_TYPE", `${name} is a table. Pass { fields: [...] } with some of its columns: ${names}.`);
  }
  return isAttribute(input) ? fromAttribute(input, dimensions, name) : argument.recognize?.(input, dimensions);
}

/** Flat input, rows and columns, which need no converting. */
function surveyDirect(input: unknown, argument: Argument, dimensions: number | undefined): Survey {
  if (Array.isArray(input) && isList(input[0])) return surveyRows(input, argument, dimensions);
  if (Array.isArray(input) && isArrowVector(input[0])) {
    throw shapeError(`${argument.name} is an array of Arrow vectors. Pass { columns: [...] }.`);
  }
  if (nestedWidthOf(input) !== undefined) return surveyNested(input as ArrowColumn, argument, dimensions);
  if (isColumn(input)) return surveyFlat(input, argument, dimensions ?? defaultWidth(input, argument));
  const columns = (input as { columns?: unknown } | null | undefined)?.columns;
  if (Array.isArray(columns)) return surveyColumns(columns, argument, dimensions);
  throw typeError(
    "ERR_INPUT_TYPE",
    `${argument.name} must be a typed array, an Arrow vector, an array of values, rows or records, a table, or { columns: [...] }, not ${describe(input)}.`,
  );
}

/** For calls that take one column and no tuples. `cure` names the call that does take them. */
export function checkSingleColumn(column: unknown, dimensions: unknown, cure: string, name = "column"): void {
  if (!isColumn(column) && (isNamedTable(column) || isAttribute(column))) {
    throw typeError("ERR_INPUT_TYPE", `${name} must be one array of values. For a table or an attribute, use ${cure}.`);
  }
  const isTuples = isList(column) ? isList(column[0]) : Object(column) === column && "columns" in (column as object);
  if (isTuples || nestedWidthOf(column) !== undefined || (dimensions ?? 1) !== 1) {
    throw shapeError(`${name} must be one array of values. For tuples, use ${cure}.`);
  }
  if (!isColumn(column)) {
    throw typeError(
      "ERR_INPUT_TYPE",
      `${name} must be a typed array, an Arrow vector or an array of values, not ${describe(column)}.`,
    );
  }
}

/** Gives the values of a column as its holder knows them, such as a Date for a Date. */
export function valueReader(column: Column<unknown>): ValueReader {
  return isList(column) ? (row) => column[row] : arrowValueReader(column);
}

export function valuesAt(column: Column<unknown>, rows: Uint32Array): unknown[] {
  const valueAt = valueReader(column);
  const values: unknown[] = Array(rows.length);
  for (let place = 0; place < rows.length; place++) values[place] = valueAt(rows[place]);
  return values;
}

export function isList(value: unknown): value is List<unknown> {
  return Array.isArray(value) || isTypedArray(value);
}

export function isColumn(value: unknown): value is Column<unknown> {
  return isList(value) || isArrowVector(value);
}

/**
 * Whether the input is `{ columns }`, which counts before whatever else the object has, such as an `x` and a `y`. Other
 * libraries keep a list of names under that property, and that does not count.
 */
export function holdsColumns(input: unknown): boolean {
  const { columns } = Object(input) as { columns?: unknown };
  return Array.isArray(columns) && isColumn(columns[0]) && !isList(input);
}

function surveyFlat(flat: Column<unknown>, argument: Argument, dimensions: number): Survey {
  const rows = flat.length / dimensions;
  if (!Number.isInteger(rows)) {
    throw shapeError(
      `${argument.name} has ${flat.length} values, which is not a whole number of rows of ${dimensions}. Check dimensions.`,
    );
  }
  checkRowCount(rows, dimensions, argument);
  return { rows, dimensions, read: () => readFlat(flat, argument.name, rows, dimensions) };
}

function readFlat(flat: Column<unknown>, name: string, rows: number, dimensions: number): Table {
  const part = readColumn(flat, name);
  const { values, nulls } = part;
  if (dimensions === 1 || (isTypedArray(values) && !nulls)) {
    return { rows, dimensions, parts: [{ ...part, width: dimensions }] };
  }
  if (Array.isArray(flat)) return transpose(rows, dimensions, (row, axis) => flat[row * dimensions + axis]);
  throw shapeError(
    `${name} is read as rows of ${dimensions}, so it must hold numbers and no nulls. Pass { columns: [...] }.`,
  );
}

function surveyNested(vector: ArrowColumn, argument: Argument, given: number | undefined): Survey {
  const { name } = argument;
  const rows = vector.length;
  const dimensions = nestedWidthOf(vector)!;
  if (dimensions === 0) throw shapeError(`The rows of ${name} are empty. A row needs at least one value.`);
  checkGivenWidth(dimensions, given, `${name} has rows of ${dimensions}`);
  checkRowCount(rows, dimensions, argument);
  return { rows, dimensions, read: () => ({ rows, dimensions, parts: readNested(vector, name) }) };
}

function surveyColumns(columns: readonly unknown[], argument: Argument, given: number | undefined): Survey {
  const { name } = argument;
  if (columns.length === 0) throw shapeError(`${name}.columns is empty. Pass at least one column.`);
  // A Struct or FixedSizeList counts as one column for each of its components.
  const dimensions = Array.from(columns).reduce((sum: number, column) => sum + (nestedWidthOf(column) || 1), 0);
  checkGivenWidth(dimensions, given, `${name} has ${dimensions} columns`);
  const lists = Array.from(columns, (column, axis) => {
    if (isColumn(column)) return column;
    throw typeError("ERR_INPUT_TYPE", `${name}.columns[${axis}] must be an array, not ${describe(column)}.`);
  });
  const rows = lists[0].length;
  const uneven = lists.findIndex((list) => list.length !== rows);
  if (uneven >= 0) {
    throw shapeError(
      `${name}.columns[${uneven}] has ${lists[uneven].length} rows, but column 0 has ${rows}. Columns must be equally long.`,
    );
  }
  checkRowCount(rows, dimensions, argument);
  const readParts = (list: Column<unknown>, axis: number): Part[] => {
    const label = `${name}.columns[${axis}]`;
    return nestedWidthOf(list) ? readNested(list as ArrowColumn, label) : [readColumn(list, label)];
  };
  return { rows, dimensions, read: () => ({ rows, dimensions, parts: lists.flatMap(readParts) }) };
}

function surveyRows(list: readonly List<unknown>[], argument: Argument, given: number | undefined): Survey {
  const { name } = argument;
  const rows = list.length;
  const dimensions = given ?? list[0].length;
  if (dimensions === 0) throw shapeError(`Row 0 of ${name} is empty. A row needs at least one value.`);
  checkRowCount(rows, dimensions, argument);
  const mayBeColumns = given === undefined && dimensions > Math.max(LONGEST_LIKELY_ROW, rows);
  return { rows, dimensions, mayBeColumns, read: () => readRows(list, name, dimensions) };
}

function readRows(list: readonly List<unknown>[], name: string, dimensions: number): Table {
  const rows = list.length;
  for (let row = 0; row < rows; row++) {
    const values = list[row];
    if (!isList(values)) {
      throw typeError(
        "ERR_INPUT_TYPE",
        `Row ${row} of ${name} must be an array, as row 0 is, not ${describe(values)}.`,
      );
    }
    if (values.length !== dimensions) {
      throw shapeError(`Row ${row} of ${name} has ${values.length} values, but every row must have ${dimensions}.`);
    }
  }
  const values = flattenTyped(list, dimensions) ?? flattenNumbers(list, dimensions);
  if (values) return { rows, dimensions, parts: [{ values, width: dimensions }] };
  return transpose(rows, dimensions, (row, axis) => list[row][axis]);
}

/** Rows of one typed-array type keep it, and with it the exactness of integers. */
function flattenTyped(list: readonly List<unknown>[], dimensions: number): TypedArray | undefined {
  const [first] = list;
  if (!isTypedArray(first) || !list.every((row) => isTypedArray(row) && typeOf(row) === typeOf(first))) {
    return undefined;
  }
  const flat = allocateLike(first, list.length * dimensions);
  list.forEach((row, index) => flat.set(row as never, index * dimensions));
  return widenHalfFloats(flat);
}

function flattenNumbers(list: readonly List<unknown>[], dimensions: number): Float64Array | undefined {
  const flat = allocate(Float64Array, list.length * dimensions);
  for (let row = 0, next = 0; next < flat.length; row++) {
    const values = list[row];
    for (let axis = 0; axis < dimensions; axis++) {
      const value = values[axis];
      if (typeof value !== "number") return undefined;
      flat[next++] = value;
    }
  }
  return flat;
}

/** Splits rows of mixed values into columns, each of which may still be of one type. */
export function transpose(rows: number, dimensions: number, valueAt: (row: number, axis: number) => unknown): Table {
  const { columns } = convertWhole(gatherColumns(rows, dimensions, valueAt)) as { columns: List<unknown>[] };
  return { rows, dimensions, parts: columns.map(readListColumn) };
}

/** Every kind of column is converted here to one of the forms in `values.ts`. */
function readColumn(column: Column<unknown>, name: string): Part {
  return isList(column) ? readListColumn(column) : readArrow(column, name);
}

function readListColumn(column: List<unknown>): Part {
  return isTypedArray(column) ? { values: widenHalfFloats(column), width: 1 } : readList(column);
}

export function checkRowCount(rows: number, dimensions: number, argument: Argument): void {
  const { name } = argument;
  const maxRows = argument.maxRows(dimensions);
  if (rows > maxRows) {
    throw rangeError(
      "ERR_TOO_LARGE",
      `${name} has ${rows} rows, and in ${dimensions} dimensions the limit is ${maxRows}. Split the input.`,
    );
  }
}

/** For input that has a width of its own, which `fact` states. */
function checkGivenWidth(width: number, given: number | undefined, fact: string): void {
  if ((given ?? width) !== width) throw shapeError(`${fact}, but dimensions is ${given}. Leave dimensions out.`);
}

function shapeError(message: string): RangeError {
  return rangeError("ERR_INPUT_SHAPE", message);
}
