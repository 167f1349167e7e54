// A radix sort of unsigned words in scratch memory (Knuth, The Art of Computer Programming, Section 5.2.5). Every sort
// comes down to this.
//
// Words too many for the cache are split into buckets on their highest varying bits. A bucket gets two passes, on just
// enough of its highest varying bits to tell most words apart, and insertion finishes it:
//
//   | equal in all | second pass | first pass | left to insertion |
//
// The words of a small bucket that came from a split are mostly distributed evenly. One pass then leaves only a few of them
// tied, and for 32-bit words, which vectors can compare, a sorting network replaces the second pass.
//
// Where many words still tie, that run is sorted as a bucket of its own. Each level uses up bits, so time is linear.

import { NETWORK_PADDING, NETWORK_SHIFT, sortKernels, type Kernels } from "../../build/sort";
import { sortTuning } from "../tuning";
import type { Chunk } from "../wasm/chunks";
import type { TypedMemory } from "../wasm/typed-memory";
import { reinterpret, type Ptr } from "../wasm/pointer";
import type { Scratch } from "../wasm/scratch";

export type WordType = "u32" | "u64";

/** No pass has a wider digit, under any tuning. */
const MAX_DIGIT_BITS = 14;

/** Sorts `length` unsigned words in place. It borrows as much memory again. */
export function sortWords<Word extends WordType>(
  scratch: Scratch,
  type: Word,
  words: Ptr<NoInfer<Word>>,
  length: number,
): void {
  scratch.frame(() =>
    new WordSorter(scratch, type).sort(words, kernelsFor(scratch, type).memory.reserve(length), length),
  );
}

/** The memory and the kernels for one type of word. */
interface WordKernels<Word extends WordType> {
  readonly memory: TypedMemory<Word>;
  unsortedBits(words: Ptr<Word>, length: number): number;
  countDigits(words: Ptr<Word>, length: number, shift: number, bits: number, counts: Ptr<"u32">): void;
  scatter(words: Ptr<Word>, length: number, shift: number, bits: number, cursors: Ptr<"u32">): void;
  finishRuns(words: Ptr<Word>, length: number, shift: number, maxMove: number, longRuns: Ptr<"u32">): number;
}

const WORD_KERNELS: { [Word in WordType]: (scratch: Scratch, kernels: Kernels) => WordKernels<Word> } = {
  u32: (scratch, kernels) => ({
    memory: scratch.u32,
    unsortedBits: kernels.unsortedBits32,
    countDigits: kernels.countDigits32,
    scatter: kernels.scatter32,
    finishRuns: kernels.finishRuns32,
  }),
  u64: (scratch, kernels) => ({
    memory: scratch.u64,
    unsortedBits: kernels.unsortedBits64,
    countDigits: kernels.countDigits64,
    scatter: kernels.scatter64,
    finishRuns: kernels.finishRuns64,
  }),
};

export function kernelsFor<Word extends WordType>(scratch: Scratch, type: Word): WordKernels<Word> {
  return WORD_KERNELS[type](scratch, sortKernels(scratch));
}

/** A pass that splits words into buckets on one digit, from `words` to `spare`. They end up sorted in `target`. */
interface Split<Word extends WordType = WordType> {
  readonly type: Word;
  readonly words: Ptr<Word>;
  readonly spare: Ptr<Word>;
  readonly target: Ptr<Word>;
  readonly shift: number;
  readonly bits: number;
  /** For each chunk and digit, a count that becomes a cursor: the address in `spare` of the next such word. */
  readonly cursors: Ptr<"u32">;
  /** The longest bucket that one thread sorts alone. */
  readonly maxSerialLength: number;
}

/** Sorts any number of buckets of words of one type. It lasts until the frame ends. */
export class WordSorter<Word extends WordType> {
  private readonly cursors: Ptr<"u32">;
  private readonly kernels: WordKernels<Word>;

  constructor(
    private readonly scratch: Scratch,
    private readonly type: Word,
  ) {
    this.cursors = scratch.u32.reserve(1 << MAX_DIGIT_BITS);
    this.kernels = kernelsFor(scratch, type);
  }

  /**
   * Sorts one bucket into `target`, which is `words` or `spare`. It touches only `length` words of each. The words must
   * agree from bit `width` up.
   */
  sort(words: Ptr<Word>, spare: Ptr<Word>, length: number, target = words, width = 8 * this.kernels.memory.size): void {
    const { scratch, kernels } = this;
    const isTiny = length <= sortTuning.insertionWords;
    const unsorted = isTiny ? 0 : this.unsortedBits(words, length, width);
    // The `varying` bits just below bit `high` are all that is left to sort on.
    const high = unsorted & 0xff;
    const varying = high - (unsorted >> 8);
    if (unsorted && length > sortTuning.bucketWords) {
      const bits = Math.min(varying, this.splitBits(words, length, high), MAX_DIGIT_BITS);
      return scratch.frame(() => this.split(words, spare, length, target, high - bits, bits));
    }
    // Copying first brings the target into cache in order, which is quicker than by a scatter.
    if (target !== words) {
      kernels.memory.copy(target, words, length);
      spare = words;
    }
    if (isTiny) kernels.finishRuns(target, length, 0, length, reinterpret(spare));
    if (!unsorted) return;

    let bits = 32 - Math.clz32(length);
    // Only a bucket that came from a split has less than the full width.
    if (this.type === "u32" && width < 32 && bits <= sortTuning.networkBits) {
      bits = Math.min(varying, bits - 1);
      scratch.frame(() => this.passWithNetwork(target, length, high - bits, bits));
    } else {
      bits = Math.min(varying, bits + sortTuning.surplusBits, 2 * MAX_DIGIT_BITS);
      const half = bits >> 1;
      this.pass(target, spare, length, high - bits, half);
      this.pass(spare, target, length, high - bits + half, bits - half);
    }
    if (bits < varying) this.finish(target, spare, length, high - bits);
  }

  /** The first few words often show that all `width` bits vary, and then the rest need not be read. */
  private unsortedBits(words: Ptr<Word>, length: number, width: number): number {
    const { unsortedBits } = this.kernels;
    return unsortedBits(words, sortTuning.insertionWords) === width ? width : unsortedBits(words, length);
  }

  /**
   * How many bits to split on. The cost of a split grows with the number of buckets that receive words, and the top
   * bits of floats take few values. So a sample counts the digits that occur, and the digit is widened for as long as
   * they cannot exceed 2^`sortTuning.splitBits`, given that each further bit at most doubles them.
   */
  private splitBits(words: Ptr<Word>, length: number, high: number): number {
    const { scratch, kernels, cursors } = this;
    const bits = sortTuning.splitBits;
    scratch.u32.fill(cursors, 1 << bits, 0);
    const spacing = Math.max(length >> (bits + 1), 1);
    for (let i = 0; i < length; i += spacing) {
      kernels.countDigits(kernels.memory.from(words, i), 1, high - bits, bits, cursors);
    }
    const occurring = scratch.u32.view(cursors, 1 << bits).filter(Boolean).length;
    return Math.floor(2 * bits - Math.log2(occurring));
  }

  private split(
    words: Ptr<Word>,
    spare: Ptr<Word>,
    length: number,
    target: Ptr<Word>,
    shift: number,
    bits: number,
  ): void {
    const { scratch, type } = this;
    const chunks = scratch.split(length);
    const cursors = scratch.u32.reserveFilled(chunks.length << bits, 0);
    const maxSerialLength = Math.max(sortTuning.bucketWords, length / chunks.length / 2);
    const split = { type, words, spare, target, shift, bits, cursors, maxSerialLength };
    scratch.parallelFor(countSplit, split, chunks);
    sortKernels(scratch).countsToCursors(cursors, 1 << bits, chunks.length, spare, this.kernels.memory.size);
    scratch.parallelFor(scatterSplit, split, chunks);
    scratch.parallelFor(sortSmallBuckets, split, chunks);
    // Each large bucket is split again, so that all threads work on it.
    this.sortBuckets(split, chunks.length, (_, bucketLength) => bucketLength > maxSerialLength);
  }

  /** Sorts the chosen buckets of a split, which has been scattered in this many chunks. */
  sortBuckets(split: Split<Word>, chunks: number, isChosen: (start: number, length: number) => boolean): void {
    const { scratch } = this;
    const { memory } = this.kernels;
    const { words, spare, target, shift, bits } = split;
    // The last chunk's cursors have come to the ends of the buckets.
    const ends = cursorsOf(scratch, split, chunks - 1);
    for (let digit = 0, start = 0; digit < 1 << bits; digit++) {
      const length = (scratch.u32.get(ends, digit) - memory.from(spare, start)) / memory.size;
      if (length > 0 && isChosen(start, length)) {
        this.sort(memory.from(spare, start), memory.from(words, start), length, memory.from(target, start), shift);
      }
      start += length;
    }
  }

  /** A stable counting sort on one digit. */
  private pass(source: Ptr<Word>, target: Ptr<Word>, length: number, shift: number, bits: number): void {
    const { scratch, kernels, cursors } = this;
    scratch.u32.fill(cursors, 1 << bits, 0);
    kernels.countDigits(source, length, shift, bits, cursors);
    sortKernels(scratch).countsToAddresses(cursors, 1 << bits, target, kernels.memory.size);
    kernels.scatter(source, length, shift, bits, cursors);
  }

  /** Puts words in order from bit `shift` up, and nearly so below it. It is only for 32-bit words. */
  private passWithNetwork(words: Ptr<Word>, length: number, shift: number, bits: number): void {
    const { memory } = this.kernels;
    const padded = memory.reserveFilled(length + NETWORK_PADDING, 0xff);
    this.pass(words, padded, length, shift, bits);
    sortKernels(this.scratch).runNetwork32(reinterpret(padded), length);
    memory.copy(words, memory.from(padded, NETWORK_SHIFT), length);
  }

  /** Sorts words that are in order from bit `shift` up. */
  private finish(words: Ptr<Word>, spare: Ptr<Word>, length: number, shift: number): void {
    const { u32 } = this.scratch;
    const { memory, finishRuns } = this.kernels;
    // `spare` first holds the start and end of each long run. Sorting a run overwrites its own range of `spare`, which
    // lies past the entries of all earlier runs, so the runs are taken from last to first.
    const longRuns = reinterpret<"u32">(spare);
    const runs = finishRuns(words, length, shift, sortTuning.insertionWords, longRuns);
    for (let run = runs - 1; run >= 0; run--) {
      const start = u32.get(longRuns, 2 * run);
      this.sort(memory.from(words, start), memory.from(spare, start), u32.get(longRuns, 2 * run + 1) - start);
    }
  }
}

function cursorsOf(scratch: Scratch, { cursors, bits }: Split, chunkIndex: number): Ptr<"u32"> {
  return scratch.u32.from(cursors, chunkIndex << bits);
}

export function countSplit(scratch: Scratch, split: Split, { index, start, end }: Chunk): void {
  const { memory, countDigits } = kernelsFor(scratch, split.type);
  countDigits(memory.from(split.words, start), end - start, split.shift, split.bits, cursorsOf(scratch, split, index));
}

export function scatterSplit(scratch: Scratch, split: Split, { index, start, end }: Chunk): void {
  const { memory, scatter } = kernelsFor(scratch, split.type);
  scatter(memory.from(split.words, start), end - start, split.shift, split.bits, cursorsOf(scratch, split, index));
}

/** A bucket belongs to the chunk in which it starts. */
export function sortSmallBuckets(scratch: Scratch, split: Split, chunk: Chunk): void {
  const isInChunk = (start: number, length: number): boolean =>
    start >= chunk.start && start < chunk.end && length <= split.maxSerialLength;
  new WordSorter(scratch, split.type).sortBuckets(split, chunk.count, isInChunk);
}
