// The four forms in which a table holds its values: a typed array, a plain array, Utf8 and Dictionary. The calls know
// only these. A new kind of column is supported by converting it to one of them, in `readColumn` of `table.ts`.

import { allocate, pack, type TypedArray } from "./arrays";

/** Strings as Arrow stores them. String `k` is the bytes from `offsets[k]` up to `offsets[k + 1]`. */
export interface TextChunk {
  readonly offsets: Int32Array;
  readonly bytes: Uint8Array;
  /** The bitwise or of the strings' lengths. It is under a power of two just if they all are. */
  readonly lengthBits: number;
}

export class Utf8 {
  constructor(readonly chunks: readonly TextChunk[]) {}
}

/** Each row is an index into `size` entries, which need not be distinct. A row that points at a null is itself null. */
export class Dictionary {
  constructor(
    readonly indices: Uint32Array,
    readonly entries: Part,
    readonly size: number,
  ) {}
}

/** A plain array remains only where no typed array holds its values. They have not been checked. */
export type Values = TypedArray | readonly unknown[] | Utf8 | Dictionary;

export type TimeUnit = "days" | "seconds" | "milliseconds" | "microseconds" | "nanoseconds";

/** What a column's stored values stand for. It matters wherever two columns meet, or values are given back. */
export interface Meaning {
  /**
   * For times. A `"date"` is a JavaScript `Date`, held as milliseconds in a `Float64Array`, with NaN for an invalid one.
   * An `"instant"` is an Arrow date or timestamp. Both count from 1970 in UTC. The others are Arrow's Time and Duration.
   */
  readonly time?: "date" | "instant" | "timeOfDay" | "duration";
  /** What a time counts. */
  readonly unit?: TimeUnit;
  /**
   * For Arrow's decimals: each value is the stored integer over `10 ** scale`. The integers are in a `BigInt64Array` if
   * all fit, and otherwise in a plain array of bigints.
   */
  readonly scale?: number;
  /** For Arrow's binary types, which are held as `Utf8` though their bytes need not be text. */
  readonly isBinary?: boolean;
  /** For Arrow's booleans, which are held as 0 and 1. */
  readonly isBoolean?: boolean;
}

export function meaningOf({ time, unit, scale, isBinary, isBoolean }: Meaning): Meaning {
  return { time, unit, scale, isBinary, isBoolean };
}

/**
 * Adjacent components that are stored together, `width` values a row. Only typed arrays are wider than 1. Dates that are
 * mixed with other values stay in a plain array, which has no `time`.
 */
export interface Part<Form = Values> extends Meaning {
  readonly values: Form;
  readonly width: number;
  /** For an Arrow column with nulls: 1 for each null row, whose value is arbitrary, and 0 for the others. */
  readonly nulls?: Uint8Array;
}

/** The milliseconds of a `Date` from any realm, which are NaN if it is invalid. Any other value gives undefined. */
export function timeOf(value: unknown): number | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  try {
    return Date.prototype.getTime.call(value);
  } catch {
    return undefined;
  }
}

/** A plain array as a part, in a typed array if it holds only numbers, only 64-bit bigints or only Dates. */
export function readList(values: readonly unknown[]): Part {
  if (timeOf(values[0]) === undefined) return { values: pack(values), width: 1 };
  const times = allocate(Float64Array, values.length);
  for (let row = 0; row < times.length; row++) {
    const time = timeOf(values[row]);
    if (time === undefined) return { values, width: 1 };
    times[row] = time;
  }
  return { values: times, width: 1, time: "date", unit: "milliseconds" };
}
