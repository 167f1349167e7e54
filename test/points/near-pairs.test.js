import fc from "fast-check";
import { expect, test } from "vitest";
import { closestPair, cluster, countPairsWithin, hasPairWithin, pairsWithin } from "../../src";
import { formsOf } from "../support/arrays";
import {
  drawRadius,
  expectCallsToGive,
  expectNearCalls,
  pairsByBruteForce,
  stepFloat,
  withinByFloats,
} from "../support/near-oracle";
import { floatDistance, NAMED_METRICS } from "../support/point-oracle";
import { POINT_SHAPES } from "../support/point-shapes";
import { createRandom, forAll, times } from "../support/random";
import { underEachTuning } from "../support/tunings";

const anyMetric = fc.constantFrom(...NAMED_METRICS);
const anyShape = fc.constantFrom(...Object.keys(POINT_SHAPES));
const fewDimensions = fc.integer({ min: 1, max: 5 });

function expectNear(points, radius, metric, seed) {
  expectNearCalls(points, radius, { metric, seed }, withinByFloats(radius, metric));
}

/** Checks a radius on which some pair lies exactly, and the float below it. */
function expectNearAtEdge(points, metric, seed) {
  const radius = drawRadius(points, (a, b) => floatDistance(a, b, metric), createRandom(seed));
  expectNear(points, radius, metric, seed);
  if (radius > 0) expectNear(points, stepFloat(radius, -1), metric, seed);
}

underEachTuning(() => {
  test.each(Object.keys(POINT_SHAPES))("%s", (name) => {
    const check = (dimensions, metric, seed) => {
      const random = createRandom(seed);
      expectNearAtEdge(POINT_SHAPES[name](2 + random.below(150), dimensions, random), metric, seed);
    };
    forAll([fewDimensions, anyMetric, fc.integer()], check, 5);
  });

  test.each([0, -0, Number.MIN_VALUE, 1n, Number.MAX_VALUE, 10n ** 400n, Infinity])("extreme radii (%#)", (radius) => {
    Object.values(POINT_SHAPES).forEach((shape, seed) => {
      expectNear(shape(54, 1 + (seed % 4), createRandom(seed)), radius, NAMED_METRICS[seed % 3], seed);
    });
  });

  test("any finite coordinates and any radius", () => {
    const coordinate = fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer({ min: -9, max: 9 }));
    const points = fc.array(fc.tuple(coordinate, coordinate), { size: "medium" });
    forAll([points, fc.oneof(fc.double({ min: 0, noNaN: true }), fc.nat(9)), anyMetric, fc.integer()], expectNear, 60);
  });

  test("points that only their later axes tell apart", () => {
    const check = (dimensions, metric, seed) => {
      const random = createRandom(seed);
      const [alike, kinds] = [random.below(dimensions), random.pick([1, 3, 40])];
      const heads = times(kinds, () => times(alike, () => random.fraction()));
      const points = times(90, () => [...random.pick(heads), ...times(dimensions - alike, () => random.below(3) / 8)]);
      expectNearAtEdge(points, metric, seed);
    };
    forAll([fc.integer({ min: 15, max: 70 }), fc.constantFrom(...NAMED_METRICS), fc.nat()], check, 25);
  });

  test("up to 50 dimensions", () => {
    for (const dimensions of [6, 7, 8, 13, 50]) {
      for (const name of ["uniform", "a lattice", "a line along each axis"]) {
        const points = POINT_SHAPES[name](70, dimensions, createRandom(dimensions));
        expectNearAtEdge(points, NAMED_METRICS[dimensions % 3], dimensions);
      }
    }
  });

  test("a lattice as wide as the radius, at scales from 1e-300 to 1e300", () => {
    for (let exponent = -300; exponent <= 300; exponent += 20) {
      const step = 10 ** exponent;
      const points = POINT_SHAPES["a lattice"](64, 2, createRandom(exponent)).map(([x, y]) => [x * step, y * step]);
      for (const metric of NAMED_METRICS) expectNear(points, step, metric, exponent);
    }
  });

  test("Lp metrics", () => {
    const check = (name, dimensions, metric, seed) =>
      expectNearAtEdge(POINT_SHAPES[name](50, dimensions, createRandom(seed)), metric, seed);
    forAll([anyShape, fewDimensions, fc.constantFrom(1.01, 1.5, 3, 10), fc.integer()], check, 30);
  });

  test("the closest pair's distance finds it, and the float below finds nothing", () => {
    const check = (name, dimensions, metric, seed) => {
      const points = POINT_SHAPES[name](300, dimensions, createRandom(seed));
      const options = { metric, seed };
      const { i, j, distance } = closestPair(points, options);
      expect([...pairsWithin(points, distance, options).subarray(0, 2)]).toEqual([i, j]);
      expect(hasPairWithin(points, distance, options)).toBe(true);
      if (distance > 0) expectCallsToGive(new Uint32Array(0), 300, points, stepFloat(distance, -1), options);
    };
    forAll([anyShape, fewDimensions, fc.constantFrom(...NAMED_METRICS, 1.5, 3), fc.integer()], check, 60);
  });

  test.each([Array, Float32Array, Float64Array])("every form gives the same answer (%#)", (Type) => {
    const points = POINT_SHAPES.uniform(300, 3, createRandom(1)).map((point) => point.map(Math.fround));
    const pairs = pairsByBruteForce(points, withinByFloats(0.1));
    for (const [input, options] of formsOf(points, 3, Type)) expectCallsToGive(pairs, 300, input, 0.1, options);
  });
});

test("under two points there are no pairs", () => {
  for (const input of [[], new Float64Array(0), { columns: [[], []] }])
    expectCallsToGive(new Uint32Array(0), 0, input, 1);
  expectCallsToGive(new Uint32Array(0), 1, [[1, 2]], Infinity);
});

test("a chain runs on where a leader stops, and a point joins the earliest leader, not the nearest", () => {
  const codesUnder = (link) => [...cluster([0, 1.5, 1, 2.5, 3.5, 9], 1, { dimensions: 1, link }).codes];
  expect(codesUnder(undefined)).toEqual([0, 0, 0, 0, 0, 1]);
  expect(codesUnder("leader")).toEqual([0, 1, 0, 1, 2, 3]);
});

test("a count passes 2^32", () => {
  const copies = new Float64Array(100_000);
  expect(countPairsWithin(copies, 0, { dimensions: 1 })).toBe(4_999_950_000);
  // Each of the gaps from 1 to 60,000 occurs 120,000 - gap times.
  expect(countPairsWithin(times(120_000, Number), 60_000, { dimensions: 1 })).toBe(60_000 * 120_000 - 30_000 * 60_001);
});
