// Loads points for a scan, and rounds them to integers. `assembly/points/scan/vectors.ts` says why that loses no pair.

import { PANEL_QUERIES, Rounded, Rounding, scanKernels, Vectors } from "../../../build/scan";
import { typeOf } from "../../input/arrays";
import type { Random } from "../../random";
import type { Chunk } from "../../wasm/chunks";
import { NULL, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { copyBatchRows, loadPoints, writeRows } from "../space/block";
import { coordinateError, type PointSet } from "../space/read";

/** Rows of integers, as the kernels' `Rounded` has them. */
export interface RoundedRows {
  readonly values: Ptr<"u16">;
  readonly stride: number;
  readonly axes: number;
  readonly struct: Ptr<"Rounded">;
}

export interface LoadedVectors {
  readonly rows: number;
  readonly rounded: RoundedRows;
  readonly struct: Ptr<"Vectors">;
}

/** The greatest length of a rounded point. The difference of two coordinates then fits 16 bits, and a gap 31. */
export const MAX_LENGTH = 16_000;

/** In more dimensions, rounding errors would use up the room that this leaves. */
export const MAX_SCANNED_DIMENSIONS = 65_536;

/** Under Manhattan distance, a bound on the sum of a rounded point's coordinates that keeps every gap under 2^31. */
const MAX_SUM = 2 ** 28;

/** The points whose median along each axis is the centre, and those whose lengths set the scale. */
const CENTRING_POINTS = 15;
const SCALING_POINTS = 63;

/** A point may be this many times as long as nine in ten are. Longer ones are pulled in, so as not to blur the rest. */
const MAX_LENGTH_RATIO = 4;

/** Points that were not sampled may be this many times as long as the longest that was. */
const UNSAMPLED_LENGTH_RATIO = 1.4;

/** Within these bounds, a gap that overflows is out of reach once scaled, and one that underflows is far below 1. */
const [LEAST_SCALE, GREATEST_SCALE] = [1e-290, 1e290];

/** The types whose every value a 32-bit float holds. */
const NARROW_TYPE = /^(Float32|U?[Ii]nt(8|16))/;

export function reserveRounded(scratch: Scratch, rows: number, axes: number, source?: RoundedRows): RoundedRows {
  const stride = source?.stride ?? 8 * Math.ceil(axes / 8);
  const values = source?.values ?? scratch.u16.reserve((rows + PANEL_QUERIES) * stride);
  const [squares, halfSquares] = [scratch.i32.reserve(rows), scratch.i32.reserve(rows + PANEL_QUERIES)];
  return { values, stride, axes, struct: scratch.place(Rounded, { values, stride, axes, squares, halfSquares }) };
}

/** Copies in and checks the points, and leaves room to round them. */
export function loadVectors(scratch: Scratch, set: PointSet): LoadedVectors {
  const { rows, dimensions, parts } = set;
  const isNarrow = parts.every(({ values }) => NARROW_TYPE.test(typeOf(values)));
  const narrow = isNarrow ? scratch.f32.reserve(rows * dimensions) : NULL;
  const rounded = reserveRounded(scratch, rows, dimensions + (dimensions % 2));
  const struct = scratch.place(Vectors, {
    dimensions,
    narrow,
    wide: isNarrow ? NULL : loadPoints(scratch, set).coordinates,
    factors: isNarrow && set.isCosine ? scratch.f64.reserve(rows) : NULL,
    rounded: rounded.struct,
    isPulledIn: scratch.u8.reserve(rows),
  });
  if (isNarrow) {
    const bad = Math.min(...scratch.parallelFor(writeNarrowChunk, { set, narrow, struct }, scratch.split(rows)));
    if (bad < rows) throw coordinateError(set, bad);
  }
  return { rows, rounded, struct };
}

/** Returns the first row that is no valid point, or Infinity. */
export function writeNarrowChunk(
  scratch: Scratch,
  { set, narrow, struct }: { set: PointSet; narrow: Ptr<"f32">; struct: Ptr<"Vectors"> },
  chunk: Chunk,
): number {
  const { dimensions, parts } = set;
  const step = copyBatchRows(set);
  const buffer = scratch.f64.reserve(step * dimensions);
  for (let { start } = chunk; start < chunk.end; start += step) {
    const end = Math.min(start + step, chunk.end);
    if (parts.length > 1) writeRows(scratch, set, start, end - start, buffer, false);
    const values =
      parts.length > 1
        ? scratch.f64.view(buffer, (end - start) * dimensions)
        : parts[0].values.subarray(start * dimensions, end * dimensions);
    scratch.f32.all.set(values as Float32Array, scratch.f32.indexOf(narrow) + start * dimensions);
    const bad = scanKernels(scratch).checkNarrowRows(struct, start, end, buffer) >>> 0;
    if (bad < end) return bad;
  }
  return Infinity;
}

/** Chooses a centre and a scale from a sample. Any would do, but good ones let fewer far pairs pass. */
export function chooseRounding(
  scratch: Scratch,
  set: PointSet,
  vectors: LoadedVectors,
  random: Random,
): Ptr<"Rounding"> {
  const { rows, dimensions } = set;
  const isManhattan = set.p === 1;
  const [centre, buffer] = [scratch.f64.reserveFilled(dimensions + 1, 0), scratch.f64.reserve(dimensions)];
  const drawPoint = (): Float64Array => {
    const point = (scanKernels(scratch).pointOf(vectors.struct, random.next() % rows, buffer) >>> 0) as Ptr<"f64">;
    return scratch.f64.view(point, dimensions);
  };

  const centring = Array.from({ length: CENTRING_POINTS }, () => drawPoint().slice());
  const [middle, values] = [scratch.f64.view(centre, dimensions), new Float64Array(CENTRING_POINTS)];
  for (let axis = 0; axis < dimensions; axis++) {
    for (let i = 0; i < CENTRING_POINTS; i++) values[i] = centring[i][axis];
    middle[axis] = values.sort()[CENTRING_POINTS >> 1];
  }

  const lengths = Float64Array.from({ length: SCALING_POINTS }, () =>
    lengthFrom(middle, drawPoint(), isManhattan),
  ).sort();
  const [usual, longest] = [lengths[Math.floor(0.9 * SCALING_POINTS)], lengths[SCALING_POINTS - 1]];
  const length = Math.min(UNSAMPLED_LENGTH_RATIO * longest, MAX_LENGTH_RATIO * (usual || longest)) || 1;
  const bound = isManhattan ? Math.min(MAX_LENGTH, Math.floor(MAX_SUM / dimensions)) : MAX_LENGTH;
  const scale = Math.min(Math.max(bound / length, LEAST_SCALE), GREATEST_SCALE);
  return scratch.place(Rounding, { centre, scale, bound, isManhattan });
}

/** The length that `Rounding.bound` is about. Dividing by the widest gap keeps the squares in range. */
function lengthFrom(centre: Float64Array, point: Float64Array, isManhattan: boolean): number {
  let [widest, sum] = [0, 0];
  for (let axis = 0; axis < point.length; axis++) widest = Math.max(widest, Math.abs(point[axis] - centre[axis]));
  if (isManhattan || widest === 0 || widest === Infinity) return widest;
  for (let axis = 0; axis < point.length; axis++) sum += ((point[axis] - centre[axis]) / widest) ** 2;
  return widest * Math.sqrt(sum);
}

export function roundVectors(scratch: Scratch, vectors: LoadedVectors, rounding: Ptr<"Rounding">): void {
  scratch.parallelFor(roundChunk, { vectors, rounding }, scratch.split(vectors.rows));
}

export function roundChunk(
  scratch: Scratch,
  plan: { vectors: LoadedVectors; rounding: Ptr<"Rounding"> },
  chunk: Chunk,
): void {
  const buffer = scratch.f64.reserve(plan.vectors.rounded.stride);
  scanKernels(scratch).roundRows(plan.rounding, plan.vectors.struct, chunk.start, chunk.end, buffer);
}

/** A view of one rounded row, which is good until the next `reserve`. */
export function viewRow(scratch: Scratch, { values, stride }: RoundedRows, row: number): Int16Array {
  return new Int16Array(scratch.u16.all.buffer, scratch.u16.from(values, row * stride), stride);
}
