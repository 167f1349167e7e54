// Every form must give the answer of the plain rows that it stands for, in every call.

import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import * as arquero from "arquero";
import fc from "fast-check";
import * as three from "three";
import { describe, expect, test } from "vitest";
import * as semisort from "../../src";
import * as classic from "../../src/classic";
import { expectRefusal } from "../support/assertions";
import { comparisonsOn, usePool } from "../support/pools";
import { times } from "../support/random";

const { closestPair, cluster, factorize, nearest, pairsBetween, PointIndex } = semisort;
const holder = usePool(2);
const { expectSame, expectSameOutcome } = comparisonsOn(holder);

const XY = { fields: ["x", "y"] };
const GLOBE = { metric: "haversine" };
const point = (coordinates) => ({ type: "Point", coordinates });
const feature = (row) => ({ type: "Feature", properties: {}, geometry: point(row) });
const collection = (rows) => ({ type: "FeatureCollection", features: rows.map(feature) });
const vectors = (rows) => rows.map(([x, y]) => ({ x, y }));
const arrays = (rows) => ({ x: Float64Array.from(rows, ([x]) => x), y: Float64Array.from(rows, ([, y]) => y) });
const padded = (rows) => rows.flatMap(([x, y]) => [99, x, y, 98, 97]);
const interleave = (array, normalized) =>
  new three.InterleavedBufferAttribute(new three.InterleavedBuffer(array, 5), 2, 1, normalized);

function halfFloats(rows) {
  const attribute = new three.Float16BufferAttribute(2 * rows.length, 2);
  rows.forEach(([x, y], row) => attribute.setXY(row, x, y));
  return attribute;
}

function arqueroView(rows) {
  const all = [...rows.map(([x, y], rank) => ({ x, y, rank })), { x: 1, y: 1, rank: -1 }].reverse();
  const isKept = arquero.escape(({ rank }) => rank >= 0);
  return arquero.from(all).filter(isKept).orderby("rank");
}

/** Each makes input and its options from rows of two numbers. */
const SHARED_FORMS = {
  records: (rows) => [rows.map(([a, b]) => ({ b, a, x: 0, y: 0 })), { fields: ["a", "b"] }],
  "field functions": (rows) => [rows.map((at) => ({ at })), { fields: [({ at }) => at[0], ({ at }) => at[1]] }],
  "an Arrow table": (rows) => [arrow.tableFromArrays(arrays(rows)), XY],
  "an arquero table": (rows) => [arquero.table(arrays(rows)), XY],
  "a filtered and ordered arquero table": (rows) => [arqueroView(rows), XY],
  "a typed array with a stride": (rows) => [Int16Array.from(padded(rows)), { dimensions: 2, stride: 5, offset: 1 }],
  "a plain array cut after its last row": (rows) => [padded(rows).slice(1, -2), { dimensions: 2, stride: 5 }],
  "an attribute": (rows) => [new three.Float32BufferAttribute(rows.flat(), 2), {}],
  "an interleaved attribute": (rows) => [interleave(Float32Array.from(padded(rows))), {}],
  "a half-float attribute": (rows) => [halfFloats(rows), {}],
  "a flechette table": (rows) => [flechette.tableFromArrays(arrays(rows)), XY],
};

/** The third element has the options under which the plain rows mean the same. */
const POINT_FORMS = {
  ...SHARED_FORMS,
  "{x, y}": (rows) => [vectors(rows), {}],
  Vector2: (rows) => [rows.map((row) => new three.Vector2(...row)), {}],
  "a FeatureCollection": (rows) => [collection(rows), {}, GLOBE],
  "features with altitudes": (rows) => [rows.map((row) => feature([...row, 500])), {}, GLOBE],
  "geometries on a plane": (rows) => [rows.map(point), { metric: "manhattan" }, { metric: "manhattan" }],
  "mixed altitude rows": (rows) => [rows.map((row, i) => (i % 2 ? row : [...row, 900 * i])), GLOBE, GLOBE],
};

const coordinate = fc.integer({ min: -4, max: 4 });
const someRows = fc.array(fc.tuple(coordinate, coordinate), { minLength: 1, maxLength: 30 });
const RUNS = { seed: 1, numRuns: 8, endOnFailure: true };

test.each(Object.entries(SHARED_FORMS))("keys as %s", async (_, make) => {
  const calls = [semisort.group, semisort.valueCounts, semisort.firstDuplicate, semisort.argsort];
  const property = fc.asyncProperty(someRows, async (rows) => {
    const [keys, options] = make(rows);
    const distinct = [...new Set(rows.map(String))];
    expect([...factorize(keys, options).codes]).toEqual(rows.map((row) => distinct.indexOf(String(row))));
    for (const call of calls) expect(call(keys, options)).toEqual(call(rows));
    expect(classic.groupByRadix(keys, options).count).toBe(distinct.length);
    expect(classic.selectRepresentatives(keys, { ...options, seed: 1 })).toEqual(
      classic.selectRepresentatives(rows, { seed: 1 }),
    );
    for (const name of ["factorize", "group", "argsort"]) await expectSame(name, keys, options);
  });
  await fc.assert(property, RUNS);
});

test.each(Object.entries(POINT_FORMS))("points as %s", async (_, make) => {
  const property = fc.asyncProperty(someRows, someRows, async (rows, others) => {
    const [points, options, plain = {}] = make(rows);
    const [queries] = make(others);
    const radius = plain === GLOBE ? 200_000 : 2;
    expect(closestPair(points, options)).toEqual(closestPair(rows, plain));
    expect(classic.rabinClosestPair(points, options)?.distance).toBe(closestPair(rows, plain)?.distance);
    for (const name of ["pairsWithin", "countPairsWithin", "hasPairWithin", "neighbors", "cluster", "dbscan"]) {
      expect(semisort[name](points, radius, options)).toEqual(semisort[name](rows, radius, plain));
      if (name in holder.pool) await expectSame(name, points, radius, options);
    }
    const expected = nearest(rows, { ...plain, queries: others });
    for (const [a, b] of [
      [points, queries],
      [points, others],
      [rows, queries],
    ]) {
      expect(pairsBetween(a, b, radius, options)).toEqual(pairsBetween(rows, others, radius, plain));
      expect(nearest(a, { ...options, queries: b })).toEqual(expected);
      await expectSame("nearest", a, { ...options, queries: b });
    }
    await expectSame("nearest", [], { ...options, queries });
    await expectSame("nearest", points, { ...options, queries: others[0] });
    const index = PointIndex.build(points, options);
    expect(index.nearest(queries)).toEqual(expected);
    expect(index.nearest(others)).toEqual(expected);
    expect(index.nearest(others[0]).indices[0]).toBe(expected.indices[0]);
  });
  await fc.assert(property, RUNS);
});

test("a field may turn from numbers to other keys, past the first step of a conversion", async () => {
  const orders = times(5000, (row) => ({ shop: `shop ${row % 7}`, day: row > 3000 && row % 5 === 0 ? null : row % 3 }));
  const options = { fields: ["shop", "day"] };
  expect(factorize(orders, options)).toEqual(factorize(orders.map(({ shop, day }) => [shop, day])));
  await expectSame("factorize", orders, options);
});

test("normalized attributes are read as getX reads them", () => {
  const attribute = interleave(
    Int8Array.from(
      padded([
        [-128, 0],
        [127, 64],
        [-127, 0],
      ]),
    ),
    true,
  );
  const rows = times(3, (row) => [attribute.getX(row), attribute.getY(row)]);
  expect([...factorize(attribute).codes]).toEqual([0, 1, 0]);
  expect(nearest(attribute)).toEqual(nearest(rows));
});

test("half floats held as bits, as in older versions of three.js, are decoded", () => {
  const attribute = new three.BufferAttribute(Uint16Array.from([-1.5, 2].map(three.DataUtils.toHalfFloat)), 1);
  const getX = (row) => three.DataUtils.fromHalfFloat(attribute.array[row]);
  expect(closestPair(Object.assign(attribute, { isFloat16BufferAttribute: true, getX })).distance).toBe(3.5);
});

test("a box has eight corners", () => {
  expect(factorize(new three.BoxGeometry().getAttribute("position")).count).toBe(8);
});

test("one query may be a vector, a feature, or a position with an altitude", async () => {
  const rows = [
    [0, 0],
    [10, 10],
  ];
  expect(
    PointIndex.build([new three.Vector3(), new three.Vector3(0, 0, 5)]).nearest({ x: 0, y: 0, z: 4 }).indices[0],
  ).toBe(1);
  for (const queries of [feature([9, 9]), point([9, 9]), [9, 9, 300]]) {
    expect(nearest(collection(rows), { queries })).toEqual(nearest(rows, { ...GLOBE, queries: [9, 9] }));
    await expectSame("nearest", collection(rows), { queries });
  }
});

test("beside records, GeoJSON is read by its geometry, and alone it may be read by fields", () => {
  const rows = [
    [0, 0],
    [10, 10],
  ];
  const expected = nearest(rows, { ...GLOBE, queries: rows.toReversed() });
  expect(nearest(collection(rows), { ...XY, queries: vectors(rows.toReversed()) })).toEqual(expected);
  const fields = [0, 1].map(
    (axis) =>
      ({ geometry }) =>
        geometry.coordinates[axis],
  );
  expect(closestPair(collection(rows), { fields })).toEqual(closestPair(rows));
});

test("a field function may throw or call the package", async () => {
  const records = times(3000, (id) => ({ id }));
  const expected = factorize(times(3000, (id) => id % 3));
  const reentrant = ({ id }) => (id % 500 || semisort.releaseMemory(), factorize(times((id % 3) + 1, String)).count);
  const failure = new Error("No such field.");
  const failing = ({ id }) => {
    if (id < 2500) return "a";
    throw failure;
  };
  expect(() => factorize(records, { fields: [failing] })).toThrow(failure);
  await expect(holder.pool.factorize(records, { fields: [failing] })).rejects.toBe(failure);
  expect(factorize(records, { fields: [reentrant] })).toEqual(expected);
  expect(await holder.pool.factorize(records, { fields: [reentrant] })).toEqual(expected);
});

describe("refusals", () => {
  const table = arrow.tableFromArrays(arrays([[1, 2]]));
  const origin = { x: 0, y: 0 };
  test.each([
    [[origin, { x: 1 }], XY, "ERR_INPUT_TYPE", /Row 1 of points has no field "y". It has "x"/],
    [[origin, null], XY, "ERR_INPUT_TYPE", /Row 1 of points must be an object/],
    [[origin, { x: 1, y: "2" }], XY, "ERR_COORDINATE", /Point 1/],
    [[origin, { ...origin, z: 1 }], {}, "ERR_INPUT_SHAPE", /Row 1 of points has a z/],
    [[new three.Vector4()], {}, "ERR_INPUT_SHAPE", /has a w/],
    [[{ lon: 0, lat: 0 }], {}, "ERR_INPUT_TYPE", /fields.*"lon", "lat"/],
    [[origin], { fields: "x" }, "ERR_OPTION", /must be an array/],
    [[origin], { fields: [] }, "ERR_OPTION", /empty/],
    [[origin], { fields: [0] }, "ERR_OPTION", /a name or a function/],
    [[origin], { ...XY, dimensions: 3 }, "ERR_INPUT_SHAPE", /2 fields/],
    [[1, 2], XY, "ERR_OPTION", /fields is for/],
    [table, {}, "ERR_INPUT_TYPE", /fields.*"x", "y"/],
    [table, { fields: ["z"] }, "ERR_INPUT_TYPE", /no column "z"/],
    [table, { fields: [() => 0] }, "ERR_OPTION", /Name a column/],
    [[[1, 2]], { stride: 2 }, "ERR_OPTION", /flat array/],
    [[1, 2], { stride: 1 }, "ERR_OPTION", /at least 2/],
    [[1, 2, 3, 4], { stride: 3 }, "ERR_INPUT_SHAPE", /whole number of rows/],
    [[1, 2], { offset: 9 }, "ERR_INPUT_SHAPE", /offset 9/],
    [new three.Float32BufferAttribute([1, 2, 3], 2), {}, "ERR_INPUT_SHAPE", /does not fit/],
    [[point([0, 0]), { type: "LineString", coordinates: [] }], {}, "ERR_INPUT_TYPE", /Row 1.*"LineString"/],
    [[{ type: "Feature", geometry: null }], {}, "ERR_INPUT_TYPE", /no geometry/],
    [[point([0])], {}, "ERR_INPUT_SHAPE", /fewer than 2/],
    [
      [
        [0, 0],
        [1, 2, 3, 4],
      ],
      GLOBE,
      "ERR_INPUT_SHAPE",
      /Row 1/,
    ],
  ])("case %#", async (points, options, code, message) => {
    const outcome = await expectSameOutcome("closestPair", points, options);
    expect(outcome).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test("an index that was built with no metric does not guess one for GeoJSON", () => {
    expectRefusal(() => PointIndex.build([0, 0]).nearest(point([0, 0])), TypeError, "ERR_OPTION", /haversine/);
  });

  test("three values that may be a position with an altitude or a row at offset 1 are not guessed at", () => {
    const options = { ...GLOBE, stride: 3, offset: 1, queries: [7, 20, 20] };
    expectRefusal(() => nearest([7, 0, 0, 7, 20, 20], options), TypeError, "ERR_OPTION", /offset 1/);
  });

  test("too many records are refused before any is read", () => {
    const records = Object.assign([origin], { length: 2 ** 28 });
    expectRefusal(() => cluster(records, 1, XY), RangeError, "ERR_TOO_LARGE", /limit/);
  });
});

test("an empty array takes the stride that the other side has no use for", () => {
  const { nearest, pairsBetween, PointIndex } = semisort;
  const options = { stride: 3, offset: 1 };
  expect([...nearest([], { ...options, queries: [[1, 2]] }).indices]).toEqual([-1]);
  expect([...PointIndex.build([], options).nearest([[1, 2]]).indices]).toEqual([-1]);
  expect(pairsBetween([[1, 2]], [], 1, options)).toHaveLength(0);
});
