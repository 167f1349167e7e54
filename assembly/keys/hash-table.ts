// A linear-probing table that numbers distinct words. `slots` holds indices into `distinct`, which lists the words in
// order of arrival, so no key value is reserved to mean "empty". The caller keeps the table from filling up.

import { mix, multiplier } from "../hash/mix";
import { NONE, Ptr } from "../pointer";

@unmanaged
class WordSlots {
  /** 2^`slotBits` indices into `distinct`, or NONE. */
  slots: Ptr<u32>;
  slotBits: u32;
  /** `size` words. */
  distinct: Ptr<u64>;
  size: u32;
  seed: u32;
}

/** `slotBits` is at most 24. A fixed shift and a mask leave x86 one more register than a shift by `slotBits` would. */
function homeSlot(word: u64, slotBits: u32, a: u64, b: u64): u32 {
  return (<u32>(mix(word, a, b) >> 40)) & ((1 << slotBits) - 1);
}

/** The index of `word` in `distinct`, which is `size` if it had to be appended. */
function findOrAppend(word: u64, slots: Ptr<u32>, slotBits: u32, distinct: Ptr<u64>, size: u32, a: u64, b: u64): u32 {
  let slot = homeSlot(word, slotBits, a, b);
  while (true) {
    const index = slots[slot];
    if (index == NONE) break;
    if (distinct[index] == word) return index;
    slot = (slot + 1) & ((1 << slotBits) - 1);
  }
  slots[slot] = size;
  distinct[size] = word;
  return size;
}

/**
 * Writes `firstCode` plus each word's index in `distinct` to `codes`, appending the words not yet there.
 * `codes` may start at or before `words` in the same array. Returns the new length of `distinct`.
 */
export function insertWords(table: WordSlots, words: Ptr<u64>, rows: u32, codes: Ptr<u32>, firstCode: u32): u32 {
  const slots = table.slots;
  const slotBits = table.slotBits;
  const distinct = table.distinct;
  const a = multiplier(table.seed, 0);
  const b = multiplier(table.seed, 1);
  let size = table.size;
  for (let row: u32 = 0; row < rows; row++) {
    const index = findOrAppend(words[row], slots, slotBits, distinct, size, a, b);
    codes[row] = firstCode + index;
    if (index == size) size++;
  }
  table.size = size;
  return size;
}

/**
 * `insertWords` for words that are mostly in the table already. A first pass tries only the home slot, without a
 * branch, so that its cache misses overlap. It leaves NONE where that fails, for a second pass.
 * May touch up to three elements past the end of `words` and of `codes`.
 */
export function lookUpWords(table: WordSlots, words: Ptr<u64>, rows: u32, codes: Ptr<u32>): u32 {
  const slots = table.slots;
  const slotBits = table.slotBits;
  const distinct = table.distinct;
  const a = multiplier(table.seed, 0);
  const b = multiplier(table.seed, 1);
  let size = table.size;
  for (let row: u32 = 0; row < rows; row += 4) {
    const first = slots[homeSlot(words[row], slotBits, a, b)];
    const second = slots[homeSlot(words[row + 1], slotBits, a, b)];
    const third = slots[homeSlot(words[row + 2], slotBits, a, b)];
    const fourth = slots[homeSlot(words[row + 3], slotBits, a, b)];
    // An index of NONE reads the word before `distinct`, and stays NONE whatever that is.
    const low = i64x2.ne(words.vector(row), i64x2(distinct[first], distinct[second]));
    const high = i64x2.ne(words.vector(row + 2), i64x2(distinct[third], distinct[fourth]));
    const differs = v128.shuffle<u32>(low, high, 0, 2, 4, 6);
    codes.setVector(row, v128.or(i32x4(first, second, third, fourth), differs));
  }
  for (let start: u32 = 0; start < rows; start += 64) {
    for (let missed = findMisses(codes.from(start), min(64, rows - start)); missed; missed &= missed - 1) {
      const row = start + <u32>ctz(missed);
      const index = findOrAppend(words[row], slots, slotBits, distinct, size, a, b);
      codes[row] = index;
      if (index == size) size++;
    }
  }
  table.size = size;
  return size;
}

/** One bit for each of up to 64 codes, set where the code is NONE. */
function findMisses(codes: Ptr<u32>, length: u32): u64 {
  let missed: u64 = 0;
  for (let i: u32 = 0; i < length; i += 4) missed |= (<u64>i32x4.bitmask(codes.vector(i))) << i;
  return missed & (u64.MAX_VALUE >> (64 - length));
}

/** Gives the table 2^`slotBits` slots, and enters the first `size` words of `distinct` in them. */
export function rebuildSlots(table: WordSlots, slotBits: u32, size: u32): void {
  const slots = table.slots;
  const distinct = table.distinct;
  const a = multiplier(table.seed, 0);
  const b = multiplier(table.seed, 1);
  table.slotBits = slotBits;
  table.size = size;
  memory.fill(slots.address(0), 0xff, sizeof<u32>() << slotBits);
  for (let index: u32 = 0; index < size; index++) {
    let slot = homeSlot(distinct[index], slotBits, a, b);
    while (slots[slot] != NONE) slot = (slot + 1) & ((1 << slotBits) - 1);
    slots[slot] = index;
  }
}
