// Quick ways for a side that is a plain array, which spare it from having each distinct value spelt out.

import { allocate, isPresent } from "../input/arrays";
import { MAX_BYTES_PER_UNIT } from "../input/strings";
import type { Table } from "../input/table";
import { packAroundGaps, Utf8 } from "../input/values";
import { MAX_HASHED_LENGTH } from "../keys/code-by-map";
import { MARK, type Side } from "./side";

/** More code units than this might not fit in one chunk of bytes. */
const MAX_ENCODED_UNITS = 2 ** 27;

const LONE_SURROGATE = /\p{Surrogate}/u;

/** The side in the form of the `other` where it can take that, with the marks of null and undefined as its `nulls`. */
export function storeLike(side: Side, other: Side): Side {
  const { values, rows } = side;
  if (!Array.isArray(values) || side.nulls) return side;
  const stored = other.values instanceof Utf8 ? rows <= other.rows && encode(values) : packAroundGaps(values);
  if (!stored) return side;
  const nulls = allocate(Uint8Array, rows);
  for (const row of stored.gaps) nulls[row] = values[row] === null ? MARK.null : MARK.undefined;
  return { ...side, ...stored, nulls };
}

/** Strings as Arrow stores them, if there is nothing else but gaps and UTF-8 can spell them all. */
function encode(values: readonly unknown[]): { values: Utf8; gaps: number[] } | undefined {
  const gaps: number[] = [];
  let units = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (!isPresent(value)) gaps.push(row);
    else if (typeof value !== "string" || LONE_SURROGATE.test(value)) return undefined;
    else units += value.length;
  }
  // jsdom has no encoder.
  if (units > MAX_ENCODED_UNITS || typeof TextEncoder === "undefined") return undefined;
  const encoder = new TextEncoder();
  const bytes = allocate(Uint8Array, MAX_BYTES_PER_UNIT * units);
  const offsets = allocate(Int32Array, values.length + 1);
  let lengthBits = 0;
  for (let row = 0; row < values.length; row++) {
    const { written } = encoder.encodeInto((values[row] ?? "") as string, bytes.subarray(offsets[row]));
    offsets[row + 1] = offsets[row] + written;
    lengthBits |= written;
  }
  return { values: new Utf8([{ offsets, bytes, lengthBits }]), gaps };
}

/**
 * Gives each of the `values` its row among the `known` ones, which `exactValues` has spelt, or `known.rows` if it is not
 * there. Returns false on meeting a value that has more than one spelling, such as a number.
 */
export function lookUpText(values: readonly unknown[], known: Table, codes: Uint32Array): boolean {
  const [keys, tags] = known.parts.map((part) => part.values as ArrayLike<unknown>);
  const rowOfKey = new Map<unknown, number>();
  for (let row = 0; row < known.rows; row++) {
    const key = keys[row];
    if (tags?.[row] || !isSpeltOneWay(key)) continue;
    if (typeof key === "string" && key.length > MAX_HASHED_LENGTH) return false;
    rowOfKey.set(key, row);
  }
  for (let row = 0, unknown = known.rows; row < codes.length; row++) {
    const value = values[row];
    if (!isSpeltOneWay(value)) return false;
    codes[row] = rowOfKey.get(value) ?? unknown;
  }
  return true;
}

function isSpeltOneWay(value: unknown): boolean {
  return typeof value === "string" || typeof value === "boolean" || !isPresent(value);
}
