// The three steps of a stable counting sort on one digit: count, sum, scatter.
// A digit is the `bits` bits of a word that start at bit `shift`.
// The loops over 32-bit words are unrolled four times. Wider words gain too little from that to pay for the code.

import { Ptr } from "../pointer";

function digitOf<Word>(word: Word, shift: u32, mask: u32): u32 {
  return (<u32>(word >> (<Word>shift))) & mask;
}

function increment(address: u32): void {
  store<u32>(address, load<u32>(address) + 1);
}

/** Adds to `counts` how often each digit occurs. */
function countDigits<Word>(words: Ptr<Word>, length: u32, shift: u32, bits: u32, counts: Ptr<u32>): void {
  const mask: u32 = (1 << bits) - 1;
  if (sizeof<Word>() == 4) {
    for (; length >= 4; length -= 4, words = words.from(4)) {
      const digits = v128.and(i32x4.shr_u(words.vector(0), shift), i32x4.splat(mask));
      const counters = i32x4.add(i32x4.shl(digits, 2), i32x4.splat(changetype<u32>(counts)));
      increment(i32x4.extract_lane(counters, 0));
      increment(i32x4.extract_lane(counters, 1));
      increment(i32x4.extract_lane(counters, 2));
      increment(i32x4.extract_lane(counters, 3));
    }
  }
  for (let i: u32 = 0; i < length; i++) counts[digitOf(words[i], shift, mask)] += 1;
}

export function countDigits32(words: Ptr<u32>, length: u32, shift: u32, bits: u32, counts: Ptr<u32>): void {
  countDigits<u32>(words, length, shift, bits, counts);
}

export function countDigits64(words: Ptr<u64>, length: u32, shift: u32, bits: u32, counts: Ptr<u32>): void {
  countDigits<u64>(words, length, shift, bits, counts);
}

/** Replaces each count by `start` plus `size` times the counts before it. A size of 1 gives indices. */
export function countsToAddresses(counts: Ptr<u32>, length: u32, start: u32, size: u32): void {
  for (let i: u32 = 0; i < length; i++) {
    const count = counts[i];
    counts[i] = start;
    start += size * count;
  }
}

/**
 * As `countsToAddresses`, where each chunk of the words has its own list of `digits` counts. Within a digit, a chunk's
 * words follow those of the chunk before, so all chunks can be scattered at once and the sort stays stable.
 */
export function countsToCursors(counts: Ptr<u32>, digits: u32, chunks: u32, start: u32, size: u32): void {
  for (let digit: u32 = 0; digit < digits; digit++) {
    for (let i = digit; i < digits * chunks; i += digits) {
      const count = counts[i];
      counts[i] = start;
      start += size * count;
    }
  }
}

function place<Word>(word: Word, shift: u32, mask: u32, cursors: Ptr<u32>): void {
  const digit = digitOf(word, shift, mask);
  const address = cursors[digit];
  cursors[digit] = address + sizeof<Word>();
  store<Word>(address, word);
}

/** Moves each word to its digit's cursor, and advances the cursor. These cursors are addresses. */
function scatter<Word>(words: Ptr<Word>, length: u32, shift: u32, bits: u32, cursors: Ptr<u32>): void {
  const mask: u32 = (1 << bits) - 1;
  if (sizeof<Word>() == 4) {
    for (; length >= 4; length -= 4, words = words.from(4)) {
      place(words[0], shift, mask, cursors);
      place(words[1], shift, mask, cursors);
      place(words[2], shift, mask, cursors);
      place(words[3], shift, mask, cursors);
    }
  }
  for (let i: u32 = 0; i < length; i++) place(words[i], shift, mask, cursors);
}

export function scatter32(words: Ptr<u32>, length: u32, shift: u32, bits: u32, cursors: Ptr<u32>): void {
  scatter<u32>(words, length, shift, bits, cursors);
}

export function scatter64(words: Ptr<u64>, length: u32, shift: u32, bits: u32, cursors: Ptr<u32>): void {
  scatter<u64>(words, length, shift, bits, cursors);
}

/** A pass that moves a row number along with each word. Its cursors are indices into `wordsOut` and `rowsOut`. */
@unmanaged
class RowScatter {
  shift: u32;
  bits: u32;
  cursors: Ptr<u32>;
  wordsOut: Ptr<u64>;
  rowsOut: Ptr<u32>;
}

/** Moves each word, and the row that goes with it, to its digit's cursor, and advances the cursor. */
export function scatterWithRows64(words: Ptr<u64>, rows: Ptr<u32>, length: u32, pass: RowScatter): void {
  const shift = pass.shift;
  const bits = pass.bits;
  const cursors = pass.cursors;
  const wordsOut = pass.wordsOut;
  const rowsOut = pass.rowsOut;
  const mask: u32 = (1 << bits) - 1;
  for (let i: u32 = 0; i < length; i++) {
    const word = words[i];
    const digit = digitOf(word, shift, mask);
    const position = cursors[digit];
    cursors[digit] = position + 1;
    wordsOut[position] = word;
    rowsOut[position] = rows[i];
  }
}
