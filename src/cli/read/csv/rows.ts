// Picks the data rows out of delimited text, and accounts for every line that it leaves out.

import { counted, Failure } from "../../failure";
import { addLoss } from "../../losses";
import { say } from "../../terminal";
import { isComment, isCount, type Layout } from "./layout";
import { countLines } from "../stream";
import type { Batch } from "../sheet";

/** How the label of a row that adds up others starts: "Subtotal", "Total North" and the like. */
const TOTAL = /^\s*((grand |sub[ -]?)?totals?(:|\s|$)|(sum|(zwischen|gesamt)?summe|(ins)?gesamt):?\s*$)/i;
/** How it ends in "North Total", as Excel writes it. */
const GROUP_TOTAL = / (sub)?total:?$/i;
const LAST_ASCII = 127;
/** The characters with which those labels start and end. */
const TOTAL_STARTS = asciiSet(" gistzGISTZ");
const GROUP_TOTAL_ENDS = asciiSet("lL:");

/** Leaves out all that is above the data, blank rows, comments and copies of the header. */
export async function* dataRows(
  batches: AsyncIterable<Batch<string[]>>,
  layout: Layout,
  isSecondReading = false,
): AsyncGenerator<Batch> {
  const { delimiter, width, header, lastAbove } = layout;
  const fullLength = Math.min(width, header?.cells.length ?? width);
  const titles = new LineTally("line");
  const comments = new LineTally("comment line");
  const headers = new LineTally("repeated header");
  const blanks = new LineTally("blank row");
  const gaps = new LineTally("blank row");
  const shortRows = new LineTally("row");
  const totals = new LineTally("row");
  // The empty lines since the last filled one. Text always ends with one, which follows its last line end.
  let emptyLines = 0;
  let count = 0;
  let nextLine = header ? lastAbove + 1 : 0;
  for await (const batch of batches) {
    const kept: Batch = { rows: [], lines: [] };
    batch.rows.forEach((cells, at) => {
      const line = batch.lines[at];
      if (cells.every(isBlank)) {
        if (cells.length > 1) blanks.add(line);
        else emptyLines++;
        return;
      }
      if (emptyLines > 0) blanks.add(line - emptyLines, emptyLines);
      emptyLines = 0;
      if (line === header?.number) return compareNames(header.cells, cells);
      if (line <= lastAbove) return titles.add(line);
      if (header && repeats(header.cells, cells)) return headers.add(line);
      // In a table of one column, a blank row between two others may as well be a value that is missing.
      if (width === 1 && nextLine > 0 && line > nextLine) gaps.add(nextLine, line - nextLine);
      if (width === 1) nextLine = line + 1 + countLines(cells[0]);
      if (isComment(cells, delimiter, width)) return comments.add(line);
      if (cells.length < fullLength) shortRows.add(line);
      if (!isSecondReading && looksLikeTotal(cells)) totals.add(line);
      kept.rows.push(cells);
      kept.lines.push(line);
    });
    count += kept.rows.length;
    yield kept;
  }
  for (const tally of [comments, headers, gaps]) if (tally.count > 0) say(`Passed over ${tally}.`);
  if (shortRows.count > 0) say(`Fields are missing from ${shortRows}.`);
  if (totals.count > 0) noteTotals(totals);
  if (titles.count > 0) addLoss(`lacks what is above the rows (${titles})`);
  for (const tally of [comments, headers, blanks]) if (tally.count > 0) addLoss(`lacks ${tally}`);
  if (width === 1 && emptyLines > 1) addLoss("lacks the blank rows at the end, which may be missing values");
  checkCount(layout, count);
}

/** "Total" could also be a name, so such rows are kept, with a warning. */
function noteTotals({ count, firstLine }: LineTally): void {
  const others = count > 1 ? ` There are ${counted(count, "such row")}.` : "";
  say(`Warning: line ${firstLine} looks like a total, but is read as data. Remove it if it is one.${others}`);
}

/** Whether a row has a label such as "Total", and a number. */
function looksLikeTotal(cells: string[]): boolean {
  for (let at = 0; at < cells.length; at++) if (isTotalLabel(cells[at])) return cells.some((cell) => /\d/.test(cell));
  return false;
}

/** Every cell is tested, so the patterns are tried only where the first or last character fits them. */
function isTotalLabel(cell: string): boolean {
  if (cell.length < "sum".length) return false;
  const first = cell.charCodeAt(0);
  // Some blanks, such as the no-break space, are not ASCII.
  if ((first > LAST_ASCII || TOTAL_STARTS[first] === 1) && TOTAL.test(cell)) return true;
  const last = cell.charCodeAt(cell.length - 1);
  return last <= LAST_ASCII && GROUP_TOTAL_ENDS[last] === 1 && GROUP_TOTAL.test(cell);
}

/** A table by character code, with 1 for each of the characters. */
function asciiSet(characters: string): Uint8Array {
  return Uint8Array.from({ length: LAST_ASCII + 1 }, (_, code) =>
    Number(characters.includes(String.fromCharCode(code))),
  );
}

function compareNames(names: string[], cells: string[]): void {
  if (cells.every((cell, column) => cell === (names[column] ?? ""))) return;
  addLoss("lacks the padding or the comment mark of the names");
}

/** Files that were joined bring a header each. A single cell that equals the header is just a value. */
function repeats(names: string[], cells: string[]): boolean {
  // The first cell rules out nearly every row.
  if (names.length < 2 || cells[0].trim() !== names[0]) return false;
  const hasNames = names.every((name, column) => cells[column]?.trim() === name);
  return hasNames && cells.slice(names.length).every(isBlank);
}

function isBlank(cell: string): boolean {
  return cell.trim() === "";
}

/** A lone number on the first line must equal the number of rows. If not, it is a damaged row, or rows are missing. */
function checkCount({ above: [first], header }: Layout, rows: number): void {
  if (header || !first || !isCount(first) || Number(first.cells[0]) === rows) return;
  throw new Failure(
    `line ${first.number}, column 1: ${first.cells[0]} looks like a count, but the input has ${counted(rows, "row")}. Correct it, or pass --header none to read it as a row.`,
  );
}

/** Counts lines of one kind, for one note at the end. */
class LineTally {
  count = 0;
  firstLine = 0;

  constructor(private readonly noun: string) {}

  add(line: number, count = 1): void {
    if (this.count === 0) this.firstLine = line;
    this.count += count;
  }

  toString(): string {
    return `${counted(this.count, this.noun)}, first on line ${this.firstLine}`;
  }
}
