// The four forms in which a table holds its values: a typed array, a plain array, Utf8 and Dictionary. The calls know
// only these. A new kind of column is supported by converting it to one of them, in `readColumn` of `table.ts`.

import { allocate, isPresent, packBigInts, packNumbers, type GapFiller, type TypedArray } from "./arrays";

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
  // Finding a null takes far less time than packing the bigints or Dates before it.
  const mayPack = ["number", "string"].includes(typeof values[0]) || !values.includes(null);
  return (mayPack && packLike(values[0], values)) || { values, width: 1 };
}

/**
 * One null keeps a plain array out of a typed array, and so off every quick path. The calls on keys therefore pack the
 * other values with this, and see to the `gaps` by themselves. Those are the rows of null and undefined.
 */
export function packAroundGaps(values: readonly unknown[]): (Part<TypedArray> & { gaps: number[] }) | undefined {
  const model = values.find(isPresent);
  const gaps: number[] = [];
  const part = packLike(model, values, (row) => (gaps.push(row), model));
  return part && { ...part, gaps };
}

/** The values in a typed array, if all have the type of the `model`. */
function packLike(model: unknown, list: readonly unknown[], fillGap?: GapFiller): Part<TypedArray> | undefined {
  if (typeof model === "number" || typeof model === "bigint" || list.length === 0) {
    const values = (typeof model === "bigint" ? packBigInts : packNumbers)(list, fillGap);
    return values && { values, width: 1 };
  }
  if (timeOf(model) === undefined) return undefined;
  const values = allocate(Float64Array, list.length);
  for (let row = 0; row < values.length; row++) {
    const time = timeOf(list[row] ?? fillGap?.(row));
    if (time === undefined) return undefined;
    values[row] = time;
  }
  return { values, width: 1, time: "date", unit: "milliseconds" };
}
