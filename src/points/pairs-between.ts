// The pairs within a radius that have one point in each of two sets.

import { pointKernels } from "../../build/points";
import { ALL_POINTS } from "../../build/tree";
import type { Fresh } from "../input/arrays";
import type { AnyRecord } from "../input/layout";
import { readPointOptions } from "./space/options";
import { randomFor, type Random } from "../random";
import { sortWords } from "../sort/words";
import { pointTuning } from "./tuning";
import { reinterpret } from "../wasm/pointer";
import { withScratch, type Scratch } from "../wasm/scratch";
import { listSorted, PAIRS_OPTIONS, readPairAllowance, type PairsOptions } from "./pairs";
import { findRowsNear } from "./search/crop";
import { findLists, readPairs, type Allowance } from "./search/lists";
import { sparseMatches } from "./search/sweep";
import { buildTrees } from "./search/tree";
import { loadPoints, sliceBlock, type PointBlock } from "./space/block";
import { checkRadius, placeRadii, type Radius } from "./space/radius";
import { takePoints, type PointInput, type PointSet } from "./space/read";
import { readTwoSets } from "./space/two-sets";

/** Every point `i` of `a` and `j` of `b` at most `radius` apart, as `[i0, j0, i1, j1, ...]` sorted by `(i, j)`. */
export function pairsBetween<A = AnyRecord, B = AnyRecord>(
  a: PointInput<A>,
  b: PointInput<B>,
  radius: Radius,
  options?: PairsOptions<A | B>,
): Fresh<Uint32Array> {
  const settings = readPointOptions("pairsBetween", options, PAIRS_OPTIONS);
  const allowance = readPairAllowance(settings.maxPairs);
  const sets = readTwoSets(a, b, settings);
  checkRadius(radius);
  const random = randomFor(options?.seed);
  return withScratch((scratch) => {
    const larger = Number(sets.at(-1)!.rows > sets[0].rows);
    const near =
      sets.length === 2 &&
      isLopsided(sets) &&
      scratch.frame(() => findRowsNear(scratch, sets[larger], sets[1 - larger], radius));
    if (!near) return findPairs(scratch, sets, radius, random, allowance);
    sets[larger] = takePoints(sets[larger], near);
    const pairs = findPairs(scratch, sets, radius, random, allowance);
    // The rows rise, so the pairs stay in order.
    for (let at = larger; at < pairs.length; at += 2) pairs[at] = near[pairs[at]];
    return pairs;
  });
}

function isLopsided([first, second]: readonly PointSet[]): boolean {
  return Math.min(first.rows, second.rows) * pointTuning.lopsidedRows < first.rows + second.rows;
}

function findPairs(
  scratch: Scratch,
  sets: readonly PointSet[],
  radius: Radius,
  random: Random,
  allowance: Allowance,
): Fresh<Uint32Array> {
  const both = loadPoints(scratch, ...sets);
  const split = sets[0].rows;
  if (split === 0 || split === both.rows) return new Uint32Array(0);
  // A grid also pairs each set with itself, which is a waste if one is far the larger.
  const matches = !isLopsided(sets) && sparseMatches(scratch, both, radius, random, pointTuning.maxListedCollisions);
  if (matches) return listSorted(scratch, both, matches, split, allowance);

  const [first, second] = [sliceBlock(scratch, both, 0, split), sliceBlock(scratch, both, split, both.rows)];
  const pairsOf = (queries: PointBlock, targets: PointBlock): Fresh<Uint32Array> => {
    const search = { ...buildTrees(scratch, queries, targets, random), radii: placeRadii(scratch, radius) };
    return readPairs(scratch, findLists(scratch, { ...search, scope: ALL_POINTS }, allowance));
  };
  if (!isLopsided(sets) || first.rows < second.rows) return pairsOf(first, second);
  return transpose(
    scratch,
    scratch.frame(() => pairsOf(second, first)),
  );
}

/** Turns each pair around, and sorts them anew, in place. As a word, a pair already has its second row on top. */
function transpose(scratch: Scratch, pairs: Fresh<Uint32Array>): Fresh<Uint32Array> {
  const words = reinterpret<"u64">(scratch.u32.reserveCopy(pairs));
  sortWords(scratch, "u64", words, pairs.length / 2);
  pointKernels(scratch).unrankPairs(words, pairs.length / 2, 0);
  scratch.u32.read(reinterpret(words), pairs.length, pairs);
  return pairs;
}
