// Numbers records by fields of text, where few combinations occur. A trie of Maps, with a level for each field, is walked
// straight from the records. No column is gathered, and Wasm is not started.

import { allocate } from "../input/arrays";
import type { RecordSource } from "../input/conversion";
import { checkHasField, fieldAt, recordAt } from "../input/records";
import { transpose, type Survey, type Table } from "../input/table";
import { tuning } from "../tuning";
import { MAX_HASHED_LENGTH, type MapCoding } from "./code-by-map";

/** The last level holds codes, and the others hold the next level. */
type Level = Map<unknown, Level | number>;

export interface TrieCoding extends MapCoding {
  /** The fields' values for each code. */
  readonly keys: readonly unknown[][];
}

/** Numbers records by a trie if they suit one. Any other keys are read into a table. */
export function codeRecordsOrRead({ rows, source, read }: Survey): TrieCoding | Table {
  return source && rows >= tuning.minSketchRows ? codeRecords(source) : read();
}

/** Gives up on too many keys, or on any value but text and null, and then gives the fields as a table instead. */
function codeRecords(source: RecordSource): TrieCoding | Table {
  const { records, fields, name } = source;
  const rows = records.length;
  const codes = allocate(Uint32Array, rows);
  const first: number[] = [];
  const keys: unknown[][] = [];
  const maxKeys = Math.min(rows / tuning.minRowsPerKey, tuning.trialKeys);
  // The latest row's values, and the level that holds each. In a sorted table the next row shares most of them.
  const key = fields.map((field) => fieldAt(records, 0, field, name));
  const path: Level[] = [new Map()];
  let row = 0;
  do {
    codes[row] = first.push(row) - 1;
    keys.push(key.slice());
    if (!addKey(path, key, codes[row]) || keys.length > maxKeys) break;
    row = codeKnownKeys(source, codes, path, key, row + 1);
  } while (row < rows);
  if (row === rows) return { codes, first, keys };

  // No field may be read twice, so the rows so far are restored from their codes.
  const valueAt = (at: number, axis: number): unknown => {
    if (at > row) return fieldAt(records, at, fields[axis], name);
    const value = keys[codes[at]][axis];
    if (value === undefined) checkHasField(records, at, fields[axis], name);
    return value;
  };
  return transpose(rows, fields.length, valueAt);
}

/** Returns false if the key does not suit a trie. */
function addKey(path: Level[], key: readonly unknown[], code: number): boolean {
  for (let axis = 0; axis < key.length; axis++) {
    const value = key[axis];
    if (typeof value === "string" ? value.length > MAX_HASHED_LENGTH : value !== null) return false;
    if (axis + 1 === key.length) path[axis].set(value, code);
    else if (!path[axis + 1]) {
      path[axis + 1] = new Map();
      path[axis].set(value, path[axis + 1]);
    }
  }
  return true;
}

/**
 * Codes rows from `row` on, and returns the first whose key is new. It reads fields itself, since an engine reads a
 * property several times as fast at a place in the code that has only ever seen one name.
 */
function codeKnownKeys(
  { records, fields, name }: RecordSource,
  codes: Uint32Array,
  path: (Level | undefined)[],
  key: unknown[],
  row: number,
): number {
  const last = fields.length - 1;
  const lastField = fields[last];
  for (const rows = codes.length; row < rows; row++) {
    const record = recordAt(records, row, name);
    let isSharedPrefix = true;
    for (let axis = 0; axis < last; axis++) {
      const field = fields[axis];
      const value = typeof field === "string" ? record[field] : field(record);
      isSharedPrefix &&= value === key[axis];
      if (isSharedPrefix) continue;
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
