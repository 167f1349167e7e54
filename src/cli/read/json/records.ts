// Turns JSON records into rows.

import { Failure } from "../../failure";
import { fieldsFailure, limits } from "../../limits";
import { isNumeric } from "../../numbers";
import { isFields, Numeral, Shape, toLiteral, toText, type Fields } from "../../cells";
import { mayBeNames } from "../header-signs";
import { crsOf, Extent } from "./geo";
import { memberNamesOf } from "./tokens";
import { peek } from "../stream";
import {
  isForPoints,
  isJson,
  SAMPLE_ROWS,
  type Batch,
  type HeaderTest,
  type ReadOptions,
  type Row,
  type Sheet,
} from "../sheet";

/** The records of an input, with the names of their columns if it gives those apart from the records. */
export interface Records {
  readonly batches: AsyncGenerator<Batch<unknown>>;
  readonly names?: readonly string[];
  readonly collection?: Sheet["collection"];
  /** It is absent if no writer could arrange the records as they were. The reader then adds a loss. */
  readonly layout?: JsonLayout;
}

/** How records are arranged in a file, as a message says it. */
export type JsonLayout = "a JSON array" | "JSON Lines" | "one JSON object" | "a FeatureCollection";

/** A sheet of records, with what the writers need to tell whether whole rows give the input back. */
export interface JsonSheet extends Sheet, Pick<Records, "layout"> {
  /** The array that was taken for the names of the columns. */
  readonly header?: unknown[];
  /** The bounding box of the features so far, if they are read verbatim. */
  readonly extent: Extent;
}

/** The first columns of GeoJSON. */
const POSITION_NAMES = ["longitude", "latitude", "altitude"];

/** What GeoJSON defines for a feature or a bare geometry. Any other member is foreign. */
const FEATURE_MEMBERS = new Set(["type", "id", "properties", "geometry", "coordinates", "geometries"]);

/** Objects nested deeper than this stay whole, as one cell. */
const MAX_DEPTH = 8;

/** A table of the records. Nested fields get names such as "location.lat". */
export async function tabulate(records: Records, options: ReadOptions, isHeader: HeaderTest): Promise<JsonSheet> {
  const { header } = options;
  let count = 0;
  const { head, all } = await peek(
    refuseWideArrays(records.batches),
    ({ rows }) => (count += rows.length) >= SAMPLE_ROWS,
  );
  const first = head.flatMap(({ rows }) => rows).slice(0, SAMPLE_ROWS);
  const isGeo = first.some(isGeoJson);
  const isFitting = !Array.isArray(first[0]) || first[0].length === records.names?.length;
  const given = isFitting ? records.names : undefined;
  const isNames = given ? toLiteral(first[0]) === toLiteral(given) : startsWithNames(first, isHeader);
  const hasHeader = header === undefined ? isNames : header !== "none" && Array.isArray(first[0]);
  if (!header && !hasHeader && !given && first.every(Array.isArray) && mayBeNames(first, isForPoints(options))) {
    throw new Failure("The first array may be the header or data. Pass --header 1 or --header none.");
  }
  if (hasHeader) {
    const { rows, lines } = head.find((batch) => batch.rows.length > 0)!;
    rows.shift();
    lines.shift();
  }
  const names = hasHeader ? (first.shift() as unknown[]) : undefined;
  const flattener = new Flattener(names?.map(toText) ?? (isGeo ? POSITION_NAMES : (given ?? [])), options.verbatim);
  const isEmptyCollection = first.length === 0 && records.collection?.()?.type === "FeatureCollection";
  const extent = new Extent();
  const flatten = (record: unknown) => (isGeo ? flattener.featureRow(record) : flattener.row(record));
  const toRow = options.verbatim ? (record: unknown) => Object.assign(flatten(record), { record }) : flatten;
  async function* batches(): AsyncGenerator<Batch> {
    for await (const { rows, lines } of all) {
      if (isGeo && options.verbatim) for (const feature of rows) extent.add(feature);
      yield { rows: rows.map(toRow), lines };
    }
  }
  return {
    format: isGeo || isEmptyCollection ? "GeoJSON" : "JSON",
    names: flattener.names,
    maxCells: Infinity,
    sample: first.map(toRow),
    batches: batches(),
    ownColumns: () => flattener.ownColumns(isGeo),
    collection: records.collection,
    crs: () => (isGeo ? crsOf(records.collection?.(), first[0]) : undefined),
    layout: records.layout,
    header: names,
    extent,
  };
}

/** The sheet with all that is known of it, if it holds JSON records. */
export function asJsonSheet(sheet: Sheet | undefined): JsonSheet | undefined {
  return sheet && isJson(sheet) ? (sheet as JsonSheet) : undefined;
}

/** Passes on the records, up to an array with more fields than the limit. */
async function* refuseWideArrays(batches: Records["batches"]): Records["batches"] {
  for await (const batch of batches) {
    const crowded = batch.rows.findIndex((record) => Array.isArray(record) && record.length > limits.fields);
    if (crowded >= 0) throw fieldsFailure(batch.lines[crowded]);
    yield batch;
  }
}

/** The names of the columns that the first of some records would get. */
export function fieldNamesOf(records: readonly unknown[]): string[] {
  const flattener = new Flattener([]);
  for (const record of records.slice(0, SAMPLE_ROWS)) flattener.row(record);
  return flattener.names;
}

/** Whether a field may be a point, as in `"at": [1, 2]`. Its numbers then get columns of their own. */
function isPositionList(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.length <= 3 && isFloat(value[0]);
}

function isFloat(value: unknown): boolean {
  return typeof (value instanceof Numeral ? value.value : value) === "number";
}

function isGeoJson(record: unknown): boolean {
  if (!isFields(record)) return false;
  return (
    record.type === "Feature" || (/Point$|LineString$|Polygon$/.test(toText(record.type)) && "coordinates" in record)
  );
}

/** A geometry, or the point in it if it is a collection of just one. */
function simplify(geometry: unknown): Fields {
  if (!isFields(geometry)) return {};
  const { type, coordinates, geometries } = geometry;
  const parts = type === "MultiPoint" ? coordinates : geometries;
  if (!Array.isArray(parts) || parts.length !== 1) return geometry;
  return type === "MultiPoint" ? { type: "Point", coordinates: parts[0] } : Object(parts[0]);
}

/** Whether the columns of a position hold all of a geometry. */
function fitsPositionColumns({ type, coordinates }: Fields): boolean {
  return type === "Point" && Array.isArray(coordinates) && coordinates.length <= POSITION_NAMES.length;
}

/** Whether the first of some arrays is a header, as in `[["x", "y"], [1, 2]]`. */
function startsWithNames([first, second]: unknown[], isHeader: HeaderTest): boolean {
  if (!Array.isArray(first) || !first.every((cell) => typeof cell === "string" && !isNumeric(cell))) return false;
  return isHeader(first) || (Array.isArray(second) && second.every(isFloat));
}

/** Gives each field a column when it first appears. */
class Flattener {
  readonly names: string[];
  private readonly columns = new Map<string, number>();
  /** The columns of a feature's geometry and foreign members, which may have the names of properties. */
  private readonly memberColumns = new Map<string, number>();
  /** The columns that are no part of another, in the order of the text. */
  private readonly own: Set<number>;
  private hasAltitude = false;

  constructor(
    names: readonly string[],
    private readonly isVerbatim = false,
  ) {
    this.names = [...names];
    this.own = new Set(names.keys());
    names.forEach((name, column) => this.columns.set(name, column));
  }

  row(record: unknown): Row {
    if (isFields(record)) return this.putOwn(record, (key) => key, []);
    const cells = Array.isArray(record) ? record : [record];
    while (this.names.length < cells.length) this.own.add(this.names.push("") - 1);
    return cells;
  }

  /** The position, the properties and the id. A property whose name is taken becomes "properties.name". */
  featureRow(record: unknown): Row {
    const feature = isFields(record) ? record : {};
    const geometry = feature.type === "Feature" ? feature.geometry : feature;
    const { type, coordinates } = simplify(geometry);
    const position = Array.isArray(coordinates) ? coordinates : [];
    const cells = POSITION_NAMES.map((_, axis) => (type === "Point" ? position[axis] : new Shape(toText(type))));
    const properties = isFields(feature.properties) ? feature.properties : {};
    const isTaken = (key: string) => POSITION_NAMES.includes(key) || (key === "id" && "id" in feature);
    this.putOwn(properties, (key) => (isTaken(key) ? `properties.${key}` : key), cells);
    if ("id" in feature) this.putOwn({ id: feature.id }, (key) => key, cells);
    this.hasAltitude ||= type === "Point" && position.length > 2;
    if (this.isVerbatim) this.putRest(feature, geometry, cells);
    return cells;
  }

  /** The columns that together hold each value of a row exactly once. */
  ownColumns(isGeo: boolean): number[] {
    const unused = isGeo && !this.hasAltitude ? POSITION_NAMES.indexOf("altitude") : undefined;
    return [...this.own].filter((column) => column !== unused);
  }

  private putOwn(fields: Fields, nameOf: (key: string) => string, cells: unknown[]): Row {
    for (const key in fields) this.put(nameOf(key), fields[key], cells, 0);
    if (!this.isVerbatim) return cells;
    for (const key of memberNamesOf(fields)) {
      const column = this.columns.get(nameOf(key))!;
      this.own.add(column);
      // A field called "a.b" shares its column with the "b" in "a", which is also in the column of "a".
      cells[column] = fields[key];
    }
    return cells;
  }

  /** Gives a column to all that the position, the properties and the id leave out. */
  private putRest(feature: Fields, geometry: unknown, cells: unknown[]): void {
    const rest = Object.entries(feature).filter(([key]) => !FEATURE_MEMBERS.has(key));
    if (isFields(geometry) && !fitsPositionColumns(geometry)) rest.unshift(["geometry", geometry]);
    for (const [name, value] of rest) {
      if (!this.memberColumns.has(name)) this.memberColumns.set(name, this.names.push(name) - 1);
      const column = this.memberColumns.get(name)!;
      this.own.add(column);
      cells[column] = value;
    }
  }

  private flatten(fields: Fields, prefix: string, cells: unknown[], depth: number): void {
    for (const key in fields) this.put(prefix + key, fields[key], cells, depth);
  }

  private put(name: string, value: unknown, cells: unknown[], depth: number): void {
    let column = this.columns.get(name);
    if (column === undefined) this.columns.set(name, (column = this.names.push(name) - 1));
    cells[column] = value;
    if (typeof value !== "object" || value === null || depth >= MAX_DEPTH) return;
    if (isFields(value)) this.flatten(value, `${name}.`, cells, depth + 1);
    else if (isPositionList(value)) value.forEach((item, at) => this.put(`${name}.${at + 1}`, item, cells, depth + 1));
  }
}
