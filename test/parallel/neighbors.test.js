// The tree's searches on threads. The serial calls, which have oracles of their own, are the oracle here.

import { deepStrictEqual } from "node:assert";
import { vectorFromArray } from "apache-arrow";
import { describe, expect, test } from "vitest";
import * as serial from "../../src";
import { poolTuning } from "../../src/tuning";
import { POINT_SHAPES } from "../support/point-shapes";
import { comparisonsOn, expectRejection, usePool } from "../support/pools";
import { createRandom, times } from "../support/random";
import { underEachTuning } from "../support/tunings";

const POOLS = [2, 5, "unshared"];

underEachTuning(() =>
  describe.each(POOLS)("%s threads", (threads) => {
    const holder = usePool(threads);
    const { expectSame, expectSameOutcome } = comparisonsOn(holder);
    const random = createRandom(POOLS.indexOf(threads));
    const isLowered = () => poolTuning.minChunkRows < 100;
    const cloud = (rows, dimensions) => times(rows, () => times(dimensions, random.fraction));

    /** Makes every call that walks a tree on several threads. */
    async function expectSameSearches(points, radius, options = {}, minPoints = 1 + random.below(8)) {
      await expectSame("nearest", points, { ...options, k: random.pick([1, 3, 70]) });
      await expectSame("neighbors", points, radius, { ...options, distances: true });
      await expectSame("dbscan", points, radius, { ...options, minPoints });
      await expectSame("cluster", points, radius, options);
      await expectSame("spanningTree", points, options);
      await expectSame("hdbscan", points, { ...options, minPoints });
      await expectSame("pairsWithin", points, radius, options);
    }

    test("every option of hdbscan reaches the workers", async () => {
      const points = cloud(300, 2);
      const choices = [{ minClusterSize: 12 }, { minPoints: 2 }, { selection: "leaf" }, { minRadius: 0.08 }];
      for (const options of [...choices, { allowSingleCluster: true }]) await expectSame("hdbscan", points, options);
    });

    test("too many points for a spanning tree are refused, and the next call works", async () => {
      const points = new Uint8Array(2 * 19_173_669);
      for (const name of ["spanningTree", "hdbscan"]) {
        await expect(holder.pool[name](points)).rejects.toMatchObject({ code: "ERR_TOO_LARGE" });
        await expectSame(name, cloud(9, 2));
      }
    });

    test("points of every shape, with and without queries", async () => {
      for (const shape of Object.values(POINT_SHAPES)) {
        const rows = shape(isLowered() ? 400 : 40, 1 + random.below(4), random);
        const metric = random.pick(["euclidean", "manhattan", "chebyshev", 3]);
        const reaches = serial.nearest(rows, { metric, k: 4 }).distances.filter((_, entry) => entry % 4 === 3);
        await expectSameSearches(rows, random.pick(reaches), { metric });
        const split = random.pick([5, rows.length >> 1, rows.length - 5]);
        const [points, queries] = [rows.slice(0, split), rows.slice(split)];
        await expectSame("nearest", points, { metric, queries, k: 6, radius: random.pick(reaches) });
        await expectSame("neighbors", points, reaches.subarray(split), { metric, queries, distances: true });
        await expectSame("neighbors", rows, reaches, { metric });
      }
    });

    test("outliers at every scale, whose subtrees outgrow their first room", async () => {
      // Each cut at the middle takes off one point, so there are about two nodes a point.
      const points = times(16 * 20, (row) => [2 ** 22 * (row % 16) + 2 ** Math.floor(row / 16)]);
      await expectSameSearches(points, 40);
    });

    test("a chain that crosses every chunk is one cluster, and a gap cuts it", async () => {
      // The path runs to and fro, so it enters each part of the tree many times.
      const turns = times(11, (turn) => [turn % 2 ? 0 : 59, 2 * turn + 1]);
      const lanes = times(12 * 60, (step) => [step % 60, 2 * Math.floor(step / 60)]);
      for (const [path, count] of [
        [[...lanes, ...turns], 1],
        [[...lanes, ...turns.toSpliced(5, 1)], 2],
      ]) {
        const points = times(path.length, (row) => path[(row * 101) % path.length]);
        expect((await holder.pool.dbscan(points, 1, { minPoints: 3 })).count).toBe(count);
        expect((await holder.pool.cluster(points, 1)).count).toBe(count);
        await expectSameSearches(points, 1, {}, 3);
      }
    });

    test("heaps of copies that straddle chunks", async () => {
      for (const sites of [1, 2, 3, 7, 7, 20, 20, 60]) {
        const places = times(sites, () => [random.below(9), random.below(9)]);
        const points = times(300, () => (random.below(6) ? random.pick(places) : [random.below(12), random.below(12)]));
        for (const radius of [0, 1, 2.5]) {
          await expectSameSearches(points, radius, {}, random.pick([1, 2, 5, 20, Math.ceil(250 / sites)]));
        }
        await expectSame("nearest", places, { queries: points, k: 2 });
        await expectSame(
          "neighbors",
          points,
          times(300, () => random.below(3)),
        );
      }
    });

    test.each([9, 1024, 1025, 5000])("%i dimensions", async (dimensions) => {
      const points = Float64Array.from({ length: 70 * dimensions }, random.fraction);
      const radius = serial.nearest(points, { dimensions }).distances.toSorted()[50];
      await expectSameSearches(points, radius, { dimensions }, 2);
    });

    test("a box, on every call", async () => {
      const points = cloud(400, 3).map((point) => point.map((value) => 3 * value - 1));
      for (const box of [1, [1, Infinity, 0.5], Float32Array.of(2, 1, 0.25)]) {
        expect(serial.pairsWithin(points, 0.15, { box })).not.toEqual(serial.pairsWithin(points, 0.15));
        await expectSameSearches(points, 0.15, { box });
        await expectSame("closestPair", points, { box });
        await expectSame("nearest", points, { box, queries: cloud(100, 3) });
      }
    });

    test("the globe and 64-bit coordinates", async () => {
      const places = cloud(500, 2).map(([x, y]) => [360 * x, 180 * y - 90]);
      await expectSameSearches(places, 9e5, { metric: "haversine" });
      const wide = BigUint64Array.from({ length: 1000 }, random.u64);
      await expectSameSearches(wide, 2n ** 60n);
      await expectSame(
        "neighbors",
        wide,
        times(500, (row) => (row % 2 ? random.u64() >> 4n : 1e18)),
      );
      await expectSame("nearest", wide, {
        queries: [
          [0, 0],
          [2 ** 60, 5n],
        ],
      });
    });

    test("queries and radii in every form", async () => {
      const [points, rows] = [cloud(200, 3), cloud(50, 3)];
      const columns = times(3, (axis) => rows.map((row) => row[axis]));
      const radii = rows.map(([x]) => x / 2);
      const forms = [rows.flat(), rows.map((row) => Float32Array.from(row)), { columns }];
      for (const queries of [rows, ...forms, { columns: columns.map((column) => vectorFromArray(column)) }]) {
        for (const radius of [radii, Float32Array.from(radii), vectorFromArray(radii), radii.map((value) => [value])]) {
          await expectSame("neighbors", points, radius, { queries });
        }
      }
      // Each of these is cloned value by value, and none may be taken for another.
      await expectSame(
        "neighbors",
        [
          [0n, 1],
          [5n, 1],
        ],
        [1n, 9],
        {
          queries: [
            [4n, 1],
            [9n, 2],
          ],
        },
      );
      for (const queries of [rows[0], [rows[0]], []]) await expectSame("nearest", points, { queries, k: 2 });
      for (const none of [[], { columns: [[], []] }]) {
        await expectSameSearches(none, 1);
        await expectSame("nearest", none, { queries: rows });
        await expectSame("neighbors", none, radii, { queries: rows, box: [1, 1, 1] });
      }
    });

    test("unsorted lists have the same members", async () => {
      const points = cloud(400, 2);
      const { offsets, indices } = await holder.pool.neighbors(points, 0.1, { sorted: false });
      for (let query = 0; query < 400; query++) indices.subarray(offsets[query], offsets[query + 1]).sort();
      deepStrictEqual({ offsets, indices }, serial.neighbors(points, 0.1));
    });

    test("inputs large enough to be split as they are in use", async ({ skip }) => {
      if (isLowered() || threads !== 5) skip();
      const points = Float64Array.from({ length: 300_000 }, () => Math.round(600 * random.fraction() ** 2));
      await expectSame("nearest", points, { k: 3 });
      await expectSame("neighbors", points.subarray(0, 9000), 2, { queries: points });
      await expectSame("dbscan", points, 1.5);
    });

    test("queries or radii that are resized before they are copied are an error", async () => {
      for (const isRadius of [false, true]) {
        const buffer = new ArrayBuffer(16, { maxByteLength: 16 });
        const values = new Float64Array(buffer);
        const answer = holder.pool.neighbors([0, 0, 1, 1], isRadius ? values : 1, isRadius ? {} : { queries: values });
        buffer.resize(0);
        await expectRejection(answer, RangeError, "ERR_INPUT_SHAPE", /resized/);
      }
    });

    test("bad input gets the serial error, and the next call works", async () => {
      const line = times(400, (row) => row);
      const ones = times(200, () => 1);
      const calls = [
        ["nearest", line, { k: 0 }],
        ["nearest", line, { k: 2 ** 27 }],
        ["nearest", line, { radius: ones }],
        ["nearest", line, { queries: null }],
        ["nearest", line, { queries: [1, 2, 3] }],
        ["nearest", line, { queries: [[1, 2, 3]] }],
        ["nearest", line, { queries: [[1, 2], [3]] }],
        ["nearest", line, { queries: [[1, () => {}]] }],
        ["nearest", line, { queries: line.with(301, NaN) }],
        ["nearest", line, { queries: Array(2 ** 28) }],
        ["nearest", [0, 0], { queries: line, metric: "haversine" }],
        ["neighbors", line],
        ["neighbors", line, null],
        ["neighbors", line, {}],
        ["neighbors", line, [1, 2]],
        ["neighbors", line, ones.with(150, -1)],
        ["neighbors", line, ones.with(150, "1")],
        ["neighbors", line, vectorFromArray(ones.with(150, null))],
        ["neighbors", line, 9, { maxPairs: 700 }],
        ["neighbors", line, 1, { sorted: "no" }],
        ["hdbscan", line, { minClusterSize: 1 }],
        ["hdbscan", line, { selection: () => "leaf" }],
        ["spanningTree", [0, NaN]],
        ["dbscan", line, ones],
        ["dbscan", line, 1, { minPoints: 0 }],
        ["dbscan", line, 1, { box: [1, 2, 3] }],
        ["dbscan", line, 1, { box: [1, {}] }],
        ["closestPair", line, { box: 0 }],
        ["cluster", [0, 0], 1, { box: 1, metric: "haversine" }],
      ];
      for (const call of calls) expect(await expectSameOutcome(...call)).toHaveProperty("code");
      await expectSameSearches(line, 9);
    });
  }),
);
