// Reads a column of hashes that are written as text, or held as Arrow's binary values.

import { describe, rangeError, typeError } from "../errors";
import { allocate } from "./arrays";
import { isArrowVector, TYPE } from "./arrow";
import { Dictionary, Utf8, type Part } from "./values";

/** Whether input is one column of strings. */
export function isTextColumn(input: unknown): boolean {
  if (Array.isArray(input)) return typeof input[0] === "string";
  if (!isArrowVector(input)) return false;
  const { typeId, dictionary } = input.type as { typeId: number; dictionary?: { typeId: number } };
  const { utf8, largeUtf8, utf8View, binary, largeBinary, binaryView, fixedSizeBinary } = TYPE;
  const textTypes: number[] = [utf8, largeUtf8, utf8View, binary, largeBinary, binaryView, fixedSizeBinary];
  return textTypes.includes(dictionary?.typeId ?? typeId);
}

export function isTextPart({ values }: Part): boolean {
  if (values instanceof Dictionary) return isTextPart(values.entries);
  return values instanceof Utf8 || typeof values[0] === "string";
}

/** The bytes that the rows spell, row after row. An odd number of digits gains a leading zero. */
export function readHexadecimal(
  part: Part,
  rows: number,
  nameOf: (row: number) => string,
): { bytes: Uint8Array; digits: number } {
  const texts = textsOf(part);
  const textAt = (row: number): string => {
    const text = part.nulls?.[row] ? null : texts[row];
    if (typeof text === "string" && text !== "") return text;
    throw typeError(
      "ERR_COORDINATE",
      `${nameOf(row)} is ${describe(text)}, not a hexadecimal string. Mend or drop it.`,
    );
  };
  const digits = textAt(0).length;
  const bytes = allocate(Uint8Array, rows * Math.ceil(digits / 2));
  for (let row = 0, next = 0; row < rows; row++) {
    const text = textAt(row);
    if (text.length !== digits) {
      const fault = `${nameOf(row)} has ${text.length} digits, but the first has ${digits}`;
      throw rangeError("ERR_INPUT_SHAPE", `${fault}. Pad them to one length with leading zeros.`);
    }
    let all = 0;
    for (let at = -(digits % 2); at < digits; at += 2) {
      const byte = (at < 0 ? 0 : digitAt(text, at) << 4) | digitAt(text, at + 1);
      bytes[next++] = byte;
      all |= byte;
    }
    if (all >= 0) continue;
    throw rangeError("ERR_COORDINATE", `${nameOf(row)} is ${describe(text)}. Use only the digits 0 to 9 and a to f.`);
  }
  return { bytes, digits };
}

const DIGITS = /* @__PURE__ */ Int8Array.from({ length: 128 }, (_, code) =>
  "0123456789abcdef".indexOf(String.fromCharCode(code).toLowerCase()),
);

/** The value of a digit, or -1. */
function digitAt(text: string, at: number): number {
  const code = text.charCodeAt(at);
  return code < DIGITS.length ? DIGITS[code] : -1;
}

function textsOf({ values, isBinary }: Part): ArrayLike<unknown> {
  if (values instanceof Dictionary) {
    const entries = textsOf(values.entries);
    return Array.from(values.indices, (index) => entries[index]);
  }
  if (!(values instanceof Utf8)) return values;
  const spell = isBinary ? (byte: number): string => byte.toString(16).padStart(2, "0") : String.fromCharCode;
  return values.chunks.flatMap(({ offsets, bytes }) =>
    Array.from(offsets.subarray(1), (end, row) => {
      let text = "";
      for (let at = offsets[row]; at < end; at++) text += spell(bytes[at]);
      return text;
    }),
  );
}
