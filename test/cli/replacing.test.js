// A result that replaces its own input loses nothing: it is the input without its duplicates, or the old file stays.

import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeEach, expect, test } from "vitest";
import { runOn } from "./run.js";

const root = fs.mkdtempSync(join(tmpdir(), "semisort-replacing-"));
const PLACES = "name,lon,lat\nPier,10,60\nPier,10,60\nMill,11,61\n";
const at = (name) => join(folder, name);
const read = (name) => fs.readFileSync(at(name));
const listing = () => fs.readdirSync(folder).sort();
let folder;

beforeEach(() => (folder = fs.mkdtempSync(join(root, "case-"))));
afterAll(() => fs.rmSync(root, { recursive: true }));

function onItself(line, name, content) {
  fs.writeFileSync(at(name), content);
  return runOn([...line.split(" "), at(name), "-o", at(name)], {});
}

test.each([
  ["dedupe", "a.csv", PLACES, "name,lon,lat\nPier,10,60\nMill,11,61\n"],
  ["dedupe --radius 1m", "a.csv", PLACES, "name,lon,lat\nPier,10,60\nMill,11,61\n"],
  ["dedupe --by id", "a.tsv", "id\tn\n1\ta\n1\tb\n", "id\tn\n1\ta\n"],
  ["dedupe", "a.csv", '\ufeffid;n\r\n1;"a\nb"\r\n1;"a\nb"\r\n', '\ufeffid;n\r\n1;"a\nb"\r\n'],
  ["dedupe --raw", "a.csv", "name,handle\nAnn,@ann\n", "name,handle\nAnn,@ann\n"],
  ["dedupe", "a.jsonl", '\ufeff{"a":"\\n"}\r\n{"a":"\\n"}\r\n{"a":1.0}\r\n', '\ufeff{"a":"\\n"}\r\n{"a":1.0}\r\n'],
])("%s of a clean %s leaves no copy", async (line, name, content, result) => {
  const { notes } = await onItself(line, name, content);
  expect([listing(), String(read(name))]).toEqual([[name], result]);
  expect(notes).not.toContain("Warning");
});

test.each([
  ["cluster --radius 1km", "a.csv", PLACES, "holds the result"],
  ["group --by name", "a.csv", PLACES, "holds the result"],
  ["nearest", "a.csv", PLACES, "holds the result"],
  ["closest", "a.csv", PLACES, "holds the result"],
  ["pairs --radius 1m", "a.csv", PLACES, "holds the result"],
  ["cluster --radius 1km --with all", "a.csv", PLACES, "has new columns"],
  ["dedupe --radius 20m --skip-invalid", "a.csv", `${PLACES}Inn,,\n`, "lacks 1 invalid row"],
  ["dedupe", "a.csv", gzipSync(PLACES), "is not packed with gzip"],
  ["dedupe", "a.json", PLACES, "is JSON, where the old one is CSV"],
  ["dedupe", "a.csv", '[{"a":1}]', "is CSV, where the old one is JSON"],
  ["dedupe", "a.csv", `Places of interest\n\n${PLACES}`, /title|above/],
  ["dedupe", "a.csv", `${PLACES}# checked in May\n`, "comment"],
  ["dedupe", "a.csv", Buffer.from("name,n\nPlze\xf2,1\n", "latin1"), /UTF-8|1252/],
  ["dedupe", "a.csv", "name,handle\nAnn,@ann\n", "apostrophe"],
  ["dedupe", "a.csv", "a\tb\n1\t2\n", /tab|delimiter|between/],
  ["dedupe --by id", "a.json", '{"orders":[{"id":1},{"id":1}],"customers":[{"name":"Ann"}]}', "lacks"],
])("%s of %s keeps the old file (%#)", async (line, name, content, cause) => {
  const { notes } = await onItself(line, name, content);
  expect([listing(), read(`${name}.bak`)]).toEqual([[name, `${name}.bak`], Buffer.from(content)]);
  const warning = notes.split("\n").find((note) => note.includes(`${name}.bak`));
  expect(warning).toMatch(cause);
});

test("a name that is taken is never overwritten", async () => {
  for (const content of ["k\n1\n", "k\n2\n", "k\n3\n"]) await onItself("group --by k", "a.csv", content);
  const backups = ["a.csv.bak", "a.csv.bak.2", "a.csv.bak.3"];
  expect(backups.map((name) => String(read(name)))).toEqual(["k\n1\n", "k\n2\n", "k\n3\n"]);
});

test("the input is known as the second file, and through a link", async () => {
  for (const name of ["a.csv", "b.csv"]) fs.writeFileSync(at(name), PLACES);
  fs.symlinkSync("b.csv", at("link.csv"));
  await runOn(["nearest", at("a.csv"), at("b.csv"), "-o", at("link.csv")], {});
  expect([listing(), String(read("b.csv.bak"))]).toEqual([["a.csv", "b.csv", "b.csv.bak", "link.csv"], PLACES]);
});

test("a file that is no input is replaced without a copy, and in the usual form", async () => {
  fs.writeFileSync(at("out.csv"), "old");
  await runOn(["dedupe", "-o", at("out.csv")], { "a.csv": "\ufeff# note\r\na,b\r\n1,2\r\n" });
  expect([listing(), String(read("out.csv"))]).toEqual([["out.csv"], "a,b\n1,2\n"]);
});

test("if the old file cannot be kept, it is not replaced", async () => {
  const name = `${"n".repeat(250)}.csv`;
  const { failure } = await onItself("group --by name", name, PLACES);
  expect(failure).toMatch("name too long. It is left as it was.");
  expect([listing(), String(read(name))]).toEqual([[name], PLACES]);
});

test("an empty list becomes an empty collection", async () => {
  await runOn(["dedupe", "-o", at("out.geojson")], { "a.json": "[]" });
  expect(JSON.parse(read("out.geojson"))).toEqual({ type: "FeatureCollection", features: [] });
});
