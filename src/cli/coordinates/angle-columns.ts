// An angle may be spread over several columns, as in "lat,NS" or "LatD,LatM,LatS,NS". This finds the columns that
// belong with the degrees. It asks for both a name and fitting values, as "lat_min" may be the edge of a box and a
// column of N may mean "no".

import { indicesOf, labelColumn } from "../columns";
import { Failure } from "../failure";
import { toNumber } from "../numbers";
import { toText } from "../cells";
import type { Row, Sheet } from "../read/sheet";
import { filledCells, mostly } from "../read/sample";
import { hemisphereOf, joinAngle, parseAngle, type Angle, type GlobeAxis } from "../angles";

/** The columns that complete a column of degrees. */
export interface AngleColumns {
  readonly minutes?: number;
  readonly seconds?: number;
  readonly hemisphere?: number;
}

const DEGREES = /^(.*(?:lat|latitude|lon|long|lng|longitude)\d?)(d|degs?|degrees?)?$/;
const MINUTES = /^(m|mins?|minutes?)$/;
const SECONDS = /^(s|secs?|seconds?)$/;
const HEMISPHERE_NAMES = {
  latitude: /^(ns|nors|northsouth)(ind|indicator)?$|hem(i|isphere)?\d?$|lat/,
  longitude: /^(ew|we|eorw|eastwest)(ind|indicator)?$|hem(i|isphere)?\d?$|lon|lng/,
};

const NO_HEMISPHERE_NAME = /wind|heading|bearing|bound|facing|aspect|size|type|status/i;

/** The names with those of minutes, seconds and hemispheres left out, so that only degrees can be taken for an axis. */
export function namesOfDegrees(sheet: Sheet): string[] {
  const names = [...sheet.names];
  sheet.names.forEach((name, column) => {
    if (!/lat|lon|lng/i.test(name)) return;
    if (letteredAxis(sheet, column)) names[column] = "";
    const { minutes, seconds } = findFractions(sheet, column);
    if (minutes === undefined) return;
    names[column] = name.replace(/d$/i, "");
    for (const part of [minutes, seconds]) if (part !== undefined) names[part] = "";
  });
  return names;
}

/** The axis that the values of a column show, as "40.7 N" does. */
export function axisOfAngles(sheet: Sheet, column: number): GlobeAxis | undefined {
  return commonAxis(sheet, column, parseAngle);
}

/** The axis of a column that holds hemispheres alone, such as N and S. */
export function letteredAxis(sheet: Sheet, column: number): GlobeAxis | undefined {
  return commonAxis(sheet, column, hemisphereOf);
}

/** Finds the minutes, seconds and hemisphere of both angles. A doubtful column is refused, unless `isGiven`. */
export function findAngleColumns(sheet: Sheet, columns: readonly number[], isGiven: boolean): AngleColumns[] {
  const axes = ["longitude", "latitude"] as const;
  const fractions = columns.map((column) => findFractions(sheet, column));
  const neighbours = axes.map((axis, at) => {
    const last = fractions[at].seconds ?? fractions[at].minutes ?? columns[at];
    return [last + 1, columns[at] - 1].find((column) => letteredAxis(sheet, column) === axis);
  });
  const isPaired = !neighbours.includes(undefined);
  return axes.map((axis, at) => {
    const hemisphere = isPaired ? neighbours[at] : findNamedHemisphere(sheet, columns[at], axis);
    if (hemisphere === undefined && !isGiven) refuseDoubtfulHemisphere(sheet, columns[at], axis, neighbours[at]);
    return { ...fractions[at], hemisphere };
  });
}

/** Adds a row's minutes, seconds and hemisphere to its degrees. Gives NaN if they do not make an angle. */
export function completeAngle(degrees: number, cells: Row, columns: AngleColumns, axis: GlobeAxis): number {
  const [minutes, seconds] = [columns.minutes, columns.seconds].map((column) =>
    column === undefined ? 0 : toNumber(toText(cells[column]).replace(/['′"″]\s*$/, "")),
  );
  if (columns.hemisphere === undefined) return joinAngle(degrees, minutes, seconds);
  const hemisphere = hemisphereOf(cells[columns.hemisphere]);
  // The equator and the prime meridian are in neither hemisphere.
  const isKnown = hemisphere ? hemisphere.axis === axis : degrees === 0 && minutes + seconds === 0;
  return isKnown ? joinAngle(degrees, minutes, seconds, hemisphere) : NaN;
}

/** The parts of a row's angle, for a message. */
export function spellAngle(degrees: unknown, cells: Row, { minutes, seconds, hemisphere }: AngleColumns): string {
  const columns = [minutes, seconds, hemisphere].filter((column) => column !== undefined);
  return [degrees, ...columns.map((column) => cells[column] ?? "")].map(toText).join(" ");
}

function findFractions(sheet: Sheet, degrees: number): AngleColumns {
  const names = sheet.names.map(squeeze);
  const stem = DEGREES.exec(names[degrees] ?? "")?.[1];
  if (!stem || names.includes(`${stem}max`)) return {};
  const find = (unit: RegExp, next: number) => {
    const named = names.findIndex((name) => name.startsWith(stem) && unit.test(name.slice(stem.length)));
    if (named >= 0) return named;
    // A column named just "min" counts only if both angles have one. pandas renames the second to "min.1".
    const bare = indicesOf(names, (name) => unit.test(name.replace(/\d$/, "")));
    return bare.length > 1 && bare.includes(next) ? next : undefined;
  };
  const numbersOf = (column: number) => filledCells(sheet, column).map(toNumber);
  const minutes = find(MINUTES, degrees + 1);
  if (minutes === undefined || !mostly(numbersOf(degrees), Number.isInteger)) return {};
  if (!mostly(numbersOf(minutes), (value) => !(Math.abs(value) > 60))) return {};
  return { minutes, seconds: find(SECONDS, minutes + 1) };
}

function findNamedHemisphere(sheet: Sheet, degrees: number, axis: GlobeAxis): number | undefined {
  const names = sheet.names.map(squeeze);
  const found = indicesOf(names, (name, column) => {
    if (!HEMISPHERE_NAMES[axis].test(name)) return false;
    // A word such as "platform" merely has "lat" in it.
    const stem = DEGREES.exec(names[degrees])?.[1] ?? names[degrees];
    if (/lat|lon|lng/.test(name) && !name.startsWith(stem) && !/^(lat|lon|lng)/.test(name)) return false;
    return filledCells(sheet, column).some((cell) => hemisphereOf(cell)?.axis === axis);
  });
  if (found.length < 2) return found[0];
  const labels = found.slice(0, 2).map((column) => labelColumn(sheet.names, column));
  throw new Failure(`Columns ${labels.join(" and ")} may each be the hemisphere of the ${axis}. Rename one.`);
}

/** Refuses a column of letters beside unsigned angles, since its S or W may be their sign or a compass heading. */
function refuseDoubtfulHemisphere(sheet: Sheet, degrees: number, axis: GlobeAxis, neighbour?: number): void {
  const other = axis === "latitude" ? "longitude" : "latitude";
  const lettered = (wanted: GlobeAxis) => indicesOf(sheet.names, (_, at) => letteredAxis(sheet, at) === wanted);
  const suspect = neighbour ?? (lettered(other).length > 0 ? lettered(axis)[0] : undefined);
  if (suspect === undefined || NO_HEMISPHERE_NAME.test(sheet.names[suspect])) return;
  if (!filledCells(sheet, degrees).every((cell) => toNumber(cell) >= 0)) return;
  const letters = filledCells(sheet, suspect).map(hemisphereOf);
  if (letters.includes(undefined) || !letters.some((letter) => letter?.sign === -1)) return;
  throw new Failure(
    `Column ${labelColumn(sheet.names, suspect)} may be the hemisphere of the ${axis}. If it is, name it ${axis === "latitude" ? "NS" : "EW"}. If not, pass --columns.`,
  );
}

/** The axis of most cells in a column. A column with both axes holds compass headings, and has none. */
function commonAxis(
  sheet: Sheet,
  column: number,
  read: (cell: string) => Partial<Angle> | undefined,
): GlobeAxis | undefined {
  const cells = filledCells(sheet, column);
  const lettered = cells.filter((cell): cell is string => typeof cell === "string" && /[nsewo]/i.test(cell));
  const axes = lettered.flatMap((cell) => read(cell)?.axis ?? []);
  return new Set(axes).size === 1 && 2 * axes.length >= cells.length ? axes[0] : undefined;
}

function squeeze(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\d]/gu, "");
}
