// The general way to compare two columns: every value is spelt in the one way that all its equals share. Times and
// other values that no primitive stands for get a tag beside them, which keeps them apart from numbers and strings.

import { describe, rangeError, typeError } from "../errors";
import { allocate, pack } from "../input/arrays";
import type { Table } from "../input/table";
import { timeOf, Utf8, type Part } from "../input/values";
import { kindOf, NANOSECONDS, type Side, type Sides } from "./side";

const TAGS = ["primitive", "instant", "timeOfDay", "duration", "binary", "decimal"];
const INSTANT = TAGS.indexOf("instant");
const DECIMAL = TAGS.indexOf("decimal");

/** A plain array of many more values ends the process, with no error to catch. */
const MAX_PLAIN_ROWS = 2 ** 26;

/** The values at the chosen rows of both sides, one after the other, as keys that are equal just where the values are. */
export function exactValues(sides: Sides, chosen: readonly Uint32Array[]): Table {
  const rows = chosen[0].length + chosen[1].length;
  if (rows > MAX_PLAIN_ROWS) {
    throw rangeError(
      "ERR_TOO_LARGE",
      `The two sides have ${rows} distinct values, and for these types the limit is ${MAX_PLAIN_ROWS}. Split ${sides[1].name}.`,
    );
  }
  const keys: unknown[] = [];
  const tags = allocate(Uint8Array, rows);
  sides.forEach((side, index) => appendSide(side, chosen[index], keys, tags));
  const parts: Part[] = [{ values: pack(keys), width: 1 }];
  if (tags.some(Boolean)) parts.push({ values: tags, width: 1 });
  return { rows, dimensions: parts.length, parts };
}

function appendSide(side: Side, rows: Uint32Array, keys: unknown[], tags: Uint8Array): void {
  const { values, nulls, unit, scale, isBoolean } = side;
  const valueAt =
    values instanceof Utf8 ? decoderOf(values, side) : (row: number) => (values as ArrayLike<unknown>)[row];
  const tag = Math.max(TAGS.indexOf(kindOf(side)), 0);
  const step = unit && BigInt(NANOSECONDS[unit]);
  for (const row of rows) {
    const value = nulls?.[row] ? null : valueAt(row);
    let key = value;
    tags[keys.length] = tag;
    if (value === null) {
      tags[keys.length] = 0;
      key = null;
    } else if (step) {
      key = exactTime(value as number | bigint, step);
    } else if (isBoolean) {
      key = Boolean(value);
    } else if (typeof value === "bigint") {
      key = scale ? exactDecimal(value, scale) : exactInteger(value);
      if (typeof key === "string") tags[keys.length] = DECIMAL;
    } else if (typeof value === "object") {
      tags[keys.length] = INSTANT;
      key = exactTime(timeOf(value)!, BigInt(NANOSECONDS.milliseconds));
    }
    keys.push(key);
  }
}

/** Nanoseconds. The NaN of an invalid Date stays as it is. */
export function exactTime(time: number | bigint, step: bigint): number | bigint {
  return Number.isNaN(time) ? time : BigInt(time) * step;
}

/** A number, where one has this very value. */
export function exactInteger(value: bigint): number | bigint {
  const rounded = Number(value);
  return Number.isSafeInteger(rounded) || (Number.isFinite(rounded) && BigInt(rounded) === value) ? rounded : value;
}

/** A number or bigint where one has the value `digits / 10 ** scale`, and otherwise its shortest spelling. */
export function exactDecimal(digits: bigint, scale: number): number | bigint | string {
  for (; scale > 0 && digits % 10n === 0n; scale--) digits /= 10n;
  if (scale <= 0) return exactInteger(digits * 10n ** BigInt(-scale));
  // A float is an integer over a power of two, so the fives of the denominator must cancel.
  const fives = 5n ** BigInt(scale);
  const numerator = digits % fives === 0n ? exactInteger(digits / fives) : undefined;
  return typeof numerator === "number" ? numerator / 2 ** scale : `${digits}e-${scale}`;
}

/** A function that gives the string at a row, for rows that rise. Binary values are spelt as lists of their bytes. */
function decoderOf({ chunks }: Utf8, { name, isBinary }: Side): (row: number) => string {
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  let chunk = 0;
  let start = 0;
  return (row) => {
    while (row - start >= chunks[chunk].offsets.length - 1) start += chunks[chunk++].offsets.length - 1;
    const { offsets, bytes } = chunks[chunk];
    // A browser decodes no shared memory, hence the copy.
    const span = new Uint8Array(bytes.subarray(offsets[row - start], offsets[row - start + 1]));
    try {
      return isBinary ? span.join() : decoder.decode(span);
    } catch (cause) {
      const message = `String ${row} of ${name} is not valid UTF-8. Pass Arrow vectors on both sides.`;
      throw typeError("ERR_INPUT_TYPE", message, { cause });
    }
  };
}

/** Coding refuses the same values, but cannot say which side holds them, so this is asked once it has failed. */
export function checkPlainKeys({ values, name }: Side): void {
  if (!Array.isArray(values)) return;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    const isPrimitive = typeof value !== "object" && typeof value !== "function" && typeof value !== "symbol";
    if (isPrimitive || value === null || timeOf(value) !== undefined) continue;
    throw typeError(
      "ERR_INPUT_TYPE",
      `Row ${row} of ${name} holds ${describe(value)}. Convert it to a primitive or a Date. For records, pass { fields: [...] }.`,
    );
  }
}
