// The grouping calls. Keys are equal as in a Map, and groups are numbered by first appearance.

import { allocate, isTypedArray, take } from "../input/arrays";
import type { Concrete, Fresh, FreshAs, FreshList, TypedArray } from "../input/arrays";
import type { ArrowColumn } from "../input/arrow";
import { LAYOUT_OPTIONS, type AnyRecord, type Field, type Layout } from "../input/layout";
import { checkOut, readOptions, type NoOut } from "../input/options";
import { checkSingleColumn, surveyTable, valuesAt, type Column, type Table } from "../input/table";
import { randomFor, type Seed } from "../random";
import { tuning } from "../tuning";
import { withScratch, type Scratch } from "../wasm/scratch";
import { codeByMap, suitsMap } from "./code-by-map";
import { codeRecords, type PlainCoding } from "./code-records";
import { codeRows } from "./code-rows";
import { findFirstRows, type Coding } from "./coding";
import { countGroups, listByCode } from "./counting-sort";
import { checkKey, keyArgument, readKeys, type Key, type KeyInput } from "./read";

/** Options of the grouping calls. */
export interface KeyOptions<Row = AnyRecord> extends Layout<Row> {
  /** Makes timings repeat. No result depends on it. */
  seed?: Seed;
}

/** Options of {@link factorize}. */
export interface FactorizeOptions<Row = AnyRecord> extends KeyOptions<Row> {
  /** Receives `codes`. It must have one element a row. */
  out?: Uint32Array;
}

export const KEY_OPTIONS = [...LAYOUT_OPTIONS, "seed"] as const;
export const FACTORIZE_OPTIONS = [...KEY_OPTIONS, "out"] as const;

/** Rows numbered by group. */
export interface Factorization<Indices = Uint32Array> {
  /** The group of each row. */
  codes: Indices;
  /** The first row of each group. */
  first: Indices;
  /** The number of groups. */
  count: number;
}

/** Rows listed by group. Group `g` is `order.subarray(offsets[g], offsets[g + 1])`. */
export interface Grouping<Indices = Uint32Array> {
  order: Indices;
  offsets: Indices;
  /** The number of groups. */
  count: number;
}

/** The first row and the size of each group. */
export interface ValueCounts<Indices = Uint32Array> {
  first: Indices;
  counts: Indices;
}

/** Two rows, with `i < j`. */
export interface Pair {
  i: number;
  j: number;
}

/** Gives each distinct key a number, in order of first appearance, and each row its key's number. */
export function factorize<Row = AnyRecord>(
  keys: KeyInput<Row>,
  options?: FactorizeOptions<Row> & NoOut,
): Factorization<Fresh<Uint32Array>>;
export function factorize<Row = AnyRecord>(keys: KeyInput<Row>, options?: FactorizeOptions<Row>): Factorization;
export function factorize<Row = AnyRecord>(keys: KeyInput<Row>, options?: FactorizeOptions<Row>): Factorization {
  const settings = readOptions("factorize", options, FACTORIZE_OPTIONS);
  const { fields, seed, out } = settings;
  const { rows, read } = surveyTable(keys, keyArgument("keys"), settings);
  checkOut(out, "Uint32Array", rows);
  const random = randomFor(seed);
  const triesTrie = fields && Array.isArray(keys) && rows >= tuning.minSketchRows;
  const found = triesTrie ? codeRecords(keys, [...fields] as Field[]) : read();
  if ("codes" in found) return toFactorization(found, out);
  return (
    factorizeByMap(found, out) ??
    withScratch((scratch) => readFactorization(scratch, codeRows(scratch, found, random), out))
  );
}

/** Where a Map is the quickest way, Wasm is not even started. */
function factorizeByMap({ rows, parts }: Table, out?: Uint32Array): Factorization | undefined {
  const [{ values, nulls }] = parts;
  if (parts.length > 1 || nulls || !Array.isArray(values) || !suitsMap(values, rows)) return undefined;
  const codes = allocate(Uint32Array, rows);
  const first = codeByMap(values, codes);
  return first && toFactorization({ codes, first }, out);
}

/** `out` is written only now that every key has been checked. */
function toFactorization({ codes, first }: PlainCoding, out?: Uint32Array): Factorization {
  out?.set(codes);
  return { codes: out ?? codes, first: new Uint32Array(first), count: first.length };
}

/** Lists the rows so that equal keys are together. Rows keep their order within a group. */
export function group<Row = AnyRecord>(keys: KeyInput<Row>, options?: KeyOptions<Row>): Grouping<Fresh<Uint32Array>> {
  return withCoding(keys, readOptions("group", options, KEY_OPTIONS), (scratch, coding) => {
    const { rows, count } = coding;
    const { order, offsets } = listByCode(scratch, coding);
    return { order: scratch.u32.read(order, rows), offsets, count };
  });
}

/** Counts the rows of each distinct key. */
export function valueCounts<Row = AnyRecord>(
  keys: KeyInput<Row>,
  options?: KeyOptions<Row>,
): ValueCounts<Fresh<Uint32Array>> {
  return withCoding(keys, readOptions("valueCounts", options, KEY_OPTIONS), (scratch, coding) => ({
    first: readFirstRows(scratch, coding),
    counts: scratch.u32.read(countGroups(scratch, coding), coding.count),
  }));
}

/** The distinct values of a column in order of first appearance, in an array of its type: a plain one for Arrow. */
export function unique<T extends TypedArray>(column: Concrete<T>, options?: { seed?: Seed }): Fresh<T>;
export function unique<T extends TypedArray>(column: T, options?: { seed?: Seed }): FreshAs<T>;
export function unique<T>(column: readonly T[] & readonly Key[], options?: { seed?: Seed }): T[];
export function unique<T>(column: ArrowColumn<T>, options?: { seed?: Seed }): T[];
export function unique<T extends TypedArray | readonly Key[]>(column: T, options?: { seed?: Seed }): FreshList<T>;
export function unique(column: Column<Key>, options?: { seed?: Seed }): TypedArray | unknown[] {
  const { dimensions, seed } = readOptions<KeyOptions>("unique", options, ["dimensions", "seed"]);
  checkSingleColumn(column, dimensions, "factorize(keys).first");
  const first = withCoding(column, { seed }, readFirstRows, "column");
  return isTypedArray(column) ? take(column, first) : valuesAt(column, first);
}

/** The least row `j` that repeats an earlier one, with the first copy `i` of that row, or null if all differ. */
export function firstDuplicate<Row = AnyRecord>(keys: KeyInput<Row>, options?: KeyOptions<Row>): Pair | null {
  const settings = readOptions("firstDuplicate", options, KEY_OPTIONS);
  const table = readKeys(keys, settings);
  const random = randomFor(settings.seed);
  // A bad key is an error even if it comes after the first repeat.
  for (const { values } of table.parts) if (Array.isArray(values)) values.forEach(checkKey);
  // Each prefix is eight times as long as the last, so an early repeat is found early. No repeat costs a seventh more.
  for (let shift = 3 * Math.max(0, Math.floor(Math.log2(table.rows) / 3) - 3); shift >= 0; shift -= 3) {
    const rows = table.rows >>> shift;
    const pair = withScratch((scratch) => {
      const { codes, count } = codeRows(scratch, { ...table, rows }, random);
      if (count === rows) return null;
      const j = findFirstRepeat(scratch.u32.view(codes, rows));
      return { i: scratch.u32.get(codes, j), j };
    });
    if (pair) return pair;
  }
  return null;
}

/** A binary search. Each row before the first repeat has its own index as its code, and each later row has less. */
function findFirstRepeat(codes: Uint32Array): number {
  let low = 0;
  for (let high = codes.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (codes[middle] === middle) low = middle + 1;
    else high = middle;
  }
  return low;
}

function withCoding<Result>(
  keys: KeyInput,
  settings: KeyOptions,
  task: (scratch: Scratch, coding: Coding) => Result,
  name?: string,
): Result {
  const table = readKeys(keys, settings, name);
  const random = randomFor(settings.seed);
  return withScratch((scratch) => task(scratch, codeRows(scratch, table, random)));
}

export function readFactorization(scratch: Scratch, coding: Coding): Factorization<Fresh<Uint32Array>>;
export function readFactorization(scratch: Scratch, coding: Coding, out?: Uint32Array): Factorization;
export function readFactorization(scratch: Scratch, coding: Coding, out?: Uint32Array): Factorization {
  const first = readFirstRows(scratch, coding);
  return { codes: scratch.u32.read(coding.codes, coding.rows, out), first, count: coding.count };
}

function readFirstRows(scratch: Scratch, coding: Coding): Fresh<Uint32Array> {
  return scratch.u32.read(findFirstRows(scratch, coding), coding.count);
}
