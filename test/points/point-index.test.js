// What is particular to `PointIndex`. neighbors.test.js checks its answers against brute force.

import { deepStrictEqual } from "node:assert";
import { afterEach, describe, expect, test, vi } from "vitest";
import { nearest, neighbors, PointIndex, releaseMemory } from "../../src";
import { Shelf } from "../../src/wasm/shelf";
import { cast } from "../support/arrays";
import { expectRefusal } from "../support/assertions";
import { createRandom, times } from "../support/random";

afterEach(() => void vi.restoreAllMocks());

/** Points at 0, 1, 2... times `step` along a line. */
const line = (rows, step) => Float64Array.from({ length: rows }, (_, row) => row * step);

test("hundreds of indexes are alive at once, and each keeps its own points", () => {
  const indexes = times(500, (index) => PointIndex.build(line(50, index + 1), { dimensions: 1 }));
  for (const row of [7, 31]) {
    indexes.forEach((index, at) => expect(index.nearest([row * (at + 1)]).indices[0]).toBe(row));
    releaseMemory();
  }
});

test("an index keeps a copy of the points and of the box", () => {
  const [points, box] = [Float64Array.of(1, 1, 5, 5), [10, 10]];
  const index = PointIndex.build(points, { box });
  points.fill(0);
  box.fill(100);
  expect(index.size).toBe(2);
  deepStrictEqual(index.nearest([9, 1]), { indices: Int32Array.of(0), distances: Float64Array.of(2) });
});

test("a query whose memory is refused leaves the index sound", () => {
  const index = PointIndex.build(line(1000, 1), { dimensions: 1 });
  const grow = vi.spyOn(WebAssembly.Memory.prototype, "grow").mockImplementation(() => {
    throw new RangeError("refused");
  });
  expectRefusal(() => index.nearest([1], { k: 2 ** 24 }), RangeError, "ERR_OUT_OF_MEMORY", /refused/);
  grow.mockRestore();
  expect([...index.nearest([500.4], { k: 2 }).indices]).toEqual([500, 501]);
});

test("the shelf copies in anew what it has dropped, and grows to hold all that is in use", () => {
  const shelf = new Shelf(new WebAssembly.Memory({ initial: 1 }));
  const bytes = 30 * 2 ** 20;
  let copies = 0;
  const owners = times(4, (name) => ({ name }));
  const useAll = () => {
    for (const owner of owners) {
      const copyIn = ({ u8 }) => {
        const block = u8.reserve(bytes);
        u8.set(block, 0, owner.name);
        copies++;
        return block;
      };
      expect(shelf.use(owner, bytes, copyIn, ({ u8 }, block) => u8.get(block, 0))).toBe(owner.name);
    }
  };
  times(3, useAll);
  expect(copies).toBeGreaterThan(owners.length);
  copies = 0;
  useAll();
  expect(copies).toBe(0);
});

describe.each([undefined, 100, [100, Infinity]])("queries of another type, in the box %j", (box) => {
  const random = createRandom(1);
  const values = times(160, () => random.below(127));
  const QUERIES = {
    fractions: [0.5, 99.25, -3.5, 7],
    "whole numbers": [3, 4, -20, 1000],
    "32-bit integers": Int32Array.of(3, 4, -20, 1000),
    "signed 64-bit integers": BigInt64Array.of(3n, 4n, -(2n ** 62n) - 1n, 2n ** 62n + 1n),
    "unsigned 64-bit integers": BigUint64Array.of(3n, 4n, 2n ** 64n - 1n, 2n ** 63n + 1n),
  };

  describe.each([Float64Array, Int32Array, BigInt64Array, BigUint64Array].map((Type) => [Type.name, Type]))(
    "for an index of %s",
    (_, Type) => {
      const points = cast(Type, values);
      test.each(Object.entries(QUERIES))("%s get the answers of the plain calls", (_, queries) => {
        const index = PointIndex.build(points, { box });
        deepStrictEqual(index.nearest(queries, { k: 4 }), nearest(points, { box, queries, k: 4 }));
        const options = { distances: true };
        deepStrictEqual(index.neighbors(queries, 30, options), neighbors(points, 30, { ...options, box, queries }));
      });
    },
  );
});

test("one query after another reuses a search, and a refused one leaves it sound", () => {
  const index = PointIndex.build([0, 0, 10, 0, 179, 0], { metric: "haversine" });
  expect([...index.nearest([-179, 0], { k: 4 }).indices]).toEqual([2, 1, 0, -1]);
  expectRefusal(() => index.nearest([0, 91]), RangeError, "ERR_COORDINATE", /latitude 91/);
  expectRefusal(() => index.nearest([NaN, 0]), RangeError, "ERR_COORDINATE", /^Point 0 of queries/);
  expectRefusal(() => index.nearest([0, 0], { k: 0 }), RangeError, "ERR_OPTION", /^k must/);
  expect([...index.nearest([[10, 0]], { k: 2, radius: -0 }).indices]).toEqual([1, -1]);
  expect([...index.nearest([4, 0]).indices]).toEqual([0]);
});
