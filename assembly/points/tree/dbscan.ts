// DBSCAN's own kernels. They turn the tallies of `count.ts` into core points, the forest of `link.ts` into labels,
// and the segments of `list.ts` into the labels of border points. Other calls share those three visitors.

import { NONE, Ptr } from "../../pointer";
import { CountVisitor } from "./count";
import { ListVisitor, SEGMENT_HEAD } from "./list";

/** Adds a batch's tallies to `degrees`, by position. A query that has reached `minPoints` is core, and so finished. */
export function flagCores(counter: CountVisitor, degrees: Ptr<u32>, minPoints: u32): void {
  const batch = counter.walk.batch;
  for (let query: u32 = 0; query < batch.queryCount; query++) {
    const position = batch.queries[query];
    degrees[position] += counter.tallies[query];
    counter.finished[position] = u8(degrees[position] >= minPoints);
  }
}

/**
 * Numbers the clusters of core points by their least rows, and returns how many there are. `parents` is a forest of
 * rows, and becomes the labels, with NONE for every other point.
 */
export function labelCores(parents: Ptr<u32>, isCore: Ptr<u8>, rows: u32): u32 {
  let count: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    const parent = parents[row];
    parents[row] = isCore[row] ? select(count, parents[parent], parent == row) : NONE;
    count += u32(isCore[row]) & u32(parent == row);
  }
  return count;
}

/** Gives each query the least label of its core matches. `labels` go by row. Core points are the `finished` ones. */
export function labelBorders(lister: ListVisitor, segments: Ptr<u32>, length: u32, labels: Ptr<u32>): void {
  const rows = lister.walk.targets.rows;
  const isCore = lister.finished;
  for (let start: u32 = 0; start < length; start += SEGMENT_HEAD + segments[start + 1]) {
    const matches = segments.from(start + SEGMENT_HEAD);
    let least = labels[rows[segments[start]]];
    for (let i: u32 = 0; i < segments[start + 1]; i++) {
      if (isCore[matches[i]]) least = min(least, labels[rows[matches[i]]]);
    }
    labels[rows[segments[start]]] = least;
  }
}

/** Moves a byte for each position to that position's row. */
export function scatterFlags(flags: Ptr<u8>, rows: Ptr<u32>, length: u32, byRow: Ptr<u8>): void {
  for (let position: u32 = 0; position < length; position++) byRow[rows[position]] = flags[position];
}
