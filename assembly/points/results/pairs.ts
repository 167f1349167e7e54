// Passes over a batch of pairs: two rows each, one after the other, in either order.

import { Ptr } from "../../pointer";

/** Lists every pair of `rows` rows, and returns how many that is. */
export function listAllPairs(rows: u32, pairs: Ptr<u32>): u32 {
  let count: u32 = 0;
  for (let i: u32 = 0; i < rows; i++) {
    for (let j = i + 1; j < rows; j++, count++) {
      pairs[2 * count] = i;
      pairs[2 * count + 1] = j;
    }
  }
  return count;
}

/**
 * Copies pairs with the lesser row first. If `rows` are given, the pairs hold positions in them. It takes two pairs at
 * a time, so after an odd number it repeats the last.
 */
export function orientPairs(pairs: Ptr<u32>, count: u32, rows: Ptr<u32>, oriented: Ptr<u32>): void {
  const words = changetype<Ptr<u64>>(pairs);
  if (count & 1) words[count] = words[count - 1];
  for (let at: u32 = 0; at < 2 * count; at += 4) {
    const two = rows
      ? i32x4(rows[pairs[at]], rows[pairs[at + 1]], rows[pairs[at + 2]], rows[pairs[at + 3]])
      : pairs.vector(at);
    const swapped = v128.shuffle<u32>(two, two, 1, 0, 3, 2);
    oriented.setVector(at, v128.shuffle<u32>(i32x4.min_u(two, swapped), i32x4.max_u(two, swapped), 0, 5, 2, 7));
  }
}

/** Keeps the pairs whose first row is below `split` and whose second is not, and counts that from it. Returns how many. */
export function keepAcross(pairs: Ptr<u32>, count: u32, split: u32): u32 {
  const words = changetype<Ptr<u64>>(pairs);
  let kept: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const pair = words[i];
    words[kept] = pair - ((<u64>split) << 32);
    kept += u32(<u32>pair < split) & u32(<u32>(pair >> 32) >= split);
  }
  return kept;
}

/**
 * Turns pairs into words that order them by their first row and then their second. That one is moved up by `spareBits`,
 * since a gap between the two would waste a radix sort's digits. May touch 8 bytes past the end.
 */
export function rankPairs(pairs: Ptr<u64>, count: u32, spareBits: u32): void {
  for (let pair: u32 = 0; pair < count; pair += 2) {
    const two = pairs.vector(pair);
    pairs.setVector(pair, v128.shuffle<u32>(two, i32x4.shl(two, spareBits), 5, 0, 7, 2));
  }
}

/** Turns ranks back into pairs. May touch 8 bytes past the end. */
export function unrankPairs(ranks: Ptr<u64>, count: u32, spareBits: u32): void {
  for (let pair: u32 = 0; pair < count; pair += 2) {
    const two = ranks.vector(pair);
    ranks.setVector(pair, v128.shuffle<u32>(two, i32x4.shr_u(two, spareBits), 1, 4, 3, 6));
  }
}

/** Pairs `first` with each of a list. It may write three pairs too many. */
export function pairWith(first: u32, list: Ptr<u32>, length: u32, pairs: Ptr<u32>): void {
  const firsts = i32x4.splat(first);
  for (let i: u32 = 0; i < length; i += 4) {
    const four = list.vector(i);
    pairs.setVector(2 * i, v128.shuffle<u32>(firsts, four, 0, 4, 1, 5));
    pairs.setVector(2 * i + 4, v128.shuffle<u32>(firsts, four, 2, 6, 3, 7));
  }
}

/** The number of pairs of points, if each row stands for as many as its weight. */
export function weighPairs(pairs: Ptr<u32>, count: u32, weights: Ptr<u32>): f64 {
  let total: f64 = 0;
  for (let at: u32 = 0; at < 2 * count; at += 2) total += <f64>weights[pairs[at]] * <f64>weights[pairs[at + 1]];
  return total;
}

/** Turns sorted pairs into a list for each of `rows` first rows. The lists take the front of `pairs`. */
export function splitPairs(pairs: Ptr<u32>, count: u32, rows: u32, offsets: Ptr<u32>): void {
  for (let row: u32 = 0, pair: u32 = 0; row <= rows; row++) {
    offsets[row] = pair;
    for (; pair < count && pairs[2 * pair] == row; pair++) pairs[pair] = pairs[2 * pair + 1];
  }
}
