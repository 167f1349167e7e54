// JSON, with one item a line, and JSON Lines.

import { addLoss } from "../losses";
import { isFields, toLiteral, type Fields } from "../cells";
import { memberNamesOf } from "../read/json/tokens";
import { toVerbatim } from "../read/json/values";
import { asJsonSheet, type JsonLayout } from "../read/json/records";
import type { Row } from "../read/sheet";
import { distinct, distinctNames, namesOf } from "./names";
import { isComputed, isKey, type Table } from "./table";

/** Gives the JSON of a row. */
export type RowSpeller = (row: Row) => string;

/** A list of the rows, or the only row by itself. */
export function jsonText(table: Table): AsyncGenerator<string> {
  if (table.isSingle) return jsonLinesText(table);
  addLayoutLoss(table, "a JSON array");
  return listText(withArrayHeader(table), itemSpeller(table), "[", "]");
}

/** Each row on a line. */
export async function* jsonLinesText(table: Table, spell = itemSpeller(table)): AsyncGenerator<string> {
  addLayoutLoss(table, "JSON Lines");
  for await (const rows of withArrayHeader(table)) yield rows.map((row) => `${spell(row)}\n`).join("");
}

/** Adds a loss if whole records are written in another layout than they had. */
export function addLayoutLoss({ source }: Table, layout: JsonLayout): void {
  const old = asJsonSheet(source)?.layout;
  if (old && old !== layout) addLoss(`is ${layout} in place of ${old}`);
}

/** The rows between `start` and `end`, with commas. */
export async function* listText(batches: Table["batches"], spell: RowSpeller, start: string, end: string) {
  let isEmpty = true;
  for await (const rows of batches) {
    if (rows.length === 0) continue;
    yield `${isEmpty ? start : ","}\n${rows.map((row) => spell(row)).join(",\n")}`;
    isEmpty = false;
  }
  yield `${isEmpty ? start : "\n"}${end}\n`;
}

/** A member of an object, from the JSON of its value. */
export function member(key: string, value: string): string {
  return `${JSON.stringify(key)}:${value}`;
}

/**
 * Spells a row as an object, without the coordinates of its geometry. If `fields` are given, they stand for the copied
 * cells, and so keep their own order.
 */
export function objectSpeller({ columns }: Table): (row: Row, fields?: Fields) => string {
  const places = [...columns.keys()].filter((at) => !("axis" in columns[at] && columns[at].axis !== undefined));
  const shown = places.map((at) => columns[at]);
  const keys = distinct(namesOf(shown.filter(isKey)), []);
  const names = [...keys, ...distinctNames(shown.slice(keys.length))];
  const labels = names.map((name) => member(name, ""));
  const reserved = new Set(names.filter((_, at) => isComputed(shown[at])));
  const freeNames = new Map(shown.map(({ name }, at) => [name, names[at]]));

  return (row, fields) => {
    const members: string[] = [];
    shown.forEach((column, at) => {
      const cell = row[places[at]];
      if (isComputed(column) || column.isKey) members.push(labels[at] + toLiteral(cell));
      else if (!fields && cell !== undefined) members.push(labels[at] + toVerbatim(cell));
    });
    if (keys.length > 0) members.unshift(`"key":{${members.splice(0, keys.length).join(",")}}`);
    for (const key of fields ? memberNamesOf(fields) : []) {
      const value = fields![key];
      if (value !== undefined) members.push(member(reserved.has(key) ? freeNames.get(key)! : key, toVerbatim(value)));
    }
    return `{${members.join(",")}}`;
  };
}

/** A JSON record keeps its kind: an object, an array or a lone value. Any other row becomes an object. */
function itemSpeller(table: Table): RowSpeller {
  const spellObject = objectSpeller(table);
  const computed = table.columns.filter(isComputed).length;
  return (row) => {
    const { record } = row;
    if (record === undefined || isFields(record)) return spellObject(row, record);
    if (Array.isArray(record)) return toVerbatim([...row.slice(0, computed), ...record]);
    return computed === 0 ? toVerbatim(record) : toVerbatim([...row.slice(0, computed), record]);
  };
}

/** Arrays do not show the names of their columns, so any that they had go in an array before them. */
async function* withArrayHeader({ columns, batches, source }: Table): AsyncGenerator<Row[]> {
  const hasNames = Array.isArray(source?.sample[0]?.record) && source.names.some(Boolean);
  const names = hasNames ? columns.map(({ name }) => name) : [];
  const record = names.filter((_, at) => !isComputed(columns[at]));
  const header = asJsonSheet(source)?.header;
  if (header && toVerbatim(header) !== toVerbatim(record)) addLoss("lacks the first array as it was written");
  if (hasNames) yield [Object.assign(names, { record })];
  yield* batches;
}
