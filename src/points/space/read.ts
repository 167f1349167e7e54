// Checks the points and the options that say how to measure them.

import { GLOBE_STRIDE } from "../../../build/points";
import { describe, rangeError, typeError } from "../../errors";
import {
  allocateLike,
  isBigIntArray,
  isFloatArray,
  isTypedArray,
  mapTo,
  pack,
  type TypedArray,
} from "../../input/arrays";
import { isTextColumn } from "../../input/hexadecimal";
import type { VertexAttribute } from "../../input/interleaved";
import { LAYOUT_OPTIONS, type AnyRecord, type Form, type Layout } from "../../input/layout";
import { readNumbers } from "../../input/numbers";
import { featuresOf, fromPositions, type FeatureCollection, type GeoPoint, type Vector } from "../../input/positions";
import type { Records } from "../../input/records";
import {
  checkRowCount,
  formOf,
  holdsColumns,
  readTable,
  type Argument,
  type Column,
  type Input,
  type Table,
} from "../../input/table";
import type { Part } from "../../input/values";
import type { Seed } from "../../random";
import { MAX_SCRATCH_BYTES } from "../../wasm/scratch";
import { readBits } from "./hamming";

/** Points, one a row. */
export type Points = Input<number | bigint>;

/** Points in any form. `Row` is the type of a record. */
export type PointInput<Row = AnyRecord> =
  Points | Column<string> | VertexAttribute | Records<Row> | FeatureCollection<Row> | Vector | GeoPoint;

/**
 * How distance is measured: by name, or as the p of an Lp norm, which must be at least 1. Under `"haversine"` a point
 * is a longitude and a latitude in degrees, and distances are metres on a sphere of radius 6,371,008.8 m.
 * `"cosine"` is 1 minus the cosine of the angle between two points, from 0 to 2. `"hamming"` is the number of bits that
 * differ, between integers of one typed width, bigints of 64 bits or hexadecimal strings of one length.
 */
export type Metric = "euclidean" | "manhattan" | "chebyshev" | "haversine" | "cosine" | "hamming" | number;

/** Options of the point calls. */
export interface PointOptions<Row = AnyRecord> extends Layout<Row> {
  /** The default is `"haversine"` for GeoJSON, and otherwise `"euclidean"`. */
  metric?: Metric;
  /** Makes space periodic: one length for all axes, or one for each. `Infinity` leaves an axis open. */
  box?: number | ArrayLike<number>;
  /** Makes timings repeat. No result depends on it. */
  seed?: Seed;
}

export const POINT_OPTIONS = [...LAYOUT_OPTIONS, "metric", "box", "seed"] as const;

/** Points of a sound shape and type, and how to measure them. They are either one part, or one part an axis. */
export interface PointSet extends Table<TypedArray> {
  /** What messages call them. */
  readonly name: string;
  /** What they were read from. */
  readonly form: Form;
  readonly p: number;
  readonly isGlobe: boolean;
  /** Whether the points are loaded as unit vectors, and measured by their angles. */
  readonly isCosine?: boolean;
  /** Whether the points are strings of bits. They are then one part of integers, which only `bits/` can search. */
  readonly isHamming?: boolean;
  /** For points that were hexadecimal strings, and are now bytes: the length of a string. */
  readonly digits?: number;
  /** For each axis, the length after which it repeats. It is absent if none does. */
  readonly periods?: readonly number[];
  /** Whether every axis came from an integer type. */
  readonly isIntegral: boolean;
}

/** The most scratch memory that a point takes, beside two copies of its row. */
const OVERHEAD_BYTES = 48;

export function argumentUnder(metric: Metric | undefined, name: string): Argument {
  const isGlobe = metric === "haversine";
  const maxRows = (dimensions: number): number =>
    Math.floor(MAX_SCRATCH_BYTES / (16 * (isGlobe ? GLOBE_STRIDE : dimensions) + OVERHEAD_BYTES));
  const defaultDimensions = (flat: Column<unknown>): number => {
    if (metric !== "cosine" && metric !== "hamming") return 2;
    // Vectors and hashes have no usual length.
    if (flat.length === 0 || isTextColumn(flat)) return 1;
    throw typeError(
      "ERR_OPTION",
      `${name} is a flat array. Under "${metric}", pass dimensions: the values in a point.`,
    );
  };
  return { name, defaultDimensions, maxRows, recognize: (input, width) => fromPositions(input, width, name, isGlobe) };
}

export function formOfPoints(points: unknown): Form {
  if (isTypedArray(points)) return "flat";
  return featuresOf(points) && !holdsColumns(points) ? "geojson" : formOf(points);
}

/** The metric that is given, or else haversine for GeoJSON that is read by its geometry. */
export function metricFor(form: Form, { metric, fields }: PointOptions): Metric | undefined {
  return metric === undefined && form === "geojson" && fields === undefined ? "haversine" : metric;
}

export function readPoints(points: unknown, name: string, options: PointOptions): PointSet {
  const form = formOfPoints(points);
  const metric = metricFor(form, options);
  const p = readMetric(metric);
  const [isGlobe, isCosine, isHamming] = [metric === "haversine", metric === "cosine", metric === "hamming"];
  const argument = argumentUnder(metric, name);
  const table = readTable(points, argument, options);
  const { rows, dimensions } = table;
  if (isGlobe && dimensions !== 2) {
    throw rangeError("ERR_INPUT_SHAPE", `${name} has ${dimensions} dimensions. Haversine takes [longitude, latitude].`);
  }
  if (options.box !== undefined && (isGlobe || isCosine || isHamming)) {
    const reason = isGlobe ? "wraps by itself" : "has no lengths to wrap";
    throw rangeError("ERR_OPTION", `box cannot be used with "${metric}", which ${reason}. Leave it out.`);
  }
  if (isHamming) {
    const bits = readBits(table, name);
    checkRowCount(rows, bits.dimensions, argument);
    return { ...bits, name, form, p, isGlobe, isHamming, isIntegral: true };
  }
  const parts = table.parts.map((part) => {
    const values = readCoordinates(part, name);
    const needsFloats = (isGlobe || isCosine) && isBigIntArray(values);
    return { values: needsFloats ? mapTo(Float64Array, values, Number) : values, width: part.width, unit: part.unit };
  });
  const isIntegral = !parts.some(({ values }) => isFloatArray(values));
  const periods = options.box === undefined ? undefined : readBox(options.box, rows, dimensions);
  return { rows, dimensions, parts, name, form, p, isGlobe, isCosine, periods, isIntegral };
}

/** Whether loading leaves the coordinates as they are. Otherwise different ones may name one place. */
export function isLoadedAsGiven({ isGlobe, isCosine, periods }: PointSet): boolean {
  return !isGlobe && !isCosine && !periods;
}

/** The error for a point that has a coordinate that is not finite or, failing that, has only zeros under cosine. */
export function coordinateError(set: PointSet, row: number): RangeError {
  const values = takePoints(set, [row]).parts.flatMap((part) => Array.from<number | bigint>(part.values));
  const stray = values.find((value) => typeof value === "number" && !Number.isFinite(value));
  const fault =
    stray === undefined
      ? 'is all zeros, so it has no direction for "cosine" to measure. Drop the point.'
      : `has the coordinate ${stray}. Coordinates must be finite: mend or drop the point.`;
  return rangeError("ERR_COORDINATE", `Point ${row} of ${set.name} ${fault}`);
}

function readBox(box: unknown, rows: number, dimensions: number): number[] | undefined {
  const isList = Array.isArray(box) || isTypedArray(box);
  const lengths: unknown[] = isList ? Array.from(box as unknown[]) : Array(dimensions).fill(box);
  for (const length of lengths) {
    if (typeof length === "number" && length > 0) continue;
    const error = typeof length === "number" ? rangeError : typeError;
    throw error(
      "ERR_OPTION",
      `box must be a number above 0, or one for each axis, not ${describe(length)}. Infinity leaves an axis open.`,
    );
  }
  // No points have no dimensions to disagree with.
  if (rows === 0) return undefined;
  if (lengths.length !== dimensions) {
    throw rangeError(
      "ERR_OPTION",
      `box has ${lengths.length} lengths, but the points have ${dimensions} dimensions. Pass one for each.`,
    );
  }
  return lengths.every((length) => length === Infinity) ? undefined : (lengths as number[]);
}

const NAMED_NORMS = new Map<unknown, number>([
  ["euclidean", 2],
  ["manhattan", 1],
  ["chebyshev", Infinity],
  // The globe is searched by straight lines through it.
  ["haversine", 2],
  // So is the sphere of unit vectors.
  ["cosine", 2],
  // Between strings of bits, this norm counts those that differ.
  ["hamming", 1],
]);

export function isNamedMetric(name: string): boolean {
  return NAMED_NORMS.has(name);
}

/** The p of a metric's norm. */
function readMetric(metric: Metric = "euclidean"): number {
  const p = typeof metric === "number" ? metric : NAMED_NORMS.get(metric);
  if (p !== undefined && p >= 1) return p;
  const error = typeof metric === "number" || typeof metric === "string" ? rangeError : typeError;
  throw error(
    "ERR_OPTION",
    `metric must be "${[...NAMED_NORMS.keys()].join('", "')}" or a number of at least 1, not ${describe(metric)}.`,
  );
}

function readCoordinates(part: Part, name: string): TypedArray {
  return readNumbers(part, {
    nullError: (row) =>
      typeError("ERR_COORDINATE", `Point ${row} of ${name} has a null coordinate. Fill it in or drop the point.`),
    textError: () => typeError("ERR_COORDINATE", `${name} has a column of Arrow strings. Convert it to numbers.`),
    readPlain: (values) => ({ values: packMixed(values, (row) => `Point ${row} of ${name}`) }),
  }).values;
}

/** Numbers mixed with bigints are read as one type, provided that nothing is rounded. */
export function packMixed(values: readonly unknown[], nameOf: (row: number) => string): TypedArray {
  const stray = values.findIndex((value) => typeof value !== "number" && typeof value !== "bigint");
  if (stray >= 0) {
    throw typeError(
      "ERR_COORDINATE",
      `${nameOf(stray)} has the coordinate ${describe(values[stray])}. Convert it to a number or drop the point.`,
    );
  }
  const numeric = values as readonly (number | bigint)[];
  const rounded = numeric.findIndex((value) => typeof value === "bigint" && !isExactAsFloat(value));
  if (rounded < 0) return mapTo(Float64Array, numeric, Number);
  const integers =
    numeric.every((value) => typeof value === "bigint" || Number.isInteger(value)) && pack(numeric.map(BigInt));
  if (isTypedArray(integers)) return integers;
  throw rangeError(
    "ERR_COORDINATE",
    `${nameOf(rounded)} has the coordinate ${describe(values[rounded])}, and no 64-bit type holds both it and the rest of its axis. Convert the axis to numbers.`,
  );
}

function isExactAsFloat(value: bigint): boolean {
  const float = Number(value);
  return Number.isFinite(float) && BigInt(float) === value;
}

/** The part that holds an axis. */
export function partOf({ parts }: PointSet, axis: number): Part<TypedArray> {
  return parts[axis] ?? parts[0];
}

/** The listed points, as a set of their own. */
export function takePoints(set: PointSet, rows: ArrayLike<number>): PointSet {
  const parts = set.parts.map((part) => {
    const { values, width } = part;
    const taken = allocateLike(values, rows.length * width);
    for (let i = 0, next = 0; i < rows.length; i++) {
      for (let from = rows[i] * width, end = from + width; from < end; from++) taken[next++] = values[from];
    }
    return { ...part, values: taken };
  });
  return { ...set, rows: rows.length, parts };
}

/** A set that owns its values. `slice` would not do, since a Buffer's is a view. */
export function copyPoints(set: PointSet): PointSet {
  const parts = set.parts.map((part) => {
    const values = allocateLike(part.values, part.values.length);
    values.set(part.values as never);
    return { ...part, values };
  });
  return { ...set, parts };
}
