// Delimited text, with the delimiter and the header found as the command line finds them.
import Papa from "papaparse";
import { hasAxisNames } from "../../../../src/cli/coordinates/axis-names";
import { chooseLayout } from "../../../../src/cli/read/csv/delimiter";
import { BLANKS, split, WHOLE_LINES } from "../../../../src/cli/read/csv/split";
import { countLines } from "../../../../src/cli/read/stream";
import { distinct } from "../../../../src/cli/write/names";
import { defuse } from "../../../../src/cli/write/spreadsheet";
import { counted } from "../format.js";
import { checkLimits } from "../limits.js";

/** The layout is judged by this much of the text. */
const HEAD_LENGTH = 2 ** 20;
const ROWS_A_PIECE = 10_000;

const isFilled = (cell) => cell.trim() !== "";

function splitWhole(text, delimiter) {
  const { rows, lines, fault, rest, nextLine } = split(text, delimiter, 1);
  if (!fault && !rest) return { records: rows, lines };
  throw new Error(`On line ${fault ? lines[fault.row] : nextLine}, a quote opens a cell and does not close it.`);
}

/** @returns {import("./table.js").Table} */
export function readCsv(raw, needsBom) {
  const text = /[\r\n]/.test(raw.at(-1)) ? raw : `${raw}\n`;
  const { delimiter, header, width, lastAbove, above, units } = chooseLayout(
    text.slice(0, HEAD_LENGTH),
    {},
    hasAxisNames,
  );
  if (delimiter === WHOLE_LINES) throw new Error("It has one column, and a point needs two, such as x and y.");
  const lineCount = countLines(text) - lastAbove;
  checkLimits({ rows: lineCount, columns: width, cells: lineCount * width });

  const { records, lines } = splitWhole(text, delimiter);
  // The mark in "# x y z" is no column, and would push each name one place to the right.
  if (header && delimiter === BLANKS) records[lines.indexOf(header.number)] = header.cells;
  const widest = records.reduce((most, cells) => Math.max(most, cells.length), 0);
  checkLimits({ columns: widest, cells: lineCount * widest });
  const isData = (at) => lines[at] > lastAbove && records[at].some(isFilled);
  const recordOf = Uint32Array.from(records.keys()).filter(isData);
  const length = Math.max(width, header?.cells.length ?? 0);
  const names = Array.from({ length }, (_, at) => header?.cells[at] || `column ${at + 1}`);
  const headerWidth = header?.fields ?? widest;

  /** Titles and blank lines stay as they are. The other rows are padded, so that their labels line up. */
  function* labelled(labels, mark) {
    const spell = (value) => String(value ?? "").replace(".", mark);
    let row = 0;
    for (const [at, record] of records.entries()) {
      const cells = record.map(defuse);
      const extended = (added) => cells.concat(Array(widest - cells.length).fill(""), added);
      if (lines[at] === header?.number) yield extended(distinct(labels.names, names));
      else yield at === recordOf[row] ? extended(labels.of(row++).map(spell)) : cells;
    }
  }

  function write(labels, mark) {
    const newline = text.includes("\r\n") ? "\r\n" : "\n";
    // Some spreadsheets cut at semicolons and tabs too, which would start a new cell in the middle of the text.
    const style = { delimiter: delimiter === BLANKS ? "," : delimiter, newline, quotes: (cell) => /[;\t]/.test(cell) };
    const pieces = needsBom ? ["\ufeff"] : [];
    const batch = [];
    const flush = () => pieces.push(new Blob([Papa.unparse(batch.splice(0), style), newline]));
    for (const cells of labelled(labels, mark)) if (batch.push(cells) === ROWS_A_PIECE) flush();
    if (batch.length > 0) flush();
    return new Blob(pieces, { type: "text/csv" });
  }

  const notes = [];
  if (!header) notes.push("The file has no header, so its first row is read as data.");
  if (above.length > 0) notes.push(`Passed over ${counted(above.length, "line")} above the table.`);
  if (units) notes.push(`Passed over the units on line ${units.number}.`);
  return {
    format: "CSV",
    delimiter,
    names,
    rows: recordOf.length,
    notes,
    cell: (row, column) => records[recordOf[row]][column],
    locate: (row) => `line ${lines[recordOf[row]]}`,
    // A stray delimiter may have moved other numbers into the columns of the coordinates.
    faultOf: (row) =>
      records[recordOf[row]].findLastIndex(isFilled) >= headerWidth ? "it has more cells than the header" : undefined,
    write,
  };
}
