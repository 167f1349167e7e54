// Random points of every kind, each with the oracle that suits its numbers, its metric and its box.
//
// A scene is `{ points, Types, options, measure }`, with an array type for each axis. `measure(a, b)` gives
// `{ size, distance }`: the size orders pairs exactly, and the distance is the float that the library must report. A
// third argument is a limit, past which an estimate that is also past it will do.

import { ok } from "node:assert";
import { cast, INTEGER_TYPES, limitsOf } from "./arrays";
import { errorAt, greatCircle, PLACES } from "./globe";
import { drawRadius, reportedDistance, stepFloat } from "./near-oracle";
import { exactSize, floatDistance, NAMED_METRICS } from "./point-oracle";
import { POINT_SHAPES } from "./point-shapes";
import { times } from "./random";

/** The oracles that call the library or use long integers take no more points than this. */
const MAX_COSTLY_ROWS = 80;

/** The gap between two bigints by the shorter way around a period. */
function gapAround(a, b, period) {
  const gap = (a > b ? a - b : b - a) % period;
  return 2n * gap > period ? period - gap : gap;
}

/** A float as `whole * 2 ** exponent`, with a bigint for the first. */
function splitFloat(float) {
  const bits = new BigUint64Array(Float64Array.of(Math.abs(float)).buffer)[0];
  const biased = Number(bits >> 52n);
  const whole = biased > 0 ? BigInt.asUintN(52, bits) + 2n ** 52n : bits;
  return { whole: float < 0 ? -whole : whole, exponent: float === 0 ? 0 : Math.max(biased, 1) - 1075 };
}

/** The float nearest to `whole * 2 ** exponent`. Bits that are dropped leave a trace, so that it rounds only once. */
function joinFloat(whole, exponent) {
  const dropped = Number(whole) < Infinity ? 0 : 4 * whole.toString(16).length - 64;
  const kept = whole >> BigInt(dropped);
  return Number(kept << BigInt(dropped) === whole ? kept : kept | 1n) * 2 ** (exponent + dropped);
}

/** `gapAround` for split floats, worked out in whole numbers of the least of their units. */
function floatGapAround(a, b, period) {
  const unit = Math.min(a.exponent, b.exponent, period.exponent);
  const inUnits = ({ whole, exponent }) => whole << BigInt(exponent - unit);
  return joinFloat(gapAround(inUnits(a), inUnits(b), inUnits(period)), unit);
}

const periodsOf = (box, dimensions) => (Array.isArray(box) ? box : times(dimensions, () => box ?? Infinity));

/** The last bits of powers and arcs are not specified. They are the library's for two points alone, if near `estimate`. */
function confirmedDistance(a, b, metric, estimate, error, limit) {
  if (estimate - error > limit) return estimate;
  const distance = reportedDistance(a, b, metric);
  ok(!(Math.abs(distance - estimate) > error), `${a} to ${b} is ${estimate}, not ${distance}`);
  return distance;
}

export function measureFloats({ metric, box }, dimensions) {
  const periods = periodsOf(box, dimensions);
  const origin = times(dimensions, () => 0);
  const known = new Map();
  const split = (float) => known.get(float) ?? known.set(float, splitFloat(float)).get(float);
  return (a, b, limit) => {
    const gaps = periods.map((period, axis) => {
      const isDirect = period === Infinity || Math.abs(a[axis] - b[axis]) < period / 3;
      return isDirect ? a[axis] - b[axis] : floatGapAround(split(a[axis]), split(b[axis]), split(period));
    });
    let distance = floatDistance(gaps, origin, metric);
    if (typeof metric === "number" && gaps.every(Number.isFinite)) {
      distance = confirmedDistance(gaps, origin, metric, distance, distance * 1e-13 + Number.MIN_VALUE, limit);
    }
    return { size: distance, distance };
  };
}

/** A distance that floats cannot vouch for is the least float that is not below the true one. */
function integerDistance(size, isSquared) {
  const estimate = isSquared ? Math.sqrt(Number(size)) : Number(size);
  if (size < 2n ** 52n) return estimate;
  const reaches = (float) => (isSquared ? BigInt(float * 2 ** 30) ** 2n >= size << 60n : float >= size);
  let distance = stepFloat(estimate, -2);
  while (!reaches(distance)) distance = stepFloat(distance, 1);
  return distance;
}

export function measureIntegers({ metric = "euclidean", box }, dimensions) {
  const periods = periodsOf(box, dimensions);
  const origin = times(dimensions, () => 0n);
  return (a, b) => {
    const gaps = periods.map((period, axis) =>
      period === Infinity ? a[axis] - b[axis] : gapAround(a[axis], b[axis], BigInt(period)),
    );
    const size = exactSize(gaps, origin, metric);
    return { size, distance: integerDistance(size, metric === "euclidean") };
  };
}

function measureGlobe(a, b, limit) {
  const estimate = greatCircle(a, b);
  const distance = confirmedDistance(a, b, "haversine", estimate, errorAt(estimate), limit);
  return { size: distance, distance };
}

/** One length for all axes, or one for each with some left open. */
function drawBox(dimensions, drawLength, random) {
  return random.below(3) ? times(dimensions, (axis) => (random.below(5) ? drawLength(axis) : Infinity)) : drawLength(0);
}

export function floatScene(random, { rows, dimensions, isPeriodic, shape = random.pick(Object.keys(POINT_SHAPES)) }) {
  const metric = random.pick([...NAMED_METRICS, "euclidean", "euclidean", random.pick([1.5, 3, 7])]);
  const Type = random.pick([Float64Array, Float64Array, Float32Array, Array]);
  const narrow = (value) => (Type === Float32Array ? Math.fround(Math.max(-3e38, Math.min(3e38, value))) : value);
  if (typeof metric === "number") rows = Math.min(rows, MAX_COSTLY_ROWS);
  const points = POINT_SHAPES[shape](rows, dimensions, random).map((point) => point.map(narrow));
  // Most periods are about as long as the points spread, so that some pairs wrap and others do not.
  const drawLength = (axis) => {
    const values = points.map((point) => point[axis]);
    const spread = Math.max(...values) - Math.min(...values);
    const length = random.pick([spread, spread, spread * 1.1, spread / 3, Math.abs(random.pick(values)), 1, 0.3]);
    return length > 0 ? Math.min(length, Number.MAX_VALUE) : 1;
  };
  const options = { metric, box: isPeriodic ? drawBox(dimensions, drawLength, random) : undefined };
  return { points, Types: times(dimensions, () => Type), options, measure: measureFloats(options, dimensions) };
}

export function globeScene(random, { rows, place = random.pick(Object.keys(PLACES)) }) {
  const points = times(Math.min(rows, MAX_COSTLY_ROWS), () => PLACES[place](random));
  return { points, Types: [Float64Array, Float64Array], options: { metric: "haversine" }, measure: measureGlobe };
}

/** Points close to the nodes of a lattice of any pitch, which starts at either end of each type's range. */
export function integerScene(random, { rows, dimensions, isPeriodic }) {
  const Common = random.pick([...INTEGER_TYPES, BigInt64Array, BigUint64Array]);
  const Types = times(dimensions, () => (random.below(4) ? Common : random.pick(INTEGER_TYPES)));
  const pitch = random.u64() >> BigInt(random.below(64));
  const nodes = random.pick([2, 5, 100]);
  const place = ([least, greatest]) => {
    const inset = (BigInt(random.below(nodes)) * pitch + BigInt(random.below(3))) % (greatest - least);
    return random.below(8) ? least + inset : greatest - inset;
  };
  const limits = Types.map(limitsOf);
  const points = times(Math.min(rows, MAX_COSTLY_ROWS), () => limits.map(place));
  const drawLength = (axis) => {
    const length = random.pick([pitch * BigInt(nodes), 2n * pitch, limits[axis][1], 7n]) + BigInt(1 + random.below(2));
    return Math.min(Number(length), stepFloat(2 ** 64, -1));
  };
  const box = isPeriodic ? drawBox(dimensions, drawLength, random) : undefined;
  const options = { metric: random.pick(NAMED_METRICS), box };
  return { points, Types, options, measure: measureIntegers(options, dimensions) };
}

/** The distance of some pair, its neighbour, or an extreme. Integers may get a bigint. */
export function drawSceneRadius({ points, measure }, random) {
  if (points.length < 2 || random.below(10) === 0) return random.pick([0, 5e-324, 1, Number.MAX_VALUE, Infinity]);
  const edge = drawRadius(points, (a, b) => measure(a, b).distance, random);
  if (typeof points[0][0] !== "bigint" || random.below(3) === 0) return edge && stepFloat(edge, -random.below(2));
  return BigInt(Math.floor(edge && stepFloat(edge, -random.below(2)))) + BigInt(random.below(3));
}

/** Whether a measured pair is within a radius. */
export function isInReach({ size, distance }, radius, { metric = "euclidean" }) {
  if (typeof size !== "bigint" || typeof radius !== "bigint") return distance <= radius;
  return size <= (metric === "euclidean" ? radius * radius : radius);
}

/** Rows as columns of the scene's types. */
export function toColumns(Types, rows) {
  const make = (Type, values) => (Type === Array ? values : cast(Type, values));
  const valuesOf = (axis) => rows.map((row) => row[axis]);
  return { columns: Types.map((Type, axis) => make(Type, valuesOf(axis))) };
}
