import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { defaultExclude, defineConfig, type Plugin, type ViteUserConfig } from "vitest/config";

/** Imports a .wasm file as its bytes and a .txt file as its text, as the package's build does. */
const inlineFiles: Plugin = {
  name: "inline-files",
  enforce: "pre",
  load(id) {
    if (id.endsWith(".txt")) return `export default ${JSON.stringify(readFileSync(id, "utf8"))};`;
    if (!id.endsWith(".wasm")) return null;
    return `export default new Uint8Array(Buffer.from("${readFileSync(id, "base64")}", "base64"));`;
  },
};

/** Imports of the entries' sources, such as "../../src" and "../../src/hash/index.ts", lead to the built files. */
const builtEntries = [
  { find: /^.*\/src(\/index(\.ts)?)?$/, replacement: resolve("dist/index.js") },
  { find: /^.*\/src\/(hash|classic|parallel)(\/index(\.ts)?)?$/, replacement: resolve("dist/$1.js") },
];

const PANDAS_TESTS = "test/**/pandas.test.js";

/** What each `--mode` runs. The default, "test", is everything that needs neither dist/ nor Python. */
const MODES: Record<string, ViteUserConfig["test"]> = {
  test: { include: ["test/**/*.test.js"], exclude: [...defaultExclude, "test/{built,spark}/**", PANDAS_TESTS] },
  // The manual's examples reach every entry. The rest check the main calls against their oracles.
  quick: {
    include: [
      "test/docs.test.js",
      "test/released/stored.test.js",
      "test/input/{arrays,arrow,errors}.test.js",
      "test/keys/{grouping,strings,tuples}.test.js",
      "test/sort/{sort,argsort}.test.js",
      "test/groups/fold.test.js",
      "test/points/{closest-pair,near-pairs,two-sets}.test.js",
      "test/hash/{families,int-map}.test.js",
    ],
  },
  pandas: { include: [PANDAS_TESTS] },
  spark: { include: ["test/spark/*.test.js"], maxConcurrency: 2, testTimeout: 600_000 },
  built: {
    include: ["test/{built,released}/*.test.js", "test/docs.test.js"],
    alias: builtEntries,
    server: { deps: { external: [/\/dist\//] } },
  },
};

export default defineConfig(({ mode }) => ({
  plugins: [inlineFiles],
  test: { maxWorkers: "100%", testTimeout: 120_000, ...MODES[mode] },
}));
