// The options of a search that must cross to a worker. The serial calls, which have oracles of their own, are the oracle.

import { vectorFromArray } from "apache-arrow";
import { describe, expect, test } from "vitest";
import * as serial from "../../src";
import { comparisonsOn, expectRejection, usePool } from "../support/pools";
import { createRandom, times } from "../support/random";
import { underEachTuning } from "../support/tunings";

const random = createRandom(1);
const points = times(400, () => [random.below(25), random.below(25)]);
const queries = times(90, () => [random.below(25), random.below(25)]);
const flags = points.map(() => random.pick([true, true, false, null]));

const arraysOf = (result) => (ArrayBuffer.isView(result) ? [result] : Object.values(result));
const asWords = (pairs) => new BigUint64Array(pairs.slice().buffer).sort();

underEachTuning(() =>
  describe.each([3, "unshared"])("%s threads", (threads) => {
    const holder = usePool(threads);
    const { expectSame, expectSameOutcome } = comparisonsOn(holder);

    test("filter is flags in any column", async () => {
      const fractions = Float64Array.from(flags, (flag) => (flag ? 0.5 : NaN));
      for (const filter of [flags, fractions, vectorFromArray(flags), flags.map(() => 0)]) {
        await expectSame("nearest", points, { filter, k: 3 });
        await expectSame("nearest", points, { filter, queries });
        await expectSame("neighbors", points, 2, { filter, distances: true });
        await expectSame(
          "neighbors",
          points,
          queries.map(([x]) => x / 8),
          { filter, queries },
        );
      }
      await expectSame("nearest", [], { filter: [], queries });
      for (const filter of [[true], null, "yes"]) {
        expect(await expectSameOutcome("nearest", points, { filter })).toMatchObject({ code: "ERR_OPTION" });
      }
    });

    test("a function as filter is refused by name", async () => {
      const { pool } = holder;
      const refused = (call) => expectRejection(call, TypeError, "ERR_OPTION", /^filter is a function.*flag/);
      await refused(pool.nearest(points, { filter: () => true }));
      await refused(pool.neighbors(points, 1, { filter: () => true }));
    });

    test("skipCopies", async () => {
      await expectSame("nearest", points, { skipCopies: true, k: 2 });
      await expectSame("closestPair", points, { skipCopies: true });
      expect(await expectSameOutcome("closestPair", points, { skipCopies: 1 })).toMatchObject({ code: "ERR_OPTION" });
    });

    test("queryFields", async () => {
      const records = points.map(([a, b]) => ({ a, b }));
      const own = { queries: queries.map(([u, v]) => ({ u, v })), queryFields: ["u", ({ v }) => v] };
      expect(await holder.pool.nearest(records, { fields: ["a", "b"], ...own })).toEqual(
        serial.nearest(points, { queries }),
      );
      expect(await holder.pool.neighbors(points, 2, own)).toEqual(serial.neighbors(points, 2, { queries }));
      for (const wrong of [
        { queries: undefined },
        { queries },
        { queryFields: "u" },
        { queryFields: [] },
        { queryFields: [0, 1] },
      ]) {
        const { message } = await expectSameOutcome("nearest", points, { ...own, ...wrong });
        expect(message).toMatch(/^queryFields/);
      }
    });

    test("pairs in any order", async () => {
      const pairs = await holder.pool.pairsWithin(points, 2, { sorted: false });
      expect(asWords(pairs)).toEqual(asWords(serial.pairsWithin(points, 2)));
      expect(await expectSameOutcome("pairsWithin", points, 2, { sorted: 0 })).toMatchObject({ code: "ERR_OPTION" });
    });

    test.each([
      ["pairsWithin", (size, options) => [points, size, options]],
      ["neighbors", (size, options) => [points, size, { distances: true, ...options }]],
      ["nearest", (size, options) => [points, { k: size, ...options }]],
    ])("%s reuses an earlier result that has room", async (name, argumentsOf) => {
      const call = (size, reuse) => holder.pool[name](...argumentsOf(size, { reuse }));
      const grown = await call(3, await call(1));
      expect(grown).toEqual(serial[name](...argumentsOf(3)));
      const shrunk = await call(2, grown);
      expect(shrunk).toEqual(serial[name](...argumentsOf(2)));
      arraysOf(shrunk).forEach(({ buffer }, i) => expect(buffer).toBe(arraysOf(grown)[i].buffer));
      expect(await expectSameOutcome(name, ...argumentsOf(1, { reuse: [] }))).toMatchObject({ code: "ERR_OPTION" });
    });
  }),
);
