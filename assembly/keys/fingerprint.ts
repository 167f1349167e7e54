// Keys longer than a word are grouped by a 64-bit fingerprint, and the grouping is then checked against the keys
// themselves (Dietzfelbinger, Hagerup, Katajainen and Penttonen, Theorem 2.7).
// A key is a run of bytes: a row of fixed length, or a span from `offsets[row]` up to `offsets[row + 1]`. It is read a
// word at a time, so reads go up to eight bytes past its end.

import { mix, multiplier } from "../hash/mix";
import { Ptr } from "../pointer";

/** The first zero to eight bytes of the word that ends a key. */
function tail(word: u64, length: u32): u64 {
  // Two shifts, since a shift by 64 would do nothing.
  const half = <u64>(length * 4);
  return word & ~((u64.MAX_VALUE << half) << half);
}

function absorbWord(print: u64, word: u64, a: u64, b: u64): u64 {
  // The rotation brings the well-mixed top bits down to where the next multiply mixes them upwards again.
  return rotl<u64>(mix(print ^ word, a, b), 32);
}

function absorbBytes(print: u64, bytes: Ptr<u8>, length: u32, a: u64, b: u64): u64 {
  let done: u32 = 0;
  for (; done + 8 < length; done += 8) print = absorbWord(print, bytes.word(done), a, b);
  return absorbWord(print, tail(bytes.word(done), length - done), a, b);
}

export function sameBytes(left: Ptr<u8>, right: Ptr<u8>, length: u32): bool {
  let difference: u64 = 0;
  let done: u32 = 0;
  for (; done + 8 < length; done += 8) difference |= left.word(done) ^ right.word(done);
  return (difference | tail(left.word(done) ^ right.word(done), length - done)) == 0;
}

/** Folds `rowBytes` more bytes of each row into its fingerprint. */
export function absorbRows(bytes: Ptr<u8>, rows: u32, rowBytes: u32, seed: u32, prints: Ptr<u64>): void {
  const a = multiplier(seed, 0);
  const b = multiplier(seed, 1);
  for (let row: u32 = 0; row < rows; row++) {
    prints[row] = absorbBytes(prints[row], bytes.from(row * rowBytes), rowBytes, a, b);
  }
}

/** Whether every row equals the first row of its group. */
export function rowsMatchGroups(bytes: Ptr<u8>, rows: u32, rowBytes: u32, codes: Ptr<u32>, first: Ptr<u32>): bool {
  for (let row: u32 = 0; row < rows; row++) {
    if (!sameBytes(bytes.from(row * rowBytes), bytes.from(first[codes[row]] * rowBytes), rowBytes)) return false;
  }
  return true;
}

/** Folds each key into its fingerprint. The length goes first, so that trailing zeros count. */
export function absorbSpans(bytes: Ptr<u8>, offsets: Ptr<u32>, rows: u32, seed: u32, prints: Ptr<u64>): void {
  const a = multiplier(seed, 0);
  const b = multiplier(seed, 1);
  for (let row: u32 = 0; row < rows; row++) {
    const length = offsets[row + 1] - offsets[row];
    prints[row] = absorbBytes(absorbWord(prints[row], length, a, b), bytes.from(offsets[row]), length, a, b);
  }
}

/** Whether every key equals the first of its group. */
export function spansMatchGroups(bytes: Ptr<u8>, offsets: Ptr<u32>, rows: u32, codes: Ptr<u32>, first: Ptr<u32>): bool {
  for (let row: u32 = 0; row < rows; row++) {
    const other = first[codes[row]];
    const length = offsets[row + 1] - offsets[row];
    if (offsets[other + 1] - offsets[other] != length) return false;
    if (!sameBytes(bytes.from(offsets[row]), bytes.from(offsets[other]), length)) return false;
  }
  return true;
}
