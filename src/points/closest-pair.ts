// The closest pair by random sampling, after Rabin, and Dietzfelbinger, Hagerup, Katajainen and Penttonen.
//
// The closest pair of a sample, found the same way, bounds the answer. A grid with cells that wide has the answer in
// neighbouring cells, and is sparse: had a cell held many points, the sample would have caught two that are closer.

import { keyKernels } from "../../build/keys";
import { Closest, pointKernels, Radii } from "../../build/points";
import type { TypedArray } from "../input/arrays";
import type { AnyRecord } from "../input/layout";
import { readPointOptions } from "./space/options";
import type { Table } from "../input/table";
import { codeNumbers } from "../keys/code-numbers";
import { findFirstRows } from "../keys/coding";
import type { Pair } from "../keys/grouping";
import { randomFor, type Random } from "../random";
import { pointTuning } from "./tuning";
import type { Ptr } from "../wasm/pointer";
import { withScratch, type Scratch } from "../wasm/scratch";
import { sieve, suitsSieve } from "./search/sieve";
import { allMatches, sparseMatches, type Matches } from "./search/sweep";
import { buildTree } from "./search/tree";
import { treeMatches } from "./search/walk";
import { loadPoints, readAxes, sliceBlock, type PointBlock } from "./space/block";
import { outerBound, placeRadii } from "./space/radius";
import { POINT_OPTIONS, readPoints, type PointOptions, type PointInput, type PointSet } from "./space/read";
import { loadSource, openSource, sampleSource, type Source } from "./space/source";

/** Two points, with `i < j`, and the distance between them. */
export interface ClosestPair extends Pair {
  distance: number;
}

/** The closest pair, or "repeats" if some point is there twice: no search can part the copies of a point. */
type Outcome = ClosestPair | null | "repeats";

/** From 2^this points on, a sample is always tried, since they may well lie in far fewer dimensions than they have. */
const MAX_UNSAMPLED_BITS = 16;

/** The two points that are closest together, the least `(i, j)` among ties, or null if there are under two. */
export function closestPair<Row = AnyRecord>(points: PointInput<Row>, options?: PointOptions<Row>): ClosestPair | null {
  const set = readPoints(points, "points", readPointOptions("closestPair", options, POINT_OPTIONS));
  const random = randomFor(options?.seed);
  return withScratch((scratch) => {
    const best = scratch.frame(() => findClosest(scratch, openSource(scratch, set), random));
    return best === "repeats" ? earliestRepeat(scratch, set, random) : best;
  });
}

function findClosest(scratch: Scratch, source: Source, random: Random): Outcome {
  if (source.rows <= pointTuning.bruteForcePoints)
    return closestWithin(scratch, loadSource(scratch, source), Infinity, random);
  if (isBeyondSampling(source)) return closestUnsampled(scratch, loadSource(scratch, source), random);
  const sample = sampleSource(scratch, source, random);
  const bound = scratch.frame(() => findClosest(scratch, sample, random));
  if (bound === "repeats" || bound?.distance === 0) return "repeats";
  const radius = bound?.distance ?? Infinity;
  if (!suitsSieve(sample)) return closestWithin(scratch, loadSource(scratch, source), radius, random);
  const { survivors, originalRow } = sieve(scratch, source, sample, outerBound(scratch, sample, radius), random);
  const best = closestWithin(scratch, survivors, radius, random)!;
  return best === "repeats" ? best : { i: originalRow(best.i), j: originalRow(best.j), distance: best.distance };
}

/** With fewer points than a cube has corners, a sample's closest pair is costly to find and too far apart to help. */
function isBeyondSampling({ rows, dimensions }: Source): boolean {
  return rows < 2 ** Math.min(dimensions, MAX_UNSAMPLED_BITS);
}

/**
 * What people look for in many dimensions is mostly a near copy. A grid finds one quickly, if its cells are far smaller
 * than the usual gap. So that is tried before the tree.
 */
function closestUnsampled(scratch: Scratch, block: PointBlock, random: Random): Outcome {
  const nearCopy = scratch.frame(() => {
    const few = sliceBlock(scratch, block, 0, pointTuning.bruteForcePoints);
    const usualGap = closestOf(scratch, allMatches(scratch, few, Infinity), Infinity)!.distance;
    if (usualGap === 0) return "repeats";
    const radius = usualGap / Math.sqrt(block.rows);
    const matches = sparseMatches(scratch, block, radius, random);
    return matches && closestOf(scratch, matches, radius);
  });
  return nearCopy ?? closestInTree(scratch, block, Infinity, random);
}

/** As `findClosest`, where the closest pair is known to be within `radius`. */
function closestWithin(scratch: Scratch, block: PointBlock, radius: number, random: Random): Outcome {
  const matches = sparseMatches(scratch, block, radius, random);
  return matches ? closestOf(scratch, matches, radius) : closestInTree(scratch, block, radius, random);
}

function closestOf(scratch: Scratch, matches: Matches, radius: number): ClosestPair | null {
  const best = scratch.place(Closest, { distance: radius });
  while (takeBatch(scratch, matches, best));
  return readClosest(scratch, best);
}

/**
 * The radius shrinks as closer pairs turn up. Each leaf is first searched by itself, since a pair that is far closer than
 * all others nearly always shares one.
 */
function closestInTree(scratch: Scratch, block: PointBlock, radius: number, random: Random): Outcome {
  const best = scratch.place(Closest, { distance: radius });
  const tree = buildTree(scratch, block, random);
  const radii = placeRadii(scratch, radius);
  for (const staysInLeaf of [true, false]) {
    for (const matches = treeMatches(scratch, tree, radii, { staysInLeaf }); takeBatch(scratch, matches, best);) {
      const distance = scratch.getField(Closest, best, "distance");
      if (distance === 0) return "repeats";
      scratch.f64.set(scratch.getField(Radii, radii, "values"), 0, distance);
    }
  }
  return readClosest(scratch, best);
}

/** Returns false if there was no batch left. */
function takeBatch(scratch: Scratch, { block, rows, pairs, next }: Matches, best: Ptr<"Closest">): boolean {
  const count = next();
  pointKernels(scratch).keepClosest(block.space, block.coordinates, rows, pairs, count, best);
  return count > 0;
}

export function readClosest(scratch: Scratch, best: Ptr<"Closest">): ClosestPair | null {
  const read = (field: "i" | "j" | "distance"): number => scratch.getField(Closest, best, field);
  return scratch.getField(Closest, best, "isFound") ? { i: read("i"), j: read("j"), distance: read("distance") } : null;
}

/** The first two copies of the earliest point that is repeated. */
export function earliestRepeat(scratch: Scratch, set: PointSet, random: Random): ClosestPair {
  const coding = codeNumbers(scratch, set.isGlobe || set.periods ? positionsInSpace(scratch, set) : set, random);
  const j = keyKernels(scratch).findEarliestTwin(coding.codes, coding.rows);
  const first = findFirstRows(scratch, coding);
  return { i: scratch.u32.get(first, scratch.u32.get(coding.codes, j)), j, distance: 0 };
}

/** Different coordinates may name one place, as at a pole or a period apart. Once loaded, they are equal. */
function positionsInSpace(scratch: Scratch, set: PointSet): Table<TypedArray> {
  const parts = scratch
    .frame(() => readAxes(scratch, loadPoints(scratch, set)))
    .map((values) => ({ values, width: 1 }));
  return { rows: set.rows, dimensions: parts.length, parts };
}
