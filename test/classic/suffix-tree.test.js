import { deepStrictEqual } from "node:assert";
import * as arrow from "apache-arrow";
import fc from "fast-check";
import { expect, test } from "vitest";
import { factorize } from "../../src";
import { suffixTree } from "../../src/classic";
import { expectRefusal } from "../support/assertions";
import { KEY_SHAPES } from "../support/key-shapes";
import { createRandom, forAll, times } from "../support/random";
import { positionsOf, sharedLength } from "../support/text-oracle";

function expectBounds({ leaves, internalNodes, rounds, refinements }, n) {
  expect(leaves).toBe(n + 1);
  expect(internalNodes).toBeLessThanOrEqual(Math.max(n, 1));
  expect(rounds.length).toBeLessThanOrEqual(n && 1 + Math.log2(n));
  expect(refinements.length).toBeLessThanOrEqual(rounds.length);
  for (const { slots } of rounds) expect(slots).toBeLessThan(10 * n);
  for (const { edges, slots } of refinements) {
    expect(edges).toBeLessThan(2 * n);
    expect(slots).toBeLessThanOrEqual(10 * edges);
  }
}

const strings = (maxLength) =>
  fc
    .array(fc.constantFrom("a", "a", "b", "ab", "aaaa", "abaab", "\0", "😀", "\ud83d"), { maxLength, size: "max" })
    .map((pieces) => pieces.join(""));

test("finds what a scan finds", () => {
  forAll([strings(20), strings(3), fc.nat()], (text, other, seed) => {
    const tree = suffixTree(text, { seed });
    const pieces = times(text.length + 1, (at) => text.slice(at, at + 1 + ((seed + at) % 9)));
    for (const pattern of [other, text, `${text}a`, ...pieces, ...pieces.map((piece) => `${piece}b`)]) {
      deepStrictEqual([...tree.find(pattern)], positionsOf(text, pattern));
    }
  });
});

test("has a node for the common prefix of every two suffixes, and no other", () => {
  forAll([strings(20), fc.nat()], (text, seed) => {
    const tree = suffixTree(text, { seed });
    const prefixes = new Set([""]);
    for (let i = 0; i <= text.length; i++) {
      for (let j = 0; j <= text.length; j++) {
        const length = sharedLength(text, i, j);
        deepStrictEqual(tree.commonPrefix(i, j), length);
        if (i !== j) prefixes.add(text.slice(i, i + length));
      }
    }
    expect(tree.stats.internalNodes).toBe(prefixes.size);
    expectBounds(tree.stats, text.length);
  });
});

test("counts code units, and finds an empty pattern everywhere", () => {
  expect([...suffixTree("😀😁").find("\ud83d")]).toEqual([0, 2]);
  expect(suffixTree("😀😁").commonPrefix(0, 2)).toBe(1);
  expect([...suffixTree("ab").find("")]).toEqual([0, 1, 2]);
  expect([...suffixTree("").find("")]).toEqual([0]);
  expect([...suffixTree([]).find([1])]).toEqual([]);
});

test.each(Object.keys(KEY_SHAPES))("takes %s as symbols", (name) => {
  const text = KEY_SHAPES[name](300, createRandom(1));
  const coded = String.fromCharCode(...factorize(text).codes);
  const tree = suffixTree(text, { seed: 1 });
  for (let at = 0; at < text.length; at += 7) {
    const end = at + 1 + (at % 3);
    deepStrictEqual([...tree.find(text.slice(at, end))], positionsOf(coded, coded.slice(at, end)));
  }
});

const vector = arrow.vectorFromArray;
const words = (...list) => vector(list, new arrow.Utf8());
const records = [1, 2, 1].map((id) => ({ id }));

test.each([
  ["words", ["to", "be", "or", "to", "be"], ["to", "be"], [0, 3]],
  ["mixed values", [1, "1", 1n, null, undefined, true, 1], [1], [0, 6]],
  ["zeros and NaN", Float32Array.of(-0, NaN, 0, NaN), [0, NaN], [0, 2]],
  [
    "tuples",
    {
      columns: [
        ["a", "ab", "a"],
        ["bc", "c", "bc"],
      ],
    },
    [["a", "bc"]],
    [0, 2],
  ],
  ["flat tuples", [1, 2, 2, 1, 1, 2], [1, 2], [0, 2], { dimensions: 2 }],
  ["records", records, [{ id: 1 }], [0, 2], { fields: ["id"] }],
  ["records by their values", records, [2, 1], [1], { fields: ["id"] }],
  ["records and nothing", records, [], [0, 1, 2, 3], { fields: ["id"] }],
  ["chunks of Arrow strings", words("é", null).concat(words("", "é", null)), ["é", null], [0, 3]],
  ["an Arrow dictionary", vector(["x", "y", "x"]), words("x"), [0, 2]],
  ["Arrow booleans", vector([true, false, true]), [true], [0, 2]],
  ["Arrow times", vector([1000, 2000], new arrow.TimestampSecond()), [new Date(2000)], [1]],
  ["Dates and numbers", [new Date(5), new Date(NaN)], [5], []],
])("matches a pattern in another form: %s", (_, text, pattern, expected, options) => {
  expect([...suffixTree(text, options).find(pattern)]).toEqual(expected);
});

test("is changed neither by its text nor by its results", () => {
  const text = [1, 2, 1];
  const tree = suffixTree(text);
  text.fill(0);
  tree.find([1]).fill(9);
  expect([...tree.find([1])]).toEqual([0, 2]);
});

test("takes one letter so many times that the tree is deeper than any call stack", () => {
  const n = 70_000;
  const tree = suffixTree("a".repeat(n), { seed: 1 });
  expect(tree.stats.internalNodes).toBe(n);
  expectBounds(tree.stats, n);
  deepStrictEqual(tree.find("a"), Uint32Array.from(times(n, (at) => at)));
  expect([...tree.find("a".repeat(n - 1))]).toEqual([0, 1]);
  let wrong = 0;
  for (let i = 0; i < n; i++) if (tree.commonPrefix(0, i) !== n - i) wrong++;
  expect(wrong).toBe(0);
});

test("refuses a bad text, pattern or position", () => {
  expectRefusal(() => suffixTree("a".repeat(2 ** 22 + 1)), RangeError, "ERR_TOO_LARGE", /4194304/);
  expectRefusal(() => suffixTree(5), TypeError, "ERR_INPUT_TYPE", /text/);
  expectRefusal(() => suffixTree("ab").find(["a"]), TypeError, "ERR_INPUT_TYPE", /must be a string/);
  expectRefusal(() => suffixTree(["a"]).find("a"), TypeError, "ERR_INPUT_TYPE", /must be a list/);
  expectRefusal(() => suffixTree(["a"]).find(["a", {}]), TypeError, "ERR_INPUT_TYPE", /Row 1 of pattern/);
  expectRefusal(() => suffixTree([1, 2]).find([[1, 2]]), RangeError, "ERR_INPUT_SHAPE", /pattern/);
  for (const j of [-1, 3, 0.5, NaN]) {
    expectRefusal(() => suffixTree("ab").commonPrefix(0, j), RangeError, "ERR_OPTION", /j must be .* 0 to 2/);
  }
  expectRefusal(() => suffixTree("ab").commonPrefix("0", 0), TypeError, "ERR_OPTION", /i must be/);
});
