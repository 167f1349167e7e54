// Spells the commonest columns just as src/dictionary/spelling.ts would, which describes the format.

import { Ptr } from "../pointer";

export const KIND_BITS: u32 = 4;
export const NULL_KIND: u32 = 0;
export const NATURAL_KIND: u32 = 4;
export const NEGATIVE_KIND: u32 = 5;

/** The most that a spelling adds to the bytes of a value: a head and padding. */
export const MAX_EXTRA_BYTES: u32 = 7;

/** A block of spellings. That of `row` is the bytes from `offsets[row]` up to `offsets[row + 1]`. */
@unmanaged
export class Spellings {
  rows: u32;
  bytes: Ptr<u8>;
  offsets: Ptr<u32>;
}

/** `nulls` flags the rows that have no value, and may be absent. */
function isNullAt(nulls: Ptr<u8>, row: u32): bool {
  return nulls ? nulls[row] != 0 : false;
}

/** Spells 64-bit integers. */
export function spellIntegers(block: Spellings, integers: Ptr<u64>, isSigned: bool, nulls: Ptr<u8>): void {
  const bytes = block.bytes;
  const offsets = block.offsets;
  let end: u32 = 0;
  offsets[0] = 0;
  for (let row: u32 = 0, rows = block.rows; row < rows; row++) {
    const integer = integers[row];
    const kind = isSigned && <i64>integer < 0 ? NEGATIVE_KIND : NATURAL_KIND;
    const isNull = isNullAt(nulls, row);
    store<u32>(bytes.address(end), isNull ? NULL_KIND : (8 << KIND_BITS) | kind);
    bytes.setWord(end + 4, integer);
    end += isNull ? 4 : 12;
    offsets[row + 1] = end;
  }
}

/** Spells the runs of `text` that `bounds` mark off. The first starts at `text`, whatever its bound. */
export function spellSpans(block: Spellings, text: Ptr<u8>, bounds: Ptr<u32>, kind: u32, nulls: Ptr<u8>): void {
  const bytes = block.bytes;
  const offsets = block.offsets;
  const first = bounds[0];
  let end: u32 = 0;
  offsets[0] = 0;
  for (let row: u32 = 0, rows = block.rows; row < rows; row++) {
    const isNull = isNullAt(nulls, row);
    const source = text.from(bounds[row] - first);
    const length: u32 = isNull ? 0 : bounds[row + 1] - bounds[row];
    store<u32>(bytes.address(end), isNull ? NULL_KIND : (length << KIND_BITS) | kind);
    end += 4;
    for (let done: u32 = 0; done < length; done += 16) bytes.setVector(end + done, source.vector(done));
    store<u32>(bytes.address(end + length), 0);
    end += (length + 3) & ~3;
    offsets[row + 1] = end;
  }
}

/** Turns bounds that count UTF-16 code units, from 0, into ones that count the bytes of the same well-formed text. */
export function unitsToBytes(text: Ptr<u8>, bounds: Ptr<u32>, rows: u32): void {
  for (let row: u32 = 1, units: u32 = 0, at: u32 = 0; row <= rows; row++) {
    for (const bound = bounds[row]; units < bound;) {
      const lead = text[at];
      at += lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
      units += lead < 0xf0 ? 1 : 2;
    }
    bounds[row] = at;
  }
}
