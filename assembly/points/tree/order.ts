// Puts the matches of a batch in the order of their rows.
//
// Where a batch has more matches than candidates, it is quicker to sort the candidates once, before they are compared.
// Every segment is then written in order, and a query that wants only later rows skips the others. Elsewhere each
// segment is sorted afterwards.

import { Ptr } from "../../pointer";
import { countDigits64, countsToAddresses, scatter64 } from "../../radix/passes";
import { SEGMENT_HEAD } from "./list";
import { Walk } from "./walk";

/** More rows than this get a radix sort, since counting ranks takes quadratic time. */
const MAX_RANKED_ROWS: u32 = 96;

const MAX_DIGIT_BITS: u32 = 8;

/** Room for the counts of one digit. It also holds the ranks of a short list, or a row for each query. */
export const ROW_SORT_COUNTS: u32 = 1 << MAX_DIGIT_BITS;

/** Room to sort a batch's rows. The first two arrays hold as many words as it has candidates. */
@unmanaged
export class RowSort {
  words: Ptr<u64>;
  spare: Ptr<u64>;
  counts: Ptr<u32>;
}

/** Writes the row of each of a batch's candidates. */
export function findCandidateRows(walk: Walk, rows: Ptr<u32>): void {
  const candidates = walk.batch.candidates;
  const all = walk.targets.rows;
  for (let i: u32 = 0, length = walk.batch.length; i < length; i++) rows[i] = all[candidates[i]];
}

/** Puts a batch's candidates in the order of their `rows`, and those too. */
export function sortCandidates(walk: Walk, rows: Ptr<u32>, room: RowSort): void {
  const batch = walk.batch;
  const length = batch.length;
  const words = sortRows(rows, length, room);
  const spare = changetype<Ptr<u32>>(words == room.words ? room.spare : room.words);
  for (let i: u32 = 0; i < length; i++) rows[i] = <u32>(words[i] >> 32);
  permute(batch.candidates, words, length, spare);
  for (let axis: u32 = 0; axis < batch.loadedAxes; axis++) {
    permute(changetype<Ptr<u32>>(batch.axes.from(axis * batch.axisStride)), words, length, spare);
  }
}

/**
 * Writes for each query how many of the rising `rows` it can skip, as they are not after its own. All of the binary
 * searches take each step together, so that none waits for its last load. They stop a vector short of exact.
 */
export function countEarlierRows(walk: Walk, rows: Ptr<u32>, skipped: Ptr<u32>, room: RowSort): void {
  const batch = walk.batch;
  const count = batch.queryCount;
  const own = room.counts;
  for (let query: u32 = 0; query < count; query++) {
    own[query] = walk.queries.rows[batch.queries[query]];
    skipped[query] = 0;
  }
  for (let left = batch.length; left > 4; left /= 2) {
    const step = (left + 1) / 2;
    for (let query: u32 = 0; query < count; query++) {
      skipped[query] += step & -u32(rows[skipped[query] + step - 1] <= own[query]);
    }
  }
}

function permute(values: Ptr<u32>, words: Ptr<u64>, length: u32, spare: Ptr<u32>): void {
  for (let i: u32 = 0; i < length; i += 4) spare.setVector(i, values.vector(i));
  for (let i: u32 = 0; i < length; i++) values[i] = spare[<u32>words[i]];
}

/** Sorts the rows in each of `length` words of segments. */
export function sortSegments(segments: Ptr<u32>, length: u32, room: RowSort): void {
  for (let start: u32 = 0; start < length; start += SEGMENT_HEAD + segments[start + 1]) {
    const rows = segments.from(start + SEGMENT_HEAD);
    const count = segments[start + 1];
    const words = sortRows(rows, count, room);
    for (let i: u32 = 0; i < count; i++) rows[i] = <u32>(words[i] >> 32);
  }
}

/** Gives a word for each of some distinct rows, in their order. It has the row on top, and its index below. */
function sortRows(rows: Ptr<u32>, length: u32, room: RowSort): Ptr<u64> {
  if (length > MAX_RANKED_ROWS) return sortByDigits(rows, length, room);
  const words = room.words;
  const ranks = room.counts;
  countRanks(rows, length, ranks);
  for (let i: u32 = 0; i < length; i++) words[ranks[i]] = ((<u64>rows[i]) << 32) | i;
  return words;
}

/** Counts the rows below each row, for sixteen at a time. */
function countRanks(rows: Ptr<u32>, length: u32, ranks: Ptr<u32>): void {
  for (let i: u32 = 0; i < length; i += 16) {
    const a = rows.vector(i);
    const b = rows.vector(i + 4);
    const c = rows.vector(i + 8);
    const d = rows.vector(i + 12);
    let aRanks = i32x4.splat(0);
    let bRanks = aRanks;
    let cRanks = aRanks;
    let dRanks = aRanks;
    for (let j: u32 = 0; j < length; j++) {
      const other = v128.load32_splat(rows.address(j));
      aRanks = i32x4.sub(aRanks, i32x4.gt_s(a, other));
      bRanks = i32x4.sub(bRanks, i32x4.gt_s(b, other));
      cRanks = i32x4.sub(cRanks, i32x4.gt_s(c, other));
      dRanks = i32x4.sub(dRanks, i32x4.gt_s(d, other));
    }
    ranks.setVector(i, aRanks);
    ranks.setVector(i + 4, bRanks);
    ranks.setVector(i + 8, cRanks);
    ranks.setVector(i + 12, dRanks);
  }
}

/** Points that are near in space are often near in a file too, so only the bits that differ are sorted on. @noinline */
function sortByDigits(rows: Ptr<u32>, length: u32, room: RowSort): Ptr<u64> {
  let words = room.words;
  let spare = room.spare;
  const counts = room.counts;
  let differing: u32 = 0;
  for (let i: u32 = 0, first = rows[0]; i < length; i++) {
    differing |= rows[i] ^ first;
    words[i] = ((<u64>rows[i]) << 32) | i;
  }
  const width = 32 - clz(differing);
  const passes = (width + MAX_DIGIT_BITS - 1) / MAX_DIGIT_BITS;
  const bits = (width + passes - 1) / passes;
  for (let shift: u32 = 32; shift < 32 + width; shift += bits) {
    for (let i: u32 = 0; i < 1 << bits; i += 4) counts.setVector(i, i32x4.splat(0));
    countDigits64(words, length, shift, bits, counts);
    countsToAddresses(counts, 1 << bits, <u32>spare.address(0), sizeof<u64>());
    scatter64(words, length, shift, bits, counts);
    const sorted = spare;
    spare = words;
    words = sorted;
  }
  return words;
}
