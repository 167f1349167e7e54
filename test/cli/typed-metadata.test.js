// What Parquet and Arrow files note beside their rows: pandas' types and index, and geometry columns.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import * as arrow from "apache-arrow";
import { parquetWriteBuffer } from "hyparquet-writer";
import { afterAll, describe, expect, test, vi } from "vitest";
import { addLoss } from "../../src/cli/losses";
import { FlatTable } from "../../src/cli/read/arrow/flatbuffer";
import { cellMaker } from "../../src/cli/read/parquet/types";
import { open } from "./rows.js";
import { answer, run } from "./run.js";

vi.mock("../../src/cli/losses", { spy: true });

const directory = mkdtempSync(join(tmpdir(), "semisort-metadata-"));
const [input, output] = ["input.parquet", "output.parquet"].map((name) => join(directory, name));
const database = await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false", threads: "1" });
const connection = await database.connect();
afterAll(() => rmSync(directory, { recursive: true }));

const fixture = (name) => readFileSync(new URL(`typed/${name}`, import.meta.url));
const query = async (sql) => (await connection.runAndReadAll(sql)).getRowsJson();

/** Writes Parquet, and gives its rows and metadata as DuckDB reads them, with the losses that were recorded. */
async function written(line, content) {
  addLoss.mockClear();
  const { failure, notes } = await run(`${line} -o ${output}`, content);
  expect(failure).toBeUndefined();
  const entries = await query(`select decode(key), decode(value) from parquet_kv_metadata('${output}')`);
  const losses = addLoss.mock.calls.flat();
  return { rows: await query(`from '${output}'`), metadata: Object.fromEntries(entries), losses, notes };
}

const schemaOf = (metadata) => arrow.tableFromIPC(Buffer.from(metadata["ARROW:schema"], "base64")).schema;

describe("whole rows", () => {
  test("keep pandas' types and attributes, with a range index of their own length", async () => {
    const { metadata, losses } = await written("dedupe", fixture("pandas.parquet"));
    const schema = schemaOf(metadata);
    expect(schema.fields[1].type.typeId).toBe(arrow.Type.Duration);
    expect(schema.fields[2].type.timezone).toBe("Europe/Oslo");
    expect(schema.metadata.get("pandas")).toBe(metadata.pandas);
    const { index_columns, columns } = JSON.parse(metadata.pandas);
    expect(index_columns).toEqual([{ kind: "range", name: null, start: 0, stop: 2, step: 1 }]);
    expect(columns[0].numpy_type).toBe("Int64");
    expect(JSON.parse(metadata.PANDAS_ATTRS)).toEqual({ source: "survey" });
    expect(losses).toEqual([]);
  });

  test.each(["pandas.parquet", "pandas.arrow"])("of %s keep the categories in their order", async (name) => {
    const { rows } = await written("dedupe", fixture(name));
    expect(rows.map((row) => row.at(-2))).toEqual(["high", "low"]);
    const { sheet } = await open(readFileSync(output));
    expect(sheet.typeOf(sheet.names.indexOf("size"))[0].categories).toEqual(["low", "mid", "high"]);
  });

  test("keep the dictionary that Polars needs for an enum", async () => {
    const { rows, losses } = await written("dedupe", fixture("enum.parquet"));
    expect([rows.map((row) => row[1]), losses]).toEqual([[["b"], ["a"]], []]);
    expect((await query(`select encodings from parquet_metadata('${output}')`))[1][0]).toMatch("DICTIONARY");
  });

  test("keep their metadata in step with added and renamed columns", async () => {
    const line = "cluster --columns cluster --radius 1 --with all";
    const { metadata, losses } = await written(line, fixture("pandas.parquet"));
    expect(schemaOf(metadata).names).toEqual(["row", "cluster", "n", "wait", "seen", "size", "cluster_2"]);
    expect(JSON.parse(metadata.pandas).columns.at(-1).field_name).toBe("cluster_2");
    expect(losses).toContain('calls column "cluster" "cluster_2"');
  });

  test("report the labels of a range index that they cannot keep", async () => {
    const { metadata, losses, notes } = await written("dedupe", fixture("range.parquet"));
    expect(JSON.parse(metadata.pandas).index_columns).toMatchObject([{ start: 10, stop: 14, step: 2 }]);
    expect(losses).toEqual(["renumbers the labels of pandas' range index"]);
    expect(notes).toMatch("index=True");
  });

  test("keep field ids and other metadata, but no list of columns that has gone stale", async () => {
    const options = "field_ids {x: 7, y: 9}, kv_metadata {owner: 'Ann', 'parquet.avro.schema': '{}'}";
    await query(`copy (select 1 x, 2 y) to '${input}' (${options})`);
    const { metadata, losses } = await written("dedupe", readFileSync(input));
    expect([metadata, losses]).toEqual([{ owner: "Ann", "parquet.avro.schema": "{}" }, []]);
    expect(await query(`select field_id::int from parquet_schema('${output}') offset 1`)).toEqual([[7], [9]]);
    expect((await written("cluster --radius 1 --with all", readFileSync(input))).metadata).toEqual({ owner: "Ann" });
  });

  test.each([
    ["seal: '\\xff'::blob", '"seal"'],
    ["pandas: '{NaN}'", "pandas' index"],
  ])("report the unreadable metadata %s", async (entry, loss) => {
    await query(`copy (select 1 x) to '${input}' (kv_metadata {${entry}})`);
    expect((await written("dedupe", readFileSync(input))).losses).toEqual([expect.stringMatching(loss)]);
  });
});

describe("pandas' index", () => {
  test.each(["filtered.parquet", "filtered.arrow"])("in %s is copied, but not compared", async (name) => {
    expect((await run("dedupe", fixture(name))).output).toBe("u,v,__index_level_0__\n0,0,0\n9,9,71\n");
  });

  test.each(["filtered.parquet", "filtered.arrow", "named-index.parquet"])("in %s is no axis", async (name) => {
    expect(await answer("closest", fixture(name))).toEqual({ i: 0, j: 1, distance: 0 });
  });

  test("is compared if it has a name", async () => {
    expect(await answer("dedupe", fixture("named-index.parquet"))).toHaveLength(4);
  });
});

describe("geometry columns", () => {
  const PLACES = [
    [10, 60],
    [10.15, 60],
    [10, 60.1],
  ];
  const ON_GLOBE = { i: 0, j: 1, distance: expect.closeTo(8339.6, 1) };
  const ON_PLANE = { i: 0, j: 2, distance: expect.closeTo(0.1) };
  const MERCATOR = { type: "ProjectedCRS", name: "Pseudo-Mercator", id: { authority: "EPSG", code: 3857 } };
  const wkb = (point) => Buffer.concat([Buffer.from([1, 1, 0, 0, 0]), Buffer.from(Float64Array.from(point).buffer)]);
  const toGeoJson = (coordinates) => ({ type: "Point", coordinates });
  const WKB = { encoding: "WKB", geometry_types: ["Point"] };

  /** Each column holds the places, and the last is the primary one. */
  function geoParquet(columns, { version = "1.1.0", others = [], logical_type } = {}) {
    const names = Object.keys(columns);
    const geo = { version, primary_column: names.at(-1), columns };
    const leaves = names.map((name) => ({ name, type: "BYTE_ARRAY", repetition_type: "OPTIONAL", logical_type }));
    const file = parquetWriteBuffer({
      columnData: names.map((name) => ({ name, data: PLACES.map(logical_type ? toGeoJson : wkb) })),
      schema: [{ name: "root", num_children: names.length }, ...leaves],
      kvMetadata: [{ key: "geo", value: JSON.stringify(geo) }, ...others],
      statistics: false,
    });
    return Buffer.from(file);
  }

  function geoArrow(kind, type, cells, crs) {
    const notes = { "ARROW:extension:name": `geoarrow.${kind}`, "ARROW:extension:metadata": JSON.stringify({ crs }) };
    const schema = new arrow.Schema([new arrow.Field("at", type, true, new Map(Object.entries(notes)))]);
    const { data } = new arrow.Table({ at: arrow.vectorFromArray(cells, type) }).batches[0];
    return arrow.tableToIPC(new arrow.Table(schema, new arrow.RecordBatch(schema, data)), "file");
  }

  const crsOf = async (file) => (await open(file)).sheet.crs();

  test("points in a struct are places, and stay GeoParquet", async () => {
    const columns = { at: { encoding: "point", geometry_types: ["Point"], bbox: [10, 60, 10.15, 60.1] } };
    const geo = { version: "1.1.0", primary_column: "at", columns };
    const rows = `select {x: x::double, y: y::double} "at" from (values ${PLACES.map((place) => `(${place})`)}) t(x, y)`;
    await query(`copy (${rows}) to '${input}' (kv_metadata {geo: '${JSON.stringify(geo)}'})`);
    const file = readFileSync(input);
    for (const flags of ["", " --columns at", " --columns at.y,at.x"]) {
      expect(await answer(`closest${flags}`, file)).toEqual(ON_GLOBE);
    }
    expect(await answer("closest --metric euclidean", file)).toEqual(ON_PLANE);
    const { metadata, losses } = await written("dedupe", file);
    expect([JSON.parse(metadata.geo), losses]).toEqual([geo, []]);
  });

  test("the primary column is obeyed and kept", async () => {
    const file = geoParquet({ other: WKB, main: { ...WKB, crs: MERCATOR } });
    expect(await answer("closest", file)).toEqual(ON_PLANE);
    expect(await answer("closest --columns other", file)).toEqual(ON_GLOBE);
    expect(await crsOf(file)).toBe("EPSG:3857");
    expect(JSON.parse((await written("dedupe", file)).metadata.geo).primary_column).toBe("main");
  });

  test("any system in degrees is on the globe", async () => {
    const crs = { type: "GeographicCRS", name: "OSGB36", id: { authority: "EPSG", code: 4277 } };
    expect(await answer("closest", geoParquet({ at: { ...WKB, crs } }))).toEqual(ON_GLOBE);
  });

  test("a system under another key of the metadata goes with its column", async () => {
    const others = [{ key: "mercator", value: JSON.stringify(MERCATOR) }];
    const file = geoParquet({ at: WKB }, { others, logical_type: { type: "GEOMETRY", crs: "projjson:mercator" } });
    expect(await crsOf(file)).toBe("EPSG:3857");
    const { metadata } = await written("cluster --radius 1 --with at", file);
    expect(JSON.parse(metadata.geo).columns.at.crs).toEqual(MERCATOR);
  });

  test("an early version is brought up to date", async () => {
    const crs = 'PROJCRS["Pseudo-Mercator",BASEGEOGCRS["WGS 84",ID["EPSG",4326]],ID["EPSG",3857]]';
    const file = geoParquet({ at: { encoding: "WKB", geometry_type: "Point", crs } }, { version: "0.1.0" });
    const { metadata, losses } = await written("dedupe", file);
    const at = { ...WKB, crs: { id: MERCATOR.id, remarks: crs } };
    expect(JSON.parse(metadata.geo)).toMatchObject({ version: "1.1.0", columns: { at } });
    expect(losses).toEqual([expect.stringMatching("reference system")]);
  });

  const coordinate = (name) => new arrow.Field(name, new arrow.Float64());
  test.each([
    ["wkb", new arrow.Binary(), PLACES.map(wkb)],
    ["point", new arrow.Struct(["x", "y"].map(coordinate)), PLACES.map(([x, y]) => ({ x, y }))],
    ["point", new arrow.FixedSizeList(2, coordinate("xy")), PLACES],
  ])("GeoArrow's %s in a %s may name its system", async (kind, type, cells) => {
    for (const [crs, pair, name] of [
      ["OGC:CRS84", ON_GLOBE, undefined],
      ["EPSG:3857", ON_PLANE, "EPSG:3857"],
    ]) {
      const file = geoArrow(kind, type, cells, crs);
      expect([await answer("closest", file), await crsOf(file)]).toEqual([pair, name]);
      expect((await written("dedupe", file)).rows).toHaveLength(3);
      expect(await crsOf(readFileSync(output))).toBe(name);
    }
    // The code alone does not show that this system is in degrees, and nor may the copy claim to know.
    await written("dedupe", geoArrow(kind, type, cells, "EPSG:4277"));
    if (!Array.isArray(cells[0]))
      expect((await run("closest", readFileSync(output))).failure).toMatch("may be in degrees");
  });
});

describe("rare types", () => {
  test.each([
    ["int128.arrow", '"wide" holds 128-bit integers'],
    ["interval.arrow", '"span" has an interval with over 104 days'],
    ["twins.arrow", '"pair" has two fields named "a"'],
    ["twins.parquet", '"pair" has two fields named "a"'],
  ])("%s is refused for its true cause", async (name, cause) => {
    expect((await run("dedupe", fixture(name))).failure).toMatch(cause);
  });

  test("big-endian Arrow is refused", async () => {
    const stream = Buffer.from(arrow.tableToIPC(arrow.tableFromArrays({ x: Int32Array.of(1) }), "stream"));
    // Writers leave out the default byte order, so its slot is pointed at a 1: the count of the fields.
    const schema = FlatTable.root(stream.subarray(8)).table(2);
    const { bytes, start } = schema;
    bytes.writeUInt16LE(schema.items(1, 4)[0] - 4 - start, start - bytes.readInt32LE(start) + 4);
    expect((await run("dedupe", stream)).failure).toMatch("is big-endian");
  });

  test.each([
    ["exact", (micros) => micros],
    ["wrapped, as Spark writes it", (micros) => BigInt.asIntN(64, micros)],
  ])("INT96 reaches the year 290000 if its count is %s", (_, store) => {
    const day = 86_400_000_000n;
    // 720 cycles of 400 years lie between the years 2000 and 290000.
    const days = 2_440_588n + BigInt(Date.UTC(2000, 11, 30) / 86_400_000) + 720n * 146_097n;
    const micros = store(days * day + 23n * 3_600_000_000n);
    const bytes = Buffer.alloc(12);
    bytes.writeBigInt64LE((micros % day) * 1000n);
    bytes.writeInt32LE(Number(micros / day), 8);
    expect(String(cellMaker({ name: "", type: "INT96" })(bytes))).toBe("+290000-12-30T23:00:00");
  });
});
