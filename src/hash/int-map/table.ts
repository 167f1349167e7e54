// An insertion-ordered hash table in the compact layout of CPython's dict, with linear probing and with deletion by
// shifting back (Knuth, The Art of Computer Programming, Section 6.4, Algorithms L and R).
//
//   entries   [ key value | key value | (hole) | key value | unused ... ]   16 bytes each, in order of insertion
//   slots     [ 0 | tag 4 | 0 | 0 | tag 1 | tag 2 | 0 | 0 ]                 two for each entry of capacity
//
// A slot is 0 when empty, so no key is reserved. Otherwise its bits under `mask` are an entry's index plus one, and the
// rest are a tag: the same bits of the key's hash, which let a probe skip most other keys without reading their entries.
//
// assembly/hash/int-map.ts has the same hash and probe for batches. Neither can serve for both. A map lives in ordinary
// arrays, so that it is garbage collected and outlives `releaseMemory`, and Wasm can read only its own memory. Copying
// the table there for one key would take linear time, while batches need the kernels' SIMD and 64-bit comparisons.

import { ENTRY_WORDS, LAST_MULTIPLIER } from "../../../build/hash";
import { rangeError } from "../../errors";
import { allocate } from "../../input/arrays";
import { MAX_SIZE } from "./limits";

/** Smaller arrays would save little next to the objects that hold them. */
const MIN_CAPACITY = 8;

/** The odd multipliers that choose a hash function. */
export interface Multipliers {
  readonly a: number;
  readonly b: number;
}

/** The least capacity that holds `size` entries: a power of two. */
export function capacityFor(size: number): number {
  return 1 << (32 - Math.clz32(Math.max(size, MIN_CAPACITY) - 1));
}

/** One round of the hash. It works on 32 bits, the most that JavaScript multiplies quickly. */
function mixRound(bits: number, multiplier: number): number {
  bits = Math.imul(bits, multiplier);
  return bits ^ (bits >>> 16);
}

/** A table of fixed capacity. Keys are passed as their lower and upper halves, both signed. */
export class OrderedTable {
  /** The entries as keys, as halves of keys, and as values. */
  readonly words: BigUint64Array;
  readonly halves: Int32Array;
  readonly floats: Float64Array;
  /** 1 for each entry that was deleted. No slot points to one. */
  readonly holes: Uint8Array;
  readonly slots: Int32Array;
  readonly mask: number;

  size = 0;
  /** Entries before `start` are all holes, and those from `end` on are unused. */
  start = 0;
  end = 0;

  constructor(
    readonly capacity: number,
    readonly multipliers: Multipliers,
  ) {
    const buffer = allocate(ArrayBuffer, capacity * ENTRY_WORDS * BigUint64Array.BYTES_PER_ELEMENT);
    this.words = new BigUint64Array(buffer);
    this.halves = new Int32Array(buffer);
    this.floats = new Float64Array(buffer);
    this.holes = allocate(Uint8Array, capacity);
    this.slots = allocate(Int32Array, 2 * capacity);
    this.mask = 2 * capacity - 1;
  }

  keyAt(entry: number): bigint {
    return this.words[2 * entry];
  }

  valueAt(entry: number): number {
    return this.floats[2 * entry + 1];
  }

  /** The entry of a key, or -1. */
  find(low: number, high: number): number {
    return this.entryIn(this.probe(low, high, this.hash(low, high)));
  }

  /** If the key is new, the table must have an unused entry. */
  set(low: number, high: number, value: number): void {
    const hash = this.hash(low, high);
    const slot = this.probe(low, high, hash);
    if (this.slots[slot] === 0) {
      this.halves[4 * this.end] = low;
      this.halves[4 * this.end + 1] = high;
      this.slots[slot] = (hash & ~this.mask) | ++this.end;
      this.size++;
    }
    this.floats[2 * this.entryIn(slot) + 1] = value;
  }

  delete(low: number, high: number): boolean {
    const slot = this.probe(low, high, this.hash(low, high));
    if (this.slots[slot] === 0) return false;
    this.holes[this.entryIn(slot)] = 1;
    this.size--;
    while (this.start < this.end && this.holes[this.start]) this.start++;
    this.vacate(slot);
    return true;
  }

  /** A new table with the same keys in the same order, and no holes. */
  compacted(capacity: number): OrderedTable {
    const table = new OrderedTable(capacity, this.multipliers);
    const { halves, holes, end } = this;
    for (let entry = this.start; entry < end; entry++) {
      if (!holes[entry]) table.set(halves[4 * entry], halves[4 * entry + 1], this.valueAt(entry));
    }
    return table;
  }

  private hash(low: number, high: number): number {
    const { a, b } = this.multipliers;
    const folded = (mixRound(mixRound(low, a), b) + high) | 0;
    return mixRound(mixRound(mixRound(folded, a), b), LAST_MULTIPLIER);
  }

  private entryIn(slot: number): number {
    return (this.slots[slot] & this.mask) - 1;
  }

  /** The slot that holds a key, or the empty one where it belongs. */
  private probe(low: number, high: number, hash: number): number {
    const { slots, halves, mask } = this;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const contents = slots[slot];
      if (contents === 0) return slot;
      if ((contents ^ hash) & ~mask) continue;
      const entry = (contents & mask) - 1;
      if (halves[4 * entry] === low && halves[4 * entry + 1] === high) return slot;
    }
  }

  /** Empties a slot without a tombstone: each later key of the cluster moves into the gap if its probe passes there. */
  private vacate(gap: number): void {
    const { slots, halves, mask } = this;
    for (let slot = (gap + 1) & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const entry = this.entryIn(slot);
      const home = this.hash(halves[4 * entry], halves[4 * entry + 1]) & mask;
      if (((slot - home) & mask) < ((slot - gap) & mask)) continue;
      slots[gap] = slots[slot];
      gap = slot;
    }
    slots[gap] = 0;
  }
}

/** A new table has room for this many times the keys it starts with, so that the copy is paid for before the next. */
const HEADROOM = 1.5;

/** A table is compacted once it has this many holes for each key, which keeps iteration and memory linear in size. */
const MAX_HOLES_PER_KEY = 3;

/** Fewer holes than this are not worth a new table. */
const MIN_HOLES = 256;

/**
 * A period in which entries keep their indices. Compacting ends it, and an iterator then catches up through the later
 * eras, as in V8's OrderedHashTable. Links point forward, so only an iterator keeps an old era alive.
 */
interface Era {
  next?: Era;
  /** Flags the entries that were removed when it ended. If it is absent, the map was cleared. */
  holes?: Uint8Array;
}

/** Refuses to add `count` keys to a map of `size`, if they would take it past the limit. */
export function checkRoom(size: number, count: number): void {
  if (size + count <= MAX_SIZE) return;
  throw rangeError(
    "ERR_TOO_LARGE",
    `An IntMap holds at most ${MAX_SIZE} keys, so one of ${size} has no room for ${count} more. Use several maps.`,
  );
}

/** Holds a map's current table, and replaces it to grow or shrink. A method that throws has changed nothing. */
export class Store {
  era: Era = {};

  constructor(public table: OrderedTable) {}

  /** Makes sure of `count` unused entries. */
  makeRoom(count: number): void {
    const { size, end, capacity } = this.table;
    checkRoom(size, count);
    if (end + count > capacity) this.compact(capacityFor(Math.max(size + count, size * HEADROOM)));
  }

  shrinkIfSparse(): void {
    const { size, end } = this.table;
    if (end - size >= Math.max(MIN_HOLES, size * MAX_HOLES_PER_KEY)) this.compact(capacityFor(size * HEADROOM));
  }

  compact(capacity: number): void {
    const { size, end, holes } = this.table;
    this.table = this.table.compacted(capacity);
    if (size < end) this.endEra(holes);
  }

  clear(): void {
    this.table = new OrderedTable(capacityFor(0), this.table.multipliers);
    this.endEra(undefined);
  }

  private endEra(holes: Uint8Array | undefined): void {
    this.era.holes = holes;
    this.era.next = {};
    this.era = this.era.next;
  }
}

/** A place in the order of insertion, which stays right however the map changes. */
export class Cursor {
  private era: Era;
  private position = 0;

  constructor(private readonly store: Store) {
    this.era = store.era;
  }

  /** The next entry of the store's current table, or -1. */
  advance(): number {
    for (; this.era.next; this.era = this.era.next) {
      const passed = this.era.holes?.subarray(0, this.position);
      this.position = passed ? passed.reduce((kept, hole) => kept - hole, this.position) : 0;
    }
    const { start, end, holes } = this.store.table;
    for (let entry = Math.max(this.position, start); entry < end; entry++) {
      if (holes[entry]) continue;
      this.position = entry + 1;
      return entry;
    }
    return -1;
  }
}

/** An iterator like those of a Map: it stays done once done, survives a `break`, and has the runtime's helpers. */
export function iterate<Item>(
  store: Store,
  read: (table: OrderedTable, entry: number) => Item,
): IterableIterator<Item> {
  let cursor: Cursor | undefined = new Cursor(store);
  const iteratorPrototype = Object.getPrototypeOf(Object.getPrototypeOf([].keys()));
  const iterator: IterableIterator<Item> = Object.create(iteratorPrototype);
  iterator.next = () => {
    const entry = cursor?.advance() ?? -1;
    if (entry >= 0) return { value: read(store.table, entry), done: false };
    cursor = undefined;
    return { value: undefined, done: true };
  };
  return iterator;
}
