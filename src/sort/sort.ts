import { Recoding, sortKernels } from "../../build/sort";
import { typeError } from "../errors";
import { allocateLike, isFloatArray, isSignedArray, isTypedArray, typeOf } from "../input/arrays";
import type { Concrete, Fresh, FreshAs, FreshList, NumberArray, TypedArray } from "../input/arrays";
import { holdsNumbers, isArrowVector, type ArrowColumn } from "../input/arrow";
import { checkOut, readOptions, type NoOut } from "../input/options";
import { checkSingleColumn, valuesAt, type Column, type Table } from "../input/table";
import { readKeys, type Key } from "../keys/read";
import type { Chunk } from "../wasm/chunks";
import { reinterpret, type Ptr } from "../wasm/pointer";
import { withScratch, type Scratch } from "../wasm/scratch";
import { checkDescending, orderOf, SORT_OPTIONS } from "./argsort";
import { kernelsFor, WordSorter, type WordType } from "./words";

/** Options of {@link sort}. */
export interface SortOptions<Out = TypedArray> {
  /** Puts the greatest value first. */
  descending?: boolean;
  /** Receives the result, and must have its type and length. It may be the column itself. */
  out?: Out;
}

/** The options of any overload. `dimensions` is read only so that tuples can be refused. */
export type AnySortOptions = SortOptions<TypedArray | unknown[]> & { dimensions?: 1 };

/** What sorting an Arrow vector gives. One of an unknown type, as `getChild` may return, gives `any`. */
export type SortedVector<Vector> =
  Vector extends ArrowColumn<infer Value>
    ? unknown extends Value
      ? Value & (TypedArray | Value[])
      : Value[] | NumbersOf<Vector>
    : never;

/** Arrow's integer types are those that have a sign, and its floats those that have a precision. */
type NumbersOf<Vector> = Vector extends { toArray(): infer Stored }
  ? Vector extends { type: { isSigned: boolean } }
    ? Fresh<Stored>
    : Vector extends { type: { precision: number } }
      ? Fresh<Stored extends Float64Array ? Float64Array : Float32Array>
      : never
  : never;

/**
 * The values of a column in order, in an array of the column's type. Numbers come as from `TypedArray#sort`, and
 * anything else in the order of {@link argsort}. NaN is last in both directions. An Arrow vector gives a typed array if
 * it holds integers or floats and no nulls, and otherwise a plain one.
 */
export function sort<T extends TypedArray>(column: Concrete<T>, options?: SortOptions & NoOut): Fresh<T>;
export function sort<T extends TypedArray>(column: T, options?: SortOptions & NoOut): FreshAs<T>;
export function sort<T extends TypedArray>(column: T, options?: SortOptions<T>): T;
export function sort<T>(column: readonly T[] & readonly Key[], options?: SortOptions<T[]>): T[];
export function sort<Vector extends ArrowColumn>(column: Vector, options?: SortOptions & NoOut): SortedVector<Vector>;
export function sort<T>(column: ArrowColumn<T>, options?: SortOptions<TypedArray | T[]>): TypedArray | T[];
export function sort<T extends TypedArray | readonly Key[]>(column: T, options?: SortOptions & NoOut): FreshList<T>;
export function sort(column: Column<Key>, options?: AnySortOptions): TypedArray | unknown[] {
  const { table, numbers, descending, out } = readSort(column, options);
  const { rows } = table;
  if (numbers && !Array.isArray(column)) {
    const model = isTypedArray(column) ? column : numbers;
    checkOut(out as TypedArray, typeOf(model), rows);
    return sortNumbers(numbers, descending, (out as TypedArray) ?? allocateLike(model, rows));
  }

  checkPlainOut(out, rows);
  // A plain array's numbers were copied when it was read, so they may be sorted in place.
  const sorted: ArrayLike<unknown> = numbers
    ? sortNumbers(numbers, descending, numbers)
    : sortValues(column, table, descending);
  if (!out && Array.isArray(sorted)) return sorted;
  const result = out ?? [];
  for (let i = 0; i < rows; i++) result[i] = sorted[i];
  return result;
}

function sortValues(column: Column<Key>, table: Table, descending: boolean): unknown[] {
  const { values, nulls } = table.parts[0];
  const isIntegers = isArrowVector(column) && holdsNumbers(column) && isTypedArray(values) && !isFloatArray(values);
  if (!isIntegers || !nulls) return valuesAt(column, orderOf(table, descending, "column"));

  // Equal integers cannot be told apart, so they are sorted without their rows.
  const present = allocateLike(values, table.rows);
  let count = 0;
  for (let row = 0; row < table.rows; row++) if (!nulls[row]) present[count++] = values[row];
  sortNumbers(present.subarray(0, count), descending, present.subarray(0, count));
  const sorted: unknown[] = Array(table.rows);
  for (let place = 0; place < count; place++) sorted[place] = present[place];
  return sorted.fill(null, count);
}

/** The checked arguments of `sort`. It has `numbers` unless the values must be put in order by their rows. */
export function readSort(
  column: Column<Key>,
  options: AnySortOptions | undefined,
): { table: Table; numbers?: TypedArray; descending: boolean; out?: TypedArray | unknown[] } {
  const { dimensions, descending = false, out } = readOptions("sort", options, SORT_OPTIONS);
  checkSingleColumn(column, dimensions, "argsort(keys)");
  checkDescending(descending);
  const table = readKeys(column, {}, "column");
  const { values, nulls, time } = table.parts[0];
  const isNumbers = isTypedArray(values) && !nulls && !time && (!isArrowVector(column) || holdsNumbers(column));
  return { table, numbers: isNumbers ? values : undefined, descending, out };
}

export function checkPlainOut(out: unknown, rows: number): asserts out is unknown[] | undefined {
  if (out === undefined || (Array.isArray(out) && out.length === rows)) return;
  throw typeError("ERR_OUT", `out must be a plain array of length ${rows}, as the result is.`);
}

/** Numbers are recoded as unsigned words that have the wanted order, sorted, and recoded back. */
function sortNumbers(values: TypedArray, descending: boolean, out: TypedArray): TypedArray {
  const { length } = values;
  if (length === 0) return out;
  return withScratch((scratch) => {
    const type: WordType = values.BYTES_PER_ELEMENT === 8 ? "u64" : "u32";
    const { memory } = kernelsFor(scratch, type);
    const words = memory.reserve(length);
    // A split moves the words here, and leaving them here saves a copy.
    const sorted = memory.reserve(length);
    const isSigned = isSignedArray(values);
    const isFloat = isFloatArray(values);
    const recoding = scratch.place(Recoding, { size: memory.size, isSigned, isFloat, descending });
    const recode = (words: Ptr<WordType>, back: boolean): void => {
      if (isSigned || descending)
        scratch.parallelFor(recodeChunk, { type, words, recoding, back }, scratch.split(length));
    };
    // Narrow integers and half floats are sorted at 32 bits. `set` converts them, both ways.
    const isNarrow = out.BYTES_PER_ELEMENT < 4;
    const widened = (words: Ptr): Float32Array | Int32Array =>
      isFloat ? scratch.f32.view(reinterpret(words), length) : scratch.i32.view(reinterpret(words), length);

    if (isNarrow) widened(words).set(values as NumberArray);
    else scratch.writeBytes(words, values, 0, length);
    recode(words, false);
    new WordSorter<WordType>(scratch, type).sort(words, sorted, length, sorted);
    recode(sorted, true);
    if (isNarrow) (out as NumberArray).set(widened(sorted));
    else scratch.readBytes(sorted, out);
    return out;
  });
}

export function recodeChunk(
  scratch: Scratch,
  { type, words, recoding, back }: { type: WordType; words: Ptr<WordType>; recoding: Ptr<"Recoding">; back: boolean },
  { start, end }: Chunk,
): void {
  const { memory } = kernelsFor(scratch, type);
  sortKernels(scratch).recode(reinterpret(memory.from(words, start)), end - start, recoding, back);
}
