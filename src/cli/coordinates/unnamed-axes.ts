// Chooses the coordinates of a table whose names give no axes. Columns of numbers are taken only if nothing in the
// table suggests another reading.

import { indicesOf, isHiddenIndex, labelColumn, labelColumns, listColumns } from "../columns";
import { Failure, quote } from "../failure";
import { isNumber, toNumber } from "../numbers";
import { toText } from "../cells";
import { parseObject } from "../read/geoparquet";
import type { Sheet } from "../read/sheet";
import { filledCells, mostly } from "../read/sample";
import { axisOfAngles, letteredAxis } from "./angle-columns";
import { isMarkedAngle } from "../angles";
import { hasAnyAxis } from "./axis-names";
import { findPositionColumns, type PositionColumn } from "./positions";

/** Names of columns that number the rows. pandas calls its index "Unnamed: 0". */
const ROW_LABEL = /^(|#|id|no\.?|nr\.?|n|index|idx|row|[fgu]id|objectid|name|label|unnamed: 0)$|[ _.]id$/i;
const CAMEL_CASE_ID = /\p{Ll}I[dD]$/u;

/** Names of numbers that describe a thing, and do not place it. */
const ATTRIBUTE =
  /(^|[^a-z])(ratings?|reviews?|stars|votes|price|population|count|year|zip|zipcode|postcode|code|phone|timestamp)($|[^a-z])/i;

/** Places in a notation that is not read: by the name of the column, or as a shape, as WKB or inside other text. */
const CODED_PLACE_NAME = /^(geohash|plus.?code|mgrs|h3|(the_)?geom|geometry|wk[bt]|lat.?(lon|long|lng))$/i;
const CODED_PLACE = [
  /^(SRID=\d+;)?\s*(MULTI)?(POINT|LINESTRING|POLYGON)\s*[ZM]*\s*\(/i,
  /^(\\x|0x)?(01|00)[\da-f]{40,}$/i,
  /"coordinates"\s*:/,
  /\d\.\d{3,}[^\d.]{0,10}[,;&/+ ][^\d.]{0,20}\d{1,3}\.\d{3}/,
];

/** Fewer whole numbers than this may well rise, or all differ, by chance. */
const MIN_RISING_IDS = 4;
const MIN_SHUFFLED_IDS = 8;

/** The columns that hold the coordinates, or the one column that holds whole positions. */
export function suggestByValues(sheet: Sheet): number[] | PositionColumn {
  const numeric = numericColumns(sheet);
  const found = findLetteredAngles(sheet, numeric) ?? findPositions(sheet, numeric);
  if (found) return found;
  refuseCodedPlaces(sheet);
  const columns = takeNumbers(sheet, numeric);
  if (!columns) throw unclear(sheet, "It is not clear which columns hold the coordinates.");
  refuseLabels(sheet, columns);
  return columns;
}

function unclear({ names }: Sheet, cause: string): Failure {
  return new Failure(`${cause} Pass --columns. ${listColumns(names)}`);
}

/** The number of columns, without those of a hidden index. */
export function countDataColumns({ names }: Sheet): number {
  return names.filter((name) => !isHiddenIndex(name)).length;
}

function numericColumns({ names, sample, metadata }: Sheet): number[] {
  const isNamed = names.some(Boolean);
  // The command `group` writes these two after its keys.
  const end = names.slice(-2).join() === "count,first" ? names.length - 2 : names.length;
  const numeric = indicesOf(names.slice(0, end), (name, column) => {
    const isLabel = isNamed && (isHiddenIndex(name) || ROW_LABEL.test(name) || CAMEL_CASE_ID.test(name));
    return !isLabel && sample.some((row) => isNumber(row[column]));
  });
  // An index that has a name of its own counts only if the other columns make no point.
  const index = [parseObject(metadata?.get("pandas")).index_columns].flat();
  const others = numeric.filter((column) => !index.includes(names[column]));
  return others.length >= 2 ? others : numeric;
}

/** Finds a longitude and a latitude by their hemisphere letters, in their own cells or in the next columns. */
function findLetteredAngles(sheet: Sheet, numeric: number[]): number[] | undefined {
  const withAxis = (axisOf: typeof letteredAxis) =>
    ["longitude", "latitude"].map((axis) => indicesOf(sheet.names, (_, column) => axisOf(sheet, column) === axis));
  const angles = withAxis(axisOfAngles);
  if (angles.every((columns) => columns.length === 1)) return angles.flat();
  const letters = withAxis(letteredAxis);
  if ([angles, letters].every((both) => both.some((columns) => columns.length === 0))) return undefined;
  for (const side of [-1, 1]) {
    const beside = letters.flat().map((column) => column + side);
    if (beside.length === 2 && numeric.length === 2 && beside.every((at) => numeric.includes(at))) return beside;
  }
  const columns = labelColumns(sheet.names, [...angles, ...letters].flat());
  throw unclear(sheet, `Columns ${columns} name hemispheres, but it is not clear which two angles make the point.`);
}

function findPositions(sheet: Sheet, numeric: number[]): PositionColumn | undefined {
  const { names } = sheet;
  const found = findPositionColumns(sheet);
  if (found.length === 0) return undefined;
  const [{ column, notation, first }] = found;
  if (found.length > 1) {
    const rivals = found.map((rival) => rival.column);
    throw unclear(sheet, `Columns ${labelColumns(names, rivals)} may each hold the points.`);
  }
  const others = numeric.filter((other) => !names[other].startsWith(`${names[column]}.`));
  if (first || notation === "WKT" || notation === "GeoJSON" || others.length === 0) return found[0];
  throw new Failure(
    `Column ${labelColumn(names, column)} looks like positions, but there are numbers in ${labelColumns(names, others)} too. Pass --columns ${names[column] || column + 1}, or other columns.`,
  );
}

function refuseCodedPlaces(sheet: Sheet): void {
  sheet.names.forEach((name, column) => {
    const cells = filledCells(sheet, column).filter((cell) => !isNumber(cell));
    const isPlace = (cell: unknown) =>
      CODED_PLACE.some((pattern) => pattern.test(toText(cell))) || (/°.*\d/.test(toText(cell)) && isMarkedAngle(cell));
    if (cells.length === 0 || !(CODED_PLACE_NAME.test(name) || mostly(cells, isPlace))) return;
    const example = quote(toText(cells[0]));
    throw unclear(sheet, `Column ${labelColumn(sheet.names, column)} may hold the places, but ${example} is no point.`);
  });
}

function takeNumbers(sheet: Sheet, numeric: number[]): number[] | undefined {
  const { names, format } = sheet;
  if (names.some(Boolean)) {
    if (countDataColumns(sheet) === 1 && numeric.length === 1) return numeric;
    // One axis without its partner means that the other has a name which is not known here.
    return !hasAnyAxis(names) && (numeric.length === 2 || numeric.length === 3) ? numeric : undefined;
  }
  if (numeric.length < 2 && numeric.length < names.length) return undefined;
  if (format === "JSON") return numeric;
  return format === "XYZ" || numeric.length <= 3 ? numeric.slice(0, 3) : undefined;
}

/** Refuses a column that is named like an attribute or looks like an id, unless the table has only two columns. */
function refuseLabels(sheet: Sheet, columns: number[]): void {
  const { names } = sheet;
  if (countDataColumns(sheet) < 3) return;
  const attribute = columns.find((column) => ATTRIBUTE.test(names[column].replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")));
  if (attribute !== undefined) {
    throw unclear(sheet, `Column ${labelColumn(names, attribute)} is not named like a coordinate.`);
  }
  if (columns.length < 3) return;
  const id = [columns[0], columns.at(-1)!].find((column) => runsLikeId(sheet, column, columns));
  if (id === undefined) return;
  const positions = (list: number[]) => list.map((column) => column + 1).join();
  const others = columns.filter((column) => column !== id);
  // An id in front of XYZ pushes z into the fourth column.
  if (sheet.format === "XYZ" && isNumber(sheet.sample[0][columns[2] + 1])) others.push(columns[2] + 1);
  throw new Failure(
    `Column ${labelColumn(names, id)} looks like an id. Pass --columns ${positions(others)} to leave it out, or --columns ${positions(columns)} if it is a coordinate.`,
  );
}

/** Ids are whole and distinct. So are some coordinates, so ids must also differ in kind from the other columns. */
function runsLikeId(sheet: Sheet, column: number, columns: number[]): boolean {
  const textsOf = (at: number) => filledCells(sheet, at).map((cell) => toText(cell).trim());
  const texts = textsOf(column);
  if (texts.length < 2 || !texts.every((text) => /^\d+$/.test(text)) || new Set(texts).size < texts.length)
    return false;
  const ids = texts.map(Number);
  const steps = stepsOf(ids);
  const isRising = ids.length >= MIN_RISING_IDS && ids[0] > 0 && steps.every((step) => step > 0);
  const isCounting = ids.length > 2 && steps.every((step) => step === 1);
  const isLong = texts.every((text) => text.length > 2);
  const others = columns.filter((other) => other !== column).map(textsOf);
  const isAmongFractions = others.every((cells) => cells.some((text) => /[.,]/.test(text)));

  // A last column of whole numbers is often a height.
  if (column !== columns[0]) return isAmongFractions && column === sheet.names.length - 1 && (isCounting || isRising);
  if (isAmongFractions) return isCounting || isRising || isLong || ids.length >= MIN_SHUFFLED_IDS;
  // Points along a line count up as well, but then every column moves in even steps.
  const isLine = others.every((cells) => new Set(stepsOf(cells.map(toNumber))).size === 1);
  return !isLine && ((isCounting && ids.length >= MIN_RISING_IDS) || (isRising && isLong));
}

function stepsOf(values: number[]): number[] {
  return values.slice(1).map((value, at) => value - values[at]);
}
