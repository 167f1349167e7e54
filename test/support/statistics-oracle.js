// Every operation of `reduceGroups`, and `sortGroups`, against a plain list of each group's rows.

import * as arrow from "apache-arrow";
import assert from "node:assert/strict";
import { reduceGroups, scanGroups, sortGroups } from "../../src";
import { times } from "./random";

const isMissing = (value) => value === null || Number.isNaN(value);
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

function quantile(values, q) {
  const sorted = values.map(Number).toSorted(compare);
  const position = q * (sorted.length - 1);
  const below = sorted[Math.floor(position)];
  return below + (sorted[Math.ceil(position)] - below) * (position % 1);
}

/** The values are whole numbers of quarters, so bigints give the variance exactly. */
function variance(values) {
  const quarters = values.map((value) => (typeof value === "bigint" ? 4n * value : BigInt(4 * value)));
  const size = BigInt(values.length);
  const sum = quarters.reduce((a, b) => a + b, 0n);
  const squares = quarters.reduce((a, b) => a + b * b, 0n);
  return Number(size * squares - sum * sum) / Number(16n * size * (size - 1n));
}

function expectClose(actual, expected, what) {
  assert.equal(actual.length, expected.length, what);
  expected.forEach((value, group) => {
    const isClose = Object.is(actual[group], value) || Math.abs(actual[group] - value) <= 1e-12 * Math.abs(value);
    assert.ok(isClose, `${what} of group ${group} is ${actual[group]}, not ${value}`);
  });
}

/** Groups in one of their three forms, and the rows of each. */
function drawGroups(random, rows) {
  const count = 1 + random.below(random.pick([1, 4, rows + 2]));
  const form = random.pick(["codes", "labels", "order"]);
  const labels = times(rows, () => (form === "labels" && random.below(4) === 0 ? -1 : random.below(count)));
  const lists = times(count, () => []);
  labels.forEach((label, row) => lists[label]?.push(row));
  if (form === "codes") return { lists, groups: { codes: Uint32Array.from(labels), count } };
  if (form === "labels") return { lists, groups: { labels: Int32Array.from([7, ...labels]).subarray(1), count } };
  const offsets = new Uint32Array(count + 1);
  lists.forEach((list, group) => (offsets[group + 1] = offsets[group] + list.length));
  return { lists, groups: { order: Uint32Array.from(lists.flat()), offsets, count } };
}

/** Values as a plain list, and as a column of some form. */
function drawValues(random, rows) {
  const spread = random.pick([1, 3, 1000]);
  const centre = random.pick([0, 1e9]);
  const whole = times(rows, () => centre + random.below(spread) - (spread >> 1));
  const withGaps = (values, gap) => values.map((value) => (random.below(5) === 0 ? gap : value));
  const quarters = whole.map((value) => value + random.below(2) / 4);
  const [values, toColumn] = random.pick([
    [whole, (list) => Int32Array.from(list)],
    [whole.map(BigInt), (list) => BigInt64Array.from(list)],
    [withGaps(whole.map(BigInt), null), (list) => arrow.vectorFromArray(list, new arrow.Int64())],
    [withGaps(quarters, NaN), (list) => Float64Array.from(list)],
    [withGaps(quarters, null), (list) => arrow.vectorFromArray(list, new arrow.Float64())],
    [withGaps(quarters, null), (list) => list],
  ]);
  return { values, column: toColumn(values) };
}

export function expectStatistics(random, rows) {
  const { groups, lists } = drawGroups(random, rows);
  const { values, column } = drawValues(random, rows);
  const share = random.pick([0, 2, 4, 4]);
  const flags = times(rows, () => random.below(4) < share);
  const forms = [
    flags,
    Uint8Array.from(flags),
    Float64Array.from(flags),
    arrow.vectorFromArray(flags, new arrow.Bool()),
  ];
  const where = share === 4 ? undefined : random.pick(forms);
  const kept = lists.map((list) => list.filter((row) => flags[row] && !isMissing(values[row])));
  const each = (reduce) =>
    kept.map((list) =>
      reduce(
        list.map((row) => values[row]),
        list,
      ),
    );
  const reduce = (op, options) => Array.from(reduceGroups(groups, column, op, { where, ...options }));

  assert.deepEqual(
    reduce("count"),
    each((list) => list.length),
  );
  assert.deepEqual(
    reduce("distinct"),
    each((list) => new Set(list).size),
  );
  assert.deepEqual(
    reduce("first"),
    each((list) => list[0] ?? null),
  );
  assert.deepEqual(
    reduce("last"),
    each((list) => list.at(-1) ?? null),
  );
  assert.deepEqual(
    reduce("sum").map(Number),
    each((list) => total(list.map(Number))),
  );
  assert.deepEqual(
    reduce("argmin"),
    each((list, at) => at[list.indexOf(list.toSorted(compare)[0])] ?? -1),
  );
  const q = random.pick([0, 0.25, 0.875, 1]);
  expectClose(
    reduce("quantile", { q }),
    each((list) => quantile(list, q)),
    "the quantile",
  );
  expectClose(
    reduce("median"),
    each((list) => quantile(list, 0.5)),
    "the median",
  );
  expectClose(reduce("variance"), each(variance), "the variance");
  expectClose(reduce("std"), each(variance).map(Math.sqrt), "the deviation");

  const weights = times(rows, () => random.pick([null, 0, 0.5, 3]));
  const weighted = (list, at) => total(list.map((value, place) => Number(value) * weights[at[place]]));
  const weight = (at) => total(at.map((row) => weights[row]));
  expectClose(reduce("sum", { weights }), each(weighted), "the weighted sum");
  expectClose(
    reduce("mean", { weights }),
    each((list, at) => weighted(list, at) / weight(at)),
    "the weighted mean",
  );

  const earlier = Array(rows).fill(0);
  for (const list of lists) {
    let sum = 0;
    for (const row of list) [earlier[row], sum] = [sum, sum + (Number(values[row]) || 0)];
  }
  assert.deepEqual(Array.from(scanGroups(groups, column), Number), earlier);

  const descending = random.below(2) === 0;
  const limit = random.pick([undefined, 0, 1, 2, 5, 40]);
  const byValue = (a, b) =>
    isMissing(a) || isMissing(b) ? isMissing(a) - isMissing(b) : descending ? compare(b, a) : compare(a, b);
  const { order, offsets, count } = sortGroups(groups, column, { descending, limit });
  assert.deepEqual(
    times(count, (group) => Array.from(order.subarray(offsets[group], offsets[group + 1]))),
    lists.map((list) => list.toSorted((a, b) => byValue(values[a], values[b])).slice(0, limit)),
  );
}
