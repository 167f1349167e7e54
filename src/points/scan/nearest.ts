// The nearest points by a scan. In one set each pair is compared once, and offered to both of its points.

import { NearestVisitor, PANEL_QUERIES, RUNNERS_UP, scanKernels } from "../../../build/scan";
import type { Random } from "../../random";
import type { Chunk } from "../../wasm/chunks";
import { reinterpret, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { allocateNearest, type NearestPoints, type NearestQuery } from "../results/nearest-query";
import { placeRadii } from "../space/radius";
import { chooseHeads, mayTakeHead } from "./head";
import { blockRowsOf, placeScan, type ScanPlan } from "./plan";

/** A query's reach shrinks as the scan goes on. A trial of heads takes the reach after this fraction of the targets. */
const TRIAL_FRACTION = 1 / 4;

interface NearestScan {
  readonly plan: ScanPlan;
  readonly k: number;
  readonly radii: Ptr<"Radii">;
  readonly skipsCopies: boolean;
  readonly candidates: Ptr<"u64">;
  readonly rows: Ptr<"u32">;
  readonly distances: Ptr<"f64">;
}

export function scanNearest(scratch: Scratch, whole: ScanPlan, query: NearestQuery, random: Random): NearestPoints {
  const { k, radius, skipCopies = false, reuse } = query;
  const { queries, targets } = whole;
  const entries = queries.rows * k;
  const isOneSet = queries === targets;
  const state = {
    k,
    radii: placeRadii(scratch, radius),
    skipsCopies: skipCopies,
    candidates: scratch.u64.reserve(entries + queries.rows * RUNNERS_UP),
    rows: scratch.u32.reserve(entries),
    distances: scratch.f64.reserve(entries),
  };
  let plan = { ...whole, isTriangle: isOneSet, isMutual: isOneSet };
  if (mayTakeHead(plan)) {
    const trialQueries = scratch.frame(() => runTrial(scratch, { ...state, plan: whole }, random));
    plan = { ...plan, ...chooseHeads(scratch, plan, trialQueries, random) };
  }

  const search = { ...state, plan };
  scanKernels(scratch).openQueries(placeVisitor(scratch, search), 0, queries.rows);
  const blockRows = blockRowsOf(plan);
  const rounds = Math.ceil(targets.rows / blockRows);
  for (let round = 0; round < rounds; round++) {
    scratch.reportProgress(round / rounds);
    scratch.parallelFor(meetBlocks, { search, round, rounds }, blocksOf(queries.rows, blockRows));
  }
  scratch.parallelFor(closeBlock, search, blocksOf(queries.rows, blockRows));

  const result = allocateNearest(entries, reuse);
  scratch.i32.read(reinterpret(state.rows), entries, result.indices);
  scratch.f64.read(state.distances, entries, result.distances);
  return result;
}

function placeVisitor(scratch: Scratch, search: NearestScan): Ptr<"NearestVisitor"> {
  const rivalBuffer = scratch.f64.reserve(search.plan.targets.rounded.stride);
  return scratch.place(NearestVisitor, { ...search, scan: placeScan(scratch, search.plan), rivalBuffer });
}

/** Scans some of the targets for two panels, which leaves their limits set. Returns their queries. */
function runTrial(scratch: Scratch, search: NearestScan, random: Random): number[] {
  const { queries, targets } = search.plan;
  const { openQueries, offerPanel } = scanKernels(scratch);
  const visitor = placeVisitor(scratch, search);
  const count = Math.min(PANEL_QUERIES, queries.rows);
  return [random.next(), random.next()].flatMap((draw) => {
    const first = draw % (queries.rows - count + 1);
    openQueries(visitor, first, first + count);
    offerPanel(visitor, first, count, 0, Math.ceil(TRIAL_FRACTION * targets.rows));
    return Array.from({ length: count }, (_, lane) => first + lane);
  });
}

function blocksOf(rows: number, blockRows: number): Chunk[] {
  const count = Math.ceil(rows / blockRows);
  return Array.from({ length: count }, (_, index) => {
    return { index, count, start: index * blockRows, end: Math.min((index + 1) * blockRows, rows) };
  });
}

/**
 * Lets a block of queries meet one block of targets. In one set, the two blocks' numbers add up to the round's, as in a
 * round-robin tournament. So every two meet once, and no two threads ever offer to the same point.
 */
export function meetBlocks(
  scratch: Scratch,
  { search, round, rounds }: { search: NearestScan; round: number; rounds: number },
  queries: Chunk,
): void {
  const { plan } = search;
  const block = plan.isTriangle ? (round + rounds - queries.index) % rounds : round;
  if (plan.isTriangle && block > queries.index) return;
  const start = block * blockRowsOf(plan);
  const end = Math.min(start + blockRowsOf(plan), plan.targets.rows);
  const { offerPanel } = scanKernels(scratch);
  const visitor = placeVisitor(scratch, search);
  for (let first = queries.start; first < queries.end; first += PANEL_QUERIES) {
    offerPanel(visitor, first, Math.min(PANEL_QUERIES, queries.end - first), start, end);
  }
}

export function closeBlock(scratch: Scratch, search: NearestScan, { start, end }: Chunk): void {
  scanKernels(scratch).closeQueries(placeVisitor(scratch, search), start, end);
}
