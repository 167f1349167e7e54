// Records that are many enough to be numbered by a trie, and those on which it gives up part of the way.

import { describe, expect, test } from "vitest";
import { factorize, firstDuplicate, group, isIn, join, valueCounts } from "../../src";
import { expectRefusal } from "../support/assertions";
import { createRandom, times } from "../support/random";

const ROWS = 20_000;
const FIELDS = ["a", "b", "c"];

function makeRecords() {
  const random = createRandom(1);
  const pick = () => random.pick(["", "x", "y", "xy", "null", null]);
  return times(ROWS, () => ({ a: pick(), b: pick(), c: pick() }));
}

function expectedOf(records, fields) {
  const codeOfKey = new Map();
  const first = [];
  const codes = records.map((record, row) => {
    const key = JSON.stringify(fields.map((field) => [typeof record[field], record[field]]));
    if (!codeOfKey.has(key)) codeOfKey.set(key, first.push(row) - 1);
    return codeOfKey.get(key);
  });
  return { codes: Uint32Array.from(codes), first: Uint32Array.from(first), count: first.length };
}

test.each([
  ["few keys", () => {}],
  ["keys in runs", (records) => records.sort((x, y) => `${x.a}`.localeCompare(`${y.a}`))],
  ["a number in the first row", (records) => (records[0].a = 1)],
  ["undefined in the last row", (records) => (records.at(-1).a = undefined)],
  ["equal Dates", (records) => [9000, 9001].forEach((row) => (records[row] = { a: new Date(5), b: "", c: "" }))],
  ["a very long string", (records) => (records[9000].a = "x".repeat(20_000))],
  ["many keys in the second half", (records) => records.slice(ROWS / 2).forEach((it, row) => (it.a = `${row >> 1}`))],
])("%s, with each field read once", (_, alter) => {
  const records = makeRecords();
  alter(records);
  expect(factorize(records, { fields: ["a"] })).toEqual(expectedOf(records, ["a"]));
  let reads = 0;
  const out = new Uint32Array(ROWS);
  const result = factorize(records, { fields: ["a", ({ b }) => (reads++, b), "c"], out });
  expect(result).toEqual(expectedOf(records, FIELDS));
  expect(result.codes).toBe(out);
  expect(reads).toBe(ROWS);
});

test.each([
  [null, /Row 9000 of keys must be an object/],
  [{ a: "x", b: "x" }, /Row 9000 of keys has no field "c"/],
  [{ b: "x", c: "x" }, /Row 9000 of keys has no field "a"/],
  [{ a: "x", b: {}, c: "x" }, /Row 9000 of keys holds/],
])("the late record %j is refused, and out is left alone", (record, message) => {
  const out = new Uint32Array(ROWS);
  const records = makeRecords().with(9000, record);
  expectRefusal(() => factorize(records, { fields: FIELDS, out }), TypeError, "ERR_INPUT_TYPE", message);
  expect(out.some(Boolean)).toBe(false);
});

describe.each([
  ["to the end", () => {}],
  ["until a number turns up", (records) => (records[9000].b = 1)],
])("where the trie serves %s, each field is read once", (_, alter) => {
  const records = makeRecords();
  alter(records);
  const few = [records[9000], { a: "absent", b: "x", c: "x" }, records[3], records[3]];
  const many = times(ROWS, (row) => (row < 4 ? few[row] : few[1]));
  const columnsOf = (rows) => ({ columns: FIELDS.map((field) => rows.map((record) => record[field])) });

  test.each([
    ["group", group, [records]],
    ["valueCounts", valueCounts, [records]],
    ["firstDuplicate", firstDuplicate, [records]],
    ["join on the left", join, [records, few]],
    ["join on the right", join, [few, records]],
    ["join on both sides", join, [records, many]],
    ["isIn", isIn, [records, few]],
    ["isIn on both sides", isIn, [many, records]],
  ])("%s answers as it does for columns", (__, call, inputs) => {
    let reads = 0;
    const countedField = ({ b }) => {
      reads++;
      return b;
    };
    expect(call(...inputs, { fields: ["a", countedField, "c"] })).toEqual(call(...inputs.map(columnsOf)));
    expect(reads).toBe(inputs.flat().length);
  });
});

test.each([
  [null, /Row 9000 of right must be an object/],
  [{ a: "x", b: "x" }, /Row 9000 of right has no field "c"/],
  [{ a: "x", b: {}, c: "x" }, /Row 9000 of right holds/],
])("a join names the side of the late record %j", (record, message) => {
  const call = () => join(makeRecords(), makeRecords().with(9000, record), { fields: FIELDS });
  expectRefusal(call, TypeError, "ERR_INPUT_TYPE", message);
});
