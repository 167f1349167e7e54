// Clusters as a union-find forest. Each row has a parent no later than itself, so a cluster's root is its first row.

import { NONE, Ptr } from "../../pointer";

/** Halves the path as it goes. */
export function rootOf(parents: Ptr<u32>, row: u32): u32 {
  for (let parent = parents[row]; parent != row; parent = parents[row]) {
    const grandparent = parents[parent];
    parents[row] = grandparent;
    row = grandparent;
  }
  return row;
}

/** Puts the later of two roots under the earlier, and returns that one. */
export function link(parents: Ptr<u32>, a: u32, b: u32): u32 {
  const root = min(a, b);
  parents[max(a, b)] = root;
  return root;
}

function unite(parents: Ptr<u32>, a: u32, b: u32): u32 {
  return link(parents, rootOf(parents, a), rootOf(parents, b));
}

export function unitePairs(parents: Ptr<u32>, pairs: Ptr<u32>, count: u32): void {
  for (let pair: u32 = 0; pair < count; pair++) {
    const a = pairs[2 * pair];
    const b = pairs[2 * pair + 1];
    if (parents[a] == parents[b]) continue;
    // Two steps up nearly always reach the root. Taking them without a test makes the search for it easy to predict.
    const root = unite(parents, parents[parents[a]], parents[parents[b]]);
    parents[a] = root;
    parents[b] = root;
  }
}

/**
 * Joins rows in `parents`, where each must start as a root, as their positions are joined in `forest`. Uses up `forest`
 * and `rows`, in which each root's entry becomes the least row so far of its cluster.
 */
export function transplantForest(forest: Ptr<u32>, rows: Ptr<u32>, length: u32, parents: Ptr<u32>): void {
  for (let position: u32 = 0; position < length; position++) {
    const root = forest[forest[position]];
    forest[position] = root;
    rows[root] = link(parents, rows[root], rows[position]);
  }
}

/**
 * Lets the first row of each pair, unless it follows another, lead the second, if that is later and still free.
 * `leaders` holds NONE for a row that follows none. The first rows must rise.
 */
export function claimFollowers(leaders: Ptr<u32>, pairs: Ptr<u32>, count: u32): void {
  for (let pair: u32 = 0; pair < count; pair++) {
    const leader = pairs[2 * pair];
    const follower = pairs[2 * pair + 1];
    const current = leaders[follower];
    // The tests are too hard to predict for branches, so they are combined as bits.
    const claims = u32(leaders[leader] == NONE) & u32(current == NONE) & u32(follower > leader);
    leaders[follower] = select(leader, current, claims);
  }
}

/** Replaces each parent, which may be NONE for a root, by its cluster's code. Returns the number of clusters. */
export function codeForest(parents: Ptr<u32>, rows: u32): u32 {
  let count: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    const parent = parents[row];
    parents[row] = select(count, parents[parent], parent >= row);
    count += u32(parent >= row);
  }
  return count;
}

/** Lowers the leader of each pair's second row to its first row. */
export function keepEarliest(pairs: Ptr<u32>, count: u32, leaders: Ptr<u32>): void {
  for (let at: u32 = 0; at < 2 * count; at += 2) leaders[pairs[at + 1]] = min(leaders[pairs[at + 1]], pairs[at]);
}
