import { deepStrictEqual } from "node:assert";
import { describe, expect, test } from "vitest";
import { closestPair, nearest, PointIndex } from "../../src";
import { drawPoints } from "../fuzz/draw-points";
import { expectRefusal } from "../support/assertions";
import { expectNearestOptions } from "../support/nearest-options";
import { measureAll, nearestOf } from "../support/neighbor-oracle";
import { createRandom, times } from "../support/random";
import { measureFloats } from "../support/scenes";
import { underEachTuning } from "../support/tunings";

const line = Float64Array.from({ length: 4000 }, (_, at) => (at % 2 ? 0 : at / 2));

underEachTuning(() => {
  test("filter, skipCopies and reuse agree with brute force", () => {
    const random = createRandom(1);
    times(60, () => expectNearestOptions(drawPoints(random, { rows: random.below(70), mostDimensions: 6 }), random));
  });

  test("ties on the face of a lattice go to the least rows under Chebyshev's metric", () => {
    const random = createRandom(2);
    const points = times(1728, (row) => (row * 605) % 1728).map((at) => [
      at % 12,
      ((at / 12) | 0) % 12,
      (at / 144) | 0,
    ]);
    const queries = times(150, () => times(3, () => random.below(60) - 24));
    const options = { metric: "chebyshev" };
    const expected = nearestOf(measureAll(measureFloats(options, 3), points, queries), 4);
    deepStrictEqual(nearest(points, { ...options, queries, k: 4 }), expected);
    deepStrictEqual(PointIndex.build(points, options).nearest(queries, { k: 4 }), expected);
  });

  test.each([1e-4, 0.1])("a periodic axis that is %d thick", (thickness) => {
    const random = createRandom(3);
    const box = [1, 1, thickness];
    const points = times(300, () => box.map((length) => (length * random.u32()) / 2 ** 32));
    deepStrictEqual(nearest(points, { box, k: 4 }), nearestOf(measureAll(measureFloats({ box }, 3), points), 4));
  });
});

describe.each([
  ["nearest", (queries, options) => nearest(line, { ...options, queries })],
  ["an index", (queries, options) => PointIndex.build(line).nearest(queries, options)],
])("the filter of %s", (_, find) => {
  test("is asked only about near rows for one query", () => {
    const asked = [];
    const filter = (row) => asked.push(row) && row % 10 === 0;
    expect([...find([1003, 0], { filter }).indices]).toEqual([1000]);
    expect(asked.filter((row) => Math.abs(row - 1003) > 100)).toEqual([]);
  });

  test.each([100, 1000])("is not asked by each of %d queries if nothing passes", (count) => {
    let asked = 0;
    expect(find(line.subarray(0, 2 * count), { filter: () => void asked++ }).indices).toEqual(
      new Int32Array(count).fill(-1),
    );
    expect(asked).toBeLessThanOrEqual(line.length);
  });

  test("throws to the caller, and is not asked again after an error that looks like a lack of memory", () => {
    PointIndex.build(line).nearest([0, 0]);
    const error = Object.assign(new Error("mine"), { code: "ERR_OUT_OF_MEMORY" });
    let asked = 0;
    const filter = () => {
      asked++;
      throw error;
    };
    expect(() => find([5, 0], { filter })).toThrow(error);
    expect(asked).toBe(1);
    expect([...find([5, 0]).indices]).toEqual([5]);
  });
});

test("a filter may search its own index, with a filter of its own", () => {
  const index = PointIndex.build(line);
  const isNextToTen = (row) => index.nearest([row, 0], { filter: (other) => other % 10 === 0 }).distances[0] === 1;
  expect([...index.nearest([504, 0], { k: 3, filter: isNextToTen }).indices]).toEqual([501, 499, 509]);
});

test("a result of the right length is used again as it is", () => {
  const index = PointIndex.build(line);
  const reuse = index.nearest([1, 0]);
  expect(index.nearest(Float32Array.of(7, 0), { reuse })).toBe(reuse);
  expect([...reuse.indices]).toEqual([7]);
});

test("bad options and bad points are refused by name", () => {
  expectRefusal(() => nearest(line, { filter: [true] }), RangeError, "ERR_OPTION", /^filter has 1 flags/);
  expectRefusal(() => nearest(line, { reuse: null }), TypeError, "ERR_OPTION", /^reuse must/);
  expectRefusal(() => nearest(line, { reuse: {} }), TypeError, "ERR_OPTION", /^reuse.indices must/);
  expectRefusal(() => closestPair(line, { skipCopies: 1 }), TypeError, "ERR_OPTION", /^skipCopies must/);
  const filter = (row) => row > 5;
  expectRefusal(() => nearest(line.with(20, NaN), { filter }), RangeError, "ERR_COORDINATE", /^Point 10 /);
});
