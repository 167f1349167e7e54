// The application in app/, with the packed package installed, as each tool builds it when given no settings.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import * as esbuild from "esbuild";
import sirv from "sirv";
import * as vite from "vite";
import webpack from "webpack";
import { findOrPackTarball } from "../support/tarball.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Gives the directory of a new project. */
export function createProject() {
  const project = mkdtempSync(join(tmpdir(), "semisort-browser-"));
  const tarball = findOrPackTarball(project);
  cpSync(here("app"), project, { recursive: true });
  writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
  execFileSync("npm", ["install", "--no-audit", "--no-fund", "--loglevel=error", tarball], { cwd: project });
  return project;
}

/** Each is given a project, an empty directory, a function to warn with and the server. It gives a handler of requests. */
export const BUILDS = {
  async "Vite's dev server"(project, _, warn, server) {
    const settings = { middlewareMode: true, hmr: { server } };
    const dev = await vite.createServer({ ...viteSettings(project, warn), server: settings });
    server.once("close", () => dev.close());
    return dev.middlewares;
  },

  async "Vite's build"(project, outDir, warn) {
    await vite.build({ ...viteSettings(project, warn), build: { outDir } });
    return sirv(outDir);
  },

  async webpack(project, path, warn) {
    const stats = await promisify(webpack)({
      mode: "production",
      context: project,
      entry: "./main.js",
      output: { path },
    });
    const { errors, warnings } = stats.toJson();
    for (const { message } of [...errors, ...warnings]) warn(message);
    return serveWithPage(project, path);
  },

  esbuild: buildWithEsbuild({}),

  "esbuild, with the worker as an entry": buildWithEsbuild({
    entryPoints: { main: "main.js", "parallel-worker": "node_modules/semisort/dist/parallel-worker.js" },
    format: "esm",
  }),

  "a module script"(project, directory) {
    cpSync(join(project, "node_modules/semisort"), join(directory, "semisort"), { recursive: true });
    const source = readFileSync(join(project, "main.js"), "utf8");
    const toPath = (_, entry = "/index") => `"./semisort/dist${entry}.js"`;
    writeFileSync(join(directory, "main.js"), source.replace(/"semisort(\/\w+)?"/g, toPath));
    return serveWithPage(project, directory);
  },
};

function viteSettings(root, warn) {
  return {
    root,
    customLogger: { ...vite.createLogger("silent"), warn, warnOnce: warn, error: warn },
    logLevel: "warn",
  };
}

function buildWithEsbuild(settings) {
  return async (project, outdir, warn) => {
    const { warnings } = await esbuild.build({
      absWorkingDir: project,
      entryPoints: ["main.js"],
      bundle: true,
      outdir,
      ...settings,
    });
    for (const { text } of warnings) warn(text);
    return serveWithPage(project, outdir);
  };
}

function serveWithPage(project, directory) {
  cpSync(join(project, "index.html"), join(directory, "index.html"));
  return sirv(directory);
}

/** Builds the project and serves it. The site's `headers` give those of each response, and may be replaced. */
export async function startSite(project, build) {
  const server = createServer();
  const site = { warnings: [], headers: () => ({}), close: () => server.close().closeAllConnections() };
  const handle = await build(project, mkdtempSync(join(project, "out-")), (text) => site.warnings.push(text), server);
  server.on("request", (request, response) => {
    if (request.url === "/favicon.ico") return response.writeHead(204).end();
    for (const header of Object.entries(site.headers(request.url))) response.setHeader(...header);
    handle(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return Object.assign(site, { url: `http://127.0.0.1:${server.address().port}/` });
}
