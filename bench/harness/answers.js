// Forms of an answer on which contenders must agree, though they order it or break ties differently.
import { squaredDistance } from "../peers/best-pair.js";

/**
 * Each point's number of neighbours, and the sum of the squares of their rows modulo 2^32. Neither depends on order.
 * It takes neighbour lists, or a flat list that has each pair once.
 */
export function neighbourSums(result, { rows }) {
  const counts = new Uint32Array(rows);
  const sums = new Uint32Array(rows);
  function add(row, neighbour) {
    counts[row]++;
    sums[row] += Math.imul(neighbour, neighbour);
  }
  const { offsets, indices } = result;
  if (offsets) {
    for (let row = 0; row < rows; row++) for (let at = offsets[row]; at < offsets[row + 1]; at++) add(row, indices[at]);
  } else {
    for (let at = 0; at < result.length; at++) add(result[at], result[at ^ 1]);
  }
  return [counts, sums];
}

/**
 * The distance from each point to the `k` rows that are listed for it, by one formula for all contenders.
 * It is in single precision, so that it does not matter which of two all but tied rows was chosen.
 */
export function listedDistances(indices, { data, dimensions, k }) {
  return Float32Array.from(indices, (other, at) => {
    const row = Math.floor(at / k);
    return other === row ? NaN : Math.sqrt(squaredDistance(data, dimensions, row, other));
  });
}

/** The number of pairs in a flat list, and the sums of their first and of their second rows. */
export function pairSums(pairs) {
  const sums = Float64Array.of(pairs.length / 2, 0, 0);
  pairs.forEach((row, at) => (sums[1 + (at & 1)] += row));
  return sums;
}

/** The sum of all distances to a nearest point, that of all to a second nearest, and so on. */
export function sumsByRank(distances, k) {
  const sums = new Float64Array(k);
  distances.forEach((distance, at) => (sums[at % k] += distance));
  return sums;
}
