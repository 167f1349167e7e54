// Grouping, sorting and folding, against Map, a comparator and BigInt.

import { deepStrictEqual, ok, strictEqual, throws } from "node:assert";
import { makeVector } from "apache-arrow";
import { argsort, factorize, firstDuplicate, group, sort, unique, valueCounts } from "../../../src";
import * as classic from "../../../src/classic";
import { ARRAY_TYPES, randomBits, rowsOfColumns } from "../../support/arrays";
import { expectLikeOracle, randomGroups } from "../../support/fold-oracle";
import { drawSides } from "../../support/join-columns";
import { expectJoinLikeMap } from "../../support/join-oracle";
import { expectGroupsLikeMap, groupsByMap } from "../../support/key-oracle";
import { times } from "../../support/random";
import { orderByComparing, sortedValues } from "../../support/sort-oracle";
import { displace, drawColumn, drawKeys, drawLength, drawTyped, GETTABLE_LAYOUTS } from "../draw-keys";

const drawOut = (Type, length, random) => (random.below(2) ? displace(new Type(length), random) : undefined);

const COLLATORS = [undefined, undefined, new Intl.Collator("sv"), new Intl.Collator("en", { sensitivity: "base" })];

function grouping(random) {
  const { input, options, rows } = drawKeys(random);
  expectGroupsLikeMap(input, { ...options, out: drawOut(Uint32Array, rows.length, random) }, rows);
}

function joining(random) {
  const sides = drawSides(random, random.pick([1, 1, 1, 2, 3]), drawLength(random, 300));
  expectJoinLikeMap(...sides, { seed: random.u32(), matchNulls: random.below(2) === 0 });
}

function distinctValues(random) {
  const { column, values } = drawColumn(drawLength(random), random, { layouts: GETTABLE_LAYOUTS });
  const found = unique(column, { seed: random.u32() });
  strictEqual(found.constructor, ArrayBuffer.isView(column) ? column.constructor : Array);
  deepStrictEqual(
    [...found],
    groupsByMap(values).map(([first]) => values[first]),
  );
}

function ordering(random) {
  const { input, options, rows } = drawKeys(random, { ordered: true });
  const drawFlag = () => random.below(2) === 0;
  const drawFlags = () => (rows.length > 0 && random.below(2) ? rows[0].map(drawFlag) : drawFlag());
  const descending = drawFlags();
  const rules = { nullsFirst: drawFlags(), collator: random.pick(COLLATORS) };
  const found = argsort(input, { ...options, ...rules, descending, out: drawOut(Uint32Array, rows.length, random) });
  deepStrictEqual(found, Uint32Array.from(orderByComparing(rows, descending, rules)));
}

function sorting(random) {
  const { column, values } = drawColumn(drawLength(random), random, { ordered: true, layouts: GETTABLE_LAYOUTS });
  const descending = random.below(2) === 0;
  const isTyped = ArrayBuffer.isView(column);
  const out = isTyped ? random.pick([column, drawOut(column.constructor, column.length, random)]) : undefined;
  const rules = { nullsFirst: random.below(2) === 0, collator: random.pick(COLLATORS) };
  const found = sort(column, { ...rules, descending, out });
  deepStrictEqual([...found], sortedValues(values, descending, rules));
  if (isTyped) ok(out ? found === out : found.constructor === column.constructor);
  if (isTyped && out !== column) deepStrictEqual([...column], values);
}

function folding(random) {
  const Type = random.pick(ARRAY_TYPES);
  const isWide = Type.name.startsWith("Big");
  const bits = randomBits(Type.name.startsWith("Float") ? Int16Array : Type, drawLength(random, 500), random);
  const shift = BigInt(random.pick([0, 2, 30]));
  const typed = Type.from(bits, (value) => (isWide ? value >> shift : value));
  const groups = randomGroups(typed.length, 1 + random.below(12), random);
  if (!isWide && random.below(3) === 0) {
    const plain = Array.from(typed, (value) => (random.below(5) ? value : null));
    return expectLikeOracle(
      groups,
      plain.map((value) => value ?? random.pick([null, undefined, NaN])),
      plain,
    );
  }
  const column = random.below(8) || Type === Uint8ClampedArray ? displace(typed, random) : makeVector(typed);
  expectLikeOracle(groups, column, [...typed], isWide ? Type : Float64Array);
}

function refusing(random) {
  const { rows } = drawKeys(random, { ordered: true }, 2 + random.below(40));
  const row = 1 + random.below(rows.length - 1);
  const isUneven = random.below(2) === 0;
  if (isUneven) rows[row].push(0);
  else rows[row][random.below(rows[row].length)] = random.pick([{}, Symbol("key"), Math.abs]);
  const call = random.pick([factorize, group, valueCounts, firstDuplicate, argsort]);
  const code = isUneven ? "ERR_INPUT_SHAPE" : "ERR_INPUT_TYPE";
  throws(() => call(rows, { seed: random.u32() }), { code, message: new RegExp(`\\b${row}\\b`) });
}

const byFirstRow = (groups) => groups.sort((a, b) => a[0] - b[0]);

/** For each classic call on keys, a check of its result against the rows. */
const CLASSIC = {
  groupByRadix: expectGroups,
  groupByDirectAddress: expectGroups,
  groupByUniversalHash: expectGroups,
  groupByPerfectHash: expectGroups,
  fksHash({ slots, range }, rows) {
    deepStrictEqual(groupsByMap(slots), groupsByMap(rows));
    ok(slots.every((slot) => slot < range));
  },
  selectRepresentatives({ representatives }, rows) {
    ok(groupsByMap(rows).every((members) => members.every((row) => representatives[row] === members[0])));
  },
};

function expectGroups({ order, offsets, count }, rows) {
  const groups = times(count, (code) => [...order.subarray(offsets[code], offsets[code + 1])]);
  deepStrictEqual(byFirstRow(groups), groupsByMap(rows));
}

const classicGrouping = (name) => (random) => {
  const { input, options, rows } = drawKeys(random, {}, drawLength(random, 2000));
  CLASSIC[name](classic[name](input, options), rows);
};

function classicSorting(random) {
  const length = drawLength(random, 2000);
  const columns = times(1 + random.below(2), () => displace(drawTyped(length, random), random));
  const options = { seed: random.u32() };
  const order = orderByComparing(rowsOfColumns(columns), false);
  deepStrictEqual([...classic.dnnSort({ columns }, options).order], order);
  deepStrictEqual([...classic.deterministicDnnSort({ columns }, { passes: 4 + random.below(8) }).order], order);
  const { left, right } = classic.domainNeighbors({ columns }, options);
  ok(order.every((row, rank) => left[row] === (order[rank - 1] ?? -1) && right[row] === (order[rank + 1] ?? -1)));
}

export const KEY_CHECKS = [
  { calls: ["factorize", "group", "valueCounts", "firstDuplicate"], weight: 800, run: grouping },
  { calls: ["join", "isIn"], weight: 200, run: joining },
  { calls: ["unique"], weight: 300, run: distinctValues },
  { calls: ["argsort"], weight: 500, run: ordering },
  { calls: ["sort"], weight: 600, run: sorting },
  { calls: ["reduceGroups", "scanGroups"], weight: 120, run: folding },
  { calls: ["bad keys"], weight: 50, run: refusing },
  ...Object.keys(CLASSIC).map((name) => ({ calls: [name], weight: 50, run: classicGrouping(name) })),
  { calls: ["dnnSort", "deterministicDnnSort", "domainNeighbors"], weight: 50, run: classicSorting },
];
