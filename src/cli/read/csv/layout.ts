// Finds, under one delimiter, where the header and the data are in the first rows.

import { indicesOf } from "../../columns";
import { limits } from "../../limits";
import { isNumeric } from "../../numbers";
import { FAILED_NUMBER, isUnits } from "../header-signs";
import { BLANKS, findCrowdedRow, holdsRows, split, type Quoting } from "./split";
import { countLines, LINE_END } from "../stream";
import { SAMPLE_ROWS, type HeaderTest, type ReadOptions } from "../sheet";

/** A row as it was read, with the line on which it starts. */
export type NumberedRow = [line: number, cells: string[]];

/** A row that is not blank. Its cells are trimmed, and the empty ones at its end are dropped. */
export interface Line {
  readonly number: number;
  readonly cells: string[];
  /** The number of cells, with the empty ones. */
  readonly fields: number;
}

/** The start of the input, as one delimiter cuts it. */
export interface Layout {
  readonly delimiter: string;
  /** The usual number of cells in a row. */
  readonly width: number;
  /** The columns that mostly hold numbers. */
  readonly numeric: number[];
  /** Titles and comments. */
  readonly above: Line[];
  readonly header?: Line;
  /** Whether the header has the names that the command is looking for. */
  readonly isNamed: boolean;
  /** A row of units under the header. */
  readonly units?: Line;
  readonly body: Line[];
  /** The last line that is not data, or 0. */
  readonly lastAbove: number;
  /** A line with more fields than the limit. The layout rests on those above it. */
  readonly crowdedLine?: number;
}

type Shape = Pick<Layout, "width" | "numeric">;

/** Excel's way to declare the delimiter, on the first line. */
export const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*[\r\n]/i;

const COMMENT_MARK = /^(#+|\/\/|%)\s*/;

/** Notes such as "Year,2024" may stand above a header. The header is not looked for below this many of them. */
const MAX_NOTE_LINES = 20;

/** Lays out the text, which ends with a line end. */
export function findLayout(text: string, delimiter: string, options: ReadOptions, isHeader: HeaderTest): Layout {
  const crowded = findCrowdedRow(text, delimiter, options.quote);
  const crowdedLine = crowded === undefined ? undefined : 1 + countLines(text.slice(0, crowded));
  const declared = SEPARATOR_LINE.test(text) ? 1 : 0;
  const numbered = firstRows(text.slice(0, crowded), delimiter, options.quote).slice(declared);
  const layout = layOutRows(numbered, delimiter, options, isHeader);
  return { ...layout, lastAbove: Math.max(layout.lastAbove, declared), crowdedLine };
}

/**
 * The rows of the text. Those behind a quote that never closes count too, if they fit the table. Otherwise a wrong
 * layout would be blamed before the quote is met.
 */
function firstRows(text: string, delimiter: string, quoting?: Quoting): NumberedRow[] {
  const { rows, lines, fault, nextLine } = split(text, delimiter, 1, quoting);
  const sound = rows.slice(0, fault?.row).map((cells, at): NumberedRow => [lines[at], cells]);
  const openLine = fault ? lines[fault.row] : nextLine;
  const behind = text.split(LINE_END, openLine + SAMPLE_ROWS).slice(openLine - 1, -1);
  const hidden = behind.map((line) => line.split(delimiter, limits.fields));
  const fields = (sound.at(-1)?.[1] ?? hidden[0] ?? []).length;
  const filled = hidden.filter((_, at) => behind[at] !== "");
  if (!holdsRows(filled, fields)) return sound;
  return sound.concat(hidden.map((cells, at): NumberedRow => [openLine + at, cells]));
}

/** Lays out rows that are already cut into cells. It takes no more of them than it needs. */
export function layOutRows(
  rows: Iterable<NumberedRow>,
  delimiter: string,
  { header }: ReadOptions,
  isHeader: HeaderTest,
): Layout {
  const lines = readLines(rows, delimiter, header);
  const sheet = typeof header === "number" ? lines.filter(({ number }) => number >= header) : lines;
  return layOutLines(lines, shapeOf(sheet, delimiter), delimiter, header, isHeader);
}

function layOutLines(
  lines: Line[],
  { width, numeric }: Shape,
  delimiter: string,
  header: ReadOptions["header"],
  isHeader: HeaderTest,
): Layout {
  const from = (start: number, names?: Line, isNamed = false): Layout => {
    const body = lines.slice(names ? start + 1 : start).filter(({ cells }) => !isComment(cells, delimiter, width));
    const units = names && width > 1 && body.length > 1 && isUnits(body[0].cells, numeric) ? body.shift() : undefined;
    const lastAbove = (units ?? names ?? lines[start - 1])?.number ?? 0;
    const above = lines.slice(0, start);
    return { delimiter, width, numeric, above, header: names, isNamed, units, body, lastAbove };
  };
  const asHeader = (line: Line) => withoutMark(line, delimiter);
  const isData = ({ cells }: Line) => looksLikeData(cells, width, numeric);

  if (header === "none") return from(0);
  if (header !== undefined) {
    const at = lines.findIndex(({ number }) => number === header);
    if (at < 0) return from(lines.length);
    return from(at, asHeader(lines[at]), isHeader(asHeader(lines[at]).cells));
  }

  // Names in a comment count only if they are as many as the columns, as in "# x y z".
  const named = indicesOf(lines, (line, at) => {
    const { cells } = asHeader(line);
    const isNumbers = at > 0 && numeric.length > 0 && numeric.every((column) => isNumeric(cells[column]));
    return !isNumbers && isHeader(cells) && (cells.length === width || !isRemark(line.cells, delimiter));
  });
  const fitting = named.filter((at) => asHeader(lines[at]).cells.length >= width);
  const best = fitting.find((at) => !isRemark(lines[at].cells, delimiter)) ?? fitting.at(-1) ?? named[0];
  if (best !== undefined && lines.slice(0, best).filter(isData).length <= MAX_NOTE_LINES) {
    const [top] = tableAbove(lines, best, delimiter, numeric, true);
    const first = named.find((at) => lines[at] === top) ?? best;
    return from(first, asHeader(lines[first]), true);
  }
  if (isMolecule(lines, delimiter)) return from(lines.findIndex(({ number }) => number > 2));

  // The first row that fits is taken, so that a doubtful row below it is read, and refused, as data.
  const start = lines.findIndex((line, at) => {
    if (isRemark(line.cells, delimiter) || (at === 0 && width > 1 && isCount(line))) return false;
    return isData(line) || (delimiter === BLANKS ? line.cells.length === width : line.cells.length >= width);
  });
  if (start < 0) return from(lines.length);
  const table = tableAbove(lines, start, delimiter, numeric, numeric.length > 0 && !isData(lines[start]));
  // The wider rows below that table are then refused, by their line.
  if (table.length > 0) return layOutLines(lines, shapeOf(table, delimiter), delimiter, header, isHeader);
  if (!isData(lines[start])) return from(start, lines[start]);
  // With no header in between, "Oslo,," above "Bergen,1,2" is a row that lacks its numbers, and not a title.
  const lacksNumbers = ({ cells, fields }: Line) =>
    fields >= width && !isRemark(cells, delimiter) && numeric.every((column) => !cells[column]);
  let first = start;
  while (first > 0 && lacksNumbers(lines[first - 1])) first--;
  return from(first);
}

/**
 * The lines above `start` that make a table themselves, and so are no title. `isSureHeader` says that the line at
 * `start` is plainly a header, above which a few pairs such as "Year,2024" are notes.
 */
function tableAbove(lines: Line[], start: number, delimiter: string, numeric: number[], isSureHeader: boolean): Line[] {
  // Any title has words between blanks.
  if (delimiter === BLANKS) return [];
  const plain = lines.slice(0, start + 1).filter(({ cells }) => cells[0] === "#" || !COMMENT_MARK.test(cells[0]));
  const isLong = plain.length > MAX_NOTE_LINES + 1;
  const first = plain.findIndex(({ cells }, at) => {
    const [next, { length }] = [plain[at + 1], cells];
    if (!next || (next.cells.length !== length && next.fields !== length)) return false;
    const mayBeRow = numeric.every((column) => !next.cells[column] || isNumeric(next.cells[column]));
    if (!isSureHeader) return mayBeRow && (length > 1 || isLong);
    return length > 2 || (length === 2 && (isLong || cells.every((name) => lines[start].cells.includes(name))));
  });
  return first < 0 ? [] : plain.slice(first).filter(({ cells }) => cells.length <= plain[first].cells.length);
}

/** Whether a row among the data is a comment or a code fence. One that fills the columns is data, such as "#ff0000,1,2". */
export function isComment(cells: readonly string[], delimiter: string, width: number): boolean {
  if (width > 1 && cells.length === 1 && cells[0] === "```") return true;
  if (width < 2 || !cells[0]?.includes("#") || !cells[0].trimStart().startsWith("#")) return false;
  return delimiter === BLANKS ? cells[0] === "#" || cells.length !== width : cells.length === 1;
}

/** Whether a line holds nothing but a whole number, as the first line of many XYZ files does. */
export function isCount({ cells, fields }: Line): boolean {
  return fields === 1 && /^\d+$/.test(cells[0]);
}

/** The lines up to the end of the sample. Comments, and all that is above a given header, do not count toward it. */
function readLines(rows: Iterable<NumberedRow>, delimiter: string, header: ReadOptions["header"]): Line[] {
  const headerLine = typeof header === "number" ? header : 0;
  const lines: Line[] = [];
  let sampled = 0;
  for (const [number, row] of rows) {
    const cells = row.map((cell) => cell.trim());
    while (cells.at(-1) === "") cells.pop();
    if (cells.length === 0) continue;
    lines.push({ number, cells, fields: row.length });
    if (number >= headerLine && !isRemark(cells, delimiter) && ++sampled === SAMPLE_ROWS) break;
  }
  return lines;
}

/** Looks at the later half of the rows, where there are no titles. The other rows only break a tie. */
function shapeOf(lines: Line[], delimiter: string): Shape {
  const plain = lines.filter(({ cells }) => !isRemark(cells, delimiter));
  const late = (plain.length > 0 ? plain : lines).slice(plain.length >> 1).map(({ cells }) => cells);
  const votes = new Map<number, number>([[0, 0]]);
  for (const { length } of late) votes.set(length, (votes.get(length) ?? 0) + 1);
  // Titles and footers have one cell, so that width never wins a tie.
  const countOf = (length: number) => plain.filter(({ cells }) => length > 1 && cells.length === length).length;
  const [[width]] = [...votes].sort((a, b) => b[1] - a[1] || countOf(b[0]) - countOf(a[0]) || b[0] - a[0]);
  const numeric = indicesOf(Array.from({ length: width }), (_, column) => {
    const filled = late.map((cells) => cells[column]).filter(Boolean);
    return filled.length > 0 && 2 * filled.filter(isNumeric).length >= filled.length;
  });
  return { width, numeric };
}

/**
 * Judges a row by its numeric columns. A full row needs one number there, or only marks of missing numbers. A row of
 * another width needs a number in each that it fills.
 */
function looksLikeData(cells: string[], width: number, numeric: number[]): boolean {
  const filled = numeric.map((column) => cells[column]).filter(Boolean);
  if (cells.length !== width) return filled.length > 0 && filled.every(isNumeric);
  return filled.some(isNumeric) || (filled.length > 0 && filled.every((cell) => FAILED_NUMBER.test(cell)));
}

/** Whether a row above the data is a comment. "#,x,y" and "#1,2,3" are not. */
function isRemark(cells: string[], delimiter: string): boolean {
  if (!COMMENT_MARK.test(cells[0])) return false;
  return /^(#+|\/\/|%)\s/.test(cells[0]) || (delimiter === BLANKS && !/^#[\da-f]+$/i.test(cells[0]));
}

/** The line without the comment mark of "# x y z" or "//X,Y,Z". In "#,x,y" the mark names a column. */
function withoutMark(line: Line, delimiter: string): Line {
  const [first, ...others] = line.cells;
  const name = first.replace(/^(#+\s+|\/\/\s*)/, "");
  const isLoneMark = delimiter === BLANKS && first.replace(COMMENT_MARK, "") === "";
  return { ...line, cells: isLoneMark ? others : [name, ...others] };
}

/** The XYZ of chemistry: a count, a line of free text, and then a symbol and a position for each atom. */
function isMolecule(lines: Line[], delimiter: string): boolean {
  if (lines.length < 2 || lines[0].number !== 1 || !isCount(lines[0])) return false;
  const atoms = lines.filter(({ number }) => number > 2);
  const isAtom = ({ cells }: Line) =>
    /^[a-z]{1,2}\d*$/i.test(cells[0]) && [1, 2, 3].every((at) => isNumeric(cells[at]));
  return [BLANKS, "\t"].includes(delimiter) && atoms.length > 0 && isAtom(atoms[0]) && !isAtom(lines[1]);
}
