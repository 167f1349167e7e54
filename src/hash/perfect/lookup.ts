// Lookups. Keys are always hashed in Wasm. A batch that is large enough to pay for copying the table there is also
// looked up there; single keys and small batches read the table's own arrays from JavaScript.

import { hashKernels, Sections } from "../../../build/hash";
import { maxBytesOf } from "../../input/strings";
import { MAGIC } from "../../input/stored-bytes";
import { hashTuning, tuning } from "../../tuning";
import { NULL, type Ptr } from "../../wasm/pointer";
import { withScratch, type Scratch } from "../../wasm/scratch";
import { indexOfHalves, writeHalves, writeWord } from "../integer-keys";
import { encodeKey } from "../string-keys";
import { isText, loadHandles, type Handles, type KeyColumn, type OnUnfitKey } from "./keys";
import { ENTRY, placeSections, type PerfectTable } from "./table";

/** The memory of a batch: a handle, a hash and an answer for each key of a block. */
interface Block {
  readonly handles: Ptr<"u64">;
  readonly hashes: Ptr<"u64">;
  readonly answers: Ptr<"u32">;
}

/** A slot or, for a `KeyIndex`, a row or -1. The table must not be empty, and the key must be of its type. */
export function lookUp(table: PerfectTable, key: unknown): number {
  return withScratch((scratch) => {
    // The key's handle, and after it its hash.
    const handle = scratch.u64.reserve(2);
    let text: Ptr<"u8"> = NULL;
    if (isText(table.header.kind)) {
      const string = `${key}`;
      text = scratch.u8.reserve(maxBytesOf(string));
      writeHalves(scratch, handle, 0, encodeKey(string, scratch.u8.all, text) - text);
    } else {
      writeWord(scratch, handle, key);
    }
    hashKernels(scratch).hashHandles(handle, text, 1, table.header.seed, scratch.u64.from(handle, 1));
    const index = indexOfHalves(scratch, handle);
    const slot = slotAt(scratch, table, index + 2);
    return table.header.magic === MAGIC.KeyIndex ? rowAt(scratch, table, slot, index, text) : slot;
  });
}

/** Fills `answers` as `lookUp` would. Those of unfit keys are arbitrary. The table must not be empty. */
export function lookUpAll(table: PerfectTable, column: KeyColumn, onUnfitKey: OnUnfitKey, answers: Uint32Array): void {
  const { rows } = column;
  withScratch((scratch) => {
    const keys = loadHandles(scratch, column, table.header.kind, onUnfitKey);
    const blockRows = Math.min(rows, tuning.blockBytes / scratch.u64.size);
    const block = {
      handles: scratch.u64.reserve(blockRows),
      hashes: scratch.u64.reserve(blockRows),
      answers: scratch.u32.reserve(blockRows),
    };
    const isWorthCopying = table.bytes.length <= rows * hashTuning.copiedBytesPerKey;
    const copy =
      isWorthCopying && placeSections(scratch, scratch.u8.reserveCopy(table.bytes), table.header, table.layout);

    for (let start = 0; start < rows; start += blockRows) {
      const length = Math.min(blockRows, rows - start);
      keys.write(block.handles, start, length);
      hashKernels(scratch).hashHandles(block.handles, keys.text, length, table.header.seed, block.hashes);
      if (copy) answerFromCopy(scratch, table, copy, keys, block, length);
      else answerFromTable(scratch, table, keys, block, length);
      scratch.readBytes(block.answers, answers.subarray(start, start + length));
    }
  });
}

function answerFromCopy(
  scratch: Scratch,
  { header }: PerfectTable,
  copy: Ptr<"Sections">,
  { text, flipsSign = false }: Handles,
  { handles, hashes, answers }: Block,
  length: number,
): void {
  hashKernels(scratch).findSlots(copy, hashes, length, answers);
  if (header.magic !== MAGIC.KeyIndex) return;
  // The stored keys take the place of the hashes.
  const stored = hashes;
  hashKernels(scratch).fetchEntries(copy, answers, length, stored);
  if (text)
    hashKernels(scratch).checkTexts(handles, text, stored, scratch.getField(Sections, copy, "text"), length, answers);
  else hashKernels(scratch).checkWords(handles, stored, length, flipsSign, answers);
}

function answerFromTable(scratch: Scratch, table: PerfectTable, keys: Handles, block: Block, length: number): void {
  const u32 = scratch.u32.all;
  const answers = scratch.u32.indexOf(block.answers);
  const hashes = indexOfHalves(scratch, block.hashes);
  const handles = indexOfHalves(scratch, block.handles);
  for (let i = 0; i < length; i++) u32[answers + i] = slotAt(scratch, table, hashes + 2 * i);
  if (table.header.magic !== MAGIC.KeyIndex) return;
  for (let i = 0; i < length; i++) {
    const handle = handles + 2 * i;
    const isRefused = keys.flipsSign && u32[handle + 1] >>> 31;
    u32[answers + i] = isRefused ? -1 : rowAt(scratch, table, u32[answers + i], handle, keys.text);
  }
}

/** The slot of the hash whose halves start at index `hash` of `scratch.u32.all`. */
function slotAt({ u32: { all: u32 } }: Scratch, table: PerfectTable, hash: number): number {
  return table.slotOf(u32[hash] | 0, u32[hash + 1] | 0);
}

/** The row in a slot if its key is the one whose halves start at index `handle`, and otherwise -1. */
function rowAt(
  { u8: { all: u8 }, u32: { all: u32 } }: Scratch,
  table: PerfectTable,
  slot: number,
  handle: number,
  text: Ptr<"u8">,
): number {
  const { entries } = table;
  const entry = ENTRY.next * slot;
  const low = u32[handle];
  const high = u32[handle + 1];
  const storedLow = entries[entry + ENTRY.handle];
  const storedHigh = entries[entry + ENTRY.handle + 1];
  if (text) {
    if (high - low !== storedHigh - storedLow) return -1;
    for (let i = 0; i < high - low; i++) if (u8[text + low + i] !== table.text[storedLow + i]) return -1;
  } else if (low !== storedLow || high !== storedHigh) {
    return -1;
  }
  return entries[entry + ENTRY.row];
}
