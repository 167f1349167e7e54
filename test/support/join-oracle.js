// What `join` and `isIn` should answer, worked out with a Map on exact fractions.

import { deepStrictEqual } from "node:assert";
import { isIn, join } from "../../src";

/** Stands for an Arrow value that no JavaScript value does: a fraction of some kind, such as nanoseconds since 1970. */
export class Exact {
  constructor(kind, numerator, denominator = 1n) {
    let [divisor, rest] = [numerator < 0n ? -numerator : numerator, denominator];
    while (rest > 0n) [divisor, rest] = [rest, divisor % rest];
    this.text = `${kind} ${numerator / divisor}/${denominator / divisor}`;
  }
}

function spell(value) {
  if (value instanceof Exact) return value.text;
  if (value instanceof Date) return new Exact("instant", BigInt(value.getTime()) * 1_000_000n).text;
  if (typeof value === "bigint") return new Exact("number", value).text;
  if (!Number.isFinite(value)) return `${typeof value} ${value}`;
  let denominator = 1n;
  for (; !Number.isInteger(value); value *= 2) denominator *= 2n;
  return new Exact("number", BigInt(value), denominator).text;
}

export const keyOf = (row) => JSON.stringify((Array.isArray(row) ? row : [row]).map(spell));

/** Each side is `{ input, rows }`, where a row is a value or an array of values. */
export function expectJoinLikeMap(left, right, options) {
  const rowsOfKey = new Map(right.rows.map((row) => [keyOf(row), []]));
  right.rows.forEach((row, index) => rowsOfKey.get(keyOf(row)).push(index));
  const mayMatch = (row) => options?.matchNulls !== false || [row].flat().every((value) => (value ?? null) !== null);
  const matches = left.rows.map((row) => (mayMatch(row) ? rowsOfKey.get(keyOf(row)) : undefined));
  for (const [how, unmatched] of Object.entries({ inner: [], left: [-1] })) {
    deepStrictEqual(join(left.input, right.input, { ...options, how }), {
      left: Uint32Array.from(matches.flatMap((rows, index) => (rows ?? unmatched).map(() => index))),
      right: Int32Array.from(matches.flatMap((rows) => rows ?? unmatched)),
    });
  }
  deepStrictEqual(isIn(left.input, right.input, options), Uint8Array.from(matches, Boolean));
}
