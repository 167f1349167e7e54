// Needs a Python with pandas and pyarrow, which `npm run test:pandas` provides. Without one, it fails.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { runOn } from "../run.js";
import { fixture } from "./inputs.js";
import { directory, testMatrix } from "./matrix.js";

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

function readAll(paths) {
  const options = { input: JSON.stringify(paths), maxBuffer: Infinity };
  return JSON.parse(execFileSync(process.env.PYTHON ?? "python3", [beside("read.py")], options));
}

testMatrix(readAll);

test("a frame comes back from dedupe with its nullable integers, durations and zone", async () => {
  const path = join(directory, "frame.parquet");
  expect((await runOn(["dedupe", "-o", path], { frame: fixture("frame.parquet") })).failure).toBeUndefined();
  const [before, after] = readAll([beside("frame.parquet"), path]);
  expect(before.count[0]).toEqual(["number", "9007199254740993"]);
  expect(after).toEqual(Object.fromEntries(Object.entries(before).map(([name, cells]) => [name, cells.slice(1)])));
});
