// Numbers spellings. It owns them as ordinary arrays, so that the garbage collector frees them, and the kernels work on a
// copy on the shelf, which alone has the hash slots. Keys are only ever appended, so a batch copies back just its new ones.

import { BLOCK_ROWS, dictionaryKernels, Lexicon, Spellings } from "../../build/dictionary";
import { rangeError } from "../errors";
import { MAX_SIZE } from "../hash/int-map/limits";
import { capacityFor } from "../hash/int-map/table";
import { allocate } from "../input/arrays";
import { reinterpret, type Ptr } from "../wasm/pointer";
import type { Scratch } from "../wasm/scratch";
import { Shelf } from "../wasm/shelf";
import type { BlockSpeller } from "./blocks";

/** With the offsets and slots of the most keys, this many bytes of spellings still fit in one Wasm memory. */
const MAX_BYTES = 0x8000_0000;

/** New arrays have room for this many times what they start with, so that the copy is paid for before the next. */
const HEADROOM = 1.5;

/** A small table is kept sparse, so that a search nearly always ends at its first slot, as the processor predicts. */
const MAX_SPARSE_SLOTS = 32_768;

/** The spelling of an id is the bytes from `offsets[id]` up to `offsets[id + 1]`. The shelf knows a copy by this object. */
interface Store {
  readonly bytes: Uint8Array;
  readonly offsets: Uint32Array;
}

export class SpellingTable {
  size = 0;
  #store: Store = { bytes: new Uint8Array(0), offsets: new Uint32Array(capacityFor(0) + 1) };
  #shelf?: Shelf;

  constructor(private readonly seed: number) {}

  spellingOf(id: number): Uint8Array {
    const { bytes, offsets } = this.#store;
    return bytes.subarray(offsets[id], offsets[id + 1]);
  }

  /** The id of each row. An unknown key takes the next id if `mayAdd`, and otherwise gives -1. */
  idsOf(rows: number, spell: BlockSpeller, mayAdd: boolean): Int32Array {
    const ids = allocate(Int32Array, rows);
    for (let start = 0; start < rows;) {
      const { bytes, offsets } = this.#store;
      const { done, lackingBytes } = (this.#shelf ??= Shelf.open()).use(
        this.#store,
        bytes.length + 3 * offsets.byteLength,
        (scratch) => this.#copyIn(scratch),
        (scratch, table) => {
          const block = spell(scratch, start, Math.min(BLOCK_ROWS, rows - start));
          return this.#numberBlock(scratch, table, block, mayAdd, ids.subarray(start));
        },
      );
      start += done;
      if (lackingBytes > 0) this.#grow(lackingBytes);
    }
    return ids;
  }

  /** Takes back the latest keys, until `size` are left. The copy still has them, so it is given up. */
  truncate(size: number): void {
    if (size < this.size) this.#store = { ...this.#store };
    this.size = size;
  }

  #copyIn(scratch: Scratch): Ptr<"Lexicon"> {
    const { size, seed } = this;
    const maxKeys = this.#store.offsets.length - 1;
    const maxBytes = this.#store.bytes.length;
    const bytes = scratch.u8.reserve(maxBytes);
    const offsets = scratch.u32.reserve(maxKeys + 1);
    const slotCount = Math.max(2 * maxKeys, Math.min(16 * maxKeys, MAX_SPARSE_SLOTS));
    const slots = scratch.u32.reserveFilled(slotCount, 0);
    scratch.u8.write(bytes, this.#store.bytes, 0, this.#store.offsets[size]);
    scratch.u32.write(offsets, this.#store.offsets, 0, size + 1);
    const table = scratch.place(Lexicon, {
      size,
      bytes,
      offsets,
      maxKeys,
      maxBytes,
      slots,
      mask: slotCount - 1,
      seed,
    });
    scratch.frame(() => {
      dictionaryKernels(scratch).indexSpellings(
        table,
        scratch.u64.reserve(BLOCK_ROWS),
        scratch.u32.reserve(BLOCK_ROWS),
      );
    });
    return table;
  }

  /** Numbers rows until one finds no room. `lackingBytes` is then the length of its spelling. */
  #numberBlock(
    scratch: Scratch,
    table: Ptr<"Lexicon">,
    block: Ptr<"Spellings">,
    mayAdd: boolean,
    out: Int32Array,
  ): { done: number; lackingBytes: number } {
    const { u8, u32 } = scratch;
    const rows = scratch.getField(Spellings, block, "rows");
    const ids = u32.reserve(rows);
    const done = dictionaryKernels(scratch).numberSpellings(table, block, mayAdd, scratch.u64.reserve(rows), ids);
    scratch.i32.read(reinterpret(ids), done, out);

    const size = scratch.getField(Lexicon, table, "size");
    if (size > this.size) {
      const { bytes, offsets } = this.#store;
      const newOffsets = u32.from(scratch.getField(Lexicon, table, "offsets"), this.size + 1);
      u32.read(newOffsets, size - this.size, offsets.subarray(this.size + 1));
      const end = offsets[this.size];
      u8.read(u8.from(scratch.getField(Lexicon, table, "bytes"), end), offsets[size] - end, bytes.subarray(end));
      this.size = size;
    }
    const bounds = scratch.getField(Spellings, block, "offsets");
    return { done, lackingBytes: done < rows ? u32.get(bounds, done + 1) - u32.get(bounds, done) : 0 };
  }

  /** Makes room for one more key of `length` bytes, and for many more of the usual length. */
  #grow(length: number): void {
    const { size } = this;
    const used = this.#store.offsets[size];
    if (size === MAX_SIZE || used + length > MAX_BYTES) {
      const limit = size === MAX_SIZE ? `${MAX_SIZE} keys` : "2 GiB of keys";
      throw rangeError("ERR_TOO_LARGE", `A KeyDictionary holds at most ${limit}. Split keys among several.`);
    }
    const maxKeys = Math.min(capacityFor(size * HEADROOM), MAX_SIZE);
    // An eighth more lets the keys run out before their bytes do, though lengths vary.
    const factor = Math.max(HEADROOM, (1.125 * maxKeys) / (size + 1));
    const bytes = allocate(Uint8Array, Math.min(Math.ceil(factor * (used + length)), MAX_BYTES));
    const offsets = allocate(Uint32Array, maxKeys + 1);
    bytes.set(this.#store.bytes.subarray(0, used));
    offsets.set(this.#store.offsets.subarray(0, size + 1));
    this.#store = { bytes, offsets };
  }
}
