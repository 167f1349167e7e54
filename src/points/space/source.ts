// Points that need not be in scratch memory yet. A call that soon drops most of them reads them a batch at a time,
// which spares it a whole copy: fresh memory costs more than all of its other work.

import { pointKernels } from "../../../build/points";
import type { Random } from "../../random";
import { pointTuning } from "../tuning";
import type { Chunk } from "../../wasm/chunks";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { gatherBlock, pointAt, loadPoints, copyBatchRows, writeRows, type PointBlock } from "./block";
import { isLoadedAsGiven, type PointSet } from "./read";

/** A set's coordinates are not known to be finite until it has been sampled. */
export type Source = PointBlock | PointSet;

/** Points that loading moves are too costly to load more than once, and a small set is cheap to copy. */
export function openSource(scratch: Scratch, set: PointSet): Source {
  return isLoadedAsGiven(set) && set.rows >= pointTuning.minStreamedPoints ? set : loadPoints(scratch, set);
}

export function loadSource(scratch: Scratch, source: Source): PointBlock {
  return "parts" in source ? loadPoints(scratch, source) : source;
}

/** The address of `rows` points in a block's layout. Those of a set are first copied to `buffer`. */
export function readRows(
  scratch: Scratch,
  source: Source,
  start: number,
  rows: number,
  buffer: Ptr<"f64">,
): Ptr<"f64"> {
  if (!("parts" in source)) return pointAt(scratch, source, start);
  writeRows(scratch, source, start, rows, buffer, false);
  return buffer;
}

/** One point in this many is sampled. Among more points, a looser bound still leaves most alone in their cells. */
export function sampleSpacing({ rows }: Source): number {
  const wanted = pointTuning.sampleSpacing * Math.max(1, (rows / 2 ** 15) ** 0.2);
  return Math.max(2, Math.floor(Math.min(wanted, Math.sqrt(rows) / 2)));
}

/** The sample's `magnitude` is that of the whole source. */
export function sampleSource(scratch: Scratch, source: Source, random: Random): PointBlock {
  return sampleBlock(scratch, source, sampleSpacing(source), random);
}

/** About one point in `spacing`. */
export function sampleBlock(scratch: Scratch, source: Source, spacing: number, random: Random): PointBlock {
  const capacity = Math.ceil((1.5 * source.rows) / spacing);
  const list = scratch.u32.reserve(capacity);
  const rows = pointKernels(scratch).sampleRows(source.rows, spacing, random.next(), list, capacity);
  return gatherSource(scratch, source, list, rows);
}

interface Gathering {
  readonly set: PointSet;
  readonly list: Ptr<"u32">;
  readonly target: PointBlock;
  /** Whether the coordinates are already known to be finite. */
  readonly isChecked: boolean;
}

/** The points in a rising list, in a block of their own. A set is checked on the way, unless `magnitude` is given. */
export function gatherSource(
  scratch: Scratch,
  source: Source,
  list: Ptr<"u32">,
  rows: number,
  magnitude?: number,
): PointBlock {
  if (!("parts" in source)) return gatherBlock(scratch, source, list, rows);
  const empty = loadPoints(scratch, { ...source, rows: 0 });
  const target = { ...empty, rows, coordinates: scratch.f64.reserve(source.dimensions * rows) };
  const plan = { set: source, list, target, isChecked: magnitude !== undefined };
  const bounds = scratch.parallelFor(gatherChunkOfSet, plan, scratch.split(source.rows));
  magnitude ??= Math.max(...bounds);
  // Loading them all finds the first point at fault, and throws.
  return Number.isNaN(magnitude) ? loadPoints(scratch, source) : { ...target, magnitude };
}

/** Returns a bound on the magnitudes, or NaN. Whole batches are read, since picking single points waits on memory. */
export function gatherChunkOfSet(scratch: Scratch, { set, list, target, isChecked }: Gathering, chunk: Chunk): number {
  const step = Math.min(copyBatchRows(set), chunk.end - chunk.start);
  const buffer = scratch.f64.reserve(set.dimensions * step);
  let magnitude = 0;
  let first = pointKernels(scratch).countBelow(list, target.rows, chunk.start);
  for (let { start } = chunk; start < chunk.end; start += step) {
    const rows = Math.min(step, chunk.end - start);
    const rest = scratch.u32.from(list, first);
    const count = pointKernels(scratch).countBelow(rest, target.rows - first, start + rows);
    if (isChecked && count === 0) continue;
    magnitude = Math.max(magnitude, writeRows(scratch, set, start, rows, buffer, !isChecked));
    const rowZero = scratch.f64.from(buffer, -set.dimensions * start);
    pointKernels(scratch).gatherPoints(rowZero, set.dimensions, rest, count, pointAt(scratch, target, first));
    first += count;
  }
  return magnitude;
}
