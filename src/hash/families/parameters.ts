// The parameters of a hash function: checked where the caller gives them, and otherwise drawn from a seed by SplitMix64
// (Steele, Lea and Flood, 2014).
//
// Users store seeded hashes, so the draws must never change, and docs/hashing.md specifies them. That is why they
// do not come from src/random.ts, whose stream may change between releases.

import { describe, rangeError, typeError } from "../../errors";
import { spellSeed, type Seed } from "../../random";

/** Draws an integer from 0 up to `limit`, each as likely as any other. */
export type Below = (limit: bigint) => bigint;

const GOLDEN_RATIO = 0x9e3779b97f4a7c15n;

/** The draws of a seed, unrelated from one `purpose` to the next. Without a seed every bit comes from `crypto`. */
export function drawsFor(purpose: string, seed: Seed | undefined): Below {
  const nextWord = seed === undefined ? cryptoWord : seededWords(`${purpose}:${spellSeed(seed)}`);
  return (limit) => {
    const bits = (limit - 1n).toString(2).length;
    // Rejection sampling: taking a remainder instead would favour small values.
    for (;;) {
      let value = 0n;
      for (let drawn = 0; drawn < bits; drawn += 64) value = (value << 64n) | nextWord();
      value = BigInt.asUintN(bits, value);
      if (value < limit) return value;
    }
  };
}

function cryptoWord(): bigint {
  return crypto.getRandomValues(new BigUint64Array(1))[0];
}

function seededWords(text: string): () => bigint {
  let state = 0n;
  for (const character of text) state = scramble(state + GOLDEN_RATIO + BigInt(character.charCodeAt(0)));
  return () => {
    state += GOLDEN_RATIO;
    return scramble(state);
  };
}

function scramble(integer: bigint): bigint {
  let word = BigInt.asUintN(64, integer);
  word = BigInt.asUintN(64, (word ^ (word >> 30n)) * 0xbf58476d1ce4e5b9n);
  word = BigInt.asUintN(64, (word ^ (word >> 27n)) * 0x94d049bb133111ebn);
  return word ^ (word >> 31n);
}

/** Checks an option that is a safe integer or a bigint, from `least` to `most`. */
export function readInteger(name: string, value: unknown, least: bigint, most: bigint): bigint {
  const isExact = typeof value === "bigint" || Number.isSafeInteger(value);
  if (isExact && (value as bigint) >= least && (value as bigint) <= most) return BigInt(value as bigint);
  const error = isExact || typeof value === "number" ? rangeError : typeError;
  const hint = !isExact && Number.isInteger(value) ? " Past 2^53, write it as a bigint." : "";
  throw error("ERR_OPTION", `${name} must be a whole number from ${least} to ${most}, not ${describe(value)}.${hint}`);
}

/** The width of a hash. By default it is the widest that is still a number. */
export function readBits(bits: unknown = 32): bigint {
  return readInteger("bits", bits, 1n, 64n);
}

/** A seed would have no effect beside explicit parameters, so giving both is a mistake. */
export function checkNoSeed(seed: unknown, parameters: string): void {
  if (seed !== undefined) throw typeError("ERR_OPTION", `Give either seed or ${parameters}, not both.`);
}
