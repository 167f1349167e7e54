// The option `filter`, which says which points can be found.

import { describe, rangeError, typeError } from "../../errors";
import { isTypedArray } from "../../input/arrays";
import { type Column } from "../../input/table";

/** A function of a point's row, or a column with a flag for each row. A point passes where the value is truthy. */
export type RowFilter = ((row: number) => unknown) | Column<boolean | number | null>;

/** Whether a row passes. It may be the caller's own function, which may throw or call the library. */
export type RowTest = (row: number) => unknown;

/** A column is not copied, since one query may ask about only a few of its rows. */
export function readFilter(filter: RowFilter | undefined, rows: number): RowTest | undefined {
  if (filter === undefined || typeof filter === "function") return filter;
  const isArray = Array.isArray(filter) || isTypedArray(filter);
  if ((!isArray && typeof (filter as { get?: unknown } | null)?.get !== "function") || filter instanceof Map) {
    const cure = "Pass a function of the row, or a column with a flag for each point.";
    throw typeError("ERR_OPTION", `filter is ${describe(filter)}. ${cure}`);
  }
  if (filter.length !== rows) {
    throw rangeError(
      "ERR_OPTION",
      `filter has ${filter.length} flags, but there are ${rows} points. Pass one for each.`,
    );
  }
  return isArray ? (row) => (filter as ArrayLike<unknown>)[row] : (row) => (filter as { get: RowTest }).get(row);
}

/** The rising rows that pass. Each is asked about once. */
export function passingRows(test: RowTest, rows: number): Uint32Array {
  const passing = new Uint32Array(rows);
  let count = 0;
  for (let row = 0; row < rows; row++) if (test(row)) passing[count++] = row;
  return passing.subarray(0, count);
}

/** The rows that a rising list leaves out. */
export function otherRows(listed: Uint32Array, rows: number): Uint32Array {
  const others = new Uint32Array(rows - listed.length);
  for (let row = 0, met = 0; row < rows; row++) {
    if (listed[met] === row) met++;
    else others[row - met] = row;
  }
  return others;
}
