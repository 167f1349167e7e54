// Records, attributes and the like are converted to flat input or columns. That happens before a call takes any scratch
// memory, so a getter or a field function may throw, or call this package, and leave nothing broken.

import { rangeError } from "../errors";
import { allocate } from "./arrays";
import type { Field } from "./layout";

/** Input of a known shape that has yet to be converted. */
export interface Convertible {
  readonly rows: number;
  readonly dimensions: number;
  readonly source?: RecordSource;
  convert(): Conversion;
}

/** An array of records and its checked fields, for a call that can read them without converting them. */
export interface RecordSource {
  readonly records: readonly unknown[];
  readonly fields: readonly Field[];
  /** The argument that an error speaks of. */
  readonly name: string;
}

/** A conversion under way. It goes a range of rows at a time, so that a pool can pause in between. */
export interface Conversion {
  /** Flat input or `{ columns }`, which is complete once all rows have been filled, in order. */
  readonly result: unknown;
  fill?(start: number, end: number): void;
}

/** So few records stay in the cache while one field after another is read from them. */
export const CONVERSION_STEP = 1024;

export function convertWhole(input: Convertible): unknown {
  const { result, fill } = input.convert();
  if (!fill) return result;
  for (let start = 0; start < input.rows; start += CONVERSION_STEP) {
    fill(start, Math.min(start + CONVERSION_STEP, input.rows));
  }
  return result;
}

/** Columns of whatever `valueAt` gives. Each is a Float64Array for as long as it gets only numbers. */
export function gatherColumns(
  rows: number,
  dimensions: number,
  valueAt: (row: number, axis: number) => unknown,
): Convertible {
  const convert = (): Conversion => {
    const columns = Array.from({ length: dimensions }, (): Float64Array | unknown[] => allocate(Float64Array, rows));
    const fill = (start: number, end: number): void => {
      for (let axis = 0; axis < dimensions; axis++) {
        let column = columns[axis];
        let row = start;
        for (; row < end && !Array.isArray(column); row++) {
          const value = valueAt(row, axis);
          if (typeof value !== "number") column = widen(column, row);
          column[row] = value;
        }
        columns[axis] = column;
        for (; row < end; row++) (column as unknown[])[row] = valueAt(row, axis);
      }
    };
    return { result: { columns }, fill };
  };
  return { rows, dimensions, convert };
}

/** A plain array with the first `filled` numbers. It has its whole length at once, since growing would copy it often. */
function widen(numbers: Float64Array, filled: number): unknown[] {
  const values: unknown[] = Array(numbers.length);
  for (let row = 0; row < filled; row++) values[row] = numbers[row];
  return values;
}

/** For input that carries its own width. `what` says what gives that width. */
export function checkWidth(width: number, dimensions: number | undefined, name: string, what: string): void {
  if (dimensions === undefined || dimensions === width) return;
  throw rangeError("ERR_INPUT_SHAPE", `${name} has ${width} ${what}, but ${dimensions} dimensions are expected.`);
}
