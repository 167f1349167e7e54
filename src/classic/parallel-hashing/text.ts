// A text is a table with one symbol a row. The symbols of a string are its UTF-16 code units.

import { describe, typeError } from "../../errors";
import { allocate } from "../../input/arrays";
import type { Layout } from "../../input/layout";
import { checkRowCount, readTable, type Argument, type Table } from "../../input/table";
import { Dictionary, Utf8, type Meaning, type Part } from "../../input/values";
import { NANOSECONDS } from "../../join/side";

export function readText(text: unknown, layout: Layout, argument: Argument): Table {
  const table = readTable(typeof text === "string" ? codeUnitsOf(text, argument) : text, argument, layout);
  // Numbering the symbols would refuse the same values, but would call the argument `keys`.
  const checkSymbol = (value: unknown, row: number): void => {
    if (Object(value) !== value && typeof value !== "symbol") return;
    const cure = "Convert it to a number or a string.";
    throw typeError("ERR_INPUT_TYPE", `Row ${row} of ${argument.name} holds ${describe(value)}. ${cure}`);
  };
  for (const { values } of table.parts) if (Array.isArray(values)) values.forEach(checkSymbol);
  return table;
}

function codeUnitsOf(text: string, argument: Argument): Uint16Array {
  checkRowCount(text.length, 1, argument);
  const units = allocate(Uint16Array, text.length);
  for (let i = 0; i < units.length; i++) units[i] = text.charCodeAt(i);
  return units;
}

/** A number stands for itself, which spares a large alphabet most of its memory. Any other value is spelled out. */
export type Spelling = string | number;

/** What equal symbols share, whatever forms their tables came in. Names hold only within one table. */
export function spellSymbol({ parts, dimensions }: Table, row: number): Spelling {
  if (dimensions === 1) return spellComponent(parts[0], row, 0);
  let spelling = "";
  for (const part of parts) {
    for (let axis = 0; axis < part.width; axis++) {
      const component = String(spellComponent(part, row, axis));
      spelling += `${component.length} ${component}`;
    }
  }
  return spelling;
}

let decoder: TextDecoder | undefined;

function spellComponent(part: Part, row: number, axis: number): Spelling {
  const { values, width, nulls } = part;
  if (nulls?.[row]) return spellValue(null, {});
  if (values instanceof Dictionary) return spellComponent(values.entries, values.indices[row], 0);
  if (!(values instanceof Utf8)) return spellValue(values[row * width + axis], part);
  const bytes = bytesAt(values, row);
  decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  return part.isBinary ? `bytes ${bytes.join()}` : spellValue(decoder.decode(bytes.slice()), {});
}

/** Times and decimals are spelled in one unit, since two columns may store the same value in different ones. */
function spellValue(value: unknown, { time, unit, scale, isBoolean }: Meaning): Spelling {
  if (isBoolean) return `boolean ${Boolean(value)}`;
  if (time && unit) {
    if (Number.isNaN(value)) return "invalid date";
    return `${time === "date" ? "instant" : time} ${BigInt(value as number) * BigInt(NANOSECONDS[unit])}`;
  }
  if (scale === undefined) return typeof value === "number" ? value : `${typeof value} ${value}`;
  const digits = String(value).replace(/0+$/, "");
  return digits ? `decimal ${digits}e${String(value).length - digits.length - scale}` : "decimal 0";
}

function bytesAt({ chunks }: Utf8, row: number): Uint8Array {
  let chunk = 0;
  while (row >= chunks[chunk].offsets.length - 1) row -= chunks[chunk++].offsets.length - 1;
  const { offsets, bytes } = chunks[chunk];
  return bytes.subarray(offsets[row], offsets[row + 1]);
}
