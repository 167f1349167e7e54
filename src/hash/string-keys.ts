// Strings as bytes, in WTF-8: UTF-8 in which a lone surrogate is encoded like any other code point. No two strings have
// the same bytes, and a well-formed one has the bytes that Arrow stores.

import { describe, typeError } from "../errors";
import { isTypedArray, typeOf } from "../input/arrays";
import type { ArrowColumn } from "../input/arrow";
import { maxBytesOf } from "../input/strings";
import { nameKey } from "./integer-keys";
import { hashTuning } from "../tuning";

/** A string, or bytes. A string is the same key as its UTF-8 bytes. */
export type StringKey = string | Uint8Array;

/** One string key for each row. An Arrow vector must hold Utf8, or a dictionary of it. */
export type StringKeys = readonly StringKey[] | ArrowColumn;

/** The `u` flag makes a pair one code point, which does not match. */
const LONE_SURROGATE = /[\ud800-\udfff]/u;

let encoder: TextEncoder | undefined;

/** Returns a key that is a string or bytes, and refuses any other. */
export function checkStringKey(key: unknown, row?: number): StringKey {
  if (typeof key === "string" || (isTypedArray(key) && typeOf(key) === "Uint8Array")) return key as StringKey;
  throw stringKeyError(key, row);
}

/** The error for a key that is neither. */
export function stringKeyError(key: unknown, row?: number): TypeError {
  return typeError("ERR_KEY", `${nameKey(row)} is ${describe(key)}. Use a string or a Uint8Array.`);
}

/** Writes a key's bytes from `start` on, and returns where they end. */
export function encodeKey(key: StringKey, bytes: Uint8Array, start: number): number {
  if (typeof key !== "string") {
    bytes.set(key, start);
    return start + key.length;
  }
  // Jest's jsdom has no encoder, and browsers refuse to encode into the memory that a pool shares.
  if (
    key.length >= hashTuning.minNativeUnits &&
    typeof TextEncoder === "function" &&
    bytes.buffer instanceof ArrayBuffer
  ) {
    encoder ??= new TextEncoder();
    const { written } = encoder.encodeInto(key, bytes.subarray(start, start + maxBytesOf(key)));
    // It replaces a lone surrogate. Text with a byte for each unit is ASCII, and need not be searched for one.
    if (written === key.length || !LONE_SURROGATE.test(key)) return start + written;
  }
  return encodeByUnit(key, bytes, start);
}

function encodeByUnit(text: string, bytes: Uint8Array, start: number): number {
  let end = start;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 0x80) {
      bytes[end++] = unit;
      continue;
    }
    const point = text.codePointAt(i)!;
    const trailing = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    // The first byte starts with as many ones as the code point has bytes.
    bytes[end++] = (0xff80 >> trailing) | (point >> (6 * trailing));
    for (let shift = 6 * (trailing - 1); shift >= 0; shift -= 6) bytes[end++] = 0x80 | ((point >> shift) & 0x3f);
    if (point !== unit) i++;
  }
  return end;
}
