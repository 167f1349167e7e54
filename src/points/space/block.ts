// Copies points into scratch memory, where every point kernel finds them in one layout.

import { GLOBE_STRIDE, pointKernels, Space } from "../../../build/points";
import { rangeError } from "../../errors";
import { allocate, isBigIntArray, typeOf, type TypedArray } from "../../input/arrays";
import type { Part } from "../../input/values";
import { tuning } from "../../tuning";
import type { Chunk } from "../../wasm/chunks";
import { reinterpret, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { normalizePoints, UNIT_MAGNITUDE } from "./cosine";
import { GLOBE_DIAMETER, placeOnGlobe } from "./globe";
import { coordinateError, partOf, type PointSet } from "./read";

/** Points in scratch memory, row after row, and how to measure them. */
export interface PointBlock {
  readonly coordinates: Ptr<"f64">;
  readonly rows: number;
  readonly dimensions: number;
  /** Values in a row: a coordinate for each dimension and, on the globe, three more. */
  readonly stride: number;
  readonly isGlobe: boolean;
  readonly isPeriodic: boolean;
  /** For each axis, whether it holds 64-bit integers (made unsigned) in place of floats. */
  readonly isWide: readonly boolean[];
  /** The layout and the metric, for the kernels. */
  readonly space: Ptr<"Space">;
  /** No float coordinate is larger than this. */
  readonly magnitude: number;
}

/** The points of the sets, one set after another. Their wide axes must agree. */
export function loadPoints(scratch: Scratch, ...sets: PointSet[]): PointBlock {
  const { isGlobe, isCosine = false, periods } = sets[0];
  const isWide = isGlobe ? [false, false, false] : wideAxesOf(sets[0]);
  const dimensions = isWide.length;
  const stride = isGlobe ? GLOBE_STRIDE : dimensions;
  const space = placeSpace(scratch, sets, isWide, stride);
  const coordinates = scratch.f64.reserve(stride * sets.reduce((sum, set) => sum + set.rows, 0));

  let rows = 0;
  let magnitude = 0;
  for (const set of sets) {
    const target = scratch.f64.from(coordinates, stride * rows);
    scratch.frame(() => {
      const given = isGlobe ? scratch.f64.reserve(2 * set.rows) : target;
      magnitude = Math.max(magnitude, writePoints(scratch, set, given));
      if (isGlobe) placeOnGlobe(scratch, given, set.rows, set.name, target);
      if (isCosine) normalizePoints(scratch, set, target);
    });
    rows += set.rows;
  }
  if (periods) pointKernels(scratch).wrapPoints(space, coordinates, rows);
  return {
    coordinates,
    rows,
    dimensions,
    stride,
    isGlobe,
    isPeriodic: periods !== undefined,
    isWide,
    space,
    magnitude: isGlobe ? GLOBE_DIAMETER : isCosine ? UNIT_MAGNITUDE : magnitude,
  };
}

function placeSpace(scratch: Scratch, sets: PointSet[], isWide: readonly boolean[], stride: number): Ptr<"Space"> {
  const { isGlobe, isCosine = false, periods } = sets[0];
  const [flags, lengths] = [scratch.u8.reserve(stride), scratch.f64.reserve(stride)];
  let isIntegral = !isGlobe && !isCosine && sets.every((set) => set.isIntegral);
  for (let axis = 0; axis < stride; axis++) {
    const period = periods?.[axis] ?? Infinity;
    if (period < Infinity && !(Number.isInteger(period) && period < 2 ** 64)) {
      if (isWide[axis]) throw wideBoxError(axis, period);
      isIntegral = false;
    }
    scratch.u8.set(flags, axis, isWide[axis] ? 1 : 0);
    scratch.f64.set(lengths, axis, period);
  }
  const hasWideAxis = isWide.includes(true);
  // Along one axis the norms agree, and this one is exact for far larger integers, such as timestamps.
  const p = stride === 1 && hasWideAxis && sets[0].p === 2 ? Infinity : sets[0].p;
  return scratch.place(Space, {
    p,
    inexactFrom: isIntegral ? inexactFrom(p) : Infinity,
    dimensions: isWide.length,
    stride,
    isWide: flags,
    periods: lengths,
    hasWideAxis,
    isPeriodic: periods !== undefined,
    isGlobe,
    isCosine,
    isFlatEuclidean: p === 2 && !hasWideAxis && !periods && !isGlobe && !isCosine,
  });
}

/** Below this distance, integers' sums stay under 2^53, and for p = 2 different sums have different roots. */
function inexactFrom(p: number): number {
  if (p === 2) return 2 ** 26;
  return p === 1 || p === Infinity ? 2 ** 53 : Infinity;
}

function wideBoxError(axis: number, period: number): RangeError {
  return rangeError(
    "ERR_OPTION",
    `Axis ${axis} holds 64-bit integers, so its box must be a whole number below 2^64, not ${period}. Or convert the axis to numbers.`,
  );
}

/** The rows of a block from `start` up to `end`, without a copy. */
export function sliceBlock(scratch: Scratch, block: PointBlock, start: number, end: number): PointBlock {
  return { ...block, coordinates: pointAt(scratch, block, start), rows: end - start };
}

/**
 * Copies out the axes of a block, of which the globe has three. Those of 64-bit integers come unsigned, unless `model`
 * is the set that they were loaded from, and has them signed.
 */
export function readAxes(scratch: Scratch, block: PointBlock): (Float64Array | BigUint64Array)[];
export function readAxes(scratch: Scratch, block: PointBlock, model: PointSet): TypedArray[];
export function readAxes(
  scratch: Scratch,
  { coordinates, rows, stride, isWide }: PointBlock,
  model?: PointSet,
): TypedArray[] {
  return isWide.map((isInteger, axis) => {
    const isSigned = model && typeOf(partOf(model, axis).values) === "BigInt64Array";
    const halves = allocate(Uint32Array, 2 * rows);
    const source = scratch.u32.view(reinterpret(scratch.f64.from(coordinates, axis)), 2 * rows * stride);
    for (let row = 0; row < rows; row++) {
      halves[2 * row] = source[2 * row * stride];
      halves[2 * row + 1] = source[2 * row * stride + 1] ^ (isSigned ? 1 << 31 : 0);
    }
    return new (isSigned ? BigInt64Array : isInteger ? BigUint64Array : Float64Array)(halves.buffer);
  });
}

/** Where a row of a block starts. */
export function pointAt(scratch: Scratch, { coordinates, stride }: PointBlock, row: number): Ptr<"f64"> {
  return scratch.f64.from(coordinates, stride * row);
}

function wideAxesOf({ parts }: PointSet): boolean[] {
  const isWide: boolean[] = [];
  for (const { values, width } of parts) for (let axis = 0; axis < width; axis++) isWide.push(isBigIntArray(values));
  return isWide;
}

/** Returns a bound on the magnitude of the floats. */
function writePoints(scratch: Scratch, set: PointSet, target: Ptr<"f64">): number {
  const magnitude = Math.max(...scratch.parallelFor(writeChunkOfPoints, { set, target }, scratch.split(set.rows)));
  if (Number.isNaN(magnitude)) throw coordinateError(set, firstNotFinite(scratch, set, target));
  return magnitude;
}

export function writeChunkOfPoints(
  scratch: Scratch,
  { set, target }: { set: PointSet; target: Ptr<"f64"> },
  { start, end }: Chunk,
): number {
  let magnitude = 0;
  for (const step = copyBatchRows(set); start < end; start += step) {
    const place = scratch.f64.from(target, set.dimensions * start);
    magnitude = Math.max(magnitude, writeRows(scratch, set, start, Math.min(step, end - start), place, true));
  }
  return magnitude;
}

/** The points copied at a time. They take four times the usual bytes, since each copy leaves garbage in JavaScript. */
export function copyBatchRows({ dimensions }: PointSet): number {
  return Math.ceil((4 * tuning.blockBytes) / Float64Array.BYTES_PER_ELEMENT / dimensions);
}

/** Copies points in. With `check`, it returns a bound on the floats among them, or NaN if one is not finite. */
export function writeRows(
  scratch: Scratch,
  { dimensions, parts }: PointSet,
  start: number,
  rows: number,
  target: Ptr<"f64">,
  check: boolean,
): number {
  const write = ({ values, width }: Part<TypedArray>, place: Ptr<"f64">): number => {
    writeCoordinates(scratch, place, values, start * width, rows * width);
    return check && !isBigIntArray(values) ? pointKernels(scratch).boundMagnitudes(place, rows * width) : 0;
  };
  // A part that holds whole rows is already in the right order.
  if (parts.length === 1) return write(parts[0], target);
  return scratch.frame(() => {
    const column = scratch.f64.reserve(rows);
    return parts.reduce((magnitude, part, axis) => {
      const own = write(part, column);
      pointKernels(scratch).interleaveColumn(column, rows, scratch.f64.from(target, axis), dimensions);
      return Math.max(magnitude, own);
    }, 0);
  });
}

/** Copies values in at eight bytes each. */
function writeCoordinates(
  scratch: Scratch,
  target: Ptr<"f64">,
  values: TypedArray,
  start: number,
  length: number,
): void {
  if (!isBigIntArray(values)) {
    scratch.f64.all.set(
      length === values.length ? values : values.subarray(start, start + length),
      scratch.f64.indexOf(target),
    );
    return;
  }
  scratch.writeBytes(target, values, start, length);
  if (typeOf(values) === "BigInt64Array") pointKernels(scratch).makeUnsigned(target, length);
}

function firstNotFinite(scratch: Scratch, set: PointSet, coordinates: Ptr<"f64">): number {
  const isWide = wideAxesOf(set);
  let index = 0;
  while (isWide[index % set.dimensions] || Number.isFinite(scratch.f64.get(coordinates, index))) index++;
  return Math.floor(index / set.dimensions);
}

/** The listed points, in a block of their own. */
export function gatherBlock(scratch: Scratch, block: PointBlock, list: Ptr<"u32">, rows: number): PointBlock {
  const target = { ...block, coordinates: scratch.f64.reserve(block.stride * rows), rows };
  scratch.parallelFor(gatherChunkOfPoints, { block, list, target }, scratch.split(rows));
  return target;
}

export function gatherChunkOfPoints(
  scratch: Scratch,
  { block, list, target }: { block: PointBlock; list: Ptr<"u32">; target: PointBlock },
  { start, end }: Chunk,
): void {
  const [rows, place] = [scratch.u32.from(list, start), pointAt(scratch, target, start)];
  pointKernels(scratch).gatherPoints(block.coordinates, block.stride, rows, end - start, place);
}
