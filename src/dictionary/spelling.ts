// A key as a run of 32-bit words, which is the same for all its equals, whatever form they came in. Each component is a
// head, with its kind and a length in bytes, and then those bytes, padded with zeros to a whole word.

import { KIND_BITS, NATURAL_KIND, NEGATIVE_KIND, NULL_KIND } from "../../build/dictionary";
import { rangeError } from "../errors";
import { allocate } from "../input/arrays";
import { exactInteger } from "../join/exact-values";
import type { Key } from "../keys/read";

/** The last three have no bytes, and stand before a number of nanoseconds. */
export const KIND = {
  null: NULL_KIND,
  undefined: 1,
  false: 2,
  true: 3,
  /** An integer from 0 to 2^64 - 1. */
  natural: NATURAL_KIND,
  /** An integer from -2^63 to -1, in two's complement. */
  negative: NEGATIVE_KIND,
  /** Any other number. */
  float: 6,
  /** Any other integer, in hexadecimal digits. */
  huge: 7,
  /** Any other fraction, as `exactDecimal` spells it. */
  decimal: 8,
  utf8: 9,
  /** A string with a lone surrogate, which UTF-8 cannot hold, as JSON. */
  illFormed: 10,
  binary: 11,
  instant: 12,
  timeOfDay: 13,
  duration: 14,
} as const;

/** The length must fit in a head, beside the kind. */
export const MAX_VALUE_BYTES = 0x0fff_ffff;

/** `encodeInto` takes as long to call as a loop takes to read this many characters. */
const MAX_LOOPED_LENGTH = 24;

export const LONE_SURROGATE = /\p{Surrogate}/u;

/** Room to turn one value into its halves, and back. */
const eight = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** `array` if it has `length` elements, and otherwise a copy with room to spare. */
export function withRoom<T extends Int32Array | Uint8Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = allocate(array.constructor as new (length: number) => T, 2 ** Math.ceil(Math.log2(length)));
  larger.set(array);
  return larger;
}

/** Spells values one after another. */
export class Spelling {
  words = new Int32Array(16);
  length = 0;
  #encoder?: TextEncoder;
  #encoded = new Uint8Array(0);
  #encodedView = new DataView(this.#encoded.buffer);

  /** Writes a head, makes room for the bytes, and returns the index of their first word. */
  begin(kind: number, bytes = 0): number {
    if (bytes > MAX_VALUE_BYTES) throw tooLongError();
    const head = this.length;
    this.length = head + 1 + ((bytes + 3) >> 2);
    if (this.length > this.words.length) this.words = withRoom(this.words, this.length);
    this.words[head] = (bytes << KIND_BITS) | kind;
    return head + 1;
  }

  halves(kind: number, low: number, high: number): void {
    const at = this.begin(kind, 8);
    this.words[at] = low;
    this.words[at + 1] = high;
  }

  number(value: number): void {
    if (Number.isInteger(value) && value >= -(2 ** 63) && value < 2 ** 64) {
      return this.halves(value < 0 ? KIND.negative : KIND.natural, value | 0, Math.floor(value / 2 ** 32) | 0);
    }
    // NaN has many patterns of bits, and all are one key.
    if (Number.isNaN(value)) return this.halves(KIND.float, -1, -1);
    eight.setFloat64(0, value, true);
    this.halves(KIND.float, eight.getInt32(0, true), eight.getInt32(4, true));
  }

  numeric(value: number | bigint): void {
    if (typeof value === "number") return this.number(value);
    const isNatural = BigInt.asUintN(64, value) === value;
    if (isNatural || BigInt.asIntN(64, value) === value) {
      eight.setBigUint64(0, value, true);
      return this.halves(isNatural ? KIND.natural : KIND.negative, eight.getInt32(0, true), eight.getInt32(4, true));
    }
    const exact = exactInteger(value);
    if (typeof exact === "number") this.number(exact);
    else this.text(KIND.huge, exact.toString(16));
  }

  bytes(kind: number, source: DataView, start: number, end: number): void {
    let at = this.begin(kind, end - start);
    const { words } = this;
    for (; start + 4 <= end; start += 4) words[at++] = source.getInt32(start, true);
    if (start === end) return;
    let last = 0;
    while (end > start) last = (last << 8) | source.getUint8(--end);
    words[at] = last;
  }

  text(kind: number, text: string): void {
    if (text.length <= MAX_LOOPED_LENGTH && this.#tryAscii(kind, text)) return;
    if (text.length > MAX_VALUE_BYTES) throw tooLongError();
    if (3 * text.length > this.#encoded.length) {
      this.#encoded = withRoom(this.#encoded, 3 * text.length);
      this.#encodedView = new DataView(this.#encoded.buffer);
    }
    const { written } = (this.#encoder ??= new TextEncoder()).encodeInto(text, this.#encoded);
    if (written > text.length && LONE_SURROGATE.test(text)) this.text(KIND.illFormed, JSON.stringify(text));
    else this.bytes(kind, this.#encodedView, 0, written);
  }

  /** Spells a string if all of it is ASCII, and says whether it was. */
  #tryAscii(kind: number, text: string): boolean {
    const first = this.begin(kind, text.length);
    const { words } = this;
    let allUnits = 0;
    for (let i = 0, word = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      allUnits |= unit;
      word = i & 3 ? word | (unit << (8 * (i & 3))) : unit;
      words[first + (i >> 2)] = word;
    }
    if (allUnits >= 0x80) this.length = first - 1;
    return allUnits < 0x80;
  }
}

function tooLongError(): RangeError {
  return rangeError("ERR_TOO_LARGE", `A value of keys is over the limit of ${MAX_VALUE_BYTES} bytes. Shorten it.`);
}

/** The components of the key with this spelling. An integer comes as a bigint where its flag is set. */
export function readSpelling(spelling: Uint8Array, bigIntFlags: Uint8Array): (Key | Uint8Array)[] {
  const words = new Int32Array(spelling.buffer, spelling.byteOffset, spelling.length / 4);
  let at = 0;
  const readValue = (asBigInt: boolean): Key | Uint8Array => {
    const kind = words[at] & (2 ** KIND_BITS - 1);
    const length = words[at] >>> KIND_BITS;
    const bytes = spelling.subarray(4 * (at + 1), 4 * (at + 1) + length);
    at += 1 + ((length + 3) >> 2);
    if (kind < KIND.instant) return valueOf(kind, bytes, asBigInt);
    const nanoseconds = readValue(true);
    if (kind !== KIND.instant) return nanoseconds;
    if (typeof nanoseconds !== "bigint") return new Date(NaN);
    return new Date(Number(nanoseconds / 1_000_000n) - Number(nanoseconds % 1_000_000n < 0n));
  };
  return Array.from(bigIntFlags, (flag) => readValue(flag === 1));
}

function valueOf(kind: number, bytes: Uint8Array, asBigInt: boolean): Key | Uint8Array {
  if (kind <= KIND.true) return [null, undefined, false, true][kind];
  if (kind === KIND.binary) return bytes.slice();
  if (kind <= KIND.float) {
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    if (kind === KIND.float) {
      const float = view.getFloat64(0, true);
      return asBigInt && Number.isInteger(float) ? BigInt(float) : float;
    }
    const integer = kind === KIND.natural ? view.getBigUint64(0, true) : view.getBigInt64(0, true);
    return asBigInt ? integer : exactInteger(integer);
  }
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  if (kind === KIND.huge) return text[0] === "-" ? -BigInt(`0x${text.slice(1)}`) : BigInt(`0x${text}`);
  if (kind === KIND.decimal) return Number(text);
  return kind === KIND.illFormed ? JSON.parse(text) : text;
}
