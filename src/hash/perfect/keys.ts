// Columns of integers or strings as the 64-bit handles that the kernels take: see assembly/perfect/keys.ts.

import { hashKernels } from "../../../build/hash";
import { describe, typeError } from "../../errors";
import { isTypedArray, typeOf, type TypedArray } from "../../input/arrays";
import type { Column } from "../../input/table";
import { Dictionary, Utf8, type Values } from "../../input/values";
import { loadStrings, loadUtf8, type Spans } from "../../input/strings";
import { NULL, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { integersOf, keyError, nameKey, writeWord, writeWords } from "../integer-keys";
import type { IntegerKey, readKeyColumn } from "../integer-keys";
import { encodeKey } from "../string-keys";
import { KIND } from "./table";

/** An integer or a string. */
export type StaticKey = IntegerKey | string;

/** A column of integers, or one of strings. */
export type StaticKeys = Column<StaticKey>;

/** A column whose shape has been checked. */
export type KeyColumn = ReturnType<typeof readKeyColumn>;

/** Called for each row whose key a table of the wanted kind cannot hold. Such a row gets an arbitrary handle. */
export type OnUnfitKey = (key: unknown, row: number) => void;

/** A column from which handles can be written, a block at a time. */
export interface Handles {
  /** The bytes that spans refer to, or `NULL` for integers. */
  readonly text: Ptr<"u8">;
  /** Whether one of the column and the table is signed and the other not. A word with its top bit set is then absent. */
  readonly flipsSign?: boolean;
  write(target: Ptr<"u64">, start: number, length: number): void;
}

/** Whether keys of this kind are held as text. */
export function isText(kind: number): boolean {
  return kind >= KIND.decimal;
}

/** Whether a table of this kind can hold the key. */
export function fits(key: unknown, kind: number): boolean {
  if (kind === KIND.string) return typeof key === "string";
  if (typeof key !== "bigint") return Number.isSafeInteger(key) && (kind !== KIND.unsigned || (key as number) >= 0);
  return (
    (kind !== KIND.signed && BigInt.asUintN(64, key) === key) ||
    (kind !== KIND.unsigned && BigInt.asIntN(64, key) === key)
  );
}

/** Whether the key is a string where strings belong, or an integer of either sign where integers do. */
export function isOfType(key: unknown, kind: number): boolean {
  return fits(key, kind === KIND.string ? kind : KIND.decimal);
}

/** The error for a key that is not of the type of this kind. */
export function keyTypeError(key: unknown, kind: number, row?: number): Error {
  const refuse = (found: string, cure: string) => typeError("ERR_KEY", `${nameKey(row)} is ${found}. ${cure}`);
  if (kind === KIND.string) return refuse(describe(key), "The keys are strings, so use a string.");
  if (key instanceof Utf8) return refuse("an Arrow string", "The keys are integers, so use an integer.");
  return keyError(key, row);
}

/** The kind that can hold a column. A typed column of a signed type is signed, whatever its values. */
export function kindOf({ values }: KeyColumn): number {
  const stored = storedValues(values);
  if (isTypedArray(stored)) return typeOf(stored) === "BigUint64Array" ? KIND.unsigned : KIND.signed;
  if (!Array.isArray(stored) || typeof stored.find((key) => key !== null && key !== undefined) === "string") {
    return KIND.string;
  }
  return [KIND.signed, KIND.unsigned].find((kind) => stored.every((key) => fits(key, kind))) ?? KIND.decimal;
}

function storedValues(values: Values): Values {
  return values instanceof Dictionary ? values.entries.values : values;
}

/** Gets a column ready to be written as handles, for a table of this kind. Text is copied in at once. */
export function loadHandles(scratch: Scratch, column: KeyColumn, kind: number, onUnfitKey: OnUnfitKey): Handles {
  const { values, nulls, rows } = column;
  if (nulls) {
    for (let row = 0; row < rows; row++) if (nulls[row]) onUnfitKey(null, row);
  }

  const stored = storedValues(values);
  if (stored instanceof Utf8) {
    if (kind === KIND.string) return loadArrowStrings(scratch, stored, column);
    for (let row = 0; row < rows; row++) onUnfitKey(stored, row);
    return { text: NULL, write() {} };
  }
  const list = Array.isArray(values) ? values : integersOf({ values, width: 1 });
  if (isText(kind)) {
    const textAt = (row: number) => textOf(list[row], row, kind, onUnfitKey);
    return spanHandles(scratch, loadStrings(scratch, encodeKey, textAt, rows));
  }
  return isTypedArray(list)
    ? typedHandles(scratch, list, kind, onUnfitKey)
    : plainHandles(scratch, list, kind, onUnfitKey);
}

function typedHandles(scratch: Scratch, keys: TypedArray, kind: number, onUnfitKey: OnUnfitKey): Handles {
  return {
    text: NULL,
    flipsSign: (typeOf(keys) === "BigUint64Array") !== (kind === KIND.unsigned),
    write: (target, start, length) => writeWords(scratch, target, keys, start, length, onUnfitKey),
  };
}

function plainHandles(scratch: Scratch, keys: readonly unknown[], kind: number, onUnfitKey: OnUnfitKey): Handles {
  return {
    text: NULL,
    write(target, start, length) {
      for (let i = 0; i < length; i++) {
        const key = keys[start + i];
        if (!fits(key, kind)) onUnfitKey(key, start + i);
        if (isOfType(key, kind)) writeWord(scratch, scratch.u64.from(target, i), key);
      }
    },
  };
}

/** A key as text. A key that does not fit is reported, and is replaced by the empty string. */
function textOf(key: unknown, row: number, kind: number, onUnfitKey: OnUnfitKey): string {
  if (fits(key, kind)) return `${key}`;
  onUnfitKey(key, row);
  return "";
}

function spanHandles(scratch: Scratch, { bytes, offsets }: Spans): Handles {
  return {
    text: bytes,
    write: (target, start, length) =>
      hashKernels(scratch).offsetsToSpans(scratch.u32.from(offsets, start), length, target),
  };
}

function loadArrowStrings(scratch: Scratch, strings: Utf8, { values, rows }: KeyColumn): Handles {
  if (!(values instanceof Dictionary)) return spanHandles(scratch, loadUtf8(scratch, strings, rows));
  const { bytes, offsets } = loadUtf8(scratch, strings, values.size);
  const indices = scratch.u32.reserve(rows);
  scratch.writeBytes(indices, values.indices, 0, rows);
  return {
    text: bytes,
    write: (target, start, length) =>
      hashKernels(scratch).pickSpans(offsets, scratch.u32.from(indices, start), length, target),
  };
}
