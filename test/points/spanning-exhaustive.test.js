// Spanning trees by the scan and by the search of bits, against Kruskal's method on all pairs and against the k-d tree.

import { deepStrictEqual } from "node:assert";
import { afterEach, describe, test } from "vitest";
import { spanningTree } from "../../src";
import { readThresholds, setThresholds } from "../../src/tuning";
import { HASH_SHAPES, hashScene } from "../support/hash-scenes";
import { createRandom, times } from "../support/random";
import { expectSpanningTrees, spanningOracle, spanWithCores } from "../support/spanning-oracle";
import { LOWERED } from "../support/tunings";
import { SCANNED_METRICS, VECTOR_SHAPES, vectorScene } from "../support/vector-scenes";

const SHIPPED = readThresholds();
/** Two points alone are not scanned, since the oracle for cosine asks for their distance. */
const SCAN = { minScanDimensions: 1, minScanPairs: 5, maxScanCost: Infinity, maxUnscannedSpanDimensions: 0 };
const TREE = { minScanDimensions: Infinity };

afterEach(() => setThresholds(SHIPPED));

function expectTrees(scene, random) {
  for (const thresholds of [SHIPPED, LOWERED]) {
    setThresholds({ ...thresholds, ...SCAN });
    expectSpanningTrees(scene, random);
  }
}

/** The scene with a third of its rows replaced by copies of a few others. */
function withCopies(scene, random) {
  const originals = times(3, () => random.pick(scene.points));
  return { ...scene, points: scene.points.map((point) => (random.below(3) ? point : random.pick(originals))) };
}

describe.each(SCANNED_METRICS)("%s", (metric) => {
  describe.each(Object.keys(VECTOR_SHAPES).map((shape, seed) => [shape, seed]))("%s", (shape, seed) => {
    const draw = (random, rows, Type) =>
      vectorScene(random, { rows, dimensions: random.pick([5, 16, 17, 33]), shape, metric, Type });

    test("the scan agrees with Kruskal's method", () => {
      const random = createRandom(seed);
      expectTrees(draw(random, 45, Float64Array), random);
      expectTrees(withCopies(draw(random, 35, Float32Array), random), random);
      expectTrees(draw(random, 3 + random.below(15)), random);
    });

    test("the scan and the k-d tree agree bit for bit", () => {
      const { points, options, toInput } = draw(createRandom(seed), 250);
      const input = toInput(points);
      const [walked, scanned] = [TREE, SCAN].map((thresholds) => {
        setThresholds(thresholds);
        return [spanningTree(input, options), spanWithCores(input, 5, options).distances];
      });
      deepStrictEqual(scanned, walked);
    });
  });
});

test.each(Object.keys(HASH_SHAPES).map((shape, seed) => [shape, seed]))("hashes: %s", (shape, seed) => {
  const random = createRandom(seed);
  for (const rows of [2, 9, 40, 70]) expectTrees(hashScene(random, { rows, shape }), random);
});

test("many clumps, each larger than a list of neighbours and than a panel", () => {
  const random = createRandom(1);
  const shape = { shape: "tied corners", metric: "euclidean", Type: Float64Array };
  const centres = vectorScene(random, { rows: 9, dimensions: 24, ...shape });
  const points = times(220, () => random.pick(centres.points).map((value) => 20 * value + random.below(2)));
  expectTrees({ ...centres, points }, random);
});

test("integers whose distances differ by less than a float can show", () => {
  const random = createRandom(2);
  const points = times(60, () => times(6, (axis) => (axis < 3 ? 2 ** 30 * random.below(3) : random.below(4))));
  const measure = (a, b) => ({ size: a.reduce((sum, value, axis) => sum + BigInt(value - b[axis]) ** 2n, 0n) });
  setThresholds(SCAN);
  const { pairs } = spanningTree(Uint32Array.from(points.flat()), { dimensions: 6 });
  deepStrictEqual(pairs, spanningOracle({ points, measure }).pairs);
});
