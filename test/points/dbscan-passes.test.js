import { deepStrictEqual } from "node:assert";
import { afterAll, test } from "vitest";
import { dbscan } from "../../src";
import { readThresholds, setThresholds } from "../../src/tuning";
import { dbscanOf, keepInReach, measureAll } from "../support/neighbor-oracle";
import { createRandom, times } from "../support/random";
import { measureFloats } from "../support/scenes";
import { LOWERED } from "../support/tunings";

const SHIPPED = readThresholds();

afterAll(() => setThresholds(SHIPPED));

test("DBSCAN finds its border points when the pairs are too many to keep, and a grid hands over to trees", () => {
  setThresholds({ ...LOWERED, maxLinkedCollisions: Infinity });
  const random = createRandom(1);
  const points = times(200, () => times(2, random.fraction));
  const near = keepInReach(measureAll(measureFloats({}, 2), points), 0.3, {});
  for (const minPoints of [45, 55, 60]) {
    deepStrictEqual(dbscan(points, 0.3, { minPoints, seed: 1 }), dbscanOf(near, minPoints));
  }
});
