import { keyKernels } from "../../build/keys";
import type { TypedArray } from "../input/arrays";
import type { AnyRecord } from "../input/layout";
import type { Table } from "../input/table";
import { codeNumbers } from "../keys/code-numbers";
import { findFirstRows } from "../keys/coding";
import { randomFor, type Random } from "../random";
import { withScratch, type Scratch } from "../wasm/scratch";
import type { ClosestPair } from "./results/closest";
import { findClosest } from "./search/sampling";
import { loadPoints, readAxes } from "./space/block";
import { readPointOptions } from "./space/options";
import { POINT_OPTIONS, readPoints, type PointOptions, type PointInput, type PointSet } from "./space/read";

export type { ClosestPair };

/** The two points that are closest together, the least `(i, j)` among ties, or null if there are under two. */
export function closestPair<Row = AnyRecord>(points: PointInput<Row>, options?: PointOptions<Row>): ClosestPair | null {
  const set = readPoints(points, "points", readPointOptions("closestPair", options, POINT_OPTIONS));
  const random = randomFor(options?.seed);
  return withScratch((scratch) => {
    const best = scratch.frame(() => findClosest(scratch, set, random));
    return best === "repeats" ? earliestRepeat(scratch, set, random) : best;
  });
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
