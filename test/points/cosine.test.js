// Cosine distance in the few dimensions where the grid and the tree serve it. `vector-traps.test.js` has the many.

import { expect, test } from "vitest";
import { closestPair, countPairsWithin, nearest, pairsBetween, pairsWithin, PointIndex } from "../../src";
import {
  bruteForceClosestPair,
  divideAndConquerClosestPair,
  rabinClosestPair,
  sweepClosestPair,
} from "../../src/classic";
import { expectNearestOptions } from "../support/nearest-options";
import { closestOf, expectOwnNeighbors, expectPairCalls, expectQueries } from "../support/neighbor-oracle";
import { createRandom, times } from "../support/random";
import { underEachTuning } from "../support/tunings";
import { vectorScene } from "../support/vector-scenes";

const metric = "cosine";

underEachTuning(() => {
  test.each([1, 2, 3, 6])("every call agrees with brute force in %i dimensions", (dimensions) => {
    const random = createRandom(dimensions);
    for (const shape of ["twins", "rows of all lengths", "a tiny scale", "a huge offset", "tied corners"]) {
      const scene = vectorScene(random, { rows: 36, dimensions, shape, metric });
      for (const check of [expectPairCalls, expectOwnNeighbors, expectQueries, expectNearestOptions])
        check(scene, random);
    }
  });

  test("a bad point is named by its row, whatever the call reads first", () => {
    const random = createRandom(1);
    const good = times(200, () => times(3, () => 1 + random.fraction()));
    for (const [bad, fault] of [
      [[0, -0, 0], "is all zeros"],
      [[1, NaN, 0], "has the coordinate NaN"],
    ]) {
      const points = good.with(170, bad);
      const calls = [
        () => closestPair(points, { metric }),
        () => pairsWithin(points, 0, { metric }),
        () => pairsBetween(points, [[-1, 2, 3]], 0.01, { metric }),
        () => nearest(good, { metric, queries: points }),
        () => nearest(points, { metric, filter: (row) => row > 150 }),
        () => PointIndex.build(points, { metric }),
        () => PointIndex.build(good, { metric }).nearest(points),
      ];
      const message = expect.stringMatching(`^Point 170 of \\w+ ${fault}`);
      for (const call of calls) expect(call).toThrow(expect.objectContaining({ code: "ERR_COORDINATE", message }));
    }
  });
});

test("the classic algorithms give the same pair", () => {
  const random = createRandom(2);
  for (const shape of ["twins", "tied corners", "rows of all lengths"]) {
    const scene = vectorScene(random, { rows: 60, dimensions: 2, shape, metric });
    for (const call of [bruteForceClosestPair, sweepClosestPair, divideAndConquerClosestPair, rabinClosestPair]) {
      expect(call(scene.points, { metric })).toMatchObject(closestOf(scene));
    }
  }
});

test("distances run from 0 to 2, whatever the lengths and the type", () => {
  const points = BigInt64Array.of(3n, 4n, 6n, 8n, -4n, 3n, -30n, -40n);
  const { distances } = PointIndex.build(points, { metric, dimensions: 2 }).nearest([3, 4], { k: 4 });
  expect([...distances]).toEqual([0, 0, expect.closeTo(1, 12), expect.closeTo(2, 12)]);
  expect(countPairsWithin(points, 2, { metric, dimensions: 2 })).toBe(6);
});

test("a flat array must give its dimensions, and a box is refused", () => {
  expect(() => closestPair(new Float32Array(8).fill(1), { metric })).toThrow(/pass dimensions/);
  expect(() => closestPair([[1, 2]], { metric, box: 4 })).toThrow(/box cannot be used with "cosine"/);
});
