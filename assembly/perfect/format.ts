// The arithmetic of stored format 1, from a key to its slot, as docs/hashing.md gives it. Stored tables depend
// on every bit of it, so it never changes, and borrows nothing from hashes that may be tuned.

import { Ptr } from "../pointer";

/** A pilot's upper four bits pick a window of this many neighbouring slots, and its lower four a slot in it. */
export const WINDOW: u32 = 16;

/**
 * Keys are partitioned by hash into parts, each a perfect hash of its own with its own slots, buckets and spare slots.
 * This structure says where those start. They end where the next part's start.
 */
@unmanaged
@final
export class Part {
  firstSlot: u32;
  firstBucket: u32;
  firstSpare: u32;
  salt: u32;

  /** The part that is `index` parts further on. */
  at(index: u32): Part {
    return changetype<Part>(changetype<usize>(this) + index * offsetof<Part>());
  }

  keys(): u32 {
    return this.at(1).firstSlot - this.firstSlot;
  }

  spares(): u32 {
    return this.at(1).firstSpare - this.firstSpare;
  }

  /** How many windows fit into the part's slots, spare ones included. */
  windows(): u32 {
    return this.keys() + this.spares() - (WINDOW - 1);
  }
}

/** What a `KeyIndex` holds in a slot. Entries are packed, at 12 bytes each. */
@unmanaged
@final
export class IndexEntry {
  handle: u64;
  row: u32;

  at(slot: u32): IndexEntry {
    return changetype<IndexEntry>(changetype<usize>(this) + slot * offsetof<IndexEntry>());
  }
}

/** Where the sections of a table lie in scratch memory. Only a `KeyIndex` has `entries` and `text`. */
@unmanaged
@final
export class Sections {
  partCount: u32;
  parts: Part;
  /** For each bucket, the byte that chooses where its keys go. */
  pilots: Ptr<u8>;
  /** For each spare slot, the slot of its part that it stands for. */
  spares: Ptr<u16>;
  entries: IndexEntry;
  text: Ptr<u8>;
}

/** The finalizer of SplitMix64. */
function avalanche(word: u64): u64 {
  word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
  word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
  return word ^ (word >> 31);
}

/** The first (1) or second (2) odd multiplier of a seed. */
export function factor(seed: u32, which: u64): u64 {
  return avalanche(<u64>seed + which * 0x9e3779b97f4a7c15) | 1;
}

/** A bijection, so distinct words never collide. */
export function hashWord(word: u64, a: u64): u64 {
  return avalanche(word * a);
}

/** Both multipliers come from the seed, so strings that collide under one seed have no reason to under the next. */
export function absorb(state: u64, word: u64, a: u64, b: u64): u64 {
  state = (state ^ word) * a;
  return rotl<u64>((state ^ (state >> 32)) * b, 32);
}

/** Reads up to eight bytes past the end. */
export function hashText(bytes: Ptr<u8>, length: u32, a: u64, b: u64): u64 {
  let state = <u64>length * a + b;
  let done: u32 = 0;
  for (; done + 8 <= length; done += 8) state = absorb(state, bytes.word(done), a, b);
  const rest = bytes.word(done) & ~(u64.MAX_VALUE << (8 * (length - done)));
  return avalanche(absorb(state, rest, a, b));
}

export function partOf(hash: u64, parts: u32): u32 {
  return (<u32>(hash >> 48) * parts) >> 16;
}

/** Buckets are uneven on purpose: large ones are placed while there is room, and many small ones fill the last gaps. */
export function bucketOf(hash: u64, buckets: u32): u32 {
  const uniform = (<u32>(hash >> 32)) & 0xffff;
  const square = (uniform * uniform) >> 16;
  const cube = (square * uniform) >> 16;
  return (((uniform + 3 * square + 4 * cube) >> 3) * buckets) >> 16;
}

/** The multiplier that a pilot stands for. The pilots of one window share it. */
export function multiplierOf(pilot: u32, salt: u32): u32 {
  return (2 * (16 * salt + pilot / WINDOW) + 1) * 0x9e3779b1;
}

/** The first slot of a key's window. */
export function windowOf(hash: u64, multiplier: u32, windows: u32): u32 {
  const mixed: u32 = ((<u32>hash) ^ (<u32>(hash >> 32) * multiplier)) * multiplier;
  return <u32>((<u64>mixed * windows) >> 32);
}

/** The slot within a part, which may be a spare one. */
export function placeOf(hash: u64, pilot: u32, salt: u32, windows: u32): u32 {
  return windowOf(hash, multiplierOf(pilot, salt), windows) + (pilot % WINDOW);
}
