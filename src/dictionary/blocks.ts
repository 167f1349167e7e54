// Spells a block of rows into scratch memory. Kernels do it for one column of strings or of 64-bit integers. Any other
// block is spelt a value at a time.

import { dictionaryKernels, MAX_EXTRA_BYTES, Spellings } from "../../build/dictionary";
import { isBigIntArray, isSignedArray, isTypedArray, type TypedArray } from "../input/arrays";
import { MAX_BYTES_PER_UNIT } from "../input/strings";
import { Utf8, type Part } from "../input/values";
import { NULL, type Ptr } from "../wasm/pointer";
import type { Scratch } from "../wasm/scratch";
import { chunkOfRow, chunkStartsOf, spellerOf } from "./spellers";
import { KIND, LONE_SURROGATE, MAX_VALUE_BYTES, Spelling } from "./spelling";

/** Spells rows from `start` on: at least one, and at most `rows`. */
export type BlockSpeller = (scratch: Scratch, start: number, rows: number) => Ptr<"Spellings">;

/** Longer strings gain nothing from being joined, and the whole might be longer than a string can be. */
const MAX_JOINED_UNITS = 1_048_576;

/** Strings of up to this length, on average, are copied by a loop sooner than they are joined. */
const MAX_COPIED_LENGTH = 10;

/** Each of the `components` has one value a row. */
export function blockSpellerOf(components: readonly Part[]): BlockSpeller {
  const [{ values, nulls, time, scale, isBinary }] = components;
  const spellEach = spellerByValue(components);
  if (components.length > 1 || time || scale) return spellEach;
  if (isTypedArray(values) && isBigIntArray(values)) return integerSpeller(values, nulls);
  if (values instanceof Utf8 && values.chunks.every(({ lengthBits }) => lengthBits <= MAX_VALUE_BYTES)) {
    return utf8Speller(values, isBinary ? KIND.binary : KIND.utf8, nulls);
  }
  if (!Array.isArray(values) || nulls) return spellEach;
  return (scratch, start, rows) =>
    spellStrings(scratch, values.slice(start, start + rows)) ?? spellEach(scratch, start, rows);
}

function spellerByValue(components: readonly Part[]): BlockSpeller {
  const spelling = new Spelling();
  const spellers = components.map((part) => spellerOf(part, spelling));
  return (scratch, start, rows) => {
    const ends = new Uint32Array(rows + 1);
    spelling.length = 0;
    for (let row = 0; row < rows; row++) {
      for (let axis = 0; axis < spellers.length; axis++) spellers[axis](start + row);
      ends[row + 1] = 4 * spelling.length;
    }
    const bytes = scratch.u8.reserve(4 * spelling.length);
    scratch.writeBytes(bytes, spelling.words, 0, spelling.length);
    return scratch.place(Spellings, { rows, bytes, offsets: scratch.u32.reserveCopy(ends) });
  };
}

function integerSpeller(values: TypedArray, nulls?: Uint8Array): BlockSpeller {
  const isSigned = isSignedArray(values);
  return (scratch, start, rows) => {
    const integers = scratch.u64.reserve(rows);
    scratch.writeBytes(integers, values, start, rows);
    const block = reserveBlock(scratch, rows, scratch.u64.size * rows);
    dictionaryKernels(scratch).spellIntegers(block, integers, isSigned, copyNulls(scratch, nulls, start, rows));
    return block;
  };
}

function utf8Speller(values: Utf8, kind: number, nulls?: Uint8Array): BlockSpeller {
  const starts = chunkStartsOf(values);
  return (scratch, start, maxRows) => {
    const chunk = chunkOfRow(starts, start);
    const { offsets, bytes } = values.chunks[chunk];
    const first = start - starts[chunk];
    const rows = Math.min(maxRows, starts[chunk + 1] - start);
    const text = bytes.subarray(offsets[first], offsets[first + rows]);
    const bounds = scratch.u32.reserve(rows + 1);
    scratch.writeBytes(bounds, offsets, first, rows + 1);
    const block = reserveBlock(scratch, rows, text.length);
    const flags = copyNulls(scratch, nulls, start, rows);
    dictionaryKernels(scratch).spellSpans(block, scratch.u8.reserveCopy(text), bounds, kind, flags);
    return block;
  };
}

/** Encodes strings and nulls as one text, which is several times quicker than one by one. Gives up at anything else. */
function spellStrings(scratch: Scratch, values: readonly unknown[]): Ptr<"Spellings"> | undefined {
  const rows = values.length;
  const bounds = scratch.u32.reserve(rows + 1);
  const nulls = scratch.u8.reserveFilled(rows, 0);
  const ends = scratch.u32.view(bounds, rows + 1);
  let units = (ends[0] = 0);
  for (let row = 0; row < rows; row++) {
    const value = values[row];
    if (typeof value === "string") units += value.length;
    else if (value === null) scratch.u8.set(nulls, row, 1);
    else return undefined;
    ends[row + 1] = units;
  }
  if (units > MAX_JOINED_UNITS) return undefined;
  const room = MAX_BYTES_PER_UNIT * units;
  const text = scratch.u8.reserve(room);
  const view = scratch.u8.view(text, room);
  const isCopied = units <= MAX_COPIED_LENGTH * rows && tryCopyAscii(values, view);
  const written = isCopied ? units : new TextEncoder().encodeInto(values.join(""), view).written;
  if (written > units) {
    // Lone surrogates may pair up where two strings meet, so they are looked for with the strings set apart.
    if (LONE_SURROGATE.test(values.join())) return undefined;
    dictionaryKernels(scratch).unitsToBytes(text, bounds, rows);
  }
  const block = reserveBlock(scratch, rows, written);
  dictionaryKernels(scratch).spellSpans(block, text, bounds, KIND.utf8, nulls);
  return block;
}

/** Writes strings end to end, and says whether all were ASCII. */
function tryCopyAscii(values: readonly unknown[], bytes: Uint8Array): boolean {
  let allUnits = 0;
  for (let row = 0, end = 0; row < values.length && allUnits < 0x80; row++) {
    const value = values[row];
    if (typeof value !== "string") continue;
    for (let i = 0; i < value.length; i++) allUnits |= bytes[end++] = value.charCodeAt(i);
  }
  return allUnits < 0x80;
}

/** Room for the spellings of values that have `valueBytes` in all. */
function reserveBlock(scratch: Scratch, rows: number, valueBytes: number): Ptr<"Spellings"> {
  const bytes = scratch.u8.reserve(valueBytes + MAX_EXTRA_BYTES * rows);
  return scratch.place(Spellings, { rows, bytes, offsets: scratch.u32.reserve(rows + 1) });
}

function copyNulls(scratch: Scratch, nulls: Uint8Array | undefined, start: number, rows: number): Ptr<"u8"> {
  return nulls ? scratch.u8.reserveCopy(nulls.subarray(start, start + rows)) : NULL;
}
