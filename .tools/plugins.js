// The esbuild plugins that the package and the pool's worker are bundled with.

import { readFileSync } from "node:fs";
import { basename } from "node:path";

/**
 * Imports a .wasm file as a function that gives its bytes. With esbuild's own `binary` loader, every module would be
 * decoded on import, and a user's bundler could not drop those that their program never calls.
 */
export const inlineWasm = onLoad("inline-wasm", /\.wasm$/, (path) => {
  return `import { fromHex } from "../.tools/hex.js";
    export const hex = "${readFileSync(path, "hex")}";
    export default () => fromHex(hex);`;
});

/** In a pool's worker, a .wasm file is an entry of a table that `workerText` puts before the script. */
export const lookUpWasm = onLoad("look-up-wasm", /\.wasm$/, (path) => {
  return `import { fromHex } from "../.tools/hex.js";
    export default () => fromHex(WASM_TABLE.${basename(path, ".wasm")});`;
});

/** A worker's whole text. `hexOf` gives the table's entry for each of the modules that the script uses. */
export function workerText(script, modules, hexOf) {
  return `"use strict";const WASM_TABLE={${modules.map((name) => `${name}:"${hexOf(name)}"`)}};${script}`;
}

/** Fills the worker's table on import, from the library's own strings, so that no build holds a module twice. */
export const shareWorkerWasm = onLoad("share-worker-wasm", /build.worker\.txt$/, (path) => {
  const { script, modules } = JSON.parse(readFileSync(path.replace(/txt$/, "json"), "utf8"));
  const imports = modules.map((name) => `import { hex as ${name} } from "./${name}.wasm";`);
  const table = workerText("", modules, (name) => `\${${name}}`);
  return `${imports.join("\n")}
    export default \`${table}\` + ${JSON.stringify(script)};`;
});

/** The loader touches two globals on import. The library needs neither statement, and each throws somewhere. */
const LOADER_PATCHES = [
  // This write throws where the built-in objects are frozen.
  ["Object.hasOwn = Object.hasOwn ||", "const unusedPolyfill ="],
  // jsdom has no TextDecoder. The loader uses it only for strings, which no kernel returns.
  ['new TextDecoder("utf-16le", { fatal: true })', "undefined"],
];

export const patchLoader = onLoad("patch-loader", /@assemblyscript.loader.index\.js$/, (path) => {
  let source = readFileSync(path, "utf8");
  for (const [text, replacement] of LOADER_PATCHES) {
    if (!source.includes(text)) throw new Error(`The loader no longer has "${text}". Update LOADER_PATCHES.`);
    source = source.replace(text, replacement);
  }
  return source;
});

/** A top-level constant in capitals: its declaration, and its value, which is one line or a list. */
const CONSTANT = /^((?:export )?const [A-Z][A-Z\d_]*(?:: [^=\n]+)? = )(.+|\[\n(?: .*\n)+\].*);$/gm;
/** Arithmetic, a spread, or the use of a property. */
const COMPUTATION = / (?:\*\*|[*/+]) |\.[A-Za-z]/;

/**
 * A user's bundler keeps an unused `2 ** 26` or `[...OPTIONS, "out"]`, for fear of a side effect. So each computed constant
 * is marked as having none. No line moves, so the lines of the source maps stay true.
 */
export const markConstantsPure = onLoad("mark-constants-pure", /[\\/]src[\\/].*\.ts$/, (path) => {
  return readFileSync(path, "utf8").replace(CONSTANT, (line, declaration, value) =>
    COMPUTATION.test(value) ? `${declaration}/* @__PURE__ */ (() => (${value}))();` : line,
  );
});

function onLoad(name, filter, contentsOf) {
  const load = ({ path }) => ({ contents: contentsOf(path), loader: path.endsWith(".ts") ? "ts" : "js" });
  return { name, setup: (build) => build.onLoad({ filter }, load) };
}
