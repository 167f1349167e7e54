// A sheet of a workbook as a table. Its header is found as that of CSV is, and a row's number stands for its line.

import { counted, Failure, quote } from "../../failure";
import { say } from "../../terminal";
import { checkHeader, doubtfulHeaderOf, reportLayout } from "../csv";
import { layOutRows, type Layout, type NumberedRow } from "../csv/layout";
import { dataRows } from "../csv/rows";
import type { Batch, HeaderTest, ReadOptions, Row, Sheet } from "../sheet";
import { fillDown, joinHeader, type FilledRow } from "./merges";
import { readWorkbook, type Tab, type Workbook } from "./workbook";
import { readRows, surveySheet, type SheetRow, type Survey } from "./worksheet";

/** A sheet that has cells. */
interface Worksheet extends Survey {
  readonly name: string;
  /** Each call starts at the top. */
  readonly rows: () => Iterable<SheetRow>;
}

const BATCH_CELLS = 2 ** 14;

/** Stands between the cells where a note quotes a row. */
const SEPARATOR = ",";

/** Opens the sheet that `--sheet` names, or the only one that can be meant. */
export function openXlsx(file: string, options: ReadOptions, isHeader: HeaderTest): Sheet {
  const layOut = (sheet: Worksheet) => layOutRows(textRows(sheet), SEPARATOR, options, isHeader);
  const workbook = readWorkbook(file);
  const sheet = options.sheet === undefined ? onlySheet(workbook, layOut) : findSheet(workbook, options.sheet);
  const layout = joinHeader(layOut(sheet), sheet.merges);
  checkHeader(layout, options);
  const { length } = workbook.tabs;
  reportLayout(layout, `the sheet ${quote(sheet.name)}${length > 1 ? `, one of ${length} (--sheet)` : ""}`);
  if (sheet.hasUncalculated) {
    say("Warning: formulas with no stored result are read as empty. Save the workbook in Excel.");
  }

  const merges = sheet.merges.filter(({ top, bottom }) => top > layout.lastAbove && bottom > top);
  if (merges.length > 0) {
    say(`Read the value of ${counted(merges.length, "merged range")} in each row that it covers.`);
  }
  const rows = () => fillDown(sheet.rows(), merges);
  return {
    format: "xlsx",
    names: Array.from({ length: sheet.width }, (_, column) => layout.header?.cells[column] ?? ""),
    maxCells: Infinity,
    doubtfulHeader: doubtfulHeaderOf(layout, options),
    sample: sampleOf(rows(), layout, sheet.width),
    batches: batchesOf(rows(), layout, sheet.width),
  };
}

/** The one sheet that has cells, or else the one that has the names that the command is looking for. */
function onlySheet(workbook: Workbook, layOut: (sheet: Worksheet) => Layout): Worksheet {
  const filled = workbook.tabs.flatMap((tab) => openTab(tab, workbook) ?? []);
  if (filled.length === 0) throw new Failure("The workbook is empty.");
  const fitting = filled.length === 1 ? filled : filled.filter((sheet) => layOut(sheet).isNamed);
  if (fitting.length === 1) return fitting[0];
  throw new Failure(`It is not clear which sheet holds the table. Pass --sheet. ${listSheets(workbook)}`);
}

function findSheet(workbook: Workbook, wanted: string): Worksheet {
  const named = workbook.tabs.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  const tab = named ?? workbook.tabs.find((_, at) => String(at + 1) === wanted);
  if (!tab) throw new Failure(`There is no sheet ${quote(wanted)} for --sheet. ${listSheets(workbook)}`);
  const sheet = openTab(tab, workbook);
  if (!sheet) throw new Failure(`The sheet ${quote(tab.name)} is empty. ${listSheets(workbook)}`);
  return sheet;
}

function openTab({ name, claimPart }: Tab, workbook: Workbook): Worksheet | undefined {
  const part = claimPart();
  if (!part) return undefined;
  const survey = surveySheet(part, workbook);
  return survey.width > 0 ? { ...survey, name, rows: () => readRows(part, workbook) } : undefined;
}

function listSheets({ tabs }: Workbook): string {
  const labels = tabs.map(({ name }, at) => `${at + 1} (${quote(name)})`);
  return `The workbook has ${counted(tabs.length, "sheet")}: ${labels.join(", ")}.`;
}

function* textRows({ rows, width }: Worksheet): Generator<NumberedRow> {
  for (const row of rows()) yield [row.line, toTexts(toRow(row, width))];
}

function sampleOf(rows: Iterable<FilledRow>, { body }: Layout, width: number): Row[] {
  const sample: Row[] = [];
  for (const row of rows) {
    if (sample.length === body.length) break;
    if (row.line === body[sample.length].number) sample.push(toRow(row, width));
  }
  return sample;
}

/** The data rows are picked by their text, as those of CSV are, and then get their values back. */
async function* batchesOf(rows: Iterable<FilledRow>, layout: Layout, width: number): AsyncGenerator<Batch> {
  const held = new Map<number, Row>();
  async function* textBatches(): AsyncGenerator<Batch<string[]>> {
    const asText = () => ({ rows: Array.from(held.values(), toTexts), lines: [...held.keys()] });
    for (const row of rows) {
      held.set(row.line, toRow(row, width));
      if (held.size * width >= BATCH_CELLS) yield asText();
    }
    yield asText();
  }
  for await (const { lines } of dataRows(textBatches(), layout)) {
    yield { rows: lines.map((line) => held.get(line)!), lines };
    held.clear();
  }
}

function toRow({ cells, merged }: FilledRow, width: number): Row {
  const row: unknown[] = [];
  for (let column = 0; column < width; column++) row.push(cells[column] ?? null);
  return merged ? Object.assign(row, { merged }) : row;
}

function toTexts(row: Row): string[] {
  return row.map((cell) => String(cell ?? ""));
}
