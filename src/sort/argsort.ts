import { describe, rangeError, typeError } from "../errors";
import { isTypedArray, type Fresh } from "../input/arrays";
import { LAYOUT_OPTIONS, type AnyRecord, type Layout } from "../input/layout";
import { checkOut, readOptions, type NoOut } from "../input/options";
import type { Table } from "../input/table";
import { readKeys, type KeyInput } from "../keys/read";
import { withScratch } from "../wasm/scratch";
import { collate } from "./collate";
import { fieldsOf, sortRows, type Direction, type Field } from "./rows";

/** One flag for all columns, or one for each. */
type Flags = boolean | readonly boolean[];

/** Options of {@link argsort}. */
export interface ArgsortOptions<Row = AnyRecord> extends Layout<Row> {
  /** Puts the greatest key first. An array gives a direction for each column. */
  descending?: boolean | readonly boolean[];
  /** Puts NaN, null and undefined first, in either direction. An array gives a flag for each column. */
  nullsFirst?: boolean | readonly boolean[];
  /** Orders the strings of every column. Strings that it calls equal tie. */
  collator?: Intl.Collator;
  /** Receives the result. It must have one element a row. */
  out?: Uint32Array;
}

export const SORT_OPTIONS = ["descending", "nullsFirst", "collator", "dimensions", "out"] as const;
export const ARGSORT_OPTIONS = ["descending", "nullsFirst", "collator", ...LAYOUT_OPTIONS, "out"] as const;

/**
 * The rows in the order of their keys. Tuples compare component by component, and strings by UTF-16 code unit. In both
 * directions equal keys keep their order, 0 ties with -0, and NaN, null and undefined come last. The options
 * `collator` and `nullsFirst` change the order of strings and the place of missing values.
 */
export function argsort<Row = AnyRecord>(
  keys: KeyInput<Row>,
  options?: ArgsortOptions<Row> & NoOut,
): Fresh<Uint32Array>;
export function argsort<Row = AnyRecord>(keys: KeyInput<Row>, options?: ArgsortOptions<Row>): Uint32Array;
export function argsort<Row = AnyRecord>(keys: KeyInput<Row>, options?: ArgsortOptions<Row>): Uint32Array {
  const settings = readOptions("argsort", options, ARGSORT_OPTIONS);
  const { descending = false, nullsFirst = false, collator, out } = settings;
  if (!Array.isArray(descending)) checkDescending(descending);
  if (!Array.isArray(nullsFirst)) checkDescending(nullsFirst, "nullsFirst");
  checkCollator(collator);
  const table = readKeys(keys, settings);
  checkFlagsFit(descending, "descending", "direction", table);
  checkFlagsFit(nullsFirst, "nullsFirst", "flag", table);
  checkOut(out, "Uint32Array", table.rows);
  return orderOf(table, descending, "keys", { nullsFirst, collator, out });
}

export function checkDescending(descending: unknown, name = "descending"): void {
  if (typeof descending !== "boolean") {
    throw typeError("ERR_OPTION", `${name} must be true or false, not ${describe(descending)}.`);
  }
}

export function checkCollator(collator: Intl.Collator | undefined): void {
  if (collator === undefined || typeof collator?.compare === "function") return;
  throw typeError("ERR_OPTION", `collator must be an Intl.Collator, not ${describe(collator)}.`);
}

function checkFlagsFit(flags: Flags, name: string, noun: string, { rows, dimensions }: Table): void {
  if (typeof flags === "boolean") return;
  for (const [axis, flag] of flags.entries()) checkDescending(flag, `${name}[${axis}]`);
  // An empty array of rows does not say how many columns it has.
  if (flags.length === dimensions || rows === 0) return;
  throw rangeError(
    "ERR_OPTION",
    `${name} has length ${flags.length}, but a key has ${dimensions}. Pass one ${noun} a column.`,
  );
}

function flagAt(flags: Flags, axis: number): boolean {
  return typeof flags === "boolean" ? flags : flags[axis];
}

/** `argsort` on checked arguments. `name` is the argument that an error speaks of. */
export function orderOf(
  { rows, parts: given }: Table,
  descending: Flags,
  name: string,
  { nullsFirst = false, collator, out }: Pick<ArgsortOptions, "nullsFirst" | "collator" | "out"> = {},
): Uint32Array {
  if (rows === 0) return out ?? new Uint32Array(0);
  const parts = collator ? given.map((part) => collate(part, rows, collator, name)) : given;
  return withScratch((scratch) => {
    // Asks for the words, their spare copy and all numbers at once, so that too many are refused before any is copied.
    const bytes = parts.reduce((sum, { values }) => sum + (isTypedArray(values) ? values.byteLength : 0), 16 * rows);
    scratch.frame(() => scratch.u8.reserve(bytes));
    const fields: Field[] = [];
    let start = 0;
    const directionOf = (axis: number): Direction => ({
      descending: flagAt(descending, start + axis),
      nullsFirst: flagAt(nullsFirst, start + axis),
    });
    for (const part of parts) {
      for (const field of fieldsOf(scratch, part, rows, directionOf, name)) fields.push(field);
      start += part.width;
    }
    return scratch.u32.read(sortRows(scratch, fields, rows), rows, out);
  });
}
