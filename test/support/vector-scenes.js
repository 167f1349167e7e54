// Scenes of many dimensions, in the shapes on which a filter that rounds could drop a true pair.

import { deepStrictEqual, ok } from "node:assert";
import { nearest } from "../../src";
import { expectCallsToGive, pairsByBruteForce, reportedDistance, stepFloat } from "./near-oracle";
import { measureAll, nearestOf } from "./neighbor-oracle";
import { floatDistance } from "./point-oracle";
import { times } from "./random";

export const SCANNED_METRICS = ["euclidean", "manhattan", "cosine"];

const signed = (random) => 2 * random.fraction() - 1;

/** A cloud in which one row in three lies beside an earlier one, at a gap of any size down to a billionth. */
function twins(rows, dimensions, random) {
  const points = [];
  while (points.length < rows) {
    const twin = random.below(3) === 0 && random.pick(points);
    const gap = 10 ** -random.below(10);
    points.push(times(dimensions, (axis) => (twin ? twin[axis] + gap * signed(random) : signed(random))));
  }
  return points;
}

/** `createMap(random, dimensions)` gives the function that each coordinate of the twins goes through. */
const mapped = (createMap) => (rows, dimensions, random) => {
  const map = createMap(random, dimensions);
  return twins(rows, dimensions, random).map((point, row) => point.map((value, axis) => map(value, axis, row)));
};

const scaled = (scales) =>
  mapped((random) => {
    const scale = random.pick(scales);
    return (value) => value * scale;
  });

const drawn = (draw) => (rows, dimensions, random) => times(rows, () => times(dimensions, () => draw(random)));

/** Each gives rows of numbers. */
export const VECTOR_SHAPES = {
  twins,
  "a huge offset": mapped((random) => {
    const offset = random.pick([1e3, 1e6, -1e12]);
    return (value) => value + offset;
  }),
  "a tiny scale": scaled([1e-20, 1e-42, 1e-160, 1e-300, 1e-320]),
  "a huge scale": scaled([1e19, 1e38, 1e160, 1e300, 8e307]),
  "far outliers": mapped((random) => {
    const [scale, spacing] = [random.pick([3, 30, 1e4, 1e30]), random.pick([7, 50, 1000])];
    return (value, _, row) => (row % spacing === 5 ? value * scale : value);
  }),
  "two far clumps": mapped(() => (value, _, row) => value + 1e5 * (row & 1)),
  "one dominant axis": mapped((random, dimensions) => {
    const [dominant, scale] = [random.below(dimensions), random.pick([100, 1e9])];
    return (value, axis) => (axis === dominant ? value * scale : value);
  }),
  // Under cosine, the squares of these gaps are rounded coarsely, or to 0.
  "nearly parallel rows": mapped((random) => {
    const scale = random.pick([1e-8, 1e-161, 1e-162, 1e-170]);
    return (value, axis) => (axis === 0 ? 1 : value * scale);
  }),
  "a falling variance": mapped(() => (value, axis) => value / (1 + axis) ** 2),
  "rows of all lengths": mapped(() => (value, _, row) => value * 2 ** -(row % 40)),
  "sparse rows": drawn((random) => (random.below(12) ? 0 : random.pick([1, 1, random.fraction()]))),
  "tied corners": drawn((random) => random.pick([-1, 1])),
  // Every axis rounds the same way here, so the errors add up and never cancel.
  "a diagonal"(rows, dimensions, random) {
    const signs = times(dimensions, () => random.pick([-1, 1]));
    const place = () => random.pick([signed(random), 1e-3 * signed(random), 1e-4 * signed(random)]);
    return times(rows, place).map((along) => signs.map((sign) => sign * along));
  },
  "all rows alike"(rows, dimensions, random) {
    const [point] = twins(1, dimensions, random);
    return times(rows, () => [...point]);
  },
};

/** Integers whose sums of squared gaps are exact as floats, so that the oracle for floats serves them. */
const INTEGERS = new Map([
  [Uint8Array, (value) => 127.5 + 127.5 * value],
  [Int16Array, (value) => 32_767 * value],
  [Int32Array, (value) => 2e9 + 1e5 * value],
]);

export const VECTOR_TYPES = [Float32Array, Float64Array, ...INTEGERS.keys()];

function narrow(points, Type) {
  const largest = points.flat().reduce((most, value) => Math.max(most, Math.abs(value)), Number.MIN_VALUE);
  if (INTEGERS.has(Type)) return points.map((point) => point.map((x) => Math.round(INTEGERS.get(Type)(x / largest))));
  if (Type === Float64Array) return points;
  return points.map((point) => point.map((value) => Math.fround(Math.max(-3e38, Math.min(3e38, value)))));
}

function unitOf(point) {
  const largest = Math.max(...point.map(Math.abs));
  const length = Math.hypot(...point.map((value) => value / largest));
  return point.map((value) => value / largest / length);
}

/** The last bits of a cosine distance are not specified. They are the library's for two points alone. */
function measureCosines(points) {
  const units = new Map(points.map((point) => [point, unitOf(point)]));
  return (a, b, limit) => {
    const estimate = floatDistance(units.get(a), units.get(b)) ** 2 / 2;
    const distance = estimate - 1e-12 > limit ? estimate : reportedDistance(a, b, "cosine");
    ok(Math.abs(distance - estimate) <= 1e-12, "a cosine distance is off");
    return { size: distance, distance };
  };
}

/** The input is a flat view that starts one value into its buffer. */
export function vectorScene(random, { rows, dimensions, ...given }) {
  const { shape = random.pick(Object.keys(VECTOR_SHAPES)), metric = random.pick(SCANNED_METRICS) } = given;
  const { Type = random.pick([Float32Array, Float64Array, random.pick(VECTOR_TYPES)]) } = given;
  const points = narrow(VECTOR_SHAPES[shape](rows, dimensions, random), Type);
  // A row of zeros has no angle.
  if (metric === "cosine") for (const point of points) if (!point.some(Boolean)) point[0] = 1;
  const measureNorm = (a, b) => {
    const distance = floatDistance(a, b, metric);
    return { size: distance, distance };
  };
  return {
    points,
    Types: times(dimensions, () => Type),
    options: { metric, dimensions },
    measure: metric === "cosine" ? measureCosines(points) : measureNorm,
    toInput: (list) => Type.from([0].concat(...list)).subarray(1),
  };
}

/** Checks a scene with too many rows for a table of all distances: every near pair, and the nearest to a few rows. */
export function expectLargeScene({ points, options, measure, toInput }, random) {
  const input = toInput(points);
  const k = random.pick([1, 10, 40]);
  const rows = times(4, () => random.below(points.length));
  const queries = rows.map((row) => points[row]);
  const table = measureAll(measure, points, queries);
  deepStrictEqual(nearest(input, { ...options, k, queries: toInput(queries) }), nearestOf(table, k));

  const own = nearest(input, { ...options, k });
  const edges = rows.map((row, query) => {
    const expected = nearestOf([table[query].filter((entry) => entry.row !== row)], k);
    const [indices, distances] = [own.indices, own.distances].map((all) => all.slice(row * k, (row + 1) * k));
    deepStrictEqual({ indices, distances }, expected);
    return distances[0];
  });

  const edge = edges.toSorted((a, b) => a - b)[random.below(2)];
  const radius = edge && stepFloat(edge, -random.below(2));
  const pairs = pairsByBruteForce(points, (a, b) => measure(a, b, radius).distance <= radius);
  expectCallsToGive(pairs, points.length, input, radius, options);
}
