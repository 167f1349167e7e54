// The calls that look for neighbours take linear work, however the points crowd.

import { describe, expect, test } from "vitest";
import { cluster, countPairsWithin, hasPairWithin, iteratePairsWithin, pairsBetween, pairsWithin } from "../../src";
import { dbscan, nearest, neighbors, PointIndex } from "../../src";
import { expectRefusal } from "../support/assertions";
import { stepFloat } from "../support/near-oracle";
import { POINT_SHAPES } from "../support/point-shapes";
import { createRandom, times } from "../support/random";
import { withinSteps } from "../support/work";

const LINKS = ["chain", "leader"];
const ROWS = 100_000;

/** Brute force takes half as many steps for each point as there are points. */
const MAX_STEPS_PER_POINT = 2000;

const withLinearWork = (size, call) => withinSteps(MAX_STEPS_PER_POINT * size, call);

function flatPoints(rows, dimensions, place) {
  const random = createRandom(rows);
  const points = new Float64Array(rows * dimensions);
  for (let row = 0; row < rows; row++) points.set(place(random, row), row * dimensions);
  return points;
}

/** Points that fill a ball of diameter 1. */
function ball(rows, dimensions) {
  const point = new Float64Array(dimensions);
  return flatPoints(rows, dimensions, (random) => {
    let square = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      point[axis] = random.fraction() - random.fraction();
      square += point[axis] ** 2;
    }
    const scale = (0.5 * random.fraction() ** (1 / dimensions)) / Math.sqrt(square);
    for (let axis = 0; axis < dimensions; axis++) point[axis] *= scale;
    return point;
  });
}

test("a clump among points of every scale, in 6 dimensions", () => {
  const points = flatPoints(ROWS, 6, (random) => times(6, () => 2 ** -random.below(1000)));
  const options = { dimensions: 6, seed: 1 };
  const { codes } = withLinearWork(ROWS, () => cluster(points, 1e-30, options));
  const isInClump = (row) => points.subarray(6 * row, 6 * row + 6).every((value) => value < 1e-31);
  expect(new Set(codes.filter((_, row) => isInClump(row))).size).toBe(1);
});

test.each([2, 3, 8])("500,000 points all within the radius, in %i dimensions", (dimensions) => {
  const rows = 500_000;
  const points = ball(rows, dimensions);
  const options = { dimensions, seed: 1 };
  for (const link of LINKS) expect(withLinearWork(rows, () => cluster(points, 1, { ...options, link })).count).toBe(1);
  expect(withLinearWork(rows, () => hasPairWithin(points, 1, options))).toBe(true);
  const list = () => withLinearWork(rows, () => pairsWithin(points, 1, options));
  expectRefusal(list, RangeError, "ERR_TOO_MANY_PAIRS", /67108864/);
  if (dimensions === 2) expect(withLinearWork(rows, () => countPairsWithin(points, 1, options))).toBe(124_999_750_000);
});

test("more pairs than memory could hold are refused as quickly, whatever maxPairs allows", () => {
  const heap = new Float64Array(2 * ROWS);
  const list = () => withLinearWork(ROWS, () => pairsWithin(heap, 0, { maxPairs: Infinity }));
  expectRefusal(list, RangeError, "ERR_TOO_MANY_PAIRS", /iteratePairsWithin/);
});

const JUST_OVER_1 = stepFloat(1, 1);

test.each([
  ["copies", "euclidean", (side) => [side * JUST_OVER_1, 0]],
  ["copies", 3, (side) => [side * JUST_OVER_1, 0]],
  ["jittered", "euclidean", (side, random) => [0.6, 0.8].map((x) => side * (x + 1e-6) + 1e-6 * random.fraction())],
  ["jittered sideways", "euclidean", (side, random) => [side * JUST_OVER_1, 1e-9 * random.fraction()]],
  ["parallel lines", "chebyshev", (side, random) => [side * JUST_OVER_1, random.fraction()]],
])("two heaps just out of reach: %s, %s", (_, metric, place) => {
  const points = flatPoints(ROWS, 2, (random, row) => place(Number(row >= ROWS / 2), random));
  const options = { metric, seed: 1 };
  for (const link of LINKS) expect(withLinearWork(ROWS, () => cluster(points, 1, { ...options, link })).count).toBe(2);
  const [a, b] = [points.subarray(0, ROWS), points.subarray(ROWS)];
  expect(withLinearWork(ROWS, () => pairsBetween(a, b, 1, options))).toHaveLength(0);
});

test.each(["euclidean", "haversine"])("a heap among sparse points, %s", (metric) => {
  const place = (random, row) =>
    row % 2 ? [random.fraction() * 1e-9, -1] : [(row % 500) / 10, Math.floor(row / 500) / 5];
  const points = flatPoints(ROWS, 2, place);
  const options = { metric, seed: 1 };
  const half = ROWS / 2;
  for (const link of LINKS) {
    expect(withLinearWork(ROWS, () => cluster(points, 0.1, { ...options, link })).count).toBe(half + 1);
  }
  expect(withLinearWork(ROWS, () => countPairsWithin(points, 0.1, options))).toBe((half * (half - 1)) / 2);
});

test.each([
  ["every scale at once", 5, 1e280, MAX_STEPS_PER_POINT],
  ["powers of two", 6, 1e255, 2 * MAX_STEPS_PER_POINT],
])("a heap with outliers along every axis: %s", (name, dimensions, radius, stepsPerPoint) => {
  const rows = 20_000;
  const points = POINT_SHAPES[name](rows, dimensions, createRandom(1));
  const [chains, leaders] = LINKS.map((link) =>
    withinSteps(stepsPerPoint * rows, () => cluster(points, radius, { link, seed: 1 })),
  );
  expect(chains.count).toBeLessThanOrEqual(leaders.count);
});

test.each([0.005, 0.02, 0.2])("dense uniform points, at radius %d", (radius) => {
  const points = flatPoints(ROWS, 2, (random) => [random.fraction(), random.fraction()]);
  const [chains, leaders] = LINKS.map((link) => withLinearWork(ROWS, () => cluster(points, radius, { link, seed: 1 })));
  expect(chains.count).toBeLessThan(leaders.count);
});

test("sparse points in a vast box", () => {
  const points = flatPoints(ROWS, 3, (random, row) => [row >> 1, 1e200 * (row >> 1), random.fraction() / 2]);
  const options = { dimensions: 3, seed: 1 };
  expect(withLinearWork(ROWS, () => pairsWithin(points, 0.5, options))).toHaveLength(ROWS);
  expect(withLinearWork(ROWS, () => [...iteratePairsWithin(points, 0.5, options)])[0]).toHaveLength(ROWS);
});

test("leaders among points that are 0 along most of 8 axes", () => {
  const points = flatPoints(ROWS, 8, ({ fraction }) => times(8, () => (fraction() < 0.15 ? fraction() : 0)));
  const options = { dimensions: 8, seed: 1 };
  const [chains, leaders] = LINKS.map((link) =>
    withLinearWork(ROWS, () => cluster(points, 1e-6, { ...options, link })),
  );
  expect(chains.count).toBeLessThanOrEqual(leaders.count);
});

describe.each([{}, { box: 100 }, { metric: "haversine" }, { metric: 3 }])("under %j", (space) => {
  const rows = 40_000;
  const options = { ...space, seed: 1 };

  test.each([
    ["one heap of copies", () => [1, 1]],
    ["a hundred heaps", (random) => [random.below(10), random.below(10)]],
    ["a heap among others", (random, row) => (row % 2 ? [1, 1] : [2 * random.fraction(), 2 * random.fraction()])],
    ["a tight clump among others", (random, row) => times(2, () => random.fraction() * (row % 2 ? 1e-6 : 50))],
  ])("nearest and dbscan on %s", (_, place) => {
    const points = flatPoints(rows, 2, place);
    for (const k of [1, 8])
      expect(withLinearWork(rows, () => nearest(points, { ...options, k })).indices.includes(-1)).toBe(false);
    expect(withLinearWork(rows, () => dbscan(points, 0.01, options)).core[1]).toBe(1);
  });
});

test.each([3, 1e3, 1e6])("queries that lie %d outside of the points", (far) => {
  const points = flatPoints(ROWS, 2, (random) => [random.fraction(), random.fraction()]);
  const queries = flatPoints(ROWS / 10, 2, (random) => {
    const angle = 2 * Math.PI * random.fraction();
    return [far * Math.cos(angle), far * Math.sin(angle)];
  });
  // A batch is filled twice before such a group of queries is searched one by one.
  expect(withinSteps(10_000 * (ROWS / 10), () => nearest(points, { queries, k: 4 })).indices.includes(-1)).toBe(false);
  expect(withLinearWork(ROWS / 10, () => neighbors(points, 1, { queries })).indices).toHaveLength(0);
});

test("one query of an index looks at few of its points", () => {
  const index = PointIndex.build(flatPoints(ROWS, 2, (random) => [random.fraction(), random.fraction()]));
  const { indices, distances } = withLinearWork(1, () => index.nearest([0.5, 0.5], { k: 8 }));
  expect([...withLinearWork(1, () => index.neighbors([0.5, 0.5], distances[7])).indices]).toEqual([...indices.sort()]);
});

test("one wide radius in a column does not slow the other queries", () => {
  const points = flatPoints(ROWS, 2, (random) => [random.fraction(), random.fraction()]);
  const radii = new Float64Array(ROWS).fill(2, 0, 1);
  expect(withLinearWork(ROWS, () => neighbors(points, radii)).indices).toHaveLength(ROWS - 1);
});
