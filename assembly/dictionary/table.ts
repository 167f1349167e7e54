// Numbers spellings in a table with the slots of an IntMap (src/hash/int-map/table.ts): 0 when empty, and otherwise an id
// plus one under `mask`, with a tag from the hash above it. A tag only saves comparisons. The bytes decide.

import { absorbSpans, sameBytes } from "../keys/fingerprint";
import { NONE, Ptr } from "../pointer";
import { Spellings } from "./spell";

export const BLOCK_ROWS: u32 = 1024;

/** A table of up to this many keys stays in the cache. */
const MAX_CACHED_KEYS: u32 = 1 << 13;

/** The spellings of `size` keys, in the order of their ids, and the slots that find them. */
@unmanaged
class Lexicon {
  size: u32;
  bytes: Ptr<u8>;
  offsets: Ptr<u32>;
  maxKeys: u32;
  maxBytes: u32;
  slots: Ptr<u32>;
  /** The number of slots, less one. */
  mask: u32;
  seed: u32;
}

function hashOf(print: u64): u32 {
  return <u32>print;
}

/** Hashes each spelling and reads its home slot. That loop does not branch, so its cache misses overlap. @noinline */
function readHomeSlots(
  table: Lexicon,
  bytes: Ptr<u8>,
  offsets: Ptr<u32>,
  rows: u32,
  prints: Ptr<u64>,
  homes: Ptr<u32>,
): void {
  const slots = table.slots;
  const mask = table.mask;
  memory.fill(prints.address(0), 0, 8 * rows);
  absorbSpans(bytes, offsets, rows, table.seed, prints);
  for (let row: u32 = 0; row < rows; row++) homes[row] = slots[hashOf(prints[row]) & mask];
}

/**
 * Brings each row's likely match into the cache: the first key with its tag, or else the very first key. The last two
 * loops do not branch, so their misses overlap. `homes` is overwritten.
 */
function fetchLikelyMatches(table: Lexicon, prints: Ptr<u64>, homes: Ptr<u32>, rows: u32): void {
  const bytes = table.bytes;
  const offsets = table.offsets;
  const slots = table.slots;
  const mask = table.mask;
  for (let row: u32 = 0; row < rows; row++) {
    const hash = hashOf(prints[row]);
    let contents = homes[row];
    for (let slot = hash + 1; contents != 0 && (contents ^ hash) > mask; slot++) contents = slots[slot & mask];
    homes[row] = max<u32>(contents & mask, 1) - 1;
  }
  for (let row: u32 = 0; row < rows; row++) homes[row] = offsets[homes[row]];
  for (let row: u32 = 0; row < rows; row++) homes[row] = bytes[homes[row]];
}

/** Enters all keys in the slots, which must be empty. `prints` and `homes` have room for a block. */
export function indexSpellings(table: Lexicon, prints: Ptr<u64>, homes: Ptr<u32>): void {
  const slots = table.slots;
  const mask = table.mask;
  for (let start: u32 = 0; start < table.size; start += BLOCK_ROWS) {
    const rows = min(BLOCK_ROWS, table.size - start);
    readHomeSlots(table, table.bytes, table.offsets.from(start), rows, prints, homes);
    for (let row: u32 = 0; row < rows; row++) {
      const hash = hashOf(prints[row]);
      let slot = hash & mask;
      while (slots[slot] != 0) slot = (slot + 1) & mask;
      slots[slot] = (hash & ~mask) | (start + row + 1);
    }
  }
}

/**
 * Writes each spelling's id. An unknown one is appended if `mayAdd`, and otherwise gets NONE. Returns the number of rows
 * done, which falls short if the table has no room for the next.
 */
export function numberSpellings(table: Lexicon, block: Spellings, mayAdd: bool, prints: Ptr<u64>, ids: Ptr<u32>): u32 {
  const held = table.bytes;
  const starts = table.offsets;
  const slots = table.slots;
  const mask = table.mask;
  const offsets = block.offsets;
  const rows = block.rows;
  readHomeSlots(table, block.bytes, offsets, rows, prints, ids);
  if (table.size > MAX_CACHED_KEYS) fetchLikelyMatches(table, prints, ids, rows);
  for (let row: u32 = 0; row < rows; row++) {
    const spelling = block.bytes.from(offsets[row]);
    const length = offsets[row + 1] - offsets[row];
    const hash = hashOf(prints[row]);
    let slot = hash & mask;
    let contents = slots[slot];
    for (; contents != 0; contents = slots[(slot = (slot + 1) & mask)]) {
      if ((contents ^ hash) > mask) continue;
      const start = starts[(contents & mask) - 1];
      if (starts[contents & mask] - start == length && sameBytes(held.from(start), spelling, length)) break;
    }
    if (contents == 0 && mayAdd) {
      const end = starts[table.size];
      if (table.size == table.maxKeys || length > table.maxBytes - end) return row;
      for (let done: u32 = 0; done < length; done += 16) held.setVector(end + done, spelling.vector(done));
      starts[++table.size] = end + length;
      slots[slot] = contents = (hash & ~mask) | table.size;
    }
    ids[row] = contents == 0 ? NONE : (contents & mask) - 1;
  }
  return rows;
}
