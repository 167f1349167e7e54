// Reads two sets of points so that they can be measured against each other.

import { describe, rangeError, typeError } from "../../errors";
import { allocateLike, isBigIntArray, mapTo, typeOf, type TypedArray } from "../../input/arrays";
import { isTextColumn } from "../../input/hexadecimal";
import { layoutBeside, type AnyRecord, type Field, type Form, type Layout } from "../../input/layout";
import { checkRowCount, formOf, surveyShape, type List } from "../../input/table";
import type { Scratch } from "../../wasm/scratch";
import { pointTuning } from "../tuning";
import { loadPoints, sliceBlock, type PointBlock } from "./block";
import { bytesPerPoint, recastBits } from "./hamming";
import {
  argumentUnder,
  formOfPoints,
  metricFor,
  packMixed,
  partOf,
  readPoints,
  type PointOptions,
  type PointSet,
} from "./read";

/** The two sides of a search, which are one set if the points are their own queries. */
export interface Sides<Side = PointSet> {
  readonly queries: Side;
  readonly targets: Side;
}

/** The option of every call with queries, or with a second set. */
export interface QueryFieldsOption<Query = AnyRecord> {
  /** The `fields` of the queries, or of the second set, where they differ from those of the points. */
  queryFields?: readonly Field<NoInfer<Query>>[];
}

type TwoSetOptions = PointOptions & QueryFieldsOption;

/** The options of each of two sets. If either is GeoJSON, the other is taken to be in degrees too. */
export function optionsOfBoth(a: unknown, b: unknown, options: TwoSetOptions): PointOptions[] {
  const forms = [formOfPoints(a), formOfPoints(b)];
  const both = forms.map((form, side) => layoutBeside(options, form, forms[1 - side]));
  if (options.queryFields !== undefined) {
    both[0] = { ...both[0], fields: options.fields };
    both[1] = { ...both[1], fields: readQueryFields(options.queryFields, forms[1]) };
  }
  // Beside hashes that are written as text, `dimensions` is meant for the other set.
  if (options.metric === "hamming" && isTextColumn(a) && !isTextColumn(b)) both[0] = { ...both[0], dimensions: 1 };
  if (options.metric === "hamming" && isTextColumn(b) && !isTextColumn(a)) both[1] = { ...both[1], dimensions: 1 };
  const metric = metricFor(forms[0], both[0]) ?? metricFor(forms[1], both[1]);
  return metric === options.metric ? both : both.map((own) => ({ ...own, metric }));
}

/** Checks `queryFields`, which reading would otherwise blame on `fields`. Without a `form` there are no queries. */
export function readQueryFields(fields: unknown, form?: Form): Field[] {
  if (form === undefined || form === "flat" || form === "other") {
    throw typeError("ERR_OPTION", "queryFields is for queries that are an array of objects or a table. Leave it out.");
  }
  const list: unknown[] = Array.isArray(fields) ? Array.from(fields) : [];
  if (list.length > 0 && list.every((field) => typeof field === "string" || typeof field === "function")) {
    return list as Field[];
  }
  throw typeError(
    "ERR_OPTION",
    `queryFields must be an array with a name or a function for each axis, such as ["x", "y"], not ${describe(fields)}.`,
  );
}

export function readSides(points: unknown, options: TwoSetOptions & { queries?: unknown }): Sides {
  if (options.queries === undefined) {
    if (options.queryFields !== undefined) readQueryFields(options.queryFields);
    const set = readPoints(points, "points", options);
    return { queries: set, targets: set };
  }
  const [ofPoints, ofQueries] = optionsOfBoth(points, options.queries, options);
  const set = readPoints(points, "points", ofPoints);
  const [targets, queries] = agree(set, readQueries(options.queries, set, ofQueries));
  return { queries, targets };
}

/** Reads queries for points that were read before, and whose metric is therefore settled. */
export function readLaterQueries(queries: unknown, points: PointSet, options: TwoSetOptions): PointSet {
  const form = formOfPoints(queries);
  let own = layoutBeside(options, form, points.form);
  if (options.queryFields !== undefined) own = { ...own, fields: readQueryFields(options.queryFields, form) };
  if (metricFor(form, own) === own.metric) return readQueries(queries, points, own);
  throw typeError(
    "ERR_OPTION",
    'queries is GeoJSON, but the index was built with no metric. Build it with "haversine", or "euclidean" for a plane.',
  );
}

function readQueries(queries: unknown, points: PointSet, options: PointOptions): PointSet {
  // Hashes may come in another type than the points, and then have another number of axes.
  const isRecast = points.isHamming && points.rows > 0 && options.dimensions === undefined;
  const shape = isRecast ? { rows: points.rows, dimensions: axesOfHashes(queries, points) } : points;
  const [input, { dimensions, fields, stride, offset }] = layOutQueries(queries, shape, options);
  // Adding fields to a spread is so slow in V8 that it would show in a query of one point.
  return readPoints(input, "queries", { dimensions, fields, stride, offset, metric: options.metric, box: options.box });
}

/** How many values of a flat array make as many bits as one of the points has. Other input has a width of its own. */
function axesOfHashes(queries: unknown, points: PointSet): number | undefined {
  if (formOf(queries) !== "flat") return undefined;
  return Math.ceil(bytesPerPoint(points) / ((queries as Partial<TypedArray>).BYTES_PER_ELEMENT ?? 8));
}

/** Queries have the dimensions of the points, so `[x, y, z]` is one query, whatever the stride. */
export function layOutQueries(
  queries: unknown,
  points: { readonly rows: number; readonly dimensions?: number },
  { metric, fields, stride, offset, dimensions = points.rows > 0 ? points.dimensions : undefined }: PointOptions,
): [unknown, Layout] {
  if (metric === "hamming" && isTextColumn(queries)) return [queries, { dimensions: 1, fields, stride, offset }];
  const length = formOf(queries) === "flat" ? (queries as List<unknown>).length : undefined;
  if (metric === "haversine" && length === 3) {
    if (offset !== 1) return [[queries], { fields }];
    const message =
      "queries may be [longitude, latitude, altitude], or one row at offset 1. Pass [longitude, latitude].";
    throw typeError("ERR_OPTION", message);
  }
  return [queries, length && length === dimensions ? { dimensions, fields } : { dimensions, fields, stride, offset }];
}

export function loadSides(scratch: Scratch, { queries, targets }: Sides): Sides<PointBlock> {
  // An empty set has no types to agree with, so it gets a block of its own.
  if (queries === targets || queries.rows === 0 || targets.rows === 0) {
    const block = loadPoints(scratch, targets);
    return { targets: block, queries: queries === targets ? block : loadPoints(scratch, queries) };
  }
  const both = loadPoints(scratch, targets, queries);
  return {
    targets: sliceBlock(scratch, both, 0, targets.rows),
    queries: sliceBlock(scratch, both, targets.rows, both.rows),
  };
}

/** Whether one of two sets is far the larger. */
export function isLopsided([first, second]: readonly PointSet[]): boolean {
  return Math.min(first.rows, second.rows) * pointTuning.lopsidedRows < first.rows + second.rows;
}

/** The sets of `pairsBetween`. It gives only one if the other is empty. */
export function readTwoSets(a: unknown, b: unknown, options: TwoSetOptions): PointSet[] {
  const [first, second] = readBoth(a, b, options);
  return first.rows > 0 && second.rows > 0 ? agree(first, second) : [first.rows > 0 ? first : second];
}

/** Checks that two sets can lie in one block, and gives them types in which they can. */
export function agree(first: PointSet, second: PointSet): PointSet[] {
  // An empty set has no shape to disagree with.
  if (first.rows === 0 || second.rows === 0) return [first, second];
  if (first.isHamming) second = recastBits(second, first);
  const { dimensions } = first;
  if (second.dimensions !== dimensions) {
    throw rangeError(
      "ERR_INPUT_SHAPE",
      `${first.name} has ${dimensions} dimensions, but ${second.name} has ${second.dimensions}. They must agree.`,
    );
  }
  checkRowCount(
    first.rows + second.rows,
    dimensions,
    argumentUnder(first.isGlobe ? "haversine" : undefined, `${first.name} with ${second.name}`),
  );
  if (haveSameTypes(first, second)) return [first, second];

  // Where one set has 64-bit integers and the other has not, a type must be found that holds the values of both.
  const nameOf = (row: number): string =>
    row < first.rows ? `Point ${row} of ${first.name}` : `Point ${row - first.rows} of ${second.name}`;
  const joined = Array.from({ length: dimensions }, (_, axis) =>
    packMixed([...valuesOf(first, axis), ...valuesOf(second, axis)], nameOf),
  );
  return [first, second].map((set, side) => ({
    ...set,
    parts: joined.map((values) => ({
      values: side ? values.subarray(first.rows) : values.subarray(0, first.rows),
      width: 1,
    })),
  }));
}

/** A set in the types of `model`, to be loaded by itself and measured against that, unless a value would change. */
export function convertLike(set: PointSet, model: PointSet): PointSet | undefined {
  if (set.isHamming) return recastBits(set, model);
  const isIntegral = set.isIntegral && model.isIntegral;
  if (haveSameTypes(model, set)) return isIntegral === set.isIntegral ? set : { ...set, isIntegral };
  const parts = [];
  for (let axis = 0; axis < set.dimensions; axis++) {
    const given = valuesOf(set, axis);
    const like = partOf(model, axis).values;
    if (isBigIntArray(like) && given.some((value) => typeof value === "number" && !Number.isInteger(value)))
      return undefined;
    const values: TypedArray = isBigIntArray(like) ? allocateLike(like, set.rows) : mapTo(Float64Array, given, Number);
    if (isBigIntArray(values)) values.set(given.map(BigInt));
    // Loose equality compares a number with a bigint exactly. A NaN is left for loading to refuse.
    if (given.some((value, row) => value != values[row] && !Number.isNaN(value))) return undefined;
    parts.push({ values, width: 1 });
  }
  return { ...set, parts, isIntegral };
}

/** Whether the same axes hold the same kind of 64-bit integers. It refuses axes whose units differ. */
function haveSameTypes(a: PointSet, b: PointSet): boolean {
  let areSame = true;
  for (let axis = 0; axis < a.dimensions; axis++) {
    checkUnits(a, b, axis);
    areSame &&= wideTypeOf(a, axis) === wideTypeOf(b, axis);
  }
  return areSame;
}

/** A few long rows could be columns passed by mistake, unless they fit a set whose own shape is beyond doubt. */
function readBoth(a: unknown, b: unknown, options: TwoSetOptions): PointSet[] {
  const inputs = Object.entries({ a, b });
  const own = optionsOfBoth(a, b, options);
  const shapes = inputs.map(([name, input], side) => surveyShape(input, argumentUnder(own[0].metric, name), own[side]));
  const fit = shapes[0].dimensions === shapes[1].dimensions || shapes.some(({ rows }) => rows === 0);
  const areRows = fit && shapes.some(({ rows, mayBeColumns }) => rows === 1 || !mayBeColumns);
  return inputs.map(([name, input], side) =>
    readPoints(input, name, areRows ? { ...own[side], dimensions: shapes[side].dimensions } : own[side]),
  );
}

/** Times are measured as the integers that are stored, and so is the radius. Two units would leave it no meaning. */
function checkUnits(a: PointSet, b: PointSet, axis: number): void {
  const [first, second] = [partOf(a, axis).unit, partOf(b, axis).unit];
  if (!first || !second || first === second) return;
  throw typeError(
    "ERR_INPUT_TYPE",
    `Axis ${axis} counts ${first} in ${a.name}, but ${second} in ${b.name}. Convert both to one unit, and give the radius in it.`,
  );
}

function arrayOf(set: PointSet, axis: number): TypedArray {
  return partOf(set, axis).values;
}

function wideTypeOf(set: PointSet, axis: number): string | false {
  return isBigIntArray(arrayOf(set, axis)) && typeOf(arrayOf(set, axis));
}

function valuesOf(set: PointSet, axis: number): (number | bigint)[] {
  const { width } = set.parts[0];
  const values = arrayOf(set, axis);
  return Array.from({ length: set.rows }, (_, row) => values[row * width + (axis % width)]);
}
