// The classic calls on texts, the tables and the generators, against a scan, a Set and plain arithmetic.

import { deepStrictEqual, ok, strictEqual } from "node:assert";
import * as classic from "../../../src/classic";
import { factorizationOf, groupsByMap } from "../../support/key-oracle";
import { times } from "../../support/random";
import { COALESCED, SCHEMES } from "../../support/schemes";
import { positionsOf, sharedLength, windowsOf } from "../../support/text-oracle";
import { drawLength } from "../draw-keys";

const PIECES = ["a", "a", "b", "ab", "aaaa", "abaab", "\0", "😀", "\ud83d"];
const TABLE_KEYS = [...times(16, Number), -0, -1, NaN, 0.5, 1n, "1", "", "\ud800", true, 2 ** 40, -(2n ** 70n)];

/** Gives a string, and `toSymbols`, which puts it or a pattern in this case's form. */
function drawText(random) {
  const pieces = PIECES.slice(0, 1 + random.below(PIECES.length));
  const units = (text) => text.split("");
  return {
    text: times(drawLength(random, 60) >> 1, () => random.pick(pieces)).join(""),
    toSymbols: random.pick([
      String,
      String,
      units,
      (text) => Uint16Array.from(units(text), (unit) => unit.charCodeAt(0)),
    ]),
  };
}

function suffixes(random) {
  const { text, toSymbols } = drawText(random);
  const tree = classic.suffixTree(toSymbols(text), { seed: random.u32() });
  for (let round = 0; round < 6; round++) {
    const [i, j] = times(2, () => random.below(text.length + 1));
    strictEqual(tree.commonPrefix(i, j), sharedLength(text, i, j));
    const pattern = text.slice(i, i + random.below(12)) + random.pick(["", "", "b"]);
    deepStrictEqual([...tree.find(toSymbols(pattern))], positionsOf(text, pattern));
  }
}

function substrings(random) {
  const { text, toSymbols } = drawText(random);
  const length = 1 + random.below(random.pick([4, text.length + 2]));
  const { names, count } = classic.nameSubstrings(toSymbols(text), length, { seed: random.u32() });
  const expected = factorizationOf(groupsByMap(windowsOf(text, length)));
  deepStrictEqual([names, count], [expected.codes, expected.count]);
}

/** The result of a call that may find no room for a key, or `undefined` then. */
function unlessFull(call) {
  try {
    return call();
  } catch (error) {
    if (error.code !== "ERR_TABLE_FULL" && error.code !== "ERR_PROBE_CYCLE") throw error;
  }
}

function tables(random) {
  const scheme = random.pick(SCHEMES);
  const poorHash = (factor) => (factor < 3 ? (key) => factor * String(key).length - 3 : undefined);
  const [hash, step, secondHash] = times(3, () => poorHash(random.below(8)));
  const options = { size: 2 + random.below(24), k: 1 + random.below(4), seed: random.u32(), hash, step, secondHash };
  const table = classic.createTable(scheme, options);
  const operations = ["insert", "insert", "find", COALESCED.includes(scheme) ? "find" : "delete"];
  const set = new Set();
  for (let left = random.below(50); left > 0; left--) {
    const [operation, key] = [random.pick(operations), random.pick(TABLE_KEYS)];
    const search = unlessFull(() => table[operation](key));
    if (search) strictEqual(search.found, set.has(key));
    else ok(operation === "insert" && !set.has(key));
    if (operation === "delete") set.delete(key);
    if (operation === "insert" && search) set.add(key);
    strictEqual(table.count, set.size);
  }
  for (const key of set) ok(table.find(key).found && table.path(key).length > 0);
}

/** A small table strays far from its formula, so this checks only what holds of any search. */
function probing(random) {
  const scheme = random.pick(SCHEMES);
  const [size, load] = [random.pick([11, 23, 47]), 0.1 + 0.3 * random.fraction()];
  const [light, heavy] = [load / 2, load].map((each) => classic.expectedProbes(scheme, each, { size }));
  const measured = unlessFull(() => classic.measureProbes(scheme, { size, load, seed: random.u32() }));
  for (const kind of ["hit", "miss"]) {
    ok(1 <= light[kind] && light[kind] <= heavy[kind] && heavy[kind] < Infinity);
    ok(measured ? measured[kind] >= 1 && measured[kind] <= size : scheme === "cuckoo");
  }
}

function methods(random) {
  const [key, size, thousandths] = [random.u32() - 2 ** 31, 1 + random.below(10_000), 1 + random.below(999)];
  const modulo = (value, modulus) => ((value % modulus) + modulus) % modulus;
  const given = random.pick([key, BigInt(key)]);
  strictEqual(classic.divisionHash(given, size), modulo(key, size));
  const expected = Math.floor((size * modulo(key * thousandths, 1000)) / 1000);
  strictEqual(classic.multiplicationHash(given, size, thousandths / 1000), expected);
}

/** Checks the first values of a generator against `step`, which gives each from the one before. */
function expectSequence(values, seed, step, length = 8) {
  let last = seed;
  return times(length, () => {
    strictEqual(values.next().value, (last = step(last)));
    return last;
  });
}

function congruences(random) {
  const modulus = 2 + random.below(70);
  const [multiplier, increment, seed] = times(3, () => random.below(modulus));
  const values = classic.lcg({ multiplier, increment, modulus, seed });
  const period = expectSequence(values, seed, (x) => (multiplier * x + increment) % modulus, modulus);
  const isFull = new Set(period).size === modulus && period.at(-1) === seed;
  strictEqual(classic.hasFullPeriod({ multiplier, increment, modulus }), isFull);
  expectSequence(classic.weyl({ increment, modulus, seed }), seed, (x) => (x + increment) % modulus);
}

function middleSquares(random) {
  const digits = 2 + 2 * random.below(7);
  const seed = random.below(10 ** digits);
  const square = (x) => String(BigInt(x) ** 2n).padStart(2 * digits, "0");
  expectSequence(classic.middleSquare({ seed, digits }), seed, (x) => Number(square(x).slice(digits / 2, -digits / 2)));

  // Words that wrap as C's do: the state, the Weyl sequence and its step.
  const words = BigUint64Array.of(random.u64(), 0n, random.u64() | 1n);
  const halves = new Uint32Array(words.buffer, 0, 2);
  expectSequence(classic.middleSquareWeyl({ seed: words[0], increment: words[2] }), undefined, () => {
    words[0] = words[0] ** 2n + (words[1] += words[2]);
    return halves.reverse()[0];
  });
}

/** The twist and the tempering are linear in the bits, so the values obey the recurrence once they are untempered. */
function twister(random) {
  const values = classic.mersenneTwister({ seed: random.u32() });
  const undo = (word, mask) => times(5, Number).reduce((guess) => word ^ mask(guess), word);
  const masks = [(x) => x >>> 18, (x) => (x << 15) & 0xefc60000, (x) => (x << 7) & 0x9d2c5680, (x) => x >>> 11];
  const tempered = times(700, () => values.next().value);
  const k = random.below(700 - 624);
  const [first, second, middle, last] = [0, 1, 397, 624].map((lag) => masks.reduce(undo, tempered[k + lag]));
  const joined = (first & 0x80000000) | (second & 0x7fffffff);
  strictEqual(last, middle ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0));
}

export const CLASSIC_CHECKS = [
  { calls: ["suffixTree"], weight: 40, run: suffixes },
  { calls: ["nameSubstrings"], weight: 40, run: substrings },
  { calls: ["createTable"], weight: 60, run: tables },
  { calls: ["expectedProbes", "measureProbes"], weight: 1, run: probing },
  { calls: ["divisionHash", "multiplicationHash"], weight: 20, run: methods },
  { calls: ["lcg", "weyl", "hasFullPeriod"], weight: 20, run: congruences },
  { calls: ["middleSquare", "middleSquareWeyl"], weight: 20, run: middleSquares },
  { calls: ["mersenneTwister"], weight: 10, run: twister },
];
