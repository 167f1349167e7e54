// CSV, TSV and XYZ.

import { counted, Failure, quote } from "../../failure";
import { fieldsFailure } from "../../limits";
import { addLoss } from "../../losses";
import { say } from "../../terminal";
import { chooseLayout } from "./delimiter";
import { checkMesh } from "../formats";
import { ambiguousHeader, mayBeNames } from "../header-signs";
import type { Layout, Line } from "./layout";
import { quoteWatcher } from "./quote-losses";
import { dataRows } from "./rows";
import { BLANKS, splitAll, WHOLE_LINES } from "./split";
import { withSoundQuotes } from "./stray-quotes";
import { isForPoints, type HeaderTest, type ReadOptions, type Sheet } from "../sheet";

const FIELD_DESCRIPTIONS = new Map([
  [BLANKS, "fields between blanks"],
  [WHOLE_LINES, "one field a line"],
]);

/** Opens delimited text. `start` is its beginning, or all of it if `isWhole`. */
export function openDelimited(
  pieces: AsyncIterable<string>,
  start: string,
  isWhole: boolean,
  options: ReadOptions,
  isHeader: HeaderTest,
): Sheet {
  const text = isWhole ? `${start}\n` : start;
  if (isForPoints(options)) checkMesh(text);
  const layout = chooseLayout(text, options, isHeader);
  const { delimiter, header, body, numeric, crowdedLine } = layout;
  if (crowdedLine) throw fieldsFailure(crowdedLine);
  checkHeader(layout, options);
  const isXyz = delimiter === BLANKS || /\.(xyz|pts)$/i.test(options.file);
  const names = namesOf(layout, isXyz);
  // In XYZ, more numbers after the position are colours or normals, unless a header accounts for every column.
  const isOpenEnded =
    isXyz && numeric[0] === 0 && numeric[1] === 1 && names.length > 2 && (!header || layout.width > names.length);
  reportLayout(layout, FIELD_DESCRIPTIONS.get(delimiter) ?? `fields between ${quote(delimiter)}`);
  if (header && names.length !== header.fields) addLoss("has another number of fields in its header");
  const { isSecondReading } = options;
  const watch = options.verbatim && !isSecondReading ? quoteWatcher(delimiter, options.quote) : undefined;
  const rows = splitAll(pieces, delimiter, options.quote, watch);
  return {
    format: isXyz ? "XYZ" : "CSV",
    delimiter,
    names,
    maxCells: isOpenEnded ? Infinity : names.length,
    doubtfulHeader: doubtfulHeaderOf(layout, options),
    sample: body.map(({ cells }) => cells),
    batches: dataRows(options.quote || isSecondReading ? rows : withSoundQuotes(rows, layout), layout, isSecondReading),
  };
}

/** Refuses a first row that may be the header or data, and a `--header` that names no row. */
export function checkHeader({ header, body }: Layout, options: ReadOptions): void {
  if (header) return;
  const sample = body.map(({ cells }) => cells);
  if (!options.header && mayBeNames(sample, isForPoints(options))) throw ambiguousHeader(body[0].number);
  if (typeof options.header === "number") {
    throw new Failure(`--header ${options.header} names a line that is blank, or not near the start.`);
  }
}

/** The line of the header, if nothing shows that it is one. */
export function doubtfulHeaderOf({ header, isNamed, numeric }: Layout, options: ReadOptions): number | undefined {
  return isNamed || options.header !== undefined || numeric.length > 0 ? undefined : header?.number;
}

function namesOf({ header, body, width }: Layout, isXyz: boolean): string[] {
  const widest = body.reduce((most, { cells }) => Math.max(most, cells.length), width);
  if (!header) {
    const fields = body.reduce((fewest, line) => Math.min(fewest, line.fields), widest);
    return Array<string>(isXyz ? widest : Math.max(width, fields)).fill("");
  }
  // R leaves the column of row numbers out of the header.
  const hasRowNumbers = width === header.fields + 1 && body.length > 2 && body.every(isNumbered);
  if (hasRowNumbers) return ["", ...header.cells];
  const unnamed = Math.min(header.fields, widest) - header.cells.length;
  return [...header.cells, ...Array<string>(Math.max(0, unnamed)).fill("")];
}

function isNumbered({ cells }: Line, row: number): boolean {
  return cells[0] === String(row + 1);
}

/** Says what is read, where its header is, and what is passed over. */
export function reportLayout({ delimiter, header, units, body, above }: Layout, source: string): void {
  say(`Reading ${source}, with ${header ? `the header on line ${header.number}` : "no header"}.`);
  if (units) say(`Passed over the units on line ${units.number}: ${quote(units.cells.join(delimiter))}.`);
  if (header && body[0]?.cells.every((cell) => /^-*$/.test(cell))) {
    say(`line ${body[0].number} holds only dashes, but is read as data. Remove it if it is a rule or a row of units.`);
  }
  if (above.length === 0) return;
  const [{ number, cells }] = above;
  const first = quote(cells.join(delimiter));
  say(`Passed over ${counted(above.length, "line")} above the table, from line ${number}: ${first} (--header).`);
}
