// Lists near pairs with their distances, in bounded memory however many there are.

import { closestPair, pairsWithin, PointIndex, type PointOptions } from "./library";
import { limits } from "./limits";

interface PointSet {
  readonly count: number;
  readonly coordinates: Float64Array;
  readonly options: PointOptions & { readonly dimensions: number };
}

type Pairs = Iterable<[i: number, j: number, distance: number]>;

/** Between these, a sum of squares has neither overflowed nor lost digits, so the library takes its plain root too. */
const [LEAST_PLAIN_SUM, GREATEST_PLAIN_SUM] = [1e-180, 1e180];

/** Queries that lie close together share work, so a search takes many of them. */
const MAX_QUERIES = 2 ** 21;

/** The pairs in order of i and j. */
export function findPairs(from: PointSet, to: PointSet, radius: number): Pairs {
  if (from.count === 0 || to.count === 0) return [];
  // `pairsWithin` is quicker than an index, but gives no distances, and only plain ones are cheap to measure again.
  const { coordinates, options } = from;
  const isPlain = from === to && options.metric === "euclidean" && options.box === undefined;
  const pairs =
    isPlain && unlessTooMany(() => pairsWithin(coordinates, radius, { ...options, maxPairs: limits.heldPairs }));
  return pairs ? withDistances(pairs, from) : searchInRanges(from, to, radius);
}

function* withDistances(pairs: Uint32Array, points: PointSet): Pairs {
  for (let at = 0; at < pairs.length; at += 2)
    yield [pairs[at], pairs[at + 1], measure(points, pairs[at], pairs[at + 1])];
}

/** The very distance that the library compared with the radius. */
function measure({ coordinates, options }: PointSet, i: number, j: number): number {
  const { dimensions } = options;
  let [sum, areEqual] = [0, true];
  for (let axis = 0; axis < dimensions; axis++) {
    const gap = coordinates[i * dimensions + axis] - coordinates[j * dimensions + axis];
    sum += gap * gap;
    areEqual &&= gap === 0;
  }
  if (areEqual || (sum > LEAST_PLAIN_SUM && sum < GREATEST_PLAIN_SUM)) return Math.sqrt(sum);
  const ends = [i, j].map((row) => coordinates.subarray(row * dimensions, (row + 1) * dimensions));
  return closestPair(ends, options)!.distance;
}

/** Searches for a range of i at a time, which shrinks where the pairs are many. */
function* searchInRanges(from: PointSet, to: PointSet, radius: number): Pairs {
  const index = PointIndex.build(to.coordinates, to.options);
  const { dimensions } = from.options;
  for (let start = 0, step = MAX_QUERIES; start < from.count;) {
    const count = Math.min(step, from.count - start);
    const queries = from.coordinates.subarray(start * dimensions, (start + count) * dimensions);
    const maxPairs = count > 1 ? limits.heldPairs : Infinity;
    const lists = unlessTooMany(() => index.neighbors(queries, radius, { distances: true, maxPairs }));
    if (!lists) {
      step = Math.ceil(count / 4);
      continue;
    }
    const { offsets, indices, distances } = lists;
    for (let query = 0; query < count; query++) {
      const i = start + query;
      for (let at = offsets[query]; at < offsets[query + 1]; at++) {
        if (from !== to || i < indices[at]) yield [i, indices[at], distances[at]];
      }
    }
    start += count;
    if (4 * indices.length < limits.heldPairs) step = Math.min(2 * step, MAX_QUERIES);
  }
}

function unlessTooMany<Result>(search: () => Result): Result | undefined {
  try {
    return search();
  } catch (error) {
    if ((error as { code?: string }).code !== "ERR_TOO_MANY_PAIRS") throw error;
    return undefined;
  }
}
