import * as arrow from "apache-arrow";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isIn, join } from "../../src";
import { ARRAY_TYPES, formsOf } from "../support/arrays";
import { expectRefusal } from "../support/assertions";
import { drawSides, FAMILIES } from "../support/join-columns";
import { expectJoinLikeMap } from "../support/join-oracle";
import { createRandom, forAll, times } from "../support/random";
import { underEachTuning } from "../support/tunings";

const pairsOf = ({ left, right }) => Array.from(left, (row, k) => [row, right[k]]);
const sideOf = (input) => ({ input, rows: [...input] });

underEachTuning(() => {
  test.each(Object.keys(FAMILIES))("%s match by value, between every two types of column", (name) => {
    const random = createRandom(name.length);
    const draw = (make) => {
      const { column, values } = make(40, random);
      return { input: column, rows: values };
    };
    for (const left of FAMILIES[name]) for (const right of FAMILIES[name]) expectJoinLikeMap(draw(left), draw(right));
  });

  test.each(Object.keys(FAMILIES))("a few %s against many, on either side", (name) => {
    const random = createRandom(name.length);
    const draw = (make, rows) => {
      const { column, values } = make(rows, random);
      return { input: column, rows: values };
    };
    for (const many of FAMILIES[name]) {
      for (const few of FAMILIES[name]) {
        expectJoinLikeMap(...random.shuffle([draw(many, 30), draw(few, 5)]), { matchNulls: random.below(2) === 0 });
      }
    }
  });

  test("tuples of any columns", () => {
    forAll([fc.integer(), fc.integer({ min: 1, max: 3 })], (seed, width) => {
      expectJoinLikeMap(...drawSides(createRandom(seed), width), { seed: seed >>> 0, matchNulls: seed % 2 === 0 });
    });
  });

  test("tuples whose sides differ in form and type", () => {
    forAll([fc.integer(), fc.integer({ min: 1, max: 4 })], (seed, dimensions) => {
      const random = createRandom(seed);
      const sides = times(2, () => {
        const Type = random.pick(ARRAY_TYPES);
        const convert = Type.name.startsWith("Big") ? BigInt : Number;
        const rows = times(20, () => times(dimensions, () => convert(random.below(3))));
        return { input: random.pick(formsOf(rows, dimensions, Type))[0], rows };
      });
      expectJoinLikeMap(...sides, { dimensions });
    });
  });

  test("distinct keys, half of them shared", () => {
    const random = createRandom(5);
    const keys = times(3000, random.u64);
    const [left, right] = [keys.slice(0, 2000), keys.slice(1000)].map((list) =>
      BigUint64Array.from(random.shuffle(list)),
    );
    expectJoinLikeMap(sideOf(left), sideOf(right));
  });
});

test("an empty side matches nothing, whatever the width of the other", () => {
  expect(pairsOf(join([[1, 2]], [], { how: "left" }))).toEqual([[0, -1]]);
  expect(pairsOf(join([], [[1, 2]]))).toEqual([]);
});

test("fields name the keys of records and tables, on either side", () => {
  const orders = [
    { shop: "b", day: new Date(0) },
    { shop: "a", day: new Date(1000) },
    { shop: "a", day: new Date(0) },
  ];
  const day = arrow.vectorFromArray([0, 0], new arrow.TimestampMicrosecond());
  const table = new arrow.Table({ shop: arrow.vectorFromArray(["a", "b"]), day, opened: day });
  const fields = ["shop", "day"];
  const expected = [
    [0, 1],
    [2, 0],
  ];
  expect(pairsOf(join(orders, table, { fields }))).toEqual(expected);
  expect(pairsOf(join(orders, table, { fields, rightFields: ["shop", "opened"] }))).toEqual(expected);
  expect([...isIn(orders, ["b"], { fields: ["shop"] })]).toEqual([1, 0, 0]);
  expect([...isIn(["c", "a"], orders, { setFields: [({ shop }) => shop] })]).toEqual([0, 1]);
  expectRefusal(() => join(table, orders, { fields: ["opened"] }), TypeError, "ERR_INPUT_TYPE", /right has no field/);
});

test("an invalid Date matches only another", () => {
  const dates = [new Date(NaN), new Date(0)];
  expect([...isIn(dates, [new Date(NaN)])]).toEqual([1, 0]);
  expect([...isIn(dates, [new Date(NaN), "text"])]).toEqual([1, 0]);
  expect([...isIn(dates, [NaN, null, 0])]).toEqual([0, 0]);
  expect([...isIn(dates, arrow.vectorFromArray([0, null], new arrow.TimestampSecond()))]).toEqual([0, 1]);
});

test("a Set may be the set", () => {
  expect([...isIn(["a", "b", 1], new Set(["b", 1n]))]).toEqual([0, 1, 1]);
});

test("bytes match bytes, and never text", () => {
  const bytes = (...lists) =>
    arrow.vectorFromArray(
      lists.map((list) => Uint8Array.from(list)),
      new arrow.Binary(),
    );
  expect([...isIn(bytes([97], [255]), bytes([255]))]).toEqual([0, 1]);
  expect([...isIn(bytes([97]), arrow.vectorFromArray(["a", "97"], new arrow.Utf8()))]).toEqual([0]);
});

test("a join that would explode is refused with its size, and the next call works", () => {
  const same = new Uint8Array(100_000);
  expectRefusal(() => join(same, same), RangeError, "ERR_TOO_MANY_PAIRS", /10000000000 rows/);
  expectRefusal(() => join(same, same, { maxRows: Infinity }), RangeError, "ERR_TOO_MANY_PAIRS", /limit is 268435456/);
  const atMost = (maxRows) => join([1, 1, 2], [1, 1], { how: "left", maxRows });
  expectRefusal(() => atMost(4), RangeError, "ERR_TOO_MANY_PAIRS", /5 rows, and maxRows is 4/);
  expect(atMost(5).left).toHaveLength(5);
});

test("bad input names its side", () => {
  expectRefusal(
    () => join([[1, 2]], [1]),
    RangeError,
    "ERR_INPUT_SHAPE",
    /left has width 2, but one of right has width 1/,
  );
  expectRefusal(() => isIn([1], [1, Symbol("key")]), TypeError, "ERR_INPUT_TYPE", /Row 1 of set/);
  expectRefusal(() => join(["a", "b", {}], ["a"]), TypeError, "ERR_INPUT_TYPE", /Row 2 of left/);
  expectRefusal(() => join([1], [1], { how: "outer" }), TypeError, "ERR_OPTION", /"inner" or "left"/);
  expectRefusal(() => join([1], [1], { maxRows: -1 }), RangeError, "ERR_OPTION", /maxRows/);
  const half = new Uint8Array(2 ** 26 + 1);
  expectRefusal(() => join(half, half), RangeError, "ERR_TOO_LARGE", /together/);
});
