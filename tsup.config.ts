import { copyFile, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { defineConfig, type Options } from "tsup";
import { collectLicenses } from "./.tools/licenses.js";
import { inlineWasm, markConstantsPure, patchLoader, shareWorkerWasm } from "./.tools/plugins.js";

const common: Options = {
  entry: {
    index: "src/index.ts",
    hash: "src/hash/index.ts",
    classic: "src/classic/index.ts",
    parallel: "src/parallel/index.ts",
  },
  platform: "neutral",
  target: "es2022",
  noExternal: ["@assemblyscript/loader"],
  // Entries share their common code, and with it their scratch memory.
  splitting: true,
  // Rollup then writes the CommonJS. The default, Sucrase, would turn each `??` into a call and a closure.
  treeshake: { moduleSideEffects: false },
};

const library: Options = {
  ...common,
  format: ["esm", "cjs"],
  sourcemap: true,
  // `npm run typecheck` checks the types. Checking them here too would triple the time, and change no declaration.
  dts: { compilerOptions: { noCheck: true } },
  esbuildPlugins: [inlineWasm, markConstantsPure, patchLoader, shareWorkerWasm],
  esbuildOptions(options, { format }) {
    // A map names the file and line of the TypeScript. With its text too, the maps would outweigh the code.
    options.sourcesContent = false;
    // CommonJS has no URL of its own, so its pool does without the worker's file.
    if (format === "cjs") options.define = { "import.meta.url": "undefined" };
  },
  // The other builds run at the same time, and clean their own folders.
  clean: ["!cli/**", "!workerd/**"],
  async onSuccess() {
    await copyFile("build/worker-file.js", "dist/parallel-worker.js");
    await copyFile("node_modules/assemblyscript/LICENSE", "dist/assemblyscript-loader.LICENSE");
    await dropCommonJsMaps();
  },
};

/** A second set of maps would be a tenth of the install, and tsup writes maps for both formats or for neither. */
async function dropCommonJsMaps(): Promise<void> {
  for (const name of await readdir("dist")) {
    if (!name.endsWith(".cjs")) continue;
    const path = `dist/${name}`;
    const code = await readFile(path, "utf8");
    await writeFile(path, code.replace(/^\/\/# sourceMappingURL=.*\n?/gm, ""));
    await rm(`${path}.map`);
  }
}

/** workerd compiles no bytes at run time, so it imports the .wasm files. It has no threads, so it needs no worker. */
const workerd: Options = {
  ...common,
  outDir: "dist/workerd",
  format: "esm",
  loader: { ".wasm": "copy", ".txt": "empty" },
  minify: true,
  esbuildPlugins: [patchLoader],
  clean: true,
};

/** The command's libraries are development dependencies, which tsup bundles, each into the chunks that import it. */
const command: Options = {
  entry: ["src/cli/main.ts"],
  outDir: "dist/cli",
  format: "esm",
  target: "node20",
  minify: true,
  esbuildPlugins: [collectLicenses("dist/cli/LICENSES.txt")],
  // The command calls the built library, as any other user does.
  external: ["../index.js"],
  clean: ["!spark-worker.cjs"],
};

/** Spark sends this one file to each executor, so it holds the library too. */
const sparkWorker: Options = {
  entry: { "spark-worker": "src/cli/spark/worker.ts" },
  outDir: "dist/cli",
  format: "cjs",
  target: "node20",
  minify: true,
  noExternal: ["@assemblyscript/loader"],
  // This file is never gzipped, so base64 is the shorter form.
  loader: { ".wasm": "binary" },
  esbuildPlugins: [patchLoader],
};

export default defineConfig([library, workerd, command, sparkWorker]);
