// Orders the values of a plain array that no typed array holds as they are.

import { describe, typeError } from "../errors";
import { allocate, mapTo, pack } from "../input/arrays";
import { fillMissing } from "../input/numbers";
import { packAroundGaps, timeOf, type Part } from "../input/values";

const ORDERED_TYPES = ["number", "bigint", "string", "boolean"];

/** A part in the same order, in which a plain array remains only if it holds nothing but strings. */
export function readOrdered(part: Part, name: string): Part {
  const { values, nulls } = part;
  if (!Array.isArray(values)) return part;
  const read = readGapped(values) ?? readPlain(values, name);
  // Decimals past 64 bits are a plain array with nulls of its own.
  return { ...read, nulls: nulls ?? read.nulls };
}

/** Numbers, bigints or Dates in a typed array, with null and undefined as nulls. */
export function readGapped(values: readonly unknown[]): Part | undefined {
  const packed = packAroundGaps(values);
  if (!packed) return undefined;
  const nulls = allocate(Uint8Array, values.length);
  for (const row of packed.gaps) nulls[row] = 1;
  return { ...packed, nulls };
}

/** Checks the values, and gives a typed array or strings in the same order. NaN, null and undefined become nulls. */
export function readPlain(values: readonly unknown[], name: string): Part {
  if (values.length > 0 && values.findIndex((value) => typeof value !== "string") < 0) return { values, width: 1 };
  const { filled, nulls } = fillMissing(values);
  if (timeOf(values[nulls.indexOf(0)]) !== undefined) return readDates(values, nulls, name);
  let type = "";
  for (let row = 0; row < nulls.length; row++) {
    const value = values[row];
    if (nulls[row] || typeof value === type) continue;
    if (!ORDERED_TYPES.includes(typeof value) || (type && !(isNumeric(type) && isNumeric(typeof value)))) {
      throw orderError(value, row, type, name);
    }
    type = typeof value;
  }
  const packed = pack(filled);
  return { values: packed === filled && type !== "string" ? rankNumbers(filled as number[]) : packed, width: 1, nulls };
}

/** An invalid Date has the time NaN, and so comes last. */
function readDates(values: readonly unknown[], nulls: Uint8Array, name: string): Part {
  const times = mapTo(Float64Array, values, (value, row) => {
    const time = nulls[row] ? NaN : timeOf(value);
    if (time === undefined) throw orderError(value, row, "Date", name);
    return time;
  });
  return { values: times, width: 1 };
}

function orderError(value: unknown, row: number, type: string, name: string): TypeError {
  return typeError(
    "ERR_INPUT_TYPE",
    `Row ${row} of ${name} holds ${describe(value)}, which has no order${type && ` beside a ${type}`}. Convert the column to numbers, strings, booleans or Dates.`,
  );
}

function isNumeric(type: string): boolean {
  return type === "number" || type === "bigint";
}

/** Ranks bigints past 64 bits, or mixed with numbers. They fit no word, but `<` compares them exactly. */
function rankNumbers(values: readonly (number | bigint)[]): Uint32Array {
  return rankBy(values, (a, b) => (a < b ? -1 : a > b ? 1 : 0));
}

/** Numbers that order as the values do, and are equal where `compare` gives 0. */
export function rankBy<Value>(values: readonly Value[], compare: (a: Value, b: Value) => number): Uint32Array {
  const order = mapTo(Uint32Array, values, (_, row) => row);
  order.sort((a, b) => compare(values[a], values[b]));
  const ranks = allocate(Uint32Array, order.length);
  for (let i = 1, rank = 0; i < order.length; i++) {
    if (compare(values[order[i - 1]], values[order[i]])) rank++;
    ranks[order[i]] = rank;
  }
  return ranks;
}
