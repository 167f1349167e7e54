// Turns keys into 64-bit words, a block at a time, so that no whole copy of them is ever made.

import { keyKernels } from "../../build/keys";
import { isFloatArray, type TypedArray } from "../input/arrays";
import type { Part, Utf8 } from "../input/values";
import type { Random } from "../random";
import { tuning } from "../tuning";
import type { Chunk } from "../wasm/chunks";
import { reinterpret, type Ptr } from "../wasm/pointer";
import type { Scratch } from "../wasm/scratch";

export const WORD_BYTES = 8;

/** One word a row: an array in scratch memory, a part whose rows each fit in a word, or strings of under eight bytes. */
export type Words = Ptr<"u64"> | Part<TypedArray> | Utf8;

/** A task's plan reaches other threads as plain data, so `instanceof` would not tell. */
export function isText(words: Words): words is Utf8 {
  return typeof words === "object" && "chunks" in words;
}

/** A few keys are quick even if they all collide, so they need no secret seed, and Node need not load `crypto`. */
export function firstSeed(rows: number, random: Random): number {
  return rows < tuning.minSecretRows ? 0 : random.next();
}

export function blockRows(rowBytes = WORD_BYTES): number {
  return Math.ceil(tuning.blockBytes / rowBytes);
}

export function rowBytesOf({ values, width }: Part<TypedArray>): number {
  return width * values.BYTES_PER_ELEMENT;
}

/** Calls `visit` for each block of a range of words, in order. Stops and returns false as soon as `visit` does. */
export function everyBlock(
  scratch: Scratch,
  words: Words,
  { start, end }: Pick<Chunk, "start" | "end">,
  visit: (block: Ptr<"u64">, length: number, start: number) => boolean | void,
): boolean {
  const step = blockRows();
  const read = readerOf(scratch, words, Math.min(step, end - start));
  for (; start < end; start += step) {
    const length = Math.min(step, end - start);
    if (visit(read(start, length), length, start) === false) return false;
  }
  return true;
}

/** Gives the words of a range of rows, which last until the next call. Ranges must come in order. */
type Reader = (start: number, length: number) => Ptr<"u64">;

function readerOf(scratch: Scratch, words: Words, maxRows: number): Reader {
  if (typeof words === "number") return (start) => scratch.u64.from(words, start);
  const raw = scratch.u64.reserve(maxRows);
  if (isText(words)) return textReaderOf(scratch, words, raw);
  const rowBytes = rowBytesOf(words);
  const widened = scratch.u64.reserve(maxRows);
  return (start, length) => {
    writeCanonicalRows(scratch, raw, words, start, length);
    if (rowBytes === WORD_BYTES) return raw;
    keyKernels(scratch).widenRows(reinterpret(raw), length, rowBytes, widened);
    return widened;
  };
}

function textReaderOf(scratch: Scratch, { chunks }: Utf8, words: Ptr<"u64">): Reader {
  let index = 0;
  let chunkStart = 0;
  return (start, length) => {
    for (let done = 0; done < length;) {
      const { offsets, bytes } = chunks[index];
      const row = start + done - chunkStart;
      const rows = Math.min(length - done, offsets.length - 1 - row);
      if (rows > 0) {
        scratch.frame(() =>
          keyKernels(scratch).packSpans(
            scratch.u8.reserveCopy(bytes.subarray(offsets[row], offsets[row + rows])),
            scratch.i32.reserveCopy(offsets.subarray(row, row + rows + 1)),
            rows,
            scratch.u64.from(words, done),
          ),
        );
        done += rows;
      } else {
        chunkStart += offsets.length - 1;
        index++;
      }
    }
    return words;
  };
}

/** Copies rows in, in such a form that equal keys have equal bytes. */
export function writeCanonicalRows(
  scratch: Scratch,
  target: Ptr,
  { values, width }: Part<TypedArray>,
  start: number,
  rows: number,
): void {
  const length = rows * width;
  scratch.writeBytes(target, values, start * width, length);
  if (!isFloatArray(values)) return;
  if (values.BYTES_PER_ELEMENT === 4) keyKernels(scratch).canonicalizeFloat32(reinterpret(target), length);
  else keyKernels(scratch).canonicalizeFloat64(reinterpret(target), length);
}
