// A whole position in one cell: "59.9, 10.7", [10.7, 59.9], POINT (10.7 59.9) or a GeoJSON point.

import { isNumber, isNumeric, toNumber } from "../numbers";
import { Scalar } from "../cells";
import type { Sheet } from "../read/sheet";
import { GEOGRAPHIC_SRIDS } from "../read/crs";
import { filledCells, mostly } from "../read/sample";
import { fitsGlobe, parseAngle, type GlobeAxis } from "../angles";

/** The coordinates in one cell, still as they were written. */
export interface Position {
  readonly parts: readonly unknown[];
  readonly notation: "WKT" | "GeoJSON" | "list" | "text";
  /** The angle that comes first, if the cell itself shows that it is on the globe. */
  readonly first?: GlobeAxis;
}

/** A column of positions, as its name and its first rows show it. */
export interface PositionColumn {
  readonly column: number;
  readonly notation: Position["notation"];
  readonly dimensions: number;
  /** The angle that comes first, if the column is known to be on the globe. */
  readonly first?: GlobeAxis;
  /** Whether the values are small enough to be degrees. */
  readonly mayBeDegrees: boolean;
}

const WKT_POINT = /^(?:SRID=(\d+); ?)?(?:MULTI)?POINT ?(ZM|Z|M)? ?\(\(?([^(),]+)\)?\)$/i;

const LATITUDE_FIRST = /lat(itude)?[^a-z]*(lon|long|lng|longitude)s?(?![a-z])/i;
const LONGITUDE_FIRST = /(lon|long|lng|longitude)[^a-z]*lat(itude)?s?(?![a-z])/i;
const PLACE_NAME = /loc|coord|pos|point|geo|gps|cent(er|re|roid)|^xyz?$/i;

/** Longer text cannot be a position, so the patterns are not run on it. */
const MAX_POSITION_LENGTH = 256;

/** The position in a cell, if it holds one. */
export function parsePosition(cell: unknown): Position | undefined {
  if (Array.isArray(cell)) return positionOf(cell, "list");
  if (cell instanceof Scalar) return parsePosition(String(cell));
  if (typeof cell === "string") return cell.length > MAX_POSITION_LENGTH ? undefined : parseText(cell);
  const { type, coordinates } = Object(cell);
  if (!Array.isArray(coordinates)) return undefined;
  if (type === "MultiPoint" && coordinates.length === 1) return positionOf([coordinates[0]].flat(), "GeoJSON");
  return type === "Point" ? positionOf(coordinates, "GeoJSON") : undefined;
}

/** Describes a column, if most of its cells are positions. */
export function asPositionColumn(sheet: Sheet, column: number): PositionColumn | undefined {
  const parsed = filledCells(sheet, column).map(parsePosition);
  if (!mostly(parsed, Boolean)) return undefined;
  const positions = parsed.filter((position) => position !== undefined);
  const notation = isGeoJsonField(sheet, column) ? "GeoJSON" : positions[0].notation;
  const isGeographic = sheet.geometries?.find((geometry) => geometry.column === column)?.system.isGeographic;
  const mayBeDegrees =
    isGeographic ?? mostly(positions, ({ parts }) => fitsGlobe(degreesOf(parts[0]), degreesOf(parts[1])));
  const byNotation = isGeographic || (notation === "GeoJSON" && mayBeDegrees) ? "longitude" : undefined;
  const byName = notation === "list" || notation === "text" ? firstByName(sheet.names[column]) : undefined;
  const first = positions[0].first ?? byNotation ?? byName;
  return { column, notation, dimensions: positions[0].parts.length, first, mayBeDegrees };
}

/** The columns that clearly hold points. Text such as "3, 4" is not enough, since it may be any list. */
export function findPositionColumns(sheet: Sheet): PositionColumn[] {
  const { names } = sheet;
  const hasFractions = (cell: unknown) => parsePosition(cell)?.parts.every((part) => /\d[.,]\d|°/.test(String(part)));
  const found = names
    .flatMap((_, column) => asPositionColumn(sheet, column) ?? [])
    .filter(({ column, notation, first }) => {
      if (notation !== "text" || first || PLACE_NAME.test(names[column])) return true;
      return mostly(filledCells(sheet, column), hasFractions);
    });
  // A nested GeoJSON point also shows as the list of its coordinates.
  return found.filter(({ column }) => !found.some((outer) => names[column] === `${names[outer.column]}.coordinates`));
}

function parseText(cell: string): Position | undefined {
  if (!/[\s,;|/]/.test(cell)) return undefined;
  const text = cell.replace(/\s+/g, " ").trim().replace(/^'/, "");
  if (text.startsWith("{")) return parsePosition(parseJson(text));
  const wkt = WKT_POINT.exec(text);
  if (wkt) {
    const [, srid, extras = "", numbers] = wkt;
    // In WKT, M is a measure along a route and not a coordinate.
    const parts = numbers
      .trim()
      .split(" ")
      .slice(0, extras.toUpperCase() === "M" ? 2 : 3);
    return positionOf(parts, "WKT", GEOGRAPHIC_SRIDS.has(srid) ? "longitude" : undefined);
  }
  // "59,9" is one number, and "40 42 46 N" is one angle.
  if (isNumeric(text)) return undefined;
  if (/^geo:/i.test(text)) return positionOf(text.slice(4).split(/[;?]/)[0].split(","), "text", "latitude");
  const bare = text.replace(/^c?[([] ?(.*?) ?[)\]]$/, "$1");
  for (const separator of [/ ?[;|/] ?/, ", ", ",", /(?<=[NSEW]) (?=\d)/, / (?=[NSEW] ?\d)/, " "]) {
    const position = positionOf(bare.split(separator), "text");
    if (position) return position;
  }
  return undefined;
}

function positionOf(parts: unknown[], notation: Position["notation"], first?: GlobeAxis): Position | undefined {
  if (parts.length < 2 || parts.length > 3 || parts.some((part) => Number.isNaN(degreesOf(part)))) return undefined;
  if (parts.every(isNumber)) return { parts, notation, first };
  const [one, other] = parts.map(parseAngle);
  // Two angles on one axis, as in "N1 N2", are something else.
  return one?.axis && one.axis === other?.axis ? undefined : { parts, notation, first: one?.axis };
}

function degreesOf(part: unknown): number {
  const number = toNumber(part);
  return Number.isNaN(number) ? (parseAngle(part)?.degrees ?? NaN) : number;
}

function firstByName(name: string): GlobeAxis | undefined {
  const words = name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2");
  if (LATITUDE_FIRST.test(words)) return "latitude";
  return LONGITUDE_FIRST.test(words) ? "longitude" : undefined;
}

/** Whether the column is "loc.coordinates" beside a "loc.type" that says "Point". */
function isGeoJsonField(sheet: Sheet, column: number): boolean {
  const type = sheet.names.indexOf(sheet.names[column].replace(/coordinates$/, "type"));
  return type !== column && filledCells(sheet, type).includes("Point");
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
