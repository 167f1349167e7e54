import { describe, rangeError, typeError } from "../errors";
import { allocate, isBigIntArray, isTypedArray, type Fresh } from "../input/arrays";
import { LAYOUT_OPTIONS, type AnyRecord, type Layout } from "../input/layout";
import { readOptions } from "../input/options";
import { Dictionary, type Part } from "../input/values";
import { componentsOf, type Side } from "../join/side";
import { MAX_HASHED_LENGTH } from "../keys/code-by-map";
import { checkKey, readKeys, type Key, type KeyInput } from "../keys/read";
import { randomFor } from "../random";
import { blockSpellerOf } from "./blocks";
import { readSpelling, withRoom } from "./spelling";
import { SpellingTable } from "./spelling-table";

/** Up to this many keys a Map stays in the cache, and finds a JavaScript string sooner than it could be encoded. */
const MAX_MAPPED_KEYS = 32_768;

/** The rows that the Map lacks are listed in a plain array, so a longer batch goes straight to the table. */
const MAX_MAPPED_ROWS = 1_048_576;

/**
 * Numbers keys that arrive in batches: a key keeps the id that it first got. Keys are equal as in `join`, so their form
 * may change between batches, but not their width. It holds up to 2^26 keys. A call that throws changes nothing.
 */
export class KeyDictionary {
  readonly #table = new SpellingTable(randomFor(undefined).next());
  /** The components of a key. It binds only once there is a key. */
  #width = 0;
  /** 1 for each component of each key that first came as a bigint. */
  #bigIntFlags = new Uint8Array(0);
  /** The ids of the JavaScript strings met so far, while there are few keys. */
  readonly #idOfString = new Map<unknown, number>();

  /** The number of keys, which is also the next id. */
  get size(): number {
    return this.#table.size;
  }

  /** Each row's id. New keys take the next ids, in order of first appearance. */
  add<Row = AnyRecord>(keys: KeyInput<Row>, options?: Layout<Row>): Fresh<Uint32Array> {
    const components = this.#read("add", keys, options);
    const { size } = this;
    if (size === 0) this.#width = components.length;
    try {
      const ids = this.#idsOf(components, true);
      if (this.size > size) this.#flagBigInts(components, ids, size);
      return new Uint32Array(ids.buffer);
    } catch (error) {
      this.#table.truncate(size);
      this.#idOfString.clear();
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
    const components = readSpelling(this.#table.spellingOf(id), flags);
    return width === 1 ? components[0] : components;
  }

  get [Symbol.toStringTag](): string {
    return "KeyDictionary";
  }

  /** Checks a whole batch before any of it is added, and takes it apart. */
  #read(call: string, keys: unknown, options: Layout<never> | undefined): Side[] {
    const batch = readKeys(keys, readOptions<Layout>(`KeyDictionary#${call}`, options as Layout, LAYOUT_OPTIONS));
    // An empty array does not say how wide its keys are.
    if (batch.rows > 0 && this.size > 0 && batch.dimensions !== this.#width) {
      throw rangeError(
        "ERR_INPUT_SHAPE",
        `A key of keys has width ${batch.dimensions}, but those already added have width ${this.#width}. Pass as many columns in each batch.`,
      );
    }
    for (const { values } of batch.parts) if (Array.isArray(values)) checkEach(values);
    return batch.rows > 0 ? componentsOf(batch, "keys") : [];
  }

  #idsOf(components: readonly Side[], mayAdd: boolean): Int32Array {
    if (components.length === 0) return new Int32Array(0);
    const [{ values, rows, nulls, scale }] = components;
    if (this.size > MAX_MAPPED_KEYS) {
      this.#idOfString.clear();
    } else if (components.length === 1 && Array.isArray(values) && !nulls && !scale && rows <= MAX_MAPPED_ROWS) {
      return this.#idsByMap(values, mayAdd);
    }
    return this.#table.idsOf(rows, blockSpellerOf(components), mayAdd);
  }

  /** Asks the table only about the values that the Map lacks. */
  #idsByMap(values: readonly unknown[], mayAdd: boolean): Int32Array {
    const idOfString = this.#idOfString;
    const ids = allocate(Int32Array, values.length);
    const missedRows = lookUpEach(idOfString, values, ids);
    if (missedRows.length === 0) return ids;
    const missed = missedRows.map((row) => values[row]);
    this.#table.idsOf(missed.length, blockSpellerOf([{ values: missed, width: 1 }]), mayAdd).forEach((id, index) => {
      const value = missed[index];
      ids[missedRows[index]] = id;
      const isMapped = id >= 0 && id < MAX_MAPPED_KEYS && typeof value === "string";
      if (isMapped && value.length <= MAX_HASHED_LENGTH) idOfString.set(value, id);
    });
    return ids;
  }

  /** Notes which components of the keys from `firstNew` on came as bigints, since their spellings do not show it. */
  #flagBigInts(components: readonly Part[], ids: Int32Array, firstNew: number): void {
    const width = this.#width;
    const flags = (this.#bigIntFlags = withRoom(this.#bigIntFlags, this.size * width));
    components.forEach((part, axis) => {
      const { values } = part.values instanceof Dictionary ? part.values.entries : part;
      if (part.scale || !(Array.isArray(values) || (isTypedArray(values) && isBigIntArray(values)))) return;
      const plain = Array.isArray(part.values) ? part.values : undefined;
      for (let row = 0, id = firstNew; row < ids.length; row++) {
        if (ids[row] === id) flags[id++ * width + axis] = !plain || typeof plain[row] === "bigint" ? 1 : 0;
      }
    });
  }
}

/** Writes the ids that a Map has, and returns the other rows. */
function lookUpEach(idOfValue: ReadonlyMap<unknown, number>, values: readonly unknown[], ids: Int32Array): number[] {
  const missedRows: number[] = [];
  for (let row = 0; row < ids.length; row++) {
    const id = idOfValue.get(values[row]);
    if (id === undefined) missedRows.push(row);
    else ids[row] = id;
  }
  return missedRows;
}

function checkEach(values: readonly unknown[]): void {
  for (let row = 0; row < values.length; row++) if (typeof values[row] !== "string") checkKey(values[row], row);
}
