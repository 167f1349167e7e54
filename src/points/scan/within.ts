// The stream of a scan's pairs. Each block of targets meets all panels of queries before the next block is read.

import { PANEL_QUERIES, scanKernels, WithinVisitor } from "../../../build/scan";
import type { Random } from "../../random";
import type { Chunk } from "../../wasm/chunks";
import { NULL, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { StreamOptions } from "../results/exhaustive";
import type { PairStream } from "../results/matches";
import { placeRadii, type Radius } from "../space/radius";
import { pointTuning } from "../tuning";
import { chooseHeads, mayTakeHead } from "./head";
import { blockRowsOf, placeScan, type ScanPlan } from "./plan";

/** The queries of a trial of heads. */
const TRIAL_QUERIES = 32;

interface Listing {
  readonly plan: ScanPlan;
  readonly radii: Ptr<"Radii">;
  readonly parents: Ptr<"u32">;
  /** For each chunk, the first target of its block and the number of panels that have met that block. */
  readonly cursors: Ptr<"u32">;
  /** For each chunk, room for `capacity` pairs. */
  readonly pairs: Ptr<"u32">;
  readonly capacity: number;
}

export function scanMatches(
  scratch: Scratch,
  whole: ScanPlan,
  given: Radius | ArrayLike<Radius>,
  { cursor, parents = NULL }: StreamOptions,
  random: Random,
): PairStream {
  const { rows } = whole.queries;
  const radii = placeRadii(scratch, given);
  const reach = (plan: ScanPlan): void =>
    scratch.frame(() => scanKernels(scratch).reachRadii(placeScan(scratch, plan), radii, rows));
  let plan = { ...whole, isTriangle: whole.queries === whole.targets && typeof given !== "object" };
  reach(plan);
  if (mayTakeHead(plan)) {
    const trialQueries = Array.from({ length: TRIAL_QUERIES }, () => random.next() % rows);
    plan = { ...plan, ...chooseHeads(scratch, plan, trialQueries, random) };
    reach(plan);
  }

  // Threads take the panels in turn.
  const count = cursor ? 1 : scratch.threads;
  const chunks = Array.from({ length: count }, (_, index) => ({ index, count, start: 0, end: rows }));
  const capacity = pointTuning.scanBatchPairs + PANEL_QUERIES * Math.min(blockRowsOf(plan), plan.targets.rows);
  const cursors = cursor ?? scratch.u32.reserveFilled(2 * count, 0);
  const pairs = scratch.u32.reserve(2 * capacity * count);
  const listing = { plan, radii, parents, cursors, pairs, capacity };
  const firstTarget = (): number => Math.min(...chunks.map(({ index }) => scratch.u32.get(cursors, 2 * index)));

  const next = (): number => {
    let total = 0;
    while (total === 0 && firstTarget() < plan.targets.rows) {
      const left = 1 - firstTarget() / plan.targets.rows;
      scratch.reportProgress(1 - (plan.isTriangle ? left ** 2 : left));
      scratch.parallelFor(listPanels, listing, chunks).forEach((found, index) => {
        scratch.u32.copy(scratch.u32.from(pairs, 2 * total), scratch.u32.from(pairs, 2 * capacity * index), 2 * found);
        total += found;
      });
    }
    return total;
  };
  return { rows: NULL, pairs, next };
}

/** Goes on with a chunk's panels until its block ends or it has a batch of pairs. Returns how many it has. */
export function listPanels(scratch: Scratch, listing: Listing, { index, count, end: queries }: Chunk): number {
  const { plan, radii, parents } = listing;
  const cursor = scratch.u32.from(listing.cursors, 2 * index);
  const start = scratch.u32.get(cursor, 0);
  const end = Math.min(start + blockRowsOf(plan), plan.targets.rows);
  if (start === end) return 0;
  const visitor = scratch.place(WithinVisitor, {
    scan: placeScan(scratch, plan),
    radii,
    parents,
    firstTarget: plan.queries.struct === plan.targets.struct ? 0 : queries,
    pairs: scratch.u32.from(listing.pairs, 2 * listing.capacity * index),
  });
  const { listPanel } = scanKernels(scratch);
  let [panels, found] = [scratch.u32.get(cursor, 1), 0];
  for (; found < pointTuning.scanBatchPairs; panels++) {
    const first = (plan.isTriangle ? start : 0) + PANEL_QUERIES * (panels * count + index);
    if (first >= queries) {
      scratch.u32.set(cursor, 0, end);
      panels = 0;
      break;
    }
    found = listPanel(visitor, first, Math.min(PANEL_QUERIES, queries - first), start, end);
  }
  scratch.u32.set(cursor, 1, panels);
  return found;
}
