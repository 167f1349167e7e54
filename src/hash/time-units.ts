// A table of this entry holds a time as the integer that Arrow stores. The same time in another unit is another key.

import { warnOnce } from "../errors";
import type { Meaning, TimeUnit } from "../input/values";

/** The unit of the first times that each table was given. It is no part of a stored form. */
const units = new WeakMap<object, TimeUnit>();

/** Notes the unit of a column that `table` is built from or asked for, and warns if it has met another. */
export function checkTimeUnit(table: object, { unit }: Meaning, owner: string): void {
  if (!unit) return;
  const first = units.get(table) ?? unit;
  units.set(table, first);
  if (unit === first) return;
  warnOnce(
    `${owner} ${first} ${unit}`,
    () =>
      `This ${owner} was given times in ${first}, and now in ${unit}. It compares the stored integers, so equal times will not match. Cast the columns to one unit, or use join, which converts them.`,
  );
}
