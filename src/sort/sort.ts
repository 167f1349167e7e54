import { Recoding, sortKernels } from "../../build/sort";
import { typeError } from "../errors";
import { allocateLike, isFloatArray, isSignedArray, isTypedArray, typeOf } from "../input/arrays";
import type { Concrete, Fresh, FreshAs, FreshList, NumberArray, TypedArray } from "../input/arrays";
import { holdsNumbers, isArrowVector, type ArrowColumn } from "../input/arrow";
import { checkOut, readOptions, type NoOut } from "../input/options";
import { checkSingleColumn, valueReader, valuesAt, type Column, type Table } from "../input/table";
import { readKeys, type Key } from "../keys/read";
import type { Chunk } from "../wasm/chunks";
import { reinterpret, type Ptr } from "../wasm/pointer";
import { withScratch, type Scratch } from "../wasm/scratch";
import { checkCollator, checkDescending, orderOf, SORT_OPTIONS } from "./argsort";
import { readGapped } from "./plain";
import { kernelsFor, WordSorter, type WordType } from "./words";

/** Options of {@link sort}. */
export interface SortOptions<Out = TypedArray> {
  /** Puts the greatest value first. */
  descending?: boolean;
  /** Puts NaN, null and undefined first, in either direction. */
  nullsFirst?: boolean | readonly [boolean];
  /** Orders strings. Those that it calls equal keep their order. */
  collator?: Intl.Collator;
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
 * anything else in the order of {@link argsort}. NaN is last in both directions, unless `nullsFirst` is set. An Arrow
 * vector gives a typed array if it holds integers or floats and no nulls, and otherwise a plain one.
 */
export function sort<T extends TypedArray>(column: Concrete<T>, options?: SortOptions & NoOut): Fresh<T>;
export function sort<T extends TypedArray>(column: T, options?: SortOptions & NoOut): FreshAs<T>;
export function sort<T extends TypedArray>(column: T, options?: SortOptions<T>): T;
export function sort<T>(column: readonly T[] & readonly Key[], options?: SortOptions<T[]>): T[];
export function sort<Vector extends ArrowColumn>(column: Vector, options?: SortOptions & NoOut): SortedVector<Vector>;
export function sort<T>(column: ArrowColumn<T>, options?: SortOptions<TypedArray | T[]>): TypedArray | T[];
export function sort<T extends TypedArray | readonly Key[]>(column: T, options?: SortOptions & NoOut): FreshList<T>;
export function sort(column: Column<Key>, options?: AnySortOptions): TypedArray | unknown[] {
  const request = readSort(column, options);
  const { table, numbers, out } = request;
  const { rows } = table;
  if (numbers && !Array.isArray(column)) {
    const model = isTypedArray(column) ? column : numbers;
    checkOut(out as TypedArray, typeOf(model), rows);
    return sortNumbers(numbers, request, (out as TypedArray) ?? allocateLike(model, rows));
  }

  checkPlainOut(out, rows);
  // A plain array's numbers were copied when it was read, so they may be sorted in place.
  const sorted: ArrayLike<unknown> = numbers ? sortNumbers(numbers, request, numbers) : sortValues(column, request);
  if (!out && Array.isArray(sorted)) return sorted;
  const result = out ?? [];
  for (let i = 0; i < rows; i++) result[i] = sorted[i];
  return result;
}

function sortValues(column: Column<Key>, request: SortRequest): unknown[] {
  const { table, descending, nullsFirst, collator } = request;
  return (
    sortAroundNulls(column, request) ?? valuesAt(column, orderOf(table, descending, "column", { nullsFirst, collator }))
  );
}

/** Equal numbers cannot be told apart, so they are sorted without their rows. The exception is -0, which ties with 0. */
function sortAroundNulls(column: Column<Key>, request: SortRequest): unknown[] | undefined {
  const { rows, parts } = request.table;
  if (isArrowVector(column) && !holdsNumbers(column)) return undefined;
  const { values, nulls, time } = (Array.isArray(parts[0].values) && readGapped(parts[0].values)) || parts[0];
  if (!isTypedArray(values) || !nulls || time) return undefined;

  const valueAt = valueReader(column);
  const missing: unknown[] = [];
  const present = allocateLike(values, rows);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const value = values[row];
    if (nulls[row] || Number.isNaN(value)) missing.push(valueAt(row));
    else if (Object.is(value, -0)) return undefined;
    else present[count++] = value;
  }
  sortNumbers(present.subarray(0, count), request, present.subarray(0, count));
  const sorted: unknown[] = Array(rows);
  const [start, missingStart] = request.nullsFirst ? [missing.length, 0] : [0, count];
  missing.forEach((value, place) => (sorted[missingStart + place] = value));
  for (let place = 0; place < count; place++) sorted[start + place] = present[place];
  return sorted;
}

/** The checked arguments of `sort`. */
interface SortRequest {
  readonly table: Table;
  /** Absent if the values must be put in order by their rows. */
  readonly numbers?: TypedArray;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
  readonly collator?: Intl.Collator;
  readonly out?: TypedArray | unknown[];
}

export function readSort(column: Column<Key>, options: AnySortOptions | undefined): SortRequest {
  const settings = readOptions("sort", options, SORT_OPTIONS);
  const { dimensions, descending = false, nullsFirst: flags = false, collator, out } = settings;
  const nullsFirst = Array.isArray(flags) && flags.length === 1 ? flags[0] : flags;
  checkSingleColumn(column, dimensions, "argsort(keys)");
  checkDescending(descending);
  checkDescending(nullsFirst, "nullsFirst");
  checkCollator(collator);
  const table = readKeys(column, {}, "column");
  const { values, nulls, time } = table.parts[0];
  const isNumbers = isTypedArray(values) && !nulls && !time && (!isArrowVector(column) || holdsNumbers(column));
  return { table, numbers: isNumbers ? values : undefined, descending, nullsFirst, collator, out };
}

export function checkPlainOut(out: unknown, rows: number): asserts out is unknown[] | undefined {
  if (out === undefined || (Array.isArray(out) && out.length === rows)) return;
  throw typeError("ERR_OUT", `out must be a plain array of length ${rows}, as the result is.`);
}

/** Numbers are recoded as unsigned words that have the wanted order, sorted, and recoded back. */
function sortNumbers(values: TypedArray, { descending, nullsFirst }: SortRequest, out: TypedArray): TypedArray {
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
    return nullsFirst ? moveNaNsFirst(out) : out;
  });
}

function moveNaNsFirst(sorted: TypedArray): TypedArray {
  let end = sorted.length;
  while (Number.isNaN(sorted[end - 1])) end--;
  const count = sorted.length - end;
  return count > 0 ? (sorted as NumberArray).copyWithin(count, 0, end).fill(NaN, 0, count) : sorted;
}

export function recodeChunk(
  scratch: Scratch,
  { type, words, recoding, back }: { type: WordType; words: Ptr<WordType>; recoding: Ptr<"Recoding">; back: boolean },
  { start, end }: Chunk,
): void {
  const { memory } = kernelsFor(scratch, type);
  sortKernels(scratch).recode(reinterpret(memory.from(words, start)), end - start, recoding, back);
}
