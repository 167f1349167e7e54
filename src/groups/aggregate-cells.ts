// Takes values out of a summary's input, in the form that a chart or a new table can use.

import { isArrowVector, TYPE, type DataType } from "../input/arrow";
import { readArrow } from "../input/arrow-read";
import { valueReader, type Column } from "../input/table";
import { pickValues } from "./pick";

/** Arrow's own `get` gives a number for an instant, and for a decimal an object that has lost its scale. */
const CONVERTED_TYPES = [TYPE.date, TYPE.timestamp, TYPE.decimal];

/** The values at `rows`, with null for -1. Only a column that needs converting is read whole. */
export function cellsAt(column: Column<unknown>, rows: Int32Array): unknown[] {
  if (isArrowVector(column)) {
    const type: DataType = column.type;
    const isConverted = CONVERTED_TYPES.includes((type.dictionary ?? type).typeId);
    if (isConverted) {
      const part = readArrow(column, "data");
      const present = rows.map((row) => (part.nulls?.[row] ? -1 : row));
      return pickValues(column, part, present, true);
    }
  }
  const valueAt = valueReader(column);
  return Array.from(rows, (row) => (row < 0 ? null : valueAt(row)));
}
