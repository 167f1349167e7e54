// `filter`, `skipCopies` and `reuse` of the nearest points and the closest pair, against brute force.

import { deepStrictEqual, ok } from "node:assert";
import { closestPair, nearest, PointIndex } from "../../src";
import { keepInReach, measureAll, nearestOf } from "./neighbor-oracle";
import { drawSceneRadius, toColumns } from "./scenes";

/** Checks `call(options)` against a table of all distances from its queries to `rows` points. */
function expectCall(call, table, rows, scene, random) {
  const share = random.pick([0, 1, 4, 7, 8]);
  const flags = Uint8Array.from({ length: rows }, () => Number(random.below(8) < share));
  const asked = new Uint32Array(rows);
  const ask = (row) => ++asked[row] && flags[row];
  const filter = random.pick([undefined, ask, ask, flags, Array.from(flags, Boolean)]);
  const [k, skipCopies] = [random.pick([1, 1, 2, 5, 33]), random.below(2) === 0];
  const radius = random.pick([Infinity, drawSceneRadius(scene, random)]);
  const room = random.pick([0, k * table.length, k * table.length + 3]);
  const reuse = random.pick([undefined, { indices: new Int32Array(room), distances: new Float64Array(room) }]);

  const found = call({ k, radius, filter, skipCopies, reuse });
  const inReach = keepInReach(table, radius, scene.options);
  const counts = ({ row, distance }) => (!filter || flags[row]) && !(skipCopies && distance === 0);
  const lists = inReach.map((list) => list.filter(counts));
  deepStrictEqual(found, nearestOf(lists, k));
  ok(asked.every((times) => times <= table.length));
  if (reuse && room > 0) ok(found.indices.buffer === reuse.indices.buffer);
}

export function expectNearestOptions(scene, random) {
  const { points, Types, measure, toInput = (rows) => toColumns(Types, rows) } = scene;
  const options = { ...scene.options, dimensions: Types.length, seed: random.u32() };
  const own = measureAll(measure, points);
  expectCall((more) => nearest(toInput(points), { ...options, ...more }), own, points.length, scene, random);

  const pairs = own.flatMap((list, i) => list.filter((e) => e.row > i && e.distance > 0).map((e) => ({ ...e, i })));
  const best = pairs.reduce((least, pair) => (pair.size < least.size ? pair : least), pairs[0]);
  const expected = best ? { i: best.i, j: best.row, distance: best.distance } : null;
  deepStrictEqual(closestPair(toInput(points), { ...options, skipCopies: true }), expected);

  const targets = points.slice(0, random.pick([points.length, points.length >> 1]));
  const queries = points.slice(-random.pick([1, 3, 9, points.length]));
  const table = measureAll(measure, targets, queries);
  const index = PointIndex.build(toInput(targets), options);
  const calls = [
    (more) => nearest(toInput(targets), { ...options, ...more, queries: toInput(queries) }),
    (more) => index.nearest(toInput(queries), more),
  ];
  if (Types.every((Type) => Type === Float64Array)) calls.push((more) => index.nearest(queries, more));
  for (const call of calls) expectCall(call, table, targets.length, scene, random);
}
