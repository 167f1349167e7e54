// A coding, and how keys longer than a word get one: they are grouped by a 64-bit fingerprint, and the groups are then
// checked against the keys themselves (Dietzfelbinger, Hagerup, Katajainen and Penttonen, Theorem 2.7).

import { keyKernels } from "../../build/keys";
import type { TypedArray } from "../input/arrays";
import type { Spans } from "../input/strings";
import type { Part } from "../input/values";
import type { Random } from "../random";
import type { Ptr } from "../wasm/pointer";
import type { Scratch } from "../wasm/scratch";
import { codeWords } from "./code-words";
import { blockRows, firstSeed, rowBytesOf, writeCanonicalRows } from "./words";

/** One code a row in scratch memory, numbered by first appearance. */
export interface Coding {
  readonly codes: Ptr<"u32">;
  readonly rows: number;
  readonly count: number;
}

/** A coding that is still to be made. A function that takes one fills `codes`, and returns how many there are. */
export interface CodingJob extends Omit<Coding, "count"> {
  readonly random: Random;
}

/** Keys that do not fit in a word. */
export interface LongKeys {
  /** Folds each key into its element of `prints`, which start as zeros. */
  absorb(prints: Ptr<"u64">, seed: number): void;
  /** Whether every key equals the first of its group. */
  match(codes: Ptr<"u32">, first: Ptr<"u32">): boolean;
}

/** The first row of each group. */
export function findFirstRows(scratch: Scratch, { codes, rows, count }: Coding): Ptr<"u32"> {
  if (count === rows) return codes;
  const first = scratch.u32.reserve(count);
  keyKernels(scratch).findFirstRows(codes, count, first);
  return first;
}

/** Should two different keys share a fingerprint, which takes about 2^32 of them, it starts again with another seed. */
export function codeLongKeys(scratch: Scratch, keys: LongKeys, job: CodingJob): number {
  const { rows, random, codes } = job;
  for (let seed = firstSeed(rows, random); ; seed = random.next()) {
    const count = scratch.frame(() => {
      const prints = scratch.u64.reserveFilled(rows, 0);
      scratch.frame(() => keys.absorb(prints, seed));
      return codeWords(scratch, prints, job);
    });
    if (count === rows || scratch.frame(() => keys.match(codes, findFirstRows(scratch, { codes, rows, count })))) {
      return count;
    }
  }
}

export function spanKeys(scratch: Scratch, { bytes, offsets }: Spans, rows: number): LongKeys {
  return {
    absorb: (prints, seed) => keyKernels(scratch).absorbSpans(bytes, offsets, rows, seed, prints),
    match: (codes, first) => keyKernels(scratch).spansMatchGroups(bytes, offsets, rows, codes, first) === 1,
  };
}

/** A fixed number of bytes of each tuple, in such a form that equal values have equal bytes. */
export interface ByteColumn {
  readonly rowBytes: number;
  /** The bytes of `length` rows from row `start` on. They last until the frame ends. */
  read(start: number, length: number): Ptr<"u8">;
}

export function byteColumnOf(scratch: Scratch, part: Part<TypedArray>): ByteColumn {
  const rowBytes = rowBytesOf(part);
  const read = (start: number, length: number): Ptr<"u8"> => {
    const bytes = scratch.u8.reserve(length * rowBytes);
    writeCanonicalRows(scratch, bytes, part, start, length);
    return bytes;
  };
  return { rowBytes, read };
}

export function tupleKeys(scratch: Scratch, columns: readonly ByteColumn[], rows: number): LongKeys {
  return {
    absorb(prints, seed) {
      for (const { rowBytes, read } of columns) {
        for (let start = 0, step = blockRows(rowBytes); start < rows; start += step) {
          const length = Math.min(step, rows - start);
          const ofBlock = scratch.u64.from(prints, start);
          scratch.frame(() => keyKernels(scratch).absorbRows(read(start, length), length, rowBytes, seed, ofBlock));
        }
      }
    },
    match: (codes, first) =>
      columns.every(({ rowBytes, read }) =>
        scratch.frame(() => keyKernels(scratch).rowsMatchGroups(read(0, rows), rows, rowBytes, codes, first)),
      ),
  };
}
