import { warnOnce } from "../../errors";
import { allocate, type Fresh } from "../../input/arrays";
import { readKeyColumn } from "../integer-keys";
import { checkTimeUnit } from "../time-units";
import { buildTable, type BuildOptions } from "./build";
import { fits, type StaticKey, type StaticKeys } from "./keys";
import { lookUp, lookUpAll } from "./lookup";
import { tableFromBytes, tableToBytes, type StoredBytes } from "./storage";
import type { PerfectTable } from "./table";

/**
 * Finds the first row of a key in a fixed column. It is a perfect hash with the key stored in each slot, so a lookup
 * is exact, and compares with one stored key at most.
 */
export class KeyIndex {
  readonly #table: PerfectTable;

  private constructor(table: PerfectTable) {
    this.#table = table;
  }

  /** Builds it from a column of integers or strings, which it copies. */
  static build(keys: StaticKeys, options?: BuildOptions): KeyIndex {
    return new OwnKeyIndex(buildTable(keys, options, "KeyIndex"));
  }

  /** Reads a copy of what `toBytes` gave, in this release or an earlier one. */
  static fromBytes(bytes: StoredBytes): KeyIndex {
    return new OwnKeyIndex(tableFromBytes(bytes, "KeyIndex"));
  }

  /** The number of distinct keys. */
  get size(): number {
    return this.#table.header.size;
  }

  /** The first row that holds the key, or -1. */
  indexOf(key: StaticKey): number {
    if (this.size > 0 && fits(key, this.#table.header.kind)) return lookUp(this.#table, key);
    warnOfDate(key);
    return -1;
  }

  /** For each key of a column, the first row that holds it, or -1. */
  indicesOf(keys: StaticKeys): Fresh<Int32Array> {
    const column = readKeyColumn(keys);
    checkTimeUnit(this.#table, column, "KeyIndex");
    const { rows } = column;
    const indices = allocate(Int32Array, rows);
    if (this.size === 0) return indices.fill(-1);

    let absent: Uint8Array | undefined;
    const mark = (key: unknown, row: number): void => {
      warnOfDate(key);
      absent ??= allocate(Uint8Array, rows);
      absent[row] = 1;
    };
    lookUpAll(this.#table, column, mark, new Uint32Array(indices.buffer));
    if (absent) {
      for (let row = 0; row < rows; row++) if (absent[row]) indices[row] = -1;
    }
    return indices;
  }

  /** The stored form, in a new array. */
  toBytes(): Uint8Array<ArrayBuffer> {
    return tableToBytes(this.#table);
  }
}

function warnOfDate(key: unknown): void {
  if (!(key instanceof Date)) return;
  warnOnce("KeyIndex Date", () => "A KeyIndex finds no Date. Pass an integer, in the unit of the times that it holds.");
}

/** esbuild renames a class that mentions itself, and users would then see `_KeyIndex` when they print one. */
const OwnKeyIndex = KeyIndex;
