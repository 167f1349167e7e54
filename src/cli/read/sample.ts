// Questions about the first rows of a table, on which the choice of the coordinates rests.

import type { Sheet } from "./sheet";

const MISSING = /^\s*(|#?n\/?a|nan|null|none)\s*$/i;

/** Whether a cell is empty, or has a word that stands for no value. */
export function isMissing(cell: unknown): boolean {
  return cell === undefined || cell === null || (typeof cell === "string" && MISSING.test(cell));
}

/** The cells of a column that have a value. */
export function filledCells({ sample }: Sheet, column: number): unknown[] {
  return sample.map((row) => row[column]).filter((cell) => !isMissing(cell));
}

/** Whether over half of the items pass, so that a damaged row does not change how the others are read. */
export function mostly<Item>(items: readonly Item[], test: (item: Item) => unknown): boolean {
  return 2 * items.filter((item) => test(item)).length > items.length;
}
