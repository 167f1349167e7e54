// Finds the signs that a file does not use quotes as CSV does.

import { Failure } from "../../failure";
import { isNumeric } from "../../numbers";
import { SAMPLE_ROWS, type Batch } from "../sheet";
import type { Layout } from "./layout";
import { holdsRows, QUOTE_ADVICE } from "./split";
import { countLines, LINE_END } from "../stream";

/**
 * Refuses rows that parse as CSV only by chance. A stray quote at the start of a field hides every row up to the next
 * quote, and `"a\", b"` falls into two fields.
 */
export async function* withSoundQuotes(
  batches: AsyncIterable<Batch<string[]>>,
  layout: Layout,
): AsyncGenerator<Batch<string[]>> {
  const fields = layout.header?.fields ?? layout.body[0]?.fields ?? 0;
  for await (const batch of batches) {
    const { rows, lines } = batch;
    for (let at = 0; at < rows.length && fields > 1; at++) {
      const cells = rows[at];
      const line = lines[at];
      if (lines[at + 1] !== line + 1 && hidesRows(cells, fields, layout)) throw hiddenRowsFailure(cells, line);
      if (cells.length > fields && isCutAtEscape(cells)) {
        throw new Failure(`line ${line}: A backslash seems to escape a quote. If so, pass --quote backslash.`);
      }
    }
    yield batch;
  }
}

/** Whether each line of a row that spans several would be a row by itself, if quotes meant nothing. */
function hidesRows(cells: string[], fields: number, { delimiter, numeric }: Layout): boolean {
  const isLong = cells.map((cell) => countLines(cell) > 0);
  if (!isLong.includes(true)) return false;
  // In "Oslo, Norway" the comma is prose, unless the file pads its fields so.
  const isPadded = cells.some((cell) => cell.startsWith(" "));
  const prose = isPadded ? delimiter : " ";
  const text = cells.map((cell, at) => (isLong[at] ? cell.replaceAll(`${delimiter} `, prose) : "0")).join(delimiter);
  const rows = text
    .split(LINE_END, SAMPLE_ROWS)
    .filter(Boolean)
    .map((line) => line.split(delimiter, fields + 1));
  const hasNumber = (row: string[]) => numeric.some((column) => isNumeric(row[column]?.trim() ?? ""));
  return rows.length > 1 && holdsRows(rows, fields) && (numeric.length === 0 || rows.slice(1).some(hasNumber));
}

function hiddenRowsFailure(cells: string[], line: number): Failure {
  const column = cells.findIndex((cell) => countLines(cell) > 0);
  const fault = `A quoted field runs to line ${line + countLines(cells.join())}, and seems to hold whole rows.`;
  return new Failure(
    `line ${line}, column ${column + 1}: ${fault} ${QUOTE_ADVICE} If the field is right, pass --quote double.`,
  );
}

function isCutAtEscape(cells: string[]): boolean {
  const cut = cells.findIndex((cell) => cell.endsWith("\\"));
  return cut >= 0 && cells.slice(cut + 1).some((cell) => cell.endsWith('"'));
}
