// The closest pair by an exhaustive search, as the least of each point's nearest.
//
// A few rows' nearest distances bound the answer. What people look for is mostly a near copy, far below that bound, and
// a search within a small radius is far cheaper. So fractions of the bound are tried first.

import { pointKernels } from "../../../build/points";
import { codeNumbers } from "../../keys/code-numbers";
import type { Scratch } from "../../wasm/scratch";
import { closestOf, type ClosestPair, type Outcome } from "../results/closest";
import { oneSet } from "../results/exhaustive";
import type { NearestPoints } from "../results/nearest-query";
import { loadPoints } from "../space/block";
import { takePoints, type PointSet } from "../space/read";
import { takeDistinct, type Exhaustive } from "./distinct";

const SAMPLED_ROWS = 8;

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
  const bound = isAtZero ? 0 : scratch.frame(() => boundClosest(exhaustive, set));
  const search = open(oneSet(set));
  for (const fraction of set.isHamming ? FRACTIONS.bits : FRACTIONS.scan) {
    // The cosine distance is a square.
    const radius = bound * fraction ** (set.isCosine ? 2 : 1);
    const best = leastOf(
      scratch,
      set,
      scratch.frame(() => search.nearest({ k: 1, radius, skipCopies })),
    );
    if (best) return rows ? { ...best, i: rows[best.i], j: rows[best.j] } : best;
  }
  return null;
}

function boundClosest({ open }: Exhaustive, targets: PointSet): number {
  const sample = Array.from({ length: SAMPLED_ROWS }, (_, at) => Math.floor((at * targets.rows) / SAMPLED_ROWS));
  const search = open({ queries: takePoints(targets, sample), targets });
  return Math.min(...search.nearest({ k: 1, radius: Infinity, skipCopies: true }).distances);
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
