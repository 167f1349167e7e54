// Numbers the values of a plain array: strings, or any mixture of primitives. Wasm cannot see a JavaScript string, and
// reading one costs nanoseconds a character, so there are three ways:
//
//   by sketch       A hash of the length and of the few characters that tell a sample apart. Every row is then checked.
//   by Map          The engine has kept each string's hash, so no character is read. It is best for few short strings.
//   by fingerprint  A hash of every character, once a Map has outgrown the cache.
//
// Numbers, bigints or Dates that are here only because of some nulls are packed after all, and coded as words.

import { packAroundGaps, timeOf } from "../input/values";
import { reinterpret } from "../wasm/pointer";
import type { Scratch } from "../wasm/scratch";
import { codeByMap, suitsMap } from "./code-by-map";
import { codeWords, renumber } from "./code-words";
import { codeLongKeys, findFirstRows, type CodingJob, type LongKeys } from "./coding";
import { checkKey } from "./read";
import { choosePositions, sketchOf } from "./sketch";

export function codePlain(scratch: Scratch, values: readonly unknown[], job: CodingJob): number {
  const { rows, random, codes } = job;
  const packed = packAroundGaps(rows < values.length ? values.slice(0, rows) : values);
  if (packed) return codeApart(scratch, values, packed.gaps, codeWords(scratch, packed, job), job);
  const positions = suitsMap(values, rows) ? undefined : choosePositions(values, rows, random);
  if (!positions) return codeWhole(scratch, values, job);

  const count = scratch.frame(() => {
    const sketches = scratch.u64.reserveFilled(rows, 0);
    writeSketches(values, rows, positions, random.next() | 1, scratch.u32.view(reinterpret(sketches), 2 * rows));
    return codeWords(scratch, sketches, job);
  });
  const first = findFirstRows(scratch, { codes, rows, count });
  const collided = findCollisions(values, rows, scratch.u32.view(codes, rows), scratch.u32.view(first, count));
  // Equal values have equal sketches, so a row that collided can only equal another such row.
  return codeApart(scratch, values, collided, count, job);
}

/** Gives new codes to the `strays`, which are rows that equal none of the others. Returns the new number of codes. */
function codeApart(
  scratch: Scratch,
  values: readonly unknown[],
  strays: readonly number[],
  count: number,
  { rows, random, codes }: CodingJob,
): number {
  if (strays.length === 0) return count;
  const ownValues = strays.map((row) => values[row]);
  const ownCodes = scratch.u32.reserve(strays.length);
  const ownCount = codeWhole(scratch, ownValues, { rows: strays.length, random, codes: ownCodes });
  strays.forEach((row, index) => scratch.u32.set(codes, row, count + scratch.u32.get(ownCodes, index)));
  return renumber(scratch, codes, rows, count + ownCount);
}

/** The rows that differ from the first row with their sketch. That includes every NaN and Date. */
function findCollisions(values: readonly unknown[], rows: number, codes: Uint32Array, first: Uint32Array): number[] {
  const collided: number[] = [];
  for (let row = 0; row < rows; row++) {
    const value = values[row];
    if (typeof value !== "string") checkKey(value, row);
    if (value !== values[first[codes[row]]] || (typeof value === "object" && value !== null)) collided.push(row);
  }
  return collided;
}

/** Codes values without a sketch. */
function codeWhole(scratch: Scratch, values: readonly unknown[], job: CodingJob): number {
  const first = codeByMap(values, scratch.u32.view(job.codes, job.rows));
  return first?.length ?? codeByFingerprint(scratch, values, job);
}

export function codeByFingerprint(scratch: Scratch, values: readonly unknown[], job: CodingJob): number {
  return codeLongKeys(scratch, plainKeys(scratch, values, job.rows), job);
}

/** Writes each value's sketch to the lower half of its word. */
function writeSketches(
  values: readonly unknown[],
  rows: number,
  positions: readonly number[],
  multiplier: number,
  words: Uint32Array,
): void {
  for (let row = 0; row < rows; row++) words[2 * row] = sketchOf(values[row], positions, multiplier);
}

/** Folds a code unit into a 32-bit hash. `multiplier` must be odd. */
function absorbUnit(hash: number, unit: number, multiplier: number): number {
  hash = Math.imul(hash ^ unit, multiplier);
  return hash ^ (hash >>> 15);
}

function plainKeys(scratch: Scratch, values: readonly unknown[], rows: number): LongKeys {
  return {
    absorb(prints, seed) {
      const halves = scratch.u32.view(reinterpret(prints), 2 * rows);
      for (let row = 0; row < rows; row++) {
        const value = values[row];
        checkKey(value, row);
        // Decimal digits take quadratic time to find. The second letter of the type sets 1, 1n and "1" apart.
        const text = typeof value === "bigint" ? value.toString(32) : String(timeOf(value) ?? value);
        let low = absorbUnit(seed, (typeof value).charCodeAt(1), seed | 1);
        let high = text.length;
        for (let i = 0; i < text.length; i++) {
          low = absorbUnit(low, text.charCodeAt(i), seed | 1);
          high = absorbUnit(high, low, 0x9e3779b1);
        }
        halves[2 * row] = low;
        halves[2 * row + 1] = high;
      }
    },
    match(codes, first) {
      for (let row = 0; row < rows; row++) {
        const value = values[row];
        const other = values[scratch.u32.get(first, scratch.u32.get(codes, row))];
        if (value !== other && !isSameKey(value, other)) return false;
      }
      return true;
    },
  };
}

function isSameKey(a: unknown, b: unknown): boolean {
  const time = timeOf(a);
  return time === undefined ? Object.is(a, b) : Object.is(time, timeOf(b));
}
