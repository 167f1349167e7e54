// CSV and TSV.

import { counted, quote } from "../failure";
import { addLoss } from "../losses";
import { isFields, Numeral, Shape, toLiteral, toText } from "../cells";
import { toVerbatim } from "../read/json/values";
import type { Row, TextForm } from "../read/sheet";
import { WHOLE_LINES } from "../read/csv/split";
import { say } from "../terminal";
import { distinctNames, isNameless } from "./names";
import { defuse, forSpreadsheet } from "./spreadsheet";
import { isComputed, isKey, type Column, type Table } from "./table";

type Speller = (cell: unknown) => string;

/** Puts an apostrophe before text that needs one. */
type Guard = (text: string) => string;

const DEFAULT_FORM: TextForm = { hasByteOrderMark: false, lineEnd: "\n" };

/** The text of a table, a batch at a time. Line ends inside a cell are data, so `form` leaves them as they are. */
export async function* delimitedText(
  table: Table,
  delimiter: string,
  isRaw: boolean,
  form: TextForm = DEFAULT_FORM,
): AsyncGenerator<string> {
  const kept = table.source?.delimiter;
  if (table.source && kept !== delimiter && kept !== WHOLE_LINES) {
    addLoss(`has ${quote(delimiter)} between its fields, which the input had not`);
  }
  let apostrophes = 0;
  function counting(guard: Guard): Guard {
    return (text) => {
      const guarded = guard(text);
      if (guarded !== text) apostrophes++;
      return guarded;
    };
  }
  const spellerOf = isRaw
    ? spellers(delimiter, String, String)
    : spellers(delimiter, counting(defuse), counting(forSpreadsheet));
  const byColumn = table.columns.map(spellerOf);
  // A whole row of text keeps its own length, which may differ from the header's.
  const spellExtra = spellerOf();
  function lineOf(row: Row, spell: readonly Speller[]): string {
    const { length } = table.source ? row : spell;
    let line = "";
    for (let at = 0; at < length; at++) line += (at > 0 ? delimiter : "") + (spell[at] ?? spellExtra)(row[at]);
    // Readers pass over a blank line.
    return (line || '""') + form.lineEnd;
  }

  const byName = table.columns.map((column) => (isKey(column) ? spellerOf(column) : spellExtra));
  let text = form.hasByteOrderMark ? "\ufeff" : "";
  if (!isNameless(table)) text += lineOf(headerOf(table), byName);
  for await (const rows of table.batches) {
    for (const row of rows) text += lineOf(row, byColumn);
    yield text;
    text = "";
  }
  yield text;
  if (apostrophes === 0) return;
  const cells = counted(apostrophes, "cell");
  say(`Put an apostrophe before ${cells} that a spreadsheet would run or change. --raw writes none.`);
  addLoss(`has an apostrophe before ${cells} (--raw)`);
}

/** Whole rows keep their header, even if some of its names are empty or alike. */
function headerOf({ columns, source }: Table): string[] {
  const isKept = source && source.format !== "GeoJSON" && !columns.some(isComputed);
  return isKept ? columns.map(({ name }) => name) : distinctNames(columns);
}

/** Gives the speller for a column, or for any copied text. */
function spellers(delimiter: string, guardCopy: Guard, guardKey: Guard): (column?: Column) => Speller {
  // Some spreadsheets cut CSV at semicolons or tabs, which would start a new cell in the middle of the text.
  const special = `["\\r\\n\\ufeff\\t${delimiter === "\t" ? "" : `;${delimiter}`}]`;
  const quoteCopy = quoter(new RegExp(special));
  const quoteKey = quoter(new RegExp(`${special}|^ | $`));
  return (column) => {
    if (column && isComputed(column)) return (cell) => `${cell ?? ""}`;
    if (column?.isKey) return (cell) => quoteKey(keyText(cell, guardKey));
    return (cell) => quoteCopy(guardCopy(copiedText(cell)));
  };
}

function quoter(needsQuotes: RegExp): (text: string) => string {
  return (text) => (needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
}

function copiedText(cell: unknown): string {
  if (typeof cell === "string") return cell;
  if (cell === undefined || cell === null || cell instanceof Shape) return "";
  const isJsonText = Array.isArray(cell) || isFields(cell) || cell instanceof Numeral || cell === 0;
  return isJsonText ? toVerbatim(cell) : toText(cell);
}

function keyText(cell: unknown, guard: Guard): string {
  if (typeof cell === "string") return guard(cell);
  const literal = toLiteral(cell);
  if (literal === "null") return "";
  if (literal.startsWith('"')) return guard(JSON.parse(literal));
  // A long integer is an id, which a spreadsheet would round. Other numbers stay numbers.
  return /^-?\d+$/.test(literal) ? guard(literal) : literal;
}
