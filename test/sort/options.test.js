import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { argsort, sort } from "../../src";
import { drawColumn, drawKeys, GETTABLE_LAYOUTS } from "../fuzz/draw-keys";
import { expectRefusal } from "../support/assertions";
import { createRandom, forAll, times } from "../support/random";
import { orderByComparing, sortedValues } from "../support/sort-oracle";

const caseless = new Intl.Collator("en", { sensitivity: "base" });
const COLLATORS = [undefined, caseless, new Intl.Collator("sv", { numeric: true })];

test("argsort follows nullsFirst and a collator, on keys of every form", () => {
  forAll([fc.integer(), fc.constantFrom(...COLLATORS)], (seed, collator) => {
    const random = createRandom(seed);
    const { input, options, rows } = drawKeys(random, { ordered: true }, 1 + random.below(60));
    const { seed: _, ...layout } = options;
    const [descending, nullsFirst] = times(2, () => rows[0].map(() => random.below(2) === 0));
    const found = argsort(input, { ...layout, descending, nullsFirst, collator });
    expect([...found]).toEqual(orderByComparing(rows, descending, { nullsFirst, collator }));
  });
});

test("sort follows them, on columns of every type", () => {
  forAll([fc.integer(), fc.boolean(), fc.constantFrom(...COLLATORS)], (seed, descending, collator) => {
    const random = createRandom(seed);
    const { column, values } = drawColumn(random.below(60), random, { ordered: true, layouts: GETTABLE_LAYOUTS });
    const rules = { nullsFirst: true, collator };
    expect([...sort(column, { descending, ...rules })]).toEqual(sortedValues(values, descending, rules));
  });
});

test("numbers and bigints with gaps keep each missing value, and the order of zeros", () => {
  const gapped = (...values) => fc.array(fc.constantFrom(...values, null, undefined));
  const column = fc.oneof(gapped(0, -0, 1.5, -2, NaN), gapped(0, 3, -1, NaN), gapped(5n, -1n), gapped(1n, 2n ** 63n));
  forAll([column, fc.boolean(), fc.boolean()], (values, descending, nullsFirst) => {
    expect(sort(values, { descending, nullsFirst })).toStrictEqual(sortedValues(values, descending, { nullsFirst }));
  });
});

test("strings that a collator calls equal keep their order, or leave it to the next column", () => {
  const names = ["é", "E", "a", "e"];
  expect(sort(names, { collator: caseless })).toEqual(["a", "é", "E", "e"]);
  expect(sort(names, { collator: caseless, descending: true })).toEqual(["é", "E", "e", "a"]);
  expect([...argsort({ columns: [names, [3, 2, 9, 1]] }, { collator: caseless })]).toEqual([2, 3, 1, 0]);
});

test("a collator compares only the distinct strings", () => {
  const compare = vi.fn(caseless.compare);
  const names = times(3000, (row) => ["b", null, "A", "c"][row % 4]);
  expect(sort(names, { collator: { compare } })[0]).toBe("A");
  expect(compare.mock.calls.length).toBeLessThan(8);
  expect(new Set(compare.mock.calls.flat())).toEqual(new Set(["A", "b", "c"]));
});

test("bad options are refused", () => {
  for (const call of [sort, argsort]) {
    expectRefusal(() => call(["a"], { collator: "sv" }), TypeError, "ERR_OPTION", /Intl.Collator/);
    expectRefusal(() => call(["a"], { nullsFirst: 1 }), TypeError, "ERR_OPTION", /nullsFirst/);
  }
  expectRefusal(() => argsort([[1, 2]], { nullsFirst: [true] }), RangeError, "ERR_OPTION", /nullsFirst has length 1/);
});
