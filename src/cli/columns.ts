// Columns as the user names them: by name, or by position from 1.

import { Failure, quote } from "./failure";

const MAX_LISTED = 20;

/** Whether the text can be a position. A column of that name comes first. */
function isPosition(wanted: string): boolean {
  return /^[1-9]\d*$/.test(wanted);
}

/** The columns that a name or a position may mean. Letter case and the kind of blank count only to break a tie. */
export function matchColumns(names: readonly string[], wanted: string): number[] {
  const exact = indicesOf(names, (name) => name === wanted);
  if (exact.length > 0) return exact;
  const loose = indicesOf(names, (name) => fold(name) === fold(wanted));
  return loose.length === 0 && isPosition(wanted) && Number(wanted) <= names.length ? [Number(wanted) - 1] : loose;
}

/** The columns that `flag` means by `wanted`, each of them once. */
export function findColumns(names: readonly string[], wanted: readonly string[], flag: string): number[] {
  const columns = wanted.map((name) => findColumn(names, name, flag));
  if (new Set(columns).size < columns.length) throw new Failure(`${flag} names one column twice.`);
  return columns;
}

function findColumn(names: readonly string[], wanted: string, flag: string): number {
  const matches = matchColumns(names, wanted);
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) {
    const positions = matches.map((column) => column + 1).join(" and ");
    throw new Failure(`Columns ${positions} are each named ${quote(wanted)}. Give ${flag} a position.`);
  }
  throw new Failure(`There is no column ${quote(wanted)} for ${flag}. ${listColumns(names)}`);
}

/** Whether a row has every name that the user gave, and so looks like the header. */
export function hasNames(cells: readonly string[], wanted: readonly string[]): boolean {
  const names = wanted.filter((name) => !isPosition(name));
  return names.length > 0 && names.every((name) => matchColumns(cells, name).length > 0);
}

/** Whether pandas or Dask made the name up for an index, which labels the rows and is no part of them. */
export function isHiddenIndex(name: string): boolean {
  return /^__(index_level_\d+|null_dask_index)__$/.test(name);
}

/** A column as the result names it. */
export function nameOf(names: readonly string[], column: number): string {
  return names[column] || `column${column + 1}`;
}

/** A column as a message names it. */
export function labelColumn(names: readonly string[], column: number): string {
  return names[column] ? `${column + 1} (${quote(names[column])})` : `${column + 1}`;
}

/** Some columns as a message names them. */
export function labelColumns(names: readonly string[], columns: readonly number[]): string {
  const labels = columns.slice(0, MAX_LISTED).map((column) => labelColumn(names, column));
  return labels.join(", ") + (columns.length > MAX_LISTED ? ", ..." : "");
}

/** A sentence that lists the columns. */
export function listColumns(names: readonly string[]): string {
  const hint = names.some(Boolean) ? "" : ", without names (--header)";
  return `The columns are ${labelColumns(names, [...names.keys()])}${hint}.`;
}

/** The indices of the items that pass a test. */
export function indicesOf<Item>(items: readonly Item[], test: (item: Item, index: number) => boolean): number[] {
  return [...items.keys()].filter((index) => test(items[index], index));
}

function fold(name: string): string {
  return name.normalize().toLowerCase().replace(/\s+/g, " ").replace(/^# ?/, "");
}
