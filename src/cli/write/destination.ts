// Where a result goes: to standard output, or to a file that is replaced only once all of it is on the disk.

import { randomBytes } from "node:crypto";
import { once } from "node:events";
import {
  accessSync,
  closeSync,
  constants,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  type Stats,
} from "node:fs";
import { open, type FileHandle } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { isatty } from "node:tty";
import { Failure, UsageFailure } from "../failure";
import { reasonOf } from "../bytes";
import { removeOnExit } from "../temporary";
import { clearProgress, escapeControls } from "../terminal";
import { backUp, warnOfBackup } from "./backup";
import { isStandardOutput, isStream } from "./streams";

/** A result, a piece at a time. */
export type Pieces = AsyncIterable<string | Uint8Array>;

const HELD_BYTES = 2 ** 23;

/** Refuses a path that cannot be written, before any time is spent on the result. */
export function checkPath(path: string): void {
  const refuse = (reason: string) => new UsageFailure(`-o ${JSON.stringify(path)} cannot be written: ${reason}.`);
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory() || path.endsWith("/") || path.endsWith(sep)) throw refuse("it is a folder. Name a file");
    if (stats) accessSync(path, constants.W_OK);
    if (!isStream(path)) accessSync(dirname(followLinks(path)), constants.W_OK);
  } catch (error) {
    const reason = codeOf(error) === "ENOENT" ? "its folder does not exist" : reasonOf(error);
    throw reason ? refuse(reason) : error;
  }
}

/** Writes the pieces to the path, or to standard output. An old file is kept if `differences` has any at the end. */
export async function deliver(pieces: Pieces, path: string | undefined, differences: () => string[]): Promise<void> {
  if (isStandardOutput(path)) return print(pieces);
  await (isStream(path) ? pour(pieces, path) : replace(pieces, path, differences));
}

async function print(pieces: Pieces): Promise<void> {
  const { stdout } = process;
  for await (const piece of pieces) {
    if (!stdout.write(stdout.isTTY ? forTerminal(piece) : piece)) await once(stdout, "drain");
  }
}

function forTerminal(piece: string | Uint8Array): string {
  if (typeof piece !== "string") throw new Failure("Parquet is not for a terminal. Give -o the name of a file.");
  clearProgress();
  return escapeControls(piece);
}

async function pour(pieces: Pieces, path: string): Promise<void> {
  const explain = explainer(path, "");
  const file = await open(path, "a").catch(explain);
  const isTerminal = isatty(file.fd);
  try {
    for await (const piece of pieces) await file.appendFile(isTerminal ? forTerminal(piece) : piece);
  } catch (error) {
    // A reader such as `head` closes the pipe early, which is not an error.
    if (codeOf(error) !== "EPIPE") explain(error);
  } finally {
    await file.close();
  }
}

async function replace(pieces: Pieces, path: string, differences: () => string[]): Promise<void> {
  const target = followLinks(path);
  const old = statSync(target, { throwIfNoEntry: false });
  const explain = explainer(path, old ? " It is left as it was." : "");
  const draft = join(dirname(target), `.semisort-${randomBytes(6).toString("hex")}.tmp`);
  let discard: (() => void) | undefined;
  let file: FileHandle | undefined;
  async function openDraft(): Promise<FileHandle> {
    discard = removeOnExit(draft);
    // Were the file created on another thread, it might appear just after a signal had tried to remove it.
    closeSync(openSync(draft, "wx", old ? 0o600 : 0o666));
    return open(draft, "r+");
  }
  try {
    for await (const piece of withLateStart(pieces)) {
      file ??= await openDraft().catch(explain);
      await file.appendFile(piece).catch(explain);
    }
    await finish(file!, old).catch(explain);
    try {
      moveIntoPlace(draft, target, differences());
    } catch (error) {
      explain(error);
    }
  } finally {
    await file?.close();
    discard?.();
  }
}

/** It is synchronous, so that no signal's handler can run between the backup and the rename. */
function moveIntoPlace(draft: string, target: string, differences: readonly string[]): void {
  const backup = differences.length > 0 ? backUp(target) : undefined;
  try {
    renameSync(draft, target);
  } catch (error) {
    if (backup) rmSync(backup);
    throw error;
  }
  if (backup) warnOfBackup(differences, backup);
}

/**
 * The pieces, with the first ones joined. There is always one. While a draft exists Ctrl-C waits for the next piece, so
 * none is started for a search that runs long and finds little.
 */
async function* withLateStart(pieces: Pieces): Pieces {
  let held: Buffer[] | undefined = [];
  let size = 0;
  for await (const piece of pieces) {
    if (!held) {
      yield piece;
      continue;
    }
    held.push(Buffer.from(piece));
    if ((size += piece.length) < HELD_BYTES) continue;
    yield Buffer.concat(held);
    held = undefined;
  }
  if (held) yield Buffer.concat(held);
}

/** Gives the draft the owner and mode of the old file, and flushes it to the disk. */
async function finish(file: FileHandle, old: Stats | undefined): Promise<void> {
  if (old) {
    // Only root may give a file away, and some file systems have neither owners nor modes.
    await file.chown(old.uid, old.gid).catch(() => file.chown(-1, old.gid).catch(() => {}));
    await file.chmod(old.mode & 0o777).catch(() => {});
  }
  await file.sync();
  await file.close();
}

/** The path that a chain of symbolic links ends at, whether or not a file is there yet. */
function followLinks(path: string): string {
  const folder = realpathSync.native(dirname(path));
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return join(folder, basename(path));
  const link = readlinkSync(path);
  return followLinks(isAbsolute(link) ? link : folder + sep + link);
}

/** A handler that puts the user's name for the file in place of the system's message, which may name the draft. */
function explainer(path: string, outcome: string): (error: unknown) => never {
  return (error) => {
    const reason = reasonOf(error);
    throw reason ? new Failure(`${JSON.stringify(path)} cannot be written: ${reason}.${outcome}`) : error;
  };
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}
