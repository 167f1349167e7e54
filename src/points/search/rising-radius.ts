// The closest pair by an exhaustive search, as the least of each point's nearest.
//
// A few rows' nearest distances bound the answer. What people look for is mostly a near copy, far below the usual gap,
// and a search within a small radius is far cheaper. So fractions of that gap are tried first. Within the smallest, a
// grid on a few axes leaves hardly any points to search, which makes the work linear.

import { pointKernels } from "../../../build/points";
import { allocate } from "../../input/arrays";
import { codeNumbers } from "../../keys/code-numbers";
import type { Scratch } from "../../wasm/scratch";
import { closestOf, type ClosestPair, type Outcome } from "../results/closest";
import { oneSet } from "../results/exhaustive";
import { passingRows } from "../results/filter";
import type { NearestPoints } from "../results/nearest-query";
import { PairList } from "../results/pair-list";
import { loadPoints } from "../space/block";
import { partOf, takePoints, type PointSet } from "../space/read";
import { pointTuning } from "../tuning";
import { sparseMatches } from "./choose";
import { takeDistinct, type Exhaustive } from "./distinct";

const SAMPLED_ROWS = 8;

const GRIDDED_AXES = 4;

/** The cost of a scan grows gently with the radius, and that of grouping bits steeply. So the latter takes more steps. */
const FRACTIONS = { scan: [1 / 4, 1], bits: [1 / 8, 1 / 4, 3 / 8, 1 / 2, 1] };

/** Below this distance, pairs of integers that seem to tie truly do. */
const LEAST_ROUNDED = 2 ** 26;

export function closestByRisingRadius(exhaustive: Exhaustive, all: PointSet, skipCopies: boolean): Outcome {
  const { scratch, random, open, check } = exhaustive;
  const copies = codeNumbers(scratch, all, random);
  const isAtZero = copies.count < all.rows && !skipCopies;
  // Under the cosine, an earlier pair may be at 0 without being equal.
  if (isAtZero && !all.isCosine) return (check(all), "repeats");
  const { set, rows } = takeDistinct(exhaustive, all, 2, copies);
  const gaps = isAtZero ? [0] : scratch.frame(() => sampleGaps(exhaustive, set));
  const [bound, usual] = [gaps[0], gaps[gaps.length >> 1]];
  const closestAmong = (part: PointSet, radii: number[]): ClosestPair | null =>
    scratch.frame(() => {
      const search = open(oneSet(part));
      let best: ClosestPair | null = null;
      for (const radius of radii) best ??= leastOf(scratch, part, search.nearest({ k: 1, radius, skipCopies }));
      return best;
    });

  const tiny = Math.min(bound, usual / Math.sqrt(set.rows * set.dimensions));
  const suspects = scratch.frame(() => findSuspects(exhaustive, set, tiny));
  const nearCopy = suspects?.length ? inRows(closestAmong(takePoints(set, suspects), [tiny]), suspects) : null;
  // The cosine distance is a square.
  const radii = FRACTIONS[set.isHamming ? "bits" : "scan"].map((share) =>
    Math.min(bound, usual * share ** (set.isCosine ? 2 : 1)),
  );
  return inRows(nearCopy ?? closestAmong(set, radii), rows);
}

function inRows(pair: ClosestPair | null, rows?: Uint32Array): ClosestPair | null {
  return pair && rows ? { ...pair, i: rows[pair.i], j: rows[pair.j] } : pair;
}

/** The rows that have another within the radius along a few of the axes, if a grid finds such pairs to be few. */
function findSuspects({ scratch, random }: Exhaustive, set: PointSet, radius: number): Uint32Array | undefined {
  if (set.isCosine || set.isHamming || radius === Infinity) return undefined;
  const dimensions = Math.min(GRIDDED_AXES, set.dimensions);
  const parts = Array.from({ length: dimensions }, (_, at) => {
    const axis = Math.floor(((at + 0.5) * set.dimensions) / dimensions);
    const { values, width } = partOf(set, axis);
    const column = allocate(Float64Array, set.rows);
    for (let row = 0; row < set.rows; row++) column[row] = values[row * width + (axis % width)] as number;
    return { values: column, width: 1 };
  });
  const block = loadPoints(scratch, { ...set, dimensions, parts });
  // Twice the radius is safe from any rounding.
  const matches = sparseMatches(scratch, block, 2 * radius, random, pointTuning.maxCollisions);
  if (!matches) return undefined;
  const list = new PairList(scratch, matches);
  while (list.grow());
  const isSuspect = new Uint8Array(set.rows);
  for (const row of scratch.u32.view(list.pairs, 2 * list.length)) isSuspect[row] = 1;
  return passingRows((row) => isSuspect[row], set.rows);
}

/** The distances from a few rows to their nearest others, in rising order. */
function sampleGaps({ open }: Exhaustive, targets: PointSet): Float64Array {
  const sample = Array.from({ length: SAMPLED_ROWS }, (_, at) => Math.floor((at * targets.rows) / SAMPLED_ROWS));
  const search = open({ queries: takePoints(targets, sample), targets });
  return search.nearest({ k: 1, radius: Infinity, skipCopies: true }).distances.sort();
}

/** The first row at the least distance has its least partner, and that is a later row. */
function leastOf(scratch: Scratch, set: PointSet, { indices, distances }: NearestPoints): ClosestPair | null {
  let i = -1;
  for (let row = 0; row < set.rows; row++) if (indices[row] >= 0 && (i < 0 || distances[row] < distances[i])) i = row;
  if (i < 0) return null;
  const distance = distances[i];
  if (!set.isIntegral || distance < LEAST_ROUNDED) return { i, j: indices[i], distance };

  const tied = Uint32Array.from(
    [...indices].flatMap((other, row) => (distances[row] === distance ? [row, other] : [])),
  );
  const pairs = scratch.u32.reserve(tied.length);
  pointKernels(scratch).fillWithIndices(pairs, tied.length);
  const batches = [tied.length / 2];
  const block = loadPoints(scratch, takePoints(set, tied));
  return closestOf(
    scratch,
    { block, rows: scratch.u32.reserveCopy(tied), pairs, next: () => batches.pop() ?? 0 },
    distance,
  );
}
