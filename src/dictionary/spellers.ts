// Spells the rows of a column, in whichever form it is held. Values are equal by the rules of `join/exact-values.ts`.

import { isBigIntArray, isSignedArray, isTypedArray } from "../input/arrays";
import { Dictionary, meaningOf, timeOf, Utf8, type Part } from "../input/values";
import { exactDecimal, exactTime } from "../join/exact-values";
import { NANOSECONDS } from "../join/side";
import { KIND, type Spelling } from "./spelling";

/** Appends the value of a row. */
export type Speller = (row: number) => void;

/** `part` has one value a row, and those of a plain array have been checked. */
export function spellerOf(part: Part, spelling: Spelling): Speller {
  const { nulls } = part;
  const spell = valueSpellerOf(part, spelling);
  return nulls ? (row) => (nulls[row] ? spelling.begin(KIND.null) : spell(row)) : spell;
}

function valueSpellerOf(part: Part, spelling: Spelling): Speller {
  const { values, time, unit, scale, isBinary, isBoolean } = part;
  if (values instanceof Dictionary) {
    const spellEntry = spellerOf({ ...meaningOf(part), ...values.entries }, spelling);
    return (row) => spellEntry(values.indices[row]);
  }
  if (values instanceof Utf8) return spanSpellerOf(values, isBinary ? KIND.binary : KIND.utf8, spelling);
  if (time && unit) {
    const kind = KIND[time === "date" ? "instant" : time];
    const step = BigInt(NANOSECONDS[unit]);
    return (row) => spellTime(spelling, kind, values[row] as number | bigint, step);
  }
  if (isBoolean) return (row) => spelling.begin(values[row] ? KIND.true : KIND.false);
  if (scale) {
    return (row) => {
      const exact = exactDecimal(values[row] as bigint, scale);
      return typeof exact === "string" ? spelling.text(KIND.decimal, exact) : spelling.numeric(exact);
    };
  }
  if (!isTypedArray(values)) return (row) => spellPlain(spelling, values[row]);
  if (!isBigIntArray(values)) return (row) => spelling.number(values[row]);
  // Reading an element would allocate a bigint.
  const halves = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const kindWithTopBit = isSignedArray(values) ? KIND.negative : KIND.natural;
  return (row) => {
    const high = halves[2 * row + 1];
    spelling.halves(high < 0 ? kindWithTopBit : KIND.natural, halves[2 * row], high);
  };
}

function spanSpellerOf(values: Utf8, kind: number, spelling: Spelling): Speller {
  const { chunks } = values;
  const views = chunks.map(({ bytes }) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length));
  const starts = chunkStartsOf(values);
  let chunk = 0;
  return (row) => {
    if (row < starts[chunk] || row >= starts[chunk + 1]) chunk = chunkOfRow(starts, row);
    const { offsets } = chunks[chunk];
    const index = row - starts[chunk];
    spelling.bytes(kind, views[chunk], offsets[index], offsets[index + 1]);
  };
}

/** The first row of each chunk, and then the number of rows. */
export function chunkStartsOf({ chunks }: Utf8): number[] {
  const starts = [0];
  chunks.forEach(({ offsets }, chunk) => starts.push(starts[chunk] + offsets.length - 1));
  return starts;
}

/** The last chunk that starts at or before a row. The entries of an Arrow dictionary are read in any order. */
export function chunkOfRow(starts: readonly number[], row: number): number {
  let low = 0;
  for (let high = starts.length - 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (starts[middle] <= row) low = middle;
    else high = middle;
  }
  return low;
}

function spellTime(spelling: Spelling, kind: number, time: number | bigint, step: bigint): void {
  spelling.begin(kind);
  spelling.numeric(exactTime(time, step));
}

function spellPlain(spelling: Spelling, value: unknown): void {
  if (typeof value === "string") spelling.text(KIND.utf8, value);
  else if (typeof value === "number" || typeof value === "bigint") spelling.numeric(value);
  else if (typeof value === "boolean") spelling.begin(value ? KIND.true : KIND.false);
  else if (value === null || value === undefined) spelling.begin(value === null ? KIND.null : KIND.undefined);
  else {
    spellTime(spelling, KIND.instant, timeOf(value)!, BigInt(NANOSECONDS.milliseconds));
  }
}
