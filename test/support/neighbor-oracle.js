// Nearest points, neighbour lists and DBSCAN by brute force, and one check of every point call on a scene.

import { deepStrictEqual } from "node:assert";
import { closestPair, dbscan, nearest, neighbors, PointIndex } from "../../src";
import { expectNearCalls } from "./near-oracle";
import { forEachPair } from "./point-oracle";
import { times } from "./random";
import { drawSceneRadius, isInReach, toColumns } from "./scenes";

/** For each query, `{ row, size, distance }` of every point. Without queries, each point is one, and leaves itself out. */
export function measureAll(measure, points, queries) {
  const entryOf = (row, { size, distance }) => ({ row, size, distance });
  if (queries) return queries.map((query) => points.map((point, row) => entryOf(row, measure(query, point))));
  const table = points.map(() => []);
  forEachPair(points, (a, b, i, j) => {
    const measured = measure(a, b);
    table[i].push(entryOf(j, measured));
    table[j].push(entryOf(i, measured));
  });
  return table;
}

/** The entries of a table that are within the one radius, or within that of their query. */
export function keepInReach(table, radius, options) {
  const radiusOf = (query) => (typeof radius === "object" ? radius[query] : radius);
  return table.map((list, query) => list.filter((entry) => isInReach(entry, radiusOf(query), options)));
}

/** The first `k` entries of a list by size. Those that tie keep their order. */
function leastOf(list, k) {
  const least = [];
  for (const entry of list) {
    let place = least.length;
    for (; place > 0 && entry.size < least[place - 1].size; place--) if (place < k) least[place] = least[place - 1];
    if (place < k) least[place] = entry;
  }
  return least;
}

export function nearestOf(table, k) {
  const indices = new Int32Array(table.length * k).fill(-1);
  const distances = new Float64Array(table.length * k).fill(Infinity);
  table.forEach((list, query) =>
    leastOf(list, k).forEach(({ row, distance }, place) => {
      indices[query * k + place] = row;
      distances[query * k + place] = distance;
    }),
  );
  return { indices, distances };
}

export function listsOf(table) {
  const offsets = new Uint32Array(table.length + 1);
  table.forEach((list, query) => (offsets[query + 1] = offsets[query] + list.length));
  const [indices, distances] = [Uint32Array, Float64Array].map((Type) => new Type(offsets.at(-1)));
  table.forEach((list, query) =>
    list.forEach(({ row, distance }, place) => {
      indices[offsets[query] + place] = row;
      distances[offsets[query] + place] = distance;
    }),
  );
  return { offsets, indices, distances };
}

/** Puts each list in order of row, with its distances. */
function sortLists({ offsets, indices, distances }) {
  const entries = times(indices.length, (at) => ({ row: indices[at], distance: distances[at] }));
  const listOf = (query) => entries.slice(offsets[query], offsets[query + 1]).sort((a, b) => a.row - b.row);
  return listsOf(times(offsets.length - 1, listOf));
}

/** As scikit-learn does it: each core point that is still free floods a cluster, which only core points pass on. */
export function dbscanOf(table, minPoints) {
  const core = Uint8Array.from(table, (list) => Number(list.length + 1 >= minPoints));
  const labels = new Int32Array(table.length).fill(-1);
  let count = 0;
  for (let start = 0; start < table.length; start++) {
    if (!core[start] || labels[start] >= 0) continue;
    for (const pending = [start]; pending.length > 0;) {
      const row = pending.pop();
      if (labels[row] >= 0) continue;
      labels[row] = count;
      if (core[row]) pending.push(...table[row].map((entry) => entry.row));
    }
    count++;
  }
  return { labels, core, count };
}

export function closestOf({ points, measure }) {
  let best;
  forEachPair(points, (a, b, i, j) => {
    const { size, distance } = measure(a, b, best?.pair.distance);
    if (!best || size < best.size) best = { size, pair: { i, j, distance } };
  });
  return best?.pair ?? null;
}

/** Checks `calls.nearest(options)` and `calls.neighbors(radius, options)` against a table of all distances. */
function expectSearches(calls, table, drawRadius, sceneOptions, random) {
  const radius = drawRadius();
  const k = random.pick([1, 1, 2, 3, 5, 8, 20, 70]);
  deepStrictEqual(calls.nearest({ k }), nearestOf(table, k));
  deepStrictEqual(calls.nearest({ k, radius }), nearestOf(keepInReach(table, radius, sceneOptions), k));

  const choices = [radius, drawRadius(), drawRadius()];
  for (const radii of [radius, table.map(() => random.pick(choices))]) {
    const { distances, ...lists } = listsOf(keepInReach(table, radii, sceneOptions));
    deepStrictEqual(calls.neighbors(radii, { maxPairs: lists.indices.length }), lists);
    const sorted = random.below(2) === 0;
    const found = calls.neighbors(radii, { distances: true, sorted });
    deepStrictEqual(sorted ? found : sortLists(found), { ...lists, distances });
  }
}

function prepare(scene, random) {
  const { Types, toInput = (rows) => toColumns(Types, rows) } = scene;
  return { toInput, options: { ...scene.options, dimensions: Types.length, seed: random.u32() } };
}

const directCalls = (input, options) => ({
  nearest: (own) => nearest(input, { ...options, ...own }),
  neighbors: (radius, own) => neighbors(input, radius, { ...options, ...own }),
});

/** Checks `nearest`, `neighbors` and `dbscan` where each point is a query. */
export function expectOwnNeighbors(scene, random) {
  const { toInput, options } = prepare(scene, random);
  const input = toInput(scene.points);
  const table = measureAll(scene.measure, scene.points);
  const drawRadius = () => drawSceneRadius(scene, random);
  expectSearches(directCalls(input, options), table, drawRadius, options, random);
  for (const radius of times(2, drawRadius)) {
    const near = keepInReach(table, radius, options);
    // Taking it from some point's own count leaves points on both sides of it.
    const minPoints = 1 + random.below(2) + (random.pick(near)?.length ?? 0);
    deepStrictEqual(dbscan(input, radius, { ...options, minPoints }), dbscanOf(near, minPoints));
  }
}

/** Checks `nearest`, `neighbors` and `PointIndex` on queries, of which some are points too. */
export function expectQueries(scene, random) {
  const { toInput, options } = prepare(scene, random);
  // In the order of one axis, the first rows and the last lie apart.
  const all = random.below(3) ? scene.points : scene.points.toSorted(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0));
  const points = all.slice(0, random.pick([all.length, all.length >> 1, random.below(all.length + 1)]));
  const queries = all.slice(-random.pick([1, 3, all.length >> 1, all.length]));
  const [input, asked] = [points, queries].map(toInput);
  const table = measureAll(scene.measure, points, queries);
  const drawRadius = () => drawSceneRadius(scene, random);
  expectSearches(directCalls(input, { ...options, queries: asked }), table, drawRadius, options, random);
  const index = PointIndex.build(input, options);
  const indexCalls = {
    nearest: (own) => index.nearest(asked, own),
    neighbors: (radius, own) => index.neighbors(asked, radius, own),
  };
  expectSearches(indexCalls, table, drawRadius, options, random);
  // A plain array of numbers takes a path of its own, which reuses one search.
  for (let query = 0; query < Math.min(queries.length, 3) && typeof queries[0][0] === "number"; query++) {
    const [k, radius] = [random.pick([1, 2, 32, 33]), random.pick([Infinity, drawRadius()])];
    const found = index.nearest(random.pick([queries[query], [queries[query]]]), { k, radius });
    deepStrictEqual(found, nearestOf(keepInReach([table[query]], radius, options), k));
  }
}

/** Checks `closestPair`, and the calls that give pairs or clusters. */
export function expectPairCalls(scene, random) {
  const { toInput, options } = prepare(scene, random);
  deepStrictEqual(closestPair(toInput(scene.points), options), closestOf(scene));
  const radius = drawSceneRadius(scene, random);
  expectNearCalls(scene.points, radius, options, (a, b) => isInReach(scene.measure(a, b), radius, options), toInput);
}
