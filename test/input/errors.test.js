import { describe, expect, test } from "vitest";
import { closestPair, factorize, firstDuplicate, group, sort, unique, valueCounts } from "../../src";
import { expectRefusal } from "../support/assertions";

function expectRefusalThenSuccess(...refusal) {
  expectRefusal(...refusal);
  expect([...factorize([7, 8, 7]).codes]).toEqual([0, 1, 0]);
  expect(closestPair([0, 0, 3, 4])).toEqual({ i: 0, j: 1, distance: 5 });
}

const TYPE = [TypeError, "ERR_INPUT_TYPE"];
const SHAPE = [RangeError, "ERR_INPUT_SHAPE"];
const OPTION_TYPE = [TypeError, "ERR_OPTION"];
const OPTION_RANGE = [RangeError, "ERR_OPTION"];
const TOO_LARGE = [RangeError, "ERR_TOO_LARGE"];
const two = [1, 2];
const column = new Float64Array(5);

// In a message, NAME stands for the name of the argument.
const BAD_INPUT = [
  ["undefined", undefined, {}, TYPE, "NAME must be a typed array.* not undefined"],
  ["null", null, {}, TYPE, "NAME must be .* not null"],
  ["a string", "12", {}, TYPE, 'NAME must be .* not "12"'],
  ["a Set", new Set(two), {}, TYPE, "NAME must be .* not a Set"],
  ["an ArrayBuffer", column.buffer, {}, TYPE, "not an ArrayBuffer"],
  ["a DataView", new DataView(column.buffer), {}, TYPE, "not a DataView"],
  ["a column that is no array", { columns: [two, 3] }, {}, TYPE, "NAME.columns.1. must be an array, not 3"],
  ["a row that is no array", [two, two, 3], {}, TYPE, "Row 2 of NAME must be an array"],
  ["a partial row", column, { dimensions: 3 }, SHAPE, "NAME has 5 values.* rows of 3. Check dimensions"],
  ["ragged rows", [two, [1]], {}, SHAPE, "Row 1 of NAME has 1 value.* must have 2"],
  ["rows against dimensions", [two], { dimensions: 3 }, SHAPE, "Row 0 of NAME has 2 values.* 3"],
  ["empty rows", [[], []], {}, SHAPE, "Row 0 of NAME is empty"],
  ["no columns", { columns: [] }, {}, SHAPE, "NAME.columns is empty"],
  ["uneven columns", { columns: [two, column] }, {}, SHAPE, "NAME.columns.1. has 5 rows.* has 2"],
  ["columns against dimensions", { columns: [two] }, { dimensions: 2 }, SHAPE, "NAME has 1 col.* dimensions is 2"],
  ["columns passed as rows", [column, column], {}, SHAPE, "NAME looks like 2 columns.* columns: "],
  ["too many rows", new Uint8Array(2 ** 27 + 1), { dimensions: 1 }, TOO_LARGE, "NAME has 134217729 rows.* Split"],
  ["a number for options", two, 3, OPTION_TYPE, "options must be an object.* not 3"],
  ["null for options", two, null, OPTION_TYPE, "options must be an object"],
  ["an array for options", two, two, OPTION_TYPE, "options must be an object.* not an Array"],
  ["no dimensions", two, { dimensions: 0 }, OPTION_RANGE, "dimensions must be .* at least 1, not 0"],
  ["fractional dimensions", two, { dimensions: 1.5 }, OPTION_RANGE, "dimensions must be a whole number"],
  ["a string for dimensions", two, { dimensions: "2" }, OPTION_TYPE, 'dimensions .* not "2"'],
  ["a string for seed", two, { seed: "1" }, OPTION_TYPE, 'seed must be .* not "1"'],
  ["NaN for seed", two, { seed: NaN }, OPTION_TYPE, "seed must be a finite number"],
];

describe.each([factorize, group, valueCounts, firstDuplicate, closestPair].map((call) => [call.name, call]))(
  "%s",
  (_, call) => {
    test.each(BAD_INPUT)("refuses %s", (_, input, options, kind, message) => {
      const pattern = new RegExp(message.replace("NAME", call === closestPair ? "points" : "keys"));
      expectRefusalThenSuccess(() => call(input, options), ...kind, pattern);
    });
  },
);

test.each([{}, Symbol("key"), () => 1])("a key of no supported type is refused with its row (%#)", (key) => {
  for (const keys of [[1, 2, key], [two, two, [1, key]], { columns: [[1, 2, key]] }]) {
    expectRefusalThenSuccess(() => factorize(keys), ...TYPE, /Row 2 of keys/);
  }
});

test("unique refuses tuples, and names the call that takes them", () => {
  for (const args of [[[two, two]], [{ columns: [two] }], [two, { dimensions: 2 }]]) {
    expectRefusalThenSuccess(() => unique(...args), ...SHAPE, /column must be .* factorize/);
  }
});

test("unique refuses what is no array as the other calls do", () => {
  for (const input of [undefined, null, 5, new Set(two)])
    expectRefusalThenSuccess(() => unique(input), ...TYPE, /column/);
});

test("out must have the result's type and length", () => {
  for (const out of [[0, 0], new Int32Array(2), null]) {
    expectRefusalThenSuccess(() => factorize(two, { out }), TypeError, "ERR_OUT", /out must be .*Uint32Array/);
  }
  for (const out of [new Uint32Array(1), new Uint32Array(3)]) {
    expectRefusalThenSuccess(() => factorize(two, { out }), RangeError, "ERR_OUT", /out has length .* has 2/);
  }
});

test.each([
  ["jaccard", OPTION_RANGE],
  ["toString", OPTION_RANGE],
  [0.5, OPTION_RANGE],
  [NaN, OPTION_RANGE],
  [null, OPTION_TYPE],
  [2n, OPTION_TYPE],
])("the metric %s is refused", (metric, kind) => {
  expectRefusalThenSuccess(() => closestPair(two, { metric }), ...kind, /metric must be "euclidean"/);
});

test.each([NaN, Infinity, -Infinity])("the coordinate %s is refused with its point", (value) => {
  for (const count of [1, 2, 3, 3001]) {
    for (const index of [0, count, 3 * count - 1]) {
      const point = Math.floor(index / 3);
      const flat = new Float64Array(3 * count).with(index, value);
      const columns = [new BigInt64Array(count).fill(-1n), new Float32Array(count).with(point, value)];
      const refusal = [RangeError, "ERR_COORDINATE", `Point ${point} of points has the coordinate ${value}`];
      expectRefusalThenSuccess(() => closestPair(flat, { dimensions: 3 }), ...refusal);
      expectRefusalThenSuccess(() => closestPair({ columns }), ...refusal);
    }
  }
});

test.each(["1", null, undefined, true])("the coordinate %j is refused, not converted", (value) => {
  for (const points of [[0, 0, 1, value], [two, [1, value]], { columns: [two, [1, value]] }]) {
    expectRefusalThenSuccess(() => closestPair(points), TypeError, "ERR_COORDINATE", /Point 1 of points/);
  }
});

test("a bigint coordinate that would be rounded is refused", () => {
  for (const axis of [
    [0.5, 2n ** 60n + 1n],
    [-1n, 2n ** 64n - 1n],
    [0n, 10n ** 400n],
  ]) {
    const call = () => closestPair(axis, { dimensions: 1 });
    expectRefusalThenSuccess(call, RangeError, "ERR_COORDINATE", /Point 1 of points.* Convert/);
  }
});

test("the limit on points falls as dimensions rise", () => {
  const call = () => closestPair(new Uint8Array(2 ** 29), { dimensions: 16 });
  expectRefusalThenSuccess(call, ...TOO_LARGE, /points has 33554432 rows.* 16 dimensions.* Split/);
});

test.each([sort, unique])("%o calls its argument a column", (call) => {
  expectRefusalThenSuccess(() => call(new Uint8Array(2 ** 27 + 1)), ...TOO_LARGE, /^column has 134217729 rows/);
});
