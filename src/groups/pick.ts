// The operations whose result is the value of one row of each group.

import { allocate } from "../input/arrays";
import { valueReader, type Column } from "../input/table";
import { Dictionary, type Part, type TimeUnit } from "../input/values";
import { decimalReader } from "./decimals";
import { takesPart, type GroupedRows } from "./pass";
import { findMissing, numbersOf } from "./values";

/** Each group's first or last row that has a value, or -1. */
export function findEndRows(rows: GroupedRows, part: Part, wantsLast: boolean): Int32Array {
  const { codes, count, order } = rows;
  const missing = findMissing(part);
  const ends = allocate(Int32Array, count).fill(-1);
  const step = wantsLast ? -1 : 1;
  let place = wantsLast ? codes.length - 1 : 0;
  for (let found = 0; found < count && place >= 0 && place < codes.length; place += step) {
    const row = order ? order[place] : place;
    if (ends[codes[row]] !== -1 || missing?.[row] || !takesPart(rows, row)) continue;
    ends[codes[row]] = row;
    found++;
  }
  return ends;
}

/** The values at `rows`, with null for -1. Under `wantsDates`, Arrow's instants become Dates. */
export function pickValues(column: Column<unknown>, part: Part, rows: Int32Array, wantsDates: boolean): unknown[] {
  const unit = wantsDates ? instantUnitOf(part) : undefined;
  const valueAt = unit
    ? dateReader(part, unit)
    : storedPart(part).scale === undefined
      ? valueReader(column)
      : decimalReader(part);
  return Array.from(rows, (row) => (row < 0 ? null : valueAt(row)));
}

/** What an Arrow column of dates or timestamps counts. Any other column gives undefined. */
export function instantUnitOf(part: Part): TimeUnit | undefined {
  const { time, unit } = storedPart(part);
  return time === "instant" ? unit : undefined;
}

function dateReader(part: Part, unit: TimeUnit): (row: number) => Date {
  const { values } = numbersOf(part, "values");
  return (row) => dateOf(values[row], unit);
}

function storedPart(part: Part): Part {
  return part.values instanceof Dictionary ? part.values.entries : part;
}

const NANOSECONDS = { days: 86_400e9, seconds: 1e9, milliseconds: 1e6, microseconds: 1e3, nanoseconds: 1 };

/** The millisecond in which the instant lies. Division rounds toward 0, which before 1970 is the next one. */
function dateOf(instant: number | bigint, unit: TimeUnit): Date {
  const nanoseconds = BigInt(instant) * BigInt(NANOSECONDS[unit]);
  return new Date(Number(nanoseconds / 1_000_000n) - Number(nanoseconds % 1_000_000n < 0n));
}
