// JSON text to values and back, with what `JSON.parse` and `JSON.stringify` would lose.

import { TokenParser } from "@streamparser/json";
import { checkDepth, isFields, Numeral, Shape, toLiteral } from "../../cells";
import { ExactTokenizer, feed, feedInOrder, memberNamesOf } from "./tokens";

// These patterns may match inside a string too, which only costs time.

/** An integer that a float may not hold. */
const LONG_INTEGER = /(?<![.\d"])\d{16}/;
const NUMBERS = /(?:^|[:,[])\s*(-?\d[\d.e+-]*)(?=\s*(?:[,\]}]|$))/gi;
const KEY_ENDS = /"\s*:/g;
const NUMERIC_NAME = /"[\d\\u]+"\s*:/;

/** At most 15 digits, which a float keeps, with no zero to spare and too large to get an exponent. */
const SHORT_DECIMAL = /^(?!-0$|-?0\.0{6})-?(?=.{1,15}$)\d+(\.\d*[1-9])?$/;

const [parseLiteral, parseVerbatim] = [exactParser(false), exactParser(true)];

/** The value of some JSON text, with long integers in full. It undoes `toLiteral`. */
export function fromLiteral(text: string): unknown {
  const value: unknown = JSON.parse(text);
  return LONG_INTEGER.test(text) ? parseLiteral(text) : value;
}

/** The value of some JSON text, which keeps the spelling of numbers and the order of keys. It undoes `toVerbatim`. */
export function fromVerbatim(text: string): unknown {
  const value: unknown = JSON.parse(text);
  const isChanged =
    LONG_INTEGER.test(text) || NUMERIC_NAME.test(text) || hasNumeral(text) || mayRepeatMember(text, value);
  return isChanged ? parseVerbatim(text) : value;
}

/** A cell as JSON, spelled as it was read. `toLiteral`, by contrast, spells equal values alike. */
export function toVerbatim(cell: unknown, depth = 0): string {
  if (typeof cell === "string") return JSON.stringify(cell);
  if (cell instanceof Numeral) return cell.text;
  if (Object.is(cell, -0)) return "-0";
  checkDepth(depth);
  if (Array.isArray(cell)) return `[${cell.map((item) => toVerbatim(item, depth + 1)).join(",")}]`;
  if (!isFields(cell) || cell instanceof Shape) return toLiteral(cell);
  const keys = memberNamesOf(cell).filter((key) => cell[key] !== undefined);
  return `{${keys.map((key) => `${JSON.stringify(key)}:${toVerbatim(cell[key], depth + 1)}`).join(",")}}`;
}

/** Whether the text seems to have more keys than its value does. */
function mayRepeatMember(text: string, value: unknown): boolean {
  let surplus = 0;
  while (KEY_ENDS.test(text)) surplus++;
  for (const parts = [value]; surplus > 0 && parts.length > 0;) {
    const part = parts.pop();
    const members = typeof part === "object" && part ? Object.values(part) : [];
    if (!Array.isArray(part)) surplus -= members.length;
    for (const member of members) if (typeof member === "object") parts.push(member);
  }
  return surplus > 0;
}

function hasNumeral(text: string): boolean {
  NUMBERS.lastIndex = 0;
  for (let match; (match = NUMBERS.exec(text));) if (!isUsual(match[1])) return true;
  return false;
}

/** Whether `String` spells the number just as the text does. `String` is slow, so a pattern settles most cases. */
function isUsual(number: string): boolean {
  return SHORT_DECIMAL.test(number) || String(Number(number)) === number;
}

/** One parser serves many texts. Each must be valid JSON, since a fault would leave it in the middle of a value. */
function exactParser(isVerbatim: boolean): (text: string) => unknown {
  let value: unknown;
  const [tokenizer, parser] = [new ExactTokenizer(isVerbatim), new TokenParser({ paths: ["$"], separator: "" })];
  const pass = isVerbatim ? feedInOrder : feed;
  tokenizer.onToken = (token) => pass(parser, token);
  parser.onValue = (parsed) => (value = parsed.value);
  return (text) => {
    tokenizer.write(`${text} `);
    return value;
  };
}
