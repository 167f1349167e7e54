// The calls that list, count or detect the pairs within a radius. Each sweeps a grid where the pairs are few, and walks
// a tree where they are many.

import { LATER_ROWS } from "../../build/tree";
import { rangeError } from "../errors";
import type { Fresh } from "../input/arrays";
import type { AnyRecord } from "../input/layout";
import { checkWholeNumber } from "../input/options";
import { readPointOptions } from "./space/options";
import { randomFor, type Random } from "../random";
import { pointTuning } from "./tuning";
import { withScratch, type Scratch } from "../wasm/scratch";
import { findLists, readPairs, type Allowance } from "./search/lists";
import { PairList } from "./search/pair-list";
import { sieve, suitsSieve } from "./search/sieve";
import { sparseMatches, type Matches } from "./search/sweep";
import { buildTree } from "./search/tree";
import { countMatches, searchPairs, treeMatches } from "./search/walk";
import { loadPoints, type PointBlock } from "./space/block";
import { checkRadius, outerBound, placeRadii, type Radius } from "./space/radius";
import { POINT_OPTIONS, readPoints, type PointOptions, type PointInput } from "./space/read";
import { loadSource, openSource, sampleSource, type Source } from "./space/source";

/** Options of {@link pairsWithin} and {@link pairsBetween}. */
export interface PairsOptions<Row = AnyRecord> extends PointOptions<Row> {
  /** More pairs than this are an error. The default is 2^26, which is a result of 512 MiB. */
  maxPairs?: number;
}

export const PAIRS_OPTIONS = [...POINT_OPTIONS, "maxPairs"] as const;

const DEFAULT_MAX_PAIRS = 2 ** 26;

/** This many pairs, with the spare copy that sorting them may take, fill all that WebAssembly can address. */
const MAX_LISTED_PAIRS = 2 ** 28;

/** Every pair of points at most `radius` apart, as `[i0, j0, i1, j1, ...]` with `i < j`, sorted by `(i, j)`. */
export function pairsWithin<Row = AnyRecord>(
  points: PointInput<Row>,
  radius: Radius,
  options?: PairsOptions<Row>,
): Fresh<Uint32Array> {
  const settings = readPointOptions("pairsWithin", options, PAIRS_OPTIONS);
  const allowance = readPairAllowance(settings.maxPairs);
  return withPoints(points, radius, settings, (scratch, block, random) => {
    const matches = sparseMatches(scratch, block, radius, random, pointTuning.maxListedCollisions);
    if (matches) return listSorted(scratch, block, matches, 0, allowance);
    const tree = buildTree(scratch, block, random);
    const search = { ...searchPairs(tree, placeRadii(scratch, radius)), scope: LATER_ROWS };
    return readPairs(scratch, findLists(scratch, search, allowance));
  });
}

/** The number of pairs of points at most `radius` apart. It may pass 2^32. */
export function countPairsWithin<Row = AnyRecord>(
  points: PointInput<Row>,
  radius: Radius,
  options?: PointOptions<Row>,
): number {
  const settings = readPointOptions("countPairsWithin", options, POINT_OPTIONS);
  return withPoints(points, radius, settings, (scratch, block, random) => {
    const matches = sparseMatches(scratch, block, radius, random);
    if (!matches)
      return countMatches(scratch, searchPairs(buildTree(scratch, block, random), placeRadii(scratch, radius)));
    let total = 0;
    for (let count; (count = matches.next()) > 0;) total += count;
    return total;
  });
}

/** Whether any two points are at most `radius` apart. It stops at the first pair that it finds. */
export function hasPairWithin<Row = AnyRecord>(
  points: PointInput<Row>,
  radius: Radius,
  options?: PointOptions<Row>,
): boolean {
  const set = readPoints(points, "points", readPointOptions("hasPairWithin", options, POINT_OPTIONS));
  checkRadius(radius);
  const random = randomFor(options?.seed);
  return withScratch((scratch) => hasPair(scratch, openSource(scratch, set), radius, random));
}

function hasPair(scratch: Scratch, source: Source, radius: Radius, random: Random): boolean {
  if (source.rows > pointTuning.bruteForcePoints) {
    // Either a sample has a pair, or pairs are rare enough for the sieve.
    const sample = sampleSource(scratch, source, random);
    if (scratch.frame(() => hasPair(scratch, sample, radius, random))) return true;
    if (suitsSieve(sample))
      source = sieve(scratch, source, sample, outerBound(scratch, sample, radius), random).survivors;
  }
  const block = loadSource(scratch, source);
  const matches =
    sparseMatches(scratch, block, radius, random) ??
    treeMatches(scratch, buildTree(scratch, block, random), placeRadii(scratch, radius));
  return matches.next() > 0;
}

/** Checks the arguments of a call that takes points and a radius, and runs `task` on the points in scratch memory. */
export function withPoints<Result>(
  points: PointInput,
  radius: Radius,
  options: PointOptions,
  task: (scratch: Scratch, block: PointBlock, random: Random) => Result,
): Result {
  const set = readPoints(points, "points", options);
  checkRadius(radius);
  const random = randomFor(options.seed);
  return withScratch((scratch) => task(scratch, loadPoints(scratch, set), random));
}

/** Reads the option `maxPairs`. `lastResort` is a cure that works however many the pairs are. */
export function readAllowance(maxPairs: number | undefined, byDefault: number, lastResort: string): Allowance {
  if (maxPairs !== undefined && maxPairs !== Infinity) checkWholeNumber("maxPairs", maxPairs, 0);
  const most = Math.min(maxPairs ?? byDefault, MAX_LISTED_PAIRS);
  const cure = most < MAX_LISTED_PAIRS ? "Lower it, raise maxPairs," : "No result can hold them. Lower it,";
  const refuse = (): Error =>
    rangeError("ERR_TOO_MANY_PAIRS", `More than ${most} pairs are within the radius. ${cure} or ${lastResort}.`);
  return { most, refuse };
}

export function readPairAllowance(maxPairs: number | undefined): Allowance {
  return readAllowance(maxPairs, DEFAULT_MAX_PAIRS, "take them in chunks with iteratePairsWithin");
}

export function listSorted(
  scratch: Scratch,
  block: PointBlock,
  matches: Matches,
  split: number,
  allowance: Allowance,
): Fresh<Uint32Array> {
  const list = new PairList(scratch, matches, block.rows, split);
  while (list.grow()) if (list.length > allowance.most) throw allowance.refuse();
  return list.sort(block).read();
}
