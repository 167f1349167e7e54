// Cuts delimited text into rows of cells.

import Papa from "papaparse";
import { Failure } from "../../failure";
import { checkQuotes, checkRecordLength, checkReturns, fieldsFailure, limits } from "../../limits";
import { countLines, endsLine, LINE_END, unifyLineEnds } from "../stream";
import type { Batch } from "../sheet";

/** As a delimiter, any run of blanks. */
export const BLANKS = " ";

/** A delimiter that never splits, since decoded text never holds this character. */
export const WHOLE_LINES = "\0";

/** How a quote gets into a field: doubled inside quotes, as an ordinary character, or after a backslash. */
export type Quoting = "double" | "none" | "backslash";

/** The advice for quotes that do not work as in CSV. */
export const QUOTE_ADVICE =
  "Pass --quote none if quotes are ordinary characters, or --quote backslash if a backslash escapes them.";

/** The whole rows at the start of some text. */
export interface Split extends Batch<string[]> {
  readonly rest: string;
  readonly nextLine: number;
  /** The first cell whose quotes are broken. */
  readonly fault?: { readonly row: number; readonly column: number };
}

type Parsed = Pick<Papa.ParseResult<string[]>, "data" | "errors">;

/** A word in quotes, or a word with its unit, as in "x (mm)". */
const WORD = /"([^"]*(?:""[^"]*)*)"(?!\S)|\S+(?: \([a-z°]+\)| \[[a-z°]+\])?/gi;

const UNQUOTED_WORD = /\S+(?: \([a-z°]+\)| \[[a-z°]+\])?/gi;

/** Second halves of surrogate pairs, which never follow a backslash in decoded text. See `hideEscapes`. */
const STAND_INS = ["\udc00", "\udc01", "\udc02"];

/** Splits text that starts on `line`. What follows the last line end is left in `rest`. */
export function split(text: string, delimiter: string, line: number, quoting?: Quoting): Split {
  if (quoting === "backslash" && text.includes("\\")) return splitEscaped(text, delimiter, line);
  const hasQuotes = quoting !== "none" && text.includes('"');
  if (delimiter === BLANKS) return splitAtBlanks(unifyLineEnds(text), line, hasQuotes ? WORD : UNQUOTED_WORD);
  return hasQuotes ? splitQuoted(text, delimiter, line) : splitUnquoted(unifyLineEnds(text), delimiter, line);
}

/** Whether nearly all of the rows have so many fields. */
export function holdsRows(rows: readonly string[][], fields: number): boolean {
  return fields > 1 && rows.filter(({ length }) => length === fields).length > 0.75 * rows.length;
}

/** The rows of a stream of text. `watch` is shown the text of each batch, and how many cells it has. */
export async function* splitAll(
  pieces: AsyncIterable<string>,
  delimiter: string,
  quoting?: Quoting,
  watch?: (text: string, cellCount: number) => void,
): AsyncGenerator<Batch<string[]>> {
  let [pending, line, retryLength] = ["", 1, 0];
  function take(): Split {
    const crowded = findCrowdedRow(pending, delimiter, quoting);
    if (crowded !== undefined) throw fieldsFailure(line + countLines(pending.slice(0, crowded)));
    const batch = split(pending, delimiter, line, quoting);
    if (batch.fault) throw quoteFailure(batch.lines[batch.fault.row], batch.fault.column);
    watch?.(pending.slice(0, pending.length - batch.rest.length), countCells(batch.rows));
    [pending, line] = [batch.rest, batch.nextLine];
    checkRecordLength(pending.length, line);
    // A long record is parsed again only when it has grown by a quarter, which keeps the total time linear.
    retryLength = Math.min(1.25 * pending.length, limits.recordLength);
    return batch;
  }
  for await (const piece of pieces) {
    pending += piece;
    if (pending.length > retryLength) yield take();
  }
  pending += "\n";
  yield take();
  if (!pending) return;
  const unclosed = quoting === "backslash" ? hideEscapes(pending, delimiter) : pending;
  throw quoteFailure(line, parse(unifyLineEnds(unclosed), delimiter).data[0].length - 1);
}

/** An empty line has no cell. */
function countCells(rows: string[][]): number {
  return rows.reduce((count, cells) => count + (cells.length > 1 || cells[0] ? cells.length : 0), 0);
}

/** Where the first row with too many fields starts. It is found without cutting it, which would fill the memory. */
export function findCrowdedRow(text: string, delimiter: string, quoting?: Quoting): number | undefined {
  if (text.length < limits.fields) return undefined;
  if (quoting === "backslash") return findCrowdedRow(hideEscapes(text, delimiter), delimiter);
  if (quoting === "none") return findCrowdedRow(text.replaceAll('"', STAND_INS[0]), delimiter);
  checkQuotes(text);
  checkReturns(text);
  const mark = escapeForPattern(delimiter);
  const quoted = `"(?<=(?:^|[\\r\\n${mark}]) *")[^"]*(?:""[^"]*)*"?`;
  const tokens = new RegExp(
    delimiter === BLANKS ? "[\\r\\n]|(?<=\\S)[ \\t]+(?=\\S)" : `[\\r\\n${mark}]|${quoted}`,
    "g",
  );
  let [start, fields] = [0, 1];
  for (const { 0: token, index } of text.matchAll(tokens)) {
    if (token === "\n" || token === "\r") [start, fields] = [index + 1, 1];
    else if (token[0] !== '"' && ++fields > limits.fields) return start;
  }
  return undefined;
}

function quoteFailure(line: number, column: number): Failure {
  const advice = `Close it, double the quotes inside the field, or pass another --delimiter. ${QUOTE_ADVICE}`;
  return new Failure(`line ${line}, column ${column + 1}: A quote opens a field but does not end it. ${advice}`);
}

/** A backslash escapes a quote, a backslash or the delimiter. Any other stays, as in "C:\temp". */
function splitEscaped(text: string, delimiter: string, line: number): Split {
  const { rows, rest, ...others } = split(hideEscapes(text, delimiter), delimiter, line);
  const hidden = new RegExp(`\\\\([${STAND_INS.join("")}])`, "g");
  const escaped = escapedBy(delimiter);
  const reveal = (part: string, prefix: string) =>
    part.replace(hidden, (_, standIn: string) => prefix + escaped[STAND_INS.indexOf(standIn)]);
  return { ...others, rows: rows.map((cells) => cells.map((cell) => reveal(cell, ""))), rest: reveal(rest, "\\") };
}

/** Puts a stand-in for each escaped character, so that it neither ends nor cuts a field. The length stays the same. */
function hideEscapes(text: string, delimiter: string): string {
  const escaped = escapedBy(delimiter);
  return text.replace(/\\(.)/g, (pair, character: string) =>
    escaped.includes(character) ? `\\${STAND_INS[escaped.indexOf(character)]}` : pair,
  );
}

function escapedBy(delimiter: string): string[] {
  return ['"', "\\", delimiter];
}

function splitAtBlanks(text: string, line: number, words: RegExp): Split {
  const texts = text.split("\n");
  const rest = texts.pop()!;
  const hasPhrases = /["([]/.test(text);
  const rows = texts.map((row) =>
    hasPhrases
      ? Array.from(row.matchAll(words), ([word, quoted]) => quoted?.replaceAll('""', '"') ?? word)
      : (row.match(/\S+/g) ?? []),
  );
  return { rows, lines: rows.map((_, at) => line + at), rest, nextLine: line + rows.length };
}

/** Without quotes, every delimiter and line end counts, so no parser is needed. `String#split` would be far slower. */
function splitUnquoted(text: string, delimiter: string, line: number): Split {
  const rows: string[][] = [];
  const lines: number[] = [];
  let start = 0;
  let mark = text.indexOf(delimiter);
  for (let end; (end = text.indexOf("\n", start)) >= 0; start = end + 1) {
    const cells: string[] = [];
    for (; mark >= 0 && mark < end; mark = text.indexOf(delimiter, start)) {
      cells.push(text.slice(start, mark));
      start = mark + delimiter.length;
    }
    cells.push(text.slice(start, end));
    rows.push(cells);
    lines.push(line++);
  }
  return { rows, lines, rest: text.slice(start), nextLine: line };
}

function splitQuoted(raw: string, delimiter: string, line: number): Split {
  const text = unpadQuotes(unifyLineEnds(raw), delimiter);
  let result = parse(text, delimiter);
  if (result.errors.some(({ code }) => code === "InvalidQuotes")) {
    result = parse(escapeStrayQuotes(text, delimiter), delimiter);
  }

  const { data: rows, errors } = result;
  // The last row is what follows the last line end outside quotes, so it is empty or unfinished.
  const restLines = countLines(rows.pop()?.join("") ?? "");
  const hasLongRows = countLines(text) - restLines > rows.length;
  const lines = rows.map((cells) => {
    const start = line;
    line += hasLongRows ? 1 + countLines(cells.join("")) : 1;
    return start;
  });
  if (hasLongRows && raw.includes("\r")) restoreLineEnds(rows, raw);
  // Errors in the unfinished last row are ignored, since they may be due to where the text was cut.
  const row = errors.find((error) => error.row! < rows.length)?.row;
  const fault = row === undefined ? undefined : { row, column: rows[row].findIndex((cell) => cell.includes('"')) };
  return { rows, lines, rest: rows.length > 0 ? lastLines(raw, restLines) : raw, nextLine: line, fault };
}

/** A line end inside quotes is data, so it gets back the form that it has in the raw text. */
function restoreLineEnds(rows: string[][], raw: string): void {
  const ends = raw.match(LINE_END)!;
  let next = 0;
  for (const cells of rows) {
    cells.forEach((cell, at) => {
      if (cell.includes("\n")) cells[at] = cell.replaceAll("\n", () => ends[next++]);
    });
    next++;
  }
}

/** The longest suffix that starts a line and holds `count` line ends. Repairing quotes never changes that count. */
function lastLines(text: string, count: number): string {
  let at = text.length - 1;
  while (at >= 0 && !(endsLine(text, at) && count-- === 0)) at--;
  return text.slice(at + 1);
}

/**
 * The parser and its callback stay reachable until the next full collection, so the rows are moved out of both. Left
 * there, they would all be promoted to the old generation, and reading would take half as long again.
 */
function parse(text: string, delimiter: string): Parsed {
  const results: Parsed[] = [];
  function chunk({ data, errors }: Parsed): void {
    results.push({ data: data.slice(), errors });
    data.fill([]);
  }
  // The "fast" mode, which uses String#split, is the slower one.
  const config = { delimiter, newline: "\n" as const, fastMode: false, chunk };
  Papa.parse<string[]>(text, config);
  return results.pop()!;
}

/** In `1, "a, b"` the parser would take the quotes for text. Every quoted field is matched, to pass over its inside. */
function unpadQuotes(text: string, delimiter: string): string {
  const mark = escapeForPattern(delimiter);
  const padding = `[^\\S\\n${mark}]`;
  if (!new RegExp(`"(?<=(?:^|[\\n${mark}])${padding}+")`).test(text)) return text;
  return text.replace(new RegExp(`(?<=^|[\\n${mark}])${padding}*("[^"]*(?:""[^"]*)*"?)`, "g"), "$1");
}

/** A field such as `"Weird" Al` was written without regard to quotes, and is meant as it stands. `"3\" wide"` is not. */
function escapeStrayQuotes(text: string, delimiter: string): string {
  const ends = `\\n${escapeForPattern(delimiter)}`;
  const sound = `"[^"]*(?:""[^"]*)*(?:"(?=[^\\S${ends}]*[${ends}])|$)`;
  const stray = `"[^"${ends}]*(?<!\\\\)"[^"${ends}][^${ends}]*`;
  return text.replace(new RegExp(`(?<=^|[${ends}])(?:${sound}|(${stray}))`, "g"), (field, literal?: string) =>
    literal ? `"${literal.replaceAll('"', '""')}"` : field,
  );
}

/** A character as a regular expression takes it, also inside brackets. */
export function escapeForPattern(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
