// Bundles the built package as a user would, prints the sizes, and fails if any outgrows its budget.

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { bundleImport } from "../test/support/bundle.js";

/** What is imported, from where, and the most kilobytes that it may take. */
const IMPORTS = [
  ["{ factorize }", "semisort", 22],
  ["{ sort }", "semisort", 22],
  ["{ closestPair }", "semisort", 64.4],
  ["{ nearest }", "semisort", 71.5],
  ["{ PointIndex }", "semisort", 75],
  ["*", "semisort", 120],
  ["*", "semisort/hash", 31.5],
  ["*", "semisort/classic", 65],
  ["*", "semisort/parallel", 200],
];

console.log("Minified and gzipped, with the Wasm:");
for (const [names, entry, budget] of IMPORTS) {
  const kilobytes = gzipSync(await bundleImport(names, entry), { level: 9 }).length / 1000;
  console.log(`${kilobytes.toFixed(1).padStart(6)} kB  ${names} from ${entry}`);
  assert.ok(kilobytes <= budget, `A bundle of ${names} from ${entry} must take at most ${budget} kB.`);
}
