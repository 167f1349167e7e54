// Every call by way of an exhaustive search, against brute force, and the memory and the work that it takes.

import { deepStrictEqual } from "node:assert";
import { afterEach, describe, expect, test, vi } from "vitest";
import * as calls from "../../src";
import * as costs from "../../src/points/search/costs";
import * as scan from "../../src/points/scan/search";
import { Scratch } from "../../src/wasm/scratch";
import { expectRefusal } from "../support/assertions";
import { expectCallsToGive, pairsAcross } from "../support/near-oracle";
import { dbscanOf, listsOf, measureAll, nearestOf } from "../support/neighbor-oracle";
import { createRandom, times } from "../support/random";
import { underEachTuning } from "../support/tunings";

const { closestPair, cluster, dbscan, nearest, neighbors, pairsBetween, PointIndex } = calls;

afterEach(() => vi.restoreAllMocks());

const choose = (isScanned) => vi.spyOn(costs, "prefersScan").mockReturnValue(isScanned);
const sumOver = (a, b, term) => a.reduce((sum, value, axis) => sum + term(value, b[axis]), 0);

/** Small whole coordinates make many ties, and every sum exact. */
const METRICS = {
  euclidean: (a, b) => Math.sqrt(sumOver(a, b, (x, y) => (x - y) ** 2)),
  manhattan: (a, b) => sumOver(a, b, (x, y) => Math.abs(x - y)),
  hamming: (a, b) => sumOver(a, b, (x, y) => (x ^ y).toString(2).replaceAll("0", "").length),
};

/** Points near a few centres. About `copies` of them repeat an earlier one. */
function drawPoints(random, rows, dimensions, copies) {
  const centres = times(5, () => times(dimensions, () => 1 + random.below(9)));
  const points = [];
  while (points.length < rows) {
    const isCopy = points.length > 0 && random.fraction() < copies;
    points.push(isCopy ? random.pick(points) : random.pick(centres).map((value) => value + random.below(3)));
  }
  return points;
}

function expectAllCalls(metric, seed, copies) {
  const random = createRandom(seed);
  const [rows, dimensions] = [90 + random.below(40), random.pick([5, 8, 17])];
  const points = drawPoints(random, rows, dimensions, copies);
  const flat = (list) => (metric === "hamming" ? Uint8Array : Float32Array).from(list.flat());
  const [input, options] = [flat(points), { metric, dimensions, seed }];
  // The cosine has no exact oracle, so the distance of each pair by itself stands in.
  const isScanned = costs.prefersScan();
  choose(false);
  const distanceOf = METRICS[metric] ?? ((a, b) => closestPair([a, b], options).distance);
  const table = measureAll((a, b, distance = distanceOf(a, b)) => ({ size: distance, distance }), points, points);
  choose(isScanned);
  const keep = (lists, passes) => lists.map((list, query) => list.filter((entry) => passes(entry, query)));
  const own = keep(table, ({ row }, query) => row !== query);
  const sizes = own.flatMap((list) => list.map(({ size }) => size)).sort((a, b) => a - b);

  for (const radius of [0, sizes[2 * rows], sizes[12 * rows], sizes.at(-rows)]) {
    const near = keep(own, ({ size }) => size <= radius);
    const pairs = near.flatMap((list, i) => list.flatMap(({ row }) => (row > i ? [i, row] : [])));
    expectCallsToGive(pairs, rows, input, radius, options);
    const [a, b] = [flat(points.slice(0, 40)), flat(points.slice(40))];
    deepStrictEqual([...pairsBetween(a, b, radius, options)], [...pairsAcross(pairs, 40)]);
    deepStrictEqual(neighbors(input, radius, { ...options, distances: true }), listsOf(near));
    for (const minPoints of [1, 4, 2 + random.pick(near).length]) {
      deepStrictEqual(dbscan(input, radius, { ...options, minPoints }), dbscanOf(near, minPoints));
    }
  }
  const radii = times(rows, () => sizes[random.below(20 * rows)]);
  const lists = listsOf(keep(own, ({ size }, query) => size <= radii[query]));
  const most = lists.indices.length;
  deepStrictEqual(neighbors(input, radii, { ...options, distances: true, maxPairs: most }), lists);
  expect(() => neighbors(input, radii, { ...options, maxPairs: most - 1 })).toThrow(/More than/);

  const index = PointIndex.fromBytes(PointIndex.build(input, options).toBytes());
  for (const skipCopies of [false, true]) {
    const counts = ({ size }) => size > 0 || !skipCopies;
    const { indices, distances } = nearestOf(keep(own, counts), 1);
    const i = distances.indexOf(Math.min(...distances));
    deepStrictEqual(closestPair(input, { ...options, skipCopies }), { i, j: indices[i], distance: distances[i] });
    for (const filter of [undefined, (row) => row % 3 > 0]) {
      const asked = { k: random.pick([1, 3, 40]), skipCopies, filter };
      const passes = (entry) => counts(entry) && (!filter || filter(entry.row));
      deepStrictEqual(nearest(input, { ...options, ...asked }), nearestOf(keep(own, passes), asked.k));
      const expected = nearestOf(keep(table, passes), asked.k);
      deepStrictEqual(nearest(input, { ...options, ...asked, queries: input }), expected);
      deepStrictEqual(index.nearest(input, asked), expected);
      deepStrictEqual(index.nearest(flat([points[7]]), asked), nearestOf(keep([table[7]], passes), asked.k));
      const near = keep(own, ({ row, size }, query) => size <= radii[query] && (!filter || filter(row)));
      deepStrictEqual(neighbors(input, radii, { ...options, distances: true, filter }), listsOf(near));
      const within = keep(table, ({ row, size }) => size <= radii[0] && (!filter || filter(row)));
      deepStrictEqual(index.neighbors(input, radii[0], { distances: true, filter }), listsOf(within));
      deepStrictEqual(index.neighbors(flat([points[7]]), radii[0], { distances: true, filter }), listsOf([within[7]]));
    }
  }
}

underEachTuning(() => {
  const cases = ["euclidean", "manhattan", "cosine"].flatMap((metric) => [
    [metric, true],
    [metric, false],
  ]);
  test.each([...cases, ["hamming", false]])("every call under %s, scanned: %s", (metric, isScanned) => {
    choose(isScanned);
    [0, 0.1, 0.7].forEach((copies, seed) => expectAllCalls(metric, seed + metric.length, copies));
  });
});

test("integer pairs whose distances round alike are told apart", () => {
  choose(true);
  // The squares of the two least distances are 2^56 + 2 and 2^56 + 1.
  const far = 2 ** 30;
  const points = Int32Array.of(0, 0, 0, 2 ** 28, 1, 1, 0, far, 0, 2 ** 28, far + 1, 0);
  expect(closestPair(points, { dimensions: 3 })).toMatchObject({ i: 2, j: 3 });
});

describe("long vectors", () => {
  const [rows, dimensions] = [2500, 768];
  const random = createRandom(1);
  const vectors = Float32Array.from({ length: rows * dimensions }, () => random.fraction() - 0.5);
  const rowOf = (row) => vectors.subarray(row * dimensions, (row + 1) * dimensions);
  const withCopies = vectors.slice();
  for (let row = 100; row < rows; row++) withCopies.set(rowOf(0), row * dimensions);
  const options = { dimensions, metric: "cosine" };
  const CALLS = {
    closestPair: (input) => closestPair(input, options),
    "closestPair with skipCopies": (input) => closestPair(input, { ...options, skipCopies: true }),
    countPairsWithin: (input) => calls.countPairsWithin(input, 0.01, options),
    chains: (input) => cluster(input, 0.01, options),
    leaders: (input) => cluster(input, 0.01, { ...options, link: "leader" }),
    dbscan: (input) => dbscan(input, 0.01, options),
    nearest: (input) => nearest(input, { ...options, k: 2 }),
  };
  const OTHER_CALLS = {
    pairsWithin: (input) => calls.pairsWithin(input, 0.01, options),
    hasPairWithin: (input) => calls.hasPairWithin(input, 0.01, options),
    iteratePairsWithin: (input) => [...calls.iteratePairsWithin(input, 0.01, options)],
    pairsBetween: (input) => pairsBetween(input, input.subarray(0, 20 * dimensions), 0.01, options),
    neighbors: (input) => neighbors(input, 0.01, { ...options, filter: (row) => row > 0 }),
    "nearest with a filter": (input) => nearest(input, { ...options, filter: (row) => row > 0 }),
    "an index": (input) => PointIndex.fromBytes(PointIndex.build(input, options).toBytes()).nearest(rowOf(3)),
  };

  test.each(Object.entries({ ...CALLS, ...OTHER_CALLS }))("%s keeps within twice their size", (_, call) => {
    choose(true);
    const resize = vi.spyOn(Scratch.prototype, "resizeBytes");
    call(vectors);
    const peak = resize.mock.calls.reduce((most, [block, bytes]) => Math.max(most, block + bytes), 0);
    expect(peak / vectors.byteLength).toBeGreaterThan(1);
    expect(peak / vectors.byteLength).toBeLessThan(2);
  });

  test.each(Object.entries(CALLS))("%s scans few of many copies, and names a bad row among them", (_, call) => {
    choose(true);
    const open = vi.spyOn(scan, "openScan");
    call(withCopies);
    expect(Math.max(...open.mock.calls.map(([, { targets }]) => targets.rows))).toBeOneOf([100, 101, 102]);
    const spoiled = withCopies.slice().fill(NaN, -1);
    expectRefusal(() => call(spoiled), RangeError, "ERR_COORDINATE", /Point 2499 /);
  });

  test.each([0, 123])("closestPair scans hardly any points for a very near copy of row %i", (i) => {
    choose(true);
    const input = vectors.slice();
    input.set(
      rowOf(i).map((value) => value + 1e-4),
      1400 * dimensions,
    );
    const open = vi.spyOn(scan, "openScan");
    const pair = closestPair(
      [input.subarray(i * dimensions, (i + 1) * dimensions), input.subarray(1400 * dimensions, 1401 * dimensions)],
      { dimensions },
    );
    expect(closestPair(input, { dimensions })).toEqual({ i, j: 1400, distance: pair.distance });
    expect(Math.max(...open.mock.calls.map(([, { queries }]) => queries.rows))).toBeLessThan(rows / 10);
  });

  test("an index loads its points once, and asks a filter only about near rows", () => {
    choose(true);
    const index = PointIndex.build(vectors, options);
    index.nearest(rowOf(0));
    const [load, open] = [vi.spyOn(scan, "loadTargets"), vi.spyOn(scan, "openScan")];
    const filter = vi.fn((row) => row !== 5);
    const { indices } = index.nearest(rowOf(5), { k: 2 });
    expect([...index.nearest(rowOf(5), { filter }).indices]).toEqual([indices[1]]);
    expect([...index.neighbors(rowOf(5), 0.01).indices]).toEqual([5]);
    expect(filter.mock.calls).toEqual([[5], [indices[1]]]);
    expect([load.mock.calls.length, open.mock.calls.length]).toEqual([0, 0]);
  });

  test("a scanned index answers range, unless its metric has no boxes", () => {
    choose(true);
    const [min, max] = [Array(dimensions).fill(-1), Array(dimensions).fill(Infinity).fill(rowOf(9)[767], -1)];
    const inside = times(rows, (row) => row).filter((row) => rowOf(row)[767] <= max[767]);
    expect([...PointIndex.build(vectors, { dimensions }).range(min, max)]).toEqual(inside);
    expectRefusal(() => PointIndex.build(vectors, options).range(min, max), RangeError, "ERR_OPTION", /cosine/);
    const hashes = PointIndex.build(["ff", "0f"], { metric: "hamming" });
    expectRefusal(() => hashes.range([0], [255]), RangeError, "ERR_OPTION", /hamming/);
  });
});
