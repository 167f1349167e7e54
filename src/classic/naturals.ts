// The papers hash and group integers from 0 to U - 1. This maps any keys to such integers, one to one.

import { classicKernels } from "../../build/classic";
import { componentOf, isBigIntArray, isTypedArray, typeOf, type TypedArray } from "../input/arrays";
import type { Table } from "../input/table";
import { codeRows } from "../keys/code-rows";
import type { Random } from "../random";
import { reinterpret, type Ptr } from "../wasm/pointer";
import { withScratch, type Scratch } from "../wasm/scratch";

/** An array of unsigned 64-bit words, one for each row, for each component of the keys. Without rows there are none. */
export function loadComponents(scratch: Scratch, { rows, parts }: Table, random: Random): Ptr<"u64">[] {
  if (rows === 0) return [];
  return parts.flatMap((part) => {
    const { values, width, nulls } = part;
    if (!isTypedArray(values) || nulls) return loadCodes(scratch, { rows, dimensions: 1, parts: [part] }, random);
    return Array.from({ length: width }, (_, axis) => loadNumbers(scratch, componentOf(values, width, axis)));
  });
}

/** One unsigned 64-bit word for each whole key. */
export function loadNaturals(scratch: Scratch, table: Table, random: Random): Ptr<"u64"> {
  if (table.rows === 0) return scratch.u64.reserve(0);
  return table.dimensions === 1 ? loadComponents(scratch, table, random)[0] : loadCodes(scratch, table, random);
}

/** Integers are kept, and shifted up if any is negative. If any number is not an integer, all are taken by their bits. */
export function loadNumbers(scratch: Scratch, values: TypedArray): Ptr<"u64"> {
  const { length } = values;
  const words = scratch.u64.reserve(length);
  if (isBigIntArray(values)) {
    scratch.writeBytes(words, values, 0, length);
    if (typeOf(values) === "BigInt64Array") classicKernels(scratch).raiseToNaturals(words, length);
    return words;
  }
  const floats = reinterpret<"f64">(words);
  scratch.f64.view(floats, length).set(values);
  if (classicKernels(scratch).floatsToWords(floats, length) === length) {
    classicKernels(scratch).raiseToNaturals(words, length);
  } else {
    // The failed conversion has overwritten the first floats.
    scratch.f64.view(floats, length).set(values);
    classicKernels(scratch).canonicalizeFloat64(floats, length);
  }
  return words;
}

/** Keys that no word holds, such as strings, are numbered as by `factorize`. */
function loadCodes(scratch: Scratch, table: Table, random: Random): Ptr<"u64"> {
  const codes = withScratch((other) => other.u32.read(codeRows(other, table, random).codes, table.rows));
  return loadNumbers(scratch, codes);
}
