// The command's one kind of temporary file. It keeps a pipe that must be read twice, and rows that do not fit in memory.

import { randomUUID } from "node:crypto";
import { openSync, read, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { Failure } from "./failure";
import { reasonOf } from "./bytes";
import { removeOnExit } from "./temporary";

const OWNER_ONLY = 0o600;
const CHUNK_BYTES = 2 ** 16;

/** A private file that lasts as long as the process. */
export class Spool {
  /** Opens the copy, for a reader that seeks. */
  readonly path: string;
  private readonly descriptor: number;
  private isWhole = false;

  constructor() {
    const name = join(tmpdir(), `semisort-${randomUUID()}`);
    this.descriptor = explained(() => openSync(name, "wx+", OWNER_ONLY));
    if (process.platform === "win32") {
      removeOnExit(name);
      this.path = name;
    } else {
      // A file without a name is gone however the process ends.
      unlinkSync(name);
      this.path = `/dev/fd/${this.descriptor}`;
    }
  }

  append(bytes: Buffer): void {
    explained(() => writeFileSync(this.descriptor, bytes));
  }

  /** Some of the bytes that were appended. */
  readAt(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, readSync(this.descriptor, bytes, 0, length, position));
  }

  /** Passes the bytes on, and keeps them. */
  async *tee(bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of bytes) {
      this.append(chunk);
      yield chunk;
    }
    this.isWhole = true;
  }

  /** Keeps all of the bytes. */
  async fill(bytes: AsyncIterable<Buffer>): Promise<void> {
    const chunks = this.tee(bytes);
    while (!(await chunks.next()).done);
  }

  /** The bytes that were kept. */
  async *replay(): AsyncGenerator<Buffer> {
    if (!this.isWhole) throw new Error("A pipe is read again before its first reading has ended.");
    for (let position = 0; ;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const { bytesRead } = await promisify(read)(this.descriptor, chunk, 0, chunk.length, position);
      if (bytesRead === 0) return;
      position += bytesRead;
      yield chunk.subarray(0, bytesRead);
    }
  }
}

function explained<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const fault = `A temporary file cannot be written in ${JSON.stringify(tmpdir())}: ${reasonOf(error)}.`;
    throw new Failure(`${fault} Set TMPDIR to a folder with room.`);
  }
}
