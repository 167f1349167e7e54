// `nearest`, `neighbors`, `dbscan` and `PointIndex` against brute force.

import { deepStrictEqual, ok } from "node:assert";
import fc from "fast-check";
import { afterEach, describe, test } from "vitest";
import { dbscan, nearest, neighbors, PointIndex, releaseMemory } from "../../src";
import { readThresholds, setThresholds } from "../../src/tuning";
import { withScratch } from "../../src/wasm/scratch";
import { formsOf } from "../support/arrays";
import { PLACES } from "../support/globe";
import { dbscanOf, expectOwnNeighbors, expectPairCalls, expectQueries, keepInReach } from "../support/neighbor-oracle";
import { listsOf, measureAll, nearestOf } from "../support/neighbor-oracle";
import { POINT_SHAPES } from "../support/point-shapes";
import { createRandom, forAll } from "../support/random";
import { floatScene, globeScene, integerScene, measureFloats } from "../support/scenes";
import { underEachTuning } from "../support/tunings";

const FEW_DIMENSIONS = [1, 2, 2, 3, 3, 4, 5];

function forScenes(drawScene, { mostRows = 120, dimensions = FEW_DIMENSIONS, ...wanted }, runs) {
  const check = (seed) => {
    const random = createRandom(seed);
    const rows = mostRows - random.below(mostRows / 2);
    const scene = drawScene(random, { ...wanted, rows, dimensions: random.pick(dimensions) });
    expectOwnNeighbors(scene, random);
    expectQueries(scene, random);
  };
  // The seeds of one run are the same for every test, so the name of the shape sets them apart.
  const salt = Array.from(JSON.stringify(wanted)).reduce((sum, letter) => sum + letter.codePointAt(0), 0);
  forAll([fc.noShrink(fc.noBias(fc.integer()))], (seed) => check(seed + salt), runs);
}

underEachTuning(() => {
  test.each(Object.keys(POINT_SHAPES))("%s", (shape) => forScenes(floatScene, { shape }, 3));
  test.each(Object.keys(PLACES))("the globe: %s", (place) => forScenes(globeScene, { place, mostRows: 50 }, 1));
  test("exact integers", () => forScenes(integerScene, { mostRows: 70 }, 25));
  test("many dimensions", () => forScenes(floatScene, { dimensions: [6, 8, 9, 13, 17, 50], mostRows: 70 }, 12));
  test("a handful of points, or none", () => forScenes(floatScene, { mostRows: 4 }, 40));
  test("no points", () => forScenes(floatScene, { mostRows: 0 }, 3));

  test("addresses past 2 GiB", () => {
    const random = createRandom(1);
    // Pages that are never touched cost nothing.
    withScratch(({ u8 }) => {
      u8.reserve(2 ** 31);
      for (const isPeriodic of [false, true]) {
        const scene = floatScene(random, {
          shape: "a heap of copies among others",
          rows: 150,
          dimensions: 2,
          isPeriodic,
        });
        for (const check of [expectOwnNeighbors, expectQueries, expectPairCalls]) check(scene, random);
      }
    });
    releaseMemory();
  });

  test("lists that are too long to sort by counting ranks", () => {
    const points = POINT_SHAPES["two heaps far apart"](400, 2, createRandom(1));
    const table = keepInReach(measureAll(measureFloats({}, 2), points), 0.7, {});
    deepStrictEqual(neighbors(points, 0.7, { distances: true }), listsOf(table));
  });

  test.each([Array, Float32Array, Float64Array])(
    "every form of points and queries gives the same answer (%#)",
    (Type) => {
      const rows = POINT_SHAPES.uniform(150, 3, createRandom(1)).map((point) => point.map(Math.fround));
      const [points, queries] = [rows.slice(50), rows.slice(0, 50)];
      const measure = measureFloats({}, 3);
      const table = measureAll(measure, points, queries);
      const lists = listsOf(keepInReach(table, 0.2, {}));
      const clusters = dbscanOf(keepInReach(measureAll(measure, points), 0.2, {}), 5);
      for (const [input, options] of formsOf(points, 3, Type)) {
        deepStrictEqual(dbscan(input, 0.2, options), clusters);
        const index = PointIndex.build(input, options);
        for (const [asked] of formsOf(queries, 3, Type)) {
          deepStrictEqual(nearest(input, { ...options, queries: asked, k: 3 }), nearestOf(table, 3));
          deepStrictEqual(index.nearest(asked, { k: 3 }), nearestOf(table, 3));
          deepStrictEqual(neighbors(input, 0.2, { ...options, queries: asked, distances: true }), lists);
          deepStrictEqual(index.neighbors(asked, 0.2, { distances: true }), lists);
        }
      }
    },
  );
});

test.each([
  ["uniform", 2, {}],
  ["uniform", 3, { box: 1 }],
  ["a lattice of tenths", 3, { metric: "manhattan" }],
  ["a dense heap among others", 2, { metric: "chebyshev" }],
])("30,000 points, checked at a few: %s in %i dimensions, %j", (shape, dimensions, options) => {
  const random = createRandom(1);
  const points = POINT_SHAPES[shape](30_000, dimensions, random);
  const measure = measureFloats(options, dimensions);
  const k = 10;
  const { indices, distances } = nearest(points, { ...options, k });
  // Each point's list is cut off at its own k-th distance, so that one pair of each lies right on the radius.
  const radii = points.map((_, row) => distances[row * k + k - 1]);
  const lists = neighbors(points, radii, options);
  for (let row = 0; row < points.length; row++) {
    const list = lists.indices.subarray(lists.offsets[row], lists.offsets[row + 1]);
    ok(indices.subarray(row * k, (row + 1) * k).every((other) => list.includes(other)));
  }
  for (const row of [0, random.below(points.length)]) {
    const others = measureAll(measure, points, [points[row]])[0].filter((entry) => entry.row !== row);
    const table = keepInReach([others], radii[row], options);
    deepStrictEqual(indices.slice(row * k, (row + 1) * k), nearestOf(table, k).indices);
    deepStrictEqual(lists.indices.slice(lists.offsets[row], lists.offsets[row + 1]), listsOf(table).indices);
  }
});

describe("each way to find the nearest", () => {
  const shipped = readThresholds();
  afterEach(() => setThresholds(shipped));

  test.each([
    ["one query at a time", { maxBatchedNearest: 0 }],
    ["always in batches", { maxBatchedNearest: 100, maxBatchedDimensions: 100, maxTargetsPerQuery: 1000 }],
    ["in batches that are too narrow at first", { headroom: -0.9, leafPoints: 8 }],
    ["in regions of several leaves", { leafPoints: 4, regionPoints: 24, maxTargetsPerQuery: 1000 }],
  ])("%s", (way, thresholds) => {
    setThresholds(thresholds);
    forScenes(floatScene, { way, dimensions: [...FEW_DIMENSIONS, 13] }, 12);
    forScenes(integerScene, { way, mostRows: 70 }, 4);
  });
});
