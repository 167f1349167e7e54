import { deepStrictEqual } from "node:assert";
import * as arrow from "apache-arrow";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { closestPair, factorize, firstDuplicate, group, unique, valueCounts } from "../../src";
import { readArrow } from "../../src/input/arrow-read";
import { rowsOfColumns } from "../support/arrays";
import { chunkOf, LAYOUTS, randomVector, UTF8 } from "../support/arrow";
import { expectRefusal } from "../support/assertions";
import { expectGroupsLikeMap } from "../support/key-oracle";
import { createRandom, forAll, times } from "../support/random";
import { underEachTuning } from "../support/tunings";

const { makeData, Vector, vectorFromArray } = arrow;
const WORDS = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32());

const vectorOf = (props) => new Vector([makeData(props)]);
const bytesOf = (text) => new TextEncoder().encode(text);
const utf8 = (values) => vectorFromArray(values, new arrow.Utf8());
const indexing = (dictionary, indices, more) =>
  makeData({ type: WORDS, length: indices.length, data: Int32Array.from(indices), dictionary, ...more });

function expectVectorLikeMap(vector, values = [...vector]) {
  expectGroupsLikeMap(vector, {}, values);
  deepStrictEqual(unique(vector), [...new Set(values)]);
}

underEachTuning(() => {
  test.each(LAYOUTS.map((layout) => [String(layout.type), layout]))(
    "%s, sliced, chunked and with nulls",
    (_, layout) => {
      const check = (rows, seed) => {
        const { vector, values } = randomVector(layout, rows, createRandom(seed));
        expectGroupsLikeMap(vector, { seed }, values);
      };
      forAll([fc.nat(400), fc.integer()], check, 12);
    },
  );

  test("tuples of vectors that are chunked differently, and of plain arrays", () => {
    forAll([fc.nat(300), fc.integer()], (rows, seed) => {
      const random = createRandom(seed);
      const drawn = times(2, () => randomVector(random.pick(LAYOUTS), rows, random));
      const plain = times(rows, () => random.pick(["1", 1]));
      const keys = rowsOfColumns([plain, ...drawn.map(({ values }) => values)]);
      expectGroupsLikeMap({ columns: [plain, ...drawn.map(({ vector }) => vector)] }, { seed }, keys);
    });
  });

  test.each(["stream", "file"])("a table read back from an IPC %s", (format) => {
    const random = createRandom(5);
    const column = (type, make) =>
      vectorFromArray(
        times(300, () => (random.below(6) ? make(random.below(40)) : null)),
        type,
      );
    const whole = new arrow.Table({
      int: column(new arrow.Int16(), (k) => k - 20),
      big: column(new arrow.Uint64(), (k) => BigInt(k) << 58n),
      half: column(new arrow.Float16(), (k) => k / 4),
      float: column(new arrow.Float64(), (k) => k / 7 || NaN),
      flag: column(new arrow.Bool(), (k) => k < 20),
      day: column(new arrow.DateDay(), (k) => new Date(k * 86_400_000)),
      time: column(new arrow.TimestampMillisecond("UTC"), (k) => k * 2 ** 32),
      text: column(new arrow.Utf8(), (k) => "é".repeat(k)),
      large: column(new arrow.LargeUtf8(), (k) => "\0".repeat(k)),
      word: column(WORDS, (k) => `word ${k}`),
      nothing: column(new arrow.Null(), () => null),
    });
    const batches = whole.slice(0, 104).concat(whole.slice(104, 200), whole.slice(200));
    const table = arrow.tableFromIPC(arrow.tableToIPC(batches, format));
    expect(table.batches).toHaveLength(3);
    for (const { name } of whole.schema.fields) {
      const values = [...whole.getChild(name)];
      expectVectorLikeMap(table.getChild(name), values);
      expectVectorLikeMap(table.slice(13, 277).getChild(name), values.slice(13, 277));
      expectVectorLikeMap(table.getChild(name).slice(7, 7), []);
    }
    const columns = ["flag", "word", "nothing"].map((name) => table.getChild(name));
    expectGroupsLikeMap({ columns }, {}, rowsOfColumns(columns.map((vector) => [...vector])));
  });

  test("a firstDuplicate that reads ever longer prefixes", () => {
    const random = createRandom(1);
    const values = times(5000, (row) => (row === 3 ? null : `key ${row}`));
    for (const [i, j] of [
      [3, 600],
      [9, 624],
      [624, 625],
      [3, 4999],
    ]) {
      const keys = values.with(j, values[i]);
      const chunks = [keys.slice(0, 300), keys.slice(300, 900), keys.slice(900)];
      expect(firstDuplicate(new Vector(chunks.map((chunk) => chunkOf(UTF8, chunk, random))))).toEqual({ i, j });
      expect(firstDuplicate(vectorFromArray(keys, WORDS))).toEqual({ i, j });
    }
  });
});

describe("layouts that the specification allows", () => {
  test("validity is read from the lowest bit, and padding is ignored", () => {
    const data = Int32Array.of(6, 6, 7, 6, 9, 7, 1, 2);
    const vector = vectorOf({ type: new arrow.Int32(), length: 6, nullBitmap: Uint8Array.of(0b11101101, 0x55), data });
    expectVectorLikeMap(vector, [6, null, 7, 6, null, 7]);
  });

  test("a bitmap may be all ones, or absent", () => {
    const props = { type: new arrow.Int8(), length: 3, data: Int8Array.of(1, 2, 1) };
    expectVectorLikeMap(vectorOf({ ...props, nullBitmap: Uint8Array.of(0b111) }), [1, 2, 1]);
    // Some versions of the library count every row of an empty bitmap as null, and yet read it as valid.
    expectVectorLikeMap(vectorOf({ ...props, nullBitmap: new Uint8Array(0), nullCount: 3 }), [1, 2, 1]);
  });

  test("a null string may cover bytes, and is not the empty string", () => {
    const valueOffsets = Int32Array.of(0, 2, 4, 4, 4, 6);
    const props = { length: 5, nullBitmap: Uint8Array.of(0b10101), valueOffsets, data: bytesOf("ababab??") };
    expectVectorLikeMap(vectorOf({ type: new arrow.Utf8(), ...props }), ["ab", null, "", null, "ab"]);
  });

  test("strings are compared as bytes, even those that would decode alike", () => {
    const props = { length: 3, valueOffsets: Int32Array.of(0, 1, 2, 3), data: Uint8Array.of(0xfe, 0xff, 0xfe) };
    expectGroupsLikeMap(vectorOf({ type: new arrow.Utf8(), ...props }), {}, [0xfe, 0xff, 0xfe]);
  });

  test("every half float", () => {
    const data = Uint16Array.from({ length: 2 ** 16 }, (_, bits) => bits);
    const vector = vectorOf({ type: new arrow.Float16(), length: data.length, data });
    deepStrictEqual([...readArrow(vector, "keys").values], [...vector]);
    // 2046 NaNs are one key, and so are the two zeros.
    expect(factorize(vector).count).toBe(2 ** 16 - 2045 - 1);
  });

  test("timestamps a nanosecond apart differ", () => {
    const data = BigInt64Array.of(2n ** 60n, 2n ** 60n + 1n, 2n ** 60n);
    expectGroupsLikeMap(vectorOf({ type: new arrow.TimestampNanosecond(), length: 3, data }), {}, [...data]);
  });

  test("timestamps held as two halves, as up to version 15 of the library", () => {
    const vector = vectorOf({ type: new arrow.TimestampMillisecond(), length: 4 });
    Object.assign(vector.data[0], { stride: 2, values: Int32Array.of(9, 1, 0, 1, 1, 0, 1, 1, 0).subarray(1) });
    expectGroupsLikeMap(vector, {}, [1, 2 ** 32 + 1, 2 ** 32, 1]);
  });

  test("LargeUtf8 offsets may pass 2^31", () => {
    // Pages that are never touched cost nothing.
    const data = new Uint8Array(2 ** 31 + 8);
    data.set(bytesOf("abcdab"), 2 ** 31);
    const large = (...offsets) =>
      vectorOf({ type: new arrow.LargeUtf8(), length: 3, data, valueOffsets: BigInt64Array.from(offsets, BigInt) });
    expectGroupsLikeMap(large(...times(4, (k) => 2 ** 31 + 2 * k)), {}, ["ab", "cd", "ab"]);
    expectRefusal(() => factorize(large(0, 1, 2, 2 ** 31)), RangeError, "ERR_TOO_LARGE", /smaller chunks/);
  });
});

describe("dictionaries", () => {
  const base = utf8(["a", "b"]);
  const extended = base.concat(utf8(["c", "a", null]));
  const forked = base.concat(utf8(["d"]));
  const replaced = utf8(["c", "b"]);

  test("shared, extended and replaced in any order", () => {
    const dictionary = fc.constantFrom(base, extended, forked, replaced, extended.concat(replaced), base.slice(1));
    forAll([fc.array(dictionary, { minLength: 1 }), fc.integer()], (dictionaries, seed) => {
      const random = createRandom(seed);
      const chunks = dictionaries.map((entries) =>
        indexing(
          entries,
          times(6, () => random.below(entries.length)),
        ),
      );
      expectVectorLikeMap(new Vector(chunks));
    });
  });

  test("entries that several chunks use are read once", () => {
    const chunks = times(60, (k) => indexing([base, replaced, extended][k % 3], [0]));
    expect(readArrow(new Vector(chunks), "keys").values.size).toBe(extended.length + replaced.length);
  });

  test("deltas and replacements in an IPC stream", () => {
    const chunks = [indexing(base, [1, 0]), indexing(extended, [2, 3, 4, 1]), indexing(replaced, [0, 1])];
    const bytes = arrow.tableToIPC(new arrow.Table({ word: new Vector(chunks) }), "stream");
    const vector = arrow.tableFromIPC(bytes).getChild("word");
    expect(vector.data.map(({ dictionary }) => dictionary.data.length)).toEqual([1, 2, 1]);
    expectVectorLikeMap(vector, ["b", "a", "c", "a", null, "b", "c", "b"]);
  });

  test("the index under a null may point anywhere, even into an empty dictionary", () => {
    const some = indexing(extended, [-7, 4, 99, 0], { nullBitmap: Uint8Array.of(0b1010) });
    const all = indexing(utf8([]), [5, 0], { nullBitmap: Uint8Array.of(0) });
    expectVectorLikeMap(new Vector([all]), [null, null]);
    expectVectorLikeMap(new Vector([all, some]), [null, null, null, null, null, "a"]);
  });
});

describe("other uses of a vector", () => {
  const numbers = (values) => vectorFromArray(values, new arrow.Float64());

  test("flat rows may cross chunks", () => {
    const flat = numbers([1, 2, 3]).concat(numbers([4, 1, 2]));
    expect(firstDuplicate(flat, { dimensions: 2 })).toEqual({ i: 0, j: 2 });
    for (const vector of [numbers([1, null]), utf8(["a", "b"])])
      expectRefusal(() => factorize(vector, { dimensions: 2 }), RangeError, "ERR_INPUT_SHAPE", /columns/);
  });

  test("coordinates are numbers, and not null", () => {
    const ys = vectorFromArray([0, 9, 4], new arrow.Dictionary(new arrow.Int32(), new arrow.Int8()));
    expect(closestPair({ columns: [numbers([0, 9, 3]), ys] })).toEqual({ i: 0, j: 2, distance: 5 });
    expectRefusal(() => closestPair({ columns: [numbers([0, null, 3]), ys] }), TypeError, "ERR_COORDINATE", /Point 1/);
    expectRefusal(() => closestPair({ columns: [utf8(["0", "9", "3"]), ys] }), TypeError, "ERR_COORDINATE", /strings/);
  });
});

describe("refusals", () => {
  const item = new arrow.Field("item", new arrow.Int32());

  test.each([
    ["List<Int32>", new arrow.List(item)],
    ["Union<Int32>", new arrow.DenseUnion([0], [item])],
    ["Interval<DAY_TIME>", new arrow.IntervalDayTime()],
    ["List<Int32>", new arrow.Dictionary(new arrow.List(item), new arrow.Int32())],
  ])("the type %s is named", (name, type) => {
    for (const length of [0, 2]) {
      const vector = vectorOf({ type, length });
      for (const call of [factorize, group, unique, valueCounts, firstDuplicate]) {
        const argument = call === unique ? "column" : "keys";
        expectRefusal(() => call(vector), TypeError, "ERR_INPUT_TYPE", `${argument} has the Arrow type ${name},`);
      }
      const columns = [new Int8Array(length), vector];
      expectRefusal(() => group({ columns }), TypeError, "ERR_INPUT_TYPE", "keys.columns[1] has the Arrow type");
    }
  });

  const int8 = { type: new arrow.Int8(), length: 9, data: new Int8Array(9) };
  const text = (type, valueOffsets) => vectorOf({ type, length: 2, valueOffsets, data: bytesOf("abc") });

  test.each([
    ["short values", vectorOf({ ...int8, length: 10 }), /shorter/],
    ["a short validity bitmap", vectorOf({ ...int8, nullBitmap: Uint8Array.of(1), nullCount: 7 }), /shorter/],
    ["short booleans", vectorOf({ type: new arrow.Bool(), length: 9, data: Uint8Array.of(1) }), /shorter/],
    ["falling offsets", text(new arrow.Utf8(), Int32Array.of(0, 2, 1)), /offsets/],
    ["a negative offset", text(new arrow.Utf8(), Int32Array.of(-1, 2, 3)), /offsets/],
    ["too few offsets", text(new arrow.Utf8(), Int32Array.of(0, 2)), /offsets/],
    ["offsets past the bytes", text(new arrow.Utf8(), Int32Array.of(0, 2, 4)), /offsets/],
    ["offsets that fit modulo 2^32", text(new arrow.LargeUtf8(), BigInt64Array.of(0n, 1n, 2n ** 32n + 2n)), /offsets/],
    ["a middle one that does", text(new arrow.LargeUtf8(), BigInt64Array.of(0n, 2n ** 32n + 1n, 2n)), /offsets/],
    [
      "a fall that wraps around",
      vectorOf({
        type: new arrow.Utf8(),
        length: 3,
        valueOffsets: Int32Array.of(0, 2 ** 31 - 1, -2, 3),
        data: bytesOf("abc"),
      }),
      /offsets/,
    ],
    ["an index past its dictionary", new Vector([indexing(utf8(["a"]), [0, 1])]), /row 1 points outside/],
    ["chunks of two types", vectorOf(int8).concat(vectorFromArray([0.5])), /mixes Int8 with Float64/],
  ])("%s", (_, vector, message) => {
    expectRefusal(() => factorize(vector), RangeError, "ERR_INPUT_SHAPE", message);
    expect(unique(utf8(["a", "a"]))).toEqual(["a"]);
  });

  test("a table, a bare list of vectors and a clone of a vector are not columns", () => {
    const vector = utf8(["a", null]).concat(utf8([""]));
    expectRefusal(() => group(new arrow.Table({ vector })), TypeError, "ERR_INPUT_TYPE", /is a table.*fields/);
    expectRefusal(() => group([vector, vector]), RangeError, "ERR_INPUT_SHAPE", /columns/);
    expectRefusal(() => group(structuredClone(vector)), TypeError, "ERR_INPUT_TYPE", /not an Object/);
  });
});
