import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { expect, test } from "vitest";
import { factorize } from "../../src";
import { nameSubstrings } from "../../src/classic";
import { expectRefusal } from "../support/assertions";
import { factorizationOf, groupsByMap } from "../support/key-oracle";
import { KEY_SHAPES } from "../support/key-shapes";
import { createRandom, forAll, times } from "../support/random";
import { windowsOf } from "../support/text-oracle";

function expectNames({ names, count }, expected) {
  deepStrictEqual([names, count], [expected.codes, expected.count]);
}

test("agrees with a Map of the substrings, for every length", () => {
  const texts = fc.array(fc.constantFrom("a", "a", "ab", "\0", "😀", "\ud83d"), { maxLength: 30, size: "max" });
  forAll([texts.map((pieces) => pieces.join("")), fc.nat()], (text, seed) => {
    for (let length = 1; length <= text.length + 2; length++) {
      expectNames(nameSubstrings(text, length, { seed }), factorizationOf(groupsByMap(windowsOf(text, length))));
    }
  });
});

test.each(Object.keys(KEY_SHAPES))("agrees with factorize on the windows of %s", (name) => {
  const text = KEY_SHAPES[name](1000, createRandom(1));
  for (const length of [1, 2, 3, 7]) {
    expectNames(nameSubstrings(text, length, { seed: length }), factorize(windowsOf(text, length)));
  }
});

test("takes words and tuples as symbols", () => {
  expect([...nameSubstrings("to be or not to be".split(" "), 2).names]).toEqual([0, 1, 2, 3, 0]);
  expect([...nameSubstrings([1, 2, 2, 1, 1, 2, 2, 1], 2, { dimensions: 2 }).names]).toEqual([0, 1, 0]);
});

test("keeps pairs of names apart where they pass 32 bits", () => {
  const symbols = times(2 ** 17, (symbol) => symbol);
  const text = [...symbols, 2 ** 15, 1];
  expect(nameSubstrings(text, 2, { seed: 1 }).count).toBe(text.length - 1);
});

test("finds k + 1 substrings of each length k in a Fibonacci word, doubling in linear space", () => {
  let [text, before] = ["ab", "a"];
  while (text.length < 100_000) [text, before] = [text + before, text];
  const { rounds } = nameSubstrings(text, 1000, { seed: 1 }).stats;
  const lengths = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1000];
  expect(rounds.map(({ length, count }) => [length, count])).toEqual(lengths.map((length) => [length, length + 1]));
  for (const { slots } of rounds) expect(slots).toBeLessThan(10 * text.length);
});

test("refuses a bad length or text", () => {
  for (const length of [0, 1.5, NaN])
    expectRefusal(() => nameSubstrings("ab", length), RangeError, "ERR_OPTION", /length/);
  expectRefusal(() => nameSubstrings("ab"), TypeError, "ERR_OPTION", /length/);
  expectRefusal(() => nameSubstrings(5, 1), TypeError, "ERR_INPUT_TYPE", /text/);
  for (const text of [
    ["a", {}],
    [1, Symbol("b")],
    {
      columns: [
        [1, 2],
        [null, Math.abs],
      ],
    },
  ]) {
    expectRefusal(() => nameSubstrings(text, 3), TypeError, "ERR_INPUT_TYPE", /Row 1 of text/);
  }
  expectRefusal(() => nameSubstrings("ab", 1, { dimensions: 3 }), RangeError, "ERR_INPUT_SHAPE", /text/);
});
