// Vectors and hashes on a pool. The serial calls, which have oracles of their own, are the oracle.

import { Field, FixedSizeList, Float32, vectorFromArray } from "apache-arrow";
import { describe, expect, test, vi } from "vitest";
import { Staging } from "../../src/parallel/staging";
import { ProgressMeter } from "../../src/parallel/worker/progress";
import { comparisonsOn, usePool } from "../support/pools";
import { createRandom, times } from "../support/random";
import { underEachTuning } from "../support/tunings";
import { SCANNED_METRICS, VECTOR_SHAPES } from "../support/vector-scenes";

const DIMENSIONS = 25;

const random = createRandom(1);
const rows = VECTOR_SHAPES.twins(300, DIMENSIONS, random).map((row) => Float32Array.from(row));
const listType = new FixedSizeList(DIMENSIONS, new Field("item", new Float32()));

const VECTOR_FORMS = {
  flat: (list) => Float32Array.from(list.flatMap((row) => [...row])),
  rows: (list) => list,
  "an Arrow list": (list) =>
    vectorFromArray(
      [rows[0], ...list].map((row) => [...row]),
      listType,
    ).slice(1),
};

const words = times(300, () => random.u64() & 0xf000_00ff_0000_f00fn);

const HASH_FORMS = {
  "hexadecimal strings": [(list) => list.map((word) => word.toString(16).padStart(16, "0")), {}],
  words: [(list) => BigUint64Array.from(list), { dimensions: 1 }],
  bigints: [(list) => list, { dimensions: 1 }],
  "rows of bytes": [(list) => list.map((word) => new Uint8Array(BigUint64Array.of(word).buffer)), { dimensions: 8 }],
};

underEachTuning(() =>
  describe.each([3, "unshared"])("%s threads", (threads) => {
    const holder = usePool(threads);
    const { expectSame, expectSameOutcome } = comparisonsOn(holder);

    async function expectEveryCall(list, toInput, radius, options) {
      const [points, queries] = [list, list.slice(0, 70)].map(toInput);
      await expectSame("closestPair", points, options);
      await expectSame("nearest", points, { ...options, k: 3 });
      await expectSame("nearest", points, { ...options, k: 3, queries, filter: list.map((_, row) => row % 3) });
      await expectSame("neighbors", points, radius, { ...options, distances: true });
      await expectSame("neighbors", points, radius, { ...options, queries });
      await expectSame("pairsWithin", points, radius, options);
      await expectSame("cluster", points, radius, options);
      await expectSame("cluster", points, radius, { ...options, link: "leader" });
      await expectSame("dbscan", points, radius, { ...options, minPoints: 3 });
      await expectSame("spanningTree", points, options);
      await expectSame("hdbscan", points, { ...options, minPoints: 3 });
    }

    test.each(Object.keys(VECTOR_FORMS))("vectors as %s", async (form) => {
      for (const metric of SCANNED_METRICS) {
        await expectEveryCall(rows, VECTOR_FORMS[form], 0.3, { metric, dimensions: DIMENSIONS });
      }
    });

    test.each(Object.keys(HASH_FORMS))("hashes as %s", async (form) => {
      const [toInput, options] = HASH_FORMS[form];
      await expectEveryCall(words, toInput, 3, { ...options, metric: "hamming" });
    });

    test.each(Object.keys(VECTOR_FORMS))("vectors as %s are not widened on their way", async (form) => {
      const reserve = vi.spyOn(Staging.prototype, "reserve");
      await holder.pool.closestPair(VECTOR_FORMS[form](rows), { metric: "cosine", dimensions: DIMENSIONS });
      const bytes = reserve.mock.calls.reduce((sum, [Type, length]) => sum + Type.BYTES_PER_ELEMENT * length, 0);
      reserve.mockRestore();
      expect(bytes / (rows.length * DIMENSIONS)).toBeCloseTo(4, 1);
    });

    test("bad input gets the serial error", async () => {
      for (const [points, options] of [
        [[...rows, new Float32Array(DIMENSIONS)], { metric: "cosine" }],
        [new Float32Array(8).fill(1), { metric: "cosine" }],
        [rows, { metric: "cosine", box: 1 }],
        [rows, { metric: "hamming" }],
        [new Uint8Array(8), { metric: "hamming" }],
        [["00ff", "0g00"], { metric: "hamming" }],
        [["00ff", "00f"], { metric: "hamming" }],
        [["00ff", "0000"], { metric: "hamming", queries: ["00"] }],
      ]) {
        expect(await expectSameOutcome("nearest", points, options)).toHaveProperty("code");
      }
    });

    test("hashes in one form are searched for those in another", async () => {
      const bytes = times(9, (row) => Uint8Array.of(row, 3 * row));
      const texts = bytes.map((row) => Buffer.from(row).toString("hex"));
      for (const points of [bytes, texts, vectorFromArray(texts)]) {
        for (const queries of [bytes, texts, bytes[4], Uint16Array.of(5, 600)]) {
          await expectSame("nearest", points, { metric: "hamming", queries, k: 2 });
        }
      }
      const records = texts.map((hash) => ({ hash }));
      await expectSame("nearest", records, { metric: "hamming", fields: ["hash"], queries: records });
      await expectSame("nearest", records, { metric: "hamming", fields: ["hash"], queries: bytes[4] });
    });

    test("one query, and no points", async () => {
      await expectSame("nearest", rows, { metric: "cosine", queries: rows[7] });
      await expectSame("nearest", [], { metric: "cosine", queries: rows });
      await expectSameOutcome("nearest", [], { metric: "hamming", queries: ["00ff"] });
      await expectSameOutcome("nearest", ["00ff", "0f0f"], { metric: "hamming", queries: [] });
      await expectSameOutcome("nearest", ["00ff", "0f0f"], { metric: "hamming", queries: "00fe" });
      await expectSameOutcome("nearest", ["0ff", "f0f"], { metric: "hamming", queries: ["0fe"] });
    });
  }),
);

describe.each([2, "unshared"])("a long search on %s threads", (threads) => {
  const holder = usePool(threads);
  const { expectSame } = comparisonsOn(holder);
  // Too few rows for a pass over them to count as progress, so any that is reported comes from the search.
  const vectors = Float32Array.from({ length: 12_000 * 128 }, () => random.fraction() - 0.5);
  const options = { metric: "cosine", dimensions: 128 };

  test("reports progress that rises from 0 to 1", async () => {
    const fractions = [];
    await holder.pool.nearest(vectors, { ...options, onProgress: (fraction) => fractions.push(fraction) });
    expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
    expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
    expect(fractions.length).toBeGreaterThan(3);
  });

  test.each(["its signal", "an error from onProgress"])("is ended midway by %s, and the next works", async (cause) => {
    const controller = new AbortController();
    const reason = new Error("enough");
    const fractions = [];
    function onProgress(fraction) {
      fractions.push(fraction);
      if (fraction === 0) return;
      if (cause !== "its signal") throw reason;
      controller.abort(reason);
    }
    const call = holder.pool.nearest(vectors, { ...options, signal: controller.signal, onProgress });
    await expect(call).rejects.toBe(reason);
    await expectSame("nearest", rows, { metric: "cosine" });
    expect(fractions).toHaveLength(2);
    expect(fractions[1]).toBeLessThan(1);
  });
});

test("progress is throttled, and a second search goes on from where the first ended", () => {
  const now = vi.spyOn(performance, "now").mockReturnValue(0);
  const fractions = [];
  const meter = new ProgressMeter(100, (fraction) => fractions.push(fraction));
  const searched = [0.1, 0.5, 0.6, 1, 0.5, 1];
  [1, 20, 21, 40, 60, 80].forEach((time, step) => {
    now.mockReturnValue(time);
    meter.setSearched(searched[step]);
    meter.addRows(100);
  });
  now.mockRestore();
  expect(fractions).toEqual([0.475, 0.95, 0.97375, 0.9975].map((fraction) => expect.closeTo(fraction, 9)));
});
