// The cells of an xlsx workbook, with the values that it stores.

import { Readable } from "node:stream";
import readXlsxFile from "read-excel-file/node";
import { Failure } from "../failure";
import { checkSheetSize, checkWorkbookHeap, checkWorkbookSize } from "../limits";
import { say } from "../terminal";
import { damage, listEntries, store } from "./zip";

/** A date or a time is its ISO text, and an empty cell is null. */
export type Cell = string | number | bigint | boolean | null;

/** A sheet of a workbook. Its rows start with the first, and are all of one length. */
export interface Worksheet {
  readonly name: string;
  readonly rows: Cell[][];
}

/** The XML files of a workbook, by name. */
type Parts = Map<string, Buffer>;

const WORKBOOK = "xl/workbook.xml";
const FROM_1904 = /\bdate1904=["'](1|true)\b/;
const NUMBER_FORMAT = /numFmtId=["']\d+["'](?<=<(?:\w+:)?xf\s[^<>]*)/g;
const WORKSHEET = /<(\w+:)?worksheet\b/;
const ADDRESS = /<(?:\w+:)?(?:row|c)\b[^<>]*?\sr=["']([^"'\d]*)([^"']*)/g;
const EMPTY_CELL = /<(\w+:)?c\s[^<>]*\/>/g;
const EMPTY_ROW = /<(\w+:)?row\s[^<>]*(\/>|>\s*<\/(\w+:)?row>)/g;
const ERROR_OR_ISO_TYPE = /\st=["'][ed]["'](?<=<(?:\w+:)?c\s[^<>]*)/g;
const UNCALCULATED = /<c (?![^<>]*t="str")[^<>]*><f\b[^<>]*(\/>|>[^<]*<\/f>)(<v ?\/>|<v><\/v>)?<\/c>/;

const DAY_MS = 86_400_000;
/** Excel counts a 29 February in 1900, which had none. */
const FALSE_LEAP_DAY = 60;

/** Reads every sheet. */
export async function readWorkbook(bytes: AsyncIterable<Buffer>): Promise<Worksheet[]> {
  const parts = prepare(unpack(await collect(bytes)));
  const sheets = await parse(parts);
  if (!sheets.some(({ rows }) => rows.some((row) => row.some(isDate)))) return sheets;

  // The library's dates can be a millisecond early, or a day in 1900. Without formats it gives the stored numbers.
  const plain = await parse(withoutFormats(parts));
  const isFrom1904 = FROM_1904.test(parts.get(WORKBOOK)!.toString());
  plain.forEach(({ rows }, sheet) => {
    sheets[sheet].rows.forEach((row, at) => {
      row.forEach((cell, column) => {
        if (isDate(cell)) rows[at][column] = spellDate(Number(rows[at][column]), isFrom1904);
      });
    });
  });
  return plain;
}

async function collect(bytes: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of bytes) {
    checkWorkbookSize((size += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function unpack(archive: Buffer): Parts {
  const entries = listEntries(archive);
  const has = (wanted: string) => entries.some(({ name }) => name === wanted);
  if (!has(WORKBOOK)) {
    const format = has("xl/workbook.bin")
      ? "a binary workbook (xlsb)"
      : "a zip archive or Office file, but no workbook";
    throw new Failure(`The input is ${format}. Save the table as xlsx or CSV.`);
  }
  const needed = entries.filter(({ name }) => /^xl\/.*\.(xml|rels)$/.test(name));
  checkWorkbookSize(needed.reduce((sum, { size }) => sum + size, 0));
  return new Map(needed.map((entry) => [entry.name, entry.unpack()]));
}

/**
 * Drops the cells that have only a format, and checks the size of what is left. Errors such as #N/A, which the library
 * would drop, and ISO dates, which it would take for local time, become text.
 */
function prepare(parts: Parts): Parts {
  let [cells, hasUncalculated] = [0, false];
  const prepared = editParts(parts, (xml) => {
    if (!WORKSHEET.test(xml)) return xml;
    const filled = xml.replace(EMPTY_CELL, "").replace(EMPTY_ROW, "");
    const { rows, columns } = extentOf(filled);
    checkSheetSize(rows, (cells += rows * columns));
    hasUncalculated ||= UNCALCULATED.test(xml);
    return filled.replace(ERROR_OR_ISO_TYPE, ' t="str"');
  });
  checkWorkbookHeap(
    cells,
    [...prepared.values()].reduce((sum, { length }) => sum + length, 0),
  );
  if (hasUncalculated) say("Warning: formulas with no stored result are read as empty. Save the workbook in Excel.");
  return prepared;
}

function withoutFormats(parts: Parts): Parts {
  return editParts(parts, (xml) => xml.replace(NUMBER_FORMAT, 'numFmtId="0"'));
}

/** Latin-1 keeps every byte as it is, and the edits touch only ASCII. */
function editParts(parts: Parts, edit: (xml: string) => string): Parts {
  const edited: Parts = new Map();
  for (const [name, bytes] of parts) edited.set(name, Buffer.from(edit(bytes.toString("latin1")), "latin1"));
  return edited;
}

/** The last row and column. The library holds every cell up to them, however few are filled. */
function extentOf(xml: string): { rows: number; columns: number } {
  let [rows, columns] = [0, 0];
  for (const [, letters, row] of xml.matchAll(ADDRESS)) {
    let column = 0;
    for (const letter of letters) column = 26 * column + parseInt(letter, 36) - 9;
    rows = Math.max(rows, Number(row));
    columns = Math.max(columns, column);
  }
  if (Number.isNaN(rows + columns)) throw damage("a cell has no valid address");
  return { rows, columns };
}

async function parse(parts: Parts): Promise<Worksheet[]> {
  try {
    const sheets = await readXlsxFile(Readable.from(store(parts)), { trim: false, parseNumber });
    // A sheet that is only a chart has no data.
    return sheets.map(({ sheet, data = [] }) => ({ name: sheet, rows: data as Cell[][] }));
  } catch (error) {
    throw new Failure(`The workbook cannot be read (${(error as Error).message}). Save it again, or as CSV.`);
  }
}

/** Keeps every digit of an integer that a float would round. */
function parseNumber(text: string): Cell {
  const value = Number(text);
  if (!Number.isFinite(value)) return text;
  return !Number.isSafeInteger(value) && /^-?\d+$/.test(text) ? BigInt(text) : value;
}

function isDate(cell: unknown): boolean {
  return cell instanceof Date;
}

/** A count of days as an ISO date, a time, or both. One that is no day in the calendar stays a number. */
function spellDate(days: number, isFrom1904: boolean): Cell {
  const epoch = isFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < FALSE_LEAP_DAY ? 31 : 30);
  const date = new Date(epoch + Math.round(days * DAY_MS));
  const isFalseDay = !isFrom1904 && Math.floor(days) === FALSE_LEAP_DAY;
  if (days < 0 || isFalseDay || !(date.getUTCFullYear() <= 9999)) return days;
  const [day, time] = date
    .toISOString()
    .replace(/(\.000)?Z/, "")
    .split("T");
  if (days < 1) return time;
  return time === "00:00:00" ? day : `${day}T${time}`;
}
