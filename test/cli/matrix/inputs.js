// The table in cells.json, in every format that is read. Each has the columns that its format can hold.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import Papa from "papaparse";
import { query } from "./duckdb.js";

export const fixture = (name) => readFileSync(new URL(name, import.meta.url));

/** A column for each kind of cell: its type, its type in SQL, and the text of its three cells. */
export const KINDS = JSON.parse(fixture("cells.json"));

/** The types that JSON has. It holds any other as text. */
export const JSON_TYPES = ["number", "boolean", "nested"];

const ALL = Object.keys(KINDS);
const POSITION = ["x", "y"];
const FLAT = ALL.filter((name) => KINDS[name].type !== "nested");
const IN_WORKBOOK = FLAT.filter((name) => !["long", "endless", "instant", "bytes"].includes(name));

const eachRow = (spell) => [0, 1, 2].map(spell);
const cellsAt = (row, names) => names.map((name) => KINDS[name].cells[row]);
const delimited = (delimiter) => Papa.unparse([ALL, ...eachRow((row) => cellsAt(row, ALL))], { delimiter });

const toJson = (name, cell) => (JSON_TYPES.includes(KINDS[name].type) ? String(cell) : JSON.stringify(cell));
const objectOf = (names, spell) => `{${names.map((name) => `"${name}":${spell(name, KINDS[name].cells)}`)}}`;
const records = eachRow((row) => objectOf(ALL, (name, cells) => toJson(name, cells[row])));
const byColumn = objectOf(FLAT, (name, cells) => `[${cells.map((cell) => toJson(name, cell))}]`);
const point = (row) => `"type":"Point","coordinates":[${cellsAt(row, POSITION)}]`;
const features = eachRow((row) => `{"type":"Feature","geometry":{${point(row)}},"properties":${records[row]}}`);
const geometries = eachRow((row) => `{${point(row)},"properties":${records[row]}}`);

const vertices = (prefix, suffix = "") =>
  eachRow((row) => `${prefix}${cellsAt(row, POSITION).join(" ")}${suffix}\n`).join("");
const plyHeader = (format) =>
  `ply\nformat ${format} 1.0\nelement vertex 3\nproperty double x\nproperty double y\nend_header\n`;
const doubles = Buffer.from(Float64Array.from(eachRow((row) => cellsAt(row, POSITION)).flat()).buffer);

async function parquetIn(directory) {
  const path = join(directory, "cells.parquet");
  const toSql = ({ type, sql }, cell) => {
    if (cell === null) return `null::${sql}`;
    return type === "bytes" ? `unhex('${cell}')` : `'${cell}'${type === "nested" ? "::json" : ""}::${sql}`;
  };
  const columns = Object.entries(KINDS).map(
    ([name, kind]) => `unnest([${kind.cells.map((cell) => toSql(kind, cell))}]) as "${name}"`,
  );
  await query(`copy (select ${columns}) to '${path}'`);
  return readFileSync(path);
}

/** The inputs. `holds` tells whether their cells are all "text", have the types of "JSON", or have their "own". */
export async function inputsIn(directory) {
  return [
    ["cells.csv", "text", ALL, delimited(",")],
    ["cells.tsv", "text", ALL, delimited("\t")],
    ["cells.csv.gz", "text", ALL, gzipSync(delimited(","))],
    ["cells.xyz", "text", POSITION, `x y\n${vertices("")}`],
    ["cells.obj", "text", POSITION, vertices("v ", " 0")],
    ["text.ply", "text", POSITION, plyHeader("ascii") + vertices("")],
    ["binary.ply", "own", POSITION, Buffer.concat([Buffer.from(plyHeader("binary_little_endian")), doubles])],
    ["cells.json", "JSON", ALL, `[${records}]`],
    ["cells.jsonl", "JSON", ALL, records.join("\n")],
    ["columns.json", "JSON", FLAT, byColumn],
    ["cells.geojson", "JSON", ALL, `{"type":"FeatureCollection","features":[${features}]}`],
    ["cells.topojson", "JSON", ALL, `{"type":"Topology","objects":{"layer":{"geometries":[${geometries}]}}}`],
    ["cells.parquet", "own", ALL, await parquetIn(directory)],
    ["cells.arrow", "own", ALL, fixture("cells.arrow")],
    ["cells.xlsx", "own", IN_WORKBOOK, fixture("cells.xlsx")],
  ].map(([file, holds, names, content]) => ({ file, holds, names, content }));
}
