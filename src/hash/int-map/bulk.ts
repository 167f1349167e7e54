// `getAll` and `setAll`. Wasm can read only its own memory, so a large batch works on a copy in scratch memory,
// and a batch too small to pay for that copy probes the table from JavaScript.

import { ENTRY_WORDS, hashKernels, MapBatch } from "../../../build/hash";
import { allocate, type NumberArray, type TypedArray } from "../../input/arrays";
import { hashTuning, tuning } from "../../tuning";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { indexOfHalves, writeWords } from "../integer-keys";
import { MAX_SIZE } from "./limits";
import { capacityFor, checkRoom, OrderedTable, type Store } from "./table";

/** The value of each key, or `missing`. */
export function getAll(
  scratch: Scratch,
  table: OrderedTable,
  keys: TypedArray,
  missing: number,
): Float64Array<ArrayBuffer> {
  const values = allocate(Float64Array, keys.length);
  if (paysForCopy(keys, table)) {
    const copy = new TableCopy(scratch, table, table.end);
    forEachBlock(scratch, keys, (words, start, rows) => values.set(copy.get(words, rows, missing), start));
  } else {
    findEach(scratch, table, keys, (row, entry) => {
      values[row] = entry < 0 ? missing : table.valueAt(entry);
    });
  }
  return values;
}

/** Sets every key, or throws and sets none. */
export function setAll(scratch: Scratch, store: Store, keys: TypedArray, values: NumberArray): void {
  const { table } = store;
  const mostNew = table.size + keys.length <= MAX_SIZE ? keys.length : countAbsent(scratch, table, keys);
  checkRoom(table.size, mostNew);
  if (paysForCopy(keys, table)) setInCopy(scratch, store, keys, values, table.size + mostNew);
  else setInPlace(scratch, store, keys, values, mostNew);
}

function paysForCopy(keys: TypedArray, table: OrderedTable): boolean {
  return keys.length >= hashTuning.minCopyRows + table.capacity / hashTuning.entriesPerCopyRow;
}

function setInPlace(scratch: Scratch, store: Store, keys: TypedArray, values: NumberArray, mostNew: number): void {
  // All that can fail comes before the first change.
  const words = scratch.u64.reserve(keys.length);
  writeWords(scratch, words, keys, 0, keys.length);
  store.makeRoom(mostNew);
  const { table } = store;
  const u32 = scratch.u32.all;
  for (let row = 0, half = indexOfHalves(scratch, words); row < keys.length; row++, half += 2) {
    table.set(u32[half] | 0, u32[half + 1] | 0, values[row]);
  }
}

function setInCopy(scratch: Scratch, store: Store, keys: TypedArray, values: NumberArray, mostKeys: number): void {
  // The kernel appends at `size`, so deleted entries must be removed first.
  if (store.table.size < store.table.end) store.compact(store.table.capacity);
  const { table } = store;
  const copy = new TableCopy(scratch, table, mostKeys);
  forEachBlock(scratch, keys, (words, start, rows) => {
    // Growing once, as if every row to come were new, is quicker than doubling. Any excess is given back below.
    if (Math.min(copy.size + rows, mostKeys) > copy.capacity) copy.resize(capacityFor(mostKeys));
    copy.set(words, values.subarray(start, start + rows));
  });
  const capacity = Math.max(table.capacity, capacityFor(copy.size));
  if (capacity < copy.capacity) copy.resize(capacity);
  store.table = copy.writeTo(capacity === table.capacity ? table : new OrderedTable(capacity, table.multipliers));
}

/** How many rows have a key that is not in the table. */
function countAbsent(scratch: Scratch, table: OrderedTable, keys: TypedArray): number {
  if (table.size === 0) return keys.length;
  let absent = 0;
  findEach(scratch, table, keys, (_, entry) => {
    if (entry < 0) absent++;
  });
  return absent;
}

/** Probes the table from JavaScript, and gives `visit` each row's entry, or -1. */
function findEach(
  scratch: Scratch,
  table: OrderedTable,
  keys: TypedArray,
  visit: (row: number, entry: number) => void,
): void {
  forEachBlock(scratch, keys, (words, start, rows) => {
    const u32 = scratch.u32.all;
    for (let row = 0, half = indexOfHalves(scratch, words); row < rows; row++, half += 2) {
      visit(start + row, table.find(u32[half] | 0, u32[half + 1] | 0));
    }
  });
}

/** Checks the keys and copies them in as words, a block at a time. */
function forEachBlock(
  scratch: Scratch,
  keys: TypedArray,
  visit: (words: Ptr<"u64">, start: number, rows: number) => void,
): void {
  const blockRows = Math.min(keys.length, tuning.blockBytes / scratch.u64.size);
  const words = scratch.u64.reserve(blockRows);
  for (let start = 0; start < keys.length; start += blockRows) {
    const rows = Math.min(blockRows, keys.length - start);
    writeWords(scratch, words, keys, start, rows);
    visit(words, start, rows);
  }
}

/** A table in scratch memory, which the kernels read and write a block of keys at a time. */
class TableCopy {
  size: number;
  capacity: number;

  private readonly batch: Ptr<"MapBatch">;
  private readonly entries: Ptr<"u64">;
  private readonly slots: Ptr<"u32">;
  private readonly values: Ptr<"f64">;

  /** Copies in `table`, with room to grow to `mostEntries`. */
  constructor(
    private readonly scratch: Scratch,
    table: OrderedTable,
    mostEntries: number,
  ) {
    const blockRows = tuning.blockBytes / scratch.u64.size;
    this.size = table.size;
    this.capacity = table.capacity;
    this.values = scratch.f64.reserve(blockRows);
    this.entries = scratch.u64.reserve(ENTRY_WORDS * mostEntries);
    this.slots = scratch.u32.reserve(2 * Math.max(table.capacity, capacityFor(mostEntries)));
    this.batch = scratch.place(MapBatch, {
      values: this.values,
      hashes: scratch.u32.reserve(blockRows),
      homes: scratch.u32.reserve(blockRows),
      entries: this.entries,
      slots: this.slots,
      mask: table.mask,
      a: table.multipliers.a,
      b: table.multipliers.b,
    });
    scratch.u64.write(this.entries, table.words, 0, ENTRY_WORDS * table.end);
    scratch.writeBytes(this.slots, table.slots, 0, table.slots.length);
  }

  /** The values of a block of keys, as a view that lasts until the next call. */
  get(words: Ptr<"u64">, rows: number, missing: number): Float64Array {
    hashKernels(this.scratch).getEntries(this.batch, words, rows, missing);
    return this.scratch.f64.view(this.values, rows);
  }

  /** Sets a block of keys. The table must have no holes, and must have room for the keys that are new. */
  set(words: Ptr<"u64">, values: NumberArray): void {
    this.scratch.f64.view(this.values, values.length).set(values);
    this.size = hashKernels(this.scratch).setEntries(this.batch, words, values.length, this.size);
  }

  resize(capacity: number): void {
    this.capacity = capacity;
    hashKernels(this.scratch).indexEntries(this.batch, this.size, 2 * capacity - 1);
  }

  /** Copies out to a table of the same capacity, and returns it. */
  writeTo(table: OrderedTable): OrderedTable {
    this.scratch.u64.read(this.entries, ENTRY_WORDS * this.size, table.words);
    this.scratch.readBytes(this.slots, table.slots);
    table.size = table.end = this.size;
    return table;
  }
}
