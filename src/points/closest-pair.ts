import { pointKernels } from "../../build/points";
import type { AnyRecord } from "../input/layout";
import { readFlag } from "../input/options";
import { findFirstRows } from "../keys/coding";
import { randomFor, type Random } from "../random";
import { withScratch, type Scratch } from "../wasm/scratch";
import type { ClosestPair } from "./results/closest";
import { oneSet } from "./results/exhaustive";
import { chooseExhaustive } from "./search/choose";
import { closestApart, codePlaces } from "./search/copies";
import { closestByRisingRadius } from "./search/rising-radius";
import { closestBeforeScan, findClosest } from "./search/sampling";
import { readPointOptions } from "./space/options";
import { POINT_OPTIONS, readPoints, type PointOptions, type PointInput, type PointSet } from "./space/read";

export type { ClosestPair };

/** Options of {@link closestPair}. As an intersection, it lets `Row` be inferred from plain `PointOptions`. */
export type ClosestPairOptions<Row = AnyRecord> = PointOptions<Row> & {
  /** Whether pairs at distance 0 are left out. The default is false. */
  skipCopies?: boolean;
};

export const CLOSEST_PAIR_OPTIONS = [...POINT_OPTIONS, "skipCopies"] as const;

/** The two points that are closest together, the least `(i, j)` among ties, or null if there is no pair. */
export function closestPair<Row = AnyRecord>(
  points: PointInput<Row>,
  options?: ClosestPairOptions<Row>,
): ClosestPair | null {
  const settings = readPointOptions("closestPair", options, CLOSEST_PAIR_OPTIONS);
  const skipCopies = readFlag("skipCopies", settings.skipCopies, false);
  const set = readPoints(points, "points", settings);
  const random = randomFor(settings.seed);
  return withScratch((scratch) => {
    const exhaustive = chooseExhaustive(scratch, oneSet(set), { k: 1, goal: "closest" }, random);
    const best = scratch.frame(() =>
      exhaustive
        ? (closestBeforeScan(scratch, set, random) ?? closestByRisingRadius(exhaustive, set, skipCopies))
        : findClosest(scratch, set, random),
    );
    if (best === "repeats") return (skipCopies ? closestApart : earliestRepeat)(scratch, set, random);
    return skipCopies && best?.distance === 0 ? closestApart(scratch, set, random) : best;
  });
}

/** The first two copies of the earliest point that is repeated. */
export function earliestRepeat(scratch: Scratch, set: PointSet, random: Random): ClosestPair {
  const coding = codePlaces(scratch, set, random);
  const j = pointKernels(scratch).findEarliestTwin(coding.codes, coding.rows);
  const first = findFirstRows(scratch, coding);
  return { i: scratch.u32.get(first, scratch.u32.get(coding.codes, j)), j, distance: 0 };
}
