// Summary tables of records and of named columns, against lists kept in a Map.

import { deepStrictEqual } from "node:assert";
import { aggregate } from "../../../src";
import { groupsByMap } from "../../support/key-oracle";
import { times } from "../../support/random";

const ORACLES = {
  sum: (values) => values.reduce((sum, value) => sum + value, 0),
  count: (values) => values.length,
  max: (values) => (values.length > 0 ? Math.max(...values) : NaN),
  distinct: (values) => new Set(values).size,
  first: (values) => values[0] ?? null,
  last: (values) => values.at(-1) ?? null,
};

function run(random) {
  const records = times(1 + random.below(300), () => ({
    a: random.pick(["x", "y", "", null, 1, 1n]),
    b: random.below(5),
    value: random.pick([null, undefined, random.below(9), random.below(1000)]),
    flag: random.below(4) > 0,
  }));
  const column = (name) => records.map((record) => record[name]);
  const by = random.pick([["a"], ["b"], ["b", "a"]]);
  const ops = Object.keys(ORACLES).filter(() => random.below(2));
  const outputs = Object.fromEntries(ops.map((op) => [op, ["value", op]]));
  const result = random.below(2)
    ? aggregate(records, by, outputs, { where: ({ flag }) => flag })
    : aggregate({ a: column("a"), b: column("b"), value: column("value") }, by, outputs, { where: column("flag") });

  const groups = groupsByMap(records.map((record) => by.map((name) => record[name])));
  const lists = groups.map((rows) => rows.flatMap((row) => (records[row].flag ? (records[row].value ?? []) : [])));
  deepStrictEqual(
    Object.entries(result).map(([name, values]) => [name, [...values]]),
    [
      ...by.map((name) => [name, groups.map(([row]) => records[row][name])]),
      ...ops.map((op) => [op, lists.map(ORACLES[op])]),
    ],
  );
}

export const AGGREGATE_CHECK = { calls: ["aggregate"], weight: 150, run };
