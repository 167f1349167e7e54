// DuckDB writes most inputs and reads every output, so that no fault can hide in a round trip.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { DuckDBInstance } from "@duckdb/node-api";
import { Table, tableFromArrays, tableFromIPC, tableToIPC, vectorFromArray } from "apache-arrow";
import * as arrow from "apache-arrow";
import fc from "fast-check";
import { afterAll, afterEach, describe, expect, test } from "vitest";
import { limits } from "../../src/cli/limits";
import { toLiteral } from "../../src/cli/cells";
import { spellTimestamp } from "../../src/cli/read/times";
import { open, read, rowsOf } from "./rows.js";
import { answer, run } from "./run.js";

const directory = mkdtempSync(join(tmpdir(), "semisort-typed-"));
const [input, output] = ["input.parquet", "output.parquet"].map((name) => join(directory, name));
const database = await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false", threads: "1" });
const connection = await database.connect();
const usualLimits = { ...limits };
afterEach(() => void Object.assign(limits, usualLimits));
afterAll(() => rmSync(directory, { recursive: true }));

const fixture = (name) => readFileSync(new URL(`typed/${name}`, import.meta.url));
const query = async (sql) => (await connection.runAndReadAll(sql)).getRowsJson();
const typesOf = async (file) => (await query(`describe from '${file}'`)).map(([name, type]) => `${name} ${type}`);
const contentOf = async (file) => [await typesOf(file), await query(`from '${file}'`)];

async function parquetOf(sql, options = "format parquet") {
  await query(`copy (${sql}) to '${input}' (${options})`);
  return readFileSync(input);
}

/** Runs a command that writes Parquet, and gives its types and rows. */
async function written(line, content, name) {
  expect((await run(`${line} -o ${output}`, content, name)).failure).toBeUndefined();
  return contentOf(output);
}

/** A value of each type, as SQL makes it and as a cell spells it. */
const VALUES = [
  ["true", "true"],
  ["(-128)::tinyint", "-128"],
  ["4294967295::uinteger", "4294967295"],
  ["(-9223372036854775807)::bigint", "-9223372036854775807"],
  ["18446744073709551615::ubigint", "18446744073709551615"],
  ["0.1::float", String(Math.fround(0.1))],
  ["'nan'::double", '"NaN"'],
  ["1.2345678901234567e20::double", "123456789012345670000"],
  ["(-0.05)::decimal(4,2)", "-0.05"],
  ["1.5::decimal(18,3)", "1.500"],
  ["-1234567890123456789012345678.9::decimal(38,1)", "-1234567890123456789012345678.9"],
  ["'007 é'", '"007 é"'],
  ["'\\xff\\x00'::blob", '"ff00"'],
  ["date '0001-02-03'", '"0001-02-03"'],
  ["time '23:59:59.25'", '"23:59:59.25"'],
  ["timestamp_ns '1969-12-31 23:59:59.999999999'", '"1969-12-31T23:59:59.999999999"'],
  ["timestamptz '2024-02-29 12:00:00+00'", '"2024-02-29T12:00:00Z"'],
  ["'00112233-4455-6677-8899-aabbccddeeff'::uuid", '"00112233-4455-6677-8899-aabbccddeeff"'],
  ["[[1, null], [], null]", "[[1,null],[],null]"],
  ["[{a: 1.5, b: ['x']}, null]", '[{"a":1.5,"b":["x"]},null]'],
  ["map {1: 'a', 2: null}", '[{"key":1,"value":"a"},{"key":2,"value":null}]'],
  ["{a: {b: 1}, c: null::int}", '{"a":{"b":1},"c":null}'],
];
const NAMES = VALUES.map((_, at) => `c${at}`);
/** Every second row is null. */
const everyType = (rows) =>
  `select ${VALUES.map(([sql], at) => `if(i % 2 = 0, ${sql}, null) c${at}`)}, i from range(${rows}) t(i)`;

describe("reading Parquet", () => {
  test.each(["uncompressed", "snappy", "gzip", "brotli", "zstd", "lz4_raw"])(
    "keeps each value under %s",
    async (codec) => {
      for (const version of ["v1", "v2"]) {
        const { rows } = await read(await parquetOf(everyType(40), `compression ${codec}, parquet_version ${version}`));
        expect(rows[38].slice(0, VALUES.length).map((cell) => toLiteral(cell))).toEqual(VALUES.map(([, text]) => text));
        expect(rows[39].slice(0, VALUES.length + 1)).toEqual([...VALUES.map(() => null), 39]);
      }
    },
  );

  test("numbers rows across row groups, and decodes only the selected columns", async () => {
    const { sheet } = await open(
      await parquetOf("select 'a' || i s, [i] l, i from range(5000) t(i)", "row_group_size 2048"),
    );
    sheet.select([1, 2]);
    expect(await rowsOf(sheet.batches)).toEqual(Array.from({ length: 5000 }, (_, row) => [undefined, [row], row]));
  });

  test.each([
    ["decimals", "x::decimal(9,2) x, y::decimal(30,2) y"],
    ["the fields of a struct", "{x: x::double, y: y::float} place"],
    ["a list", "[x, y] place"],
  ])("takes coordinates from %s", async (_, columns) => {
    const file = await parquetOf(`select ${columns} from (values (0.25, 0), (50, 9), (3.25, 4)) t(x, y)`);
    expect(await answer("closest", file)).toEqual({ i: 0, j: 2, distance: 5 });
  });

  test("takes GeoParquet points for places, and writes them as such", async () => {
    const expected = await answer("closest", "lon,lat\n10.75,59.9\n5.3,60.4\n10.75,59.91\n");
    expect(await answer("closest", fixture("geo.parquet"))).toEqual(expected);
    await written("dedupe", fixture("geo.parquet"));
    const [[geo]] = await query(`select decode(value) from parquet_kv_metadata('${output}')`);
    expect(JSON.parse(geo).columns).toEqual({ at: { encoding: "WKB", geometry_types: ["Point"] } });
  });

  test("sums decimals, also in gzip", async () => {
    const file = gzipSync(await parquetOf("from (values ('a', 0.10), ('a', 0.20), ('a', null)) t(k, v)"));
    expect(await answer("group --by k --sum v", file)).toMatchObject([{ v_sum: 0.3 }]);
  });

  test("locates a fault by its row", async () => {
    const { failure, notes } = await run("closest", await parquetOf("from (values (1, 2), (null, 3)) t(x, y)"));
    expect(failure).toMatch(/^row 1, column 1 \("x"\): The coordinate is empty/);
    expect(notes + (await run("closest", await parquetOf("select i x, i y from range(2) t(i)"))).notes).not.toMatch(
      /line/,
    );
  });

  test("spells a time as Date does", () => {
    const property = fc.property(fc.date({ noInvalidDate: true }), (date) => {
      expect(spellTimestamp(BigInt(date.getTime()), 3, true)).toBe(date.toISOString().replace(/\.?0{0,3}Z/, "Z"));
    });
    fc.assert(property, { seed: 1 });
  });
});

describe("files of other writers", () => {
  test.each(["pyarrow.parquet", "int96.parquet", "pyarrow.arrow", "polars.arrow"])(
    "%s is read and copied",
    async (name) => {
      const expected = [
        '[18446744073709551615,"007","a",12345678901234567890.10,"1969-12-31T23:59:59.999999999",[{"n":1},null]]',
        "[null,null,null,null,null,null]",
        '[0,"a text too long for a view to hold","a",-0.05,"2023-11-14T22:13:20.123456789",[]]',
      ];
      expect((await read(fixture(name))).rows.map((row) => toLiteral(row))).toEqual(expected);
      const kin = new URL(`typed/${name.replace(/.*arrow$/, "pyarrow.parquet")}`, import.meta.url);
      expect(await written("dedupe", fixture(name))).toEqual(await contentOf(kin.pathname));
    },
  );

  test("LZ4 blocks may copy from earlier ones", async () => {
    expect((await read(fixture("long.arrow"))).rows).toEqual(Array.from({ length: 30_000 }, (_, row) => [row % 7]));
  });

  test("real flights are counted as apache-arrow reads them", async () => {
    const file = readFileSync("node_modules/vega-datasets/data/flights-200k.arrow");
    const counts = new Map();
    for (const delay of tableFromIPC(file).getChild("delay")) counts.set(delay, (counts.get(delay) ?? 0) + 1);
    const groups = await answer("group --by delay", file);
    expect(groups.map(({ key, count }) => [key.delay, count])).toEqual([...counts]);
  });
});

describe("reading Arrow", () => {
  test.each(["file", "stream"])("a %s may have many batches and dictionaries", async (format) => {
    const words = Array.from({ length: 300 }, (_, row) => (row % 5 ? `w${row % 37}` : null));
    const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32());
    const builder = arrow.builderThroughIterable({ type, nullValues: [null], highWaterMark: 20 });
    const table = new Table({ word: new arrow.Vector([...builder(words)].flatMap(({ data }) => data)) });
    expect((await read(tableToIPC(table, format))).rows.flat()).toEqual(words);
  });

  test("a stream without its end mark gets a warning", async () => {
    const stream = tableToIPC(tableFromArrays({ x: Float64Array.of(1, 2) }), "stream");
    expect((await run("closest", stream)).notes).not.toMatch("end mark");
    expect((await run("closest", stream.subarray(0, -8))).notes).toMatch("no end mark");
  });

  test("a duration is text, and no Parquet", async () => {
    const file = tableToIPC(new Table({ wait: vectorFromArray([1500n], new arrow.DurationMillisecond()) }));
    expect((await run("dedupe", file)).output).toBe("wait\nPT1.5S\n");
    expect((await run(`dedupe -o ${output}`, file)).failure).toMatch('Parquet has no type for column "wait"');
  });
});

describe("writing Parquet", () => {
  test("whole rows keep their types and values, over several row groups", async () => {
    limits.writtenGroupRows = 7;
    expect(await written("dedupe", await parquetOf(everyType(20)))).toEqual(await contentOf(input));
    expect(await query(`select num_row_groups::int from parquet_file_metadata('${output}')`)).toEqual([[3]]);
  });

  test("keys and copied columns keep their types", async () => {
    const file = await parquetOf(everyType(2));
    const [types, rows] = await contentOf(input);
    const [keyTypes, groups] = await written(`group --by ${NAMES}`, file);
    expect(keyTypes).toEqual([...types.slice(0, -1), "count BIGINT", "first BIGINT"]);
    expect(groups.map((row) => row.slice(0, -2))).toEqual(rows.map((row) => row.slice(0, -1)));
    expect((await written("closest --columns i --with all", file))[1]).toEqual([["0", "1", 1, ...rows.flat()]]);
  });

  test("any nesting of lists and nulls is kept", async () => {
    const listOf = (item) => fc.option(fc.array(item, { maxLength: 3 }), { freq: 4 });
    const cells = listOf(fc.option(fc.record({ a: listOf(listOf(fc.option(fc.nat(9)))) }), { freq: 4 }));
    const values = fc.sample(cells, { seed: 1, numRuns: 200 });
    const sql = values.map(
      (cell, row) => `(${row}, (${JSON.stringify(cell).replaceAll('"', "'")})::struct(a int[][])[])`,
    );
    const file = await parquetOf(`from (values ${sql}) t(i, v)`);
    expect((await read(file)).rows.map((row) => row[1])).toEqual(values);
    expect((await written("dedupe", file))[1].map((row) => row[1])).toEqual(values);
  });

  test("text stays text, and computed columns hold nulls", async () => {
    expect(await written("cluster --radius 1 --skip-invalid --with zip", "x,y,zip\n0,0,00501\n,1,=1\n")).toEqual([
      ["row BIGINT", "cluster BIGINT", "zip VARCHAR"],
      [
        ["0", "0", "00501"],
        ["1", null, "=1"],
      ],
    ]);
  });

  test.each([
    ["BIGINT", "9007199254740993", "9007199254740993"],
    ["DOUBLE", "1.50", 1.5],
    ["JSON", '"1"', '"1"'],
    ["JSON", "0.12345678901234567890123", "0.12345678901234567890123"],
    ["JSON", "9007199254740993.0", "9007199254740993.0"],
    ["DOUBLE", "0.10000000000000001", 0.1],
    ["JSON", "18446744073709551617", "18446744073709551617"],
    ["JSON", '{"b":1.0,"a":[]}', '{"b":1.0,"a":[]}'],
  ])("integers become %s if the last record has %s", async (type, literal, value) => {
    limits.writtenGroupRows = 2;
    const [types, rows] = await written("dedupe", `[{"v":1},{"v":2},{},{"v":4},{"v":5},{"v":${literal}}]`);
    expect(types).toEqual([`v ${type}`]);
    expect(rows.flat()).toEqual([...[1, 2, null, 4, 5].map((cell) => cell && value.constructor(cell)), value]);
  });

  test("a negative zero keeps its sign among many zeros", async () => {
    await written(
      "dedupe",
      await parquetOf("select i, if(i = 50, '-0', '0')::double v from range(99) t(i)", "dictionary_size_limit 0"),
    );
    expect(await query(`select i::int from '${output}' where signbit(v)`)).toEqual([[50]]);
  });

  test("a result without rows keeps its columns", async () => {
    expect(await written("dedupe", await parquetOf(everyType(0)))).toEqual(await contentOf(input));
  });
});

describe("bad files", () => {
  const names = ["pyarrow.parquet", "int96.parquet", "pyarrow.arrow", "polars.arrow"];

  test.each(names)("%s is refused when cut", async (name) => {
    const file = fixture(name);
    for (let length = 16; length < file.length; length += 97) {
      expect((await run("dedupe", file.subarray(0, length))).failure).toMatch("cut off or damaged");
    }
  });

  // `run` throws on any error but a failure with a message.
  test.each(names)("%s with wrong bytes gives an answer or a clear error", async (name) => {
    const failures = [];
    for (const [at, byte] of fc.sample(fc.tuple(fc.nat(fixture(name).length - 1), fc.nat(255)), {
      seed: 1,
      numRuns: 25,
    })) {
      failures.push((await run("group --by 1,2,3,4,5,6", fixture(name).fill(byte, at, at + 1))).failure);
    }
    expect(failures.join()).toMatch("damaged");
  });

  test("a decimal with millions of places is refused", async () => {
    const file = tableToIPC(new Table({ v: vectorFromArray([], new arrow.Decimal(8_000_000, 9)) }));
    expect((await run("dedupe", file)).failure).toMatch("8000000 places");
  });

  test("a page must fit its checksum", async () => {
    const file = fixture("pyarrow.parquet");
    file[file.indexOf("too long")] ^= 1;
    expect((await run("dedupe", file)).failure).toMatch("checksum");
  });

  test.each(["encrypted.parquet", "encrypted-column.parquet"])("%s is refused", async (name) => {
    expect((await run("dedupe", fixture(name))).failure).toMatch("is encrypted");
  });

  test("declared rows and sizes are refused past their limits", async () => {
    const files = [await parquetOf("select i % 7 n from range(30000) t(i)"), fixture("long.arrow")];
    limits.groupBytes = 100_000;
    for (const file of files) expect((await run("dedupe", file)).failure).toMatch("unpacks past");
    limits.rows = 29_999;
    for (const file of files) expect((await run("dedupe", file)).failure).toMatch("has 30,000 rows, over the limit");
  });
});
