// Types for the columns of inputs that declare none, JSON and xlsx. A column gets the plainest type that loses nothing.

import { Scalar, toText } from "../cells";
import { toVerbatim } from "../read/json/values";
import type { TypeElement } from "../read/sheet";
import { isExactFloat } from "./parquet-shred";

/** A cell that can be kept in a file until its column's type is known. */
export type LooseCell = null | boolean | string | number | { readonly literal: string } | LooseTime;

/** A date or a time of a workbook, as text and in milliseconds since 1970 or since midnight. */
interface LooseTime {
  readonly text: string;
  readonly millis: number;
}

/** From the plainest to the one that holds anything. */
const TYPES = [
  { type: "INT32", logical_type: { type: "DATE" }, converted_type: "DATE" },
  { type: "INT64", logical_type: { type: "TIMESTAMP", isAdjustedToUTC: false, unit: "MILLIS" } },
  { type: "INT32", logical_type: { type: "TIME", isAdjustedToUTC: false, unit: "MILLIS" } },
  { type: "BYTE_ARRAY", logical_type: { type: "STRING" }, converted_type: "UTF8" },
  { type: "BOOLEAN" },
  { type: "INT64" },
  { type: "DOUBLE" },
  { type: "BYTE_ARRAY", logical_type: { type: "JSON" }, converted_type: "JSON" },
] as const;

/** A bit for each of the types. */
const [DATE, TIMESTAMP, TIME, STRING, BOOLEAN, INT64, DOUBLE, JSON_TEXT] = TYPES.map((_, at) => 1 << at);

/** This many digits tell any two floats apart. A number with more is not just a float that was written out. */
const FLOAT_DIGITS = 17;

const DAY_MS = 86_400_000;

/** The type of text. */
export const TEXT_TYPE = TYPES[3];

/** Watches the cells of a column go by, and then tells its type. */
export class LooseColumn {
  /** The types that hold every cell so far. There are none to tell apart until a cell has a value. */
  private fitting?: number;

  see(cell: unknown): LooseCell {
    const loose = loosen(cell);
    if (loose !== null) this.fitting = (this.fitting ?? ~0) & (typesOf(loose) | JSON_TEXT);
    return loose;
  }

  get type(): Omit<TypeElement, "name"> {
    return TYPES[Math.log2(this.plainest)];
  }

  /** The cell as that type holds it. */
  settle(cell: LooseCell): unknown {
    if (cell === null) return null;
    if (typeof cell !== "object") return this.plainest === JSON_TEXT ? toVerbatim(cell) : cell;
    if ("millis" in cell) {
      if (this.plainest >= STRING) return this.settle(cell.text);
      return this.plainest === DATE ? cell.millis / DAY_MS : cell.millis;
    }
    return this.plainest === DOUBLE ? Number(cell.literal) : cell.literal;
  }

  private get plainest(): number {
    return this.fitting ? this.fitting & -this.fitting : STRING;
  }
}

function loosen(cell: unknown): LooseCell {
  if (typeof cell === "string" || typeof cell === "number" || typeof cell === "boolean") return cell;
  if (cell instanceof Scalar) {
    return typeof cell.stored === "number" ? { text: toText(cell), millis: cell.stored } : toText(cell);
  }
  const literal = toVerbatim(cell);
  return literal === "null" ? null : { literal };
}

function typesOf(cell: NonNullable<LooseCell>): number {
  if (typeof cell === "boolean") return BOOLEAN;
  // Half of a surrogate pair has no UTF-8, but JSON can escape it.
  if (typeof cell === "string") return /\p{Surrogate}/u.test(cell) ? 0 : STRING;
  if (typeof cell === "number") return Number.isSafeInteger(cell) && !Object.is(cell, -0) ? INT64 | DOUBLE : DOUBLE;
  if ("millis" in cell) return STRING | timeTypesOf(cell);
  const { literal } = cell;
  if (/^(0|-?[1-9]\d*)$/.test(literal)) {
    const integer = BigInt(literal);
    return (BigInt.asIntN(64, integer) === integer ? INT64 : 0) | (isExactFloat(integer) ? DOUBLE : 0);
  }
  // A float holds the number if it gives the same digits back.
  const [float, digits] = [Number(literal), digitsOf(literal)];
  if (!Number.isFinite(float) || digits.length > FLOAT_DIGITS) return 0;
  return digits === digitsOf(float.toPrecision(digits.length || 1)) ? DOUBLE : 0;
}

/** A time with a zone, or with digits past the millisecond, stays text. */
function timeTypesOf({ text, millis }: LooseTime): number {
  if (/^\d\d:\d\d:\d\d(\.\d{1,3}0*)?$/.test(text)) return millis < DAY_MS ? TIME : 0;
  if (!/^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d{1,3}0*)?)?$/.test(text)) return 0;
  return millis % DAY_MS === 0 ? DATE | TIMESTAMP : TIMESTAMP;
}

function digitsOf(number: string): string {
  return /[1-9](\d*[1-9])?/.exec(number.replace(/\.|e.*/gi, ""))?.[0] ?? "";
}
