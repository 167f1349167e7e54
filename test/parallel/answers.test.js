// The serial calls, which have oracles of their own, are the oracle here.

import { deepStrictEqual } from "node:assert";
import { describe, expect, test } from "vitest";
import * as serial from "../../src";
import { PerfectHash } from "../../src/hash";
import { poolTuning } from "../../src/tuning";
import { LAYOUTS, randomVector } from "../support/arrow";
import { KEY_SHAPES } from "../support/key-shapes";
import { POINT_SHAPES } from "../support/point-shapes";
import { comparisonsOn, usePool } from "../support/pools";
import { createRandom, times } from "../support/random";
import { underEachTuning } from "../support/tunings";

const POOLS = [1, 2, 3, 8, "unshared"];

underEachTuning(() =>
  describe.each(POOLS)("%s threads", (threads) => {
    const holder = usePool(threads);
    const { expectSame, expectSameOutcome } = comparisonsOn(holder);
    const random = createRandom(POOLS.indexOf(threads));
    const isLowered = () => poolTuning.minChunkRows < 100;

    test("keys of every shape", async () => {
      for (const shape of Object.values(KEY_SHAPES)) {
        const keys = shape(isLowered() ? 200 + random.below(800) : random.below(40), random);
        for (const name of ["factorize", "group"]) await expectSame(name, keys);
        for (const name of ["sort", "argsort"]) await expectSame(name, keys, { descending: random.below(2) > 0 });
      }
    });

    test("strings, mixtures, tuples and narrow types", async () => {
      const words = times(500, () => random.pick(["", "\ud800", "é"]) + random.below(99));
      const small = Int16Array.from(words, () => random.below(600) - 300);
      const columns = [words, small, Uint8Array.from(small), words.map((word) => word[1]), []];
      for (const column of columns) await expectSame("sort", column);
      const tuples = [
        { columns: [words, small] },
        times(500, (row) => [small[row] % 7, row % 3]),
        words.map((w) => [w, 1]),
      ];
      const typedRows = times(250, (row) => small.subarray(2 * row, 2 * row + 2));
      for (const keys of [...columns, ...tuples, typedRows]) {
        for (const name of ["factorize", "group", "argsort"]) await expectSame(name, keys);
      }
      await expectSame("factorize", [...small, "1", 1n, null, undefined, true]);
      await expectSame("factorize", small, { dimensions: 5 });
    });

    test("rows that are wide, typed or of mixed types", async () => {
      const draw = () => random.below(3);
      const wide = times(20, () => times(3000, draw));
      const exact = times(300, () => BigInt64Array.of(2n ** 62n + BigInt(random.below(999)), BigInt(draw())));
      const mixed = times(300, (row) => [Int8Array, Float32Array, Array][row % 3].of(draw(), draw()));
      for (const rows of [wide, exact, mixed, mixed.slice(2), times(50, () => [draw()])]) {
        for (const name of ["factorize", "argsort", "closestPair"]) await expectSameOutcome(name, rows);
      }
    });

    test("Arrow vectors", async () => {
      for (const layout of LAYOUTS) {
        for (const rows of [0, 300]) {
          const { vector } = randomVector(layout, rows, random);
          for (const name of ["factorize", "argsort"]) await expectSame(name, vector);
          // Arrow itself refuses to give some of these timestamps as numbers.
          await expectSameOutcome("sort", vector);
        }
      }
    });

    test("points of every shape", async () => {
      for (const shape of Object.values(POINT_SHAPES)) {
        const rows = shape(isLowered() ? 300 : 40, 2 + random.below(2), random);
        const points = random.pick([
          rows,
          { columns: rows[0].map((_, axis) => Float64Array.from(rows, (row) => row[axis])) },
        ]);
        const options = { metric: random.pick(["euclidean", "manhattan", "chebyshev", 3]) };
        const radius = Math.min(serial.closestPair(points, options).distance * random.pick([1, 2, 30]), 1e308);
        await expectSame("closestPair", points, options);
        await expectSame("pairsWithin", points, radius, options);
        await expectSame("cluster", points, radius, { ...options, link: random.pick(["chain", "leader"]) });
      }
    });

    test("the globe and 64-bit coordinates", async () => {
      const places = Float32Array.from({ length: 2000 }, (_, i) => (random.fraction() - 0.5) * (i % 2 ? 180 : 360));
      const wide = times(2000, () => random.u64() >> 1n);
      for (const [points, radius, metric] of [
        [places, 3e5, "haversine"],
        [wide, 2n ** 57n],
      ]) {
        await expectSame("closestPair", points, { metric });
        await expectSame("pairsWithin", points, radius, { metric });
      }
    });

    test("a perfect hash has the serial bytes", async () => {
      for (const keys of [[], ["a", "b", "a"], [-1n, 2n ** 63n], BigUint64Array.from({ length: 70_000 }, random.u64)]) {
        const hash = await holder.pool.buildPerfectHash(keys, { seed: 5 });
        expect(hash).toBeInstanceOf(PerfectHash);
        deepStrictEqual(hash.toBytes(), PerfectHash.build(keys, { seed: 5 }).toBytes());
      }
    });

    test("inputs large enough to be split as they are in use", async ({ skip }) => {
      if (isLowered()) skip();
      const floats = Float64Array.from({ length: 600_000 }, random.fraction);
      for (const distinct of [1000, 100_000, 2 ** 40]) {
        const keys = floats.map((value) => Math.floor(value * distinct) / 3);
        for (const name of ["factorize", "group", "sort", "argsort"]) await expectSame(name, keys);
      }
      await expectSame("closestPair", floats);
      await expectSame("pairsWithin", floats, 0.002);
      await expectSame("cluster", floats, 0.002);
    });

    test("`out` is filled and returned, and no array is detached or overwritten", async () => {
      const { pool } = holder;
      const keys = Uint32Array.from({ length: 999 }, () => random.below(500)).subarray(3);
      const [original, out] = [keys.slice(), new Uint32Array(keys.length)];
      const earlier = await pool.sort(keys);
      expect((await pool.factorize(keys, { out })).codes).toBe(out);
      deepStrictEqual(out, serial.factorize(keys).codes);
      expect(await pool.argsort(keys, { out })).toBe(out);
      deepStrictEqual(out, serial.argsort(keys));
      deepStrictEqual(keys, original);
      expect(await pool.sort(keys, { out: keys, descending: true })).toBe(keys);
      deepStrictEqual(keys, original.toSorted().reverse());
      deepStrictEqual(earlier, original.toSorted());
      expect(earlier.buffer).toBeInstanceOf(ArrayBuffer);

      const words = Array.from(original, String);
      expect(await pool.sort(words, { out: words })).toBe(words);
      deepStrictEqual(words, Array.from(original, String).sort());
    });

    test("input in shared memory", async () => {
      const keys = Float32Array.from({ length: 1000 }, random.fraction);
      const shared = new Float32Array(new SharedArrayBuffer(4004), 4);
      shared.set(keys);
      for (const name of ["sort", "factorize", "closestPair"]) await expectSame(name, shared);
      deepStrictEqual([...shared], [...keys]);
    });

    test("bad input gets the serial error, and the next call works", async () => {
      const line = times(400, (row) => row);
      const calls = [
        ["factorize", null],
        ["factorize", [1, () => {}]],
        ["factorize", [[1, new Map()]]],
        ["factorize", [[1, 2], [3]]],
        ["factorize", [[1, 2]], { dimensions: 2 ** 20 }],
        ["factorize", [1, Symbol("key")]],
        ["closestPair", [[1, 2], Float32Array.of(3, NaN)]],
        ["closestPair", [[1, 2, 3, 4]], { metric: "haversine" }],
        ["factorize", [1], { seed: () => {} }],
        ["factorize", [1], { out: new Uint32Array(2) }],
        ["factorize", [1], 3],
        ["group", Array(2 ** 28)],
        ["group", { columns: [[1], [1, 2]] }],
        ["sort", [[1, 2]]],
        ["sort", [1, "a"]],
        ["sort", [2, 1], { out: new Float64Array(2) }],
        ["sort", Int8Array.of(1), { out: [0] }],
        ["argsort", [1], { descending: "yes" }],
        ["closestPair", line.with(301, NaN).with(399, Infinity)],
        ["closestPair", line, { metric: "haversine" }],
        ["closestPair", line, { metric: {} }],
        ["pairsWithin", line, -1],
        ["pairsWithin", line, 5, { maxPairs: 9 }],
        ["cluster", line, 1, { link: "ward" }],
      ];
      for (const call of calls) expect(await expectSameOutcome(...call)).toHaveProperty("code");
      await expectSame("closestPair", line);
    });
  }),
);
