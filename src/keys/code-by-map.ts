// Numbers the values of a plain array with a Map. The engine keeps each string's hash, so no character is read twice, and
// nothing here needs Wasm or a random number, which take a new process milliseconds to set up.

import { timeOf } from "../input/values";
import { tuning } from "../tuning";
import { checkKey } from "./read";

/** V8 hashes a longer string by its length alone, and a bigint by its lowest 64 bits, so a Map of them can crawl. */
export const MAX_HASHED_LENGTH = 16_383;

/** Half of what a Map can hold. */
const MAX_MAP_KEYS = 2 ** 23;

const RUN_PROBES = 32;

/** Each row's code, and each key's first row, as a Map or a trie of Maps leaves them: outside of scratch memory. */
export interface MapCoding {
  readonly codes: Uint32Array;
  readonly first: number[];
}

/** In a sample of this many times the square root of the rows, most keys that are common in the column repeat. */
export function sampleSize(rows: number): number {
  return Math.ceil(3 * Math.sqrt(rows));
}

/** Whether a Map is the quickest way: for few rows, or if a sample holds only a few short strings. */
export function suitsMap(values: readonly unknown[], rows: number): boolean {
  if (rows < tuning.minSketchRows) return true;
  const draws = sampleSize(rows);
  const maxKeys = Math.min(draws / 2, tuning.maxFewStrings);
  const keys = new Set<unknown>();
  for (let draw = 0; draw < draws; draw++) {
    const value = values[Math.floor((draw * rows) / draws)];
    if (isHuge(value) || (typeof value === "string" && value.length > tuning.maxShortLength)) return false;
    if (keys.add(value).size > maxKeys) return false;
  }
  return true;
}

/**
 * Fills `codes`, and returns the first row of each key. Gives up once the Map misses the cache so often that reading the
 * strings is quicker. Long strings put that off.
 */
export function codeByMap(values: readonly unknown[], codes: Uint32Array): number[] | undefined {
  const codeOfKey = new Map<unknown, number>();
  const codeOfTime = new Map<number, number>();
  const first: number[] = [];
  let characters = 0;

  const codeOfNewValue = (value: unknown, row: number): number | undefined => {
    checkKey(value, row);
    // A Map compares Dates by identity, so they go by their time.
    const time = timeOf(value);
    if (time !== undefined && codeOfTime.has(time)) return codeOfTime.get(time);
    const code = first.push(row) - 1;
    const length = typeof value === "string" ? value.length : 0;
    characters += length;
    const maxKeys = Math.min(MAX_MAP_KEYS, tuning.trialKeys * (1 + characters / (4 * (code + 1))));
    if (code >= maxKeys || length > MAX_HASHED_LENGTH || isHuge(value)) return undefined;
    if (time === undefined) codeOfKey.set(value, code);
    else codeOfTime.set(time, code);
    return code;
  };

  const rows = codes.length;
  const hasRuns = comesInRuns(values, rows);
  let row = 0;
  while (row < rows) {
    const code = codeOfNewValue(values[row], row);
    if (code === undefined) return undefined;
    codes[row] = code;
    row = codeKnownValues(values, codes, codeOfKey, hasRuns, row + 1);
  }
  return first;
}

/**
 * Codes rows from `row` on, and returns the first whose value is not in the Map. The loop stands alone because an engine
 * optimizes so small a function early in the first call, and keeps that code for the second.
 */
function codeKnownValues(
  values: readonly unknown[],
  codes: Uint32Array,
  codeOfKey: ReadonlyMap<unknown, number>,
  hasRuns: boolean,
  row: number,
): number {
  for (const rows = codes.length; row < rows; row++) {
    const code = hasRuns && values[row] === values[row - 1] ? codes[row - 1] : codeOfKey.get(values[row]);
    if (code === undefined) break;
    codes[row] = code;
  }
  return row;
}

/** Whether most values equal the one before, as in a sorted table. Elsewhere that test would only cost time. */
function comesInRuns(values: readonly unknown[], rows: number): boolean {
  if (rows < tuning.minSketchRows) return false;
  let repeats = 0;
  for (let probe = 0; probe < RUN_PROBES; probe++) {
    const row = Math.floor((probe * (rows - 1)) / RUN_PROBES);
    if (values[row] === values[row + 1]) repeats++;
  }
  return 2 * repeats > RUN_PROBES;
}

function isHuge(value: unknown): boolean {
  return typeof value === "bigint" && BigInt.asIntN(65, value) !== value;
}
