// What the build decides, checked on dist/.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { afterEach, describe, expect, test, vi } from "vitest";
import { bundleImport } from "../support/bundle";

const dist = new URL("../../dist/", import.meta.url);

const MAIN_MODULES = [
  "keys",
  "sort",
  "groups",
  "dictionary",
  "points",
  "tree",
  "neighbors",
  "lookups",
  "clusters",
  "spanning",
  "bridges",
  "hierarchy",
  "scan",
  "bits",
];
const MODULES = [...MAIN_MODULES, "hash", "classic", "shared"];
const textOf = (module) => readFileSync(new URL(`../build/${module}.wasm`, dist), "hex");

test.each([
  ["{ factorize }", "semisort", ["keys"]],
  ["{ sort }", "semisort", ["sort"]],
  ["{ closestPair }", "semisort", ["keys", "sort", "points", "tree", "scan", "bits"]],
  ["{ pairsWithin }", "semisort", ["sort", "points", "tree", "neighbors", "scan", "bits"]],
  ["*", "semisort", MAIN_MODULES],
  ["*", "semisort/hash", ["hash"]],
])("a bundle of %s from %s has only the kernels of %j", async (names, entry, modules) => {
  const bundle = await bundleImport(names, entry);
  expect(MODULES.filter((module) => bundle.includes(textOf(module)))).toEqual(modules);
});

test.each([
  ["the line of the source", "module", "await import", /src.sort.[\w-]+\.ts:\d+/],
  ["the function", "commonjs", "require", /at (Object\.)?sort \(.*\.cjs:\d+/],
])("a stack trace names %s, in a %s program", (_, type, load, frame) => {
  const program = `try { (${load}("semisort")).sort(null); } catch (error) { console.log(error.stack); }`;
  const flags = ["--enable-source-maps", `--input-type=${type}`, "--eval", program];
  expect(execFileSync(process.execPath, flags, { encoding: "utf8" })).toMatch(frame);
});

describe.each([
  ["js", (entry) => import(new URL(`${entry}.js`, dist))],
  ["cjs", (entry) => createRequire(dist)(`./${entry}.cjs`)],
])("the .%s files", (extension, load) => {
  afterEach(() => vi.restoreAllMocks());

  test("classes keep their names, which show when an instance is printed", async () => {
    const { IntMap, KeyIndex, PerfectHash } = await load("hash");
    expect([IntMap.name, KeyIndex.name, PerfectHash.name]).toEqual(["IntMap", "KeyIndex", "PerfectHash"]);
  });

  test("releaseMemory drops the memory of every entry", async () => {
    const [main, hash, classic] = await Promise.all(["index", "hash", "classic"].map(load));
    const useAll = () => [main.sort([2, 1]), hash.PerfectHash.build([1, 2]), classic.dnnSort([2, 1])];
    useAll();
    const { Instance } = WebAssembly;
    const started = vi.spyOn(WebAssembly, "Instance").mockImplementation(function (...args) {
      return new Instance(...args);
    });
    useAll();
    expect(started).not.toHaveBeenCalled();
    main.releaseMemory();
    useAll();
    const modules = started.mock.calls.map(([module]) => module);
    expect(new Set(modules).size).toBeGreaterThanOrEqual(3);
  });

  test("a pool's perfect hash is of the class that semisort/hash exports", async () => {
    const [{ createPool }, { PerfectHash }] = await Promise.all(["parallel", "hash"].map(load));
    const pool = createPool({ threads: 1 });
    expect(await pool.buildPerfectHash([1, 2, 3])).toBeInstanceOf(PerfectHash);
    await pool.close();
  });
});
