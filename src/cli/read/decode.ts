// From bytes to text.

import { isUtf8 } from "node:buffer";
import { Failure } from "../failure";
import { addLoss } from "../losses";
import { say } from "../terminal";
import { countLines, peekBytes, SNIFFED_BYTES } from "./stream";

/** Decodes the next bytes, which start on `line`. No bytes mean the end. */
type Decoder = (bytes: Buffer | undefined, line: number) => string;

const UTF8_MARK = "efbbbf";

/** Windows-1252 that is valid UTF-8 by chance: "É" or "ß" before a no-break space, a quote or a dash. */
const CAPITAL_AND_SIGN = /^[\xc9\xdf][\x80-\xbf]$/;

/** The text of the input, in pieces that may end anywhere but inside a line end. */
export async function* decode(bytes: AsyncGenerator<Buffer>, encoding?: string): AsyncGenerator<string> {
  const { start, all } = await peekBytes(bytes);
  encoding ??= sniff(start);
  const decoder = encoding ? strictDecoder(encoding) : lenientDecoder();

  let line = 1;
  let held = "";
  function checked(text: string): string {
    if (text.includes("\0")) {
      const at = line + countLines(text.slice(0, text.indexOf("\0")));
      throw new Failure(`line ${at}: A zero byte shows that this is not text, or that it needs --encoding.`);
    }
    line += countLines(text);
    return text;
  }
  for await (const chunk of all) {
    const text = held + decoder(chunk, line);
    // A line end may go on in the next piece, and Ctrl-Z is only dropped at the very end.
    held = ["\r\r", "\r", "\x1a"].find((ending) => text.endsWith(ending)) ?? "";
    yield checked(text.slice(0, text.length - held.length));
  }
  const last = held + decoder(undefined, line);
  yield checked(last.endsWith("\x1a") ? last.slice(0, -1) : last);
}

/** Whether the bytes start with a byte-order mark, which `decode` leaves out. */
export function hasByteOrderMark(start: Buffer): boolean {
  return [UTF8_MARK, "fffe", "feff"].some((mark) => start.toString("hex", 0, 3).startsWith(mark));
}

/** Finds UTF-16 by its byte-order mark, or by the zero bytes of its digits and line ends. */
function sniff(start: Buffer): string | undefined {
  const hex = start.toString("hex", 0, 4);
  if (hex.startsWith("fffe")) return "utf-16le";
  if (hex.startsWith("feff")) return "utf-16be";
  const zeros = [0, 0];
  start.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (Math.max(...zeros) <= start.length / 20) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function strictDecoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (bytes, line) => {
    try {
      const text = decoder.decode(bytes, { stream: bytes !== undefined });
      // Plain ASCII is the same in most encodings.
      if (bytes && encoding !== "utf-8" && !bytes.equals(Buffer.from(text))) addLoss(`is UTF-8, not ${encoding}`);
      return text;
    } catch {
      throw new Failure(`The bytes on or after line ${line} are not ${encoding}. Pass another --encoding.`);
    }
  };
}

/** UTF-8, but Windows-1252 wherever it is not. So a late accent, or two files joined, need no second pass. */
function lenientDecoder(): Decoder {
  let rest: Buffer = Buffer.alloc(0);
  let isAtStart = true;
  let windows: TextDecoder | undefined;

  function decodeMixed(bytes: Buffer, line: number): string {
    const text = bytes.toString("latin1");
    return text.replace(/[\x80-\xff]+/g, (run, at: number) => {
      const piece = bytes.subarray(at, at + run.length);
      if (isUtf8(piece) && !CAPITAL_AND_SIGN.test(run)) return piece.toString();
      if (!windows) {
        const place = line + countLines(text.slice(0, at));
        say(`line ${place} is not UTF-8. Such text is read as Windows-1252 (--encoding).`);
        addLoss("is UTF-8, not Windows-1252");
        windows = new TextDecoder("windows-1252");
      }
      // Without `stream`, some versions of Node decode Latin-1 instead, which lacks the euro sign and the dashes.
      return windows.decode(piece, { stream: true });
    });
  }

  return (chunk, line) => {
    const bytes = chunk ? Buffer.concat([rest, chunk]) : rest;
    const end = chunk ? wholeLength(bytes) : bytes.length;
    const hasMark = isAtStart && end >= 3 && bytes.toString("hex", 0, 3) === UTF8_MARK;
    const whole = bytes.subarray(hasMark ? 3 : 0, end);
    isAtStart &&= end === 0;
    rest = bytes.subarray(end);
    return isUtf8(whole) ? whole.toString() : decodeMixed(whole, line);
  };
}

/** The length up to the last line end or, within a very long line, up to the last character that is surely whole. */
function wholeLength(bytes: Buffer): number {
  const lineEnd = Math.max(bytes.lastIndexOf("\n"), bytes.lastIndexOf("\r"));
  if (lineEnd >= 0 || bytes.length < SNIFFED_BYTES) return lineEnd + 1;
  let lead = bytes.length - 1;
  while (lead > bytes.length - 4 && bytes[lead] >> 6 === 0b10) lead--;
  return lead;
}
