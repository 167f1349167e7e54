// The steps of FKS hashing, in the notation of Matias and Vishkin, Section 3.1. Everything counts from 0 here.

import { multiplyHigh, scramble } from "../hash/mix";
import { Ptr } from "../pointer";

/** The functions `(kx mod p) mod range` for one odd prime p, and a source of random k. */
@unmanaged
class Family {
  prime: u64;
  /** The inverse of the prime modulo 2^64, for Montgomery's reduction. */
  inverse: u64;
  /** The counter from which random numbers are made. */
  draws: u64;
}

/** The 64-bit words from one `Bucket` to the next. */
export const BUCKET_WORDS: u32 = 3;

/** B(k, j): the distinct words that the first level sends to j. A bucket of zeros is empty. */
@unmanaged
class Bucket {
  /** b(k, j). */
  size: u32;
  /** The row of one of its words. `next` links it to the others. */
  head: u32;
  /** k'(j). */
  multiplier: u64;
  /** M(j - 1), the first of its slots. */
  start: u32;
}

function bucketAt(buckets: Ptr<u64>, j: u32): Bucket {
  return changetype<Bucket>(buckets.from(BUCKET_WORDS * j));
}

function slotCount(bucket: Bucket): u32 {
  return 2 * bucket.size * bucket.size;
}

/** A random k from 1 to p - 1. */
export function drawMultiplier(family: Family): u64 {
  let k: u64;
  do k = scramble(++family.draws) >> clz(family.prime);
  while (k == 0 || k >= family.prime);
  return k;
}

/**
 * `(kx mod p) mod range`. Montgomery's reduction divides the product by 2^64 modulo p, which only renames the random k.
 * A word from p up would always collide with x - p, so it is split into the digits 1 and x - p, weighted k^2 and k.
 */
function hash(family: Family, k: u64, x: u64, range: u32): u32 {
  const p = family.prime;
  if (x >= p) x = x - p + k;
  const high = multiplyHigh(k, x);
  const excess = multiplyHigh(k * x * family.inverse, p);
  return <u32>((high - excess + select<u64>(p, 0, high < excess)) % range);
}

/** Whether the word is already in the bucket. */
function holds(bucket: Bucket, word: u64, words: Ptr<u64>, next: Ptr<u32>): bool {
  for (let left = bucket.size, row = bucket.head; left > 0; left--, row = next[row]) {
    if (words[row] == word) return true;
  }
  return false;
}

/** One try of step (a), leaving out repeats. Returns S(k), the sum of the squared sizes, or -1 once it reaches 5n. */
export function fillBuckets(family: Family, k: u64, words: Ptr<u64>, n: u32, buckets: Ptr<u64>, next: Ptr<u32>): i32 {
  let squares: u32 = 0;
  for (let row: u32 = 0; row < n; row++) {
    const bucket = bucketAt(buckets, hash(family, k, words[row], n));
    if (holds(bucket, words[row], words, next)) continue;
    squares += 2 * bucket.size + 1;
    if (squares >= 5 * n) return -1;
    next[row] = bucket.head;
    bucket.head = row;
    bucket.size++;
  }
  return squares;
}

function slotOf(family: Family, bucket: Bucket, word: u64): u32 {
  return bucket.start + hash(family, bucket.multiplier, word, slotCount(bucket));
}

/** Whether the bucket's multiplier sends its words to different slots. */
function isGood(family: Family, bucket: Bucket, words: Ptr<u64>, next: Ptr<u32>, taken: Ptr<bool>): bool {
  for (let slot: u32 = 0; slot < slotCount(bucket); slot++) taken[bucket.start + slot] = false;
  for (let left = bucket.size, row = bucket.head; left > 0; left--, row = next[row]) {
    const slot = slotOf(family, bucket, words[row]);
    if (taken[slot]) return false;
    taken[slot] = true;
  }
  return true;
}

/** Step (b). `taken` has a byte for each of the 2 S(k) slots. Returns the number of multipliers tried. */
export function separateBuckets(
  family: Family,
  words: Ptr<u64>,
  n: u32,
  buckets: Ptr<u64>,
  next: Ptr<u32>,
  taken: Ptr<bool>,
): u32 {
  let tries: u32 = 0;
  for (let j: u32 = 0, start: u32 = 0; j < n; j++) {
    const bucket = bucketAt(buckets, j);
    if (bucket.size == 0) continue;
    bucket.start = start;
    start += slotCount(bucket);
    do {
      bucket.multiplier = drawMultiplier(family);
      tries++;
    } while (!isGood(family, bucket, words, next, taken));
  }
  return tries;
}

/** Writes F(x) for each word. */
export function evaluateFks(family: Family, k: u64, words: Ptr<u64>, n: u32, buckets: Ptr<u64>, slots: Ptr<u32>): void {
  for (let row: u32 = 0; row < n; row++) {
    const word = words[row];
    slots[row] = slotOf(family, bucketAt(buckets, hash(family, k, word, n)), word);
  }
}
