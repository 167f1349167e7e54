// Spanning trees by the scan and by the search of bits, against Kruskal's algorithm on all pairs.

import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { afterEach, describe, test } from "vitest";
import { spanningTree } from "../../src";
import { findSpanningEdges } from "../../src/points/search/choose";
import { readPoints } from "../../src/points/space/read";
import { randomFor } from "../../src/random";
import { readThresholds, setThresholds } from "../../src/tuning";
import { withScratch } from "../../src/wasm/scratch";
import { HASH_SHAPES, hashScene } from "../support/hash-scenes";
import { measureAll } from "../support/neighbor-oracle";
import { createRandom, times } from "../support/random";
import { LOWERED } from "../support/tunings";
import { SCANNED_METRICS, VECTOR_SHAPES, vectorScene } from "../support/vector-scenes";

const SHIPPED = readThresholds();
/** Two points alone are not scanned, since the oracle for cosine asks for their distance. */
const SCAN = { minScanDimensions: 1, minScanPairs: 5, maxScanCost: Infinity };

afterEach(() => setThresholds(SHIPPED));

const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
const byRows = (a, b) => a.i - b.i || a.j - b.j;

function kruskal(rows, edges) {
  const labels = times(rows, (row) => row);
  return edges.filter(({ i, j }) => {
    const [kept, lost] = [labels[i], labels[j]];
    if (kept !== lost) labels.forEach((label, row) => label === lost && (labels[row] = kept));
    return kept !== lost;
  });
}

function findEdges({ points, options, toInput }, minPoints) {
  const set = readPoints(toInput(points), "points", options);
  const [pairs, weights] = withScratch((scratch) => {
    const edges = findSpanningEdges(scratch, set, minPoints, randomFor(1));
    return [scratch.u32.read(edges.pairs, 2 * (set.rows - 1)), scratch.f64.read(edges.weights, set.rows - 1)];
  });
  return Array.from(weights, (weight, at) => ({ i: pairs[2 * at], j: pairs[2 * at + 1], weight }));
}

function expectTrees(scene) {
  const rows = scene.points.length;
  const table = measureAll(scene.measure, scene.points);
  const pairs = table.flatMap((list, i) => list.filter(({ row }) => row > i).map((to) => ({ ...to, i, j: to.row })));
  for (const minPoints of [1, 2, 5, 20, rows].filter((count) => count <= rows)) {
    const cores = table.map((list) => [0, ...list.map(({ distance }) => distance)].sort(compare)[minPoints - 1]);
    const weighed = pairs
      .toSorted((a, b) => compare(a.size, b.size) || byRows(a, b))
      .map(({ i, j, distance }) => ({ i, j, weight: Math.max(distance, cores[i], cores[j]) }))
      .sort((a, b) => compare(a.weight, b.weight));
    const weights = new Map(weighed.map(({ i, j, weight }) => [i * rows + j, weight]));
    const expected = kruskal(rows, weighed);
    for (const thresholds of [SHIPPED, LOWERED]) {
      setThresholds({ ...thresholds, ...SCAN });
      const found = findEdges(scene, minPoints);
      if (minPoints === 1) deepStrictEqual(found, expected);
      // All minimum trees have the same weights.
      const weightsOf = (edges) => edges.map(({ weight }) => weight).sort(compare);
      deepStrictEqual(weightsOf(found), weightsOf(expected));
      ok(found.every(({ i, j, weight }) => weights.get(i * rows + j) === weight));
      strictEqual(kruskal(rows, found).length, rows - 1);
    }
  }
}

/** The scene with a third of its rows replaced by copies of a few others. */
function withCopies(scene, random) {
  const originals = times(3, () => random.pick(scene.points));
  return { ...scene, points: scene.points.map((point) => (random.below(3) ? point : random.pick(originals))) };
}

describe.each(SCANNED_METRICS)("%s", (metric) => {
  test.each(Object.keys(VECTOR_SHAPES).map((shape, seed) => [shape, seed]))("%s", (shape, seed) => {
    const random = createRandom(seed);
    const draw = (rows, Type) =>
      vectorScene(random, { rows, dimensions: random.pick([5, 16, 17, 33]), shape, metric, Type });
    expectTrees(draw(60, Float64Array));
    expectTrees(withCopies(draw(45, Float32Array), random));
    expectTrees(draw(3 + random.below(30)));

    const { points, options, toInput } = draw(300);
    const [walked, scanned] = [{ minScanDimensions: Infinity }, SCAN].map((thresholds) => {
      setThresholds({ ...SHIPPED, ...thresholds });
      return spanningTree(toInput(points), options);
    });
    deepStrictEqual(scanned, walked);
  });
});

test.each(Object.keys(HASH_SHAPES).map((shape, seed) => [shape, seed]))("hashes: %s", (shape, seed) => {
  const random = createRandom(seed);
  for (const rows of [2, 9, 40, 70, 100]) expectTrees(hashScene(random, { rows, shape }));
});

test("many clumps, each larger than a list of neighbours", () => {
  const random = createRandom(1);
  const scene = vectorScene(random, {
    rows: 9,
    dimensions: 24,
    shape: "tied corners",
    metric: "euclidean",
    Type: Float64Array,
  });
  const points = times(220, () => random.pick(scene.points).map((value) => 20 * value + random.below(2)));
  expectTrees({ ...scene, points });
});

test("integers whose distances differ by less than a float can show", () => {
  const random = createRandom(2);
  const points = times(60, () => times(6, (axis) => (axis < 3 ? 2 ** 30 * random.below(3) : random.below(4))));
  const sizeOf = (a, b) => a.reduce((sum, value, axis) => sum + BigInt(value - b[axis]) ** 2n, 0n);
  const edges = points.flatMap((b, j) => points.slice(0, j).map((a, i) => ({ i, j, size: sizeOf(a, b) })));
  edges.sort((a, b) => compare(a.size, b.size) || byRows(a, b));
  const rowsOf = (tree) => tree.map(({ i, j }) => [i, j]);
  setThresholds(SCAN);
  const found = findEdges({ points, options: { dimensions: 6 }, toInput: () => Uint32Array.from(points.flat()) }, 1);
  deepStrictEqual(rowsOf(found), rowsOf(kruskal(points.length, edges)));
});
