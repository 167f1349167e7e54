// `closestPair` takes linear work, however the points lie.

import { expect, test } from "vitest";
import { closestPair } from "../../src";
import { floatDistance } from "../support/point-oracle";
import { POINT_SHAPES } from "../support/point-shapes";
import { createRandom, times } from "../support/random";
import { atTwoSizes, withLinearWork } from "../support/work";

function closestInLinearWork(count, make) {
  const inputs = atTwoSizes(count, make);
  const found = withLinearWork(inputs, (points) => closestPair(points, { seed: 1 }));
  expect(found.distance).toBe(floatDistance(inputs.large[found.i], inputs.large[found.j]));
  return found;
}

function expectLinearWork(name, count, dimensions) {
  closestInLinearWork(count, (rows) => POINT_SHAPES[name](rows, dimensions, createRandom(1)));
}

test.each(Object.keys(POINT_SHAPES))("points in the plane: %s", (name) => {
  // The steps for each point of this lattice rise fivefold between 5,000 and 10,000 points, and then stay level.
  expectLinearWork(name, name === "a lattice of neighbouring floats" ? 80_000 : 40_000, 2);
});

test.each([
  ["a lattice", 3],
  ["a dense heap among others", 3],
  ["every scale at once", 3],
  ["uniform", 5],
  ["a line along each axis", 5],
  ["a line along each axis", 8],
  ["a line along the second axis", 20],
  ["a diagonal", 20],
])("16,000 points: %s in %i dimensions", (name, dimensions) => {
  expectLinearWork(name, 16_000, dimensions);
});

test.each([
  [64, 0],
  [16, 1e-6],
])("in %i dimensions, one pair %d apart shrinks the radius", (dimensions, gap) => {
  const found = closestInLinearWork(8000, (rows) => {
    const points = POINT_SHAPES.uniform(rows, dimensions, createRandom(1));
    points[rows - 100] = points[123].map((value) => value + gap);
    return points;
  });
  expect(found).toMatchObject({ i: 123, j: 7900 });
});

test.each([1, 2, 3])("40,000 points with long tails in 16 dimensions (%#)", (seed) => {
  const { fraction } = createRandom(seed);
  const gaussian = () => Math.sqrt(-2 * Math.log(1 - fraction())) * Math.cos(2 * Math.PI * fraction());
  closestInLinearWork(40_000, (rows) => times(rows, () => times(16, () => Math.exp(3 * gaussian()))));
});
