// A call written against a release gives what it gave. Every expected value here comes from that release's build, so if
// one differs, the code is wrong and not the test.

import { afterAll, describe, expect, test } from "vitest";
import * as main from "../../src";
import * as classic from "../../src/classic";
import * as hash from "../../src/hash";
import { createPool } from "../../src/parallel";

const SALES = [
  { shop: "b", day: new Date(2000), amount: 5 },
  { shop: "a", day: new Date(1000), amount: 7 },
  { shop: "b", day: new Date(1000), amount: 1 },
];
const KEYS = Uint32Array.of(7, 3, 7, 9, 3);
const POINTS = Float64Array.of(0, 0, 3, 4, 6, 8, 20, 0);
const PLACES = [
  { lon: 10, lat: 60 },
  { lon: 10.15, lat: 60 },
  { lon: 10, lat: 60.1 },
];
const GROUPS = { codes: Uint32Array.of(0, 1, 0), count: 2 };
const firstOf = ([a, b, c]) => [a, b, c];

const pool = createPool({ threads: 1 });
afterAll(() => pool.close());

const CALLS = {
  "49999fc": [
    [() => main.factorize(KEYS), { codes: Uint32Array.of(0, 1, 0, 2, 1), first: Uint32Array.of(0, 1, 3), count: 3 }],
    [
      () => main.factorize(["a", null, NaN, "a", NaN], { out: new Uint32Array(5), seed: 1 }),
      { codes: Uint32Array.of(0, 1, 2, 0, 2), first: Uint32Array.of(0, 1, 2), count: 3 },
    ],
    [
      () => main.group([1, 2, 1, 2, 2, 1], { dimensions: 2 }),
      { order: Uint32Array.of(0, 1, 2), offsets: Uint32Array.of(0, 2, 3), count: 2 },
    ],
    [
      () =>
        main.valueCounts({
          columns: [
            [1n, 1n, 2n],
            ["a", "a", "a"],
          ],
        }),
      { first: Uint32Array.of(0, 2), counts: Uint32Array.of(2, 1) },
    ],
    [() => main.unique(KEYS), Uint32Array.of(7, 3, 9)],
    [() => main.firstDuplicate(KEYS), { i: 0, j: 2 }],
    [() => main.sort(Float32Array.of(1, NaN, 3), { descending: true }), Float32Array.of(3, 1, NaN)],
    [() => main.sort(["b", null, "a"]), ["a", "b", null]],
    [() => main.argsort(KEYS, { descending: true }), Uint32Array.of(3, 0, 2, 1, 4)],
    [
      () => ["sum", "mean", "min", "max"].map((op) => main.reduceGroups(GROUPS, [5, 7, 1], op)),
      [Float64Array.of(6, 7), Float64Array.of(3, 7), Float64Array.of(1, 7), Float64Array.of(5, 7)],
    ],
    [() => main.scanGroups(GROUPS, BigInt64Array.of(5n, 7n, 1n)), BigInt64Array.of(0n, 0n, 5n)],
    [
      () => ["euclidean", "manhattan", "chebyshev"].map((metric) => main.closestPair(POINTS, { metric })),
      [
        { i: 0, j: 1, distance: 5 },
        { i: 0, j: 1, distance: 7 },
        { i: 0, j: 1, distance: 4 },
      ],
    ],
    [
      () =>
        main.closestPair({
          x: [0, 9, 1],
          y: [0, 9, 0],
          columns: [
            [0, 9, 1],
            [0, 9, 0],
          ],
        }),
      { i: 0, j: 2, distance: 1 },
    ],
    [() => main.pairsWithin(POINTS, 5, { maxPairs: 2 }), Uint32Array.of(0, 1, 1, 2)],
    [() => main.pairsBetween(POINTS, [[3, 3]], 5n), Uint32Array.of(0, 0, 1, 0)],
    [() => [...main.iteratePairsWithin(POINTS, 5, { chunkSize: 1 })].map(String).sort(), ["0,1", "1,2"]],
    [() => [main.countPairsWithin(POINTS, 5), main.hasPairWithin(POINTS, 4)], [2, false]],
    [
      () => ["chain", "leader"].map((link) => main.cluster(POINTS, 5, { link }).codes),
      [Uint32Array.of(0, 0, 0, 1), Uint32Array.of(0, 0, 1, 2)],
    ],
    [() => main.releaseMemory(), undefined],
    [
      () => new hash.IntMap({ capacity: 4 }).setAll(KEYS, [1, 2, 3, 4, 5]).getAll([7, 8], { missing: -1 }),
      Float64Array.of(3, -1),
    ],
    [() => hash.KeyIndex.build(["b", "a"]).indicesOf(["a", "c"]), Int32Array.of(1, -1)],
    [() => [hash.isPrime(2n ** 61n - 1n), hash.isPrime(561)], [true, false]],
    [() => classic.dnnSort(KEYS).order, Uint32Array.of(1, 4, 0, 2, 3)],
    [() => classic.nameSubstrings("abab", 2).count, 2],
    [() => classic.rabinClosestPair(POINTS, { sampling: "four-wise" }).distance, 5],
    [
      () => classic.createTable("linear", { size: 7, hash: classic.divisionHash }).insert(9),
      { found: false, slot: 2, probes: 1 },
    ],
    [() => firstOf(classic.lcg({ multiplier: 5, increment: 1, modulus: 16, seed: 1 })), [6, 15, 12]],
    [() => firstOf(classic.mersenneTwister({ seed: 1 })), [1791095845, 4282876139, 3093770124]],
    [() => pool.sort(KEYS, { descending: true }), Uint32Array.of(9, 7, 7, 3, 3)],
    [() => pool.cluster(POINTS, 5), { codes: Uint32Array.of(0, 0, 0, 1), first: Uint32Array.of(0, 3), count: 2 }],
  ],
  "92dda19": [
    [
      () => main.factorize(SALES, { fields: ["shop", (sale) => sale.amount > 0] }),
      { codes: Uint32Array.of(0, 1, 0), first: Uint32Array.of(0, 1), count: 2 },
    ],
    [
      () => main.group([1, 8, 2, 8, 1, 9], { stride: 2, offset: 0 }),
      { order: Uint32Array.of(0, 2, 1), offsets: Uint32Array.of(0, 2, 3), count: 2 },
    ],
    [() => main.unique(SALES.map((sale) => sale.day)).map(Number), [2000, 1000]],
    [() => main.argsort(SALES, { fields: ["day", "shop"], descending: [false, true] }), Uint32Array.of(2, 1, 0)],
    [
      () => ["count", "argmin", "argmax"].map((op) => main.reduceGroups(GROUPS, [5, null, 1], op)),
      [Uint32Array.of(2, 0), Int32Array.of(2, -1), Int32Array.of(0, -1)],
    ],
    [
      () => main.join(KEYS, [3n, 7n, 3n], { maxRows: 9 }),
      { left: Uint32Array.of(0, 1, 1, 2, 4, 4), right: Int32Array.of(1, 0, 2, 1, 0, 2) },
    ],
    [
      () => main.join(SALES, [{ name: "b" }], { fields: ["shop"], rightFields: ["name"], how: "left" }),
      { left: Uint32Array.of(0, 1, 2), right: Int32Array.of(0, -1, 0) },
    ],
    [() => main.isIn(KEYS, new Set([3])), Uint8Array.of(0, 1, 0, 0, 1)],
    [() => main.isIn(SALES, [{ name: "a" }], { fields: ["shop"], setFields: ["name"] }), Uint8Array.of(0, 1, 0)],
    [() => main.closestPair(POINTS, { box: [21, Infinity] }), { i: 0, j: 3, distance: 1 }],
    [() => main.pairsWithin(PLACES, 9000, { fields: ["lon", "lat"], metric: "haversine" }), Uint32Array.of(0, 1)],
    [
      () =>
        main.cluster(
          PLACES.map(({ lon, lat }) => ({ type: "Point", coordinates: [lon, lat] })),
          9000,
        ).codes,
      Uint32Array.of(0, 0, 1),
    ],
    [
      () => main.nearest(POINTS, { k: 2, radius: 10 }),
      {
        indices: Int32Array.of(1, 2, 0, 2, 1, 0, -1, -1),
        distances: Float64Array.of(5, 10, 5, 5, 5, 10, Infinity, Infinity),
      },
    ],
    [
      () => main.nearest(POINTS, { queries: { x: 20, y: 1 } }),
      { indices: Int32Array.of(3), distances: Float64Array.of(1) },
    ],
    [() => main.neighbors(POINTS, 5), { offsets: Uint32Array.of(0, 1, 3, 4, 4), indices: Uint32Array.of(1, 0, 2, 1) }],
    [
      () => main.neighbors(POINTS, [5, 1], { queries: [0, 0, 20, 1], distances: true, sorted: true, maxPairs: 9 }),
      { offsets: Uint32Array.of(0, 2, 3), indices: Uint32Array.of(0, 1, 3), distances: Float64Array.of(0, 5, 1) },
    ],
    [
      () => main.dbscan(POINTS, 5, { minPoints: 3 }),
      { labels: Int32Array.of(0, 0, 0, -1), core: Uint8Array.of(0, 1, 0, 0), count: 1 },
    ],
    [
      () => main.PointIndex.build(POINTS).nearest([6, 8], { k: 2, radius: 5 }),
      { indices: Int32Array.of(2, 1), distances: Float64Array.of(0, 5) },
    ],
    [
      () => main.PointIndex.build(POINTS, { metric: "manhattan" }).neighbors([[0, 0]], 7, { distances: true }),
      { offsets: Uint32Array.of(0, 2), indices: Uint32Array.of(0, 1), distances: Float64Array.of(0, 7) },
    ],
    [() => classic.deterministicDnnSort(KEYS, { passes: 2 }).order, Uint32Array.of(1, 4, 0, 2, 3)],
    [() => classic.suffixTree("banana").find("an"), Uint32Array.of(1, 3)],
    [() => hash.isPrime(classic.samplePrime(1000, { seed: 1 }).value), true],
    [() => pool.nearest(POINTS, { queries: [20, 1] }), { indices: Int32Array.of(3), distances: Float64Array.of(1) }],
    [() => pool.neighbors(POINTS, 5), { offsets: Uint32Array.of(0, 1, 3, 4, 4), indices: Uint32Array.of(1, 0, 2, 1) }],
    [
      () => pool.dbscan(POINTS, 5, { minPoints: 3 }),
      { labels: Int32Array.of(0, 0, 0, -1), core: Uint8Array.of(0, 1, 0, 0), count: 1 },
    ],
  ],
};

describe.each(Object.keys(CALLS))("the calls of %s", (release) => {
  test.each(CALLS[release])("%s", async (call, expected) => {
    expect(await call()).toStrictEqual(expected);
  });
});
