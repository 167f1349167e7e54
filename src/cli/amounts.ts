// Numbers as ledgers write them: with a currency or a percent sign, and negative in brackets or by a minus at the end.

/** A number, and what stood around it. */
export interface Amount {
  /** The number with its sign in front, for `parseNumber`. */
  readonly number: string;
  /** A currency, "%" or "". */
  readonly unit: string;
}

/** A sign with or without its country, as in "€", "R$" or "$US". The letters of "M$" and "k€" are multipliers. */
const CURRENCY_SIGN = /^(\p{Sc}|([ACRS]|[A-Z]{2})[$£¥]|[$£¥][A-Z]{2})$/u;
const CURRENCY_WORD = /^((kr|zł|Kč|Ft|S?Fr|lei|Rs|Rp|RM|TL|руб|грн|лв)\.?|[円元원])$/i;
const CURRENCY_CODES = new Set(Intl.supportedValuesOf("currency"));

/** Only signs that stand for one currency are here. Many countries have a "$". */
const CODES_OF_SIGNS: Record<string, string> = { "€": "EUR", "£": "GBP", "₹": "INR", US$: "USD", ZŁ: "PLN" };

const UNIT = String.raw`[\p{L}\p{Sc}%]+(?:(?<=\p{L})\.)?`;
const NUMBER = String.raw`[.,]?\d(?:[\d.,'’ ]*\d)?`;
/** With its number as "0" and without its units, an amount has one of these forms. */
const [POSITIVE, NEGATIVE] = [/^\+?0$/, /^(-0|0-|\(0\))$/];
const [UNITS, NUMBERS] = [new RegExp(UNIT, "gu"), new RegExp(NUMBER)];

/** Takes an amount apart. Gives nothing for text that has more than a number, its sign and one unit. */
export function parseAmount(text: string): Amount | undefined {
  // A price may have a dash for no cents, as in "50,-", and a ledger has a dash beside the currency for zero.
  const plain = text
    .normalize("NFKC")
    .replace(/[−‒–]/g, "-")
    .replace(/^\s*'|[\u200e\u200f]|(?<=\d)[.,]--?/g, "")
    .replace(/^(\s*\p{Sc}\s*)-\s*$|^\s*-(\s*\p{Sc}\s*)$/u, (_, before = "", after = "") => `${before}0${after}`);
  const names: string[] = [];
  const bare = plain.replace(UNITS, (name) => (names.push(name), "\t"));
  const number = NUMBERS.exec(bare)?.[0];
  const unit = unitOf(names);
  if (number === undefined || unit === undefined) return undefined;
  const form = bare.replace(number, "0").replace(/\s/g, "");
  if (POSITIVE.test(form)) return { number, unit };
  return NEGATIVE.test(form) ? { number: `-${number}`, unit } : undefined;
}

/** A code may stand beside a sign, as in "$5 CAD", and then says which currency the sign means. */
function unitOf(names: readonly string[]): string | undefined {
  const [first, second] = names;
  if (names.length === 0) return "";
  if (names.length === 2) return CURRENCY_SIGN.test(first) && CURRENCY_CODES.has(second) ? second : undefined;
  if (names.length > 2) return undefined;
  if (first === "%" || CURRENCY_CODES.has(first)) return first;
  if (!CURRENCY_SIGN.test(first) && !CURRENCY_WORD.test(first)) return undefined;
  return CODES_OF_SIGNS[first.toUpperCase()] ?? first.replace(/\.$/, "").replace(/^kr$/i, "kr");
}

/** The value times a power of ten, rounded as if it had been written so. `1.1 / 100` is not 0.011. */
export function shiftPoint(value: number, places: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + places}`);
}
