// Indexes as version 1 first stored them. If one no longer opens whole, the code is wrong and not the sample.

import { TimestampSecond, makeData, makeVector, TimestampMillisecond } from "apache-arrow";
import { expect, test } from "vitest";
import { PointIndex } from "../../src";
import samples from "./point-index-samples.json";

const open = (name) => PointIndex.fromBytes(Buffer.from(samples[name], "base64"));
const listed = ({ indices, distances }) => [[...indices], [...distances]];

test("floats at a stride, in a box that is open on one axis, under the Manhattan metric", () => {
  // The points are (1, 1), (19, 2) and (5, 5.5), and the box is [10, Infinity].
  expect(listed(open("box").nearest([99, 0, 2], { k: 3 }))).toEqual([
    [1, 0, 2],
    [1, 2, 8.5],
  ]);
});

test("records on the globe, with their fields", () => {
  // The points are (179, 0) and (0, 0).
  const { indices, distances } = open("records").nearest([{ lat: 0, lon: -179 }], { k: 2 });
  expect([...indices]).toEqual([0, 1]);
  expect(distances[0]).toBeCloseTo((6371008.8 * Math.PI) / 90, 5);
});

test("records with a field that was a function", () => {
  // The points are (0, 0) and (3, 4).
  expect(listed(open("function").nearest([0, 0], { k: 2 }))).toEqual([
    [0, 1],
    [0, 5],
  ]);
  expect(() => open("function").nearest([{ x: 0, y: 0 }])).toThrow(/was a function/);
});

test("times in seconds past 2^53, beside a column of bytes", () => {
  // The points are (2^60, -1) and (2^60 + 1, -1).
  const at = (type) => ({
    columns: [makeVector(makeData({ type, data: BigInt64Array.of(2n ** 60n + 1n) })), Int8Array.of(-1)],
  });
  expect(listed(open("times").nearest(at(new TimestampSecond()), { k: 2 }))).toEqual([
    [1, 0],
    [0, 1],
  ]);
  expect(() => open("times").nearest(at(new TimestampMillisecond()))).toThrow(/seconds/);
});

test("vectors under the cosine", () => {
  // The points are (2, 0, 0), (0, 3, 0) and (-1, 0, 0).
  const { indices, distances } = open("cosine").nearest([5, 0, 0], { k: 3 });
  expect([...indices]).toEqual([0, 1, 2]);
  [0, 1, 2].forEach((distance, at) => expect(distances[at]).toBeCloseTo(distance, 12));
});

test.each(["hexadecimal", "hexadecimalColumn", "hashes"])("the %s sample under the Hamming distance", (name) => {
  // The points are 0x00ff, 0x0f0f and 0xffff.
  expect(listed(open(name).nearest(["0fff"], { k: 3 }))).toEqual([
    [0, 1, 2],
    [4, 4, 4],
  ]);
  expect(listed(open(name).nearest(["ff7f"]))).toEqual([[2], [1]]);
});
