// Rows at the top of a table that are easily taken for data: names that are numbers, and units.

import { Failure } from "../failure";
import { isNumeric } from "../numbers";
import { Numeral } from "../cells";
import type { Row } from "./sheet";

const YEAR = /^(19|20)\d\d$|^2100$/;

/** What stands where a number is missing or damaged, and is no name for a column. */
export const FAILED_NUMBER = /^([+-]?(nan|inf|infinity)|#?n\/?a|null|none|[-?]+)$|^[+-]?\d+[.,]\d/i;

const UNIT_WORDS = [
  "[kcdmµμun]?m[23²³]?|(kilo|centi|milli|micro)?met(er|re)s?|microns?|ft|feet|in|inch(es)?|mi|miles?|yd|px|pixels?",
  "[mµμn]?s|sec(onds?)?|min|h|[km]?g|[hkM]?Pa|[kM]?Hz|m/s|km/h|%|Å|[kM]?pc|AU|mas|arcsec|mag|K|masl",
  "[°º] ?[NSEWCF]?|(decimal[ _])?deg(rees?)?([ _]?([NSEWCF]|north|south|east|west))?|dd|rad(ians?)?",
];
const UNIT = new RegExp(`^[([]?(${UNIT_WORDS.join("|")})[)\\]]?$`);

/** What a row of units has in a column that has none. */
const NO_UNIT = /^[([]?(-*|units?:?|text|string|utc)[)\]]?$/i;

/** A first row with only two numbers may be a header only if this many rows below have numbers of another kind. */
const MANY_ROWS = 10;

/** Whether the row under a header gives the units of the columns that hold numbers. */
export function isUnits(cells: readonly string[], numeric: readonly number[]): boolean {
  // "M" and "S" are more often sizes than units, so only words may have capitals.
  const isUnit = (cell = "") => UNIT.test(cell) || (cell.length > 2 && UNIT.test(cell.toLowerCase()));
  const units = numeric.filter((column) => isUnit(cells[column])).length;
  if (units === 0 || cells.some(isNumeric)) return false;
  return units > 1 || cells.every((cell) => isUnit(cell) || NO_UNIT.test(cell));
}

/** Whether a first row with numbers in it may name the columns all the same, as "Country,2022,2023" does. */
export function mayBeNames([top, ...below]: readonly Row[], isForPoints: boolean): boolean {
  if (below.length === 0) return false;
  const first = top.map(textOf);
  const columns = [...first.keys()].filter((column) => isNumeric(first[column]));
  const isAllBelow = (column: number, test: (text: string) => boolean) => {
    const filled = below.map((row) => textOf(row[column])).filter((text) => text && !isFailedNumber(text));
    return filled.length > 0 && filled.every(test);
  };
  // Coordinates need no such check, since a word in place of a number is refused later.
  const isWordAboveNumbers = (text: string, column: number) =>
    /\p{L}/u.test(text) && !isNumeric(text) && !FAILED_NUMBER.test(text) && isAllBelow(column, isNumeric);
  if (!isForPoints && first.some(isWordAboveNumbers)) return true;
  if (columns.length === 0 || !columns.every((column) => /^\d+$/.test(first[column]))) return false;

  const steps = columns.slice(1).map((column, at) => Number(first[column]) - Number(first[columns[at]]));
  if (!steps.every((step) => step > 0) && !steps.every((step) => step < 0)) return false;
  const isEven = steps.every((step) => step === steps[0]);
  if (columns.every((column) => YEAR.test(first[column]))) {
    const mayBePoint = isForPoints && columns.length === first.length && Math.abs(steps[0]) !== 1;
    const isYears = (row: Row) => columns.every((column) => YEAR.test(textOf(row[column])));
    return !mayBePoint && 2 * below.filter(isYears).length < below.length;
  }
  // pandas numbers the columns that have no names, and leaves the corner above its index empty.
  if (first[0] === "" && first.length > 2 && first.slice(1).every((text, at) => text === String(at))) return true;
  const isLong = columns.length > 2 ? below.length > 1 : columns.length === 2 && below.length >= MANY_ROWS;
  return isEven && isLong && columns.every((column) => isAllBelow(column, (text) => /[.,]\d/.test(text)));
}

/** The error for a first row that may be either the header or data. */
export function ambiguousHeader(line: number): Failure {
  return new Failure(`line ${line} may be the header or data. Pass --header ${line} or --header none.`);
}

function isFailedNumber(text: string): boolean {
  return FAILED_NUMBER.test(text) && !isNumeric(text);
}

function textOf(cell: unknown): string {
  if (cell instanceof Numeral) return String(cell.value);
  return Object(cell) === cell ? "{}" : String(cell ?? "");
}
