// Seeded multiplicative hashing of 64-bit words (Dietzfelbinger, Hagerup, Katajainen and Penttonen, Section 2.3).

export const GOLDEN_RATIO: u64 = 0x9e3779b97f4a7c15;

/** A fixed bijection in which every input bit reaches every output bit: the finalizer of SplitMix64. */
export function scramble(word: u64): u64 {
  word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
  word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
  return word ^ (word >> 31);
}

/** The odd multiplier number `index` of a seed. It is long, and seldom in a hot loop. @noinline */
export function multiplier(seed: u32, index: u32): u64 {
  return scramble((((<u64>seed) << 32) | index) + GOLDEN_RATIO) | 1;
}

/**
 * A bijection, given odd `a` and `b`, whose top bits are the hash. One multiply alone maps evenly spaced keys to evenly
 * spaced slots, and about one multiplier in a hundred then makes linear probing crawl; the second breaks the pattern.
 */
export function mix(word: u64, a: u64, b: u64): u64 {
  word *= a;
  return (word ^ (word >> 32)) * b;
}

/** The upper 64 bits of a 128-bit product. */
export function multiplyHigh(a: u64, b: u64): u64 {
  const aLow = <u64>(<u32>a);
  const bLow = <u64>(<u32>b);
  const middle = (a >> 32) * bLow + ((aLow * bLow) >> 32);
  const carry = (aLow * (b >> 32) + <u32>middle) >> 32;
  return (a >> 32) * (b >> 32) + (middle >> 32) + carry;
}
