// Columns of many types whose values are drawn from the same few, so that they meet across types.

import * as arrow from "apache-arrow";
import { ARRAY_TYPES } from "./arrays";
import { bitmapOf } from "./arrow";
import { Exact } from "./join-oracle";
import { times } from "./random";

const EDGES = [0n, 2n ** 31n, 2n ** 53n, 2n ** 63n, 2n ** 64n].flatMap((edge) => [edge, -edge]);
const INTEGERS = EDGES.flatMap((edge) => [edge - 1n, edge, edge + 1n]);
const NUMBERS = [...INTEGERS.map(Number), -0, 0.5, 0.1, -1.5, NaN, Infinity, -Infinity];
const TEXTS = ["", "a", "1", "null", "é", "\ufeffa", "\ufffd", "😀", "a long string of text", "1e-1"];
const DAY = 86_400_000_000_000n;
const INSTANTS = [0n, -DAY, 20_000n * DAY].flatMap((day) =>
  [0n, 1n, -1000n, 10n ** 6n, -(10n ** 9n)].map((ns) => day + ns),
);
const DATES = INSTANTS.map((ns) => new Date(Number(ns / 10n ** 6n)));

const plain = (pool) => (rows, random) => {
  const values = times(rows, () => random.pick(pool));
  return { column: values, values };
};

const typed = (Type) => (rows, random) => {
  const column = Type.from(times(rows, () => random.pick(Type.name.startsWith("Big") ? INTEGERS : NUMBERS)));
  return { column, values: [...column] };
};

/** A vector over these very integers. Its null rows keep theirs. */
const stored = (type, pool, toBuffer, toValue) => (rows, random) => {
  const integers = times(rows, () => random.pick(pool));
  const valid = times(rows, () => random.below(6) > 0);
  const data = arrow.makeData({ type, length: rows, data: toBuffer(integers), nullBitmap: bitmapOf(valid) });
  return { column: arrow.makeVector(data), values: integers.map((value, row) => (valid[row] ? toValue(value) : null)) };
};

const time = (type, kind, step, toBuffer = (counts) => BigInt64Array.from(counts)) =>
  stored(
    type,
    INSTANTS.map((ns) => ns / step),
    toBuffer,
    (count) => new Exact(kind, count * step),
  );

const built = (makeType, pool) => (rows, random) => {
  const values = times(rows, () => random.pick([...pool, null]));
  const cut = random.below(rows + 1);
  const type = makeType();
  const [head, tail] = [values.slice(0, cut), values.slice(cut)].map((chunk) => arrow.vectorFromArray(chunk, type));
  return { column: head.concat(tail), values };
};

const dictionaryOf = (Type) => () => new arrow.Dictionary(new Type(), new arrow.Int32());
const MIXED = plain([...INTEGERS, ...NUMBERS, ...TEXTS, ...DATES, "\ud800", true, false, null, undefined]);

export const FAMILIES = {
  numbers: [
    ...[...ARRAY_TYPES, Float64Array, BigInt64Array, BigUint64Array].map(typed),
    plain(INTEGERS),
    plain([...NUMBERS, null]),
    plain([...NUMBERS, null, undefined]),
    plain([0n, 1n, -1n, 2n ** 53n + 1n, null, undefined]),
    stored(
      new arrow.Int64(),
      INTEGERS.map((value) => BigInt.asIntN(64, value)),
      (list) => BigInt64Array.from(list),
      BigInt,
    ),
    stored(new arrow.Float64(), NUMBERS, (list) => Float64Array.from(list), Number),
    built(dictionaryOf(arrow.Int32), [0, 1, -1]),
    MIXED,
  ],
  texts: [
    plain([...TEXTS, null, undefined]),
    plain([...TEXTS, "\ud800", null, undefined]),
    built(() => new arrow.Utf8(), TEXTS),
    built(() => new arrow.LargeUtf8(), TEXTS),
    built(dictionaryOf(arrow.Utf8), TEXTS),
    MIXED,
  ],
  times: [
    plain(DATES),
    plain([...DATES, null, undefined]),
    time(new arrow.DateDay(), "instant", DAY, (counts) => Int32Array.from(counts, Number)),
    time(new arrow.DateMillisecond(), "instant", 10n ** 6n),
    time(new arrow.TimestampSecond(), "instant", 10n ** 9n),
    time(new arrow.TimestampMicrosecond("Asia/Tokyo"), "instant", 1000n),
    time(new arrow.TimestampNanosecond(), "instant", 1n),
    time(new arrow.DurationSecond(), "duration", 10n ** 9n),
    time(new arrow.DurationNanosecond(), "duration", 1n),
    MIXED,
  ],
  booleans: [plain([true, false, null]), built(() => new arrow.Bool(), [true, false]), typed(Uint8Array)],
};

const decimal = (scale) =>
  stored(
    new arrow.Decimal(scale, 38, 128),
    [0n, 1n, 5n, 10n, -15n, 50n, 100n, -150n, 2n ** 53n + 1n, 10n * 2n ** 64n],
    (list) => new Uint32Array(BigInt64Array.from(list.flatMap((value) => [value, value >> 64n])).buffer),
    (digits) => new Exact("number", digits, 10n ** BigInt(scale)),
  );
FAMILIES.decimals = [decimal(0), decimal(1), decimal(2), typed(Float64Array), typed(BigInt64Array), MIXED];

/** Two sides of tuples, as `{ input, rows }`. A component's two columns are mostly of one family. */
export function drawSides(random, width, maxRows = 40) {
  const families = times(width, () =>
    random.below(5) ? random.pick(Object.values(FAMILIES)) : Object.values(FAMILIES).flat(),
  );
  return times(2, () => {
    const length = random.below(maxRows + 1);
    const drawn = families.map((family) => random.pick(family)(length, random));
    const rows = times(length, (row) => drawn.map(({ values }) => values[row]));
    return { input: { columns: drawn.map(({ column }) => column) }, rows };
  });
}
