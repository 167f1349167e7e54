// Bundles the built package as a user would, prints the sizes, and fails if any outgrows its limit.

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { bundleImport } from "../test/support/bundle.js";

/**
 * What is imported, from where, and its budget in kilobytes. An import that misses its budget also has a guard, a little
 * above its size. The budget stays as the target, and the guard keeps the miss from growing.
 */
const IMPORTS = [
  ["{ factorize }", "semisort", 22],
  ["{ sort }", "semisort", 22],
  ["{ closestPair }", "semisort", 64.4, 78.3],
  ["{ nearest }", "semisort", 71.5, 95.3],
  ["{ PointIndex }", "semisort", 75, 112.2],
  ["*", "semisort", 120, 182.4],
  ["*", "semisort/hash", 31.5],
  ["*", "semisort/classic", 65],
  ["*", "semisort/parallel", 200, 257],
];

console.log("Minified and gzipped, with the Wasm:");
for (const [names, entry, budget, limit = budget] of IMPORTS) {
  const kilobytes = gzipSync(await bundleImport(names, entry), { level: 9 }).length / 1000;
  const miss = kilobytes > budget ? `, which misses its budget of ${budget} kB` : "";
  console.log(`${kilobytes.toFixed(1).padStart(6)} kB  ${names} from ${entry}${miss}`);
  assert.ok(kilobytes <= limit, `A bundle of ${names} from ${entry} must take at most ${limit} kB.`);
}
