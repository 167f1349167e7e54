import * as arrow from "apache-arrow";
import { expect, test } from "vitest";
import { KeyDictionary } from "../../src";
import { expectRefusal } from "../support/assertions";
import { expectDictionaryLikeMap } from "../support/dictionary-oracle";
import { createRandom, times } from "../support/random";

const keysOf = (dictionary) => times(dictionary.size, (id) => dictionary.keyOf(id));

test("agrees with a Map and with join while the form changes", () => {
  const random = createRandom(1);
  for (let run = 0; run < 300; run++) expectDictionaryLikeMap(random);
});

test("keeps apart keys whose hashes are equal", () => {
  // Among this many random keys, about 30 pairs share a hash of 32 bits.
  const keys = new BigUint64Array(Uint32Array.from({ length: 2 ** 20 }, createRandom(2).u32).buffer);
  const ids = new KeyDictionary();
  expect(ids.add(keys).every((id, row) => id === row)).toBe(true);
  expect(ids.get(keys).every((id, row) => id === row)).toBe(true);
});

test("strings of every length meet their Arrow form, and come back whole", () => {
  const texts = ["a", "\0", "é", "Ā", "😀"].flatMap((unit) => times(70, (length) => "x".repeat(length) + unit));
  const ids = new KeyDictionary();
  const rows = [...texts.keys()];
  expect([...ids.add(texts)]).toEqual(rows);
  expect([...ids.get(arrow.vectorFromArray(texts, new arrow.Utf8()))]).toEqual(rows);
  const others = ["\ud800", "\ud801", "\ufffd", '"\\ud800"', "y".repeat(100_000)];
  ids.add(others);
  expect(keysOf(ids)).toEqual([...texts, ...others]);
});

test("batches of many blocks agree with a Map, before and after there are many keys", () => {
  const random = createRandom(3);
  const ids = new KeyDictionary();
  const idOfKey = new Map();
  for (const suffix of ["", "é😀", "", "é😀", "", "é😀"]) {
    const draw = () => (random.below(50) ? random.below(30_000) + suffix : null);
    const [head, tail] = [times(5000, draw), times(7000, draw)];
    const texts = [...head, ...tail];
    for (const text of texts) if (!idOfKey.has(text)) idOfKey.set(text, idOfKey.size);
    const vector = arrow.vectorFromArray(head, new arrow.Utf8()).concat(arrow.vectorFromArray(tail, new arrow.Utf8()));
    const expected = texts.map((text) => idOfKey.get(text));
    expect([...ids.add(suffix ? texts : vector)]).toEqual(expected);
    expect([...ids.get(suffix ? vector.slice(3) : texts.slice(3))]).toEqual(expected.slice(3));
  }
  expect(keysOf(ids)).toEqual([...idOfKey.keys()]);
});

test("lone surrogates do not pair up across rows", () => {
  const ids = new KeyDictionary();
  ids.add(["\ud83d", null, "\ude00"]);
  expect(keysOf(ids)).toEqual(["\ud83d", null, "\ude00"]);
});

test("a value past the limit takes back the keys before it", () => {
  const ids = new KeyDictionary();
  const texts = times(3000, String);
  ids.add(["kept"]);
  expectRefusal(() => ids.add([...texts, "x".repeat(2 ** 28)]), RangeError, "ERR_TOO_LARGE", /limit/);
  expect(ids.get(texts).every((id) => id === -1)).toBe(true);
  expect([...ids.add(["7", "kept"])]).toEqual([1, 0]);
});

test("records, rows and flat tuples meet, and components do not run together", () => {
  const ids = new KeyDictionary();
  const records = [
    { a: "ab", b: "c" },
    { a: "a", b: "bc" },
    { a: 1, b: 2n },
  ];
  expect([...ids.add(records, { fields: ["a", "b"] })]).toEqual([0, 1, 2]);
  expect([...ids.get([["a", "bc"]])]).toEqual([1]);
  expect([...ids.add(Uint8Array.of(2, 1, 1, 2), { dimensions: 2 })]).toEqual([3, 2]);
  expect(ids.keyOf(2)).toEqual([1, 2n]);
});

test("keyOf gives Arrow's values, and those at the edges", () => {
  const vectorOf = (type, data) => arrow.makeVector(arrow.makeData({ type, length: 1, data }));
  const ids = new KeyDictionary();
  ids.add(vectorOf(new arrow.TimestampMicrosecond(), BigInt64Array.of(-1500n)));
  ids.add(vectorOf(new arrow.DurationSecond(), BigInt64Array.of(2n)));
  ids.add(vectorOf(new arrow.Decimal(1, 38, 128), Uint32Array.of(1, 0, 0, 0)));
  ids.add(arrow.vectorFromArray([Uint8Array.of(97)], new arrow.Binary()));
  const plain = ["a", new Date(NaN), NaN, new Date(8.64e15), -(3n ** 99n), 2n ** 99n];
  ids.add(plain);
  expect(keysOf(ids)).toEqual([new Date(-2), 2_000_000_000n, 0.1, Uint8Array.of(97), ...plain]);
});

test("a call that throws changes nothing", () => {
  const ids = new KeyDictionary();
  const texts = times(1000, (row) => `key ${row}`);
  expectRefusal(() => ids.add({ columns: [texts, texts.with(999, {})] }), TypeError, "ERR_INPUT_TYPE", /Row 999/);
  ids.add(["kept", 1n]);
  expectRefusal(() => ids.add([...texts, Symbol()]), TypeError, "ERR_INPUT_TYPE", /Row 1000/);
  expectRefusal(() => ids.add([[1, 2]]), RangeError, "ERR_INPUT_SHAPE", /width 2/);
  expectRefusal(() => ids.get([[1, 2]]), RangeError, "ERR_INPUT_SHAPE", /width 2/);
  expect(ids.get(texts).every((id) => id === -1)).toBe(true);
  expect([...ids.add(["key 7", "kept", 1])]).toEqual([2, 0, 1]);
  expect(keysOf(ids)).toEqual(["kept", 1n, "key 7"]);
});

test("an empty batch has any width, and keyOf refuses an unknown id", () => {
  const ids = new KeyDictionary();
  expect(ids.add([])).toEqual(new Uint32Array(0));
  ids.add([[1, 2]]);
  expect(ids.get([])).toEqual(new Int32Array(0));
  for (const id of [-1, 1, 0.5]) expectRefusal(() => ids.keyOf(id), RangeError, "ERR_KEY", /id is/);
  expectRefusal(() => ids.keyOf("0"), TypeError, "ERR_KEY", /id is/);
});

test("a thousand dictionaries are alive at once", () => {
  const all = times(1000, () => new KeyDictionary());
  all.forEach((ids, index) => ids.add([index, "shared"]));
  all.forEach((ids, index) => expect([...ids.get(["shared", index, index + 1])]).toEqual([1, 0, -1]));
});
