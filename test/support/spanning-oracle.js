// Minimum spanning trees by Kruskal's method on every pair, and checks of the library's trees on a scene.

import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { spanningTree } from "../../src";
import { findSpanningEdges } from "../../src/points/search/choose";
import { readPoints } from "../../src/points/space/read";
import { randomFor } from "../../src/random";
import { withScratch } from "../../src/wasm/scratch";
import { measureAll } from "./neighbor-oracle";
import { times } from "./random";
import { toColumns } from "./scenes";

const bySize = (a, b) => (a.size < b.size ? -1 : a.size > b.size ? 1 : 0);

/** Returns a function that joins two rows, and says whether they were apart. */
function createJoiner(rows) {
  const parents = times(rows, (row) => row);
  const rootOf = (row) => (parents[row] === row ? row : (parents[row] = rootOf(parents[row])));
  return (i, j) => rootOf(i) !== rootOf(j) && ((parents[rootOf(j)] = rootOf(i)), true);
}

/** Every pair as `{ i, j, size, distance }`, in order of `(i, j)`, raised to the core distances of its ends. */
function weighPairs({ points, measure }, minPoints) {
  const table = measureAll(measure, points);
  const cores = table.map((list) => (minPoints > 1 ? list.toSorted(bySize)[minPoints - 2] : undefined));
  const heavier = (a, b) => (b?.size > a.size ? b : a);
  return table.flatMap((list, i) =>
    list
      .filter(({ row }) => row > i)
      .map((entry) => {
        const { size, distance } = heavier(heavier(entry, cores[i]), cores[entry.row]);
        return { i, j: entry.row, size, distance };
      }),
  );
}

function leastTreeOf(weighed, rows) {
  const join = createJoiner(rows);
  const edges = weighed.toSorted(bySize).filter(({ i, j }) => join(i, j));
  return {
    pairs: Uint32Array.from(edges.flatMap(({ i, j }) => [i, j])),
    distances: Float64Array.from(edges, ({ distance }) => distance),
  };
}

/** The least tree by `(weight, i, j)` of a scene's `points` under its `measure`, as `spanningTree` gives it. */
export function spanningOracle(scene, minPoints = 1) {
  return leastTreeOf(weighPairs(scene, minPoints), scene.points.length);
}

/** The tree from which HDBSCAN starts. */
export function spanWithCores(input, minPoints, options = {}) {
  const set = readPoints(input, "points", options);
  return withScratch((scratch) => {
    const { pairs, weights } = findSpanningEdges(scratch, set, minPoints, randomFor(options.seed));
    return { pairs: scratch.u32.read(pairs, 2 * (set.rows - 1)), distances: scratch.f64.read(weights, set.rows - 1) };
  });
}

/** Checks the plain tree edge for edge. With core distances there are many least trees, and any of them passes. */
export function expectSpanningTrees(scene, random) {
  const { points, Types, toInput = (rows) => toColumns(Types, rows) } = scene;
  const options = { ...scene.options, dimensions: Types.length, seed: random.u32() };
  deepStrictEqual(spanningTree(toInput(points), options), spanningOracle(scene));
  if (points.length < 2) return;

  const minPoints = Math.min(random.pick([2, 3, 5, 10, 25, 70]), points.length);
  const weighed = weighPairs(scene, minPoints);
  const { pairs, distances } = spanWithCores(toInput(points), minPoints, options);
  deepStrictEqual(distances, leastTreeOf(weighed, points.length).distances);
  const join = createJoiner(points.length);
  distances.forEach((distance, edge) => {
    const [i, j] = pairs.subarray(2 * edge);
    ok(i < j && join(i, j), `the edge from ${i} to ${j} is turned around, or closes a cycle`);
    strictEqual(distance, weighed[i * points.length - (i * (i + 1)) / 2 + j - i - 1].distance);
  });
}
