// The cells of one sheet, with the values that it stores, a row at a time.

import { quote } from "../../failure";
import { checkSheetSize, checkWorkbookHeap, checkWorkbookText } from "../../limits";
import type { Scalar } from "../../cells";
import { fromDays, fromIsoText } from "./dates";
import { isTextRun, unescapeText } from "./strings";
import type { Workbook } from "./workbook";
import { visitInSteps, type Attributes, type Visitor } from "./xml";
import { damage, type Entry } from "./zip";

/** A date or a time is a `Scalar` of milliseconds, and a duration is text. */
export type Cell = string | number | bigint | boolean | Scalar<number>;

/** A row that has a value. Its empty cells are holes. */
export interface SheetRow {
  readonly line: number;
  readonly cells: Cell[];
}

/** A rectangle of cells, with its edges. Rows count from 1, as lines do, and columns from 0. */
export interface Range {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

/** What only the end of a sheet can tell, though its first row depends on it. */
export interface Survey {
  /** The columns up to the last that has a value. */
  width: number;
  readonly merges: Range[];
  hasUncalculated: boolean;
}

const MAX_COLUMNS = 16_384;
/** About what the XML of a merged range takes. */
const MERGE_BYTES = 30;
const BOOLEANS = new Map(Object.entries({ 0: false, 1: true, false: false, true: true }));

/** Reads a sheet through and keeps no cells. So damage anywhere in it is found before a row is used. */
export function surveySheet(part: Entry, workbook: Workbook): Survey {
  const reader = new SheetReader(workbook);
  let count = 0;
  for (const _ of visitInSteps(part, reader)) {
    checkSheetSize(reader.rows.at(-1)?.line ?? 0, (count += reader.rows.length) * reader.survey.width);
    reader.rows.length = 0;
  }
  return reader.survey;
}

/** The rows of a sheet. It unpacks no more than the caller takes. */
export function* readRows(part: Entry, workbook: Workbook): Generator<SheetRow> {
  const reader = new SheetReader(workbook);
  for (const _ of visitInSteps(part, reader)) yield* reader.rows.splice(0);
}

/** A row or a cell without an address follows the one before it. */
class SheetReader implements Visitor {
  /** The rows that have ended, until the caller takes them. */
  readonly rows: SheetRow[] = [];
  readonly survey: Survey = { width: 0, merges: [], hasUncalculated: false };
  private line = 0;
  private lastFilledLine = 0;
  private cells: Cell[] = [];
  private column = -1;
  private cell: Attributes = {};
  private text = "";
  private hasFormula = false;

  constructor(private readonly workbook: Workbook) {}

  open(name: string, attributes: () => Attributes, parent?: string): void {
    if (name === "c" && parent === "row") this.startCell(attributes());
    else if (name === "row" && parent === "sheetData") this.startRow(attributes());
    else if (name === "f") this.hasFormula = true;
    else if (name === "mergeCell") this.addMerge(attributes());
  }

  close(name: string, text: string, parent?: string): void {
    if (name === "v") this.text ||= unescapeText(text);
    else if (name === "c" && parent === "row") this.endCell();
    else if (name === "row" && parent === "sheetData") this.endRow();
    else if (isTextRun(name, parent)) checkWorkbookText((this.text += unescapeText(text)).length);
  }

  private startRow({ r: line }: Attributes): void {
    this.line = line === undefined ? this.line + 1 : Number(line);
    this.column = -1;
  }

  private endRow(): void {
    const { line, cells, survey } = this;
    if (cells.length === 0) return;
    if (!Number.isInteger(line) || line <= this.lastFilledLine) throw damage(`row ${line} is out of order`);
    this.lastFilledLine = line;
    survey.width = Math.max(survey.width, cells.length);
    this.rows.push({ line, cells });
    this.cells = [];
  }

  private startCell(cell: Attributes): void {
    this.cell = cell;
    this.text = "";
    this.hasFormula = false;
    if (cell.r === undefined) return void this.column++;
    const { line, column } = parseAddress(cell.r);
    if (line !== this.line) this.endRow();
    this.line = line;
    this.column = column;
  }

  private endCell(): void {
    const value = this.text === "" ? "" : this.value();
    if (value === "") this.survey.hasUncalculated ||= this.hasFormula && this.cell.t !== "str";
    else if (this.column < MAX_COLUMNS) this.cells[this.column] = value;
    else throw damage(`row ${this.line} goes past the last column of a sheet`);
  }

  private value(): Cell {
    const { text, cell, workbook } = this;
    switch (cell.t) {
      case "s":
        return workbook.strings[Number(text)] ?? this.refuse("a text that is missing");
      case "b":
        return BOOLEANS.get(text.trim()) ?? this.refuse("neither true nor false");
      case "d":
        return fromIsoText(text);
      case "inlineStr":
      case "str":
      case "e":
        return text;
    }
    const style = Number(cell.s ?? 0);
    if (style > 0 && style >= workbook.timeKinds.length) this.refuse("a format that is missing");
    const [number, kind] = [parseNumber(text), workbook.timeKinds[style]];
    return kind && typeof number === "number" ? fromDays(number, kind, workbook.isFrom1904) : number;
  }

  private addMerge({ ref = "" }: Attributes): void {
    const [first, last = first] = ref.split(":").map(parseAddress);
    const range = { top: first.line, bottom: last.line, left: first.column, right: last.column };
    checkWorkbookHeap(MERGE_BYTES * this.survey.merges.push(range));
  }

  private refuse(content: string): never {
    throw damage(`line ${this.line}, column ${this.column + 1} has ${content}`);
  }
}

/** "B7" is on line 7, in column 1. */
function parseAddress(address: string): { line: number; column: number } {
  const match = /^\$?([a-z]{1,3})\$?(\d+)$/i.exec(address);
  if (!match) throw damage(`${quote(address)} is no address of a cell`);
  let column = 0;
  for (const letter of match[1]) column = 26 * column + parseInt(letter, 36) - 9;
  return { line: Number(match[2]), column: column - 1 };
}

/** Keeps every digit of an integer that a float would round. */
function parseNumber(text: string): Cell {
  const value = Number(text);
  if (!Number.isFinite(value) || (value === 0 && text.trim() === "")) return text;
  return !Number.isSafeInteger(value) && /^-?\d+$/.test(text) ? BigInt(text) : value;
}
