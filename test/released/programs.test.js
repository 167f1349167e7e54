// TypeScript that compiled against a release compiles against the built package. Each program was checked against the
// declarations of its own release, so if one fails, the types are wrong and not the program.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import released from "./names.json";

const FOLDER = join(import.meta.dirname, "programs");

test.runIf(import.meta.env.MODE === "built")("the program of each release compiles in strict mode", () => {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const { stdout, status } = spawnSync(process.execPath, [tsc, "-p", FOLDER], { encoding: "utf8" });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});

test.each(Object.keys(released))("the programs use every released export of %s", (entry) => {
  const programs = readdirSync(FOLDER).map((name) => readFileSync(join(FOLDER, name), "utf8"));
  const used = new Set(programs.join().match(/\b(main|hash|classic|parallel)\.\w+/g));
  const namespace = entry === "." ? "main" : entry.slice("./".length);
  expect(Object.keys(released[entry].declared).filter((name) => !used.has(`${namespace}.${name}`))).toEqual([]);
});
