import { describe, rangeError, typeError } from "../../errors";
import { isBigIntArray, mapTo, type Fresh, type NumberArray } from "../../input/arrays";
import { readNumbers } from "../../input/numbers";
import { checkWholeNumber, readOptions } from "../../input/options";
import { checkSingleColumn, readTable, type Argument, type Column } from "../../input/table";
import { MAX_KEYS } from "../../keys/read";
import { randomFor, type Seed } from "../../random";
import { withScratch } from "../../wasm/scratch";
import { halves, integersOf, readKeyColumn, splitKey, type IntegerKey, type IntegerKeys } from "../integer-keys";
import { checkTimeUnit } from "../time-units";
import { getAll, setAll } from "./bulk";
import { MAX_SIZE } from "./limits";
import { capacityFor, Cursor, iterate, OrderedTable, Store } from "./table";

/** The options of `new IntMap`. */
export interface IntMapOptions {
  /** How many keys to make room for at once. The map grows past it as needed. */
  readonly capacity?: number;
  /** Fixes the hash function, which makes timings repeatable. No result depends on it. */
  readonly seed?: Seed;
}

/** The options of `IntMap#getAll`. */
export interface GetAllOptions {
  /** The value given for a key that is absent. The default is NaN. */
  readonly missing?: number;
}

/**
 * A map from 64-bit integers to numbers that behaves as a `Map` does, and holds up to 2^26 keys. A negative key is its
 * two's complement, so -1 and 2^64 - 1 are one key, as are 5 and 5n. Iteration gives unsigned bigints.
 */
export class IntMap {
  readonly #store: Store;

  constructor(options?: IntMapOptions) {
    if (Symbol.iterator in Object(options)) {
      throw typeError("ERR_OPTION", `options must be an object, not ${describe(options)}. Add entries with setAll.`);
    }
    const { capacity = 0, seed } = readOptions("IntMap", options, ["capacity", "seed"]);
    checkWholeNumber("capacity", capacity, 0);
    if (capacity > MAX_SIZE) {
      throw rangeError("ERR_TOO_LARGE", `capacity is ${capacity}, and the limit is ${MAX_SIZE}. Use several maps.`);
    }
    const random = randomFor(seed);
    this.#store = new Store(new OrderedTable(capacityFor(capacity), { a: random.next() | 1, b: random.next() | 1 }));
  }

  /** The number of keys. */
  get size(): number {
    return this.#store.table.size;
  }

  /** The value of a key, or undefined if it is absent. */
  get(key: IntegerKey): number | undefined {
    const entry = this.#find(key);
    return entry < 0 ? undefined : this.#store.table.valueAt(entry);
  }

  /** Whether a key is present. */
  has(key: IntegerKey): boolean {
    return this.#find(key) >= 0;
  }

  /** Sets the value of a key. A key that is present keeps its place in the order. */
  set(key: IntegerKey, value: number): this {
    splitKey(key);
    if (typeof value !== "number") throw valueError(value);
    const store = this.#store;
    const { size, end, capacity } = store.table;
    if ((end === capacity || size === MAX_SIZE) && !this.has(key)) store.makeRoom(1);
    store.table.set(halves[0], halves[1], value);
    return this;
  }

  /** Removes a key, and says whether it was present. */
  delete(key: IntegerKey): boolean {
    splitKey(key);
    this.#store.shrinkIfSparse();
    return this.#store.table.delete(halves[0], halves[1]);
  }

  /** Removes every key, and lets go of the memory. */
  clear(): void {
    this.#store.clear();
  }

  /** The value of each key, or `missing`. */
  getAll(keys: IntegerKeys, options?: GetAllOptions): Fresh<Float64Array> {
    const { missing = NaN } = readOptions("getAll", options, ["missing"]);
    if (typeof missing !== "number") {
      throw typeError("ERR_OPTION", `missing must be a number, not ${describe(missing)}.`);
    }
    const column = readKeyColumn(keys);
    checkTimeUnit(this, column, "IntMap");
    const integers = integersOf(column);
    return withScratch((scratch) => getAll(scratch, this.#store.table, integers, missing));
  }

  /** Calls `set` for each row, in effect. If it throws, the map is as it was. */
  setAll(keys: IntegerKeys, values: Column<number>): this {
    const column = readKeyColumn(keys);
    checkTimeUnit(this, column, "IntMap");
    const integers = integersOf(column);
    const numbers = readValues(values);
    if (numbers.length !== integers.length) {
      throw rangeError(
        "ERR_INPUT_SHAPE",
        `keys has ${integers.length} rows, but values has ${numbers.length}. Pass one value for each key.`,
      );
    }
    withScratch((scratch) => setAll(scratch, this.#store, integers, numbers));
    return this;
  }

  /** The keys, in order of insertion. */
  keys(): IterableIterator<bigint> {
    return iterate(this.#store, (table, entry) => table.keyAt(entry));
  }

  /** The values, in order of insertion. */
  values(): IterableIterator<number> {
    return iterate(this.#store, (table, entry) => table.valueAt(entry));
  }

  /** Each `[key, value]`, in order of insertion. */
  entries(): IterableIterator<[bigint, number]> {
    return iterate(this.#store, (table, entry) => [table.keyAt(entry), table.valueAt(entry)]);
  }

  [Symbol.iterator](): IterableIterator<[bigint, number]> {
    return this.entries();
  }

  /** Calls `callback` for each entry, in order of insertion. */
  forEach(callback: (value: number, key: bigint, map: this) => void, thisArg?: unknown): void {
    if (typeof callback !== "function") {
      throw typeError("ERR_INPUT_TYPE", `callback must be a function, not ${describe(callback)}.`);
    }
    const cursor = new Cursor(this.#store);
    for (let entry = cursor.advance(); entry >= 0; entry = cursor.advance()) {
      const { table } = this.#store;
      callback.call(thisArg, table.valueAt(entry), table.keyAt(entry), this);
    }
  }

  get [Symbol.toStringTag](): string {
    return "IntMap";
  }

  #find(key: IntegerKey): number {
    splitKey(key);
    return this.#store.table.find(halves[0], halves[1]);
  }
}

const VALUES: Argument = { name: "values", defaultDimensions: 1, maxRows: () => MAX_KEYS };

/** The error for a value that is no number. */
function valueError(value: unknown, row?: number): TypeError {
  const subject = row === undefined ? "The value" : `Row ${row} of values`;
  return typeError("ERR_INPUT_TYPE", `${subject} is ${describe(value)}. Convert it to a number.`);
}

/** A column of numbers as a typed array. */
function readValues(values: unknown): NumberArray {
  checkSingleColumn(values, 1, "their row numbers as the values", "values");
  const { values: numbers } = readNumbers(readTable(values, VALUES, { dimensions: 1 }).parts[0], {
    nullError: (row) => valueError(null, row),
    textError: () => typeError("ERR_INPUT_TYPE", "values holds Arrow strings, but must hold numbers."),
    readPlain: (list) => ({ values: checkEach(list) }),
  });
  return isBigIntArray(numbers) ? checkEach(numbers) : numbers;
}

function checkEach(values: ArrayLike<unknown>): Float64Array {
  return mapTo(Float64Array, values, (value, row) => {
    if (typeof value !== "number") throw valueError(value, row);
    return value;
  });
}
