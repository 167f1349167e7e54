// Summaries, joins and the options of sorting. The serial calls, which have oracles of their own, are the oracle.

import { tableFromJSON } from "apache-arrow";
import { describe, expect, test } from "vitest";
import { factorize, group } from "../../src";
import { comparisonsOn, expectRejection, usePool } from "../support/pools";
import { createRandom, times } from "../support/random";

const random = createRandom(1);
const rows = times(300, () => ({
  shop: random.pick(["a", "b", null]),
  day: new Date(864e5 * random.below(4)),
  amount: random.pick([null, random.below(50)]),
}));
const table = tableFromJSON(rows);
const amounts = rows.map(({ amount }) => amount);

describe.each([2, "unshared"])("%s threads", (threads) => {
  const holder = usePool(threads);
  const { expectSame, expectSameOutcome } = comparisonsOn(holder);

  test("aggregate", async () => {
    const outputs = { n: "size", mid: ["amount", "median"], end: ["day", "max"], opened: ["day", "first"] };
    for (const by of [[], ["shop", "day"], factorize(amounts), group(amounts)]) {
      await expectSame("aggregate", table, by, outputs, { where: amounts });
      await expectSame(
        "aggregate",
        rows,
        by,
        { ...outputs, row: [(row) => row, "last"] },
        { where: (row) => row.shop },
      );
    }
    await expectSame("aggregate", rows, [], { n: "size" });
    expect(await expectSameOutcome("aggregate", rows, [], { x: ["amount", "avg"] })).toMatchObject({
      code: "ERR_OPTION",
    });
  });

  test("join and isIn", async () => {
    for (const matchNulls of [true, false]) {
      await expectSame("join", rows, table, { fields: ["shop", "day"], how: "left", matchNulls });
      await expectSame("join", amounts, rows, { rightFields: [(row) => row.amount], matchNulls });
      await expectSame("isIn", rows, new Set(["a", null]), { fields: ["shop"], matchNulls });
    }
    await expectSame("join", [[1, 2]], [], { how: "left" });
    await expectSame("isIn", [], [[1, 2]]);
    expect(await expectSameOutcome("join", [[1, 2]], [1, 2])).toMatchObject({ code: "ERR_INPUT_SHAPE" });
  });

  test("nullsFirst is passed on, and a collator is refused by name", async () => {
    for (const column of [amounts, Float64Array.of(2, NaN, 1)]) await expectSame("sort", column, { nullsFirst: true });
    await expectSame("argsort", rows, { fields: ["shop", "amount"], nullsFirst: [false, true] });
    for (const call of ["sort", "argsort"]) {
      await expectRejection(
        holder.pool[call](["a"], { collator: new Intl.Collator() }),
        TypeError,
        "ERR_OPTION",
        /^collator/,
      );
    }
  });
});
