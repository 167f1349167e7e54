// The closest pair by random sampling, after Rabin, and Dietzfelbinger, Hagerup, Katajainen and Penttonen.
//
// The closest pair of a sample, found the same way, bounds the answer. A grid with cells that wide has the answer in
// neighbouring cells, and is sparse: had a cell held many points, the sample would have caught two that are closer.

import type { Random } from "../../random";
import type { Scratch } from "../../wasm/scratch";
import { sieve, suitsSieve } from "../grid/sieve";
import { closestOf, type Outcome } from "../results/closest";
import { allMatches } from "../results/matches";
import { loadPoints, sliceBlock, type PointBlock } from "../space/block";
import { outerBound, type Radius } from "../space/radius";
import { takePoints, type PointSet } from "../space/read";
import { loadSource, openSource, sampleSource, sampleSpacing, type Source } from "../space/source";
import { pointTuning } from "../tuning";
import { closestIfSparse, closestWithin, exhaustiveMatches, findMatches } from "./choose";
import { drawRows } from "./costs";

/** With this many points for each axis, a grid costs little beside a scan... */
const MIN_ROWS_PER_AXIS = 128;
/** ...and up to this many coordinates, there is room to load them. */
const MAX_GRIDDED_VALUES = 2 ** 27;

/** From this many dimensions on, a large set is mostly scanned. */
const MIN_SCANNED_DIMENSIONS = 9;

export function findClosest(scratch: Scratch, set: PointSet, random: Random): Outcome {
  return closestOfSource(scratch, openSource(scratch, set), random);
}

function closestOfSource(scratch: Scratch, source: Source, random: Random): Outcome {
  if (source.rows <= pointTuning.bruteForcePoints) {
    return closestWithin(scratch, loadSource(scratch, source), Infinity, random);
  }
  if (isBeyondSampling(source)) return closestUnsampled(scratch, loadSource(scratch, source), random);
  const sample = sampleSource(scratch, source, random);
  const bound = scratch.frame(() => closestOfSource(scratch, sample, random));
  if (bound === "repeats" || bound?.distance === 0) return "repeats";
  const radius = bound?.distance ?? Infinity;
  if (!suitsSieve(sample)) return closestWithin(scratch, loadSource(scratch, source), radius, random);
  const { survivors, originalRow } = sieve(scratch, source, sample, outerBound(scratch, sample, radius), random);
  const best = closestWithin(scratch, survivors, radius, random)!;
  return best === "repeats" ? best : { i: originalRow(best.i), j: originalRow(best.j), distance: best.distance };
}

/** With fewer points than a cube has corners, a sample's closest pair is costly to find and too far apart to help. */
function isBeyondSampling({ rows, dimensions }: Source): boolean {
  return rows < Math.min(2 ** dimensions, pointTuning.alwaysSampledPoints);
}

/**
 * What people look for in many dimensions is mostly a near copy. A grid finds one quickly, if its cells are far smaller
 * than the usual gap. So that is tried before a search with no radius.
 */
function closestUnsampled(scratch: Scratch, block: PointBlock, random: Random): Outcome {
  return closestIfNearCopy(scratch, block, random) ?? closestWithin(scratch, block, Infinity, random);
}

/** The same shortcut, for points that would otherwise be scanned. */
export function closestBeforeScan(scratch: Scratch, set: PointSet, random: Random): Outcome | undefined {
  if (!isCheapToLoad(set)) return undefined;
  return scratch.frame(() => closestIfNearCopy(scratch, loadPoints(scratch, set), random));
}

function isCheapToLoad({ rows, dimensions, isHamming }: PointSet): boolean {
  return !isHamming && rows >= MIN_ROWS_PER_AXIS * dimensions && rows * dimensions <= MAX_GRIDDED_VALUES;
}

function closestIfNearCopy(scratch: Scratch, block: PointBlock, random: Random): Outcome | undefined {
  return scratch.frame(() => {
    const few = sliceBlock(scratch, block, 0, pointTuning.bruteForcePoints);
    const usualGap = closestOf(scratch, allMatches(scratch, few, Infinity), Infinity)!.distance;
    return usualGap === 0 ? "repeats" : closestIfSparse(scratch, block, usualGap / Math.sqrt(block.rows), random);
  });
}

/** Whether any pair is within the radius. Either a sample has one, or pairs are rare enough for the sieve. */
export function findAnyPair(scratch: Scratch, set: PointSet, radius: Radius, random: Random): boolean {
  if (hasPairBeforeScan(scratch, set, radius, random)) return true;
  const stream = exhaustiveMatches(scratch, set, radius, random);
  if (stream) return stream.next() > 0;
  const hasPair = (source: Source): boolean => {
    if (source.rows > pointTuning.bruteForcePoints) {
      const sample = sampleSource(scratch, source, random);
      if (scratch.frame(() => hasPair(sample))) return true;
      const outer = outerBound(scratch, sample, radius);
      if (suitsSieve(sample)) source = sieve(scratch, source, sample, outer, random).survivors;
    }
    return findMatches(scratch, loadSource(scratch, source), radius, random).next() > 0;
  };
  return hasPair(openSource(scratch, set));
}

/** Whether a sample has a pair. Finding that out takes less time than it does to choose and set up a scan. */
function hasPairBeforeScan(scratch: Scratch, set: PointSet, radius: Radius, random: Random): boolean {
  if (set.dimensions < MIN_SCANNED_DIMENSIONS || !isCheapToLoad(set)) return false;
  // A bad coordinate is an error even outside the sample.
  scratch.frame(() => loadPoints(scratch, set));
  const sample = takePoints(set, drawRows(set, Math.floor(set.rows / sampleSpacing(set)), random));
  return scratch.frame(() => findAnyPair(scratch, sample, radius, random));
}
