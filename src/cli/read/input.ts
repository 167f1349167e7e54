// The bytes of an input, as often and in whatever order a reader needs them.

import { statSync } from "node:fs";
import { Failure } from "../failure";
import { addLoss } from "../losses";
import { Spool } from "../spool";
import { readBytes } from "../bytes";
import { gunzip, isGzip } from "./gzip";
import { peekBytes } from "./stream";

/** One reading of an input, unpacked if it is gzip. A reader takes it either as a stream or as a file. */
export interface Content {
  /** The first bytes, which tell the format. */
  readonly start: Buffer;
  stream(): AsyncGenerator<Buffer>;
  /** The path of a file that holds the bytes. */
  toFile(): Promise<string>;
}

/** A file, or standard input for "-". A pipe is copied if it is read twice, and a pipe or gzip if the reader seeks. */
export class Input {
  private readonly version?: string;
  private copy?: Spool;

  constructor(
    private readonly file: string,
    private readonly isReadTwice: boolean,
  ) {
    this.version = versionOf(file);
  }

  async read(): Promise<Content> {
    const stored = await peekBytes(this.copy?.replay() ?? readBytes(this.file));
    const isPacked = !this.copy && isGzip(stored.start);
    if (isPacked) addLoss("is not packed with gzip");
    const { start, all } = isPacked ? await peekBytes(gunzip(stored.all)) : stored;
    const isPipe = this.version === undefined;
    return {
      start,
      stream: () => (isPipe && this.isReadTwice && !this.copy ? (this.copy = new Spool()).tee(all) : all),
      toFile: async () => {
        if ((isPipe || isPacked) && !this.copy) await (this.copy = new Spool()).fill(all);
        return this.copy?.path ?? this.file;
      },
    };
  }

  /** Refuses a file that is no longer the one that was first read. */
  checkUnchanged(): void {
    if (this.copy || versionOf(this.file) === this.version) return;
    throw new Failure(`${JSON.stringify(this.file)} changed while it was being read. Run the command again.`);
  }
}

/** What changes when a file is written or replaced. A pipe has none, and a missing file is refused when it is read. */
function versionOf(file: string): string | undefined {
  if (file === "-") return undefined;
  try {
    const stats = statSync(file, { bigint: true });
    return stats.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeNs}` : undefined;
  } catch {
    return undefined;
  }
}
