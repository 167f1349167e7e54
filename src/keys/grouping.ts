// The grouping calls. Keys are equal as in a Map, and groups are numbered by first appearance.

import { isTypedArray, take } from "../input/arrays";
import type { Concrete, Fresh, FreshAs, FreshList, TypedArray } from "../input/arrays";
import type { ArrowColumn } from "../input/arrow";
import { LAYOUT_OPTIONS, type AnyRecord, type Layout } from "../input/layout";
import { checkOut, readOptions, type NoOut } from "../input/options";
import { checkSingleColumn, valuesAt, type Column, type Table } from "../input/table";
import { randomFor, type Random, type Seed } from "../random";
import { withScratch, type Scratch } from "../wasm/scratch";
import type { MapCoding } from "./code-by-map";
import { codeKeys } from "./code-keys";
import { codeRecordsOrRead } from "./code-records";
import { codeRows } from "./code-rows";
import { findFirstRows, type Coding } from "./coding";
import { countGroups, listByCode } from "./counting-sort";
import { checkKey, surveyKeys, type Key, type KeyInput } from "./read";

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
  const { seed, out } = settings;
  const survey = surveyKeys(keys, settings);
  checkOut(out, "Uint32Array", survey.rows);
  return codeKeys(
    survey,
    randomFor(seed),
    ({ codes, first }) => {
      // `out` is written only now that every key has been checked.
      out?.set(codes);
      return { codes: out ?? codes, first: new Uint32Array(first), count: first.length };
    },
    (scratch, coding) => readFactorization(scratch, coding, out),
  );
}

/** Lists the rows so that equal keys are together. Rows keep their order within a group. */
export function group<Row = AnyRecord>(keys: KeyInput<Row>, options?: KeyOptions<Row>): Grouping<Fresh<Uint32Array>> {
  const settings = readOptions("group", options, KEY_OPTIONS);
  return codeKeys(
    surveyKeys(keys, settings),
    randomFor(settings.seed),
    (coding) => withScratch((scratch) => readGrouping(scratch, copyToScratch(scratch, coding))),
    readGrouping,
  );
}

function copyToScratch(scratch: Scratch, { codes, first }: MapCoding): Coding {
  return { codes: scratch.u32.reserveCopy(codes), rows: codes.length, count: first.length };
}

function readGrouping(scratch: Scratch, coding: Coding): Grouping<Fresh<Uint32Array>> {
  const { order, offsets } = listByCode(scratch, coding);
  return { order: scratch.u32.read(order, coding.rows), offsets, count: coding.count };
}

/** Counts the rows of each distinct key. */
export function valueCounts<Row = AnyRecord>(
  keys: KeyInput<Row>,
  options?: KeyOptions<Row>,
): ValueCounts<Fresh<Uint32Array>> {
  const settings = readOptions("valueCounts", options, KEY_OPTIONS);
  return codeKeys(
    surveyKeys(keys, settings),
    randomFor(settings.seed),
    ({ codes, first }) => ({ first: new Uint32Array(first), counts: countCodes(codes, first.length) }),
    (scratch, coding) => ({
      first: readFirstRows(scratch, coding),
      counts: scratch.u32.read(countGroups(scratch, coding), coding.count),
    }),
  );
}

/** Starting Wasm and copying the codes there would take longer than this loop. */
function countCodes(codes: Uint32Array, count: number): Fresh<Uint32Array> {
  const counts = new Uint32Array(count);
  for (let row = 0; row < codes.length; row++) counts[codes[row]]++;
  return counts;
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
  const survey = surveyKeys(column, {}, "column");
  const first = codeKeys(survey, randomFor(seed), (coding) => new Uint32Array(coding.first), readFirstRows);
  return isTypedArray(column) ? take(column, first) : valuesAt(column, first);
}

/** The least row `j` that repeats an earlier one, with the first copy `i` of that row, or null if all differ. */
export function firstDuplicate<Row = AnyRecord>(keys: KeyInput<Row>, options?: KeyOptions<Row>): Pair | null {
  const settings = readOptions("firstDuplicate", options, KEY_OPTIONS);
  const survey = surveyKeys(keys, settings);
  const random = randomFor(settings.seed);
  // A Map is left to `codeRows`, which may need only a prefix of the keys. Every field of records is read in any case.
  const found = codeRecordsOrRead(survey);
  return "codes" in found ? findFirstRepeat(found.codes, found.first.length) : searchPrefixes(found, random);
}

function searchPrefixes(table: Table, random: Random): Pair | null {
  // A bad key is an error even if it comes after the first repeat.
  for (const { values } of table.parts) if (Array.isArray(values)) values.forEach(checkKey);
  // Each prefix is eight times as long as the last, so an early repeat is found early. No repeat costs a seventh more.
  for (let shift = 3 * Math.max(0, Math.floor(Math.log2(table.rows) / 3) - 3); shift >= 0; shift -= 3) {
    const rows = table.rows >>> shift;
    const pair = withScratch((scratch) => {
      const { codes, count } = codeRows(scratch, { ...table, rows }, random);
      return findFirstRepeat(scratch.u32.view(codes, rows), count);
    });
    if (pair) return pair;
  }
  return null;
}

/** A binary search. Each row before the first repeat has its own index as its code, and each later row has less. */
function findFirstRepeat(codes: Uint32Array, count: number): Pair | null {
  if (count === codes.length) return null;
  let low = 0;
  let high = codes.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (codes[middle] === middle) low = middle + 1;
    else high = middle;
  }
  return { i: codes[low], j: low };
}

export function readFactorization(scratch: Scratch, coding: Coding): Factorization<Fresh<Uint32Array>>;
export function readFactorization(scratch: Scratch, coding: Coding, out?: Uint32Array): Factorization;
export function readFactorization(scratch: Scratch, coding: Coding, out?: Uint32Array): Factorization {
  const first = readFirstRows(scratch, coding);
  return { codes: scratch.u32.read(coding.codes, coding.rows, out), first, count: coding.count };
}

export function readFirstRows(scratch: Scratch, coding: Coding): Fresh<Uint32Array> {
  return scratch.u32.read(findFirstRows(scratch, coding), coding.count);
}
