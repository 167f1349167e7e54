// The command's libraries are bundled, so their licences must ship with it.

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Up to the last `node_modules/NAME`, so that a package nested in another counts as itself. */
const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

/** An esbuild plugin that writes to one file the licence of every package that the build has read. */
export function collectLicenses(file) {
  return {
    name: "collect-licenses",
    setup(build) {
      build.initialOptions.metafile = true;
      build.onEnd(({ metafile }) => {
        if (!metafile) return;
        const folders = Object.keys(metafile.inputs).flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []);
        mkdirSync(dirname(file), { recursive: true });
        writeFileSync(file, [...new Set(folders)].toSorted().map(noticeOf).join("\n"));
      });
    },
  };
}

function noticeOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const license = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!license) throw new Error(`${name} has no licence file, so it cannot be bundled.`);
  return `===== ${name} ${version} =====\n\n${readFileSync(join(folder, license), "utf8").trim()}\n`;
}
