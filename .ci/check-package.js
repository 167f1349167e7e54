// Installs the package outside the checkout, from a tarball and from a git URL, and uses it as a user would.
// The tarball holds the working tree. The git URL gives the last commit.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  copyFileSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, posix, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { tableFromArrays, tableToIPC } from "apache-arrow";
import { build as buildWorkbook, gridXml } from "../test/cli/workbooks/build.js";
import { findOrPackTarball } from "../test/support/tarball.js";

const root = resolve(fileURLToPath(new URL("..", import.meta.url)));
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const entryPoints = Object.keys(manifest.exports)
  .filter((subpath) => !subpath.endsWith(".json"))
  .map((subpath) => posix.join(manifest.name, subpath));

const MAX_PACKAGES = 2;
const MAX_MEGABYTES = 7;

/** Neither Node's types nor the DOM's are given, so the declarations must stand alone. */
const CONSUMER_OPTIONS = {
  strict: true,
  skipLibCheck: false,
  module: "node16",
  moduleResolution: "node16",
  target: "es2022",
  lib: ["es2022"],
  types: [],
};

function run(cwd, command, ...args) {
  execFileSync(command, args, { cwd, stdio: "inherit", timeout: 600_000 });
}

function install(project, source) {
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), JSON.stringify({ private: true }));
  run(project, "npm", "install", "--no-audit", "--no-fund", source);
}

function checkWeight(project) {
  const { packages } = JSON.parse(readFileSync(join(project, "package-lock.json"), "utf8"));
  const added = Object.keys(packages).filter((path) => path !== "");
  const folder = join(project, "node_modules");
  const files = readdirSync(folder, { recursive: true }).map((path) => lstatSync(join(folder, path)));
  const megabytes = files.reduce((sum, { size }) => sum + size, 0) / 1e6;
  console.log(`The install takes ${megabytes.toFixed(2)} MB: ${added.join(", ")}.`);
  assert.ok(added.length <= MAX_PACKAGES, `An install must add at most ${MAX_PACKAGES} packages.`);
  assert.ok(megabytes <= MAX_MEGABYTES, `An install must take at most ${MAX_MEGABYTES} MB.`);
}

/** From the same source, TypeScript emits `import` for an .mts file and `require` for a .cts file. */
function compileConsumers(project) {
  const reexports = entryPoints.map((name, index) => `export * as entry${index} from "${name}";\n`).join("");
  for (const extension of ["mts", "cts"]) {
    copyFileSync(join(root, ".ci/consumer.ts"), join(project, `consumer.${extension}`));
    writeFileSync(join(project, `entries.${extension}`), reexports);
  }
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions: CONSUMER_OPTIONS }));
  run(project, process.execPath, tsc);
}

async function compareExports(project) {
  const imported = await import(pathToFileURL(join(project, "entries.mjs")));
  const require = createRequire(join(project, "package.json"));
  entryPoints.forEach((name, index) => {
    const names = Object.keys(imported[`entry${index}`]);
    assert.notEqual(names.length, 0, `${name} exports nothing.`);
    assert.deepEqual(Object.keys(require(name)).sort(), names.sort(), `${name} differs between require and import.`);
  });
}

/** Each format has a lazy chunk with a bundled library in it, which only a file of that format loads. */
function checkCommand(project) {
  const semisort = (args, input) => execFileSync("npx", ["--no", "semisort", ...args], { cwd: project, input });
  const closest = (file, input) => JSON.parse(semisort(["closest", file, "--json"], input));
  const expected = { i: 0, j: 2, distance: 5 };
  const columns = { x: [0, 9, 3], y: [0, 9, 4] };
  const rows = [["x", "y"], ...columns.x.map((x, row) => [x, columns.y[row]])];
  const csv = rows.join("\n");

  assert.deepEqual(closest("-", csv), expected);
  semisort(["dedupe", "-", "-o", "points.parquet"], csv);
  writeFileSync(join(project, "points.arrow"), tableToIPC(tableFromArrays(columns), "file"));
  writeFileSync(join(project, "points.json"), JSON.stringify(columns));
  writeFileSync(join(project, "points.xlsx"), buildWorkbook(gridXml(rows)));
  for (const file of ["points.parquet", "points.arrow", "points.json", "points.xlsx"]) {
    assert.deepEqual(closest(file), expected, `The command misreads ${file}.`);
  }
}

async function check(project, source) {
  install(project, source);
  checkWeight(project);
  compileConsumers(project);
  await compareExports(project);
  run(project, process.execPath, "consumer.mjs");
  run(project, process.execPath, "consumer.cjs");
  checkCommand(project);
  console.log(`Installed from ${source}: types, import and require work for ${entryPoints.join(", ")}.`);
}

const directory = mkdtempSync(join(tmpdir(), "semisort-package-"));
try {
  await check(join(directory, "from-tarball"), findOrPackTarball(directory));
  await check(join(directory, "from-git"), `git+${pathToFileURL(root)}`);
} finally {
  rmSync(directory, { recursive: true, force: true });
}
