// Every key is one 64-bit handle: an integer itself, or a span, whose halves are the start and end of a string's bytes
// in `text`. For integers `text` is null.

import { sameBytes } from "../keys/fingerprint";
import { Ptr } from "../pointer";
import { absorb, factor, hashText, hashWord } from "./format";

export function isText(text: Ptr<u8>): bool {
  return changetype<usize>(text) != 0;
}

export function lengthOf(span: u64): u32 {
  return <u32>(span >> 32) - <u32>span;
}

export function sameText(text: Ptr<u8>, span: u64, otherText: Ptr<u8>, other: u64): bool {
  const length = lengthOf(span);
  return length == lengthOf(other) && sameBytes(text.from(<u32>span), otherText.from(<u32>other), length);
}

/** The span of each string that `offsets` bounds. Two neighbouring offsets, read as one word, are a span. */
export function offsetsToSpans(offsets: Ptr<u32>, rows: u32, spans: Ptr<u64>): void {
  for (let row: u32 = 0; row < rows; row++) spans[row] = offsets.word(row);
}

/** The span of each string that `indices` picks. */
export function pickSpans(offsets: Ptr<u32>, indices: Ptr<u32>, rows: u32, spans: Ptr<u64>): void {
  for (let row: u32 = 0; row < rows; row++) spans[row] = offsets.word(indices[row]);
}

export function hasTopBit(words: Ptr<i64>, length: u32): bool {
  let union: i64 = 0;
  for (let i: u32 = 0; i < length; i++) union |= words[i];
  return union < 0;
}

export function hashHandles(handles: Ptr<u64>, text: Ptr<u8>, rows: u32, seed: u32, hashes: Ptr<u64>): void {
  const a = factor(seed, 1);
  if (isText(text)) {
    const b = factor(seed, 2);
    for (let row: u32 = 0; row < rows; row++) {
      hashes[row] = hashText(text.from(<u32>handles[row]), lengthOf(handles[row]), a, b);
    }
  } else {
    for (let row: u32 = 0; row < rows; row++) hashes[row] = hashWord(handles[row], a);
  }
}

/** Each step is a bijection of the running sum, so changing any one word always changes the checksum. */
export function addToChecksum(words: Ptr<u64>, length: u32, checksum: Ptr<u64>): void {
  const a = factor(0, 1);
  const b = factor(0, 2);
  let sum = checksum[0];
  for (let i: u32 = 0; i < length; i++) sum = absorb(sum, words[i], a, b);
  checksum[0] = sum;
}
