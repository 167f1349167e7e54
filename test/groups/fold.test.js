import * as arrow from "apache-arrow";
import fc from "fast-check";
import { expect, test } from "vitest";
import { reduceGroups, scanGroups } from "../../src";
import { ARRAY_TYPES, limitsOf, randomBits } from "../support/arrays";
import { expectRefusal } from "../support/assertions";
import { expectLikeOracle, randomGroups } from "../support/fold-oracle";
import { createRandom, forAll, times } from "../support/random";
import { underEachTuning } from "../support/tunings";

const oneGroup = (rows) => ({ codes: new Uint32Array(rows), count: 1 });
const reduceAll = (values, op) => reduceGroups(oneGroup(values.length), values, op)[0];

underEachTuning(() => {
  test.each(ARRAY_TYPES.map((Type) => [Type.name, Type]))("%s, at an offset", (name, Type) => {
    forAll([fc.nat(60), fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1 })], (rows, count, seed) => {
      const random = createRandom(seed);
      const bits = randomBits(name.startsWith("Float") ? Int16Array : Type, rows + 1, random);
      const shift = BigInt(random.pick([0, 2, 30]));
      const column = Type.from(bits, (value) => (name.startsWith("Big") ? value >> shift : value)).subarray(1);
      const Result = name.startsWith("Big") ? Type : Float64Array;
      expectLikeOracle(randomGroups(rows, count, random), column, [...column], Result);
    });
  });

  test("plain arrays and Arrow vectors with missing values", () => {
    const random = createRandom(1);
    const groups = randomGroups(2500, 40, random);
    const numbers = times(2500, (row) => (row % 7 === 0 ? null : random.below(200) - 100));
    const bigints = numbers.map((value) => (value === null ? null : BigInt(value) * 2n ** 48n + 1n));
    const flags = numbers.map((value) => (value === null ? null : value > 0));
    const bits = flags.map((flag) => (flag === null ? null : +flag));
    const chunked = (values, type) =>
      arrow
        .vectorFromArray([null, null, null, ...values.slice(0, 999)], type)
        .slice(3)
        .concat(arrow.vectorFromArray(values.slice(999), type));
    const dictionaryOf = (type) => new arrow.Dictionary(type, new arrow.Int32());
    const withHoles = (values) => values.map((value) => value ?? random.pick([null, undefined, NaN]));

    for (const type of [new arrow.Int8(), new arrow.Float32(), new arrow.Float64(), dictionaryOf(new arrow.Int16())]) {
      expectLikeOracle(groups, chunked(numbers, type), numbers);
    }
    expectLikeOracle(groups, withHoles(numbers), numbers);
    for (const column of [withHoles(bigints), chunked(bigints, new arrow.Int64())]) {
      expectLikeOracle(groups, column, bigints, BigInt64Array);
    }
    for (const column of [withHoles(flags), chunked(flags, new arrow.Bool())]) expectLikeOracle(groups, column, bits);
  });
});

test("groups without values, and no groups", () => {
  expectLikeOracle(oneGroup(2), Float32Array.of(NaN, NaN), [null, null]);
  expectLikeOracle(oneGroup(2), [null, undefined], [null, null]);
  expectLikeOracle({ codes: Uint32Array.of(0, 1), count: 2 }, [1n, null], [1n, null], BigInt64Array);
  expectLikeOracle({ codes: new Uint32Array(0), count: 0 }, [], []);
});

test("64-bit sums may overflow on the way, and reach the ends of their type", () => {
  const [least, greatest] = limitsOf(BigInt64Array);
  for (const values of [
    [greatest, greatest, least, 1n],
    [least, least, greatest, 1n],
    [greatest, 1n],
    [least, -1n],
  ]) {
    expectLikeOracle(oneGroup(values.length), values, values, BigInt64Array);
  }
  for (const values of [
    [2n ** 64n - 1n, 0n],
    [2n ** 64n - 1n, 1n],
  ]) {
    expectLikeOracle(oneGroup(2), values, values, BigUint64Array);
  }
});

test("sums of 32-bit integers are exact or refused past 2^53", () => {
  const half = 2 ** 22 + 1001;
  const values = new Int32Array(2 * half).fill(2 ** 31 - 1, 0, half).fill(2 - 2 ** 31, half);
  expect(reduceAll(values, "sum")).toBe(half);
  expect(reduceAll(values.subarray(0, half), "mean")).toBeCloseTo(2 ** 31 - 1, 5);
  expectRefusal(() => reduceAll(values.subarray(0, half), "sum"), RangeError, "ERR_INEXACT", /^Group 0 /);
  expectRefusal(() => scanGroups(oneGroup(2 * half), values), RangeError, "ERR_INEXACT", /^Row 4194305 /);
});

test("float sums are compensated", () => {
  expect(reduceAll([1, 1e100, 1, -1e100], "sum")).toBe(2);
  expect(reduceAll(new Float64Array(1e5).fill(0.1), "sum")).toBe(1e4);
  expect(scanGroups(oneGroup(4), [1e100, 1, -1e100, 5])).toEqual(Float64Array.of(0, 1e100, 1e100, 1));
});

test("infinities and zeros", () => {
  expect(reduceAll([1, Infinity, 1, Infinity], "sum")).toBe(Infinity);
  expect(reduceAll([1, -Infinity, NaN, 1], "mean")).toBe(-Infinity);
  expect(reduceAll([Infinity, -Infinity, 1], "sum")).toBeNaN();
  expect(reduceAll([1e308, 1e308, 1], "sum")).toBe(Infinity);
  expect(scanGroups(oneGroup(3), [Infinity, 1, 1])).toEqual(Float64Array.of(0, Infinity, Infinity));
  forAll([fc.array(fc.double({ noNaN: true }), { minLength: 1 })], (values) => {
    expect([reduceAll(values, "min"), reduceAll(values, "max")]).toEqual([Math.min(...values), Math.max(...values)]);
  });
  expect([reduceAll([Infinity], "min"), reduceAll([-Infinity], "max")]).toEqual([Infinity, -Infinity]);
  expect([reduceAll([0, -0], "min"), reduceAll([-0, 0], "max")]).toEqual([-0, 0]);
});

test("bad input is refused, and the next call works", () => {
  const two = oneGroup(2);
  const stray = oneGroup(5000);
  stray.codes[4321] = 2 ** 32 - 1;
  const cases = [
    [undefined, [1], TypeError, "ERR_INPUT_TYPE", /codes must be a Uint32Array/],
    [{ codes: [0, -1.5], count: 1 }, [1, 2], TypeError, "ERR_INPUT_TYPE", /codes must be a Uint32Array/],
    [{ codes: two.codes }, [1, 2], TypeError, "ERR_OPTION", /count/],
    [{ ...two, count: 1.5 }, [1, 2], RangeError, "ERR_OPTION", /count/],
    [{ ...two, count: 2 ** 32 + 1 }, [1, 2], RangeError, "ERR_TOO_LARGE", /4 GiB/],
    [{ ...two, count: 0 }, [1, null], RangeError, "ERR_INPUT_SHAPE", /Row 0 of codes is 0/],
    [stray, new Float64Array(5000), RangeError, "ERR_INPUT_SHAPE", /Row 4321 of codes is 4294967295/],
    [two, [1], RangeError, "ERR_INPUT_SHAPE", /1 rows.* 2/],
    [two, { columns: [two.codes, two.codes] }, RangeError, "ERR_INPUT_SHAPE", /one column/],
    [two, "12", TypeError, "ERR_INPUT_TYPE", /values must be/],
    [two, arrow.vectorFromArray(["a", "b"]), TypeError, "ERR_INPUT_TYPE", /Arrow strings/],
    ...[
      [1, "2"],
      [1, 2n],
      [1n, true],
      [1n, 2n ** 64n],
      [-1n, 2n ** 63n],
      [null, Symbol("x")],
    ].map((values) => [two, values, TypeError, "ERR_INPUT_TYPE", /Row 1 of values/]),
  ];
  for (const [groups, values, ...refusal] of cases) {
    expectRefusal(() => reduceGroups(groups, values, "sum"), ...refusal);
    expectRefusal(() => scanGroups(groups, values), ...refusal);
    expect(reduceAll([1, 2], "sum")).toBe(3);
  }
  expectRefusal(() => reduceGroups(two, [1, 2], "mode"), TypeError, "ERR_OPTION", /"mode"/);
});

test("0 ties with -0 for the first extreme row, and infinities are values", () => {
  const groups = { codes: Uint32Array.of(0, 0, 1, 1, 2, 2, 3), count: 4 };
  const values = [0, -0, -0, 0, NaN, Infinity, NaN];
  for (const op of ["argmin", "argmax"]) expect([...reduceGroups(groups, values, op)]).toEqual([0, 2, 5, -1]);
});

test("a count takes values of any type", () => {
  const groups = { codes: Uint32Array.of(0, 0, 1, 1), count: 2 };
  const texts = ["a", "", null, "b"];
  for (const values of [texts, arrow.vectorFromArray(texts), [{}, 1n, NaN, false]]) {
    expect(reduceGroups(groups, values, "count")).toEqual(Uint32Array.of(2, 1));
  }
});

test("extreme rows are found among Dates, and among decimals that are one float", () => {
  const groups = { codes: new Uint32Array(3), count: 1 };
  const tally = (values) => ["argmin", "argmax", "count"].map((op) => reduceGroups(groups, values, op)[0]);
  for (const missing of [new Date(NaN), null]) expect(tally([missing, new Date(5), new Date(-5)])).toEqual([2, 1, 2]);
  const data = new Uint32Array(BigInt64Array.of(2n ** 60n, 0n, 2n ** 60n + 1n, 0n, 2n ** 60n - 1n, 0n).buffer);
  const decimals = arrow.makeVector(arrow.makeData({ type: new arrow.Decimal(2, 38, 128), length: 3, data }));
  expect(tally(decimals)).toEqual([2, 1, 3]);
});
