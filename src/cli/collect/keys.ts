// Reads the key of every row, as text that the library can group.

import type { Options } from "../arguments/options";
import { findColumns, hasNames, labelColumns, nameOf } from "../columns";
import { counted } from "../failure";
import { toLiteral } from "../cells";
import { ambiguousHeader } from "../read/header-signs";
import { fromLiteral } from "../read/json/values";
import { openInput, type Opened } from "../read/open";
import { isJson, isTyped, type ReadOptions, type Row, type Sheet } from "../read/sheet";
import { NumberList } from "../store/number-list";
import { RowStore } from "../store/row-store";
import { TextColumn } from "../store/text-column";
import { say } from "../terminal";
import type { CopiedColumn } from "../write/table";
import { NamedColumns } from "./named-columns";
import type { Collector } from "./scan";

/** Opens an input for its keys. Refuses a first row that could be either the header or a key. */
export async function openKeys(options: Options & Pick<ReadOptions, "isReadTwice">): Promise<Opened> {
  const { by = [], totals } = options;
  const isHeader = (cells: readonly string[]) =>
    hasNames(cells, by) || hasNames(cells, [...by, ...totals.map(({ name }) => name)]);
  const opened = await openInput({ ...options, wants: "keys" }, isHeader);
  const { sheet } = opened;
  if (!sheet.doubtfulHeader || by.length === 0) return opened;
  // A wrong name is the likelier fault.
  findColumns(sheet.names, by, "--by");
  throw ambiguousHeader(sheet.doubtfulHeader);
}

/** The text by which a cell is compared. For a typed cell it is a JSON literal, which keeps 1 apart from "1". */
export function keySpellerOf(sheet: Sheet): (cell: unknown) => string {
  return isTyped(sheet) ? (cell) => toLiteral(cell) : (cell) => String(cell ?? "").trim();
}

/** Reads the columns that `--by` names. */
export class KeyCollector implements Collector {
  private readonly named: NamedColumns;
  private readonly texts: TextColumn[];
  private readonly spell: (cell: unknown) => string;
  /** Keys that cannot be rebuilt from their text, such as Parquet dates. `typedAt` has each row's index there, or -1. */
  private readonly typedKeys: RowStore;
  private readonly typedAt = new NumberList();
  private typedCount = 0;

  constructor(
    private readonly sheet: Sheet,
    by: readonly string[],
  ) {
    this.named = new NamedColumns(sheet, by, "--by");
    this.texts = by.map(() => new TextColumn());
    this.typedKeys = new RowStore(sheet);
    this.spell = keySpellerOf(sheet);
  }

  get columns(): readonly number[] {
    return this.named.current();
  }

  add(cells: Row): void {
    const { columns, texts } = this;
    for (let part = 0; part < texts.length; part++) texts[part].push(this.spell(cells[columns[part]]));
    if (!this.sheet.typeOf) return;
    const isTextEnough = columns.every((column) => survivesAsText(cells[column]));
    if (!isTextEnough) this.typedKeys.push(columns.map((column) => cells[column]));
    this.typedAt.push(isTextEnough ? -1 : this.typedCount++);
  }

  /** The keys as the library takes them, and their columns in a result. */
  finish(): { keys: { columns: TextColumn[] }; columns: CopiedColumn[] } {
    const { sheet, named, texts } = this;
    const { length } = texts[0];
    // JSON without records has no names.
    const isBare = length === 0 && isJson(sheet);
    const sources = isBare ? named.current() : named.final();
    if (!isBare) say(`Read ${counted(length, "row")}, with keys in columns ${labelColumns(sheet.names, sources)}.`);
    const columns = sources.map((column, part) => {
      // Scripts that ask for a mesh's third column expect it back as "column3".
      const names = sheet.hasImpliedNames && named.wanted[part] === String(column + 1) ? [] : sheet.names;
      return { name: isBare ? named.wanted[part] : nameOf(names, column), sheet, column, isKey: true };
    });
    return { keys: { columns: texts }, columns };
  }

  /** The cells of a key. */
  keyAt(index: number): Row {
    if (this.typedCount > 0 && this.typedAt.at(index) >= 0) return this.typedKeys.get(this.typedAt.at(index));
    const key = this.texts.map((texts) => texts.get(index));
    return isTyped(this.sheet) ? key.map(fromLiteral) : key;
  }
}

/** Whether a typed cell comes back from its literal just as it was. */
function survivesAsText(cell: unknown): boolean {
  if (typeof cell === "number") return Math.abs(cell) <= Number.MAX_SAFE_INTEGER;
  return cell === null || typeof cell !== "object";
}
