// Installs the packed package in a new project, and runs smoke.js there under each runtime, and then Jest.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { findOrPackTarball } from "../support/tarball.js";

const SCRIPTS = ["smoke.js", "with-threads.js", "freeze.js", "frozen.js", "workerd.js", "jsdom.test.cjs"];

const here = import.meta.dirname;
const project = mkdtempSync(join(tmpdir(), "semisort-runtimes-"));
const env = { ...process.env, PWD: project, NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };

const binary = (name) => join(here, "node_modules/.bin", name);

function run(command, ...args) {
  return execFileSync(command, args, { cwd: project, env, encoding: "utf8", timeout: 120_000 }).trim();
}

function install() {
  writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
  run("npm", "install", "--no-audit", "--no-fund", findOrPackTarball(project));
  for (const file of SCRIPTS) copyFileSync(join(here, file), join(project, file));
}

/** Bundles as Wrangler does: with the `workerd` condition, and each .wasm file as a module of its own. */
function bundleForWorkerd() {
  buildSync({
    absWorkingDir: project,
    entryPoints: ["workerd.js"],
    outdir: "bundle",
    bundle: true,
    format: "esm",
    conditions: ["workerd"],
    loader: { ".wasm": "copy" },
  });
}

function configureWorkerd(flag) {
  const wasm = readdirSync(join(project, "bundle")).filter((name) => name.endsWith(".wasm"));
  const modules = [
    '(name = "main.js", esModule = embed "bundle/workerd.js")',
    ...wasm.map((name) => `(name = "${name}", wasm = embed "bundle/${name}")`),
  ];
  const worker = `modules = [${modules}], compatibilityDate = "2026-01-01", compatibilityFlags = ["${flag}"]`;
  writeFileSync(
    join(project, `${flag}.capnp`),
    `using Workerd = import "/workerd/workerd.capnp";
     const config :Workerd.Config = (services = [(name = "smoke", worker = (${worker}))]);`,
  );
  return `${flag}.capnp`;
}

function check(runtime, ...args) {
  const command = runtime === "node" ? process.execPath : binary(runtime);
  assert.match(run(command, ...args), /passed$/);
  console.log(`${runtime} ${args.join(" ")}: passed on ${run(command, "--version").split("\n")[0]}`);
}

try {
  install();
  check("node", "--frozen-intrinsics", "--no-warnings", "frozen.js");
  check("bun", "--no-install", "with-threads.js");
  check("deno", "run", "with-threads.js");
  bundleForWorkerd();
  for (const flag of ["no_nodejs_compat", "nodejs_compat"]) check("workerd", "test", configureWorkerd(flag));
  const jsdom = join(here, "node_modules/jest-environment-jsdom");
  run(binary("jest"), `--env=${jsdom}`, "--testRegex=jsdom.test.cjs$", "--testTimeout=60000", "--no-cache");
} finally {
  rmSync(project, { recursive: true, force: true });
}
