// The search for many dimensions, where no tree helps. It compares every pair in 16-bit integers, first along a few axes
// and then along all, and leaves only the pairs that are still in doubt to the exact measure.

import { PANEL_QUERIES, Rounding, scanKernels } from "../../../build/scan";
import { isBigIntArray } from "../../input/arrays";
import type { Random } from "../../random";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { ExhaustiveSearch } from "../results/exhaustive";
import { loadPoints } from "../space/block";
import type { PointSet } from "../space/read";
import type { Sides } from "../space/two-sets";
import { scanNearest } from "./nearest";
import { placeScan, type ScanPlan } from "./plan";
import { chooseRounding, loadVectors, MAX_SCANNED_DIMENSIONS, roundVectors, type LoadedVectors } from "./vectors";
import { scanMatches } from "./within";

/** Points that are ready to be scanned by any queries. They last until the frame ends. */
export interface ScanTargets {
  readonly set: PointSet;
  readonly vectors: LoadedVectors;
  readonly rounding: Ptr<"Rounding">;
}

export function canScan({ queries, targets }: Sides): boolean {
  return [queries, targets].every(
    ({ rows, dimensions, p, isGlobe, isHamming, periods, parts }) =>
      rows > 0 &&
      dimensions <= MAX_SCANNED_DIMENSIONS &&
      (p === 1 || p === 2) &&
      !isGlobe &&
      !isHamming &&
      !periods &&
      !parts.some(({ values }) => isBigIntArray(values)),
  );
}

export function openScan(scratch: Scratch, { queries, targets }: Sides, random: Random): ExhaustiveSearch {
  return scanTargets(scratch, loadTargets(scratch, targets, random), queries, random);
}

export function loadTargets(scratch: Scratch, set: PointSet, random: Random): ScanTargets {
  const vectors = loadVectors(scratch, set);
  const rounding = chooseRounding(scratch, set, vectors, random);
  roundVectors(scratch, vectors, rounding);
  return { set, vectors, rounding };
}

/** `set` has the queries, and may be the targets' own set. */
export function scanTargets(scratch: Scratch, loaded: ScanTargets, set: PointSet, random: Random): ExhaustiveSearch {
  const plan = planScan(scratch, loaded, set);
  return {
    matches: (radii, options = {}) => scanMatches(scratch, plan, radii, options, random),
    measure: (pairs, count, distances) =>
      scratch.frame(() => scanKernels(scratch).measureRows(placeScan(scratch, plan), pairs, count, distances)),
    nearest: (query) => scratch.frame(() => scanNearest(scratch, plan, query, random)),
  };
}

/** A scan of all pairs, along all axes. */
export function planScan(scratch: Scratch, loaded: ScanTargets, set: PointSet): ScanPlan {
  const { vectors: targets, rounding } = loaded;
  const queries = set === loaded.set ? targets : loadVectors(scratch, set);
  if (queries !== targets) roundVectors(scratch, queries, rounding);
  const isManhattan = set.p === 1;
  // Each axis errs by at most 1. One more covers the far smaller errors of floats, here and in the exact measure.
  const slack = (isManhattan ? set.dimensions : Math.sqrt(set.dimensions)) + 1;
  return {
    space: loadPoints(scratch, { ...loaded.set, rows: 0 }, { ...set, rows: 0 }).space,
    queries,
    targets,
    queryHead: queries.rounded,
    targetHead: targets.rounded,
    isManhattan,
    scale: scratch.getField(Rounding, rounding, "scale"),
    slack,
    headSlack: slack,
    limits: scratch.i32.reserve(queries.rows),
    floors: scratch.i32.reserve(queries.rows + PANEL_QUERIES),
    isTriangle: false,
    isMutual: false,
  };
}
