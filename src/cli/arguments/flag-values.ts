// Reads the value of each flag, and refuses a bad one.

import Papa from "papaparse";
import { quote, UsageFailure } from "../failure";
import type { Metric } from "../library";
import type { DecimalMark } from "../numbers";
import type { InputOptions } from "../read/sheet";
import { BLANKS } from "../read/csv/split";

/** A value is not of the kind that its flag takes. The message says what that is. */
export class Expected extends Error {}

/** A radius. If it was written with a unit, its value is in metres. */
export interface Radius {
  readonly value: number;
  readonly unit?: string;
}

const METRICS = ["euclidean", "manhattan", "chebyshev", "haversine"] as const;
const QUOTINGS = ["none", "backslash", "double"];
const METRES: Record<string, number> = { m: 1, km: 1000, ft: 0.3048, mi: 1609.344 };
const DELIMITER_NAMES = new Map([
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", BLANKS],
]);
const UNSIGNED_NUMBER = /^((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|Infinity)$/i;
const COUNT = /^[1-9]\d*$/;

/** A float holds this many decimal digits without error. */
const SURE_DIGITS = 15;

/** The failure for bad arguments. */
export function usage(message: string): UsageFailure {
  return new UsageFailure(`${message} See semisort --help.`);
}

function expect(kind: string): never {
  throw new Expected(kind);
}

function unsigned(text: string): number {
  return UNSIGNED_NUMBER.test(text) ? Number(text) : NaN;
}

/** The list is a line of CSV, so that a name with a comma can be put in quotes. */
export function readList(text: string): string[] {
  const names = (Papa.parse<string[]>(text, { delimiter: "," }).data[0] ?? [""]).map((name) => name.trim());
  if (names.includes("")) throw usage(`The list of columns ${quote(text)} has an empty name.`);
  return names;
}

export function readRadius(text: string): Radius {
  const [, amount, unit] = /^(.*?)(?: ?(m|km|ft|mi))?$/is.exec(text)!;
  const value = unsigned(amount);
  if (!(value >= 0)) expect("a number of at least 0, such as 2.5, or on the globe 20m, 5km, 100ft or 3mi");
  if (!unit) return { value };
  const metres = METRES[unit.toLowerCase()];
  // In floats, 1.005 km would be 1004.9999999999999 m.
  return { value: metres === 1 ? value : Number((value * metres).toPrecision(SURE_DIGITS)), unit };
}

export function readBox(text: string): number | number[] {
  const lengths = text.split(",").map((length) => unsigned(length.trim()));
  if (!lengths.every((length) => length > 0)) expect("a length above 0, or one for each axis, such as 10,10,Infinity");
  return lengths.length === 1 ? lengths[0] : lengths;
}

export function readMetric(text: string): Metric {
  if (unsigned(text) >= 1) return Number(text);
  const named = METRICS.find((metric) => metric === text.toLowerCase());
  return named ?? expect(`${METRICS.join(", ")} or a number of at least 1`);
}

export function readLink(text: string): "chain" | "leader" {
  return text === "chain" || text === "leader" ? text : expect("chain or leader");
}

export function readCount(text: string): number {
  return COUNT.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : expect("a whole number from 1");
}

export function readDecimal(text: string): DecimalMark {
  if (text === "point" || text === ".") return ".";
  return text === "comma" || text === "," ? "," : expect("point or comma");
}

export function readDelimiter(text: string): string {
  const delimiter = DELIMITER_NAMES.get(text) ?? text;
  return /^[^"\r\n]$/.test(delimiter) ? delimiter : expect("one character, tab or space");
}

export function readQuote(text: string): InputOptions["quote"] {
  return QUOTINGS.includes(text) ? (text as InputOptions["quote"]) : expect("none, backslash or double");
}

export function readEncoding(text: string): string {
  try {
    return new TextDecoder(text).encoding;
  } catch {
    return expect("the name of one, such as utf-8 or windows-1250");
  }
}

export function readHeader(text: string): number | "none" {
  if (text === "none") return text;
  return COUNT.test(text) ? Number(text) : expect("a line number from 1, or none");
}

export function readSeed(text: string): bigint {
  return /^-?\d+$/.test(text) ? BigInt(text) : expect("a whole number");
}

export function readEngine(text: string): "spark" {
  return text === "spark" ? text : expect("spark");
}
