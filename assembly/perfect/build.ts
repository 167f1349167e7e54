// Builds a minimal perfect hash after Groot Koerkamp's PtrHash. Hashes are partitioned into parts, and a part into
// buckets. Each bucket gets a pilot: a byte that sends its keys to free slots. Where no pilot does, the one that is
// cheapest evicts the buckets in its way, and they are placed again.
//
// Sixteen consecutive pilots send a key to sixteen consecutive slots, so one vector addition for each key prices them all:
//
//   prices    0 4 0 9 1 0 4 4 0 1 9 0 ...
//   key 1      [4 0 9 1 ...
//   key 2                [0 4 4 0 ...      the sums are 4 4 13 1 ..., so the fourth pilot is the cheapest

import { NONE, Ptr } from "../pointer";
import { bucketOf, multiplierOf, Part, partOf, placeOf, Sections, WINDOW, windowOf } from "./format";
import { isText, sameText } from "./keys";

/** Twice the largest average size of a part, and small enough to number a part's slots and buckets in 16 bits. */
const MAX_PART_KEYS: u32 = 1 << 15;

/** Random hashes put a few dozen keys in a bucket at most. */
const MAX_BUCKET_KEYS: u32 = 255;

/**
 * The unit in which a workspace is laid out: a byte for each slot and spare slot. An array of u16 takes two of them.
 * It is not a power of two, so that the arrays do not compete for cache sets.
 */
const COLUMN: u32 = MAX_PART_KEYS + 1088;

export const WORKSPACE_BYTES: u32 = 17 * COLUMN;

/** The arrays with which one part is built. Parts that are built at the same time need one workspace each. */
@unmanaged
@final
class Workspace {
  private column<T>(index: u32): Ptr<T> {
    return changetype<Ptr<T>>(changetype<usize>(this) + index * COLUMN);
  }

  /** The hash table of `dropRepeats`. It overlaps the other arrays, which are not in use until later. */
  seen(): Ptr<u16> {
    return this.column<u16>(0);
  }

  /** The hashes, sorted by bucket. */
  hashes(): Ptr<u64> {
    return this.column<u64>(0);
  }

  /** Where each bucket's hashes start, and where the last one's end. */
  starts(): Ptr<u16> {
    return this.column<u16>(8);
  }

  /** A stack of the buckets that wait for a pilot. */
  waiting(): Ptr<u16> {
    return this.column<u16>(10);
  }

  /** For each taken slot, its bucket. */
  owners(): Ptr<u16> {
    return this.column<u16>(12);
  }

  /** For each slot, the price of evicting its bucket, or 0 if it is free. */
  prices(): Ptr<u8> {
    return this.column<u8>(14);
  }

  /** For each bucket, the price of evicting it. */
  bucketPrices(): Ptr<u8> {
    return this.column<u8>(15);
  }

  /** One number for each size of bucket, or for each key of a bucket. */
  counters(): Ptr<u32> {
    return this.column<u32>(16);
  }
}

/** Sorts hashes and their rows by part, stably. `ends` comes in as zeros, and leaves as the end of each part. */
export function partitionHashes(
  hashes: Ptr<u64>,
  length: u32,
  parts: u32,
  ends: Ptr<u32>,
  sorted: Ptr<u64>,
  rows: Ptr<u32>,
): void {
  for (let row: u32 = 0; row < length; row++) ends[partOf(hashes[row], parts)] += 1;
  for (let part: u32 = 0, start: u32 = 0; part < parts; part++) {
    const size = ends[part];
    ends[part] = start;
    start += size;
  }
  for (let row: u32 = 0; row < length; row++) {
    const hash = hashes[row];
    const part = partOf(hash, parts);
    const position = ends[part];
    ends[part] = position + 1;
    sorted[position] = hash;
    rows[position] = row;
  }
}

/**
 * Moves the first copy of each key of one part to the front, and returns their number. Returns `NONE` if another seed
 * is needed, because two different strings have one hash or the part is too large.
 */
export function dropRepeats(
  hashes: Ptr<u64>,
  rows: Ptr<u32>,
  length: u32,
  handles: Ptr<u64>,
  text: Ptr<u8>,
  space: Workspace,
): u32 {
  if (length == 0) return 0;
  const seen = space.seen();
  // The load factor is at most 1/4, so that the first probe nearly always decides.
  const mask = u32.MAX_VALUE >> clz(4 * min(length, MAX_PART_KEYS) - 1);
  memory.fill(seen.address(0), 0, 2 * (mask + 1));
  let count: u32 = 0;
  for (let i: u32 = 0; i < length; i++) {
    const hash = hashes[i];
    let probe = (<u32>hash) & mask;
    while (seen[probe] != 0 && hashes[seen[probe] - 1] != hash) probe = (probe + 1) & mask;
    if (seen[probe] == 0) {
      if (count == MAX_PART_KEYS) return NONE;
      hashes[count] = hash;
      rows[count] = rows[i];
      count++;
      seen[probe] = <u16>count;
    } else if (isText(text) && !sameText(text, handles[rows[i]], text, handles[rows[seen[probe] - 1]])) {
      return NONE;
    }
  }
  return count;
}

/** A bucket holds 3.8 keys on average, and costs one byte. Larger buckets would save space but be evicted far more. */
const KEYS_IN_TEN_BUCKETS: u32 = 38;

/** Bucket sizes vary more in a small part, so every part gets a few more buckets. */
const EXTRA_BUCKETS: u32 = 8;

/** Each attempt has a new salt and a sixteenth more buckets. The last ones have a bucket for every key. */
const MAX_ATTEMPTS: u32 = 64;

/** An attempt is given up after this many evictions for each bucket. */
const MAX_EVICTIONS: u32 = 4;

/** A bucket's price rises by this each time it is evicted, so that a few buckets do not evict each other for ever. */
const PRICE_RISE: u32 = 1;

const PILOTS: u32 = 256;

/**
 * Builds part `index` from its distinct hashes, which start at its first slot in `hashes`. It writes only the part's
 * own salt, spares, pilots and entry of `bucketCounts` (0 on failure), so parts can be built in any order or in parallel.
 * The number of buckets is not known beforehand, so the pilots too start at the part's first slot.
 */
export function buildPart(
  table: Sections,
  index: u32,
  hashes: Ptr<u64>,
  space: Workspace,
  bucketCounts: Ptr<u32>,
): void {
  const part = table.parts.at(index);
  const keys = part.keys();
  const fewest = (10 * keys) / KEYS_IN_TEN_BUCKETS + EXTRA_BUCKETS;
  bucketCounts[index] = 0;
  if (keys == 0 || keys > MAX_PART_KEYS) return;
  for (let attempt: u32 = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const buckets = min(keys, fewest + (attempt * fewest) / 16);
    part.salt = attempt;
    fillBuckets(space, hashes.from(part.firstSlot), keys, buckets);
    if (stackBySize(space, buckets) && placeBuckets(space, part, buckets, table.pilots.from(part.firstSlot))) {
      redirectSpares(space.prices(), keys, part.spares(), table.spares.from(part.firstSpare));
      bucketCounts[index] = buckets;
      return;
    }
  }
}

function fillBuckets(space: Workspace, hashes: Ptr<u64>, keys: u32, buckets: u32): void {
  const starts = space.starts();
  const sorted = space.hashes();
  memory.fill(starts.address(0), 0, 2 * (buckets + 1));
  for (let i: u32 = 0; i < keys; i++) starts[bucketOf(hashes[i], buckets)] += 1;
  for (let bucket: u32 = 0; bucket < buckets; bucket++) starts[bucket + 1] += starts[bucket];
  for (let i: u32 = 0; i < keys; i++) {
    const bucket = bucketOf(hashes[i], buckets);
    const position = starts[bucket] - 1;
    starts[bucket] = position;
    sorted[position] = hashes[i];
  }
}

function sizeOf(space: Workspace, bucket: u32): u32 {
  return <u32>space.starts()[bucket + 1] - space.starts()[bucket];
}

function keysOf(space: Workspace, bucket: u32): Ptr<u64> {
  return space.hashes().from(space.starts()[bucket]);
}

/** Prices the buckets and stacks them with the largest on top. Fails if one is too large. */
function stackBySize(space: Workspace, buckets: u32): bool {
  const ends = space.counters();
  const waiting = space.waiting();
  const bucketPrices = space.bucketPrices();
  memory.fill(ends.address(0), 0, 4 * (MAX_BUCKET_KEYS + 1));
  for (let bucket: u32 = 0; bucket < buckets; bucket++) {
    const size = sizeOf(space, bucket);
    if (size > MAX_BUCKET_KEYS) return false;
    ends[size] += 1;
    bucketPrices[bucket] = <u8>min<u32>(size * size, u8.MAX_VALUE);
  }
  for (let size: u32 = 0; size < MAX_BUCKET_KEYS; size++) ends[size + 1] += ends[size];
  for (let bucket: u32 = 0; bucket < buckets; bucket++) {
    const size = sizeOf(space, bucket);
    ends[size] -= 1;
    waiting[ends[size]] = <u16>bucket;
  }
  return true;
}

/** A bucket is either placed or on the stack, never both, so the stack never grows past its first height. */
function placeBuckets(space: Workspace, part: Part, buckets: u32, pilots: Ptr<u8>): bool {
  const salt = part.salt;
  const windows = part.windows();
  const prices = space.prices();
  const owners = space.owners();
  const waiting = space.waiting();
  memory.fill(prices.address(0), 0, part.keys() + part.spares());
  let evictions: u32 = 0;
  for (let height = buckets; height > 0;) {
    const bucket = waiting[--height];
    const keys = keysOf(space, bucket);
    const size = sizeOf(space, bucket);
    const pilot = choosePilot(space, keys, size, salt, windows);
    if (pilot == NONE || evictions > MAX_EVICTIONS * buckets) return false;
    pilots[bucket] = <u8>pilot;
    for (let i: u32 = 0; i < size; i++) {
      const slot = placeOf(keys[i], pilot, salt, windows);
      if (prices[slot] != 0) {
        const owner = owners[slot];
        evict(space, owner, pilots[owner], salt, windows);
        waiting[height++] = owner;
        evictions++;
      }
      prices[slot] = space.bucketPrices()[bucket];
      owners[slot] = bucket;
    }
  }
  return true;
}

function evict(space: Workspace, bucket: u32, pilot: u32, salt: u32, windows: u32): void {
  const keys = keysOf(space, bucket);
  const prices = space.prices();
  const bucketPrices = space.bucketPrices();
  for (let i: u32 = 0; i < sizeOf(space, bucket); i++) prices[placeOf(keys[i], pilot, salt, windows)] = 0;
  bucketPrices[bucket] = <u8>min<u32>(PRICE_RISE + bucketPrices[bucket], u8.MAX_VALUE);
}

/** The cheapest pilot under which the keys do not collide with each other, or `NONE`. */
function choosePilot(space: Workspace, keys: Ptr<u64>, size: u32, salt: u32, windows: u32): u32 {
  // Keys that collide under one pilot do so under all of its window. This has a bit for each such window.
  let barred: u32 = 0;
  let pilot: u32;
  do {
    pilot = cheapestPilot(space.prices(), keys, size, salt, windows, barred);
    barred |= 1 << (pilot / WINDOW);
  } while (pilot != NONE && collide(keys, size, multiplierOf(pilot, salt), windows, space.counters()));
  return pilot;
}

function cheapestPilot(prices: Ptr<u8>, keys: Ptr<u64>, size: u32, salt: u32, windows: u32, barred: u32): u32 {
  // `best` is a price times 256 plus its pilot, so one comparison updates both. The search stops at a price of 0.
  let best = NONE;
  for (let first: u32 = 0; first < PILOTS && best >= PILOTS; first += WINDOW) {
    if (((barred >> (first / WINDOW)) & 1) == 0) {
      const multiplier = multiplierOf(first, salt);
      let sums = i8x16.splat(0);
      for (let i: u32 = 0; i < size; i++)
        sums = i8x16.add_sat_u(sums, prices.vector(windowOf(keys[i], multiplier, windows)));
      best = min(best, cheapestLane(sums) + first);
    }
  }
  return best == NONE ? NONE : best % PILOTS;
}

/** The least of sixteen bytes, times 256, plus its lane. */
function cheapestLane(sums: v128): u32 {
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  let least = i16x8.min_u(
    i8x16.shuffle(lanes, sums, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23),
    i8x16.shuffle(lanes, sums, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31),
  );
  least = i16x8.min_u(least, i32x4.shuffle(least, least, 2, 3, 0, 1));
  least = i16x8.min_u(least, i32x4.shuffle(least, least, 1, 0, 3, 2));
  return i16x8.extract_lane_u(i16x8.min_u(least, i32x4.shr_u(least, 16)), 0);
}

function collide(keys: Ptr<u64>, size: u32, multiplier: u32, windows: u32, earlier: Ptr<u32>): bool {
  for (let i: u32 = 0; i < size; i++) {
    const window = windowOf(keys[i], multiplier, windows);
    for (let j: u32 = 0; j < i; j++) if (earlier[j] == window) return true;
    earlier[i] = window;
  }
  return false;
}

/** Makes the hash minimal: each key in a spare slot has left an ordinary slot free, and is redirected to one. */
function redirectSpares(prices: Ptr<u8>, keys: u32, count: u32, spares: Ptr<u16>): void {
  let free: u32 = 0;
  for (let spare: u32 = 0; spare < count; spare++) {
    spares[spare] = 0;
    if (prices[keys + spare] != 0) {
      while (prices[free] != 0) free++;
      spares[spare] = <u16>free;
      free++;
    }
  }
}
