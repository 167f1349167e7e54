// Bundles the built package as a user would, prints the sizes, and fails if a single call outgrows its budget.

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { bundleImport } from "../test/support/bundle.js";

/** What is imported, from where, and the most kilobytes that it may take. */
const IMPORTS = [
  ["{ factorize }", "semisort", 22],
  ["{ sort }", "semisort", 22],
  ["{ closestPair }", "semisort", 55],
  ["{ nearest }", "semisort"],
  ["*", "semisort"],
  ["*", "semisort/hash"],
  ["*", "semisort/classic"],
  ["*", "semisort/parallel"],
];

console.log("Minified and gzipped, with the Wasm:");
for (const [names, entry, budget = Infinity] of IMPORTS) {
  const kilobytes = gzipSync(await bundleImport(names, entry), { level: 9 }).length / 1000;
  console.log(`${kilobytes.toFixed(1).padStart(6)} kB  ${names} from ${entry}`);
  assert.ok(kilobytes <= budget, `A bundle of ${names} must take at most ${budget} kB.`);
}
