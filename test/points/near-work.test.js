// The calls that look for neighbours take linear work, however the points crowd.

import { describe, expect, test } from "vitest";
import { cluster, countPairsWithin, hasPairWithin, iteratePairsWithin, pairsBetween, pairsWithin } from "../../src";
import { dbscan, nearest, neighbors, PointIndex } from "../../src";
import { expectRefusal } from "../support/assertions";
import { stepFloat } from "../support/near-oracle";
import { POINT_SHAPES } from "../support/point-shapes";
import { createRandom, times } from "../support/random";
import { atTwoSizes, withinTwice, withLinearWork } from "../support/work";

const LINKS = ["chain", "leader"];
const ROWS = 40_000;

function flatPoints(rows, dimensions, place) {
  const random = createRandom(rows);
  const points = new Float64Array(rows * dimensions);
  for (let row = 0; row < rows; row++) points.set(place(random, row), row * dimensions);
  return points;
}

const flatAtTwoSizes = (dimensions, place) => atTwoSizes(ROWS, (rows) => flatPoints(rows, dimensions, place));

const inUnitSquare = (random) => [random.fraction(), random.fraction()];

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
  const inputs = flatAtTwoSizes(6, (random) => times(6, () => 2 ** -random.below(1000)));
  const options = { dimensions: 6, seed: 1 };
  const { codes } = withLinearWork(inputs, (points) => cluster(points, 1e-30, options));
  const isInClump = (row) => inputs.large.subarray(6 * row, 6 * row + 6).every((value) => value < 1e-31);
  expect(new Set(codes.filter((_, row) => isInClump(row))).size).toBe(1);
});

test.each([2, 3, 8])("100,000 points all within the radius, in %i dimensions", (dimensions) => {
  const inputs = atTwoSizes(100_000, (rows) => ball(rows, dimensions));
  const options = { dimensions, seed: 1 };
  for (const link of LINKS)
    expect(withLinearWork(inputs, (points) => cluster(points, 1, { ...options, link })).count).toBe(1);
  expect(withLinearWork(inputs, (points) => hasPairWithin(points, 1, options))).toBe(true);
  withLinearWork(inputs, (points) =>
    expectRefusal(() => pairsWithin(points, 1, options), RangeError, "ERR_TOO_MANY_PAIRS", /67108864/),
  );
  if (dimensions === 2)
    expect(withLinearWork(inputs, (points) => countPairsWithin(points, 1, options))).toBe(4_999_950_000);
});

test("more pairs than memory could hold are refused as quickly, whatever maxPairs allows", () => {
  const heap = new Float64Array(2 * 100_000);
  const list = () => pairsWithin(heap, 0, { maxPairs: Infinity });
  withinTwice(100_000, () => expectRefusal(list, RangeError, "ERR_TOO_MANY_PAIRS", /iteratePairsWithin/));
});

const JUST_OVER_1 = stepFloat(1, 1);

test.each([
  ["copies", "euclidean", (side) => [side * JUST_OVER_1, 0]],
  ["copies", 3, (side) => [side * JUST_OVER_1, 0]],
  ["jittered", "euclidean", (side, random) => [0.6, 0.8].map((x) => side * (x + 1e-6) + 1e-6 * random.fraction())],
  ["jittered sideways", "euclidean", (side, random) => [side * JUST_OVER_1, 1e-9 * random.fraction()]],
  ["parallel lines", "chebyshev", (side, random) => [side * JUST_OVER_1, random.fraction()]],
])("two heaps just out of reach: %s, %s", (_, metric, place) => {
  const inputs = atTwoSizes(ROWS, (rows) =>
    flatPoints(rows, 2, (random, row) => place(Number(row >= rows / 2), random)),
  );
  const options = { metric, seed: 1 };
  for (const link of LINKS)
    expect(withLinearWork(inputs, (points) => cluster(points, 1, { ...options, link })).count).toBe(2);
  const halvesOf = (points) => [points.subarray(0, points.length / 2), points.subarray(points.length / 2)];
  expect(withLinearWork(inputs, (points) => pairsBetween(...halvesOf(points), 1, options))).toHaveLength(0);
});

test.each(["euclidean", "haversine"])("a heap among sparse points, %s", (metric) => {
  const place = (random, row) =>
    row % 2 ? [random.fraction() * 1e-9, -1] : [(row % 500) / 10, Math.floor(row / 500) / 5];
  const inputs = flatAtTwoSizes(2, place);
  const options = { metric, seed: 1 };
  const half = ROWS / 2;
  for (const link of LINKS) {
    expect(withLinearWork(inputs, (points) => cluster(points, 0.1, { ...options, link })).count).toBe(half + 1);
  }
  expect(withLinearWork(inputs, (points) => countPairsWithin(points, 0.1, options))).toBe((half * (half - 1)) / 2);
});

/** Clusters by each link, given the steps that each was measured to take for a point. */
function clusterWithinTwice(stepsPerPoint, rows, points, radius) {
  return LINKS.map((link) => withinTwice(stepsPerPoint[link] * rows, () => cluster(points, radius, { link, seed: 1 })));
}

// Among powers of two, the steps that a chain takes for each point rise steeply up to this size, and only slowly past it.
test.each([
  ["every scale at once", 5, 1e280, { chain: 465, leader: 135 }],
  ["powers of two", 6, 1e255, { chain: 3340, leader: 355 }],
])("a heap with outliers along every axis: %s", (name, dimensions, radius, stepsPerPoint) => {
  const rows = 20_000;
  const points = POINT_SHAPES[name](rows, dimensions, createRandom(1));
  const [chains, leaders] = clusterWithinTwice(stepsPerPoint, rows, points, radius);
  expect(chains.count).toBeLessThanOrEqual(leaders.count);
});

// Fewer points would be sparse and take another search, so two sizes cannot be compared.
test.each([
  [0.008, { chain: 8, leader: 8 }],
  [0.03, { chain: 73, leader: 4 }],
  [0.2, { chain: 62, leader: 4 }],
])("dense uniform points, at radius %d", (radius, stepsPerPoint) => {
  const [chains, leaders] = clusterWithinTwice(stepsPerPoint, ROWS, flatPoints(ROWS, 2, inUnitSquare), radius);
  expect(chains.count).toBeLessThan(leaders.count);
});

test("sparse points in a vast box", () => {
  const inputs = flatAtTwoSizes(3, (random, row) => [row >> 1, 1e200 * (row >> 1), random.fraction() / 2]);
  const options = { dimensions: 3, seed: 1 };
  expect(withLinearWork(inputs, (points) => pairsWithin(points, 0.5, options))).toHaveLength(ROWS);
  expect(withLinearWork(inputs, (points) => [...iteratePairsWithin(points, 0.5, options)])[0]).toHaveLength(ROWS);
});

test("leaders among points that are 0 along most of 8 axes", () => {
  const inputs = flatAtTwoSizes(8, ({ fraction }) => times(8, () => (fraction() < 0.15 ? fraction() : 0)));
  const options = { dimensions: 8, seed: 1 };
  const [chains, leaders] = LINKS.map((link) =>
    withLinearWork(inputs, (points) => cluster(points, 1e-6, { ...options, link })),
  );
  expect(chains.count).toBeLessThanOrEqual(leaders.count);
});

describe.each([{}, { box: 100 }, { metric: "haversine" }, { metric: 3 }])("under %j", (space) => {
  const options = { ...space, seed: 1 };

  test.each([
    ["one heap of copies", () => [1, 1]],
    ["a hundred heaps", (random) => [random.below(10), random.below(10)]],
    ["a heap among others", (random, row) => (row % 2 ? [1, 1] : [2 * random.fraction(), 2 * random.fraction()])],
    ["a tight clump among others", (random, row) => times(2, () => random.fraction() * (row % 2 ? 1e-6 : 50))],
  ])("nearest and dbscan on %s", (_, place) => {
    const inputs = flatAtTwoSizes(2, place);
    for (const k of [1, 8])
      expect(withLinearWork(inputs, (points) => nearest(points, { ...options, k })).indices.includes(-1)).toBe(false);
    expect(withLinearWork(inputs, (points) => dbscan(points, 0.01, options)).core[1]).toBe(1);
  });
});

test.each([3, 1e3, 1e6])("queries that lie %d outside of the points", (far) => {
  const onCircle = (random) => {
    const angle = 2 * Math.PI * random.fraction();
    return [far * Math.cos(angle), far * Math.sin(angle)];
  };
  const inputs = atTwoSizes(ROWS, (rows) => ({
    points: flatPoints(rows, 2, inUnitSquare),
    queries: flatPoints(rows / 10, 2, onCircle),
  }));
  expect(
    withLinearWork(inputs, ({ points, queries }) => nearest(points, { queries, k: 4, seed: 1 })).indices.includes(-1),
  ).toBe(false);
  expect(
    withLinearWork(inputs, ({ points, queries }) => neighbors(points, 1, { queries, seed: 1 })).indices,
  ).toHaveLength(0);
});

test("one query of an index looks at few of its points", () => {
  const index = PointIndex.build(flatPoints(ROWS, 2, inUnitSquare));
  const { indices, distances } = withinTwice(240, () => index.nearest([0.5, 0.5], { k: 8 }));
  expect([...withinTwice(80, () => index.neighbors([0.5, 0.5], distances[7])).indices]).toEqual([...indices.sort()]);
});

test("one wide radius in a column does not slow the other queries", () => {
  const inputs = flatAtTwoSizes(2, inUnitSquare);
  const radiiOf = (points) => new Float64Array(points.length / 2).fill(2, 0, 1);
  expect(withLinearWork(inputs, (points) => neighbors(points, radiiOf(points), { seed: 1 })).indices).toHaveLength(
    ROWS - 1,
  );
});
