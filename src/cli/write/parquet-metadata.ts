// The metadata of a Parquet result. Whole rows keep that of their input, put right where it describes rows or columns
// that have changed. What cannot be kept counts as a loss.

import { field, float64, int64 } from "@uwdata/flechette";
import { quote } from "../failure";
import { addLoss } from "../losses";
import { ARROW_SCHEMA, spellSchema, storedSchema } from "../read/arrow/schema";
import type { Fields } from "../cells";
import { readCrs } from "../read/crs";
import { parseObject } from "../read/geoparquet";
import type { ColumnType, Metadata, TypeElement } from "../read/sheet";
import { say } from "../terminal";
import { distinctNames } from "./names";
import { isComputed, type Table } from "./table";

/** Spark, Avro and Iceberg list the columns under such keys, and their readers would see no others. */
const FOREIGN_SCHEMA = /\.schema$|\.row\.metadata$/;

/** The metadata of a table that has been written with these types and so many rows. */
export function metadataOf(table: Table, types: ColumnType[], rows: number): Metadata {
  const old: Metadata = table.source?.metadata ?? new Map();
  const names = distinctNames(table.columns);
  const hasSameColumns = table.columns.every((column, at) => !isComputed(column) && column.name === names[at]);
  const kept = new Map(old);
  for (const [key, value] of old) {
    if (`${key}${value}`.includes("\ufffd")) addLoss(`changes the metadata ${quote(key)}, which is not text`);
    if (hasSameColumns || !FOREIGN_SCHEMA.test(key)) continue;
    addLoss(`lacks the metadata ${quote(key)}`);
    kept.delete(key);
  }
  const mended = {
    geo: describeGeometries(types, parseObject(old.get("geo")), table.source !== undefined),
    pandas: mendPandas(parseObject(old.get("pandas")), rows, hasSameColumns ? undefined : renamer(table, names)),
  };
  if (old.has("pandas") && !mended.pandas) addLoss("may lack pandas' index, whose description cannot be read");
  const changes = Object.entries(mended).filter((entry): entry is [string, string] => entry[1] !== undefined);
  if (old.has(ARROW_SCHEMA) && (changes.length > 0 || !hasSameColumns)) {
    const schema = mendSchema(old, table, names, changes);
    if (schema) kept.set(ARROW_SCHEMA, schema);
    else if (!hasSameColumns && kept.delete(ARROW_SCHEMA)) addLoss("lacks the Arrow types of its columns");
  }
  return new Map([...kept, ...changes]);
}

/** Gives the name in the result of a column of the input. */
function renamer({ columns }: Table, names: string[]): (name: string) => string {
  return (name) => names[columns.findIndex((column) => !isComputed(column) && column.name === name)] ?? name;
}

/** The Arrow schema of the result. It has a copy of the metadata, which pyarrow prefers to the file's own. */
function mendSchema(old: Metadata, { columns }: Table, names: string[], changes: [string, string][]) {
  const schema = storedSchema(old);
  if (schema?.fields.length !== columns.filter((column) => !isComputed(column)).length) return undefined;
  const fields = columns.map((column, at) =>
    isComputed(column)
      ? field(names[at], column.holds === "integers" ? int64() : float64())
      : { ...schema.fields[column.column], name: names[at] },
  );
  return spellSchema({ ...schema, fields, metadata: new Map([...(schema.metadata ?? []), ...changes]) });
}

/** pandas' account of the data frame, with a range index as long as the result. `rename` is given if the columns changed. */
function mendPandas(
  dataFrame: Record<string, any>,
  rows: number,
  rename?: (name: string) => string,
): string | undefined {
  const { index_columns: levels, columns } = dataFrame;
  if (!Array.isArray(levels) || !Array.isArray(columns)) return undefined;
  const index_columns = levels.map((level) =>
    level?.kind === "range" ? mendRange(level, rows) : (rename?.(level) ?? level),
  );
  if (!rename) return JSON.stringify({ ...dataFrame, index_columns });
  const renamed = columns.map((column) => {
    const name = rename(column?.field_name);
    return name === column?.field_name ? column : { ...column, name, field_name: name };
  });
  // The old labels of the columns may all have been numbers or tuples, which the new ones are not.
  return JSON.stringify({ ...dataFrame, index_columns, columns: renamed, column_indexes: [] });
}

/** A range has no gaps, so rows that follow a dropped one get other labels. That matters unless they only counted rows. */
function mendRange(range: { name: unknown; start: number; stop: number; step: number }, rows: number): Fields {
  const { name, start, stop, step } = range;
  if (Math.ceil((stop - start) / step) === rows) return range;
  if (name !== null || start !== 0 || step !== 1) {
    addLoss("renumbers the labels of pandas' range index");
    say(
      "Warning: pandas stored its index as a range, so the rows are renumbered. To keep the labels, save with index=True.",
    );
  }
  return { ...range, stop: start + rows * step };
}

/** GeoParquet's account of the geometry columns. `old` is that of the input whose whole rows these are. */
function describeGeometries(types: ColumnType[], old: Fields, isWhole: boolean): string | undefined {
  // GeoArrow may store a point as a list of numbers, which GeoParquet does not allow.
  const isAllowed = (type: ColumnType) => type[0].geo?.encoding === "WKB" || type.some(({ name }) => name === "x");
  const tops = types.filter((type) => type[0].geo && isAllowed(type)).map(([top]) => top);
  if (tops.length === 0) return undefined;
  return JSON.stringify({
    ...old,
    version: /^[1-9]/.test(String(old.version)) ? old.version : "1.1.0",
    primary_column: (tops.find(({ isPrimary }) => isPrimary) ?? tops[0]).name,
    columns: Object.fromEntries(tops.map((top) => [top.name, describeGeometry(top, isWhole)])),
  });
}

/** Early versions have one `geometry_type`, and a system in WKT, for which today's readers refuse the file. */
function describeGeometry({ name, geo }: TypeElement, isWhole: boolean): Fields {
  const { geometry_type: oldTypes = [], crs, ...rest } = geo!;
  const { id, projJson } = readCrs(crs);
  if (typeof crs === "string" && projJson?.remarks === crs.trim()) {
    addLoss(`names the reference system of column ${quote(name)} in another notation`);
  }
  const geometry_types = rest.geometry_types ?? [oldTypes].flat().filter((type) => type !== "Unknown");
  // The old extent still bounds whole rows, and they still have the column of their boxes.
  const bounds = isWhole ? {} : { bbox: undefined, covering: undefined };
  return { ...rest, ...bounds, geometry_types, crs: projJson ?? (id ? undefined : null) };
}
