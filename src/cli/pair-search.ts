// Lists near pairs with their distances, in bounded memory however many there are.

import { neighbors, PointIndex, type NeighborLists, type PointOptions } from "./library";
import { limits } from "./limits";

interface PointSet {
  readonly count: number;
  readonly coordinates: Float64Array;
  readonly options: PointOptions & { readonly dimensions: number };
}

type Pairs = Iterable<[i: number, j: number, distance: number]>;

/** Queries that lie close together share work, so a search takes many of them. */
const MAX_QUERIES = 2 ** 21;

/** The pairs in order of i and j. */
export function findPairs(from: PointSet, to: PointSet, radius: number): Pairs {
  if (from.count === 0 || to.count === 0) return [];
  // One set needs no index, if all its pairs can be held at once.
  const options = { ...from.options, distances: true, maxPairs: limits.heldPairs } as const;
  const lists = from === to && unlessTooMany(() => neighbors(from.coordinates, radius, options));
  return lists ? pairsOf(lists, 0, true) : searchInRanges(from, to, radius);
}

/** The pairs in the lists of the queries from `start` on. Within one set, each pair is listed from both of its ends. */
function* pairsOf({ offsets, indices, distances }: Required<NeighborLists>, start: number, isOneSet: boolean): Pairs {
  for (let query = 0; query < offsets.length - 1; query++) {
    const i = start + query;
    for (let at = offsets[query]; at < offsets[query + 1]; at++) {
      if (!isOneSet || i < indices[at]) yield [i, indices[at], distances[at]];
    }
  }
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
    yield* pairsOf(lists, start, from === to);
    start += count;
    if (4 * lists.indices.length < limits.heldPairs) step = Math.min(2 * step, MAX_QUERIES);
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
