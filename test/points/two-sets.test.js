import * as arrow from "apache-arrow";
import fc from "fast-check";
import { expect, test } from "vitest";
import { pairsBetween } from "../../src";
import { ARRAY_TYPES, cast, formsOf } from "../support/arrays";
import { expectRefusal } from "../support/assertions";
import {
  expectNearCalls,
  expectSameRows,
  pairsAcross,
  pairsByBruteForce,
  withinByFloats,
} from "../support/near-oracle";
import { createRandom, forAll, times } from "../support/random";
import { underEachTuning } from "../support/tunings";

const anyType = fc.constantFrom(...ARRAY_TYPES);

/** A column in two chunks, each a slice of a longer one. */
function arrowColumn(Type, values) {
  const whole = arrow.makeVector(cast(Type, [99, ...values]));
  const cut = 1 + (values.length >> 1);
  return whole.slice(1, cut).concat(whole.slice(cut));
}

underEachTuning(() => {
  test("a few points in one spot among many, on either side", () => {
    const check = (Type, dimensions, radius, seed) => {
      const random = createRandom(seed);
      const many = times(1500, () => times(dimensions, () => random.below(100)));
      const spot = times(dimensions, () => random.below(120));
      const few = times(1 + random.below(3), () => spot.map((value) => value + random.below(3)));
      const inputOf = (rows) => random.pick(formsOf(rows, dimensions, Type))[0];
      const [a, b] = random.shuffle([many, few]);
      const isWithin = withinByFloats(radius);
      const expected = a.flatMap((p, i) => b.flatMap((q, j) => (isWithin(p, q) ? [i, j] : [])));
      expectSameRows(pairsBetween(inputOf(a), inputOf(b), radius, { dimensions, seed }), expected, "pairsBetween");
    };
    const types = fc.constantFrom(Array, Uint8Array, Float32Array, Float64Array);
    forAll([types, fc.integer({ min: 1, max: 3 }), fc.constantFrom(0, 1, 5, 30), fc.nat()], check, 60);
  });

  test("a bad coordinate is refused however far it is from the few points", () => {
    const many = Float64Array.from({ length: 2000 }, (_, at) => (at === 1999 ? NaN : at));
    expectRefusal(() => pairsBetween(many, [0, 0], 1), RangeError, "ERR_COORDINATE", /^Point 999 of a/);
  });

  test("the sets may differ in type and form", () => {
    const check = (aType, bType, dimensions, radius, seed) => {
      const random = createRandom(seed);
      const [a, b] = times(2, () => times(1 + random.below(60), () => times(dimensions, () => random.below(12))));
      const inputOf = (rows, Type) =>
        random.pick(
          formsOf(
            rows.map((row) => [...cast(Type, row)]),
            dimensions,
            Type,
          ),
        )[0];
      const expected = pairsAcross(pairsByBruteForce([...a, ...b], withinByFloats(radius)), a.length);
      expectSameRows(pairsBetween(inputOf(a, aType), inputOf(b, bType), radius, { dimensions, seed }), expected);
    };
    forAll([anyType, anyType, fc.integer({ min: 1, max: 3 }), fc.nat(5), fc.integer()], check, 150);
  });

  test.each([
    [Float64Array, Float32Array],
    [BigInt64Array, Uint8Array],
  ])("Arrow columns are coordinates (%#)", (...Types) => {
    const random = createRandom(1);
    const points = times(200, () => [random.below(50), random.below(50)]);
    const toInput = (rows) => ({
      columns: Types.map((Type, axis) =>
        arrowColumn(
          Type,
          rows.map((row) => row[axis]),
        ),
      ),
    });
    expectNearCalls(points, 5, { seed: 80 }, withinByFloats(5), toInput);
  });
});

test("a set against itself pairs each point with itself, and the others both ways", () => {
  const points = [0, 0, 1, 0, 5, 5];
  expect([...pairsBetween(points, points, 1)]).toEqual([0, 0, 0, 1, 1, 0, 1, 1, 2, 2]);
});

test("sets of different integer types are compared exactly", () => {
  const line = { dimensions: 1 };
  const signed = BigInt64Array.of(2n ** 63n - 2n, 2n ** 63n - 1n);
  expect([...pairsBetween(signed, BigUint64Array.of(2n ** 63n + 1n), 2, line)]).toEqual([1, 0]);
  expect([...pairsBetween(Int32Array.of(-1, 0), signed, 2n ** 63n - 2n, line)]).toEqual([1, 0]);
  // The squares are 2^60 + 1 and 2^60.
  expect([...pairsBetween(Int32Array.of(0, 1, 0, 0), BigInt64Array.of(2n ** 30n, 0n), 2 ** 30)]).toEqual([1, 0]);
});

test("an empty set has no pairs, whatever the shape of the other", () => {
  const points = [
    [1, 2, 3],
    [1, 2, 3],
  ];
  for (const empty of [[], new BigInt64Array(0), { columns: [[]] }]) {
    for (const [a, b] of [
      [empty, points],
      [points, empty],
      [empty, empty],
    ]) {
      expect(pairsBetween(a, b, Infinity)).toEqual(new Uint32Array(0));
    }
  }
});

test("sets that cannot be compared are refused", () => {
  expectRefusal(() => pairsBetween([[1, 2]], [[1, 2, 3]], 1), RangeError, "ERR_INPUT_SHAPE", /a has 2 .* b has 3/);
  expectRefusal(() => pairsBetween([0, 0, 1, 1], [0, 0, 1, NaN], 1), RangeError, "ERR_COORDINATE", /Point 1 of b/);
  expectRefusal(() => pairsBetween([], [0, NaN], 1), RangeError, "ERR_COORDINATE", /Point 0 of b/);
  const wide = BigInt64Array.of(0n, 0n, 2n ** 60n + 1n, 0n);
  expectRefusal(() => pairsBetween([0.5, 0], wide, 1), RangeError, "ERR_COORDINATE", /Point 1 of b .* no 64-bit type/);
  expectRefusal(() => pairsBetween(wide, [0.5, 0], 1), RangeError, "ERR_COORDINATE", /Point 1 of a .* no 64-bit type/);
});
