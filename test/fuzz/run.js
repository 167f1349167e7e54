// The `npm run fuzz` command. The cases run in a worker, so that one which never ends can be named too.

import { randomInt } from "node:crypto";
import { parseArgs } from "node:util";
import { Worker } from "node:worker_threads";
import { build } from "esbuild";

const BUNDLE = "build/fuzz.js";
const STUCK_SECONDS = 60;

const flag = (value) => ({ type: "string", default: String(value) });
const { values } = parseArgs({
  options: {
    cases: flag(100_000),
    seconds: flag(Infinity),
    seed: flag(randomInt(2 ** 30)),
    checked: { type: "boolean", default: false },
  },
});
const [cases, seconds, seed] = [values.cases, values.seconds, values.seed].map(Number);
if (!(cases >= 1 && seconds > 0 && Number.isInteger(seed))) {
  throw new RangeError("--cases and --seconds take positive numbers, and --seed a whole one.");
}

await build({
  entryPoints: ["test/fuzz/cases.js"],
  outfile: BUNDLE,
  bundle: true,
  format: "esm",
  target: "es2022",
  packages: "external",
  loader: { ".wasm": "binary" },
});

const finished = new Uint32Array(new SharedArrayBuffer(4));
const worker = new Worker(`./${BUNDLE}`, {
  workerData: { cases, seconds, seed, checked: values.checked, finished },
  // The oracles make much short-lived garbage.
  resourceLimits: { maxYoungGenerationSizeMb: 192 },
});
console.log(`Fuzzing from seed ${seed}${values.checked ? ", with checked kernels" : ""}.`);

function fail(reason) {
  const replay = `npm run fuzz -- --seed ${seed + finished[0]} --cases 1${values.checked ? " --checked" : ""}`;
  console.error(`${reason}\n\nFailed after ${finished[0]} cases. To replay this one:\n  ${replay}`);
  process.exit(1);
}

let lastSeen = -1;
setInterval(() => {
  if (finished[0] === lastSeen) fail(`A case has run for over ${STUCK_SECONDS} seconds.`);
  lastSeen = finished[0];
  console.log(`${lastSeen} cases so far.`);
}, 1000 * STUCK_SECONDS).unref();

worker.on("error", (error) => fail(error.stack ?? error));
worker.on("message", ({ counts, elapsed }) => {
  for (const [call, count] of counts) console.log(`${String(count).padStart(9)}  ${call}`);
  console.log(`${finished[0]} cases passed in ${elapsed.toFixed(1)} s.`);
});
