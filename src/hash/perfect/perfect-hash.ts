import { rangeError } from "../../errors";
import { allocate, type Fresh } from "../../input/arrays";
import { readKeyColumn } from "../integer-keys";
import { checkTimeUnit } from "../time-units";
import { buildTable, type BuildOptions } from "./build";
import { isOfType, keyTypeError, type StaticKey, type StaticKeys } from "./keys";
import { lookUp, lookUpAll } from "./lookup";
import { tableFromBytes, tableToBytes, type StoredBytes } from "./storage";
import type { PerfectTable } from "./table";

/**
 * A minimal perfect hash: it gives each key of a fixed set its own slot, from 0 up to `size`. It stores no keys, so a
 * key from outside the set gets some slot too. To notice those, use `KeyIndex`.
 */
export class PerfectHash {
  readonly #table: PerfectTable;

  private constructor(table: PerfectTable) {
    this.#table = table;
  }

  /** Builds it from a column of integers or strings. Repeats count once. */
  static build(keys: StaticKeys, options?: BuildOptions): PerfectHash {
    return new OwnPerfectHash(buildTable(keys, options, "PerfectHash"));
  }

  /** Reads a copy of what `toBytes` gave, in this release or an earlier one. */
  static fromBytes(bytes: StoredBytes): PerfectHash {
    return new OwnPerfectHash(tableFromBytes(bytes, "PerfectHash"));
  }

  /** The number of distinct keys, which is the number of slots. */
  get size(): number {
    return this.#table.header.size;
  }

  /** The slot of a key. */
  slot(key: StaticKey): number {
    this.#checkHasSlots();
    this.#checkType(key);
    return lookUp(this.#table, key);
  }

  /** The slot of each key of a column. */
  slots(keys: StaticKeys): Fresh<Uint32Array> {
    const column = readKeyColumn(keys);
    checkTimeUnit(this.#table, column, "PerfectHash");
    const slots = allocate(Uint32Array, column.rows);
    if (column.rows === 0) return slots;
    this.#checkHasSlots();
    lookUpAll(this.#table, column, (key, row) => this.#checkType(key, row), slots);
    return slots;
  }

  /** The stored form, in a new array. */
  toBytes(): Uint8Array<ArrayBuffer> {
    return tableToBytes(this.#table);
  }

  #checkHasSlots(): void {
    if (this.size === 0) {
      throw rangeError("ERR_KEY", "This PerfectHash has no keys, and so no slots. Check size first.");
    }
  }

  #checkType(key: unknown, row?: number): void {
    const { kind } = this.#table.header;
    if (!isOfType(key, kind)) throw keyTypeError(key, kind, row);
  }
}

/** esbuild renames a class that mentions itself, and users would then see `_PerfectHash` when they print one. */
const OwnPerfectHash = PerfectHash;
