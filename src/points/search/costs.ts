// Foretells whether the scan or the tree would be the quicker search. A grid is taken only where it beats the tree.
//
// The scan's time follows from the sizes. The tree's depends on how many dimensions the points really fill, so a few
// queries are tried on the trees of ever larger samples, and the growth of their work is carried on to the whole set.

import type { Random } from "../../random";
import { MAX_SCRATCH_BYTES, type Scratch } from "../../wasm/scratch";
import { outerBound, type Radius } from "../space/radius";
import { takePoints, type PointSet } from "../space/read";
import { loadSides, type Sides } from "../space/two-sets";
import { tryTree, type TrialCounts } from "../tree/trial";
import { pointTuning } from "../tuning";

/** What a call looks for around each query: the points within a radius, the `k` nearest, or the `k` nearest of those. */
export interface Reach {
  readonly radius?: Radius | ArrayLike<Radius>;
  readonly k?: number;
  /** What the call keeps of that, where this spares the tree work: one closest pair, or only which points are linked. */
  readonly goal?: "closest" | "links";
}

/** Nanoseconds on a desktop processor, for one of something and for each of its axes. Only their ratios matter. */
type Cost = readonly [each: number, perAxis: number];

const SCAN_SETUP: Cost = [600_000, 1000];
const SCAN_LOAD: Cost = [300, 5];
const SCAN_PAIR: Cost = [0.45, 0.035];
const SCAN_MATCH: Cost = [15, 0.2];
/** A point in one level of a tree that is built. */
const TREE_LEVEL: Cost = [4, 2];
/** A box or a point that a lone query meets. */
const TREE_STEP: Cost = [20, 0.4];
/** A pair that is compared as a whole leaf of queries looks within a radius. */
const TREE_PAIR: Cost = [1, 0.3];
/** A point of a sample, which is copied out, built into a tree and met by the trial's queries. */
const TRIAL_POINT: Cost = [300, 20];

/** Where a tree has a chance, the points fill few dimensions, and the scan compares about this many axes at most. */
const SCANNED_AXES = 16;

/** The tree passes over what is already linked. Points in a crowd are taken to leave it this share of their work. */
const LINKED_SHARE = 1 / 16;

const TRIAL_QUERIES = 16;

/** Each sample is this many times the last. */
const SAMPLE_GROWTH = 4;

/** The power by which steps grow falls as a tree deepens, unless it is 1. Raising it to this allows for that. */
const POWER_DECAY = 1.5;

/** Whether to scan sides that the scan can take. They need not have been loaded or checked. */
export function prefersScan(scratch: Scratch, sides: Sides, reach: Reach, random: Random): boolean {
  const { queries, targets } = sides;
  const { dimensions } = targets;
  if (dimensions < pointTuning.minScanDimensions || queries.rows * targets.rows < pointTuning.minScanPairs)
    return false;
  // A tree takes 64-bit coordinates, and may need as much again for its boxes.
  if (16 * dimensions * pointCountOf(sides) > MAX_SCRATCH_BYTES) return true;

  let counts = guessCounts(targets);
  let last: TrialCounts | undefined;
  for (let rows = pointTuning.firstTrialPoints; rows < targets.rows; rows *= SAMPLE_GROWTH) {
    const [scan, tree] = [scanCost(sides, reach, counts), treeCost(sides, reach, counts)];
    if (rows * costOf(TRIAL_POINT, dimensions) > pointTuning.maxTrialShare * Math.min(scan, tree)) break;
    if (last && scan < buildCost(sides)) break;
    const tried = trySample(scratch, sides, reach, rows, random);
    if (!tried) return true;
    // One sample alone shows no growth, but it does show a crowd, which would slow the scan.
    const ratio = targets.rows / rows;
    counts = {
      steps: last ? extrapolateSteps(last.steps, tried.steps, ratio) : counts.steps,
      matches: tried.matches * ratio,
      loners: tried.loners,
    };
    last = tried;
  }
  return scanCost(sides, reach, counts) < pointTuning.maxScanCost * treeCost(sides, reach, counts);
}

/** Without a trial, the points are taken to fill their dimensions. Each one more about doubles a query's work. */
function guessCounts({ dimensions }: PointSet): TrialCounts {
  return { steps: 2 * 1.8 ** Math.min(dimensions, 64), matches: 0, loners: 1 };
}

/** It is undefined if a point is at fault. The search itself then finds the first such, and names its true row. */
function trySample(
  scratch: Scratch,
  sides: Sides,
  reach: Reach,
  rows: number,
  random: Random,
): TrialCounts | undefined {
  const { radius = Infinity, k, goal } = reach;
  // The closest of all pairs spans a ball that is as many times smaller than a usual point's as there are points.
  const fractionOfNearest = goal === "closest" ? sides.targets.rows ** (-1 / sides.targets.dimensions) : k ? 1 : 0;
  const [queryRows, targetRows] = [
    drawRows(sides.queries, Math.min(TRIAL_QUERIES, sides.queries.rows), random),
    drawRows(sides.targets, rows, random),
  ];
  const taken = new Set(sides.queries === sides.targets ? queryRows : []);
  const queries = takePoints(sides.queries, queryRows);
  const targets = takePoints(
    sides.targets,
    targetRows.filter((row) => !taken.has(row)),
  );
  if (targets.rows === 0) return { steps: 1, matches: 0, loners: 1 };
  try {
    return scratch.frame(() => {
      const sample = loadSides(scratch, { queries, targets });
      const reaches = queryRows.map((row) =>
        outerBound(scratch, sample.targets, typeof radius === "object" ? radius[row] : radius),
      );
      return tryTree(scratch, sample, reaches, fractionOfNearest, random);
    });
  } catch (error) {
    if ((error as { code?: string }).code === "ERR_COORDINATE") return undefined;
    throw error;
  }
}

/** One row from each of `count` nearly equal stretches of a set. They share no row, so none is drawn twice. */
export function drawRows({ rows }: PointSet, count: number, random: Random): number[] {
  const startOf = (index: number): number => Math.floor((index * rows) / count);
  return Array.from({ length: count }, (_, at) => startOf(at) + (random.next() % (startOf(at + 1) - startOf(at))));
}

/** The steps for `ratio` times the points of the larger of two samples, if they grow as some power of the points. */
function extrapolateSteps(ofSmaller: number, ofLarger: number, ratio: number): number {
  const power = Math.log(ofLarger / ofSmaller) / Math.log(SAMPLE_GROWTH);
  return ofLarger * ratio ** (Math.min(Math.max(power, 0), 1) ** POWER_DECAY);
}

function scanCost(sides: Sides, { k }: Reach, { matches }: TrialCounts): number {
  const { queries, targets } = sides;
  const { rows, dimensions } = targets;
  const compared = rows * costOf(SCAN_PAIR, Math.min(dimensions, SCANNED_AXES));
  // A query's list of the nearest changes about this often.
  const visits = k ? k * Math.log(1 + rows / k) : matches;
  const perQuery = compared / (queries === targets ? 2 : 1) + visits * costOf(SCAN_MATCH, dimensions);
  return costOf(SCAN_SETUP, dimensions) + pointCountOf(sides) * costOf(SCAN_LOAD, dimensions) + queries.rows * perQuery;
}

function treeCost(sides: Sides, { k, goal }: Reach, { steps, loners }: TrialCounts): number {
  const { queries, targets } = sides;
  const { rows, dimensions } = targets;
  const alone = Math.min(steps * Math.sqrt(k ?? 1), rows) * costOf(TREE_STEP, dimensions);
  const byLeaves = (rows * costOf(TREE_PAIR, dimensions)) / (queries === targets ? 2 : 1);
  const perQuery = k && goal !== "closest" ? alone : Math.min(alone, byLeaves);
  return buildCost(sides) + queries.rows * perQuery * (goal === "links" ? Math.max(loners, LINKED_SHARE) : 1);
}

/** Few queries get a shallow tree, as in `buildTrees`. */
function buildCost(sides: Sides): number {
  const { queries, targets } = sides;
  const leaves = Math.min(targets.rows / pointTuning.leafPoints, queries.rows ** 2);
  return pointCountOf(sides) * (2 + Math.log2(1 + leaves)) * costOf(TREE_LEVEL, targets.dimensions);
}

function pointCountOf({ queries, targets }: Sides): number {
  return queries === targets ? targets.rows : queries.rows + targets.rows;
}

function costOf([each, perAxis]: Cost, axes: number): number {
  return each + perAxis * axes;
}
