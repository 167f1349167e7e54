// Numbers records by fields of text, where few combinations occur. A trie of Maps, with a level for each field, is walked
// straight from the records. No column is gathered, and Wasm is not started.

import { allocate } from "../input/arrays";
import { convertWhole, gatherColumns } from "../input/conversion";
import type { Field } from "../input/layout";
import { checkHasField, fieldAt, recordAt } from "../input/records";
import type { Table } from "../input/table";
import { tuning } from "../tuning";
import { MAX_HASHED_LENGTH } from "./code-by-map";
import { readKeys } from "./read";

/** The last level holds codes, and the others hold the next level. */
type Level = Map<unknown, Level | number>;

/** A new key costs about as much as this many known ones, so giving up never wastes much. */
const MIN_ROWS_PER_KEY = 16;

/** Each row's code, and each key's first row. */
export interface PlainCoding {
  readonly codes: Uint32Array;
  readonly first: number[];
}

/** Gives up on too many keys, or on any value but text and null, and then gives the fields as a table instead. */
export function codeRecords(records: readonly unknown[], fields: readonly Field[]): PlainCoding | Table {
  const rows = records.length;
  const codes = allocate(Uint32Array, rows);
  const first: number[] = [];
  const keys: unknown[][] = [];
  const maxKeys = Math.min(rows / MIN_ROWS_PER_KEY, tuning.trialKeys);
  // The latest row's values, and the level that holds each. In a sorted table the next row shares most of them.
  const key: unknown[] = [];
  const path: Level[] = [new Map()];
  for (let axis = 0; axis < fields.length; axis++) key.push(fieldAt(records, 0, fields[axis], "keys"));
  let row = 0;
  do {
    codes[row] = first.push(row) - 1;
    keys.push(key.slice());
    if (!addKey(path, key, codes[row]) || keys.length > maxKeys) break;
    row = codeKnownKeys(records, fields, codes, path, key, row + 1);
  } while (row < rows);
  if (row === rows) return { codes, first };

  // No field may be read twice, so the rows so far are restored from their codes.
  const valueAt = (at: number, axis: number): unknown => {
    if (at > row) return fieldAt(records, at, fields[axis], "keys");
    const value = keys[codes[at]][axis];
    if (value === undefined) checkHasField(records, at, fields[axis], "keys");
    return value;
  };
  return readKeys(convertWhole(gatherColumns(rows, fields.length, valueAt)), {});
}

/** Returns false if the key does not suit a trie. */
function addKey(path: Level[], key: readonly unknown[], code: number): boolean {
  for (let axis = 0; axis < key.length; axis++) {
    const value = key[axis];
    if (typeof value === "string" ? value.length > MAX_HASHED_LENGTH : value !== null) return false;
    if (axis + 1 === key.length) path[axis].set(value, code);
    else if (!path[axis + 1]) path[axis].set(value, (path[axis + 1] = new Map()));
  }
  return true;
}

/**
 * Codes rows from `row` on, and returns the first whose key is new. It reads fields itself, since an engine reads a
 * property several times as fast at a place in the code that has only ever seen one name.
 */
function codeKnownKeys(
  records: readonly unknown[],
  fields: readonly Field[],
  codes: Uint32Array,
  path: (Level | undefined)[],
  key: unknown[],
  row: number,
): number {
  const last = fields.length - 1;
  const lastField = fields[last];
  for (const rows = codes.length; row < rows; row++) {
    const record = recordAt(records, row, "keys");
    for (let axis = 0, isShared = true; axis < last; axis++) {
      const field = fields[axis];
      const value = typeof field === "string" ? record[field] : field(record);
      if ((isShared &&= value === key[axis])) continue;
      key[axis] = value;
      path[axis + 1] = path[axis]?.get(value) as Level | undefined;
    }
    const value = typeof lastField === "string" ? record[lastField] : lastField(record);
    const code = path[last]?.get(value) as number | undefined;
    if (code === undefined) {
      key[last] = value;
      break;
    }
    codes[row] = code;
  }
  return row;
}
