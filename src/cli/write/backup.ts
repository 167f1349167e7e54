// The rule for a result that replaces its own input, for every command and format: if the new file lacks or changes
// anything but the duplicates that `dedupe` was asked to drop, the old file stays beside it.

import { constants, copyFileSync, fstatSync, linkSync, statSync, type BigIntStats } from "node:fs";
import { takeLosses } from "../losses";
import type { Sheet } from "../read/sheet";
import { say } from "../terminal";
import type { Format } from "./formats";
import { isComputed, type Table } from "./table";

const STANDARD_INPUT = 0;
const MAX_LISTED = 5;

/** The results that can hold the whole rows of each format as they were. Their writers report the finer losses. */
const LIKE_FORMATS: Partial<Record<Sheet["format"], readonly Format[]>> = {
  CSV: ["CSV", "TSV"],
  JSON: ["JSON", "JSON Lines"],
  GeoJSON: ["GeoJSON", "JSON", "JSON Lines"],
  Parquet: ["Parquet"],
};

/** Whether the path is one of the inputs, under any name or link, or as a standard input that was redirected. */
export function isInput(path: string, inputs: readonly string[]): boolean {
  const output = identityOf(path);
  return output !== undefined && inputs.some((input) => identityOf(input) === output);
}

function identityOf(file: string): string | undefined {
  const stats: BigIntStats | undefined =
    file === "-"
      ? fstatSync(STANDARD_INPUT, { bigint: true })
      : statSync(file, { bigint: true, throwIfNoEntry: false });
  return stats?.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
}

/** How a table that has been written to its end differs from its input. Each clause can follow "the new file". */
export function differencesOf({ source, columns }: Table, format: Format): string[] {
  if (!source) return ["holds the result in place of the input's rows"];
  if (!LIKE_FORMATS[source.format]?.includes(format)) return [`is ${format}, where the old one is ${source.format}`];
  return [...(columns.some(isComputed) ? ["has new columns"] : []), ...takeLosses()];
}

/** Gives the file a second name, the first of NAME.bak, NAME.bak.2 and so on that is free, and returns that name. */
export function backUp(path: string): string {
  for (let number = 1; ; number++) {
    const backup = number === 1 ? `${path}.bak` : `${path}.bak.${number}`;
    try {
      linkOrCopy(path, backup);
      return backup;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  }
}

/** A link costs no time and no room, but not every file system has them. Neither way overwrites a file. */
function linkOrCopy(path: string, backup: string): void {
  try {
    linkSync(path, backup);
  } catch {
    copyFileSync(path, backup, constants.COPYFILE_EXCL);
  }
}

/** Says what differs, and where the old file is. */
export function warnOfBackup(differences: readonly string[], backup: string): void {
  const rest = differences.length > MAX_LISTED ? "; and differs in more ways" : "";
  const listed = differences.slice(0, MAX_LISTED).join("; ");
  say(`Warning: the new file ${listed}${rest}. The old file is kept as ${JSON.stringify(backup)}.`);
}
