import { execFileSync } from "node:child_process";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** The path of the packed package: the one that SEMISORT_TARBALL names, or else a new one, built into `directory`. */
export function findOrPackTarball(directory) {
  if (process.env.SEMISORT_TARBALL) return resolve(process.env.SEMISORT_TARBALL);
  const cwd = fileURLToPath(new URL("../..", import.meta.url));
  const log = execFileSync("npm", ["pack", "--silent", "--pack-destination", directory], { cwd, encoding: "utf8" });
  return join(directory, log.trim().split("\n").at(-1));
}
