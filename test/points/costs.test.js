// The choice between the scan and the tree, on inputs where one of them is several times the quicker.

import { describe, expect, test } from "vitest";
import { nearest } from "../../src";
import { prefersScan } from "../../src/points/search/costs";
import { readSides } from "../../src/points/space/two-sets";
import { randomFor } from "../../src/random";
import { withScratch } from "../../src/wasm/scratch";
import { createRandom, times } from "../support/random";

/** Points that fill `filled` dimensions, which lie askew among their axes. */
function fill(rows, dimensions, filled = dimensions) {
  const random = createRandom(rows + dimensions);
  const points = new Float32Array(rows * dimensions);
  if (filled === dimensions) return points.map(random.fraction);
  for (const direction of times(filled, () => times(dimensions, () => random.fraction() - 0.5))) {
    for (let row = 0; row < rows; row++) {
      const weight = random.fraction();
      direction.forEach((value, axis) => (points[row * dimensions + axis] += weight * value));
    }
  }
  return points;
}

function expectChoice(isScanned, points, options, reach) {
  const sides = readSides(points, options);
  const choices = times(5, (seed) => withScratch((scratch) => prefersScan(scratch, sides, reach, randomFor(seed))));
  expect(choices).toEqual(Array(5).fill(isScanned));
}

describe("the scan takes", () => {
  test.each([16, 64, 768])("the nearest of points that fill %i dimensions", (dimensions) => {
    expectChoice(true, fill(3000, dimensions), { dimensions }, { k: 1 });
  });

  test.each(["euclidean", "cosine"])("a radius that no axis tells much about, under %s", (metric) => {
    expectChoice(true, fill(10_000, 64), { dimensions: 64, metric }, { radius: metric === "cosine" ? 0.05 : 1.5 });
  });

  test("a few queries, which would not repay a tree", () => {
    expectChoice(true, fill(10_000, 128), { dimensions: 128, queries: fill(20, 128) }, { k: 5 });
  });

  test("points that would not fit as 64-bit floats, without a look at them", () => {
    const set = { rows: 300_000, dimensions: 1536 };
    expect(prefersScan(undefined, { queries: set, targets: set }, { radius: 0 })).toBe(true);
  });
});

describe("the tree or the grid keeps", () => {
  test("few dimensions and few points, without a look at them", () => {
    for (const set of [
      { rows: 1e6, dimensions: 3 },
      { rows: 20, dimensions: 768 },
    ]) {
      expect(prefersScan(undefined, { queries: set, targets: set }, { k: 1 })).toBe(false);
    }
  });

  test("points that fill few of their many dimensions", () => {
    expectChoice(false, fill(50_000, 32, 2), { dimensions: 32 }, { k: 1 });
  });

  test("tiny radii among many points", () => {
    const points = fill(100_000, 16);
    expectChoice(false, points, { dimensions: 16 }, { radius: 0.001 });
    expectChoice(false, points, { dimensions: 16 }, { radius: new Float64Array(100_000).fill(0.001) });
  });

  test("the closest pair in a dozen dimensions, where the nearest of each point go to the scan", () => {
    const points = fill(30_000, 12);
    expectChoice(false, points, { dimensions: 12 }, { k: 1, goal: "closest" });
    expectChoice(true, points, { dimensions: 12 }, { k: 1 });
  });

  test("points that are soon all linked", () => {
    expectChoice(false, fill(40_000, 16), { dimensions: 16 }, { radius: 1.3, goal: "links" });
  });

  test("a crowd that it takes whole", () => {
    expectChoice(false, fill(10_000, 64), { dimensions: 64 }, { radius: 10 });
  });
});

test("a fault that a sample meets is reported with its row in the whole set", () => {
  const points = fill(20_000, 16).fill(NaN, 16 * 10_001);
  expect(() => nearest(points, { dimensions: 16 })).toThrow(/Point 10001 of points/);
});
