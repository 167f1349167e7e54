// Numbers spellings with the table of an `IntMap`, whose entries are in order of insertion, so an entry's index is an id.
// An entry's value is where its spelling starts. Its key is the spelling's hash, and a rank that counts the earlier
// spellings with that hash. A search compares the spelling of each rank in turn, so no answer rests on a hash.
//
// All of it lives in ordinary arrays and is probed from JavaScript. The shelf is only a cache: a table that was put off it
// would have to be copied back, and a batch would then take time in proportion to the keys already held.

import { rangeError } from "../errors";
import { MAX_SIZE } from "../hash/int-map/limits";
import { capacityFor, mixRound, OrderedTable } from "../hash/int-map/table";
import type { Random } from "../random";
import { withRoom, type Spelling } from "./spelling";

/** The spellings take at most 4 GiB, the largest array that every runtime allows. */
const MAX_WORDS = 2 ** 30;

export class SpellingTable {
  #table: OrderedTable;
  /** The spellings end to end, of which `#length` words are in use. */
  #words = new Int32Array(0);
  #length = 0;

  constructor(random: Random) {
    this.#table = new OrderedTable(capacityFor(0), { a: random.next() | 1, b: random.next() | 1 });
  }

  get size(): number {
    return this.#table.size;
  }

  /** The words from the start of a spelling on. */
  wordsFrom(id: number): Int32Array {
    return this.#words.subarray(this.#table.valueAt(id));
  }

  /** The id of a spelling. An unknown one takes the next id if `mayAdd`, and otherwise gives -1. */
  idOf({ words, length }: Spelling, mayAdd: boolean): number {
    const table = this.#table;
    const { a, b } = table.multipliers;
    let hash = 0;
    for (let i = 0; i < length; i++) hash = mixRound(mixRound(hash ^ words[i], a), b);
    for (let rank = 0; ; rank++) {
      const id = table.find(hash, rank);
      if (id < 0) return mayAdd ? this.#append(words, length, hash, rank) : -1;
      if (this.#holdsAt(table.valueAt(id), words, length)) return id;
    }
  }

  /** Takes back the latest spellings, until `size` are left. */
  truncate(size: number): void {
    if (size < this.size) this.#length = this.#table.valueAt(size);
    this.#table.truncate(size);
  }

  /** Keys of one width are never the start of one another, so their lengths need not be compared. */
  #holdsAt(start: number, words: Int32Array, length: number): boolean {
    const held = this.#words;
    for (let i = 0; i < length; i++) if (held[start + i] !== words[i]) return false;
    return true;
  }

  #append(words: Int32Array, length: number, hash: number, rank: number): number {
    const { size, capacity } = this.#table;
    const start = this.#length;
    if (size === MAX_SIZE || start + length > MAX_WORDS) {
      const limit = size === MAX_SIZE ? `${MAX_SIZE} keys` : "4 GiB of keys";
      throw rangeError("ERR_TOO_LARGE", `A KeyDictionary holds at most ${limit}. Split keys among several.`);
    }
    if (size === capacity) this.#table = this.#table.compacted(2 * capacity);
    if (start + length > this.#words.length) this.#words = withRoom(this.#words, start + length);
    const held = this.#words;
    for (let i = 0; i < length; i++) held[start + i] = words[i];
    this.#length += length;
    this.#table.set(hash, rank, start);
    return size;
  }
}
