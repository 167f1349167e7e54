import { createReadStream, fstatSync, statSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { Failure } from "./failure";
import { checkInputSize } from "./limits";
import { showProgress } from "./terminal";

const STANDARD_INPUT = 0;

/** The bytes of a file, or of standard input for "-". */
export async function* readBytes(file: string): AsyncGenerator<Buffer> {
  try {
    const stats = file === "-" ? fstatSync(STANDARD_INPUT) : statSync(file);
    const size = stats.isFile() ? stats.size : 0;
    checkInputSize(size);
    let done = 0;
    for await (const chunk of file === "-" ? process.stdin : createReadStream(file)) {
      checkInputSize((done += chunk.length));
      showProgress("Reading", size > 0 ? `${Math.floor((100 * done) / size)}%` : `${Math.floor(done / 2 ** 20)} MiB`);
      yield chunk;
    }
  } catch (error) {
    const reason = reasonOf(error);
    throw reason ? new Failure(`${JSON.stringify(file)} cannot be read: ${reason}.`) : error;
  }
}

/** The system's words for an error of its own, such as "permission denied". */
export function reasonOf(error: unknown): string | undefined {
  return getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
}
