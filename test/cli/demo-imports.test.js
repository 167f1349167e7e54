// The linter holds the demo to a few of the command's files, but cannot follow what those import in turn.

import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { expect, test } from "vitest";

test("the files that the demo may import reach no module of Node", async () => {
  const allowed = readFileSync(".oxlintrc.json", "utf8").matchAll(/"!\*\*\/(src\/cli\/[^"]+)"/g);
  const entryPoints = Array.from(allowed, ([, path]) => `${path}.ts`);
  expect(entryPoints).not.toEqual([]);
  const { metafile } = await build({
    entryPoints,
    bundle: true,
    packages: "external",
    outdir: "unwritten",
    write: false,
    metafile: true,
  });
  const imports = Object.values(metafile.inputs).flatMap((file) => file.imports);
  const outside = imports.filter(({ external, path }) => external && !path.startsWith(".")).map(({ path }) => path);
  expect(new Set(outside)).toEqual(new Set(["papaparse"]));
});
