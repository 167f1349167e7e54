// Helpers for input that comes in pieces.

/** Takes items from a stream until `isEnough` says so. `all` then gives the whole stream, those items included. */
export async function peek<Item>(
  stream: AsyncGenerator<Item>,
  isEnough: (item: Item) => boolean,
): Promise<{ head: Item[]; all: AsyncGenerator<Item>; isWhole: boolean }> {
  const head: Item[] = [];
  let step = await stream.next();
  for (; !step.done; step = await stream.next()) {
    head.push(step.value);
    if (isEnough(step.value)) break;
  }
  async function* all(): AsyncGenerator<Item> {
    yield* head;
    yield* stream;
  }
  return { head, all: all(), isWhole: step.done ?? false };
}

/** The most bytes that the format and the encoding are told from. */
export const SNIFFED_BYTES = 1024;

/** The first bytes of a stream, and the whole stream. */
export async function peekBytes(
  bytes: AsyncGenerator<Buffer>,
): Promise<{ start: Buffer; all: AsyncGenerator<Buffer> }> {
  let size = 0;
  const { head, all } = await peek(bytes, (chunk) => (size += chunk.length) >= SNIFFED_BYTES);
  return { start: Buffer.concat(head).subarray(0, SNIFFED_BYTES), all };
}

/** Any line end. Text mode on Windows turns "\r\n" into "\r\r\n". */
export const LINE_END = /\r\r?\n|\r|\n/g;

/** Whether a line end ends with the character at `at`. */
export function endsLine(text: string, at: number): boolean {
  if (text[at] !== "\r") return text[at] === "\n";
  return text[at + 1] !== "\n" && !text.startsWith("\r\n", at + 1);
}

/** The text with "\n" for every line end. */
export function unifyLineEnds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\r?\n|\r/g, "\n") : text;
}

/** Cuts text that comes in pieces at each "\n". */
export class LineCutter {
  /** What follows the last line end so far. */
  rest = "";

  /** The lines that end in this piece. */
  cut(piece: string): string[] {
    const lines = piece.split("\n");
    lines[0] = this.rest + lines[0];
    this.rest = lines.pop()!;
    return lines;
  }
}

/** The number of line ends in the text. */
export function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\r"); at >= 0; at = text.indexOf("\r", at + 1)) if (endsLine(text, at)) count++;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}
