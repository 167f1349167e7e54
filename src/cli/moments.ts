// Dates, times and durations in ISO 8601, read so that they can be put in order.

import { Scalar } from "./cells";

/** A place on a time line. A float could not hold both parts to the nanosecond. */
export interface Moment {
  /** Only moments of one kind can be compared. */
  readonly kind: "a date without a zone" | "a date with a zone" | "a time without a zone" | "a time with a zone";
  readonly seconds: number;
  readonly fraction: number;
}

const DATE = /^(\d{4}|[+-]\d{4,9})-(\d\d)(?:-(\d\d)(?:[T ](\d\d(?::.*)?))?)?$/i;
const TIME = /^(-?)(\d+):([0-5]\d)(?::([0-5]\d|60)(?:[.,](\d+))?)? ?(Z|UTC|([+-])([01]\d):?([0-5]\d)?)?(?:\[.+\])?$/i;
const DURATION = /^(-?)PT(\d+)(?:\.(\d+))?S$/;

const DAY_SECONDS = 86_400;

/** The calendar repeats after 400 years, which carries `Date` past its own range. */
const CYCLE_SECONDS = 146_097 * DAY_SECONDS;

/** The moment in a cell, if it holds one. A date alone is its midnight, and a duration is a time since midnight. */
export function parseMoment(cell: unknown): Moment | undefined {
  if (typeof cell !== "string" && !(cell instanceof Scalar)) return undefined;
  const text = String(cell).trim().replace(/^'/, "");
  const date = DATE.exec(text);
  if (!date) return parseTime(text) ?? parseDuration(text);
  const [, year, month, day = "01", clock = "00:00"] = date;
  const midnight = secondsTo(Number(year), Number(month), Number(day));
  const time = parseTime(clock);
  if (midnight === undefined || !time || clock.slice(0, 5) > "24:00") return undefined;
  const kind = time.kind === "a time with a zone" ? "a date with a zone" : "a date without a zone";
  return { kind, seconds: midnight + time.seconds, fraction: time.fraction };
}

/** Hours may go past 24, as they do in a spreadsheet's durations. */
function parseTime(text: string): Moment | undefined {
  const parts = TIME.exec(text);
  if (!parts) return undefined;
  const [, minus, hours, minutes, seconds = 0, fraction, zone, direction, zoneHours = 0, zoneMinutes = 0] = parts;
  const offset = (direction === "-" ? -60 : 60) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const time = signed(minus, 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds), fraction);
  return zone ? { ...time, kind: "a time with a zone", seconds: time.seconds - offset } : time;
}

function parseDuration(text: string): Moment | undefined {
  const parts = DURATION.exec(text);
  return parts ? signed(parts[1], Number(parts[2]), parts[3]) : undefined;
}

function signed(minus: string, seconds: number, fraction = "0"): Moment {
  const sign = minus ? -1 : 1;
  return { kind: "a time without a zone", seconds: sign * seconds, fraction: sign * Number(`0.${fraction}`) };
}

/** The seconds from 1970 to a day, if the calendar has it. */
function secondsTo(year: number, month: number, day: number): number | undefined {
  const cycles = Math.floor((year - 2000) / 400);
  const date = new Date(Date.UTC(year - 400 * cycles, month - 1, day));
  return date.getUTCMonth() === month - 1 ? date.getTime() / 1000 + cycles * CYCLE_SECONDS : undefined;
}
