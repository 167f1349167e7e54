// Random key input. A column comes as `{ column, values }`: what the library is given, and what the oracle is.

import { DataType } from "apache-arrow";
import { ARRAY_TYPES, formsOf, randomBits, rowsOfColumns } from "../support/arrays";
import { LAYOUTS, randomVector } from "../support/arrow";
import { KEY_SHAPES } from "../support/key-shapes";
import { times } from "../support/random";
import { drawInterleaved, drawRecords, drawTable } from "./draw-layouts";

const SHAPES = Object.values(KEY_SHAPES);
const UNITS = ["\0", "a", "b", "\x7f", "\x80", "é", "\u4000", "\ud800", "\udfff", "\uffff", "😀"];
const MISSING = [null, undefined, NaN];
const LOOKALIKES = [...MISSING, 0, -0, 0n, "0", "", false, 1, 1n, "1", true, "null", 2 ** 53, 2n ** 53n, 2n ** 64n];

/** `unique` and `sort` take values from Arrow's `get`, which throws on some times and on 64-bit dictionary indices. */
export const GETTABLE_LAYOUTS = LAYOUTS.filter(
  ({ type }) => !DataType.isTimestamp(type) && !DataType.isDate(type) && type.indices?.bitWidth !== 64,
);

/** Mostly a few dozen rows, which lowered thresholds make enough, and rarely up to `most`. */
export function drawLength(random, most = 20_000) {
  const chance = random.below(2000);
  return random.below(1 + Math.min(most, chance < 200 ? 4 : chance < 1880 ? 40 : chance < 1999 ? 200 : most));
}

/** The same values in a view at an offset, now and then of a shared buffer. Plain arrays stay as they are. */
export function displace(values, random) {
  if (Array.isArray(values) || random.below(2)) return values;
  const offset = values.BYTES_PER_ELEMENT * random.below(5);
  const buffer = new (random.below(8) ? ArrayBuffer : SharedArrayBuffer)(offset + values.byteLength + 8);
  const view = new values.constructor(buffer, offset, values.length);
  view.set(values);
  return view;
}

/** `rows` draws from a pool, which may hold one value or as many as there are rows. */
function withRepeats(rows, random, makePool) {
  const pool = makePool(1 + random.below(random.pick([3, 20, rows + 1])));
  return times(rows, () => random.pick(pool));
}

export function drawStrings(rows, random) {
  const [head, tail] = times(2, () => "x".repeat(random.pick([0, 0, 3, 7, 8, 70])));
  const units = random.pick([UNITS, ["a", "b"], [..."0123456789"]]);
  const text = () => head + times(random.below(7), () => random.pick(units)).join("") + tail;
  return withRepeats(rows, random, (count) => times(count, text));
}

export function drawTyped(rows, random, Type = random.pick(ARRAY_TYPES)) {
  const values = Type.from(withRepeats(rows, random, (count) => randomBits(Type, count, random)));
  if (random.below(4) === 0) values.subarray(0, rows - random.below(2)).sort();
  return random.below(2) ? values : values.reverse();
}

const withMissing = (values, random) => values.map((value) => (random.below(6) ? value : random.pick(MISSING)));

const drawShape = (rows, random) => random.pick(SHAPES)(rows, random);

const ORDERED_ARRAYS = [
  drawShape,
  drawShape,
  drawShape,
  drawTyped,
  drawTyped,
  drawStrings,
  (rows, random) => withMissing(random.pick([drawStrings, (...args) => [...drawTyped(...args)]])(rows, random), random),
  (rows, random) => times(rows, () => random.pick([true, false, null])),
];
const ANY_ARRAYS = [...ORDERED_ARRAYS, (rows, random) => times(rows, () => random.pick(LOOKALIKES))];

/** Equal times are one object among the values, as a `Map` needs, and several in the column. */
function drawDates(rows, random) {
  const drawTimes = (count) =>
    new Set(times(count, () => Math.trunc((random.fraction() - 0.5) * 2 ** random.below(54))));
  const dates = withRepeats(rows, random, (count) => Array.from(drawTimes(count), (time) => new Date(time)));
  const values = random.below(2) ? dates : dates.map((date) => (random.below(6) ? date : null));
  return { column: values.map((date) => date && new Date(date)), values };
}

/** An `ordered` column mixes no types that cannot be compared. */
export function drawColumn(rows, random, { ordered = false, layouts = LAYOUTS } = {}) {
  if (random.below(8) === 0) {
    const { vector, values } = randomVector(random.pick(layouts), rows, random);
    return { column: vector, values };
  }
  if (random.below(30) === 0) return drawDates(rows, random);
  const values = random.pick(ordered ? ORDERED_ARRAYS : ANY_ARRAYS)(rows, random);
  return { column: displace(values, random), values: [...values] };
}

/** Keys in any form, as `{ input, options, rows }`. Each of `rows` is an array of values. */
export function drawKeys(random, kind, length = drawLength(random)) {
  const seed = random.pick([random.u32(), random.u64()]);
  const dimensions = random.pick([1, 1, 1, 1, 2, 2, 3, 5]);
  const laidOut = ({ options, lay }, columns, rows) => ({ input: lay(columns), options: { ...options, seed }, rows });
  if (random.below(5) === 0) {
    const Type = random.pick(ARRAY_TYPES);
    const columns = times(dimensions, () => drawTyped(length, random, Type));
    const rows = rowsOfColumns(columns);
    if (random.below(4) === 0) return laidOut(drawInterleaved(dimensions, random), columns, rows);
    const [input, options] = random.pick(formsOf(rows, dimensions, random.pick([Type, Array])));
    return { input, options: { ...options, seed }, rows };
  }
  if (random.below(20) === 0) {
    // So few keys of text are numbered by a trie, which gives way if they are a few too many.
    const keys = times(1 + random.below(1 + (length >> 3)), () =>
      times(dimensions, () => random.pick(["", "a", "b", null])),
    );
    const rows = times(length, () => [...random.pick(keys)]);
    const columns = times(dimensions, (axis) => rows.map((row) => row[axis]));
    return laidOut(drawRecords(dimensions, random), columns, rows);
  }
  const drawn = times(dimensions, () => drawColumn(length, random, kind));
  const columns = drawn.map(({ column }) => column);
  const values = drawn.map((each) => each.values);
  const rows = rowsOfColumns(values);
  if (random.below(10) === 0) return laidOut(drawRecords(dimensions, random), values, rows);
  if (random.below(20) === 0) return laidOut(drawTable(dimensions), columns, rows);
  return { input: random.pick([dimensions === 1 ? columns[0] : rows, { columns }]), options: { seed }, rows };
}
