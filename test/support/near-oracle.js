// Near pairs and clusters by brute force, and one check of every call that takes a radius.

import { deepStrictEqual, strictEqual } from "node:assert";
import {
  closestPair,
  cluster,
  countPairsWithin,
  hasPairWithin,
  iteratePairsWithin,
  pairsBetween,
  pairsWithin,
} from "../../src";
import { floatDistance, forEachPair } from "./point-oracle";
import { times } from "./random";

const FLOAT = new Float64Array(1);
const FLOAT_BITS = new BigInt64Array(FLOAT.buffer);

/** The float that is `steps` floats above a positive one. */
export function stepFloat(value, steps) {
  FLOAT[0] = value;
  FLOAT_BITS[0] += BigInt(steps);
  return FLOAT[0];
}

/** The distance that the library reports for two points alone, where no grid or tree has a say. */
export function reportedDistance(a, b, metric) {
  return closestPair(Float64Array.of(...a, ...b), { metric, dimensions: a.length }).distance;
}

/** A test of whether two points of floats are within the radius. The last bits of a power are not specified. */
export function withinByFloats(radius, metric) {
  return (a, b) => {
    const distance = floatDistance(a, b, metric);
    const isInDoubt = typeof metric === "number" && Math.abs(distance - radius) <= radius * 1e-13 + Number.MIN_VALUE;
    return (isInDoubt ? reportedDistance(a, b, metric) : distance) <= radius;
  };
}

export function pairsByBruteForce(points, isWithin) {
  const pairs = [];
  forEachPair(points, (a, b, i, j) => isWithin(a, b) && pairs.push(i, j));
  return Uint32Array.from(pairs);
}

/** Those of the pairs that cross `split`, as `pairsBetween` gives them for the rows on either side. */
export function pairsAcross(pairs, split) {
  const across = [];
  for (let at = 0; at < pairs.length; at += 2) {
    if (pairs[at] < split && pairs[at + 1] >= split) across.push(pairs[at], pairs[at + 1] - split);
  }
  return Uint32Array.from(across);
}

/** Floods from each row that is still free: all the way for a chain, and one step for a leader. */
export function clustersOfPairs(pairs, rows, link) {
  const neighbours = times(rows, () => []);
  for (let at = 0; at < pairs.length; at++) neighbours[pairs[at]].push(pairs[at ^ 1]);
  const codes = new Int32Array(rows).fill(-1);
  const first = [];
  for (let start = 0; start < rows; start++) {
    if (codes[start] >= 0) continue;
    codes[start] = first.push(start) - 1;
    for (const pending = [start]; pending.length > 0;) {
      for (const row of neighbours[pending.pop()]) {
        if (codes[row] >= 0) continue;
        codes[row] = codes[start];
        if (link === "chain") pending.push(row);
      }
    }
  }
  return { codes: Uint32Array.from(codes), first: Uint32Array.from(first), count: first.length };
}

/** The pairs of all the chunks, in the order of `pairsWithin`. */
export function sortChunks(chunks) {
  const ranks = [];
  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += 2) ranks.push(chunk[at] * 2 ** 26 + chunk[at + 1]);
  }
  const pairs = new Uint32Array(2 * ranks.length);
  Float64Array.from(ranks)
    .sort()
    .forEach((rank, pair) => {
      pairs[2 * pair] = rank / 2 ** 26;
      pairs[2 * pair + 1] = rank % 2 ** 26;
    });
  return pairs;
}

/** Far quicker than `toEqual` on long arrays. */
export function expectSameRows(found, expected, label) {
  strictEqual(found.constructor, Uint32Array, label);
  const firstDifference = expected.findIndex((row, at) => row !== found[at]);
  deepStrictEqual([label, found.length, firstDifference], [label, expected.length, -1]);
}

/** Checks a call that lists pairs: sorted, and then in any order, in the buffer of a result of any other size. */
function expectListing(list, pairs, options, label) {
  const maxPairs = pairs.length / 2;
  expectSameRows(list({ ...options, maxPairs }), pairs, label);
  const reuse = new Uint32Array(Math.abs(options?.seed ?? 0) % (2 * pairs.length + 1)).fill(7);
  const unsorted = list({ ...options, maxPairs, sorted: false, reuse });
  expectSameRows(sortChunks([unsorted]), pairs, `${label}, unsorted`);
  if (reuse.length > pairs.length) strictEqual(unsorted.buffer, reuse.buffer, `${label}, reused`);
}

/** Checks that every call on one set of `rows` points tells of just these pairs. */
export function expectCallsToGive(pairs, rows, input, radius, options) {
  const count = pairs.length / 2;
  expectListing((given) => pairsWithin(input, radius, given), pairs, options, "pairsWithin");
  expectSameRows(sortChunks(iteratePairsWithin(input, radius, options)), pairs, "iteratePairsWithin");
  strictEqual(countPairsWithin(input, radius, options), count, "countPairsWithin");
  strictEqual(hasPairWithin(input, radius, options), count > 0, "hasPairWithin");
  for (const link of ["chain", "leader"]) {
    const found = cluster(input, radius, { ...options, link });
    const expected = clustersOfPairs(pairs, rows, link);
    expectSameRows(found.codes, expected.codes, link);
    expectSameRows(found.first, expected.first, link);
    strictEqual(found.count, expected.count, link);
  }
}

/** Checks every call against brute force. `toInput` puts rows in the form to be tested. */
export function expectNearCalls(points, radius, options, isWithin, toInput = (rows) => rows) {
  const pairs = pairsByBruteForce(points, isWithin);
  expectCallsToGive(pairs, points.length, toInput(points), radius, options);
  // One split in four leaves a side with a single point.
  const anywhere = Math.abs(options.seed) % (points.length + 1);
  const lone = options.seed & 4 ? Math.min(1, points.length) : Math.max(points.length - 1, 0);
  const split = options.seed & 3 ? anywhere : lone;
  const across = pairsAcross(pairs, split);
  const [a, b] = [points.slice(0, split), points.slice(split)].map(toInput);
  expectListing((given) => pairsBetween(a, b, radius, given), across, options, "pairsBetween");
}

/** The distance from some point to one of its nearest neighbours or, now and then, to any other. */
export function drawRadius(points, measure, random) {
  const centre = random.pick(points);
  const distances = Float64Array.from(points, (point) => measure(centre, point)).sort();
  return distances[1 + random.below(Math.min(points.length - 1, random.pick([1, 4, 12, Infinity])))];
}
