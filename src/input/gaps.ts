// One null keeps a plain array of numbers, bigints or Dates out of a typed array, and so off every quick path. The calls
// on keys therefore pack the other values, and see to the gaps by themselves.

import { isTypedArray, type TypedArray } from "./arrays";
import { readList, type Part } from "./values";

/** The first value that is not null or undefined, unless it is of a type that is never packed. */
export function fillerOf(values: readonly unknown[]): unknown {
  const value = values.find(isPresent);
  return typeof value === "string" || typeof value === "boolean" ? undefined : value;
}

export function isPresent(value: unknown): boolean {
  return value !== null && value !== undefined;
}

/** The first `rows` values in a typed array, if they fit one. `gaps` lists the rows of null and undefined. */
export function packAroundGaps(
  values: readonly unknown[],
  rows: number,
): (Part<TypedArray> & { gaps: number[] }) | undefined {
  const filler = fillerOf(values);
  if (filler === undefined) return undefined;
  const filled = values.slice(0, rows);
  const gaps: number[] = [];
  for (let row = 0; row < rows; row++) {
    if (isPresent(filled[row])) continue;
    filled[row] = filler;
    gaps.push(row);
  }
  const part = readList(filled);
  return isTypedArray(part.values) ? { ...part, values: part.values, gaps } : undefined;
}
