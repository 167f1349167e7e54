// DuckDB, which writes the Parquet input and reads every result.

import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";

const database = await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false", threads: "1" });
const connection = await database.connect();
await connection.run("set TimeZone = 'UTC'");

/** The type of a cell for each of DuckDB's, in SQL or in JSON. */
const TYPES = Object.entries({
  nested: /\]$|^(STRUCT|ARRAY|OBJECT)/,
  text: /^(VARCHAR|JSON)/,
  boolean: /^BOOLEAN/,
  number: /INT|DOUBLE|FLOAT|DECIMAL/,
  timestamp: /^TIMESTAMP/,
  date: /^DATE/,
  time: /^TIME/,
  bytes: /^BLOB/,
});

const typeOf = (name) => TYPES.find(([, pattern]) => pattern.test(name))[0];

export const query = async (sql) => (await connection.runAndReadAll(sql)).getRowsJson();

/** The columns of a file, in the form that matrix.js describes. */
export function readColumns(path) {
  const ending = extname(path).slice(1);
  if (ending.includes("json")) return readJson(path, ending);
  if (ending === "parquet") return readTable(`read_parquet('${path}')`);
  const delimiter = ending === "csv" ? "," : "\t";
  return readTable(`read_csv('${path}', delim = '${delimiter}', header = true, all_varchar = true)`);
}

async function readTable(table) {
  const columns = (await query(`describe from ${table}`)).map(([name, type]) => [name, typeOf(type)]);
  const spellers = { nested: "to_json", bytes: "hex" };
  const texts = columns.map(([name, type]) => `${spellers[type] ?? ""}("${name}")::varchar`);
  const rows = await query(`select ${texts} from ${table}`);
  return Object.fromEntries(
    columns.map(([name, type], at) => [name, rows.map((row) => (row[at] === null ? null : [type, row[at]]))]),
  );
}

async function readJson(path, ending) {
  // Whole features stay in a collection under .json too.
  const isCollection = readFileSync(path, "utf8").startsWith('{"type":"FeatureCollection"');
  const format = ending === "jsonl" ? "newline_delimited" : isCollection ? "unstructured" : "array";
  const file = `read_json_objects('${path}', format = '${format}')`;
  const records = isCollection ? `(select unnest(json->'$.features[*]') as json from ${file})` : file;
  const rows = await query(`
    select list_transform(json_keys(fields), lambda name: [name, json_type(fields->name), fields->>name]), geometry
    from (
      select coalesce(json->'$.properties.key', json->'properties', json->'key', json) as fields,
        json->>'geometry' as geometry
      from ${records}
    )`);
  const columns = {};
  rows.forEach(([members, geometry], row) => {
    for (const [name, type, text] of [...members, ["geometry", "OBJECT", geometry]]) {
      columns[name] ??= rows.map(() => null);
      if (text !== null) columns[name][row] = [typeOf(type), text];
    }
  });
  return columns;
}
