// Rabin's algorithm, as in Figure 1 of Dietzfelbinger, Hagerup, Katajainen and Penttonen, "A Reliable Randomized
// Algorithm for the Closest-Pair Problem" (1997).

import { classicKernels } from "../../../build/classic";
import { describe, rangeError, typeError } from "../../errors";
import type { AnyRecord } from "../../input/layout";
import { readOptions } from "../../input/options";
import { group } from "../../keys/grouping";
import { earliestRepeat, type ClosestPair } from "../../points/closest-pair";
import { gatherBlock, loadPoints, type PointBlock } from "../../points/space/block";
import { POINT_OPTIONS, readPoints, type PointOptions, type PointInput } from "../../points/space/read";
import { randomFor, type Random } from "../../random";
import { withScratch, type Scratch } from "../../wasm/scratch";
import type { Axis } from "./axis";
import { Contest, type CountedPair, type PairStats } from "./contest";
import { checkCoordinates, checkDimensions, checkOpenSpace, deterministicClosestPair } from "./deterministic";
import { CountedDraws, fourWiseIndices, independentIndices } from "./sampling";

/** Options of {@link rabinClosestPair}. */
export interface RabinOptions<Row = AnyRecord> extends PointOptions<Row> {
  /** How the sample is drawn: `"independent"`, the default, or `"four-wise"`, which takes O(log n) random bits. */
  sampling?: "independent" | "four-wise";
}

/** What {@link rabinClosestPair} drew and did. */
export interface RabinStats extends PairStats {
  /** The distinct rows in the sample: the paper's s'. */
  sampleSize: number;
  /** The least distance in the sample: the paper's delta 0. It is infinite for a sample of one row. */
  sampleDistance: number;
  /** The bits that drawing the sample took. */
  randomBits: number;
}

/** Each dimension doubles the number of grids, and every grid groups all of the points. */
const MAX_DIMENSIONS = 10;

/** The answer of `closestPair`, by one random sample and 2^d shifted grids. It takes up to 10 dimensions. */
export function rabinClosestPair<Row = AnyRecord>(
  points: PointInput<Row>,
  options?: RabinOptions<Row>,
): CountedPair<RabinStats> | null {
  const set = readPoints(points, "points", readOptions("rabinClosestPair", options, [...POINT_OPTIONS, "sampling"]));
  checkCoordinates(set);
  checkOpenSpace(set);
  checkDimensions(set, MAX_DIMENSIONS, "Rabin's algorithm, which lays 2^d grids, takes");
  const drawIndices = readSampling(options?.sampling);
  const random = randomFor(options?.seed);
  return withScratch((scratch) => {
    const block = loadPoints(scratch, set);
    if (block.rows < 2) return null;

    // Step 1. Take a random sample, and eliminate repetitions.
    const draws = new CountedDraws(random);
    const sample = Uint32Array.from(new Set(drawIndices(block.rows, draws)));

    // Step 2. Deterministically compute a closest pair within the sample.
    const { pair, evaluations } = closestInSample(scratch, block, sample);
    const sampleDistance = pair?.distance ?? Infinity;
    const stats = {
      sampleSize: sample.length,
      sampleDistance,
      distanceEvaluations: evaluations,
      randomBits: draws.bits,
    };
    // The paper stops at any repeat. The least one takes one more grouping, of the points themselves.
    if (sampleDistance === 0) return { ...earliestRepeat(scratch, set, random), stats };

    // Step 3. Consider the overlapping grids.
    const contest = new Contest(scratch, block);
    if (pair) contest.enter(sample[pair.i], sample[pair.j]);
    searchGrids(contest, random);
    stats.distanceEvaluations += contest.evaluations;
    return { ...contest.best()!, stats };
  });
}

function readSampling(sampling: unknown = "independent"): typeof independentIndices {
  if (sampling === "independent") return independentIndices;
  if (sampling === "four-wise") return fourWiseIndices;
  const error = typeof sampling === "string" ? rangeError : typeError;
  throw error("ERR_OPTION", `sampling must be "independent" or "four-wise", not ${describe(sampling)}.`);
}

/** The pair is given by its places in `sample`. */
function closestInSample(
  scratch: Scratch,
  block: PointBlock,
  sample: Uint32Array,
): { pair: ClosestPair | null; evaluations: number } {
  return scratch.frame(() => {
    const list = scratch.u32.reserveCopy(sample);
    const contest = new Contest(scratch, gatherBlock(scratch, block, list, sample.length));
    deterministicClosestPair(contest);
    return { pair: contest.best(), evaluations: contest.evaluations };
  });
}

/** A pair within delta on every axis shares a cell in one of the 2^d grids of resolution 2 delta (Remark 3.2). */
function searchGrids(contest: Contest, random: Random): void {
  // A hair wider than the radius, since a gap may have been rounded down to it.
  const delta = contest.radius() * (1 + 2 ** -50) + Number.MIN_VALUE;
  const cells = contest.axes.map((axis) => [0, 1].map((shift) => cellsAlong(axis, delta, shift)));
  for (let shifts = 0; shifts < 2 ** cells.length; shifts++) {
    // Step 3a. Group the points. Bit k of `shifts` says whether axis k is shifted.
    const columns = cells.map((byShift, axis) => byShift[(shifts >> axis) & 1]);
    const { order, offsets, count } = group({ columns }, { seed: random.next() });

    // Step 3b. In each group find a closest pair, by brute force.
    for (let cell = 0; cell < count; cell++) {
      if (offsets[cell + 1] - offsets[cell] > 1) contest.enterAll(order.subarray(offsets[cell], offsets[cell + 1]));
    }
  }
}

/** One component of the group index: floor((x + shift delta) / 2 delta). */
function cellsAlong({ values }: Axis, delta: number, shift: number): BigUint64Array {
  return withScratch((scratch) => {
    const cells = scratch.u64.reserve(values.length);
    scratch.writeBytes(cells, values, 0, values.length);
    classicKernels(scratch).toDoubleCells(cells, values.length, values instanceof BigUint64Array, delta, shift);
    return scratch.u64.read(cells, values.length);
  });
}
