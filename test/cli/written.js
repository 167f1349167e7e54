// Runs a command whose result goes to a file.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { takeLosses } from "../../src/cli/losses";
import { runOn } from "./run.js";

/** The text of a result with that ending, the notes, and what the result lacks of its input. */
export async function written(line, files, ending) {
  const directory = mkdtempSync(join(tmpdir(), "semisort-written-"));
  const output = join(directory, `out.${ending}`);
  try {
    takeLosses();
    const { notes, failure } = await runOn([...line.split(" "), "-o", output], files);
    if (failure) throw new Error(failure);
    return { text: readFileSync(output, "utf8"), notes, losses: takeLosses() };
  } finally {
    rmSync(directory, { recursive: true });
  }
}
