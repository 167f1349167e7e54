import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import Papa from "papaparse";
import { afterEach, expect, onTestFinished, test } from "vitest";
import { limits } from "../../src/cli/limits";
import { RepeatFinder } from "../../src/cli/collect/repeats";
import { answer, run } from "./run";

const stated = { ...limits };
afterEach(() => Object.assign(limits, stated));

const QUICK = { seed: 1, numRuns: 40 };
const cell = fc.constantFrom("a", "a,b", "b", "007", "7", 'say "é"', "two\nlines");
const rowLists = fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 40, size: "max" });
const firstOfEach = (rows, keyOf) =>
  rows.filter((row, at) => rows.findIndex((other) => keyOf(other) === keyOf(row)) === at);

test.each([
  ["dedupe", JSON.stringify],
  ["dedupe --by right", (row) => row[1]],
])("%s keeps the first row of each kind, as it was", async (line, keyOf) => {
  limits.heldBytes = 64;
  const toCsv = (rows) => `${Papa.unparse([["left", "right"], ...rows], { newline: "\n" })}\n`;
  const property = fc.asyncProperty(rowLists, async (rows) => {
    expect((await run(`${line} --header 1`, toCsv(rows))).output).toBe(toCsv(firstOfEach(rows, keyOf)));
  });
  await fc.assert(property, QUICK);
});

test("rows are told apart even if every hash collides", () => {
  const property = fc.property(rowLists, (rows) => {
    const finder = new RepeatFinder({ names: [], format: "CSV" }, () => 0);
    for (const row of rows) finder.add(row);
    const isFirst = finder.finish();
    expect(rows.filter((row, index) => isFirst(index, row))).toEqual(firstOfEach(rows, JSON.stringify));
  });
  fc.assert(property, QUICK);
});

test.each(["", " --by kind"])("dedupe --radius%s keeps the rows that no kept row is near", async (by) => {
  const small = fc.integer({ min: 0, max: 6 });
  const shops = fc.array(fc.record({ kind: fc.constantFrom("a", "b", 1, "1"), x: small, y: small }), {
    size: "medium",
  });
  const property = fc.asyncProperty(shops, small, async (rows, radius) => {
    const kept = [];
    for (const row of rows) {
      const covers = ({ kind, x, y }) =>
        (!by || kind === row.kind) && (x - row.x) ** 2 + (y - row.y) ** 2 <= radius ** 2;
      if (!kept.some(covers)) kept.push(row);
    }
    expect(await answer(`dedupe --radius ${radius}${by}`, JSON.stringify(rows))).toEqual(kept);
  });
  await fc.assert(property, QUICK);
});

test("JSON rows are compared by value, whatever the order of their fields", async () => {
  const rows = ['{"a":1,"b":{"c":2}}', '{"b":{"c":2},"a":1.0}', '{"a":"1","b":{"c":2}}', '{"a":1,"b":{"c":2},"d":3}'];
  expect(await answer("dedupe", rows.join("\n"))).toEqual([0, 2, 3].map((at) => JSON.parse(rows[at])));
});

test("features that differ only in their shapes are all kept", async () => {
  const feature = (end) => ({
    type: "Feature",
    properties: { name: "road" },
    geometry: {
      type: "LineString",
      coordinates: [
        [0, 0],
        [end, 1],
      ],
    },
  });
  const { notes } = await run(
    "dedupe --json",
    JSON.stringify({ type: "FeatureCollection", features: [1, 2, 1].map(feature) }),
  );
  expect(notes).toContain("Kept 2 rows");
});

test("a skipped row is left out, and does not shift the others", async () => {
  const { output, notes } = await run(
    "dedupe --radius 20m --skip-invalid",
    "n,lat,lon\na,1,1\nb,,\nc,1.0001,1\nd,2,2\n",
  );
  expect(output).toBe("n,lat,lon\na,1,1\nd,2,2\n");
  expect(notes).toMatch(/Skipped 1 row.*dropped 1 duplicate/s);
});

test("flags for points need --radius", async () => {
  expect((await run("dedupe --columns x", "x\n1\n")).failure).toMatch(/only with --radius/);
});

test("a first line that comes again in a bare list may be a value", async () => {
  expect((await run("dedupe", "pear\nplum\npear\n")).failure).toMatch(/may be the header or data/);
  expect((await run("dedupe --header none", "pear\nplum\npear\n")).output).toBe("pear\nplum\n");
});

test("cells that only a late row of XYZ has are written too", async () => {
  const rows = await answer("dedupe", `${"0.5 1.5 2.5\n".repeat(600)}1 2 3 255\n`);
  expect(Object.values(rows[1])).toEqual(["1", "2", "3", "255"]);
});

const SHOPS = "name,lat,lon\na,59.9,10.7\na,59.9,10.7\nb,,5.3\nc,60.4,5.3\n";
const PLACED = [[10.7, 59.9], null, [5.3, 60.4]];

test.each([
  ["", SHOPS, PLACED, /no point in 1 row.*line 4/],
  ["--by name", SHOPS, PLACED, /no point in 1 row/],
  ["--columns 3,2", SHOPS.replace("lat,lon", "p,q"), PLACED, /Read 3 points/],
  ["", '{"x":1.0,"y":2}\n{"y":2,"x":1}\n{"x":3}\n', [[1, 2], null], /no point in 1 row/],
  ["--header 1", "name,town\na,Oslo\na,Oslo\n", [null], /no coordinates/],
])("dedupe %s gives each feature the point of its row: case %#", async (flags, content, expected, note) => {
  const directory = mkdtempSync(join(tmpdir(), "semisort-dedupe-"));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const output = join(directory, "kept.geojson");
  const { notes, failure } = await run(["dedupe", "-o", output, ...flags.split(" ").filter(Boolean)], content);
  expect([failure, notes]).toEqual([undefined, expect.stringMatching(note)]);
  const { features } = JSON.parse(readFileSync(output, "utf8"));
  expect(features.map(({ geometry }) => geometry && geometry.coordinates)).toEqual(expected);
});
