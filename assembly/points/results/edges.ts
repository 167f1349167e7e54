// Sorts weighted edges. A word holds the top bits of an edge's weight over the edge's index, so sorting the words does
// nearly all of the work. Edges that agree in those bits are then compared in full.

import { Ptr } from "../../pointer";
import { breakTie } from "../space/distance";
import { Space } from "../space/space";

@unmanaged
export class Edges {
  /** Two rows for each edge, the lesser first. */
  pairs: Ptr<u32>;
  weights: Ptr<f64>;
  length: u32;
  /** The points by row. Both are absent unless equal weights may stand for different distances. */
  space: Space;
  points: Ptr<f64>;

  indexMask(): u64 {
    return u32.MAX_VALUE >> clz(this.length);
  }

  pointAt(end: u32): Ptr<f64> {
    return this.points.from(this.pairs[end] * this.space.stride);
  }
}

/** Weights are not negative, so they order as their bits do. */
export function packEdges(edges: Edges, words: Ptr<u64>): void {
  const mask = edges.indexMask();
  for (let edge: u32 = 0; edge < edges.length; edge++) words[edge] = (edges.weights.word(edge) & ~mask) | edge;
}

/** Writes the edges in order, given their sorted words. `order` has room for two indices for each edge. */
export function unpackEdges(edges: Edges, words: Ptr<u64>, order: Ptr<u32>, pairs: Ptr<u32>, weights: Ptr<f64>): void {
  const mask = edges.indexMask();
  const length = edges.length;
  for (let at: u32 = 0, start: u32 = 0; at < length; at++) {
    order[at] = <u32>(words[at] & mask);
    if (at + 1 < length && (words[at] ^ words[at + 1]) <= mask) continue;
    if (at > start) mergeSort(edges, order.from(start), order.from(length), at + 1 - start);
    start = at + 1;
  }
  for (let at: u32 = 0; at < length; at++) {
    pairs.setWord(2 * at, edges.pairs.word(2 * order[at]));
    weights[at] = edges.weights[order[at]];
  }
}

/** Sorts two or more indices of edges. @noinline */
function mergeSort(edges: Edges, order: Ptr<u32>, spare: Ptr<u32>, length: u32): void {
  const half = length >> 1;
  if (half > 1) mergeSort(edges, order, spare, half);
  if (length - half > 1) mergeSort(edges, order.from(half), spare, length - half);
  for (let at: u32 = 0; at < half; at++) spare[at] = order[at];
  for (let left: u32 = 0, right = half, at: u32 = 0; left < half; at++) {
    order[at] = right < length && isEdgeBefore(edges, order[right], spare[left]) ? order[right++] : spare[left++];
  }
}

function isEdgeBefore(edges: Edges, a: u32, b: u32): bool {
  const weight = edges.weights[a];
  if (weight != edges.weights[b]) return weight < edges.weights[b];
  if (edges.points) {
    const order = breakTie(
      edges.space,
      weight,
      edges.pointAt(2 * a),
      edges.pointAt(2 * a + 1),
      edges.pointAt(2 * b),
      edges.pointAt(2 * b + 1),
    );
    if (order != 0) return order < 0;
  }
  return rotl(edges.pairs.word(2 * a), 32) < rotl(edges.pairs.word(2 * b), 32);
}
