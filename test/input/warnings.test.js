import { makeData, makeVector, TimestampMicrosecond, TimestampMillisecond } from "apache-arrow";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";

let main, hash, classic, parallel, warn;

// Each warning comes once a process, so each test takes a fresh copy of the library.
beforeEach(async () => {
  vi.resetModules();
  [main, hash, classic, parallel] = await Promise.all([
    import("../../src"),
    import("../../src/hash"),
    import("../../src/classic"),
    import("../../src/parallel"),
  ]);
  warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  return () => warn.mockRestore();
});

const warnings = () => warn.mock.calls.map(([message]) => message);
const points = [0, 0, 3, 4, 9, 9];
const [xs, ys] = [
  [0, 1, 2, 3, 4, 5],
  [0, 1, 2, 3, 4, 9],
];

test("a mistyped option gets one warning, with the nearest name, and the call goes on", () => {
  expect([...main.argsort([1, 3, 2], { ascending: false })]).toEqual([0, 2, 1]);
  main.sort([1, 3, 2], { ascending: false });
  main.closestPair(points, { dimension: 3 });
  main.pairsWithin(points, 1, { maxpairs: 3 });
  expect(warnings()).toEqual([
    expect.stringMatching(/argsort ignores the option "ascending". Did you mean "descending"/),
    expect.stringMatching(/"dimension". Did you mean "dimensions"/),
    expect.stringMatching(/"maxpairs". Did you mean "maxPairs"/),
  ]);
});

test("every call that takes options warns in its own name", async () => {
  const pool = parallel.createPool({ threads: 1 });
  onTestFinished(() => pool.close());
  const each = (entry, names, call) => names.split(" ").map((name) => [name, (stray) => call(entry[name], stray)]);
  const calls = [
    ...each(main, "factorize group unique valueCounts firstDuplicate sort argsort closestPair", (f, o) => f(points, o)),
    ...each(main, "pairsWithin countPairsWithin hasPairWithin iteratePairsWithin cluster", (f, o) => f(points, 1, o)),
    ...each(main, "pairsBetween", (f, o) => f(points, points, 1, o)),
    ...each(hash, "multiplyShift stringHash", (f, o) => f(o)),
    ...each(hash, "carterWegman", (f, o) => f({ buckets: 5, ...o })),
    ...each(hash, "polynomial", (f, o) => f({ buckets: 5, independence: 2, ...o })),
    ...each(hash, "randomPrime", (f, o) => f(9, o)),
    ...each(hash, "IntMap", (Class, o) => new Class(o)),
    ...each(hash, "PerfectHash KeyIndex", (Class, o) => Class.build([1], o)),
    ["getAll", (o) => new hash.IntMap().getAll([1], o)],
    ["hashAll", (o) => hash.multiplyShift().hashAll([1], o)],
    ...Object.keys(classic)
      .filter((name) => /^groupBy|ClosestPair$|^dnn|^domain|^select|^fks|^suffix/.test(name))
      .map((name) => [name, (o) => classic[name](points, o)]),
    ...each(classic, "mersenneTwister middleSquare middleSquareWeyl", (f, o) => f({ seed: 1, ...o })),
    ...each(classic, "samplePrime", (f, o) => f(9, o)),
    ...each(classic, "createTable", (f, o) => f("chaining", o)),
    ...["factorize", "group", "sort", "argsort", "closestPair"].map((name) => [name, (o) => pool[name](points, o)]),
    ...["pairsWithin", "cluster"].map((name) => [name, (o) => pool[name](points, 1, o)]),
  ];
  for (const [index, [name, call]] of calls.entries()) {
    await call({ [`stray${index}`]: 1 });
    expect(warnings().slice(index)).toEqual([expect.stringMatching(`${name}.* ignores the option "stray${index}"`)]);
  }
});

test("options that a call takes get no warning", () => {
  main.factorize(points, { dimensions: 2, seed: 1, out: new Uint32Array(3) });
  main.cluster(points, 1, { dimensions: 2, metric: 3, seed: 1, link: "leader" });
  main.iteratePairsWithin(points, 1, { chunkSize: 1 });
  classic.groupByUniversalHash(points, { alpha: 2, dimensions: 2 });
  classic.lcg({ multiplier: 5, increment: 1, modulus: 16, seed: 1 });
  classic.measureProbes("chaining", { load: 0.5, size: 11 });
  expect(warnings()).toEqual([]);
});

test("plain [xs, ys] is two rows, with one warning", () => {
  main.closestPair([xs, ys], { dimensions: 6 });
  main.closestPair([xs.slice(2), ys.slice(2)]);
  expect(warnings()).toEqual([]);
  expect(main.closestPair([xs, ys])).toEqual({ i: 0, j: 1, distance: 4 });
  expect(main.factorize([xs, ys]).count).toBe(2);
  expect(warnings()).toEqual([expect.stringMatching(/points looks like 2 columns of 6 rows.* columns: /)]);
});

test("one typed array in a list is called one column", () => {
  expect(() => main.factorize([Float64Array.from(xs)])).toThrow(/looks like 1 column of 6 rows/);
});

test("a few long rows are rows where the other set shows their width", () => {
  const many = Array.from({ length: 9 }, (_, row) => new Float32Array(5).fill(row));
  expect([...main.pairsBetween([[0, 0, 0, 0, 0]], [new Float32Array(5)], 1)]).toEqual([0, 0]);
  expect([...main.pairsBetween(many.slice(3, 5), many, 1)]).toEqual([0, 3, 1, 4]);
  expect([...main.pairsBetween({ columns: Array(5).fill([4]) }, many.slice(3, 5), 1)]).toEqual([0, 1]);
  expect([...main.pairsBetween([], many.slice(3, 5), 1)]).toEqual([]);
  expect(warnings()).toEqual([]);
  expect(() => main.pairsBetween(many.slice(0, 2), many.slice(0, 2), 1)).toThrow(/looks like 2 columns/);
  expect(() => main.pairsBetween(points, many.slice(0, 2), 1)).toThrow(/looks like 2 columns/);
});

test.each(["maxDistance", "units", "boxsize", "tolerance", "x", "sorted"])("%s is too far off for a guess", (name) => {
  main.factorize(points, { [name]: 1 });
  expect(warnings()).toEqual([
    `semisort: factorize ignores the option "${name}". It takes dimensions, fields, stride, offset, seed, out.`,
  ]);
});

test.each([
  ["build", "boxsize", 'Use "box".'],
  ["build", "p", 'Use "metric".'],
  ["build", "leaf_size", "Leave it out."],
  ["build", "nodeSize", "Leave it out."],
  ["build", "n_jobs", "Use semisort/parallel."],
  ["build", "metirc", 'Did you mean "metric"?'],
  ["nearest", "maxDistance", 'Use "radius".'],
  ["nearest", "distance_upper_bound", 'Use "radius".'],
  ["nearest", "n_neighbors", 'Use "k".'],
  ["nearest", "eps", "Answers are exact."],
  ["nearest", "units", 'metres under "haversine"'],
  ["nearest", "min_samples", '"min_samples". It takes k, radius,'],
  ["neighbors", "maxDistance", "Pass a radius as an argument"],
  ["neighbors", "return_distance", 'Use "distances".'],
  ["neighbors", "sort_results", 'Use "sorted".'],
])("an index's %s has the right advice for %s", (call, name, cure) => {
  const options = { [name]: 1 };
  const index = main.PointIndex.build(points, call === "build" ? options : {});
  if (call === "nearest") index.nearest([0, 0], options);
  if (call === "neighbors") index.neighbors([0, 0], 1, options);
  expect(warnings()).toEqual([expect.stringContaining(cure)]);
});

const timesOf = (Type, ...counts) =>
  makeVector(makeData({ type: new Type(), data: BigInt64Array.from(counts, BigInt) }));

test.each([
  ["KeyIndex", "indicesOf"],
  ["PerfectHash", "slots"],
])("a %s warns of times in another unit, and of no others", (owner, ask) => {
  const table = hash[owner].build(timesOf(TimestampMillisecond, 1, 2));
  table[ask](timesOf(TimestampMillisecond, 2));
  table[ask]([2]);
  hash[owner].build([1000])[ask](timesOf(TimestampMicrosecond, 1000));
  expect(warnings()).toEqual([]);
  table[ask](timesOf(TimestampMicrosecond, 2000));
  expect(warnings()).toEqual([
    expect.stringMatching(`${owner} was given times in milliseconds, and now in microseconds`),
  ]);
  const { right } = main.join(timesOf(TimestampMicrosecond, 2000), timesOf(TimestampMillisecond, 1, 2));
  expect([...right]).toEqual([1]);
});

test.each([
  ["indexOf", (index) => index.indexOf(new Date(2))],
  ["indicesOf", (index) => index.indicesOf([null, new Date(2)])[1]],
])("%s warns that it finds no Date", (_, ask) => {
  expect(ask(hash.KeyIndex.build(timesOf(TimestampMillisecond, 1, 2)))).toBe(-1);
  expect(warnings()).toEqual([expect.stringMatching(/finds no Date/)]);
});

test.each([
  ["closestPair", [], "boxsize", 'Use "box".'],
  ["nearest", [], "maxDistance", 'Use "radius".'],
  ["dbscan", [1], "min_samples", 'Use "minPoints".'],
  ["pairsBetween", [points, 1], "p", 'Use "metric".'],
  ...["neighbors", "pairsWithin", "countPairsWithin", "hasPairWithin", "iteratePairsWithin", "cluster"].map((call) => [
    call,
    [1],
    "units",
    "metres",
  ]),
])("%s has the cures of the point calls", (call, args, name, cure) => {
  main[call](points, ...args, { [name]: 1 });
  expect(warnings()).toEqual([expect.stringContaining(cure)]);
});

test("a pool's point calls have those cures too", async () => {
  const pool = parallel.createPool({ threads: 1 });
  onTestFinished(() => pool.close());
  await pool.nearest(points, { n_neighbors: 2 });
  expect(warnings()).toEqual([expect.stringContaining('Use "k".')]);
});

test("an IntMap warns of times in another unit", () => {
  new hash.IntMap().setAll(timesOf(TimestampMillisecond, 1), [5]).getAll(timesOf(TimestampMicrosecond, 1000));
  expect(warnings()).toEqual([expect.stringContaining("IntMap was given times in milliseconds")]);
});
