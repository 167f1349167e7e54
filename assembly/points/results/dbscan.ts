// DBSCAN's passes over a stream of pairs. Each returns how many pairs it leaves, at the front, for the next.

import { Ptr } from "../../pointer";
import { link, rootOf } from "./union-find";

/** Adds each row of a pair to the other's degree. With `weights`, a row stands for that many points. */
export function addDegrees(pairs: Ptr<u32>, count: u32, weights: Ptr<u32>, degrees: Ptr<u32>): u32 {
  for (let at: u32 = 0; at < 2 * count; at++) degrees[pairs[at]] += weights ? weights[pairs[at ^ 1]] : 1;
  return count;
}

/** Flags the core points, by degrees that leave out the row itself. */
export function flagDense(degrees: Ptr<u32>, weights: Ptr<u32>, rows: u32, minPoints: u32, isCore: Ptr<u8>): void {
  for (let row: u32 = 0; row < rows; row++) isCore[row] = u8(degrees[row] + (weights ? weights[row] : 1) >= minPoints);
}

/** Links the pairs of two core points. It leaves those that have just one. */
export function linkCores(pairs: Ptr<u32>, count: u32, isCore: Ptr<u8>, parents: Ptr<u32>): u32 {
  let kept: u32 = 0;
  for (let pair: u32 = 0; pair < count; pair++) {
    const a = pairs[2 * pair];
    const b = pairs[2 * pair + 1];
    if (isCore[a] & isCore[b]) link(parents, rootOf(parents, a), rootOf(parents, b));
    pairs[2 * kept] = a;
    pairs[2 * kept + 1] = b;
    kept += isCore[a] ^ isCore[b];
  }
  return kept;
}

/** Gives a row that is not core the least label of the core rows that it is paired with. It leaves no pairs. */
export function labelBorderPairs(pairs: Ptr<u32>, count: u32, isCore: Ptr<u8>, labels: Ptr<u32>): u32 {
  for (let at: u32 = 0; at < 2 * count; at++) {
    const row = pairs[at];
    const other = pairs[at ^ 1];
    if (isCore[other] > isCore[row]) labels[row] = min(labels[row], labels[other]);
  }
  return 0;
}
