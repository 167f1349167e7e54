// Sorts rows by keys of any length, most significant digit first. Each row is a word, `digit << rowBits | row`, so
// sorting the words is stable and moves nothing else. Only rows that tie are given their next digit.
// `assembly/sort/digits.ts` says how a digit is made.

import { NumberField, sortKernels, TextField } from "../../build/sort";
import { allocate, isFloatArray, isSignedArray, isTypedArray, take } from "../input/arrays";
import { loadStrings, loadUtf8, MAX_BYTES_PER_UNIT, type Spans } from "../input/strings";
import { Dictionary, Utf8, type Part } from "../input/values";
import type { Chunk } from "../wasm/chunks";
import { NULL, reinterpret, type Ptr } from "../wasm/pointer";
import type { Scratch } from "../wasm/scratch";
import { readOrdered } from "./plain";
import { toDictionary } from "./repeats";
import { WordSorter } from "./words";

/** One component of the keys, in scratch memory. */
export type Field = { readonly numbers: Ptr<"NumberField"> } | { readonly text: Ptr<"TextField"> };

/** Sorted words from `start` to `end` whose ties are yet to be broken, and the digit to break them with. */
interface SortedRange {
  start: number;
  readonly end: number;
  readonly field: number;
  readonly depth: number;
}

/** The rows in order, as 32-bit values. `onTie` is told each range of places whose keys are wholly equal. */
export function sortRows(
  scratch: Scratch,
  fields: readonly Field[],
  rows: number,
  onTie?: (start: number, end: number) => void,
): Ptr<"u32"> {
  const rowBits = 32 - Math.clz32(rows - 1 || 1);
  const words = scratch.u64.reserve(rows);
  const spare = scratch.u64.reserve(rows);
  const sorter = new WordSorter(scratch, "u64");
  // Recursion would overflow the call stack on long strings with a common prefix.
  const stack: SortedRange[] = [];

  const sortByDigit = (start: number, end: number, field: number, depth: number): void => {
    if (field === fields.length) return onTie?.(start, end);
    const component = fields[field];
    const tied = scratch.u64.from(words, start);
    if (depth > 0 && "text" in component) {
      depth = sortKernels(scratch).skipSharedDigits(component.text, tied, end - start, rowBits, depth);
    }
    const digit = { field: component, depth, rowBits, words: tied };
    const hasMore = scratch.parallelFor(loadChunkOfDigits, digit, scratch.split(end - start)).includes(1);
    sorter.sort(tied, spare, end - start);
    if (hasMore) stack.push({ start, end, field, depth: depth + 1 });
    else if (onTie || field + 1 < fields.length) stack.push({ start, end, field: field + 1, depth: 0 });
  };

  sortKernels(scratch).numberWords(words, rows);
  sortByDigit(0, rows, 0, 0);
  while (stack.length > 0) {
    const range = stack.pop()!;
    const { end, field, depth } = range;
    const tie = sortKernels(scratch).startOfTie(words, end, rowBits, range.start);
    if (tie === end) continue;
    range.start = sortKernels(scratch).endOfTie(words, end, rowBits, tie);
    if (range.start < end) stack.push(range);
    sortByDigit(tie, range.start, field, depth);
  }
  const order = reinterpret<"u32">(words);
  sortKernels(scratch).rowsOfWords(words, rows, rowBits, order);
  return order;
}

/** Gives each word digit `depth` of its row's key. Returns 1 if more digits follow. */
export function loadChunkOfDigits(
  scratch: Scratch,
  { field, depth, rowBits, words }: { field: Field; depth: number; rowBits: number; words: Ptr<"u64"> },
  { start, end }: Chunk,
): number {
  const first = scratch.u64.from(words, start);
  return "text" in field
    ? sortKernels(scratch).loadTextDigits(field.text, first, end - start, rowBits, depth)
    : sortKernels(scratch).loadNumberDigits(field.numbers, first, end - start, rowBits, depth);
}

/** How one component is ordered. */
export interface Direction {
  readonly descending: boolean;
  readonly nullsFirst?: boolean;
}

/** Copies a part in, as the fields of each of its components. `name` is the argument that an error speaks of. */
export function fieldsOf(
  scratch: Scratch,
  part: Part,
  rows: number,
  directionOf: (axis: number) => Direction,
  name: string,
): Field[] {
  const { values, width, nulls: nullFlags } = simplify(scratch, part, name);
  const nulls = nullFlags ? scratch.u8.reserveCopy(nullFlags) : NULL;
  const isFloat = isTypedArray(values) && isFloatArray(values);
  let fieldAt: (axis: number, descending: boolean) => Field;
  if (isTypedArray(values)) {
    const size = values.BYTES_PER_ELEMENT;
    const shape = { nulls, stride: size * width, size, isSigned: isSignedArray(values), isFloat };
    const bytes = scratch.u8.reserve(shape.stride * rows);
    scratch.writeBytes(bytes, values, 0, width * rows);
    fieldAt = (axis, descending) => ({
      numbers: scratch.place(NumberField, { ...shape, numbers: scratch.u8.from(bytes, size * axis), descending }),
    });
  } else {
    const { bytes, offsets } =
      values instanceof Utf8 ? loadUtf8(scratch, values, rows) : loadUnits(scratch, values as string[]);
    fieldAt = (_, descending) => ({
      text: scratch.place(TextField, { bytes, offsets, nulls, descending, isBinary: !!part.isBinary }),
    });
  }

  const fields: Field[] = [];
  for (let axis = 0; axis < width; axis++) {
    const { descending, nullsFirst } = directionOf(axis);
    // A field puts missing values last. To put them first, a field of flags goes before it.
    if (nullsFirst && (nullFlags || isFloat)) {
      const isPresent = allocate(Uint8Array, rows);
      for (let row = 0; row < rows; row++) {
        isPresent[row] = nullFlags?.[row] || (isFloat && Number.isNaN(values[row * width + axis])) ? 0 : 1;
      }
      fields.push(...fieldsOf(scratch, { values: isPresent, width: 1 }, rows, ascending, name));
    }
    fields.push(fieldAt(axis, descending));
  }
  return fields;
}

function ascending(): Direction {
  return { descending: false };
}

/** A part with the same order, whose values are a typed array, Utf8 or nothing but strings. */
function simplify(scratch: Scratch, given: Part, name: string): Part {
  const part = readOrdered(given, name);
  const values = Array.isArray(part.values) ? toDictionary(part.values) : part.values;
  if (!(values instanceof Dictionary)) return part;
  const { entries, size, indices } = values;
  const ranks = isTypedArray(entries.values) ? entries.values : rankRows(scratch, entries, size, name);
  return { ...part, values: take(ranks, indices) };
}

/** Numbers below `size` that order as the rows of a part do, and are equal where those are. */
export function rankRows(scratch: Scratch, part: Part, size: number, name: string): Uint32Array {
  return scratch.frame(() => {
    const repeats = allocate(Uint8Array, size);
    const fields = fieldsOf(scratch, part, size, ascending, name);
    const order = sortRows(scratch, fields, size, (start, end) => repeats.fill(1, start + 1, end));
    const ranks = allocate(Uint32Array, size);
    for (let i = 0, rank = -1; i < size; i++) {
      if (!repeats[i]) rank++;
      ranks[scratch.u32.get(order, i)] = rank;
    }
    return ranks;
  });
}

function loadUnits(scratch: Scratch, strings: readonly string[]): Spans {
  // Asking for all the room at once refuses too much text before any is copied.
  scratch.frame(() =>
    scratch.u8.reserve(MAX_BYTES_PER_UNIT * strings.reduce((units, { length }) => units + length, 0)),
  );
  return loadStrings(scratch, encodeUnits, (row) => strings[row], strings.length);
}

/**
 * Writes bytes that order as the code units do: one for ASCII, and three for any other unit. UTF-8 would not serve,
 * because it has no place in that order for a lone surrogate.
 */
function encodeUnits(text: string, bytes: Uint8Array, start: number): number {
  let end = start;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > 0x7f) {
      bytes[end++] = 0x80 | (unit >> 14);
      bytes[end++] = (unit >> 7) & 0x7f;
    }
    bytes[end++] = unit & 0x7f;
  }
  return end;
}
