// The batch operations of IntMap, on a copy of its table. src/hash/int-map/table.ts describes the layout, and says why
// it has a `hash` and a `probe` of its own, which must agree with these. The caller keeps the table from filling up.

import { Ptr } from "../pointer";

/** A table in scratch memory, and the buffers for one block of keys. */
@unmanaged
class MapBatch {
  entries: Ptr<u64>;
  slots: Ptr<u32>;
  /** The number of slots, less one. */
  mask: u32;
  /** The odd multipliers that choose the hash function. */
  a: u32;
  b: u32;
  /** For each key of the block: its value, its hash, and the contents of the first slot that it probes. */
  values: Ptr<f64>;
  hashes: Ptr<u32>;
  homes: Ptr<u32>;
}

/** An entry is a key and a value, of one 64-bit word each. */
export const ENTRY_WORDS: u32 = 2;

@unmanaged
class Entry {
  key: u64;
  value: f64;
}

function entryAt(entries: Ptr<u64>, index: u32): Entry {
  return changetype<Entry>(entries.address(ENTRY_WORDS * index));
}

/** The entry that a slot's contents point to. For an empty slot that is the 16 bytes before `entries`. */
function entryOf(entries: Ptr<u64>, contents: u32, mask: u32): Entry {
  return entryAt(entries, (contents & mask) - 1);
}

/** With only the two random multipliers, some choices of them cluster keys that differ in their top bits alone. */
export const LAST_MULTIPLIER: u32 = 0x7feb352d;

function mixRound(bits: v128, multiplier: u32): v128 {
  bits = i32x4.mul(bits, i32x4.splat(multiplier));
  return v128.xor(bits, i32x4.shr_u(bits, 16));
}

/** The hashes of four keys, from their lower and upper halves. */
function hashHalves(lows: v128, highs: v128, a: u32, b: u32): v128 {
  const folded = i32x4.add(mixRound(mixRound(lows, a), b), highs);
  return mixRound(mixRound(mixRound(folded, a), b), LAST_MULTIPLIER);
}

function hashKey(key: u64, a: u32, b: u32): u32 {
  return i32x4.extract_lane(hashHalves(i32x4.splat(<u32>key), i32x4.splat(<u32>(key >> 32)), a, b), 0);
}

/** The slot that holds `key`, or the empty one where it belongs. */
function probe(key: u64, hash: u32, entries: Ptr<u64>, slots: Ptr<u32>, mask: u32): u32 {
  let slot = hash & mask;
  while (true) {
    const contents = slots[slot];
    if (contents == 0 || ((contents ^ hash) <= mask && entryOf(entries, contents, mask).key == key)) return slot;
    slot = (slot + 1) & mask;
  }
}

/** Hashes each key and reads its home slot. These loops do not branch, so that their cache misses overlap. */
function readHomeSlots(batch: MapBatch, keys: Ptr<u64>, rows: u32): void {
  const hashes = batch.hashes;
  const homes = batch.homes;
  const slots = batch.slots;
  const mask = batch.mask;
  for (let row: u32 = 0; row < rows; row += 4) {
    const lows = i32x4.shuffle(keys.vector(row), keys.vector(row + 2), 0, 2, 4, 6);
    const highs = i32x4.shuffle(keys.vector(row), keys.vector(row + 2), 1, 3, 5, 7);
    hashes.setVector(row, hashHalves(lows, highs, batch.a, batch.b));
  }
  for (let row: u32 = 0; row < rows; row++) homes[row] = slots[hashes[row] & mask];
}

/** Writes each key's value, or `missing`, to `batch.values`. */
export function getEntries(batch: MapBatch, keys: Ptr<u64>, rows: u32, missing: f64): void {
  const entries = batch.entries;
  const slots = batch.slots;
  const mask = batch.mask;
  const values = batch.values;
  const hashes = batch.hashes;
  readHomeSlots(batch, keys, rows);
  // The first slot whose tag matches nearly always holds the key. Finding all of those before reading any entry lets the
  // cache misses on entries overlap too. The last loop probes in full for the rare key whose tag misled.
  const likely = batch.homes;
  for (let row: u32 = 0; row < rows; row++) {
    const hash = hashes[row];
    let contents = likely[row];
    for (let slot = hash + 1; contents != 0 && (contents ^ hash) > mask; slot++) contents = slots[slot & mask];
    likely[row] = contents;
  }
  for (let row: u32 = 0; row < rows; row++) values[row] = entryOf(entries, likely[row], mask).value;
  for (let row: u32 = 0; row < rows; row++) {
    if (likely[row] == 0) {
      values[row] = missing;
    } else if (entryOf(entries, likely[row], mask).key != keys[row]) {
      const contents = slots[probe(keys[row], hashes[row], entries, slots, mask)];
      values[row] = contents == 0 ? missing : entryOf(entries, contents, mask).value;
    }
  }
}

/** Gives each key its value from `batch.values`. New keys are appended to the `size` entries. Returns the new size. */
export function setEntries(batch: MapBatch, keys: Ptr<u64>, rows: u32, size: u32): u32 {
  const entries = batch.entries;
  const slots = batch.slots;
  const mask = batch.mask;
  // This brings the home slots into the cache.
  readHomeSlots(batch, keys, rows);
  for (let row: u32 = 0; row < rows; row++) {
    const key = keys[row];
    const hash = batch.hashes[row];
    const slot = probe(key, hash, entries, slots, mask);
    let contents = slots[slot];
    if (contents == 0) {
      size++;
      contents = (hash & ~mask) | size;
      slots[slot] = contents;
    }
    const entry = entryOf(entries, contents, mask);
    entry.key = key;
    entry.value = batch.values[row];
  }
  return size;
}

/** Gives the table `mask + 1` slots, and enters the first `size` entries in them. */
export function indexEntries(batch: MapBatch, size: u32, mask: u32): void {
  batch.mask = mask;
  const entries = batch.entries;
  const slots = batch.slots;
  memory.fill(slots.address(0), 0, 4 * (mask + 1));
  for (let index: u32 = 0; index < size; index++) {
    const key = entryAt(entries, index).key;
    const hash = hashKey(key, batch.a, batch.b);
    slots[probe(key, hash, entries, slots, mask)] = (hash & ~mask) | (index + 1);
  }
}
