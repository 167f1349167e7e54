// Counts, sums, means and extremes by group. Only the totals stay in scratch memory: the rows stream through it.

import {
  ARGMAX,
  ARGMIN,
  COUNT,
  FLOAT,
  Fold,
  groupKernels,
  MAX,
  MEAN,
  MIN,
  NARROW,
  SCAN,
  SIGNED,
  SUM,
  TOTAL_WORDS,
  UNSIGNED,
} from "../../build/groups";
import { describe, rangeError, typeError } from "../errors";
import {
  allocate,
  allocateLike,
  isBigIntArray,
  isFloatArray,
  isTypedArray,
  mapTo,
  pack,
  typeOf,
} from "../input/arrays";
import type { Fresh, TypedArray } from "../input/arrays";
import type { ArrowColumn } from "../input/arrow";
import { isAttribute } from "../input/interleaved";
import { fillMissing, isMissing, readNumbers, type NumberRules } from "../input/numbers";
import { checkWholeNumber } from "../input/options";
import { isNamedTable } from "../input/records";
import { holdsColumns, isColumn, surveyShape, type Column } from "../input/table";
import { Dictionary, timeOf, type Part } from "../input/values";
import { blockRows } from "../keys/words";
import { reinterpret } from "../wasm/pointer";
import { withScratch } from "../wasm/scratch";
import { orderOfDecimals, sumDecimals } from "./decimals";

/** The group of each row and the number of groups, as `factorize` gives them. */
export interface Groups {
  readonly codes: Uint32Array;
  readonly count: number;
}

/** One value a row. Booleans count as 0 and 1, and NaN, `null` and `undefined` as missing. */
export type GroupValues = Column<number | bigint | boolean | null | undefined>;

/** Checked groups with their values. Only the range of the codes is left for the kernel to check. */
interface GroupedColumn extends Groups {
  readonly values: TypedArray;
  readonly nulls?: Uint8Array;
}

/** Kernels count in 32 bits. */
const MAX_ROWS = 2 ** 32 - 1;

/** The rows that an Int32Array can name. */
const MAX_NAMED_ROWS = 2 ** 31;

/** What {@link reduceGroups} makes of a group's values. */
export type Reduction = "sum" | "mean" | "min" | "max" | "count" | "argmin" | "argmax";

/** The type of the sums or extremes of a column. That of an Arrow vector is known only if its values' type is. */
export type GroupResult<Values> = Values extends BigInt64Array
  ? Fresh<BigInt64Array>
  : Values extends BigUint64Array
    ? Fresh<BigUint64Array>
    : Values extends ArrowColumn<infer Value> | readonly (infer Value)[]
      ? bigint extends Value
        ? Fresh<Results>
        : Fresh<Float64Array>
      : Fresh<Float64Array>;

type Results = Float64Array | BigInt64Array | BigUint64Array;

/** The type of what {@link reduceGroups} gives. */
type Reduced<Values, Op extends Reduction> = Op extends "mean"
  ? Fresh<Float64Array>
  : Op extends "count"
    ? Fresh<Uint32Array>
    : Op extends "argmin" | "argmax"
      ? Fresh<Int32Array>
      : GroupResult<Values>;

const REDUCTIONS = new Map<Reduction, number>([
  ["sum", SUM],
  ["mean", MEAN],
  ["min", MIN],
  ["max", MAX],
  ["count", COUNT],
  ["argmin", ARGMIN],
  ["argmax", ARGMAX],
]);

/**
 * One value a group, skipping NaN and null. Sums of integer columns are exact or refused. The sum, min and max of
 * 64-bit integers keep the column's type, and every other sum, mean, min and max is a Float64Array. "count" counts the
 * values of any type that are not missing. "argmin" and "argmax" give the first row with the extreme value, or -1.
 */
export function reduceGroups(groups: Groups, values: Column<unknown>, op: "count"): Fresh<Uint32Array>;
export function reduceGroups(
  groups: Groups,
  values: Column<Date | null | undefined>,
  op: "argmin" | "argmax",
): Fresh<Int32Array>;
export function reduceGroups<Values extends GroupValues, Op extends Reduction>(
  groups: Groups,
  values: Values,
  op: Op,
): Reduced<Values, Op>;
export function reduceGroups(groups: Groups, values: Column<unknown>, op: Reduction): TypedArray {
  const reduction = REDUCTIONS.get(op);
  if (reduction === undefined) {
    const names = Array.from(REDUCTIONS.keys(), describe);
    throw typeError(
      "ERR_OPTION",
      `op must be ${names.slice(0, -1).join(", ")} or ${names.at(-1)}, not ${describe(op)}.`,
    );
  }
  return foldColumn(groups, values, reduction);
}

/** For each row, the sum of the earlier rows of its group, typed and exact as the sums of {@link reduceGroups}. */
export function scanGroups<Values extends GroupValues>(groups: Groups, values: Values): GroupResult<Values>;
export function scanGroups(groups: Groups, values: GroupValues): TypedArray {
  return foldColumn(groups, values, SCAN);
}

function foldColumn(groups: Groups | undefined, column: Column<unknown>, op: number): TypedArray {
  const { codes, count } = groups ?? {};
  if (!isTypedArray(codes) || typeOf(codes) !== "Uint32Array") {
    throw typeError("ERR_INPUT_TYPE", `codes must be a Uint32Array, not ${describe(codes)}. Pass factorize(keys).`);
  }
  checkWholeNumber("count", count, 0);
  checkIsColumn(column);
  const { rows, dimensions, read } = surveyShape(column, {
    name: "values",
    defaultDimensions: 1,
    maxRows: () => (op === ARGMIN || op === ARGMAX ? MAX_NAMED_ROWS : MAX_ROWS),
  });
  if (rows !== codes.length || dimensions !== 1) {
    throw rangeError(
      "ERR_INPUT_SHAPE",
      `values has ${rows} rows of ${dimensions}, but codes has ${codes.length}. Pass one column of that length.`,
    );
  }
  const { parts } = read();
  const part = op === ARGMIN || op === ARGMAX ? datesAsNumbers(parts[0]) : parts[0];
  if (part.scale && (op === SUM || op === SCAN)) {
    const stray = codes.findIndex((code) => code >= count);
    if (stray >= 0) throw rowError(stray, codes[stray], count);
    return sumDecimals(part, codes, count, op === SCAN);
  }
  if (part.scale !== undefined && (op === COUNT || op === ARGMIN || op === ARGMAX)) {
    return fold({ codes, count, values: orderOfDecimals(part), nulls: part.nulls }, op);
  }
  const { values, nulls } = op === COUNT ? readPresence(part, rows) : readNumbers(part, VALUE_RULES);
  return fold({ codes, count, values, nulls }, op);
}

const RECORDS_CURE = "For records, pass records.map((record) => record.amount).";

/** The input model would advise records and `fields`, which these calls do not take. */
function checkIsColumn(values: unknown): void {
  if (isColumn(values) || holdsColumns(values) || isAttribute(values)) return;
  const fault = isNamedTable(values)
    ? "a table. Pass Arrow's table.getChild(name), arquero's table.array(name) or DuckDB's reader.getColumnsObjectJS()[name]."
    : `${describe(values)}. ${RECORDS_CURE}`;
  throw typeError(
    "ERR_INPUT_TYPE",
    `values must be a typed array, an Arrow vector or an array of values, not ${fault}`,
  );
}

/** A column of Dates as their milliseconds, with NaN where one is missing. Any other column stays as it is. */
function datesAsNumbers(part: Part): Part {
  const { values, time } = part;
  if (time === "date") return { values, width: 1 };
  const isDates = Array.isArray(values) && values.every((value) => isMissing(value) || timeOf(value) !== undefined);
  return isDates ? { ...part, values: mapTo(Float64Array, values, (value) => timeOf(value) ?? NaN) } : part;
}

/** Numbers that are missing just where the part's values are. That is all that a count needs of text. */
function readPresence({ values, width, nulls }: Part, rows: number): Pick<GroupedColumn, "values" | "nulls"> {
  if (isTypedArray(values) && width === 1) return { values, nulls };
  if (Array.isArray(values))
    return { values: mapTo(Float32Array, values, (value) => (isMissing(timeOf(value) ?? value) ? NaN : 0)), nulls };
  const mayHoldNaN = values instanceof Dictionary && isTypedArray(values.entries.values);
  return mayHoldNaN
    ? readNumbers({ values, width, nulls }, VALUE_RULES)
    : { values: allocate(Uint8Array, rows), nulls };
}

const VALUE_RULES: NumberRules = {
  textError: () => typeError("ERR_INPUT_TYPE", "values has a column of Arrow strings. Convert it to numbers."),
  readPlain,
};

/** The first value that is not missing says whether the column holds numbers or bigints. */
function readPlain(values: readonly unknown[]): Pick<GroupedColumn, "values" | "nulls"> {
  const { filled, nulls } = fillMissing(values);
  const packed = pack(filled);
  if (isTypedArray(packed)) return { values: packed, nulls };

  // Where a negative bigint rules out the unsigned type, the one to blame is too large for the signed type.
  const fit = filled.some((value) => typeof value === "bigint" && value < 0) ? BigInt.asIntN : BigInt.asUintN;
  const type = typeof filled[0] === "bigint" ? "bigint" : "number";
  const row = filled.findIndex(
    (value, row) => !nulls[row] && (typeof value !== type || (typeof value === "bigint" && fit(64, value) !== value)),
  );
  throw typeError("ERR_INPUT_TYPE", `Row ${row} of values is ${describe(values[row])}. ${cureFor(values[row])}`);
}

function cureFor(value: unknown): string {
  const convert = "Convert the column to numbers, or to bigints of one 64-bit type.";
  if (timeOf(value) !== undefined) return `${convert} For the row of the first or last Date, use "argmin" or "argmax".`;
  return typeof value === "object" ? `${convert} ${RECORDS_CURE}` : convert;
}

function fold({ codes, count, values, nulls }: GroupedColumn, op: number): TypedArray {
  const rows = codes.length;
  const step = blockRows();
  const kind = kindOf(values);
  return withScratch((scratch) => {
    const totals = scratch.u64.reserveFilled(TOTAL_WORDS * count, 0);
    const codeBlock = scratch.u32.reserve(step);
    const valueBlock = scratch.u64.reserve(step);
    const nullBlock = scratch.u8.reserveFilled(step, 0);
    const job = scratch.place(Fold, {
      op,
      kind,
      totals,
      count,
      codes: codeBlock,
      values: valueBlock,
      nulls: nullBlock,
      start: 0,
    });
    const results = allocateResults(values, op, op === SCAN ? rows : count);

    for (let start = 0; start < rows; start += step) {
      const length = Math.min(step, rows - start);
      scratch.u32.write(codeBlock, codes, start, length);
      if (nulls) scratch.u8.write(nullBlock, nulls, start, length);
      if (isBigIntArray(values)) scratch.writeBytes(valueBlock, values, start, length);
      else scratch.f64.view(reinterpret(valueBlock), length).set(values.subarray(start, start + length));
      scratch.setField(Fold, job, "start", start);
      const done = groupKernels(scratch).foldRows(job, length);
      if (done < length) throw rowError(start + done, codes[start + done], count);
      if (op === SCAN) scratch.readBytes(valueBlock, results.subarray(start, start + length));
    }
    if (op === SCAN) return results;

    if (op === COUNT || op === ARGMIN || op === ARGMAX) {
      groupKernels(scratch).finishTallies(totals, count, op);
    } else {
      const group = groupKernels(scratch).finishTotals(totals, count, op, kind);
      if (group < count) throw op === SUM ? inexactError(`Group ${group} has too large a sum`) : emptyError(group, op);
    }
    scratch.readBytes(totals, results);
    return results;
  });
}

function allocateResults(values: TypedArray, op: number, length: number): TypedArray {
  if (op === COUNT) return allocate(Uint32Array, length);
  if (op === ARGMIN || op === ARGMAX) return allocate(Int32Array, length);
  return isBigIntArray(values) && op !== MEAN ? allocateLike(values, length) : allocate(Float64Array, length);
}

function kindOf(values: TypedArray): number {
  if (isBigIntArray(values)) return typeOf(values) === "BigInt64Array" ? SIGNED : UNSIGNED;
  return isFloatArray(values) ? FLOAT : NARROW;
}

function rowError(row: number, code: number, count: number): RangeError {
  if (code < count) return inexactError(`Row ${row} has too large a sum`);
  return rangeError("ERR_INPUT_SHAPE", `Row ${row} of codes is ${code}, but count is ${count}. Raise count.`);
}

function inexactError(fault: string): RangeError {
  return rangeError("ERR_INEXACT", `${fault} for an exact integer result. Convert values to floats.`);
}

function emptyError(group: number, op: number): RangeError {
  const cure = `Use "${op === MIN ? "argmin" : "argmax"}", which gives each group's row, and -1 for such a group.`;
  return rangeError("ERR_INEXACT", `Group ${group} has no values, and 64-bit integers and times have no NaN. ${cure}`);
}
