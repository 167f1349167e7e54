import { deepStrictEqual } from "node:assert";
import { FixedSizeBinary, Utf8, vectorFromArray } from "apache-arrow";
import { describe, expect, test } from "vitest";
import {
  closestPair,
  cluster,
  countPairsWithin,
  dbscan,
  nearest,
  pairsBetween,
  pairsWithin,
  PointIndex,
} from "../../src";
import { bruteForceClosestPair, rabinClosestPair } from "../../src/classic";
import { HASH_SHAPES, hashScene, toHexadecimal, toIntegers } from "../support/hash-scenes";
import { expectNearestOptions } from "../support/nearest-options";
import { expectOwnNeighbors, expectPairCalls, expectQueries } from "../support/neighbor-oracle";
import { createRandom, times } from "../support/random";
import { underEachTuning } from "../support/tunings";

const metric = "hamming";

underEachTuning(() => {
  test.each(Object.keys(HASH_SHAPES).map((shape, seed) => [shape, seed]))(
    "every call agrees with brute force on %s",
    (shape, seed) => {
      const random = createRandom(seed);
      for (const bits of [12, 64, 256]) {
        const scene = hashScene(random, { rows: 50, shape, bits });
        for (const check of [expectPairCalls, expectOwnNeighbors, expectQueries, expectNearestOptions]) {
          check(scene, random);
        }
      }
    },
  );
});

test.each([0, 1, 2, 3, 4, 5, 6, 8, 11])(
  "no pair of thousands is lost within %i bits, wherever they differ",
  (radius) => {
    const random = createRandom(radius);
    const rows = 6000;
    const words = Uint32Array.from({ length: 4 * rows }, random.u32);
    // Each odd row differs from the one before in exactly `radius` bits, or one more. Chance puts no others that near.
    const expected = [];
    for (let row = 1; row < rows; row += 2) {
      words.copyWithin(4 * row, 4 * row - 4, 4 * row);
      const [flipped, extra] = [new Set(), random.below(2)];
      while (flipped.size < radius + extra) flipped.add(random.below(128));
      for (const bit of flipped) words[4 * row + (bit >> 5)] ^= 1 << bit;
      if (!extra) expected.push(row - 1, row);
    }
    deepStrictEqual(pairsWithin(words, radius, { metric, dimensions: 4 }), Uint32Array.from(expected));
  },
);

test("a third of a million copies are not compared with each other", () => {
  const hashes = BigUint64Array.from({ length: 333_333 }, (_, row) => [0n, 1n, 0xffffn][row % 3]);
  const options = { metric, dimensions: 1 };
  expect(cluster(hashes, 1, options).count).toBe(2);
  expect(dbscan(hashes, 0, { ...options, minPoints: 5 }).count).toBe(3);
  expect([...nearest(hashes, options).indices.subarray(0, 7)]).toEqual([3, 4, 5, 0, 1, 2, 0]);
  expect(closestPair(hashes, { ...options, skipCopies: true })).toEqual({ i: 0, j: 1, distance: 1 });
  const others = hashes.map((hash) => hash ^ (0xffn << 40n));
  expect(pairsBetween(hashes, others, 3, options)).toHaveLength(0);
});

describe("forms", () => {
  const hashes = [0x0123456789abcdefn, 0xfedcba9876543210n, 0x0123456789abcdecn, 0x7edcba9876543210n];
  const texts = hashes.map((hash) => toHexadecimal(hash, 64));
  const bytes = toIntegers(hashes, 64, Uint8Array);
  const byteRows = times(4, (row) => bytes.slice(8 * row, 8 * row + 8));
  const FORMS = {
    strings: [texts],
    capitals: [texts.map((text) => text.toUpperCase())],
    "Arrow strings": [vectorFromArray(texts, new Utf8())],
    "an Arrow dictionary": [vectorFromArray(texts)],
    "Arrow binary values": [vectorFromArray(byteRows, new FixedSizeBinary(8))],
    bigints: [hashes, 1],
    "bigints of either sign": [hashes.map((hash, row) => (row === 1 ? hash : BigInt.asIntN(64, hash))), 1],
    bytes: [bytes, 8],
    "signed halves": [toIntegers(hashes, 64, Int32Array), 2],
  };

  test.each(Object.entries(FORMS))("%s spell the same bits as the others", (_, [input, dimensions]) => {
    expect(closestPair(input, { metric, dimensions })).toEqual({ i: 1, j: 3, distance: 1 });
    expect([...pairsBetween(input, texts, 0, { metric, dimensions })]).toEqual([0, 0, 1, 1, 2, 2, 3, 3]);
    const index = PointIndex.build(input, { metric, dimensions });
    for (const each of [index, PointIndex.fromBytes(index.toBytes())]) {
      expect([...each.nearest(texts, { k: 2 }).distances]).toEqual([0, 2, 0, 1, 0, 2, 0, 1]);
    }
    expect([...PointIndex.build(texts, { metric }).nearest(input).indices]).toEqual([0, 1, 2, 3]);
  });

  test("records give their hashes by a field", () => {
    const images = texts.map((hash) => ({ hash }));
    expect(countPairsWithin(images, 2, { metric, fields: ["hash"] })).toBe(2);
  });

  test("a stored index of an odd number of digits takes such queries", () => {
    const index = PointIndex.fromBytes(PointIndex.build(["abc", "123"], { metric }).toBytes());
    expect(index.nearest(["122"])).toEqual({ indices: Int32Array.of(1), distances: Float64Array.of(1) });
  });
});

test.each([
  ["floats", "ERR_INPUT_TYPE", /holds floats/, new Float32Array(4), { dimensions: 2 }],
  ["plain numbers", "ERR_INPUT_TYPE", /plain numbers/, [1, 2], { dimensions: 1 }],
  ["a flat array without dimensions", "ERR_OPTION", /pass dimensions/, new Uint8Array(16)],
  ["a box", "ERR_OPTION", /box cannot/, ["ab", "cd"], { box: 4 }],
  ["a bigint of 65 bits", "ERR_INPUT_TYPE", /Point 1 /, [1n, 2n ** 64n], { dimensions: 1 }],
  ["axes of two widths", "ERR_INPUT_TYPE", /16 bits/, { columns: [new Uint8Array(2), new Uint16Array(2)] }],
  ["strings of two lengths", "ERR_INPUT_SHAPE", /Point 1 .* 3 digits/, ["ab", "abc"]],
  ["a stray letter", "ERR_COORDINATE", /Point 1 .*"0x"/, ["ab", "0x"]],
  ["a letter past ASCII", "ERR_COORDINATE", /Point 0 /, ["š0", "ab"]],
  ["a missing string", "ERR_COORDINATE", /Point 1 .*null/, ["ab", null]],
  ["a null in Arrow", "ERR_COORDINATE", /Point 1 .*null/, vectorFromArray(["ab", null], new Utf8())],
  ["queries of other bits", "ERR_INPUT_SHAPE", /12 bits.* 16/, ["abc"], { queries: ["0abc"] }],
])("%s is refused", (_, code, message, points, options) => {
  const error = expect.objectContaining({ code, message: expect.stringMatching(message) });
  expect(() => nearest(points, { metric, ...options })).toThrow(error);
});

test("the classic algorithms refuse bits", () => {
  for (const call of [bruteForceClosestPair, rabinClosestPair]) {
    expect(() => call(["ab", "cd"], { metric })).toThrow(/"hamming" cannot be used/);
  }
});
