// Bundles a pool's worker into one script, which the `parallel` entry imports as text, so users have no file to serve.

import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";
import { lookUpWasm, patchLoader, workerText } from "./plugins.js";

const worker = {
  entryPoints: ["src/parallel/worker/main.ts"],
  bundle: true,
  target: "es2022",
  // A user's minifier cannot reach into a string. The package also holds it three times.
  minify: true,
};

// For pages whose content security policy forbids a worker made from text. Base64 keeps the install smaller.
await build({ ...worker, outfile: "build/worker-file.js", loader: { ".wasm": "binary" }, plugins: [patchLoader] });

const plugins = [lookUpWasm, patchLoader];
const { outputFiles, metafile } = await build({ ...worker, write: false, metafile: true, plugins });
const [{ text: script }] = outputFiles;
const [{ inputs }] = Object.values(metafile.outputs);
const modules = Object.keys(inputs)
  .filter((path) => path.endsWith(".wasm") && inputs[path].bytesInOutput > 0)
  .map((path) => basename(path, ".wasm"));
const hexOf = (name) => readFileSync(`build/${name}.wasm`, "hex");

writeFileSync("build/worker.txt", workerText(script, modules, hexOf));
// The package puts the same text together from these parts.
writeFileSync("build/worker.json", JSON.stringify({ script, modules }));
