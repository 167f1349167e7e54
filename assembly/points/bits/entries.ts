// An entry is a point's bits, padded with zeros to `width` words, and then one word with its row. A mask is `width`
// words too, and two entries meet under it if they agree on all of its bits.

import { scramble } from "../../hash/mix";
import { NONE, Ptr } from "../../pointer";

export function entryAt(entries: Ptr<u64>, width: u32, index: u32): Ptr<u64> {
  return entries.from(index * (width + 1));
}

/** Makes entries of rows that are `rowBytes` long. */
export function writeEntries(bytes: Ptr<u8>, rows: u32, rowBytes: u32, width: u32, entries: Ptr<u64>): void {
  const lastBits = u64.MAX_VALUE >> (8 * (8 * width - rowBytes));
  for (let row: u32 = 0; row < rows; row++, bytes = bytes.from(rowBytes), entries = entries.from(width + 1)) {
    for (let word: u32 = 0; word < width; word++) entries[word] = bytes.word(8 * word);
    entries[width - 1] &= lastBits;
    entries[width] = row;
  }
}

/** Callers that know the width pass a constant, and the loop folds away. */
export function bitsBetween(a: Ptr<u64>, b: Ptr<u64>, width: u32): i32 {
  let sum: u64 = 0;
  let word: u32 = 0;
  for (; word + 4 <= width; word += 4) {
    sum += popcnt(a[word] ^ b[word]) + popcnt(a[word + 1] ^ b[word + 1]);
    sum += popcnt(a[word + 2] ^ b[word + 2]) + popcnt(a[word + 3] ^ b[word + 3]);
  }
  for (; word < width; word++) sum += popcnt(a[word] ^ b[word]);
  return <i32>sum;
}

/** The distance of each pair of a query's row and a target's. */
export function measureBits(
  queries: Ptr<u64>,
  targets: Ptr<u64>,
  width: u32,
  pairs: Ptr<u32>,
  count: u32,
  distances: Ptr<f64>,
): void {
  for (let pair: u32 = 0; pair < count; pair++) {
    const query = entryAt(queries, width, pairs[2 * pair]);
    distances[pair] = bitsBetween(query, entryAt(targets, width, pairs[2 * pair + 1]), width);
  }
}

export function meetUnder(mask: Ptr<u64>, a: Ptr<u64>, b: Ptr<u64>, width: u32): bool {
  for (let word: u32 = 0; word < width; word++) if ((a[word] ^ b[word]) & mask[word]) return false;
  return true;
}

/** Entries that meet under the mask get the same bucket. */
export function bucketOf(entry: Ptr<u64>, mask: Ptr<u64>, width: u32, seed: u32, buckets: u32): u32 {
  // Each word is mixed by itself, so that no multiply waits for another.
  let hash = scramble(seed + (entry[0] & mask[0]));
  for (let word: u32 = 1; word < width; word++) hash = rotl(hash, 7) + scramble(seed + (entry[word] & mask[word]));
  return <u32>(((hash >> 32) * buckets) >> 32);
}

function copyEntry(source: Ptr<u64>, width: u32, target: Ptr<u64>): void {
  target.setVector(0, source.vector(0));
  for (let word: u32 = 2; word <= width; word++) target[word] = source[word];
}

/** A counting sort by bucket. Each gets its start in `offsets`, which has room for two more and begins as zeros. */
export function groupEntries(
  entries: Ptr<u64>,
  count: u32,
  width: u32,
  mask: Ptr<u64>,
  seed: u32,
  buckets: u32,
  offsets: Ptr<u32>,
  places: Ptr<u32>,
  grouped: Ptr<u64>,
): void {
  // The shorter a loop is, the more of its cache misses overlap, so each step has its own.
  for (let i: u32 = 0; i < count; i++) places[i] = bucketOf(entryAt(entries, width, i), mask, width, seed, buckets);
  for (let i: u32 = 0; i < count; i++) offsets[places[i] + 2]++;
  for (let bucket: u32 = 2, sum: u32 = 0; bucket <= buckets; bucket++) offsets[bucket] = sum += offsets[bucket];
  for (let i: u32 = 0; i < count; i++) places[i] = offsets[places[i] + 1]++;
  for (let i: u32 = 0; i < count; i++) copyEntry(entryAt(entries, width, i), width, entryAt(grouped, width, places[i]));
}

/**
 * Copies the first entry of each kind to `distinct`, and returns how many they are. `nextCopies` gets the index of each
 * entry's next copy. It starts as NONE, and so does `latest`, a hash table of the last entry so far of each kind.
 */
export function findEqualEntries(
  entries: Ptr<u64>,
  count: u32,
  width: u32,
  allBits: Ptr<u64>,
  seed: u32,
  slots: u32,
  latest: Ptr<u32>,
  nextCopies: Ptr<u32>,
  distinct: Ptr<u64>,
): u32 {
  let kinds: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const entry = entryAt(entries, width, i);
    let slot = bucketOf(entry, allBits, width, seed, slots);
    while (latest[slot] != NONE && !meetUnder(allBits, entry, entryAt(entries, width, latest[slot]), width)) {
      slot = slot + 1 < slots ? slot + 1 : 0;
    }
    if (latest[slot] == NONE) copyEntry(entry, width, entryAt(distinct, width, kinds++));
    else nextCopies[latest[slot]] = i;
    latest[slot] = i;
  }
  return kinds;
}
