// Has Spark write the result to a new folder. Each executor writes its own rows, and one that takes a local path for a
// folder on its own disk leaves them there, while Spark reports success. So a local folder is checked.

import { randomUUID } from "node:crypto";
import { mkdirSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { quote } from "../failure";
import { removeOnExit } from "../temporary";
import { say } from "../terminal";
import { toLocalPath, toSparkPath } from "./paths";
import { unsharedFolder } from "./plan";
import { literal, type Session } from "./session";

/** An empty file beside the folder. A worker that cannot see it is on another disk. */
export interface Marker {
  readonly path: string;
  readonly remove: () => void;
}

export function markFolder(folder: string): Marker | undefined {
  const local = toLocalPath(folder);
  if (!local) return undefined;
  const path = join(dirname(local), `.semisort-${randomUUID()}`);
  mkdirSync(dirname(local), { recursive: true });
  writeFileSync(path, "");
  return { path, remove: removeOnExit(path) };
}

/** `rows` is the size of the result. It is needed if the tasks that write run no worker, and so look for no marker. */
export async function writeFolder(session: Session, select: string, folder: string, rows?: number): Promise<void> {
  const local = toLocalPath(folder);
  try {
    // Unlike an INSERT, this refuses a folder that holds files. The option keeps its path from being taken as a pattern.
    await session.run(`CREATE TABLE result USING parquet OPTIONS (__globPaths__ false)
      LOCATION ${literal(toSparkPath(folder))} AS ${select}`);
  } catch (error) {
    if (local) removeIfEmpty(local);
    throw error;
  }
  if (local && rows !== undefined) {
    try {
      if ((await session.count("result")) !== rows) throw unsharedFolder();
    } catch (error) {
      rmSync(local, { recursive: true, force: true });
      throw error;
    }
  }
  say(`Wrote Parquet files to ${quote(folder)}.`);
}

/** Spark removes the files of a failed job, but leaves their folder. */
function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It was never made, or it holds files that are not ours to remove.
  }
}
