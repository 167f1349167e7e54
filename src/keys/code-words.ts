// Numbers 64-bit words by first appearance, in the cheapest of three ways that applies:
//
//   by range       Words that lie close together index an array, with no hash.
//   by hash table  Few distinct words are numbered by one table, while it fits in cache.
//   by partition   Many are scattered into buckets by hash, and each bucket gets a table that does fit.
//
// Each way writes `codes` and returns how many there are, or gives up with `undefined`.

import { keyKernels, Range, Replay, WordSlots } from "../../build/keys";
import type { Random } from "../random";
import { tuning } from "../tuning";
import { portionOf, wholeChunk, type Chunk } from "../wasm/chunks";
import { reinterpret, type Ptr } from "../wasm/pointer";
import type { Scratch } from "../wasm/scratch";
import type { CodingJob } from "./coding";
import { blockRows, everyBlock, firstSeed, isText, type Words } from "./words";

/** Words, and the array that is to hold their codes. */
interface WordsToCode {
  readonly words: Words;
  readonly rows: number;
  readonly codes: Ptr<"u32">;
}

export function codeWords(scratch: Scratch, words: Words, { rows, random, codes }: CodingJob): number {
  const job = { words, rows, codes };
  let count =
    scratch.frame(() => codeByRange(scratch, job)) ?? scratch.frame(() => codeByHashTable(scratch, job, random));
  while (count === undefined) count = scratch.frame(() => codeByPartition(scratch, job, random));
  return count;
}

/** Numbers labels below `limit` by first appearance, in place. */
export function renumber(scratch: Scratch, labels: Ptr<"u32">, rows: number, limit: number): number {
  return scratch.frame(() => keyKernels(scratch).renumber(labels, rows, scratch.u32.reserveFilled(limit, 0xff)));
}

/** Words that span no more than twice their number need no hash. Strings fill their range too thinly to gain. */
function codeByRange(scratch: Scratch, { words, rows, codes }: WordsToCode): number | undefined {
  if (rows < tuning.minRangeRows || isText(words)) return undefined;
  const range = scratch.place(Range, { least: 0n, greatest: 0n, varying: 0n });
  let span = 0;
  const isNarrow = everyBlock(scratch, words, wholeChunk(rows), (block, length, start) => {
    span = keyKernels(scratch).extendRange(range, block, length, start === 0);
    return span < 2 * rows;
  });
  if (!isNarrow) return undefined;
  if (span === 0) {
    scratch.u32.fill(codes, rows, 0);
    return 1;
  }
  scratch.parallelFor(labelByOffset, { words, rows, codes, range }, scratch.split(rows));
  return renumber(scratch, codes, rows, span + 1);
}

export function labelByOffset(scratch: Scratch, plan: WordsToCode & { range: Ptr<"Range"> }, chunk: Chunk): void {
  const { words, codes, range } = plan;
  everyBlock(scratch, words, chunk, (block, length, start) =>
    keyKernels(scratch).offsetsInRange(range, block, length, scratch.u32.from(codes, start)),
  );
}

/** On several threads, each chunk lists its own distinct words. One more table then numbers those lists in order. */
interface ChunkLists {
  readonly job: WordsToCode;
  readonly seed: number;
  /** Room for each chunk's distinct words, which are later overwritten by their final codes. */
  readonly lists: Ptr<"u64">;
}

function codeByHashTable(scratch: Scratch, job: WordsToCode, random: Random): number | undefined {
  const seed = firstSeed(job.rows, random);
  const chunks = scratch.split(job.rows, scratch.threads);
  if (chunks.length === 1) return fillTable(scratch, job, seed, chunks[0])?.size;

  const plan = { job, seed, lists: scratch.u64.reserve(tuning.maxTableKeys * chunks.length) };
  const sizes = scratch.parallelFor(codeChunkByTable, plan, chunks);
  if (sizes.includes(0)) return undefined;
  const table = new WordIndex(scratch, job.rows, random.next());
  const fits = chunks.every((chunk) => {
    const list = listOf(scratch, plan, chunk);
    return everyBlock(scratch, list, { start: 0, end: sizes[chunk.index] }, (block, length, start) =>
      table.insert(block, length, scratch.u32.from(reinterpret(list), start), 0),
    );
  });
  if (!fits) return undefined;
  scratch.parallelFor(translateChunk, plan, chunks.slice(1));
  return table.size;
}

/** Codes a chunk as if it were all the rows. Gives up early if the first rows predict too many distinct words. */
function fillTable(scratch: Scratch, job: WordsToCode, seed: number, chunk: Chunk): WordIndex | undefined {
  const table = new WordIndex(scratch, chunk.end - chunk.start, seed);
  let nextTrial = tuning.trialKeys;
  const fits = everyBlock(scratch, job.words, chunk, (block, length, start) => {
    const seen = start - chunk.start;
    if (table.size >= nextTrial) {
      // Copies that lie near each other make the keys seem fewer than they are, so the estimate is made again and again.
      nextTrial = 1.5 * table.size;
      // The birthday problem in reverse: r rows that hold k of d keys have about r k / 2d repeats.
      const likelyKeys = Math.min(job.rows, (seen * table.size) / (2 * (seen - table.size)));
      if (likelyKeys > tuning.maxTableKeys) return false;
      table.expect(likelyKeys);
    }
    const target = scratch.u32.from(job.codes, start);
    return 2 * table.size < seen ? table.lookUp(block, length, target) : table.insert(block, length, target, 0);
  });
  return fits ? table : undefined;
}

function listOf(scratch: Scratch, { lists }: ChunkLists, { index }: Chunk): Ptr<"u64"> {
  return scratch.u64.from(lists, tuning.maxTableKeys * index);
}

/** Returns the length of the chunk's list, or 0 if it has too many words. */
export function codeChunkByTable(scratch: Scratch, plan: ChunkLists, chunk: Chunk): number {
  const table = fillTable(scratch, plan.job, plan.seed, chunk);
  if (table) scratch.u64.copy(listOf(scratch, plan, chunk), table.distinct, table.size);
  return table?.size ?? 0;
}

/** Replaces a chunk's own codes by the final ones. */
export function translateChunk(scratch: Scratch, plan: ChunkLists, chunk: Chunk): void {
  const codes = scratch.u32.from(plan.job.codes, chunk.start);
  keyKernels(scratch).gather32(reinterpret(listOf(scratch, plan, chunk)), codes, chunk.end - chunk.start, codes);
}

/** More buckets than 2^this overrun the processor's address-translation cache. */
const QUICK_BUCKET_BITS = 9;

/**
 * Each bucket's table gives its words labels. Replaying the scatter brings the labels back to row order, where the
 * first row of each takes the next code.
 *
 *   words  c a d a b c  --scatter-->  c d c | a a b  --tables-->  3 4 3 | 9 9 10  --replay-->  0 1 2 1 3 0
 *
 * A label is half the size of a word, so a bucket's labels overwrite the first half of its words. A label is an index
 * into the second half, where its code is kept.
 */
interface Partition extends WordsToCode {
  readonly bucketBits: number;
  readonly bucketSeed: number;
  readonly tableSeed: number;
  readonly bucketOfRow: Ptr<"u16">;
  readonly scattered: Ptr<"u64">;
  /** For each chunk and bucket, where its words start, and later where its labels do. */
  readonly starts: Ptr<"u32">;
  /** For each chunk and bucket, its cursor during the scatter, and later the first label that is new in it. */
  readonly cursors: Ptr<"u32">;
  /** For each chunk, how many distinct words the chunks before it hold. */
  readonly firstCodes: Ptr<"u32">;
}

/** Gives up only if the hash is so unlucky that a bucket overfills its table. */
function codeByPartition(scratch: Scratch, job: WordsToCode, random: Random): number | undefined {
  const { rows } = job;
  const chunks = scratch.split(rows);
  const bucketBits = bucketBitsFor(rows);
  const cursorCount = chunks.length << bucketBits;
  const plan: Partition = {
    ...job,
    bucketBits,
    bucketSeed: random.next(),
    tableSeed: random.next(),
    bucketOfRow: scratch.u16.reserve(rows),
    scattered: scratch.u64.reserve(rows),
    starts: scratch.u32.reserve(cursorCount),
    cursors: scratch.u32.reserveFilled(cursorCount, 0),
    firstCodes: scratch.u32.reserveFilled(chunks.length, 0),
  };

  scratch.parallelFor(chooseBuckets, plan, chunks);
  keyKernels(scratch).countsToCursors(plan.cursors, 1 << bucketBits, chunks.length, 0, 1);
  scratch.u32.copy(plan.starts, plan.cursors, cursorCount);
  scratch.parallelFor(scatterToBuckets, plan, chunks);
  const count = scratch.parallelFor(labelBuckets, plan, chunks).reduce((sum, size) => sum + size);
  if (count === Infinity) return undefined;
  if (count === rows) {
    keyKernels(scratch).fillWithIndices(job.codes, rows);
  } else {
    scratch.parallelFor(gatherLabels, plan, chunks);
    scratch.parallelFor(labelsToCodes, plan, chunks);
  }
  return count;
}

function bucketBitsFor(rows: number): number {
  // One more bit pays once a bucket could fill an eighth of the largest table. Even `MAX_KEYS` rows then fill only half.
  const maxBits = QUICK_BUCKET_BITS + Number(rows >>> QUICK_BUCKET_BITS > tuning.maxTableKeys / 8);
  return Math.min(Math.max(Math.ceil(Math.log2(rows / tuning.bucketRows)), 1), maxBits);
}

/** A chunk's list in `starts` or `cursors`, with an element for each bucket. */
function bucketList(scratch: Scratch, plan: Partition, name: "starts" | "cursors", chunkIndex: number): Ptr<"u32"> {
  return scratch.u32.from(plan[name], chunkIndex << plan.bucketBits);
}

export function chooseBuckets(scratch: Scratch, plan: Partition, chunk: Chunk): void {
  const { words, bucketBits, bucketSeed, bucketOfRow } = plan;
  const sizes = bucketList(scratch, plan, "cursors", chunk.index);
  everyBlock(scratch, words, chunk, (block, length, start) => {
    const buckets = scratch.u16.from(bucketOfRow, start);
    keyKernels(scratch).chooseBuckets(block, length, bucketBits, bucketSeed, buckets, sizes);
  });
}

export function scatterToBuckets(scratch: Scratch, plan: Partition, chunk: Chunk): void {
  const { words, bucketOfRow, scattered } = plan;
  const cursors = bucketList(scratch, plan, "cursors", chunk.index);
  everyBlock(scratch, words, chunk, (block, length, start) =>
    keyKernels(scratch).scatterToBuckets(block, length, scratch.u16.from(bucketOfRow, start), cursors, scattered),
  );
}

/** Returns the number of distinct words in the chunk's portion of the buckets, or Infinity if a table overfilled. */
export function labelBuckets(scratch: Scratch, plan: Partition, chunk: Chunk): number {
  const table = new WordIndex(scratch, plan.rows, plan.tableSeed);
  const [firstBucket, endBucket] = portionOf(chunk, 1 << plan.bucketBits);
  let count = 0;
  for (let bucket = firstBucket; bucket < endBucket; bucket++) {
    // Buckets hold about equally many distinct words, so the last one tells how large a table the next needs.
    table.clear(2 * table.size);
    if (!labelBucket(scratch, plan, bucket, chunk.count, table)) return Infinity;
    count += table.size;
  }
  return count;
}

function labelBucket(scratch: Scratch, plan: Partition, bucket: number, chunks: number, table: WordIndex): boolean {
  const { u32 } = scratch;
  // Word `i` covers labels `2i` and `2i + 1`. So the bucket's labels begin at twice its start, which gives word `i` the
  // label at `bucketStart + i`, and its second half begins at its start plus its end.
  const bucketStart = u32.get(plan.starts, bucket);
  const firstLabel = bucketStart + u32.get(bucketList(scratch, plan, "cursors", chunks - 1), bucket);
  const insert = (block: Ptr<"u64">, length: number, start: number): boolean =>
    table.insert(block, length, u32.from(reinterpret(plan.scattered), bucketStart + start), firstLabel);

  for (let index = 0; index < chunks; index++) {
    const starts = bucketList(scratch, plan, "starts", index);
    const cursors = bucketList(scratch, plan, "cursors", index);
    const ofChunk = { start: u32.get(starts, bucket), end: u32.get(cursors, bucket) };
    u32.set(starts, bucket, bucketStart + ofChunk.start);
    u32.set(cursors, bucket, firstLabel + table.size);
    Atomics.add(u32.all, u32.indexOf(plan.firstCodes) + index, table.size);
    if (!everyBlock(scratch, plan.scattered, ofChunk, insert)) return false;
  }
  return true;
}

export function gatherLabels(scratch: Scratch, plan: Partition, { index, start, end }: Chunk): void {
  const replay = scratch.place(Replay, {
    scattered: reinterpret<"u32">(plan.scattered),
    bucketOfRow: scratch.u16.from(plan.bucketOfRow, start),
    cursors: bucketList(scratch, plan, "starts", index),
    nextLabels: bucketList(scratch, plan, "cursors", index),
    sink: scratch.u32.reserve(1),
  });
  const firstCode = scratch.u32.get(plan.firstCodes, index);
  keyKernels(scratch).gatherLabels(replay, end - start, firstCode, scratch.u32.from(plan.codes, start));
}

export function labelsToCodes(scratch: Scratch, { scattered, codes }: Partition, { start, end }: Chunk): void {
  const labels = scratch.u32.from(codes, start);
  keyKernels(scratch).gather32(reinterpret(scattered), labels, end - start, labels);
}

/** A collision costs a mispredicted branch, so the load factor stays below one in this many. */
const SLOTS_PER_KEY = 4;

function slotBitsFor(keys: number): number {
  return 32 - Math.clz32(SLOTS_PER_KEY * Math.max(keys, 1) - 1);
}

/** A hash table in scratch memory that numbers distinct words in order of arrival. It grows in place. */
class WordIndex {
  size = 0;
  private slotBits = 0;
  private readonly capacity: number;
  private readonly table: Ptr<"WordSlots">;
  /** The words, in order of arrival. */
  readonly distinct: Ptr<"u64">;

  constructor(
    private readonly scratch: Scratch,
    maxRows: number,
    seed: number,
  ) {
    this.capacity = Math.min(maxRows, tuning.maxTableKeys);
    const slots = scratch.u32.reserve(2 ** slotBitsFor(this.capacity));
    // The size is checked only after each block, so it may pass the capacity by that much.
    this.distinct = scratch.u64.reserve(this.capacity + Math.min(maxRows, blockRows()));
    this.table = scratch.place(WordSlots, { slots, slotBits: 0, distinct: this.distinct, size: 0, seed });
  }

  /** Empties the table, and sizes it for `keys` keys. */
  clear(keys: number): void {
    this.size = this.slotBits = 0;
    this.expect(keys);
  }

  /** Grows, if need be, to hold `keys` keys. */
  expect(keys: number): void {
    const slotBits = slotBitsFor(Math.min(keys, this.capacity));
    if (slotBits <= this.slotBits) return;
    this.slotBits = slotBits;
    keyKernels(this.scratch).rebuildSlots(this.table, slotBits, this.size);
  }

  /** Writes the codes of a block of words, counting from `firstCode`. Returns false if the table is now overfull. */
  insert(words: Ptr<"u64">, length: number, codes: Ptr<"u32">, firstCode: number): boolean {
    this.expect(this.size + length);
    this.size = keyKernels(this.scratch).insertWords(this.table, words, length, codes, firstCode);
    return this.size <= this.capacity;
  }

  /** As `insert`, but quicker where most of the words are there already. `codes` must not overlap `words`. */
  lookUp(words: Ptr<"u64">, length: number, codes: Ptr<"u32">): boolean {
    this.expect(this.size + length);
    this.size = keyKernels(this.scratch).lookUpWords(this.table, words, length, codes);
    return this.size <= this.capacity;
  }
}
