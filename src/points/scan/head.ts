// Chooses the head of the points: the axes that the filter compares. Leaving axes out never makes a pair look farther,
// and a few are enough to tell that most pairs are out of reach.
//
// Under Euclidean distance they are the principal axes of a sample, along which points differ most. Manhattan distance
// changes under rotation, so there they are the first of the given axes. A trial on some pairs says how many pay.

import { scanKernels } from "../../../build/scan";
import type { Random } from "../../random";
import type { Chunk } from "../../wasm/chunks";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { pointTuning } from "../tuning";
import { pairCountOf, type Heads, type ScanPlan } from "./plan";
import { MAX_LENGTH, reserveRounded, viewRow, type LoadedVectors, type RoundedRows } from "./vectors";

/** The targets that each query of a trial meets. */
const TRIAL_TARGETS = 192;

/** The most points whose principal axes are found, and the most of those axes. */
const MAX_SAMPLE_ROWS = 1024;
const MAX_PRINCIPAL_AXES = 256;

/** Axes need not be the best to serve, so the power method takes only this many steps for each. */
const POWER_STEPS = 2;

/** The sample has whole numbers, so a vector shorter than this is what rounding has left of nothing. */
const MIN_LENGTH = 1e-3;

// Nanoseconds on a desktop processor, of which only the ratios matter: for a pair and an axis in the filter, for a pair
// that passes and for each of its axes, for a product of two values outside the filter, and for a trial's pair and axis.
const FILTER_COST = 0.045;
const [VISIT_COST, VISITED_AXIS_COST] = [30, 0.1];
const PRODUCT_COST = 0.1;
const TRIAL_COST = 2;

/** The search for a better head ends once it has cost this fraction of the scan. */
const MAX_TRIAL_SHARE = 0.1;

/** Whether a scan is long enough for a trial to pay. */
export function mayTakeHead(plan: ScanPlan): boolean {
  return plan.queries.rows >= pointTuning.minHeadQueries && plan.targets.rows >= pointTuning.minHeadQueries;
}

/** The best heads for a scan that has its whole points as heads. The `limits` of the listed queries must be set. */
export function chooseHeads(scratch: Scratch, plan: ScanPlan, trialQueries: readonly number[], random: Random): Heads {
  const { queries, targets } = plan;
  const { stride } = targets.rounded;
  const maxAxes = plan.isManhattan ? stride - 8 : Math.min(MAX_PRINCIPAL_AXES, stride / 2, sampleRowsOf(plan));
  const basis = scratch.u16.reserve(plan.isManhattan ? 0 : maxAxes * stride);
  const axes = scratch.frame(() => tryAxes(scratch, plan, trialQueries, maxAxes, basis, random));
  if (axes === 0) return plan;

  const divisor = plan.isManhattan ? 0 : boundStretch(scratch, basis, axes, stride);
  const headOf = ({ rows, rounded }: LoadedVectors): RoundedRows => {
    const head = reserveRounded(scratch, rows, axes, plan.isManhattan ? rounded : undefined);
    scratch.parallelFor(fillHead, { rounded, head, basis, divisor }, scratch.split(rows));
    return head;
  };
  const targetHead = headOf(targets);
  // A projection is rounded once more.
  const headSlack = plan.slack + (plan.isManhattan ? 0 : Math.sqrt(axes));
  return { targetHead, queryHead: queries === targets ? targetHead : headOf(queries), headSlack };
}

/** The points whose principal axes are found. They have no more such axes than they are many. */
function sampleRowsOf(plan: ScanPlan): number {
  return Math.min(Math.ceil(Math.sqrt(pairCountOf(plan)) / 14) + 32, MAX_SAMPLE_ROWS);
}

/** A `divisor` of 0 stands for Manhattan distance, whose heads need no projection. */
export function fillHead(
  scratch: Scratch,
  { rounded, head, basis, divisor }: { rounded: RoundedRows; head: RoundedRows; basis: Ptr<"u16">; divisor: number },
  { start, end }: Chunk,
): void {
  const { projectRows, findSquares } = scanKernels(scratch);
  if (divisor > 0) projectRows(rounded.struct, basis, divisor, head.struct, start, end);
  findSquares(head.struct, start, end, divisor === 0);
}

/** Adds one axis after another to a trial, and returns the multiple of 8 that costs least, or 0 if all axes do. */
function tryAxes(
  scratch: Scratch,
  plan: ScanPlan,
  trialQueries: readonly number[],
  maxAxes: number,
  basis: Ptr<"u16">,
  random: Random,
): number {
  const { queries, targets, isManhattan } = plan;
  const { stride } = targets.rounded;
  const pairs = pairCountOf(plan);
  const sampleRows = isManhattan ? 0 : sampleRowsOf(plan);
  const trialRows = trialQueries.length + TRIAL_TARGETS;
  // The trial's queries, its targets and the sample, as one matrix of floats.
  const points = scratch.f32.reserve((trialRows + sampleRows) * stride);
  for (let i = 0; i < trialRows + sampleRows; i++) {
    const [side, row] = i < trialQueries.length ? [queries, trialQueries[i]] : [targets, random.next() % targets.rows];
    scratch.f32.all.set(viewRow(scratch, side.rounded, row), scratch.f32.indexOf(points) + i * stride);
  }
  const sample = { matrix: scratch.f32.from(points, trialRows * stride), rows: sampleRows, stride };
  const found = scratch.f32.reserve(isManhattan ? 0 : maxAxes * stride);
  const coordinates = scratch.f32.reserve(trialRows + sampleRows + maxAxes);
  // For each pair of the trial, what is left of its query's limit.
  const room = Float64Array.from({ length: trialQueries.length * TRIAL_TARGETS }, (_, pair) =>
    scratch.i32.get(plan.limits, trialQueries[Math.floor(pair / TRIAL_TARGETS)]),
  );

  const projected = isManhattan ? 0 : targets.rows + (queries === targets ? 0 : queries.rows);
  const trialCost = room.length * TRIAL_COST + (2 * POWER_STEPS * sampleRows + trialRows) * stride * PRODUCT_COST;
  const axisCost = pairs * FILTER_COST + projected * stride * PRODUCT_COST;
  // A pair that passes is mostly given up about half way.
  const visitCost = VISIT_COST + (VISITED_AXIS_COST * stride) / 2;
  let best = { axes: 0, cost: pointTuning.maxHeadCost * pairs * FILTER_COST * stride };
  const isWorthTrying = (axes: number): boolean =>
    axes * axisCost < best.cost && axes * trialCost < MAX_TRIAL_SHARE * best.cost;
  for (let axis = 0; axis < maxAxes && (axis < 8 || isWorthTrying(axis)); axis++) {
    if (isManhattan) {
      for (let i = 0; i < trialRows; i++) scratch.f32.set(coordinates, i, scratch.f32.get(points, i * stride + axis));
    } else {
      const direction = findPrincipalAxis(scratch, sample, found, axis, coordinates);
      scanKernels(scratch).multiplyRows(points, trialRows, stride, direction, coordinates);
      const integers = scratch.u16.view(scratch.u16.from(basis, axis * stride), stride);
      integers.set(scratch.f32.view(direction, stride).map((value) => Math.round(value * MAX_LENGTH)));
    }
    const passing = takeAxis(room, scratch.f32.view(coordinates, trialRows), isManhattan) / room.length;
    const cost = (axis + 1) * axisCost + pairs * passing * visitCost;
    if (axis % 8 === 7 && cost < best.cost) best = { axes: axis + 1, cost };
  }
  return best.axes;
}

/** Takes each pair's term for one more axis from its room, and returns how many pairs still have any. */
function takeAxis(room: Float64Array, coordinates: Float32Array, isManhattan: boolean): number {
  const queries = coordinates.length - TRIAL_TARGETS;
  let passing = 0;
  for (let query = 0, pair = 0; query < queries; query++) {
    for (let target = queries; target < coordinates.length; target++, pair++) {
      const gap = coordinates[query] - coordinates[target];
      room[pair] -= isManhattan ? Math.abs(gap) : gap * gap;
      passing += Number(room[pair] >= 0);
    }
  }
  return passing;
}

/**
 * Writes row `index` of `found`: a unit vector along which the sample spreads widely, at right angles to the rows before
 * it. It is zeros if the sample has no spread left. `weights` is room for a value for each row of either matrix.
 */
function findPrincipalAxis(
  scratch: Scratch,
  sample: { matrix: Ptr<"f32">; rows: number; stride: number },
  found: Ptr<"f32">,
  index: number,
  weights: Ptr<"f32">,
): Ptr<"f32"> {
  const { multiplyRows, subtractRows } = scanKernels(scratch);
  const { matrix, rows, stride } = sample;
  const axis = scratch.f32.from(found, index * stride);
  const values = scratch.f32.view(axis, stride);
  scratch.f32.copy(axis, scratch.f32.from(matrix, (index % rows) * stride), stride);
  for (let step = 0; step <= POWER_STEPS; step++) {
    if (step > 0) {
      multiplyRows(matrix, rows, stride, axis, weights);
      values.fill(0);
      subtractRows(matrix, rows, stride, weights, axis);
    }
    multiplyRows(found, index, stride, axis, weights);
    subtractRows(found, index, stride, weights, axis);
    multiplyRows(axis, 1, stride, axis, weights);
    const length = Math.sqrt(scratch.f32.get(weights, 0));
    for (let i = 0; i < stride; i++) values[i] = length > MIN_LENGTH ? values[i] / length : 0;
  }
  return axis;
}

/**
 * The most that the basis can stretch a vector, however far from orthonormal it is. Its square is the greatest eigenvalue
 * of the matrix of the rows' products, which by Gershgorin's theorem is at most the greatest sum of a row's magnitudes.
 */
function boundStretch(scratch: Scratch, basis: Ptr<"u16">, axes: number, stride: number): number {
  const { dotProduct } = scanKernels(scratch);
  const rowAt = (axis: number): Ptr<"u16"> => scratch.u16.from(basis, axis * stride);
  let greatest = 1;
  for (let i = 0; i < axes; i++) {
    let sum = 0;
    for (let j = 0; j < axes; j++) sum += Math.abs(dotProduct(rowAt(i), rowAt(j), stride));
    greatest = Math.max(greatest, sum);
  }
  return Math.sqrt(greatest);
}
