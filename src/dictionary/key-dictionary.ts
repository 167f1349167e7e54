import { describe, rangeError, typeError } from "../errors";
import { allocate, type Fresh } from "../input/arrays";
import { LAYOUT_OPTIONS, type AnyRecord, type Layout } from "../input/layout";
import { readOptions } from "../input/options";
import type { Table } from "../input/table";
import { componentsOf } from "../join/side";
import { readKeys, type Key, type KeyInput } from "../keys/read";
import { randomFor } from "../random";
import { spellerOf } from "./spellers";
import { readSpelling, Spelling, withRoom } from "./spelling";
import { SpellingTable } from "./spelling-table";

/**
 * Numbers keys that arrive in batches: a key keeps the id that it first got. Keys are equal as in `join`, so their form
 * may change between batches, but not their width. It holds up to 2^26 keys. A call that throws changes nothing.
 */
export class KeyDictionary {
  readonly #table = new SpellingTable(randomFor(undefined));
  /** The components of a key. It binds only once there is a key. */
  #width = 0;
  /** 1 for each component of each key that first came as a bigint. */
  #bigIntFlags = new Uint8Array(0);

  /** The number of keys, which is also the next id. */
  get size(): number {
    return this.#table.size;
  }

  /** Each row's id. New keys take the next ids, in order of first appearance. */
  add<Row = AnyRecord>(keys: KeyInput<Row>, options?: Layout<Row>): Fresh<Uint32Array> {
    const batch = this.#read("add", keys, options);
    const { size } = this;
    if (size === 0) this.#width = batch.dimensions;
    try {
      return new Uint32Array(this.#idsOf(batch, true).buffer);
    } catch (error) {
      this.#table.truncate(size);
      throw error;
    }
  }

  /** Each row's id, or -1 if its key has not been added. */
  get<Row = AnyRecord>(keys: KeyInput<Row>, options?: Layout<Row>): Fresh<Int32Array> {
    return this.#idsOf(this.#read("get", keys, options), false);
  }

  /**
   * The key with this id: a value, or an array for a tuple. A number or bigint has the type in which it first came.
   * Arrow's dates and timestamps give Dates, its other times nanoseconds, its decimals numbers and its binaries bytes.
   */
  keyOf(id: number): Key | Uint8Array | (Key | Uint8Array)[] {
    if (!Number.isInteger(id) || id < 0 || id >= this.size) {
      const error = typeof id === "number" ? rangeError : typeError;
      throw error("ERR_KEY", `id is ${describe(id)}, and there are ${this.size} keys. Pass an id that add gave.`);
    }
    const width = this.#width;
    const flags = this.#bigIntFlags.subarray(id * width, (id + 1) * width);
    const components = readSpelling(this.#table.wordsFrom(id), flags);
    return width === 1 ? components[0] : components;
  }

  get [Symbol.toStringTag](): string {
    return "KeyDictionary";
  }

  #read(call: string, keys: unknown, options: unknown): Table {
    const batch = readKeys(keys, readOptions<Layout>(`KeyDictionary#${call}`, options as Layout, LAYOUT_OPTIONS));
    // An empty array does not say how wide its keys are.
    if (batch.rows === 0 || this.size === 0 || batch.dimensions === this.#width) return batch;
    throw rangeError(
      "ERR_INPUT_SHAPE",
      `A key of keys has width ${batch.dimensions}, but those already added have width ${this.#width}. Pass as many columns in each batch.`,
    );
  }

  #idsOf(batch: Table, mayAdd: boolean): Int32Array {
    const ids = allocate(Int32Array, batch.rows);
    const spelling = new Spelling();
    const spellers = componentsOf(batch, "keys").map((part) => spellerOf(part, spelling));
    const width = spellers.length;
    const table = this.#table;
    for (let row = 0; row < ids.length; row++) {
      // Each row writes its flags in the place of the next key, where they stay if it turns out to be that key.
      const next = table.size * width;
      const flags = (this.#bigIntFlags = withRoom(this.#bigIntFlags, next + width));
      spelling.length = 0;
      for (let axis = 0; axis < width; axis++) flags[next + axis] = spellers[axis](row) ? 1 : 0;
      ids[row] = table.idOf(spelling, mayAdd);
    }
    return ids;
  }
}
