// Reads the columns that are reduced by group: values, weights and flags.

import { describe, rangeError, typeError } from "../errors";
import {
  allocate,
  isBigIntArray,
  isFloatArray,
  isTypedArray,
  mapTo,
  pack,
  take,
  type TypedArray,
} from "../input/arrays";
import { isAttribute } from "../input/interleaved";
import { fillMissing, isMissing, readNumbers } from "../input/numbers";
import { isNamedTable } from "../input/records";
import { holdsColumns, isColumn, surveyShape } from "../input/table";
import { Dictionary, timeOf, type Part } from "../input/values";

/** What a fold reads. NaN and null rows are missing. A count needs no values where none can be NaN. */
export interface Source {
  readonly values?: TypedArray;
  readonly nulls?: Uint8Array;
}

export type Numbers = Source & { readonly values: TypedArray };

/** Kernels count in 32 bits. */
const MAX_ROWS = 2 ** 32 - 1;

/** Checks that `column` has one value for each of `length` rows. `name` is what an error calls it. */
export function readColumn(column: unknown, name: string, length: number, maxRows = MAX_ROWS): Part {
  checkIsColumn(column, name);
  const { rows, dimensions, read } = surveyShape(column, { name, defaultDimensions: 1, maxRows: () => maxRows });
  if (rows !== length || dimensions !== 1) {
    throw rangeError(
      "ERR_INPUT_SHAPE",
      `${name} has ${rows} rows of ${dimensions}, but codes has ${length}. Pass one column of that length.`,
    );
  }
  return read().parts[0];
}

const RECORDS_CURE = "For records, pass records.map((record) => record.amount).";

/** The input model would advise records and `fields`, which these calls do not take. */
function checkIsColumn(values: unknown, name: string): void {
  if (isColumn(values) || holdsColumns(values) || isAttribute(values)) return;
  const fault = isNamedTable(values)
    ? "a table. Pass Arrow's table.getChild(name), arquero's table.array(name) or DuckDB's reader.getColumnsObjectJS()[name]."
    : `${describe(values)}. ${RECORDS_CURE}`;
  throw typeError(
    "ERR_INPUT_TYPE",
    `${name} must be a typed array, an Arrow vector or an array of values, not ${fault}`,
  );
}

/** The milliseconds of a column of Dates, with NaN where one is missing. Any other column gives undefined. */
export function timesOf({ values, time }: Part): Numbers | undefined {
  if (time === "date") return { values: values as Float64Array };
  if (!Array.isArray(values) || timeOf(values.find((value) => !isMissing(value))) === undefined) return undefined;
  const isDates = values.every((value) => isMissing(value) || timeOf(value) !== undefined);
  return isDates ? { values: mapTo(Float64Array, values, (value) => timeOf(value) ?? NaN) } : undefined;
}

/** Flags the rows that are null, NaN or an invalid Date. It is undefined if the column can hold none. */
export function findMissing({ values, nulls }: Part): Uint8Array | undefined {
  let missing: Uint8Array | undefined;
  if (Array.isArray(values)) {
    missing = mapTo(Uint8Array, values, (value) => +isMissing(timeOf(value) ?? value));
  } else if (values instanceof Dictionary) {
    const entries = findMissing(values.entries);
    missing = entries && take(entries, values.indices);
  } else if (isTypedArray(values) && isFloatArray(values)) {
    missing = allocate(Uint8Array, values.length);
    for (let row = 0; row < values.length; row++) missing[row] = +Number.isNaN(values[row]);
  }
  return missing && nulls ? missing.map((flag, row) => flag | nulls[row]) : (missing ?? nulls);
}

export function numbersOf(part: Part, name: string): Numbers {
  return readNumbers(part, {
    textError: () => typeError("ERR_INPUT_TYPE", `${name} has a column of Arrow strings. Convert it to numbers.`),
    readPlain: (values) => readPlain(values, name),
  });
}

/** Rounds 64-bit integers to floats. All other numbers become floats as they are copied in. */
export function roundBigInts(numbers: Numbers): Numbers {
  const { values, nulls } = numbers;
  return isBigIntArray(values) ? { values: mapTo(Float64Array, values, Number), nulls } : numbers;
}

/** Weights, with NaN where one is missing. */
export function readWeights(column: unknown, rows: number): TypedArray {
  const { values, nulls } = roundBigInts(numbersOf(readColumn(column, "weights", rows), "weights"));
  return nulls ? mapTo(Float64Array, nulls, (isNull, row) => (isNull ? NaN : (values[row] as number))) : values;
}

/** A byte a row, which is 0 where the flag is false, 0 or missing. */
export function readWhere(where: unknown, rows: number): Uint8Array | undefined {
  if (where === undefined) return undefined;
  if (!isColumn(where)) {
    throw typeError("ERR_OPTION", `where is ${describe(where)}. Pass a column with a flag for each row.`);
  }
  const part = readColumn(where, "where", rows);
  const { values, nulls } = Array.isArray(part.values) ? part : numbersOf(part, "where");
  if (isTypedArray(values) && values.BYTES_PER_ELEMENT === 1 && !nulls) {
    return new Uint8Array(values.buffer, values.byteOffset, rows);
  }
  const flags = allocate(Uint8Array, rows);
  for (let row = 0; row < rows; row++) {
    const flag = (values as ArrayLike<unknown>)[row];
    if (typeof flag === "boolean") flags[row] = +flag;
    else if (typeof flag === "number" || typeof flag === "bigint" || isMissing(flag))
      flags[row] = +(!!flag && !nulls?.[row]);
    else throw typeError("ERR_OPTION", `Row ${row} of where is ${describe(flag)}. Convert it to true or false.`);
  }
  return flags;
}

/** The first value that is not missing says whether the column holds numbers or bigints. */
function readPlain(values: readonly unknown[], name: string): Numbers {
  const { filled, nulls } = fillMissing(values);
  const packed = pack(filled);
  if (isTypedArray(packed)) return { values: packed, nulls };

  // Where a negative bigint rules out the unsigned type, the one to blame is too large for the signed type.
  const fit = filled.some((value) => typeof value === "bigint" && value < 0) ? BigInt.asIntN : BigInt.asUintN;
  const type = typeof filled[0] === "bigint" ? "bigint" : "number";
  const row = filled.findIndex(
    (value, row) => !nulls[row] && (typeof value !== type || (typeof value === "bigint" && fit(64, value) !== value)),
  );
  throw typeError("ERR_INPUT_TYPE", `Row ${row} of ${name} is ${describe(values[row])}. ${cureFor(values[row])}`);
}

function cureFor(value: unknown): string {
  const convert = "Convert the column to numbers, or to bigints of one 64-bit type.";
  if (timeOf(value) !== undefined) return `${convert} A column of Dates takes "min", "max", "argmin" and "argmax".`;
  return typeof value === "object" ? `${convert} ${RECORDS_CURE}` : convert;
}
