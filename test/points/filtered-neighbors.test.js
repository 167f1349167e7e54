import { around } from "geokdbush";
import KDBush from "kdbush";
import { expect, test } from "vitest";
import { neighbors, pairsBetween, PointIndex } from "../../src";
import { underEachTuning } from "../support/tunings";
import { withinTwice } from "../support/work";

/** Points that fill the unit square evenly, by an additive recurrence. */
const spread = (length, from = 0) =>
  Array.from({ length }, (_, row) => [((from + row) * 0.7548776662) % 1, ((from + row) * 0.569840291) % 1]);

const listsOf = ({ offsets, indices, distances }) =>
  Array.from(offsets.subarray(1), (end, query) =>
    Array.from(indices.subarray(offsets[query], end), (row, i) => [row, distances[offsets[query] + i]]),
  );

const bruteForce = (points, queries, radius, passes) =>
  queries.map(([x, y], query) =>
    points
      .map(([u, v], row) => [row, Math.sqrt((x - u) * (x - u) + (y - v) * (y - v))])
      .filter(([row, distance]) => distance <= radius && passes(row) && !(points === queries && row === query)),
  );

const points = spread(300);
const isThird = (row) => row % 3 === 0;

underEachTuning(() => {
  test.each([0, 0.05, 0.4, Infinity])(
    "a filter gives brute force's lists within %f, and counts for maxPairs",
    (radius) => {
      const index = PointIndex.build(points);
      for (const queries of [spread(1, 900), spread(7, 900), spread(520, 250), points]) {
        const expected = bruteForce(points, queries, radius, isThird);
        const maxPairs = expected.flat().length;
        const calls = [(options) => neighbors(points, radius, queries === points ? options : { ...options, queries })];
        if (queries !== points) calls.push((options) => index.neighbors(queries, radius, options));
        for (const call of calls) {
          const asked = [];
          const filter = (row) =>
            asked.push(row) && index.neighbors(points[row], 0).indices.includes(row) && isThird(row);
          expect(JSON.stringify(listsOf(call({ filter, maxPairs, distances: true })))).toBe(JSON.stringify(expected));
          expect(new Set(asked).size).toBe(asked.length);
          if (queries.length === 1)
            expect(asked).toHaveLength(bruteForce(points, queries, radius, () => true)[0].length);
          expect(call({ filter: points.map(() => false) }).offsets).toEqual(new Uint32Array(queries.length + 1));
          if (maxPairs > 0)
            expect(() => call({ filter: isThird, maxPairs: maxPairs - 1 })).toThrow(`More than ${maxPairs - 1} `);
        }
      }
    },
  );
});

test.each([1, 9, 600])("the lists of %i queries lie in the buffers of an earlier result", (count) => {
  const [index, queries] = [PointIndex.build(points), spread(count, 900)];
  const calls = [
    (...rest) => index.neighbors(queries, ...rest),
    (radius, own) => neighbors(points, radius, { ...own, queries }),
  ];
  for (const call of calls) {
    for (const filter of [undefined, isThird, () => false]) {
      const reuse = call(0.2, { distances: true });
      const lists = call(0.1, { distances: true, filter, reuse });
      expect(listsOf(lists)).toEqual(bruteForce(points, queries, 0.1, filter ?? (() => true)));
      for (const name of ["offsets", "indices", "distances"]) expect(lists[name].buffer).toBe(reuse[name].buffer);
    }
  }
});

test("reuse must be an earlier result", () => {
  const shared = new Uint32Array(9);
  for (const reuse of [null, shared, { offsets: shared, indices: shared }]) {
    expect(() => neighbors(points, 0.1, { reuse })).toThrow(expect.objectContaining({ code: "ERR_OPTION" }));
  }
});

test("queries may have fields of their own", () => {
  const records = points.map(([x, y]) => ({ x, y }));
  const [queries, fields, queryFields] = [[{ u: 0.5, v: 0.2 }], ["x", "y"], ["u", "v"]];
  const expected = bruteForce(points, [[0.5, 0.2]], 0.1, () => true);
  const index = PointIndex.build(records, { fields });
  expect(listsOf(index.neighbors(queries, 0.1, { queryFields, distances: true }))).toEqual(expected);
  expect(listsOf(neighbors(records, 0.1, { queries, fields, queryFields, distances: true }))).toEqual(expected);
});

test("one query finds what kdbush does on a plane, and geokdbush on the globe", () => {
  const places = spread(3000).map(([x, y]) => [360 * x - 180, 180 * y - 90]);
  const bush = new KDBush(places.length);
  for (const [x, y] of places) bush.add(x, y);
  bush.finish();
  const [plane, globe] = [PointIndex.build(places), PointIndex.build(places, { metric: "haversine" })];
  for (const [x, y] of [
    [0, 0],
    [180, 10],
    [-179, -60],
    [33, 90],
  ]) {
    expect(plane.neighbors([x, y], 25).indices).toEqual(Uint32Array.from(bush.within(x, y, 25)).sort());
    // The Earth of geokdbush has a radius of 6,371 km.
    expect(globe.neighbors([x, y], 0.2 * 6371008.8).indices).toEqual(
      Uint32Array.from(around(bush, x, y, Infinity, 0.2 * 6371)).sort(),
    );
  }
});

test("scattered queries do not gather the points between them", () => {
  const [many, queries] = [Float64Array.from(spread(200_000).flat()), spread(600, 1e6)];
  const index = PointIndex.build(many);
  const { indices } = withinTwice(60_000, () => index.neighbors(queries, 0.002));
  expect(indices).toEqual(pairsBetween(queries, many, 0.002).filter((_, at) => at % 2));
});
