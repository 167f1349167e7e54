// A script written against a release keeps working. Every expected output here is what that release prints.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { bin, version } from "../../package.json";
import { readArguments } from "../../src/cli/arguments/options";

const PLAIN = "x,y,kind\n0,0,a\n3,4,b\n9,9,a\n";
const UNUSUAL = "Survey\nu|v|kind\n0|0|a\n3|4,5|b\n9|9|a\n";

const COMMON_FLAGS = "--delimiter | --encoding utf-8 --header 2 --json --seed 1 --skip-invalid";
const POINT_FLAGS = "--columns u,v --decimal comma --metric manhattan";

const semisort = (line, input, cwd) =>
  execFileSync(process.execPath, [resolve(bin.semisort), ...line.split(" ")], {
    input,
    cwd,
    encoding: "utf8",
    stdio: "pipe",
  });

// The command is a file of the built package, so these run under `npm run test:built`.
describe.runIf(import.meta.env.MODE === "built")("the command line of 49999fc", () => {
  test.each([
    ["closest", "i,j,distance\n0,1,5\n"],
    ["pairs --radius 8", "i,j,distance\n0,1,5\n1,2,7.810249675906654\n"],
    ["cluster --radius 8", "row,cluster\n0,0\n1,0\n2,0\n"],
    ["group --by kind", "kind,count,first\na,2,0\nb,1,1\n"],
  ])("%s prints the same CSV", (command, expected) => {
    expect(semisort(`${command} -`, PLAIN)).toBe(expected);
  });

  test.each([
    [`closest ${POINT_FLAGS}`, { i: 0, j: 1, distance: 7.5 }],
    [`pairs --radius 8 ${POINT_FLAGS}`, [{ i: 0, j: 1, distance: 7.5 }]],
    [
      `cluster --radius 8 ${POINT_FLAGS}`,
      [
        { row: 0, cluster: 0 },
        { row: 1, cluster: 0 },
        { row: 2, cluster: 1 },
      ],
    ],
    [
      "group --by kind",
      [
        { key: { kind: "a" }, count: 2, first: 0 },
        { key: { kind: "b" }, count: 1, first: 1 },
      ],
    ],
  ])("%s takes every common flag", (command, expected) => {
    expect(JSON.parse(semisort(`${command} ${COMMON_FLAGS} -`, UNUSUAL))).toEqual(expected);
  });

  test("--help, -h and --version", () => {
    for (const flag of ["--help", "-h"]) expect(semisort(flag)).toContain("semisort closest");
    expect(semisort("--version")).toBe(`${version}\n`);
  });
});

describe.runIf(import.meta.env.MODE === "built")("the command line of 92dda19", () => {
  const FILES = {
    "a.csv": "x,y,kind,n\n0,0,a,1\n3,4,b,2.5\n9,9,a,4\n0,0,a,1\n",
    "b.txt": "Survey\nu|v|name\n3|4,5|=near\n9|9|far\n",
    "globe.csv": "lon,lat\n10,60\n10.15,60\n10,60.1\n",
  };
  let folder;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "semisort-released-"));
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
    copyFileSync("test/cli/workbooks/sheets.xlsx", join(folder, "sheets.xlsx"));
  });
  afterAll(() => rmSync(folder, { recursive: true }));
  const printed = (line) => semisort(line, "", folder);

  test.each([
    ["closest a.csv --with kind", "i,j,distance,kind_i,kind_j\n0,3,0,a,a\n"],
    [
      "closest b.txt --columns u,v --box 7,Infinity --metric chebyshev --with name --raw",
      "i,j,distance,name_i,name_j\n0,1,4.5,=near,far\n",
    ],
    ["cluster globe.csv --radius 9km", "row,cluster\n0,0\n1,0\n2,1\n"],
    [
      "pairs a.csv b.txt --radius 1 --metric manhattan --with name --other-columns u,v --other-header 2 --other-delimiter | --other-decimal comma --other-encoding utf-8 --other-sheet auto",
      "i,j,distance,name_j\n1,0,0.5,'=near\n2,1,0,far\n",
    ],
    ["nearest a.csv --k 2 --radius 5", "i,j,distance\n0,3,0\n0,1,5\n1,0,5\n1,3,5\n2,,\n3,0,0\n3,1,5\n"],
    [
      "cluster a.csv --radius 8 --link leader --with all",
      "row,cluster,x,y,kind,n\n0,0,0,0,a,1\n1,0,3,4,b,2.5\n2,1,9,9,a,4\n3,0,0,0,a,1\n",
    ],
    ["cluster a.csv --radius 5 --min-points 3", "row,cluster\n0,0\n1,0\n2,-1\n3,0\n"],
    ["dedupe a.csv", "x,y,kind,n\n0,0,a,1\n3,4,b,2.5\n9,9,a,4\n"],
    [
      "dedupe a.csv --by kind --json",
      '[\n{"x":"0","y":"0","kind":"a","n":"1"},\n{"x":"3","y":"4","kind":"b","n":"2.5"}\n]\n',
    ],
    ["dedupe a.csv --radius 5", "x,y,kind,n\n0,0,a,1\n9,9,a,4\n"],
    [
      "group a.csv --by kind --sum n --mean n --min x,y --max n",
      "kind,count,first,n_sum,n_mean,x_min,y_min,n_max\na,3,0,6,2,0,0,4\nb,1,1,2.5,2.5,3,4,2.5\n",
    ],
    ["group sheets.xlsx --sheet 2 --by 1", "name,count,first\na,1,0\nb,1,1\nc,1,2\n"],
  ])("%s prints the same", (line, expected) => {
    expect(printed(line)).toBe(expected);
  });

  test.each([
    ["-o", "out.csv", "i,j,distance\n0,1,7.5\n"],
    ["-o", "out.tsv", "i\tj\tdistance\n0\t1\t7.5\n"],
    ["--output", "out.json", '{"i":0,"j":1,"distance":7.5}\n'],
    ["-o", "out.jsonl", '{"i":0,"j":1,"distance":7.5}\n'],
    ["-o", "out.ndjson", '{"i":0,"j":1,"distance":7.5}\n'],
    [
      "-o",
      "out.geojson",
      '{"type":"FeatureCollection","features":[\n{"type":"Feature","geometry":{"type":"LineString","coordinates":[[3,4.5],[9,9]]},"properties":{"i":0,"j":1,"distance":7.5}}\n]}\n',
    ],
  ])("%s %s writes the same", (flag, name, expected) => {
    printed(`closest b.txt ${flag} ${name}`);
    expect(readFileSync(join(folder, name), "utf8")).toBe(expected);
  });

  test("Parquet is written and read", () => {
    printed("group a.csv --by kind --sum n -o out.parquet");
    expect(printed("dedupe out.parquet --json")).toBe(
      '[\n{"kind":"a","count":3,"first":0,"n_sum":6},\n{"kind":"b","count":1,"first":1,"n_sum":2.5}\n]\n',
    );
  });

  // Running these is left to test/spark.
  test.each(["closest", "pairs --radius 1 -o out", "cluster --radius 1 -o out"])(
    "%s takes Spark's flags",
    (command) => {
      const options = readArguments(`${command} a.csv --engine spark --id kind --master local`.split(" "));
      expect(options).toMatchObject({ engine: "spark", id: "kind", master: "local" });
    },
  );
});
