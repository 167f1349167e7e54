import { Table, TimestampMillisecond, TimestampSecond, Float16, makeData, makeVector } from "apache-arrow";
import { describe, expect, test } from "vitest";
import { PointIndex } from "../../src";
import { KeyIndex } from "../../src/hash";
import { expectRefusal } from "../support/assertions";
import { createRandom } from "../support/random";
import { mended } from "../support/stored-format";
import { decodeIndex, encodeIndex, expectRefusedOrWorking, forge } from "../support/stored-index";

const store = (points, options) => PointIndex.build(points, options).toBytes();
const restore = (points, options) => PointIndex.fromBytes(store(points, options));
const expectDamaged = (bytes, message) =>
  expectRefusal(() => PointIndex.fromBytes(bytes), RangeError, "ERR_STORED_BYTES", message);
const timesOf = (type, ...values) => makeVector(makeData({ type, data: BigInt64Array.from(values, BigInt) }));
const point = (...coordinates) => ({ type: "Point", coordinates });

// prettier-ignore
const RECORDS = [{ lon: 0, lat: 0 }, { lon: 5, lat: 1 }, { lon: 9, lat: 9 }];

// prettier-ignore
const CASES = [
  ["a flat array in a box", Float32Array.of(1, 1, 19, 2, 5, 5), { box: [10, Infinity], metric: 3 }, [0, 2]],
  ["an infinite p", [0, 0, 3, 4], { metric: Infinity }, [1, 1]],
  ["bytes in three dimensions", Buffer.from([1, 2, 3, 9, 9, 9]), { dimensions: 3 }, [8, 8, 8]],
  ["a stride", Int16Array.of(7, 0, 0, 7, 5, 5), { stride: 3, offset: 1 }, [7, 4, 4, 7, 1, 1]],
  ["columns of two types", { columns: [BigInt64Array.of(2n ** 60n, 2n ** 60n + 1n), Int8Array.of(0, 0)] }, {}, [[2n ** 60n + 1n, 0]]],
  ["records", RECORDS, { fields: ["lon", "lat"] }, [{ lat: 8, lon: 7 }]],
  ["a table", new Table({ "é\ud800": makeVector(Int32Array.of(4, 8)) }), { fields: ["é\ud800"] }, [{ "é\ud800": 7 }]],
  ["GeoJSON", [point(179, 0), point(0, 0)], {}, point(-179, 0)],
  ["features without a type", { features: RECORDS }, { fields: ["lon", "lat"] }, RECORDS],
  ["no points", [], { dimensions: 3 }, [1, 2, 3]],
  ["no records", [], { fields: ["lon", "lat"] }, RECORDS],
];

describe.each(CASES)("an index of %s", (_, points, options, queries) => {
  test("answers as it did, and is stored as it was", () => {
    const index = PointIndex.build(points, options);
    const restored = PointIndex.fromBytes(index.toBytes());
    expect(restored.size).toBe(index.size);
    expect(restored.nearest(queries, { k: 3 })).toEqual(index.nearest(queries, { k: 3 }));
    expect(restored.toBytes()).toEqual(store(points, { ...options, seed: 5 }));
  });

  test("is refused after any cut, or any changed byte", () => {
    const bytes = store(points, options);
    for (let at = 0; at < bytes.length; at++) {
      expectDamaged(bytes.subarray(0, at), /too few|calls for/);
      expectDamaged(bytes.with(at, bytes[at] ^ 4), /^bytes is not a PointIndex/);
    }
  });

  test("is refused or works, once forged", () => {
    const [bytes, random] = [store(points, options), createRandom(1)];
    const outcomes = Array.from({ length: 400 }, () => expectRefusedOrWorking(forge(bytes, random)));
    expect(new Set(outcomes).size).toBe(2);
  });
});

test("the bytes are as the manual lays them out", () => {
  const columns = [Int8Array.of(1, 2, 3), Float32Array.of(4, 5, 6)];
  const parts = ["Int8Array", "Float32Array"].map((type) => ({ type, width: 1 }));
  const expected = encodeIndex(3, { parts, metric: 1.5, box: [10, null], form: "other" }, columns);
  expect(store({ columns }, { metric: 1.5, box: [10, Infinity] })).toEqual(expected);
});

test("bytes are read from any buffer or view, and are not kept", () => {
  const bytes = store([1, 2, 3, 4]);
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length + 3), 3);
  shared.set(bytes);
  const indexes = [bytes.buffer, shared, new DataView(shared.buffer, 3)].map(PointIndex.fromBytes);
  for (const source of [bytes, shared]) source.fill(0);
  for (const index of indexes) expect(index.toBytes()).toEqual(store([1, 2, 3, 4]));
  expectRefusal(() => PointIndex.fromBytes("SSPI"), TypeError, "ERR_INPUT_TYPE", /must be a Uint8Array/);
});

test("half floats are stored in a type that every runtime has", () => {
  const halves = [makeVector(makeData({ type: new Float16(), data: Uint16Array.of(0x3c00, 0x4100) }))];
  if (globalThis.Float16Array) halves.push(Float16Array.of(1, 2.5));
  for (const points of halves) {
    expect(decodeIndex(store(points)).description.parts[0].type).toMatch(/^Float(32|64)Array$/);
    expect(restore(points).nearest([1, 2]).distances[0]).toBe(0.5);
  }
});

test("times keep their unit", () => {
  const index = restore({ columns: [timesOf(new TimestampSecond(), 10, 20)] });
  expect(index.nearest(timesOf(new TimestampSecond(), 19)).indices[0]).toBe(1);
  const others = timesOf(new TimestampMillisecond(), 19);
  expectRefusal(() => index.nearest(others), TypeError, "ERR_INPUT_TYPE", /seconds in points, but milliseconds/);
});

test("a field that was a function is missed only by records", () => {
  const index = PointIndex.fromBytes(restore(RECORDS, { fields: ["lon", ({ lat }) => lat] }).toBytes());
  expect(index.nearest([5, 2]).indices[0]).toBe(1);
  expect([...index.nearest(RECORDS, { queryFields: ["lon", "lat"] }).indices]).toEqual([0, 1, 2]);
  expectRefusal(() => index.nearest(RECORDS), TypeError, "ERR_OPTION", /fields\[1].*function.*queryFields/);
});

test("bytes of another class or a later release say what to do", () => {
  const bytes = store([1, 2, 3, 4]);
  expectDamaged(KeyIndex.build([1]).toBytes(), /Use KeyIndex.fromBytes/);
  expectRefusal(() => KeyIndex.fromBytes(bytes), RangeError, "ERR_STORED_BYTES", /Use PointIndex.fromBytes/);
  expectDamaged(mended(bytes.with(4, 2)), /version 2.*Update semisort/);
  const { description, values } = decodeIndex(bytes);
  expectDamaged(encodeIndex(2, { ...description, metric: "jaccard" }, [values]), /metric. Update semisort/);
});

test("forged points and sizes are refused", () => {
  const encode = (rows, width, values, rest) =>
    encodeIndex(rows, { parts: [{ type: "Float64Array", width }], form: "flat", ...rest }, [Float64Array.from(values)]);
  expectDamaged(encode(1, 2, [0, NaN]), /its points/);
  expectDamaged(encode(1, 2, [0, 91], { metric: "haversine" }), /its points/);
  expectDamaged(encode(2 ** 32 - 1, 2, [0, 0]), /do not fit/);
  expectDamaged(encode(1, 2 ** 50, [0, 0]), /do not fit/);
  expectDamaged(encode(0, 2 ** 30, [], { box: 1 }), /description/);
  expect(PointIndex.fromBytes(encode(0, 2 ** 30, [])).size).toBe(0);
});
