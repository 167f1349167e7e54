// The calls that list, count or detect the pairs within a radius. Each sweeps a grid where the pairs are few, and walks
// a tree where they are many.

import { pointKernels } from "../../build/points";
import { ALL_POINTS, LATER_ROWS } from "../../build/tree";
import { rangeError } from "../errors";
import type { Fresh } from "../input/arrays";
import type { AnyRecord } from "../input/layout";
import { checkWholeNumber, readOptions } from "../input/options";
import { randomFor, type Random } from "../random";
import { sortWords } from "../sort/words";
import { pointTuning } from "../tuning";
import { reinterpret } from "../wasm/pointer";
import { withScratch, type Scratch } from "../wasm/scratch";
import { findLists, readPairs, type Allowance } from "./search/lists";
import { PairList } from "./search/pair-list";
import { sieve, suitsSieve } from "./search/sieve";
import { sparseMatches, type Matches } from "./search/sweep";
import { buildTree, buildTrees } from "./search/tree";
import { countMatches, searchPairs, treeMatches } from "./search/walk";
import { loadPoints, sliceBlock, type PointBlock } from "./space/block";
import { checkRadius, outerBound, placeRadii, type Radius } from "./space/radius";
import { POINT_OPTIONS, readPoints, type PointOptions, type PointInput } from "./space/read";
import { loadSource, openSource, sampleSource, type Source } from "./space/source";
import { readTwoSets } from "./space/two-sets";

/** Options of {@link pairsWithin} and {@link pairsBetween}. */
export interface PairsOptions<Row = AnyRecord> extends PointOptions<Row> {
  /** More pairs than this are an error. The default is 2^26, which is a result of 512 MiB. */
  maxPairs?: number;
}

export const PAIRS_OPTIONS = [...POINT_OPTIONS, "maxPairs"] as const;

const DEFAULT_MAX_PAIRS = 2 ** 26;

/** This many pairs, with the spare copy that sorting them may take, fill all that WebAssembly can address. */
const MAX_LISTED_PAIRS = 2 ** 28;

const IN_CHUNKS = "take them in chunks with iteratePairsWithin";

/** Every pair of points at most `radius` apart, as `[i0, j0, i1, j1, ...]` with `i < j`, sorted by `(i, j)`. */
export function pairsWithin<Row = AnyRecord>(
  points: PointInput<Row>,
  radius: Radius,
  options?: PairsOptions<Row>,
): Fresh<Uint32Array> {
  const settings = readOptions("pairsWithin", options, PAIRS_OPTIONS);
  const allowance = readAllowance(settings.maxPairs, DEFAULT_MAX_PAIRS, IN_CHUNKS);
  return withPoints(points, radius, settings, (scratch, block, random) => {
    const matches = sparseMatches(scratch, block, radius, random, pointTuning.maxListedCollisions);
    if (matches) return listSorted(scratch, block, matches, 0, allowance);
    const tree = buildTree(scratch, block, random);
    const search = { ...searchPairs(tree, placeRadii(scratch, radius)), scope: LATER_ROWS };
    return readPairs(scratch, findLists(scratch, search, allowance));
  });
}

/** Every point `i` of `a` and `j` of `b` at most `radius` apart, as `[i0, j0, i1, j1, ...]` sorted by `(i, j)`. */
export function pairsBetween<A = AnyRecord, B = AnyRecord>(
  a: PointInput<A>,
  b: PointInput<B>,
  radius: Radius,
  options?: PairsOptions<A | B>,
): Fresh<Uint32Array> {
  const settings = readOptions("pairsBetween", options, PAIRS_OPTIONS);
  const allowance = readAllowance(settings.maxPairs, DEFAULT_MAX_PAIRS, IN_CHUNKS);
  const sets = readTwoSets(a, b, settings);
  checkRadius(radius);
  const random = randomFor(options?.seed);
  return withScratch((scratch) => {
    const both = loadPoints(scratch, ...sets);
    if (sets.length < 2) return new Uint32Array(0);
    const split = sets[0].rows;
    const [first, second] = [sliceBlock(scratch, both, 0, split), sliceBlock(scratch, both, split, both.rows)];
    // A grid also pairs each set with itself, which is a waste if one is far the larger.
    const isLopsided = Math.min(first.rows, second.rows) * pointTuning.lopsidedRows < both.rows;
    const matches = !isLopsided && sparseMatches(scratch, both, radius, random, pointTuning.maxListedCollisions);
    if (matches) return listSorted(scratch, both, matches, split, allowance);

    const pairsOf = (queries: PointBlock, targets: PointBlock): Fresh<Uint32Array> => {
      const search = { ...buildTrees(scratch, queries, targets, random), radii: placeRadii(scratch, radius) };
      return readPairs(scratch, findLists(scratch, { ...search, scope: ALL_POINTS }, allowance));
    };
    if (!isLopsided || first.rows < second.rows) return pairsOf(first, second);
    return transpose(
      scratch,
      scratch.frame(() => pairsOf(second, first)),
    );
  });
}

/** Turns each pair around, and sorts them anew, in place. As a word, a pair already has its second row on top. */
function transpose(scratch: Scratch, pairs: Fresh<Uint32Array>): Fresh<Uint32Array> {
  const words = reinterpret<"u64">(scratch.u32.reserveCopy(pairs));
  sortWords(scratch, "u64", words, pairs.length / 2);
  pointKernels(scratch).unrankPairs(words, pairs.length / 2, 0);
  scratch.u32.read(reinterpret(words), pairs.length, pairs);
  return pairs;
}

/** The number of pairs of points at most `radius` apart. It may pass 2^32. */
export function countPairsWithin<Row = AnyRecord>(
  points: PointInput<Row>,
  radius: Radius,
  options?: PointOptions<Row>,
): number {
  const settings = readOptions("countPairsWithin", options, POINT_OPTIONS);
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
  const set = readPoints(points, "points", readOptions("hasPairWithin", options, POINT_OPTIONS));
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

function listSorted(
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
