// The first reading of an input. It numbers the data rows, and decides what becomes of an invalid one.

import { labelColumn } from "../columns";
import { counted, Failure } from "../failure";
import { checkRowCount } from "../limits";
import { addLoss } from "../losses";
import { describeExcess, EXCESS_ADVICE, isJson, placeOf, type Row, type Sheet } from "../read/sheet";
import { RunList } from "../store/number-list";
import { say } from "../terminal";

/** What makes a row invalid, and what the user can do about it. */
export interface Fault {
  readonly cause: string;
  readonly advice: string;
}

/** Takes what a command needs from each row. */
export interface Collector {
  /** The columns that it looks at, unless it looks at all. */
  readonly columns?: readonly number[];
  /** Takes the row, or else gives its fault and keeps nothing of it. */
  add(cells: Row, line: number, row: number): Fault | void;
  endBatch?(lastLine: number): void;
}

/** The rows that were read. Collectors hold the valid ones, by an index that counts only those. */
export interface Rows {
  readonly count: number;
  /** The data row at an index. The two differ after a skipped row. */
  readonly rowOf: (index: number) => number;
  /** The sheet, with any columns that only later rows of XYZ have. */
  readonly sheet: Sheet;
}

/** Hands each row to the collectors. Only the first of them may find a fault, and the rest then do not get the row. */
export async function scan(sheet: Sheet, collectors: readonly Collector[], skipInvalid: boolean): Promise<Rows> {
  if (collectors.every(({ columns }) => columns)) {
    sheet.select?.([...new Set(collectors.flatMap(({ columns }) => columns!))]);
  }
  const kept = new RunList();
  let [row, width] = [0, 0];
  let firstFault: Fault | undefined;

  function offer(cells: Row, line: number): Fault | void {
    const excess = describeExcess(sheet, cells, line);
    if (excess) return { cause: excess, advice: EXCESS_ADVICE };
    for (const collector of collectors) {
      const fault = collector.add(cells, line, row);
      if (fault) return fault;
    }
    kept.push(row);
    checkRowCount(kept.length, line);
    if (cells.length > width && sheet.maxCells === Infinity) width = cells.length;
  }

  for await (const { rows, lines } of sheet.batches) {
    for (let at = 0; at < rows.length; at++, row++) {
      const fault = offer(rows[at], lines[at]);
      if (!fault) continue;
      if (!skipInvalid)
        throw new Failure(`${fault.cause} ${fault.advice}, or pass --skip-invalid to leave such rows out.`);
      firstFault ??= fault;
    }
    for (const collector of collectors) collector.endBatch?.(lines.at(-1)!);
  }
  if (firstFault) {
    say(`Skipped ${counted(row - kept.length, "row")}. The first is ${firstFault.cause}`);
    addLoss(`lacks ${counted(row - kept.length, "invalid row")}`);
  }
  return { count: kept.length, rowOf: (index) => kept.at(index), sheet: widen(sheet, width) };
}

function widen(sheet: Sheet, width: number): Sheet {
  if (width <= sheet.names.length) return sheet;
  return { ...sheet, names: Array.from({ length: width }, (_, column) => sheet.names[column] ?? "") };
}

/** Where a cell is, as a message says it. */
export function locateCell(sheet: Sheet, line: number, row: number, column: number): string {
  // One line of JSON may hold every row.
  return `${placeOf(sheet, line)}${isJson(sheet) ? ` (row ${row})` : ""}, column ${labelColumn(sheet.names, column)}`;
}
