// The streaming JSON parser, mended where it would change a value or hide the cause of an error.

import { Tokenizer, TokenType, type TokenParser } from "@streamparser/json";
import { Failure } from "../../failure";
import { addLoss } from "../../losses";
import { Numeral, toLiteral, type Fields } from "../../cells";

type Token = Parameters<TokenParser["write"]>[0];

/** An object lists keys such as "2024" first, whatever their place in the text. */
const NUMERIC_NAME = /^\d+$/;
const memberOrders = new WeakMap<Fields, Set<string>>();

/**
 * Keeps long integers, which are mostly ids, as bigints, and keeps every character of a string. If it reads verbatim,
 * it keeps the spelling of every number too.
 */
export class ExactTokenizer extends Tokenizer {
  constructor(private readonly isVerbatim = false) {
    super();
    // Its own decoder takes U+FEFF in a string for a byte-order mark and drops it, and no option changes that.
    this["bufferedString"].decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  }

  protected override parseNumber(text: string): number {
    const float = Number(text);
    const digits = Math.abs(float) > Number.MAX_SAFE_INTEGER && /^(-?\d+)(\.0+)?$/.exec(text)?.[1];
    const value = digits ? BigInt(digits) : float;
    const isUsual = !this.isVerbatim || text === (Number.isFinite(float) ? String(value) : toLiteral(value));
    return (isUsual ? value : new Numeral(text, value)) as number;
  }
}

/** Passes a token to the parser. It cannot spell a misplaced bigint or numeral, so that error is rebuilt here. */
export function feed(parser: TokenParser, token: Token): void {
  try {
    parser.write(token);
  } catch (error) {
    const isOddNumber = token.token === TokenType.NUMBER && typeof token.value !== "number";
    throw isOddNumber && !(error instanceof Failure) ? new SyntaxError(`Unexpected NUMBER (${token.value})`) : error;
  }
}

/** Does as `feed` does, and notes what an object will forget: the order of its keys, or that one came twice. */
export function feedInOrder(parser: TokenParser, token: Token): void {
  feed(parser, token);
  if (token.token !== TokenType.COLON) return;
  const [fields, key]: [Fields, string] = [parser["value"], parser["key"]];
  if (Object.hasOwn(fields, key)) addLoss("has only the last value of a key that an object repeats");
  if (!memberOrders.has(fields) && NUMERIC_NAME.test(key)) memberOrders.set(fields, new Set(Object.keys(fields)));
  memberOrders.get(fields)?.add(key);
}

/** An object whose keys keep the order of the entries. */
export function orderedFields(entries: readonly (readonly [string, unknown])[]): Fields {
  const fields = Object.fromEntries(entries);
  if (entries.some(([key]) => NUMERIC_NAME.test(key))) memberOrders.set(fields, new Set(entries.map(([key]) => key)));
  return fields;
}

/** The keys of an object, in the order of the text if that was read verbatim. */
export function memberNamesOf(fields: Fields): string[] {
  const order = memberOrders.get(fields);
  return order ? [...order] : Object.keys(fields);
}
