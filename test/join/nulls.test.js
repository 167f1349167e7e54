import { DuckDBInstance } from "@duckdb/node-api";
import { tableFromArrays } from "apache-arrow";
import { expect, onTestFinished, test } from "vitest";
import { argsort, isIn, join } from "../../src";
import { expectRefusal } from "../support/assertions";
import { createRandom, times } from "../support/random";
import { underEachTuning } from "../support/tunings";

const random = createRandom(28);
const drawRecord = () => ({
  shop: random.pick(["a", "b", "", "null", null]),
  city: random.pick(["x", "y", null]),
  day: random.pick([0, 1, 2.5, -3, null]),
});
const [left, right] = [times(300, drawRecord), times(25, drawRecord)];

/** A function that runs a query on the tables `l` and `r`, whose column `id` is the row. */
async function openDatabase() {
  const instance = await DuckDBInstance.create();
  const connection = await instance.connect();
  onTestFinished(() => instance.closeSync());
  onTestFinished(() => connection.closeSync());
  const literal = (value) => (typeof value === "string" ? `'${value}'` : String(value));
  for (const [name, records] of Object.entries({ l: left, r: right })) {
    const rows = records.map((record, id) => `(${[id, ...Object.values(record)].map(literal)})`);
    await connection.run(`CREATE TABLE ${name} AS FROM (VALUES ${rows}) t(id, shop, city, day)`);
  }
  return async (sql) => (await connection.runAndReadAll(sql)).getRows();
}

function formsOf(records) {
  const columns = Object.keys(records[0]).map((name) => [name, records.map((record) => record[name])]);
  return [records, tableFromArrays(Object.fromEntries(columns))];
}

underEachTuning(() => {
  test.each([true, false])("with matchNulls %s, joins are those of DuckDB", async (matchNulls) => {
    const query = await openDatabase();
    for (const fields of [["shop"], ["day"], ["shop", "city"], ["day", "shop"]]) {
      const on = fields.map((name) => `l.${name} ${matchNulls ? "IS NOT DISTINCT FROM" : "="} r.${name}`).join(" AND ");
      const flags = await query(`SELECT EXISTS (FROM r WHERE ${on})::INT FROM l ORDER BY id`);
      for (const how of ["inner", "left"]) {
        const pairs = await query(`SELECT l.id, coalesce(r.id, -1) FROM l ${how} JOIN r ON ${on} ORDER BY ALL`);
        for (const sides of formsOf(left).flatMap((first) => formsOf(right).map((second) => [first, second]))) {
          const found = join(...sides, { fields, how, matchNulls });
          expect(Array.from(found.left, (row, k) => [row, found.right[k]])).toEqual(pairs);
          expect([...isIn(...sides, { fields, matchNulls })]).toEqual(flags.flat());
        }
      }
    }
  });
});

test("nullsFirst places each column's nulls as DuckDB does", async () => {
  const query = await openDatabase();
  const fields = ["shop", "day"];
  for (let bits = 0; bits < 16; bits++) {
    const [descending, nullsFirst] = [0, 2].map((shift) => times(2, (axis) => Boolean((bits >> (shift + axis)) & 1)));
    const terms = fields.map(
      (name, axis) => `${name} ${descending[axis] ? "DESC" : "ASC"} NULLS ${nullsFirst[axis] ? "FIRST" : "LAST"}`,
    );
    const order = (await query(`SELECT id FROM l ORDER BY ${terms}, id`)).flat();
    for (const keys of formsOf(left)) expect([...argsort(keys, { fields, descending, nullsFirst })]).toEqual(order);
  }
});

test("NaN is no null, and null is not undefined", () => {
  const keys = [NaN, null, undefined, 1];
  expect([...isIn(keys, keys, { matchNulls: false })]).toEqual([1, 0, 0, 1]);
  expect([...isIn(keys, [2, undefined])]).toEqual([0, 0, 1, 0]);
  expectRefusal(() => join(keys, keys, { matchNulls: 0 }), TypeError, "ERR_OPTION", /matchNulls/);
});

test("a null that is dropped does not count toward maxRows", () => {
  const keys = Array(100_000).fill(null);
  expect(join(keys, keys, { matchNulls: false }).left).toHaveLength(0);
});
