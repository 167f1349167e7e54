import * as arrow from "apache-arrow";
import { expect, test } from "vitest";
import { dbscan, factorize, reduceGroups, sortGroups } from "../../src";
import { reduceColumns } from "../../src/groups/reduce";
import { expectRefusal } from "../support/assertions";
import { createRandom } from "../support/random";
import { expectStatistics } from "../support/statistics-oracle";
import { underEachTuning } from "../support/tunings";

const oneGroup = (rows) => ({ codes: new Uint32Array(rows), count: 1 });
const reduceAll = (values, op, options) => reduceGroups(oneGroup(values.length), values, op, options)[0];

underEachTuning(() => {
  test("every operation, under flags and on every form of groups", () => {
    const random = createRandom(1);
    for (let round = 0; round < 120; round++) expectStatistics(random, round % 30 === 29 ? 4500 : round % 60);
  });
});

test("a variance keeps its digits at a large mean", () => {
  expect(reduceAll([1e9 + 4, 1e9 + 7, 1e9 + 13, 1e9 + 16], "variance")).toBe(30);
  expect(reduceAll([2n ** 62n + 2n, 2n ** 62n, 2n ** 62n + 1n], "variance")).toBe(1);
});

test("quantiles among infinities and the largest floats", () => {
  expect(reduceAll([Infinity, 1, -Infinity], "median")).toBe(1);
  expect(reduceAll([Infinity, Infinity], "median")).toBe(Infinity);
  expect(reduceAll([-Infinity, 1], "median")).toBe(-Infinity);
  expect(reduceAll([-Number.MAX_VALUE, Number.MAX_VALUE], "median")).toBe(0);
});

test("one huge group beside many tiny ones", () => {
  const half = 100_000;
  const codes = Uint32Array.from({ length: 2 * half }, (_, row) => (row < half ? 0 : row - half + 1));
  const values = Float64Array.from(codes, (_, row) => row);
  const groups = { codes, count: half + 1 };
  const medians = reduceGroups(groups, values, "median");
  expect([medians[0], medians[half]]).toEqual([(half - 1) / 2, 2 * half - 1]);
  expect([...sortGroups(groups, values, { descending: true, limit: 2 }).order.subarray(0, 3)]).toEqual([
    half - 1,
    half - 2,
    half,
  ]);
});

test("text and Dates", () => {
  const groups = { codes: Uint32Array.of(0, 0, 0, 0, 1), count: 2 };
  const names = [null, "b", "__proto__", "b", null];
  for (const column of [names, arrow.vectorFromArray(names), arrow.vectorFromArray(names, new arrow.Utf8())]) {
    expect([...reduceGroups(groups, column, "distinct")]).toEqual([2, 0]);
    expect(reduceGroups(groups, column, "first")).toEqual(["b", null]);
    expect([...sortGroups(groups, column, { limit: 3 }).order]).toEqual([2, 1, 3, 4]);
  }
  const dates = [new Date(NaN), new Date(5), new Date(-3), new Date(5), null];
  expect(reduceGroups(groups, dates, "min")).toEqual([new Date(-3), null]);
  expect(reduceGroups(groups, dates, "max")).toEqual([new Date(5), null]);
  expect([...reduceGroups(groups, dates, "distinct")]).toEqual([2, 0]);
});

test("a summary gives Dates for timestamps, and null where integers have no NaN", () => {
  const groups = { codes: Uint32Array.of(0, 0), count: 2 };
  const data = BigInt64Array.of(-1500n, 2500n);
  const instants = arrow.makeVector(arrow.makeData({ type: new arrow.TimestampMicrosecond(), data }));
  const outputs = [
    { name: "a", op: "min", values: instants },
    { name: "b", op: "last", values: instants },
    { name: "c", op: "count", values: data },
    { name: "d", op: "max", values: data },
  ];
  expect(reduceColumns(groups, outputs, { isSummary: true })).toEqual([
    [new Date(-2), null],
    [new Date(2), null],
    Uint32Array.of(2, 0),
    [2500n, null],
  ]);
});

test("noise is in no group, even if there is no other row", () => {
  const xs = [0, 1, 50, 100, 101];
  const clustersAt = (radius) => dbscan(xs, radius, { dimensions: 1, minPoints: 2 });
  expect([...reduceGroups(clustersAt(2), xs, "mean")]).toEqual([0.5, 100.5]);
  expect([...reduceGroups(clustersAt(0.1), xs, "median")]).toEqual([]);
});

test("the first row of sorted groups is the first in their order", () => {
  const sorted = sortGroups(factorize([1, 1, 1]), [5, 2, 9]);
  expect(reduceGroups(sorted, ["a", "b", "c"], "first")).toEqual(["b"]);
});

test("bad input is refused", () => {
  const two = oneGroup(2);
  const top = sortGroups(two, [2, 1], { limit: 1 });
  for (const [call, ...refusal] of [
    [() => reduceAll([1], "quantile"), TypeError, "ERR_OPTION", /q must be a number from 0 to 1/],
    [() => reduceAll([1], "quantile", { q: 95 }), RangeError, "ERR_OPTION", /not 95/],
    [() => reduceAll([1], "median", { q: 0.1 }), TypeError, "ERR_OPTION", /q is for "quantile"/],
    [() => reduceAll([1], "max", { weights: [1] }), TypeError, "ERR_OPTION", /weights is for/],
    [() => reduceAll([1], "sum", { weights: [1, 2] }), RangeError, "ERR_INPUT_SHAPE", /weights has 2 rows/],
    [() => reduceAll([1], "sum", { where: ["false"] }), TypeError, "ERR_OPTION", /Row 0 of where/],
    [() => reduceAll([1], "sum", { where: () => true }), TypeError, "ERR_OPTION", /a flag for each row/],
    [() => reduceAll([{}], "distinct"), TypeError, "ERR_INPUT_TYPE", /Row 0 of values/],
    [
      () => reduceGroups({ labels: Int32Array.of(-2), count: 1 }, [1], "first"),
      RangeError,
      "ERR_INPUT_SHAPE",
      /labels is -2/,
    ],
    [() => reduceGroups(top, [2, 1], "sum"), RangeError, "ERR_INPUT_SHAPE", /without a limit/],
    [() => sortGroups(two, [1, 2], { limit: -1 }), RangeError, "ERR_OPTION", /limit/],
    [() => sortGroups({ ...two, count: 0 }, [1, 2]), RangeError, "ERR_INPUT_SHAPE", /Raise count/],
  ]) {
    expectRefusal(call, ...refusal);
  }
});
