// The input columns that `--with` copies to a result.

import type { Options } from "../arguments/options";
import { listColumns, matchColumns, nameOf, findColumns } from "../columns";
import { Failure, quote } from "../failure";
import { isJson, type Row, type Sheet } from "../read/sheet";
import { RowStore } from "../store/row-store";
import type { CopiedColumn } from "../write/table";
import { wholeColumns } from "../write/whole";
import { NamedColumns } from "./named-columns";
import type { Collector, Rows } from "./scan";

type Wanted = NonNullable<Options["with"]>;

/** Some columns of a sheet that has been read. */
export interface Copies {
  readonly columns: readonly CopiedColumn[];
  readonly cellsAt: (index: number) => Row;
}

/** Refuses a name that none of the sheets has. Any JSON record may bring the name, so JSON is judged only once it `isRead`. */
export function checkCopies(sheets: readonly Sheet[], wanted: Wanted, isRead: boolean): void {
  const mayHave = (sheet: Sheet, name: string) => has(sheet, name) || (isJson(sheet) && !isRead);
  if (wanted === "all" || (isRead && sheets.some(({ sample }) => sample.length === 0))) return;
  const lost = wanted.find((name) => !sheets.some((sheet) => mayHave(sheet, name)));
  if (lost === undefined) return;
  const lists = sheets.map(
    ({ names }, at) => (sheets.length > 1 ? ["FILE: ", "OTHER: "][at] : "") + listColumns(names),
  );
  throw new Failure(`There is no column ${quote(lost)} for --with. ${lists.join(" ")}`);
}

/** Those of the wanted columns that a sheet has. */
export function findCopies(sheet: Sheet, wanted: Wanted): CopiedColumn[] {
  const columns =
    wanted === "all"
      ? wholeColumns(sheet)
      : findColumns(sheet.names, namesIn(sheet, wanted), "--with").map((column) => ({
          name: sheet.names[column],
          sheet,
          column,
        }));
  return columns.map((copy) => ({ ...copy, name: copy.name || nameOf(sheet.names, copy.column) }));
}

/** Keeps the wanted cells of each row, for a result that takes rows in any order. */
export class CopyCollector implements Collector {
  private readonly store: RowStore;
  private readonly named: NamedColumns | undefined;

  constructor(
    sheet: Sheet,
    private readonly wanted: Wanted,
  ) {
    this.store = new RowStore(sheet);
    if (wanted !== "all")
      this.named = new NamedColumns(sheet, isJson(sheet) ? wanted : namesIn(sheet, wanted), "--with");
  }

  get columns(): readonly number[] | undefined {
    return this.named?.current();
  }

  add(cells: Row): void {
    this.store.push(this.columns?.map((column) => cells[column]) ?? cells);
  }

  finish({ sheet }: Rows): Copies {
    const columns = findCopies(sheet, this.wanted);
    const slots = columns.map(({ column }) => this.columns?.indexOf(column) ?? column);
    const cellsAt = (index: number) => {
      const stored = this.store.get(index);
      return slots.map((slot) => stored[slot]);
    };
    return { columns, cellsAt };
  }
}

function has({ names }: Sheet, name: string): boolean {
  return matchColumns(names, name).length > 0;
}

function namesIn(sheet: Sheet, wanted: readonly string[]): string[] {
  return wanted.filter((name) => has(sheet, name));
}
