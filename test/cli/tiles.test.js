// The tiling and the worker's stages, without Spark. Arrays stand in for its shuffles.

import fc from "fast-check";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterEach, onTestFinished, expect, test } from "vitest";
import { limits } from "../../src/cli/limits";
import { readArguments } from "../../src/cli/arguments/options";
import { writeFolder } from "../../src/cli/spark/output";
import { toLocalPath } from "../../src/cli/spark/paths";
import { makePlan, SEPARATOR, writePlan } from "../../src/cli/spark/plan";
import { literal } from "../../src/cli/spark/session";
import { STAGES } from "../../src/cli/spark/stages";
import { marginOf, tilesOf } from "../../src/cli/spark/tiles";
import { answersOf, byUtf8, byValue, inOrder } from "../support/answers-by-id";
import { run } from "./run";

const stated = { ...limits };
afterEach(() => Object.assign(limits, stated));

async function pipe(stage, rows, plan) {
  const result = [];
  for await (const lines of STAGES[stage]([rows.map((row) => row.join(SEPARATOR))], plan)) {
    for (const line of lines) result.push(line.split(SEPARATOR));
  }
  return result;
}

/** The sample is every other point, so that some fall outside it. Two workers split half of the rows each. */
async function shuffle(rows, format, radius) {
  const sample = rows.filter((_, row) => row % 2 === 0).map(({ point }) => point.map((value) => Number(value) || 0));
  const plan = JSON.parse(writePlan(makePlan(format, rows.length, sample, radius)));
  const fields = rows.map(({ id, point }) => {
    const text = format.ids === "text" ? Buffer.from(id).toString("hex").toUpperCase() : String(id);
    return [text, ...point, plan.tiles + (text.length % 3)];
  });
  const halves = [fields.slice(0, rows.length >> 1), fields.slice(rows.length >> 1)];
  const blocks = (await Promise.all(halves.map((half) => pipe("split", half, plan)))).flat();
  return { plan, blocks: blocks.toSorted((a, b) => a[0] - b[0]) };
}

async function solve(rows, format, radius) {
  const idOf = (text) => (format.ids === "text" ? Buffer.from(text, "hex").toString() : BigInt(text));
  const toPair = ([i, j, distance]) => [idOf(i), idOf(j), Number(distance)];
  const { plan, blocks } = await shuffle(rows, format, radius);
  const pairs = (await pipe("pairs", blocks, plan)).map(toPair);

  const borders = await pipe("borders", blocks, plan);
  const someLabel = new Map(borders);
  const links = borders.map(([id, label]) => [label, someLabel.get(id)]);
  const least = new Map(await pipe("merge", links, plan));
  const clusters = (await pipe("labels", blocks, plan)).map(([id, label]) => [id, least.get(label) ?? label].map(idOf));

  const bounded = await shuffle(rows, format, undefined);
  const compare = format.ids === "text" ? byUtf8 : byValue;
  const [closest] = (await pipe("closest", bounded.blocks, bounded.plan))
    .map(toPair)
    .toSorted((a, b) => byValue(a[2], b[2]) || compare(a[0], b[0]) || compare(a[1], b[1]));
  return { pairs, clusters, closest, tiles: plan.tiles };
}

const step = (most, size) => fc.integer({ min: -most, max: most }).map((steps) => steps * size);
const inSpace = (coordinate, dimensions, radii) =>
  fc.record({
    point: fc.constant(fc.array(coordinate, { minLength: dimensions, maxLength: dimensions })),
    radius: fc.constantFrom(...radii),
    metric: fc.constantFrom("euclidean", "manhattan", "chebyshev", 3, Infinity),
  });
const onGlobe = (longitude, latitude, radii) =>
  fc.constantFrom(...radii).map((radius) => ({ point: fc.tuple(longitude, latitude), radius, metric: "haversine" }));
const around = (centres, offset) => fc.tuple(fc.constantFrom(...centres), offset).map(([a, b]) => a + b);

const SPACES = {
  "a lattice, with points on the edges": inSpace(step(12, 0.1), 2, [0, 0.1, 0.2, 0.30000000000000004, Infinity]),
  "a lattice in 3D": inSpace(step(6, 1), 3, [0, 1, Math.SQRT2, 2]),
  "clumps and heaps, at huge offsets": inSpace(around([0, 0, 7, 1e15, -1e300], step(8, 0.125)), 2, [0, 0.125, 0.3]),
  "subnormal gaps": inSpace(step(15, Number.MIN_VALUE), 2, [0, Number.MIN_VALUE, 2 * Number.MIN_VALUE]),
  "the date line": onGlobe(around([-180, 180], step(9, 0.01)), step(9, 0.01), [0, 1111.9508023353292, 2000]),
  "the poles": onGlobe(step(24, 15), around([-89.96, 89.96], step(4, 0.01)), [0, 500, 1200]),
  "the whole globe": onGlobe(step(36, 10), step(9, 10), [0, 1.2e6, 3e6, 3e7]),
};

const IDS = {
  integer: fc.oneof(fc.bigInt({ min: -200n, max: 200n }), fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })),
  text: fc.string({ unit: fc.constantFrom(..."a,\n\x01é\uffff😀"), minLength: 1, maxLength: 5 }),
};

test.each(Object.keys(SPACES))("tiles give the answers of one machine on %s", async (name) => {
  const cases = fc.tuple(SPACES[name], fc.constantFrom("integer", "text")).chain(([{ point, ...space }, ids]) => {
    const row = fc.record({ id: IDS[ids], point });
    const rows = fc.uniqueArray(row, { selector: ({ id }) => id, minLength: 2, maxLength: 150, size: "max" });
    return rows.map((drawn) => ({ ...space, ids, rows: drawn }));
  });
  let mostTiles = 0;
  const check = async ({ rows, radius, metric, ids }) => {
    const expected = answersOf(rows, radius, metric, ids === "text" ? byUtf8 : byValue);
    const found = await solve(rows, { dimensions: rows[0].point.length, metric, ids }, radius);
    expect(inOrder(found.pairs)).toEqual(inOrder(expected.pairs));
    expect(inOrder(found.clusters)).toEqual(inOrder(expected.clusters));
    expect(found.closest).toEqual(expected.closest);
    mostTiles = Math.max(mostTiles, found.tiles);
  };
  await fc.assert(fc.asyncProperty(cases, check), { seed: 1, numRuns: 40 });
  expect(mostTiles).toBeGreaterThan(8);
});

const PLANE = { dimensions: 2, metric: "euclidean", ids: "integer" };
const line = (count) => Array.from({ length: count }, (_, row) => ({ id: BigInt(count - row), point: [row, 0] }));

test("a chain that crosses every tile is one cluster", async () => {
  const { clusters, tiles } = await solve(line(400), PLANE, 1);
  expect(tiles).toBeGreaterThanOrEqual(16);
  expect(new Set(clusters.map(([, cluster]) => cluster))).toEqual(new Set([1n]));
});

test("clumps whose density differs a millionfold get tiles of like counts", () => {
  const points = Array.from({ length: 8000 }, (_, row) => {
    const scale = 10 ** (row % 4);
    return [scale * (2 + Math.sin(row)), scale * Math.sin(row * row)];
  });
  const plan = makePlan(PLANE, points.length, points, 0.001);
  const counts = Array(plan.tiles).fill(0);
  for (const point of points) for (const tile of tilesOf(point, plan.tiling, marginOf(0.001, PLANE))) counts[tile]++;
  expect(Math.max(...counts)).toBeLessThan((1.1 * points.length) / 16);
});

test.each([
  [{ id: 99n, point: ["\\N", 1] }, /id 99 has a null or empty coordinate/],
  [{ id: 99n, point: ["NaN", 1] }, /id 99 has the coordinate "NaN"/],
  [{ id: 99n, point: ["0x10", 1] }, /"0x10", which is not a finite number/],
  [{ id: "\\N", point: [1, 1] }, /A row has no id/],
  [{ id: 7n, point: [1e6, 1e6] }, /The id 7 is repeated/],
])("a bad row fails with its cause: %#", async (row, message) => {
  await expect(solve([...line(41), row], PLANE, 1)).rejects.toThrow(message);
});

test("a latitude past the pole is refused", async () => {
  const rows = [...line(41), { id: 99n, point: [0, 91] }];
  await expect(solve(rows, { ...PLANE, metric: "haversine" }, 1)).rejects.toThrow(/id 99 has the latitude 91/);
});

test("a tile or a merge past its limit is refused", async () => {
  limits.tileLinks = 3;
  await expect(solve(line(400), PLANE, 1)).rejects.toThrow(/over the limit of 3 links/);
  limits.tilePoints = 30;
  const heap = line(40).map(({ id }) => ({ id, point: [1, 1] }));
  await expect(solve(heap, PLANE, 1)).rejects.toThrow(/A tile is over the limit of 30 points/);
});

test("any text becomes a literal that has only plain characters, and that reads back as the text", () => {
  const check = (text) => {
    expect(literal(text)).toMatch(/^'([\w./]|\\u[\da-f]{4})*'$/);
    expect(JSON.parse(literal(text).replaceAll("'", '"'))).toBe(text);
  };
  const texts = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: fc.constantFrom(..."' ;-$\\`a") }));
  fc.assert(fc.property(texts, check), { seed: 1 });
});

test.each([
  ["out", resolve("out")],
  ...["/a b", "file:/a b", "file:///a b", "FILE://localhost/a b"].map((path) => [path, "/a b"]),
  ["hdfs:///a", undefined],
])("on this machine, %s is %s", (path, local) => {
  expect(toLocalPath(path)).toBe(local);
});

test("a local result that lacks rows is refused and removed", async () => {
  const parent = mkdtempSync(join(tmpdir(), "semisort-tiles-"));
  onTestFinished(() => rmSync(parent, { recursive: true }));
  const folder = join(parent, "out");
  const session = {
    async run() {
      mkdirSync(folder);
      writeFileSync(join(folder, "_SUCCESS"), "");
    },
    count: async () => 2,
  };
  await expect(writeFolder(session, "SELECT", folder, 3)).rejects.toThrow(/does not share the folder of -o/);
  expect(readdirSync(parent)).toEqual([]);
});

test.each([
  ["closest a --engine spark", /needs --id/],
  ["closest a --id k", /--id needs --engine spark/],
  ["closest a --engine flink --id k", /--engine must be spark/],
  ["closest - --engine spark --id k", /Standard input is not offered/],
  ["closest a --engine spark --id k --with name", /--with is not offered/],
  ["closest a --engine spark --id k --box 3", /--box is not offered/],
  ["closest a --engine spark --id k --quote backslash", /--quote is not offered/],
  ["closest a --engine spark --id k --skip-invalid", /--skip-invalid is not offered/],
  ["pairs a --engine spark --id k --radius 1", /needs -o FOLDER/],
  ["pairs a b --engine spark --id k --radius 1 -o c", /A second file is not offered/],
  ["pairs a --engine spark --id k --radius 1 -o c --json", /--json is not offered/],
  ["cluster a --engine spark --id k --radius 1 -o c --link leader", /--link leader is not offered/],
  ["cluster a --engine spark --id k --radius 1 -o c --min-points 3", /--min-points is not offered/],
  ["nearest a --engine spark --id k", /nearest does not take --engine/],
])("%s is refused", (command, message) => {
  expect(() => readArguments(command.split(" "))).toThrow(message);
});

test("too many rows for one machine point to Spark", async () => {
  limits.rows = 1;
  expect((await run("closest", "x,y\n1,2\n3,4\n")).failure).toMatch(/--engine spark/);
});
