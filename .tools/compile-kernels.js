// Compiles each module of kernels, assembly/NAME.ts, to build/NAME.wasm, and writes its bindings to build/NAME.ts.
// Names on the command line pick modules. Flags go to the compiler: `--debug` keeps the names that a profiler shows.

import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import { writeBindings } from "./bindings.js";
import { inlineHelpers, rotateLoops } from "./tune.js";

const SHARED_MEMORY = ["--enable", "threads", "--sharedMemory", "--maximumMemory", "65536"];

/** Each module, with its own flags. */
const MODULES = {
  keys: [],
  sort: [],
  groups: [],
  points: [],
  tree: [],
  neighbors: [],
  lookups: [],
  clusters: [],
  spanning: [],
  scan: [],
  bits: [],
  bridges: [],
  hierarchy: [],
  dictionary: [],
  hash: [],
  classic: [],
  shared: SHARED_MEMORY,
};

const given = process.argv.slice(2);
const picked = given.filter((word) => word in MODULES);
const flags = given.filter((word) => !(word in MODULES));

for (const name of picked.length > 0 ? picked : Object.keys(MODULES)) {
  let program;
  const transform = {
    afterParse: rotateLoops,
    afterInitialize: (initialized) => inlineHelpers((program = initialized)),
  };
  const command = [`assembly/${name}.ts`, "--outFile", `build/${name}.wasm`, ...MODULES[name], ...flags];
  const { error } = await asc.main(command, { stderr: process.stderr, transforms: [transform] });
  if (error) process.exit(1);
  writeFileSync(`build/${name}.ts`, writeBindings(name, program, readFileSync(`build/${name}.wasm`)));
}
