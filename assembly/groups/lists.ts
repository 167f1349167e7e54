// What needs all of a group's values at once. They lie in one list, group after group, and `ends` says where each ends.

import { Ptr } from "../pointer";

/** Each group's quantile, between the two nearest values in order. It shuffles the values within their groups. */
export function findQuantiles(list: Ptr<f64>, ends: Ptr<u32>, count: u32, q: f64, seed: u32, results: Ptr<f64>): void {
  for (let group: u32 = 0, start: u32 = 0; group < count; start = ends[group++]) {
    const size = ends[group] - start;
    // Adding zero turns -0 into 0, since which of those two is selected depends on the seed.
    results[group] = size ? quantileOf(list.from(start), size, q, seed) + 0.0 : NaN;
  }
}

/** The list holds codes, and `lastSeen` starts with NONE for each of them. */
export function countDistinct(list: Ptr<f64>, ends: Ptr<u32>, count: u32, lastSeen: Ptr<u32>, results: Ptr<u32>): void {
  for (let group: u32 = 0, place: u32 = 0; group < count; group++) {
    let distinct: u32 = 0;
    for (const end = ends[group]; place < end; place++) {
      const code = <u32>(<i32>list[place]);
      distinct += u32(lastSeen[code] != group);
      lastSeen[code] = group;
    }
    results[group] = distinct;
  }
}

function quantileOf(values: Ptr<f64>, size: u32, q: f64, seed: u32): f64 {
  const position = q * <f64>(size - 1);
  const rank = <u32>position;
  const share = position - <f64>rank;
  const end = selectRank(values, size, rank, seed);
  const below = values[rank];
  if (share == 0) return below;
  let above = values[rank + 1];
  for (let place = rank + 2; place < end; place++) above = min(above, values[place]);
  const gap = above - below;
  if (!isFinite(gap)) return below * (1 - share) + above * share;
  // Starting from the nearer value keeps the result between the two.
  return share < 0.5 ? below + gap * share : above - gap * (1 - share);
}

/**
 * Quickselect with random pivots, which puts the value of this rank in its place. Returns a place before which the next
 * value in order lies too.
 */
function selectRank(values: Ptr<f64>, size: u32, rank: u32, seed: u32): u32 {
  let low: u32 = 0;
  let high = size;
  let end = size;
  while (high - low > 1) {
    seed = seed * 1664525 + 1013904223;
    const pivot = values[low + <u32>((<u64>seed * <u64>(high - low)) >> 32)];
    let split = partition(values, low, high, pivot, false);
    if (split == low) {
      // The pivot is the least value. Taking out all its copies at once keeps many equal values from being slow.
      split = partition(values, low, high, pivot, true);
      if (rank < split) break;
    }
    if (rank >= split) low = split;
    else high = split;
    if (rank + 1 < high) end = high;
  }
  return end;
}

/** Lomuto's partition, without a branch. Returns where the values below the pivot, or up to it, end. */
function partition(values: Ptr<f64>, low: u32, high: u32, pivot: f64, takesEqual: bool): u32 {
  let split = low;
  for (let place = low; place < high; place++) {
    const value = values[place];
    values[place] = values[split];
    values[split] = value;
    split += u32(takesEqual ? value <= pivot : value < pivot);
  }
  return split;
}
