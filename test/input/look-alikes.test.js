// Input that resembles one form and is another.

import { DuckDBInstance } from "@duckdb/node-api";
import { vectorFromArray } from "apache-arrow";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  argsort,
  closestPair,
  factorize,
  join,
  nearest,
  pairsBetween,
  PointIndex,
  reduceGroups,
  unique,
} from "../../src";
import { createPool } from "../../src/parallel";
import { expectRefusal } from "../support/assertions";

const [x, y] = [Float64Array.of(0, 9, 3), [0, 9, 4]];
const CLOSEST = { i: 0, j: 2, distance: 5 };
const at = (...coordinates) => ({ type: "Point", coordinates });

describe.each([
  ["arrays x and y", { x, y }],
  ["numbers x, y, z and w", { x: 1, y: 2, z: 3, w: 4 }],
  ["a method columnNames", { columnNames: () => ["x", "y"] }],
  ["an Arrow table's members", { schema: { fields: [] }, getChild() {} }],
  ["a geometry's members", at(1, 2)],
  ["a feature's members", { type: "Feature", geometry: null }],
  ["features", { type: "FeatureCollection", features: [at(1, 2)] }],
  ["an attribute's members", { array: x, count: 3, itemSize: 1, getX() {} }],
])("input that also has %s", (_, others) => {
  const input = { ...others, columns: [x, y] };

  test("is read as the array that it is", () => {
    const add = (list) => Object.assign(list, others);
    const flat = [0, 0, 9, 9, 3, 4];
    const rows = add(y.map((_, i) => add([x[i], y[i]])));
    for (const points of [add([...flat]), add(Int32Array.from(flat)), rows])
      expect(closestPair(points)).toEqual(CLOSEST);
    expect(unique(add([...flat]))).toEqual([0, 9, 3, 4]);
  });

  test("is read by its columns", () => {
    expect(closestPair(input)).toEqual(CLOSEST);
    expect([...pairsBetween([3, 5], input, 1)]).toEqual([0, 2]);
    expect([...nearest([3, 5], { queries: input }).indices]).toEqual([0, 0, 0]);
    expect([...PointIndex.build([x[2], y[2]]).nearest(input).distances]).toEqual([5, Math.sqrt(61), 0]);
    expect([...argsort(input)]).toEqual([0, 2, 1]);
  });
});

test("a pool reads such columns too", async () => {
  const pool = createPool({ threads: 1 });
  onTestFinished(() => pool.close());
  const input = { x, y, type: "FeatureCollection", features: [], columns: [vectorFromArray(y.map((_, i) => x[i])), y] };
  expect(await pool.closestPair(input)).toEqual(CLOSEST);
});

test("a list of names under columns changes nothing", () => {
  const columns = ["x", "y"];
  expect(
    closestPair(
      Object.assign(
        y.map((_, i) => ({ x: x[i], y: y[i] })),
        { columns },
      ),
    ),
  ).toEqual(CLOSEST);
  const features = [at(0, 0), at(9, 9), at(3, 4)];
  expect(closestPair({ type: "FeatureCollection", features, columns })).toEqual(closestPair(features));
});

test("DuckDB's results are refused with a way that works", async () => {
  const instance = await DuckDBInstance.create();
  const connection = await instance.connect();
  onTestFinished(() => (connection.closeSync(), instance.closeSync()));
  const sql = "SELECT i % 2 AS id, DATE '2024-01-01' AS day, 1.5 * i AS price FROM range(3) t(i)";
  const fields = ["id", "day"];
  for (const run of ["runAndReadAll", "runAndRead", "run", "stream"]) {
    const result = await connection[run](sql);
    const calls = [() => factorize(result, { fields }), () => closestPair(result), () => join([], result, { fields })];
    for (const call of calls) expectRefusal(call, TypeError, "ERR_INPUT_TYPE", /getRowObjectsJS\(\)/);
    await result.readAll?.();
    expect([...factorize(await result.getRowObjectsJS(), { fields }).codes]).toEqual([0, 1, 0]);
  }
  const reader = await connection.runAndReadAll(sql);
  const groups = factorize([0, 1, 0]);
  expectRefusal(
    () => reduceGroups(groups, reader, "sum"),
    TypeError,
    "ERR_INPUT_TYPE",
    /getColumnsObjectJS\(\)\[name\]/,
  );
  expect([...reduceGroups(groups, reader.getColumnsObjectJS().price, "sum")]).toEqual([3, 1.5]);
});
