// Angles as maps, cameras and surveyors write them: 40.7128° N, W74.0060 or 74°00'22"W.

/** One of the two angles of a place on the globe. */
export type GlobeAxis = "longitude" | "latitude";

/** What a letter such as W says about an angle. */
export interface Hemisphere {
  readonly axis: GlobeAxis;
  readonly sign: 1 | -1;
}

/** An angle in signed degrees. It has an axis if its text names a hemisphere. */
export interface Angle {
  readonly degrees: number;
  readonly axis?: GlobeAxis;
}

/** The letter O is left out, as it is east in German and west in Spanish. */
const HEMISPHERES: [RegExp, Hemisphere][] = [
  [/^(n|north(ern)?|nord|norte)$/i, { axis: "latitude", sign: 1 }],
  [/^(s|south(ern)?|s[uü]d|sur)$/i, { axis: "latitude", sign: -1 }],
  [/^(e|east(ern)?|este?|ost)$/i, { axis: "longitude", sign: 1 }],
  [/^(w|west(ern)?|ouest|oeste)$/i, { axis: "longitude", sign: -1 }],
];

const AMOUNT = String.raw`(\d{1,3}(?:[.,]\d+)?)`;
const SEXAGESIMAL = new RegExp(String.raw`^([+-]?)${AMOUNT}(?:[°: -] ?${AMOUNT}(?:[': -] ?${AMOUNT}"?|')?|°)?$`);
const LETTERED = /^(\p{L}*) ?(.*?) ?(\p{L}*)$/u;

/** Longer text cannot be an angle, so the patterns are not run on it. */
const MAX_ANGLE_LENGTH = 64;

/** The hemisphere that a cell names, if it names one. */
export function hemisphereOf(cell: unknown): Hemisphere | undefined {
  return typeof cell === "string" ? HEMISPHERES.find(([name]) => name.test(cell.trim()))?.[1] : undefined;
}

/** The angle that a cell of text spells, if it spells one. */
export function parseAngle(cell: unknown): Angle | undefined {
  if (typeof cell !== "string" || cell.length > MAX_ANGLE_LENGTH) return undefined;
  const [, before, amount, after] = LETTERED.exec(withPlainMarks(cell))!;
  const hemisphere = hemisphereOf(before + after);
  const parts = SEXAGESIMAL.exec(amount);
  if (!parts || (before && after) || ((before || after) && !hemisphere)) return undefined;
  // Without a hemisphere, 10-12-24 is more likely a date.
  if (!hemisphere && /\d-/.test(amount)) return undefined;
  const [whole, minutes, seconds] = parts.slice(2).map((part) => Number(part?.replace(",", ".") ?? 0));
  const degrees = joinAngle(parts[1] === "-" ? -whole : whole, minutes, seconds, hemisphere);
  return Number.isNaN(degrees) ? undefined : { degrees, axis: hemisphere?.axis };
}

/** Whether a cell can only be an angle. "N1" may be a name, and "12:30" a time. */
export function isMarkedAngle(cell: unknown): boolean {
  if (typeof cell !== "string" || !/\d\s?[°º˚]|\d[., :d-]+\d/.test(cell)) return false;
  const angle = parseAngle(cell);
  return angle !== undefined && (angle.axis !== undefined || /[°º˚]/.test(cell));
}

/**
 * Signed degrees, or NaN if the parts contradict each other. A minus sign may repeat S or W, but may not oppose N or E.
 * Minutes and seconds may be 60, which rounding leaves in real tables.
 */
export function joinAngle(degrees: number, minutes: number, seconds: number, hemisphere?: Hemisphere): number {
  const isNegative = degrees < 0 || Object.is(degrees, -0);
  const isInRange = minutes >= 0 && minutes <= 60 && seconds >= 0 && seconds <= 60;
  const hasEarlyFraction = (minutes + seconds > 0 && degrees % 1 !== 0) || (seconds > 0 && minutes % 1 !== 0);
  if (!isInRange || hasEarlyFraction || (degrees < 0 && hemisphere?.sign === 1)) return NaN;
  return (hemisphere?.sign ?? (isNegative ? -1 : 1)) * (Math.abs(degrees) + minutes / 60 + seconds / 3600);
}

/** Whether two numbers can be a longitude and a latitude, in either order. */
export function fitsGlobe(one: number, other: number): boolean {
  return Math.max(Math.abs(one), Math.abs(other)) <= 180 && Math.min(Math.abs(one), Math.abs(other)) <= 90;
}

/** The text with one spelling for each of minus, degrees, minutes and seconds, and no apostrophe in front. */
function withPlainMarks(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^'/, "")
    .replace(/[−–]/g, "-")
    .replace(/(\d)d ?([\d.,]+)m(?: ?([\d.,]+)s)?/, (_, last, minutes, seconds = "") => `${last}°${minutes}'${seconds}`)
    .replace(/ ?([°º˚]|deg(rees?)?)/i, "°")
    .replace(/ ?(["″”]|['′’]{2})/, '"')
    .replace(/ ?['′’´]/, "'");
}
