// The options for a search in every frame. `expectNearCalls` tries them on every shape of points, in the fuzzer too.

import { describe, expect, test } from "vitest";
import { neighbors, pairsBetween, pairsWithin } from "../../src";
import { expectRefusal } from "../support/assertions";
import { expectSameRows, pairsAcross, pairsByBruteForce, sortChunks, withinByFloats } from "../support/near-oracle";
import { usePool } from "../support/pools";
import { createRandom, times } from "../support/random";
import { underEachTuning } from "../support/tunings";

const random = createRandom(25);
const points = times(600, () => [random.below(1000), random.below(1000)]);

/** Each call on the first `rows` points, with the pairs that it must give. */
function callsOn(rows, radius) {
  const own = points.slice(0, rows);
  const pairs = pairsByBruteForce(own, withinByFloats(radius));
  const between = (split) => [
    (options) => pairsBetween(own.slice(0, split), own.slice(split), radius, options),
    pairsAcross(pairs, split),
  ];
  return [[(options) => pairsWithin(own, radius, options), pairs], ...[0, 2, rows / 2, rows - 2].map(between)];
}

underEachTuning(() => {
  test.each([
    ["a handful", 20, 300],
    ["sparse points", 600, 25],
    ["crowded points", 600, 300],
  ])("the pairs of %s lie in the buffer that is reused, and maxPairs bounds them", (_, rows, radius) => {
    for (const [list, pairs] of callsOn(rows, radius)) {
      for (const sorted of [true, false]) {
        const first = list({ sorted, reuse: new Uint32Array(0) });
        expect(first.buffer.byteLength).toBeGreaterThan(first.byteLength);
        const second = list({ sorted, reuse: first.fill(9) });
        expect(second.buffer).toBe(first.buffer);
        expectSameRows(sorted ? second : sortChunks([second]), pairs, `sorted: ${sorted}`);
        if (pairs.length === 0) continue;
        const maxPairs = pairs.length / 2 - 1;
        expectRefusal(() => list({ sorted, maxPairs }), RangeError, "ERR_TOO_MANY_PAIRS", /More than/);
      }
    }
  });
});

test("a frame without pairs keeps the buffer for the next", () => {
  const full = pairsWithin(points, 100);
  const empty = pairsWithin([], 100, { reuse: full });
  expect(empty.length).toBe(0);
  expect(pairsWithin(points, 100, { reuse: empty }).buffer).toBe(full.buffer);
});

test("billions of unsorted pairs are refused", () => {
  const crowd = new Float64Array(400_000);
  const call = () => pairsWithin(crowd, 1, { sorted: false, maxPairs: Infinity });
  expectRefusal(call, RangeError, "ERR_TOO_MANY_PAIRS", /No result can hold them/);
});

test.each([{ reuse: [] }, { reuse: new Int32Array(4) }, { reuse: new Uint32Array(4).subarray(2) }, { sorted: "no" }])(
  "%o is refused by name",
  (options) => {
    const name = new RegExp(`^${Object.keys(options)[0]} `);
    expectRefusal(() => pairsWithin(points, 1, options), TypeError, "ERR_OPTION", name);
    expectRefusal(() => pairsBetween(points, points, 1, options), TypeError, "ERR_OPTION", name);
  },
);

describe("on a pool's threads", () => {
  underEachTuning(() => {
    const holder = usePool(3);
    test.each([25, 300])("unsorted pairs within %i are the same pairs", async (radius) => {
      const pairs = await holder.pool.pairsWithin(points, radius, { sorted: false });
      expectSameRows(sortChunks([pairs]), pairsByBruteForce(points, withinByFloats(radius)), "pool");
    });
  });
});

test("neighbour lists lie in the buffers that are reused", () => {
  const first = neighbors(points, 60, { distances: true });
  const second = neighbors(points, 40, { distances: true, reuse: first });
  expect(second).toEqual(neighbors(points, 40, { distances: true }));
  for (const name of ["offsets", "indices", "distances"]) expect(second[name].buffer).toBe(first[name].buffer);
});
