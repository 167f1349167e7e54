// The command as a process of its own: arguments, pipes, exit codes and limits.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";
import { version } from "../../package.json";

const directory = mkdtempSync(join(tmpdir(), "semisort-process-"));
const main = join(directory, "main.mjs");

beforeAll(() => {
  buildSync({
    entryPoints: [fileURLToPath(new URL("../../src/cli/main.ts", import.meta.url))],
    outfile: main,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    loader: { ".wasm": "binary" },
    banner: { js: 'import Module from "node:module"; const require = Module.createRequire(import.meta.url);' },
  });
});
afterAll(() => rmSync(directory, { recursive: true }));

const semisort = (line, input = "") =>
  spawnSync(process.execPath, [main, ...line.split(" ")], { input, cwd: directory, encoding: "utf8" });

test.each([
  ["a JSON Lines record", () => `{"x":1,"y":2}\n{"x":3,"y":4,"z":[${"{},".repeat(3e6)}{}]}\n`, /line 2: The record/],
  ["a data frame", () => `{"x":[${"1,".repeat(3e6)}1],"y":[]}`, /line 1: The record/],
])("%s that would fill the heap is refused, and the old result stays", (_, makeInput, what) => {
  writeFileSync(join(directory, "large.json"), makeInput());
  writeFileSync(join(directory, "old.csv"), "old");
  const args = ["--max-old-space-size=48", main, "closest", "large.json", "-o", "old.csv"];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: directory, encoding: "utf8" });
  expect([status, readFileSync(join(directory, "old.csv"), "utf8")]).toEqual([1, "old"]);
  expect(stderr).toMatch(what);
  expect(stderr).toMatch(/Node's heap.*--max-old-space-size=\d+/);
});

test("memory that WebAssembly is refused is an error", () => {
  const args = ["--wasm-max-mem-pages=4", main, "cluster", "-", "--radius", "1"];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    input: "x,y\n" + "1,2\n".repeat(50_000),
    encoding: "utf8",
  });
  expect([status, stdout, stderr]).toEqual([1, "", expect.stringMatching(/error: .*runtime refused/)]);
});

test("pairs from standard input match a search of all pairs", () => {
  const points = Array.from({ length: 300 }, (_, row) => [(row * 37) % 101, (row * 53) % 89]);
  const expected = points.flatMap(([x, y], i) =>
    points
      .map(([u, v], j) => ({ i, j, distance: Math.sqrt((x - u) ** 2 + (y - v) ** 2) }))
      .filter(({ j, distance }) => i < j && distance <= 20),
  );
  const { status, stdout, stderr } = semisort("pairs - --radius 20 --json", points.join("\n"));
  expect([status, JSON.parse(stdout)]).toEqual([0, expected]);
  expect(stderr).not.toContain("\r");
});

test("--help and --version print to standard output", () => {
  expect(semisort("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("--radius") });
  expect(semisort("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test.each(["closest", "pairs", "nearest", "cluster", "dedupe", "group"])("%s --help shows an example", (command) => {
  expect(semisort(`${command} --help`).stdout).toContain(`Example:\n  semisort ${command} `);
});

test("whole rows come from a pipe too, with each note once", () => {
  const { stdout, stderr } = semisort("dedupe -", "zip,n\n00501,1\n00501,1\n501,1\n");
  expect([stdout, stderr.match(/Reading/g)]).toEqual(["zip,n\n00501,1\n501,1\n", ["Reading"]]);
});

test.each([
  ["nearest - -", 2, "Only one"],
  ["farthest -", 2, "no command"],
  ["closest", 2, "needs a FILE"],
  ["pairs -", 2, "needs --radius"],
  ["pairs - --radius 5parsecs", 2, "--radius must be"],
  ["closest - --by a", 2, "does not take --by"],
  ["closest - --fast", 2, "--fast"],
  ["closest - --\x1b[2J", 2, "--\\u001b[2J"],
  ["pairs - --radius -1", 2, "starts with a dash"],
  ["pairs - --radius 1 --radius 2", 2, "--radius is given twice"],
  ["closest missing.csv", 1, "no such file"],
  ["closest .", 1, "directory"],
])("%s exits with %i and one line", (line, status, message) => {
  const result = semisort(line);
  expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(message) });
  expect(result.stderr.trim()).not.toContain("\n");
});

test("a closed pipe ends the command quietly", async () => {
  const child = spawn(process.execPath, [main, "pairs", "-", "--radius", "1"]);
  let notes = "";
  child.stderr.on("data", (text) => (notes += text));
  child.stdout.once("data", () => child.stdout.destroy());
  child.stdin.end("0,0\n".repeat(2000));
  expect(await once(child, "close")).toEqual([0, null]);
  expect(notes).not.toMatch(/error|EPIPE/i);
});

test("an error ends the command while its input is still open", async () => {
  const child = spawn(process.execPath, [main, "closest", "-"]);
  child.stdin.write(`x,y\nnorth,0\n${"0,0\n".repeat(2000)}`);
  expect(await once(child, "exit")).toEqual([1, null]);
  child.stdin.destroy();
});

test("too few points are an error, with nothing on standard output", () => {
  expect(semisort("closest - --json", "x,y\n1,2\n")).toMatchObject({ status: 1, stdout: "" });
});

test("a file or a record past its limit is refused", () => {
  writeFileSync(join(directory, "huge"), "");
  truncateSync(join(directory, "huge"), 2 ** 35 + 1);
  expect(semisort("closest huge").stderr).toContain("32 GiB");
  const huge = openSync(join(directory, "huge"));
  expect(String(spawnSync(process.execPath, [main, "closest", "-"], { stdio: [huge] }).stderr)).toContain("32 GiB");
  closeSync(huge);
  for (const start of ["", 'x,y\n1,2\n"', '{"x":1,"y":2}\n{"x":"']) {
    expect(semisort("closest -", start + "a".repeat(90e6)).stderr).toContain("64 MiB");
  }
});
