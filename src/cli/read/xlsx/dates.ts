// A workbook stores a date, a time or a duration as a number of days. Only the cell's format tells it from a number.

import { Scalar } from "../../cells";
import { decodeEntities, visit } from "./xml";
import type { Entry } from "./zip";

/** What a format shows a number as. A date may have a time too. */
export type TimeKind = "date" | "time" | "duration";

/** The formats that a file need not spell out, by id. Those from 27 to 36 and from 50 are East Asian or Thai. */
const BUILT_IN: [TimeKind, number[]][] = [
  ["date", [14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 77, 81]],
  ["time", [18, 19, 20, 21, 32, 33, 34, 35, 45, 47, 75, 76, 78, 80]],
  ["duration", [46, 79]],
];

/** Quoted text, and a character that is escaped, repeated or stands for a space. */
const LITERALS = /"[^"]*"|[\\_*]./g;
/** Colours, conditions, locales, words that hold the letters of a date, and fractions of a second. */
const DECORATIONS = /\[[^\]]*\]|general|standard|am\/pm|(?<=s)[.,]0+/g;

const DAY_MS = 86_400_000;
/** Excel counts a 29 February in 1900, which had none. */
const FALSE_LEAP_DAY = 60;
const YEAR_DAYS = 366;
const YEAR_10000 = Date.UTC(10_000, 0, 1);

/** The kind of each cell style, by its position. That of a plain number is undefined. */
export function readTimeKinds(styles: Entry): (TimeKind | undefined)[] {
  const kinds = new Map<number, TimeKind | undefined>(BUILT_IN.flatMap(([kind, ids]) => ids.map((id) => [id, kind])));
  const formatIds: number[] = [];
  visit(styles, {
    open(name, attributes, parent) {
      if (name === "xf" && parent === "cellXfs") formatIds.push(Number(attributes().numFmtId));
      if (name !== "numFmt" || parent !== "numFmts") return;
      const { numFmtId, formatCode } = attributes();
      kinds.set(Number(numFmtId), kindOf(decodeEntities(formatCode)));
    },
  });
  return formatIds.map((id) => kinds.get(id));
}

/** A count of days as what its format shows. One that is no day in the calendar stays a number. */
export function fromDays(days: number, kind: TimeKind, isFrom1904: boolean): Scalar<number> | string | number {
  const millis = Math.round(days * DAY_MS);
  if (!Number.isSafeInteger(millis)) return days;
  if (kind === "duration") return spellElapsed(millis);
  if (millis < 0) return kind === "time" ? spellElapsed(millis) : days;
  // Day 0 is a date only if the count starts in 1904.
  if (millis < DAY_MS && (kind === "time" || !isFrom1904)) return new Scalar(millis, spellElapsed);
  // Times that add up past midnight do not mean a day in the calendar's first year.
  if (kind === "time" && days < YEAR_DAYS) return spellElapsed(millis);
  const epoch = isFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < FALSE_LEAP_DAY ? 31 : 30);
  const isFalseDay = !isFrom1904 && Math.floor(days) === FALSE_LEAP_DAY;
  return isFalseDay || epoch + millis >= YEAR_10000 ? days : new Scalar(epoch + millis, spellMoment);
}

/** Strict OOXML stores ISO text, which is kept as it is. */
export function fromIsoText(text: string): Scalar<number> | string {
  const millis = Date.parse(/^\d\d:/.test(text) ? `1970-01-01T${text}Z` : text.includes("T") ? `${text}Z` : text);
  return Number.isNaN(millis) ? text : new Scalar(millis, () => text);
}

function kindOf(format: string): TimeKind | undefined {
  const code = format.toLowerCase().replace(LITERALS, "");
  if (/\[(h+|m+|s+)\]/.test(code)) return "duration";
  // A section with a place for digits shows a number, and its letters are a unit, as in "0.0 km".
  const sections = code.replace(DECORATIONS, "").split(";");
  const letters = sections.filter((section) => !/[0#?]/.test(section) || /yy|h:m/.test(section)).join("");
  // "e" is the year of an era, "bb" a Buddhist year and "aaa" a weekday.
  if (/[yd]|mmm|bb|aaa|\bg*e+\b/.test(letters)) return "date";
  // "m" is a minute beside hours or seconds, and otherwise a month.
  return /[hs]/.test(letters) ? "time" : letters.includes("m") ? "date" : undefined;
}

function spellMoment(millis: number): string {
  return new Date(millis).toISOString().replace(/(T00:00:00)?\.000Z|Z/, "");
}

/** "08:30:00" or "36:00:00.500". */
function spellElapsed(millis: number): string {
  if (millis < 0) return `-${spellElapsed(-millis)}`;
  const hours = String(Math.floor(millis / 3_600_000)).padStart(2, "0");
  return hours + new Date(millis % DAY_MS).toISOString().replace(/^.*T\d\d|(\.000)?Z/g, "");
}
