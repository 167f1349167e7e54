// Numbers as people write them.

import { isMarkedAngle } from "./angles";
import { numberOf } from "./cells";

/** The character before a fraction. The other of the two may group thousands. */
export type DecimalMark = "." | ",";

const SPELLINGS = {
  ".": /^[+-]?(?=\.?\d)(\d*|[1-9]\d{0,2}(?:[,'’\s]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(\.\d*)?(e[+-]?\d+)?$/i,
  ",": /^[+-]?(?=,?\d)(\d*|[1-9]\d{0,2}(?:[.'’\s]\d{3})+)(,\d*)?(e[+-]?\d+)?$/i,
};

/** The finite number that the text spells with that decimal mark, or NaN. */
export function parseNumber(text: string, mark: DecimalMark): number {
  // The apostrophe that keeps text from a spreadsheet, typographic minus signs, full-width digits, Fortran's 1.5D+03
  // and a degree sign.
  const plain = text
    .trim()
    .replace(/^'/, "")
    .replace(/[−‒–﹣－]/g, "-")
    .replace(/[０-９．，]/g, (wide) => wide.normalize("NFKC"))
    .replace(/d(?=[+-]\d+$)/i, "e")
    .replace(/\s?°$/, "");
  const parts = SPELLINGS[mark].exec(plain);
  if (!parts) return NaN;
  const [, whole, fraction = ".", exponent = ""] = parts;
  const value = Number(`${plain[0] === "-" ? "-" : ""}${whole.replace(/\D/g, "")}.${fraction.slice(1)}${exponent}`);
  return Number.isFinite(value) ? value : NaN;
}

/** The value of a cell under either mark, or NaN. "1,234" is a fraction, which is good enough to judge a column. */
export function toNumber(cell: unknown): number {
  if (typeof cell !== "string") return numberOf(cell);
  const [likely, other] = cell.includes(",") ? ([",", "."] as const) : ([".", ","] as const);
  const value = parseNumber(cell, likely);
  return Number.isNaN(value) ? parseNumber(cell, other) : value;
}

/** Whether a cell is a number under either mark. */
export function isNumber(cell: unknown): boolean {
  return !Number.isNaN(toNumber(cell));
}

/** Whether a cell is a number or an angle, and so is no name. */
export function isNumeric(cell: unknown): boolean {
  return isNumber(cell) || isMarkedAngle(cell);
}

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const [MINUS, ZERO] = ["-", "0"].map((character) => character.charCodeAt(0));

/**
 * The fast path of {@link parseNumber}: a minus sign, digits and the mark. Gives NaN for anything else. Up to 15 digits
 * and their power of ten are both exact as floats, so their quotient is rounded correctly.
 */
export function parsePlain(text: string, mark: DecimalMark): number {
  const markCode = mark.charCodeAt(0);
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  let digits = 0;
  let markAt = -1;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) digits = 10 * digits + (code - ZERO);
    else if (code === markCode && markAt < 0) markAt = at;
    else return NaN;
  }
  const count = text.length - start - (markAt < 0 ? 0 : 1);
  if (count === 0) return NaN;
  if (count >= POWERS_OF_TEN.length) return Number(mark === "." ? text : text.replace(",", "."));
  const value = markAt < 0 ? digits : digits / POWERS_OF_TEN[text.length - 1 - markAt];
  return start === 1 ? -value : value;
}
