// Each refusal names a cure, and each cure is tried.

import { tableFromJSON, TimestampMillisecond, vectorFromArray } from "apache-arrow";
import { from } from "arquero";
import { expect, test } from "vitest";
import { factorize, reduceGroups, scanGroups } from "../../src";
import { expectRefusal } from "../support/assertions";

const groups = factorize(["a", "b", "a"]);
const sales = [{ amount: 1 }, { amount: 2 }, { amount: 4 }];
const amounts = sales.map((sale) => sale.amount);

test.each([
  ["a function", (sale) => sale.amount, /records\.map/, () => amounts],
  ["a field's name", "amount", /records\.map/, () => amounts],
  ["records", sales, /records\.map/, () => amounts],
  ["an Arrow table", tableFromJSON(sales), /getChild\(name\)/, (table) => table.getChild("amount")],
  ["an arquero table", from(sales), /array\(name\)/, (table) => table.array("amount")],
])("%s in place of the values", (_, values, advice, follow) => {
  for (const call of [reduceGroups, scanGroups]) {
    const { message } = expectRefusal(() => call(groups, values, "sum"), TypeError, "ERR_INPUT_TYPE", advice);
    expect(message).not.toMatch(/fields|columns:/);
  }
  expect([...reduceGroups(groups, follow(values), "sum")]).toEqual([5, 2]);
});

test("several columns are told to be one", () => {
  const columns = [new Float64Array(9), new Float64Array(9)];
  expectRefusal(() => reduceGroups(groups, columns, "sum"), RangeError, "ERR_INPUT_SHAPE", /Pass one column/);
  expect([...reduceGroups(groups, { columns: [amounts] }, "sum")]).toEqual([5, 2]);
});

const dates = [new Date(5), null, new Date(3)];

test.each([
  ["Arrow times", vectorFromArray(dates, new TimestampMillisecond()), RangeError, "ERR_INEXACT"],
  ["bigints", [5n, null, 3n], RangeError, "ERR_INEXACT"],
])("the extremes of %s with an empty group name the op that finds them", (_, values, Type, code) => {
  for (const [op, row] of Object.entries({ min: 2, max: 0 })) {
    expectRefusal(() => reduceGroups(groups, values, op), Type, code, `"arg${op}"`);
    expect([...reduceGroups(groups, values, `arg${op}`)]).toEqual([row, -1]);
  }
});
