// Brings keys to their one canonical form: 64-bit words that are equal exactly when the keys are. Words
// that lie in a narrow range need no hash, because their offset in the range can index an array.

import { Ptr } from "../pointer";

/** Gives every NaN the same bits and turns -0 into 0. May touch up to 16 bytes past the end. */
function canonicalize<T>(values: Ptr<T>, length: u32): void {
  const zero = v128.splat<T>(0);
  const nan = v128.splat<T>(<T>NaN);
  for (let i: u32 = 0; i < length; i += 16 / sizeof<T>()) {
    const lanes = values.vector(i);
    values.setVector(i, v128.bitselect(v128.add<T>(lanes, zero), nan, v128.eq<T>(lanes, lanes)));
  }
}

export function canonicalizeFloat32(values: Ptr<f32>, length: u32): void {
  canonicalize<f32>(values, length);
}

export function canonicalizeFloat64(values: Ptr<f64>, length: u32): void {
  canonicalize<f64>(values, length);
}

/** Widens rows of under eight bytes. Extending the sign keeps small negative integers close to the positive ones. */
export function widenRows(bytes: Ptr<u8>, rows: u32, rowBytes: u32, words: Ptr<i64>): void {
  const spareBits = <i64>(64 - 8 * rowBytes);
  for (let row: u32 = 0; row < rows; row++) {
    words[row] = ((<i64>bytes.word(row * rowBytes)) << spareBits) >> spareBits;
  }
}

/** Makes a word of each short string: its bytes, and its length in the top byte. `bytes` starts with the first string. */
export function packSpans(bytes: Ptr<u8>, offsets: Ptr<i32>, rows: u32, words: Ptr<u64>): void {
  let start = offsets[0];
  for (let row: u32 = 0; row < rows; row++) {
    const end = offsets[row + 1];
    const length = <u64>(end - start);
    words[row] = (bytes.word(0) & ~(u64.MAX_VALUE << (8 * length))) | (length << 56);
    bytes = bytes.from(end - start);
    start = end;
  }
}

/** Gives each word one more digit, in base `radix`. */
export function appendDigits(words: Ptr<u64>, rows: u32, digits: Ptr<u32>, radix: u32): void {
  for (let row: u32 = 0; row < rows; row++) words[row] = words[row] * radix + digits[row];
}

/** What the words seen so far have in common. */
@unmanaged
class Range {
  least: i64;
  greatest: i64;
  /** The bits in which some word differs from another. Those below the lowest need no room in the table. */
  varying: u64;
}

/**
 * Takes more words into `range`, or starts it afresh with them if `isFirst`.
 * Returns the greatest offset that `offsetsInRange` would give, rounded if it is huge.
 */
export function extendRange(range: Range, words: Ptr<i64>, rows: u32, isFirst: bool): f64 {
  let least = isFirst ? words[0] : range.least;
  let greatest = isFirst ? words[0] : range.greatest;
  let varying: u64 = isFirst ? 0 : range.varying;
  const reference = least;
  for (let row: u32 = 0; row < rows; row++) {
    const word = words[row];
    varying |= word ^ reference;
    if (<u64>(word - least) > <u64>(greatest - least)) {
      least = min(least, word);
      greatest = max(greatest, word);
    }
  }
  range.least = least;
  range.greatest = greatest;
  range.varying = varying;
  return <f64>((<u64>(greatest - least)) >> ctz(varying));
}

export function offsetsInRange(range: Range, words: Ptr<i64>, rows: u32, offsets: Ptr<u32>): void {
  const least = i64x2.splat(range.least);
  const shift = <i32>ctz(range.varying);
  for (let row: u32 = 0; row < rows; row += 4) {
    const low = i64x2.shr_u(i64x2.sub(words.vector(row), least), shift);
    const high = i64x2.shr_u(i64x2.sub(words.vector(row + 2), least), shift);
    offsets.setVector(row, v128.shuffle<u32>(low, high, 0, 2, 4, 6));
  }
}
