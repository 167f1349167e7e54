// The two esbuild plugins that the package and the pool's worker are bundled with.

import { readFileSync } from "node:fs";

/**
 * Imports a .wasm file as a function that gives its bytes. With esbuild's own `binary` loader, every module would be
 * decoded on import, and a user's bundler could not drop those that their program never calls.
 */
export const inlineWasm = onLoad("inline-wasm", /\.wasm$/, (path) => {
  return `import { fromHex } from "../.tools/hex.js";
    export default () => fromHex("${readFileSync(path, "hex")}");`;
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

function onLoad(name, filter, contentsOf) {
  return { name, setup: (build) => build.onLoad({ filter }, ({ path }) => ({ contents: contentsOf(path) })) };
}
