// The scan against brute force and against the tree, on input where its rounding could drop a true pair.

import { deepStrictEqual } from "node:assert";
import { afterEach, describe, expect, test } from "vitest";
import {
  closestPair,
  countPairsWithin,
  dbscan,
  hasPairWithin,
  nearest,
  neighbors,
  pairsWithin,
  PointIndex,
} from "../../src";
import { readThresholds, setThresholds } from "../../src/tuning";
import { stepFloat } from "../support/near-oracle";
import { expectOwnNeighbors, expectPairCalls, expectQueries, measureAll, nearestOf } from "../support/neighbor-oracle";
import { createRandom, times } from "../support/random";
import { LOWERED } from "../support/tunings";
import { expectLargeScene, SCANNED_METRICS, VECTOR_SHAPES, VECTOR_TYPES, vectorScene } from "../support/vector-scenes";

const SHIPPED = readThresholds();
/** Two points alone are not scanned, since the oracle for cosine asks for their distance. */
const SCAN = { minScanDimensions: 1, minScanPairs: 5, maxScanCost: Infinity };
const TREE = { minScanDimensions: Infinity };

afterEach(() => setThresholds(SHIPPED));

function expectEveryCall(scene, random) {
  setThresholds({ ...random.pick([SHIPPED, LOWERED]), ...SCAN });
  for (const check of [expectPairCalls, expectOwnNeighbors, expectQueries]) check(scene, random);
}

describe.each(SCANNED_METRICS)("%s", (metric) => {
  describe.each(Object.keys(VECTOR_SHAPES).map((shape, seed) => [shape, seed]))("%s", (shape, seed) => {
    test("every call agrees with brute force", () => {
      const random = createRandom(seed);
      for (const Type of [Float32Array, Float64Array]) {
        const dimensions = random.pick([5, 16, 17, 33, 97]);
        expectEveryCall(vectorScene(random, { rows: 38, dimensions, shape, metric, Type }), random);
      }
    });

    test("a pair is found at exactly its distance, and not one float below", () => {
      const random = createRandom(seed);
      for (const dimensions of [19, 64, 65]) {
        setThresholds({ ...(dimensions % 2 ? LOWERED : SHIPPED), ...SCAN });
        const { points, options, measure, toInput } = vectorScene(random, { rows: 50, dimensions, shape, metric });
        const input = toInput(points);
        const all = Float64Array.from(measureAll(measure, points).flat(), ({ distance }) => distance).sort();
        const edges = new Set([...all.subarray(0, 60), ...times(10, () => random.pick(all))]);
        for (const radius of [...edges].flatMap((edge) => [edge, edge && stepFloat(edge, -1)])) {
          const expected = (all.findLastIndex((distance) => distance <= radius) + 1) / 2;
          expect(countPairsWithin(input, radius, options), `within ${radius}`).toBe(expected);
        }
      }
    });

    test("the scan and the tree agree bit for bit", () => {
      const { points, options, toInput } = vectorScene(createRandom(seed), {
        rows: 300,
        dimensions: 41,
        shape,
        metric,
      });
      const input = toInput(points);
      const [walked, ...scanned] = [TREE, SCAN, { ...LOWERED, ...SCAN }].map((thresholds) => {
        setThresholds({ ...SHIPPED, ...thresholds });
        const found = nearest(input, { ...options, k: 5 });
        const radius = found.distances.toSorted()[200];
        return [
          found,
          closestPair(input, { ...options, skipCopies: true }),
          pairsWithin(input, radius, options),
          neighbors(input, radius, { ...options, distances: true }),
          dbscan(input, radius, { ...options, minPoints: 3 }),
        ];
      });
      deepStrictEqual(scanned, [walked, walked]);
    });
  });

  test.each(VECTOR_TYPES.map((Type) => [Type.name, Type]))("a view of a %s", (_, Type) => {
    const random = createRandom(1);
    expectEveryCall(vectorScene(random, { rows: 40, dimensions: 23, shape: "twins", metric, Type }), random);
  });

  test.each([767, 1537])("%i dimensions overflow no sum", (dimensions) => {
    const random = createRandom(dimensions);
    setThresholds(SCAN);
    for (const shape of ["tied corners", "a diagonal"]) {
      expectPairCalls(vectorScene(random, { rows: 14, dimensions, shape, metric }), random);
    }
  });

  test.each([3, 1e3, 1e30, 1e300])("queries %d times as far out, with k past the points", (scale) => {
    setThresholds(SCAN);
    const shape = "twins";
    const scene = vectorScene(createRandom(2), { rows: 60, dimensions: 21, shape, metric, Type: Float64Array });
    const [points, queries] = [scene.points.slice(0, 45), scene.points.slice(45)];
    for (const query of queries.slice(5)) query.forEach((value, axis) => (query[axis] = value * scale));
    const table = measureAll(scene.measure, points, queries);
    const [input, asked] = [points, queries].map(scene.toInput);
    const index = PointIndex.build(input, scene.options);
    for (const k of [1, 4, 50]) {
      deepStrictEqual(nearest(input, { ...scene.options, queries: asked, k }), nearestOf(table, k));
      deepStrictEqual(index.nearest(asked, { k }), nearestOf(table, k));
      deepStrictEqual(index.nearest(queries.at(-1), { k }), nearestOf(table.slice(-1), k));
    }
  });

  test("two thousand rows, under the thresholds that ship", () => {
    const random = createRandom(3);
    const size = { rows: 2000, dimensions: 33 };
    expectLargeScene(vectorScene(random, { ...size, shape: "far outliers", metric, Type: Float32Array }), random);
  });
});

test.each([1, 2, 3, 4, 5])("%i queries meet every target of a strip that is cut short", (count) => {
  setThresholds(SCAN);
  for (const metric of SCANNED_METRICS) {
    for (const rows of [5, 6, 7, 47, 49, 98]) {
      const scene = vectorScene(createRandom(rows), { rows: rows + count, dimensions: 19, shape: "twins", metric });
      const [points, queries] = [scene.points.slice(0, rows), scene.points.slice(rows)];
      const found = nearest(scene.toInput(points), { ...scene.options, queries: scene.toInput(queries), k: rows });
      deepStrictEqual(found, nearestOf(measureAll(scene.measure, points, queries), rows));
    }
  }
});

test("hasPairWithin tells no pair from one, and checks the points that its sample leaves out", () => {
  // The corners of a cube, whose nearest are 1 apart.
  const [dimensions, rows] = [12, 3001];
  const points = Float64Array.from(
    { length: rows * dimensions },
    (_, at) => ((at / dimensions) >> (at % dimensions)) & 1,
  );
  const hasPair = (radius) => hasPairWithin(points, radius, { dimensions });
  expect([hasPair(0.9), hasPair(2)]).toEqual([false, true]);
  points[0] = 0.5;
  expect(hasPair(0.9)).toBe(true);
  points[points.length - 1] = NaN;
  expect(() => hasPair(2)).toThrow(/3000/);
});
