// Takes a summary's keys out of their columns, as values that a chart or a new table can use.

import { isArrowVector, TYPE, type DataType } from "../input/arrow";
import { readArrow } from "../input/arrow-read";
import type { ValueReader } from "../input/arrow-values";
import { decimalToFloat } from "../input/numbers";
import { valueReader, type Column } from "../input/table";
import { Dictionary, type Part, type TimeUnit } from "../input/values";

/** Arrow's own `get` gives a number for an instant, and for a decimal an object that has lost its scale. */
const CONVERTED_TYPES = [TYPE.date, TYPE.timestamp, TYPE.decimal];

const NANOSECONDS: Record<TimeUnit, bigint> = {
  days: 86_400_000_000_000n,
  seconds: 1_000_000_000n,
  milliseconds: 1_000_000n,
  microseconds: 1_000n,
  nanoseconds: 1n,
};

/** As `valueReader`, but Arrow's instants become Dates, and its decimals floats or, without a scale, bigints. */
export function cellReader(column: Column<unknown>): ValueReader {
  if (!isArrowVector(column)) return valueReader(column);
  const type: DataType = column.type;
  const isConverted = CONVERTED_TYPES.includes((type.dictionary ?? type).typeId);
  return isConverted ? partReader(readArrow(column, "data")) : valueReader(column);
}

function partReader({ values, nulls, unit, scale }: Part): ValueReader {
  let read: ValueReader;
  if (values instanceof Dictionary) {
    const entryAt = partReader(values.entries);
    read = (row) => entryAt(values.indices[row]);
  } else {
    const convert = unit ? (count: bigint) => toDate(count, unit) : scale ? decimalToFloat(scale) : BigInt;
    read = (row) => convert(BigInt((values as ArrayLike<number | bigint>)[row]));
  }
  return (row) => (nulls?.[row] ? null : read(row));
}

/** Gives the millisecond in which the instant lies, before 1970 too. */
function toDate(count: bigint, unit: TimeUnit): Date {
  const nanoseconds = count * NANOSECONDS[unit];
  const whole = nanoseconds / NANOSECONDS.milliseconds;
  return new Date(Number(whole * NANOSECONDS.milliseconds > nanoseconds ? whole - 1n : whole));
}
