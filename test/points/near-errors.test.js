import { describe, expect, test } from "vitest";
import {
  closestPair,
  cluster,
  countPairsWithin,
  hasPairWithin,
  iteratePairsWithin,
  pairsBetween,
  pairsWithin,
} from "../../src";
import { expectRefusal } from "../support/assertions";
import { POINT_SHAPES } from "../support/point-shapes";
import { createRandom } from "../support/random";
import { underEachTuning } from "../support/tunings";

const POINTS = [0, 0, 3, 4];
const GLOBE = { metric: "haversine" };

const CALLS = {
  pairsWithin,
  pairsBetween: (points, radius, options) => pairsBetween(points, points, radius, options),
  // It is not advanced: the call itself must throw.
  iteratePairsWithin,
  countPairsWithin,
  hasPairWithin,
  cluster,
};

describe.each(Object.entries(CALLS))("%s", (_, call) => {
  test("a bad radius is refused, even with no points", () => {
    for (const points of [POINTS, []]) {
      for (const radius of [-1, -1n, -Number.MIN_VALUE, NaN]) {
        expectRefusal(() => call(points, radius), RangeError, "ERR_OPTION", /radius/);
      }
      for (const radius of [undefined, null, "1", [1], { radius: 1 }]) {
        expectRefusal(() => call(points, radius), TypeError, "ERR_OPTION", /radius/);
      }
    }
  });

  test.each([
    [POINTS, 2, TypeError, "ERR_OPTION", /options/],
    [POINTS, null, TypeError, "ERR_OPTION", /options/],
    [POINTS, { metric: "jaccard" }, RangeError, "ERR_OPTION", /metric.*"haversine"/],
    [POINTS, { metric: 0.5 }, RangeError, "ERR_OPTION", /metric/],
    [POINTS, { seed: "1" }, TypeError, "ERR_OPTION", /seed/],
    [POINTS, { dimensions: 0 }, RangeError, "ERR_OPTION", /dimensions/],
    [POINTS, { dimensions: 3 }, RangeError, "ERR_INPUT_SHAPE", /3/],
    [[0, 0, 0, 0, 1, NaN], {}, RangeError, "ERR_COORDINATE", /Point 2 .* NaN/],
    [[Infinity, 0], {}, RangeError, "ERR_COORDINATE", /Point 0 .* Infinity/],
    [[0, 0, "1", 0], {}, TypeError, "ERR_COORDINATE", /Point 1 /],
    [[0, 0, 37.8, -122.4], GLOBE, RangeError, "ERR_COORDINATE", /Point 1 .* latitude -122.4.* swapped/],
    [[0, 90.00000000000001], GLOBE, RangeError, "ERR_COORDINATE", /Point 0 .* swapped/],
    [[0, 0, NaN, 0], GLOBE, RangeError, "ERR_COORDINATE", /Point 1 .* NaN/],
    [[1e300, 0], GLOBE, RangeError, "ERR_COORDINATE", /longitude 1e\+300/],
    [[[1, 2, 3, 4]], GLOBE, RangeError, "ERR_INPUT_SHAPE", /\[longitude, latitude\]/],
  ])("%j with %j is refused, and the next call works", (points, options, ...refusal) => {
    expectRefusal(() => call(points, 1, options), ...refusal);
    expect([...pairsWithin(POINTS, 5)]).toEqual([0, 1]);
  });
});

test("closestPair too suggests that the columns are swapped", () => {
  expectRefusal(() => closestPair([37.8, -122.4], GLOBE), RangeError, "ERR_COORDINATE", /swapped/);
});

test.each([
  ["maxPairs", pairsWithin, [-1, 1.5, NaN]],
  ["maxPairs", CALLS.pairsBetween, [-1, 1.5, NaN]],
  ["chunkSize", iteratePairsWithin, [0, 1.5, NaN]],
])("a bad %s is refused (%#)", (name, call, numbers) => {
  const refuse = (value, Type) => expectRefusal(() => call(POINTS, 1, { [name]: value }), Type, "ERR_OPTION", name);
  for (const value of numbers) refuse(value, RangeError);
  for (const value of ["5", null]) refuse(value, TypeError);
});

test("a bad link is refused", () => {
  expectRefusal(() => cluster(POINTS, 1, { link: "single" }), RangeError, "ERR_OPTION", /"chain" or "leader"/);
  expectRefusal(() => cluster(POINTS, 1, { link: true }), TypeError, "ERR_OPTION", /link/);
});

underEachTuning(() => {
  test.each(["uniform", "one point repeated"])("maxPairs allows just that many: %s", (name) => {
    const points = POINT_SHAPES[name](200, 2, createRandom(1));
    for (const call of [pairsWithin, CALLS.pairsBetween]) {
      const count = call(points, 0.05, { maxPairs: Infinity }).length / 2;
      expect(call(points, 0.05, { maxPairs: count })).toHaveLength(2 * count);
      for (const maxPairs of [0, count - 1]) {
        expectRefusal(() => call(points, 0.05, { maxPairs }), RangeError, "ERR_TOO_MANY_PAIRS", /iteratePairsWithin/);
      }
    }
  });
});
