import fc from "fast-check";
import { expect, test } from "vitest";
import { argsort, sort } from "../../src";
import { createPool } from "../../src/parallel";
import { drawKeys } from "../fuzz/draw-keys";
import { expectRefusal } from "../support/assertions";
import { createRandom, forAll } from "../support/random";
import { orderByComparing } from "../support/sort-oracle";

test("each column takes its own direction, in every form of input", () => {
  const check = (seed) => {
    const random = createRandom(seed);
    const { input, options, rows } = drawKeys(random, { ordered: true }, 1 + random.below(60));
    const { seed: _, ...layout } = options;
    const descending = rows[0].map(() => random.below(2) === 0);
    const order = argsort(input, { ...layout, descending });
    expect([...order]).toEqual(orderByComparing(rows, descending));
  };
  forAll([fc.integer()], check, 300);
});

test("directions must be booleans, one a column", () => {
  const order = (descending) => () => argsort([[1, 2]], { descending });
  expectRefusal(order([true]), RangeError, "ERR_OPTION", /length 1, but a key has 2/);
  expectRefusal(order([true, "desc"]), TypeError, "ERR_OPTION", /descending\[1\] must be true or false/);
  expectRefusal(() => sort([1], { descending: [true] }), TypeError, "ERR_OPTION", /true or false/);
  expect(argsort([], { descending: [true, false] })).toHaveLength(0);
});

test("a pool takes a direction for each column", async () => {
  const pool = createPool({ threads: 2 });
  try {
    const keys = { columns: [["b", "a", "b", "a"], Int32Array.of(1, 2, 3, 4)] };
    expect([...(await pool.argsort(keys, { descending: [false, true] }))]).toEqual([3, 1, 2, 0]);
    await expect(pool.argsort(keys, { descending: [true] })).rejects.toMatchObject({ code: "ERR_OPTION" });
  } finally {
    await pool.close();
  }
});
