import { afterEach, expect, test } from "vitest";
import { limits } from "../../src/cli/limits";
import { Decimal, Scalar } from "../../src/cli/cells";
import { RowStore } from "../../src/cli/store/row-store";

const stated = { ...limits };
afterEach(() => Object.assign(limits, stated));

test.each([8, 100, 10_000])("rows come back with their types when %i bytes are held in memory", (bytes) => {
  limits.heldBytes = bytes;
  const rows = [
    [],
    [""],
    ["plain", "", "é😀"],
    ["a\0b", "c"],
    [null, true, 1.5, -0, NaN, -Infinity, 2n ** 70n],
    [Buffer.of(0, 255), new Decimal(-150n, 2), ["bigint", "1"], { list: [1n, { a: null }] }],
  ];
  const store = new RowStore({ format: "Parquet" });
  for (const row of [...rows, [new Scalar(5n, (stored) => `${stored} ns`)]]) store.push(row);
  const [time] = store.get(rows.length);
  expect([time.stored, String(time)]).toEqual([5n, "5 ns"]);
  expect(rows.map((_, index) => store.get(index))).toEqual(rows);
});
