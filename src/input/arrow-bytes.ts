// Reads the Arrow types whose values are runs of bytes: text, binary and decimals.

import { rangeError } from "../errors";
import { allocate, isBigIntArray, mapTo } from "./arrays";
import { brokenError, isNullAt, SHORT_BUFFER, type ArrowChunk } from "./arrow";
import type { TextChunk } from "./values";

/** The most bytes that 32-bit offsets can span. */
const MAX_CHUNK_BYTES = 2 ** 31 - 1;

/** A view has a length and then either the bytes themselves or, past `maxInline`, a prefix and where they lie. */
export const VIEW = { bytes: 16, inline: 4, maxInline: 12, buffer: 8, start: 12 };

/** Offsets come out rising and within the bytes, so no kernel need check them. */
export function readText({ valueOffsets, values, length }: ArrowChunk, name: string): TextChunk {
  let bytes = (values as Uint8Array | undefined) ?? new Uint8Array(0);
  let offsets = valueOffsets.subarray(0, length + 1);
  const start = Number(offsets[0]);
  const isWithin = start >= 0 && offsets[length] <= bytes.length;
  if (isWithin && isBigIntArray(offsets)) {
    checkChunkBytes(Number(offsets[length]) - start, name);
    // A bad offset must not wrap around into range.
    offsets = mapTo(Int32Array, offsets, (end) => Math.max(-1, Math.min(Number(end) - start, MAX_CHUNK_BYTES)));
    bytes = bytes.subarray(start);
  }
  const lengthBits = isWithin ? lengthBitsOf(offsets as Int32Array) : -1;
  if (lengthBits < 0) throw brokenError(name, "its string offsets fall, stop short or run past its bytes");
  return { offsets: offsets as Int32Array, bytes, lengthBits };
}

/** The bitwise or of all lengths, which is quicker to find than the greatest. It is negative if an offset falls. */
function lengthBitsOf(offsets: Int32Array): number {
  let bits = 0;
  // The step down to a negative offset may wrap around.
  let signs = 0;
  for (let row = 1, start = offsets[0], { length } = offsets; row < length; row++) {
    const end = offsets[row];
    bits |= end - start;
    signs |= end;
    start = end;
  }
  return signs < 0 ? -1 : bits;
}

export function readFixedBinary(chunk: ArrowChunk, name: string): TextChunk {
  const { type, length } = chunk;
  const width = type.byteWidth ?? type.stride!;
  checkChunkBytes(width * length, name);
  const offsets = allocate(Int32Array, length + 1);
  for (let row = 1; row <= length; row++) offsets[row] = row * width;
  return { offsets, bytes: bytesOf(chunk, width, name), lengthBits: width };
}

/** Lays the values of a Utf8View or BinaryView end to end. The view of a null row may hold anything. */
export function readViews(chunk: ArrowChunk, name: string): TextChunk {
  const { length, variadicBuffers = [] } = chunk;
  const inlined = bytesOf(chunk, VIEW.bytes, name);
  const views = dataViewOf(inlined);
  const offsets = allocate(Int32Array, length + 1);
  let total = 0;
  for (let row = 0; row < length; row++) {
    const size = isNullAt(chunk, row) ? 0 : views.getInt32(row * VIEW.bytes, true);
    if (size < 0) throw brokenError(name, "a view has a negative length");
    total += size;
    offsets[row + 1] = total;
  }
  checkChunkBytes(total, name);

  const bytes = allocate(Uint8Array, total);
  for (let row = 0, view = 0; row < length; row++, view += VIEW.bytes) {
    const size = offsets[row + 1] - offsets[row];
    const isInline = size <= VIEW.maxInline;
    const source = isInline ? inlined : variadicBuffers[views.getInt32(view + VIEW.buffer, true)];
    const start = isInline ? view + VIEW.inline : views.getUint32(view + VIEW.start, true);
    if (!source || start + size > source.length) throw brokenError(name, "a view points outside its buffers");
    copyBytes(source, start, size, bytes, offsets[row]);
  }
  return { offsets, bytes, lengthBits: lengthBitsOf(offsets) };
}

/** Making a subarray costs about as much as copying this many bytes one by one. */
const MAX_LOOPED_BYTES = 48;

function copyBytes(source: Uint8Array, start: number, size: number, target: Uint8Array, at: number): void {
  if (size > MAX_LOOPED_BYTES) target.set(source.subarray(start, start + size), at);
  else for (let i = 0; i < size; i++) target[at + i] = source[start + i];
}

/** The unscaled integers of a Decimal of 32 to 256 bits, with 0 for a null. They stay bigints if one passes 64 bits. */
export function readDecimals(chunks: readonly ArrowChunk[], rows: number, name: string): BigInt64Array | bigint[] {
  const halves = allocate(Int32Array, 2 * rows);
  const wide = new Array<[row: number, value: bigint]>();
  let row = 0;
  for (const chunk of chunks) {
    const width = (chunk.type.bitWidth ?? 128) / 8;
    const words = dataViewOf(bytesOf(chunk, width, name));
    for (let i = 0, at = 0; i < chunk.length; i++, row++, at += width) {
      if (isNullAt(chunk, i)) continue;
      const low = words.getInt32(at, true);
      const high = width > 4 ? words.getInt32(at + 4, true) : low >> 31;
      halves[2 * row] = low;
      halves[2 * row + 1] = high;
      let fits = true;
      for (let byte = 8; byte < width; byte += 4) fits &&= words.getInt32(at + byte, true) === high >> 31;
      if (!fits) wide.push([row, readWideInteger(words, at, width)]);
    }
  }
  const narrow = new BigInt64Array(halves.buffer);
  if (wide.length === 0) return narrow;
  const integers = Array.from(narrow);
  for (const [place, value] of wide) integers[place] = value;
  return integers;
}

function readWideInteger(words: DataView, at: number, width: number): bigint {
  let value = 0n;
  for (let byte = width - 8; byte >= 0; byte -= 8) value = (value << 64n) | words.getBigUint64(at + byte, true);
  return BigInt.asIntN(8 * width, value);
}

/** The value buffer of a chunk with `width` bytes a row, whatever type of array the library gave it. */
function bytesOf({ values, length }: ArrowChunk, width: number, name: string): Uint8Array {
  if (!(values?.byteLength >= width * length)) throw brokenError(name, SHORT_BUFFER);
  return new Uint8Array(values.buffer, values.byteOffset, width * length);
}

export function dataViewOf({ buffer, byteOffset, byteLength }: ArrayBufferView): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

function checkChunkBytes(bytes: number, name: string): void {
  if (bytes <= MAX_CHUNK_BYTES) return;
  throw rangeError("ERR_TOO_LARGE", `${name} has a chunk with 2 GiB of text or more. Split it into smaller chunks.`);
}
