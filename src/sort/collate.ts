// A collator is slow, so it sees each string of a column once. The column is replaced by the ranks that it gives them.

import { allocate, isTypedArray, take } from "../input/arrays";
import { decodeText } from "../input/arrow-values";
import { Dictionary, Utf8, type Part } from "../input/values";
import { withScratch } from "../wasm/scratch";
import { rankBy, readOrdered } from "./plain";
import { rankRows } from "./rows";

/** Numbers in the collator's order for a part that holds text, and otherwise a part in the order that it had. */
export function collate(given: Part, rows: number, collator: Intl.Collator, name: string): Part {
  const part = readOrdered(given, name);
  const { values, nulls } = part;
  if (isTypedArray(values) || part.isBinary) return part;
  if (values instanceof Dictionary) {
    const entries = collate(values.entries, values.size, collator, name);
    return { ...part, values: new Dictionary(values.indices, entries, values.size) };
  }
  // A sort by code unit finds the distinct strings, however many they are, and decodes none.
  const codes = withScratch((scratch) => rankRows(scratch, part, rows, name));
  const places = allocate(Uint32Array, rows);
  const isSeen = allocate(Uint8Array, rows);
  const distinct: string[] = [];
  const isFirst = (row: number): boolean => {
    if (nulls?.[row] || isSeen[codes[row]]) return false;
    isSeen[codes[row]] = 1;
    places[codes[row]] = distinct.length;
    return true;
  };
  if (values instanceof Utf8) {
    let row = 0;
    for (const { offsets, bytes } of values.chunks) {
      for (let i = 1; i < offsets.length; i++) {
        if (isFirst(row++)) distinct.push(decodeText(bytes, offsets[i - 1], offsets[i]));
      }
    }
  } else {
    for (let row = 0; row < rows; row++) if (isFirst(row)) distinct.push(values[row] as string);
  }
  return {
    values: take(
      rankBy(distinct, (a, b) => collator.compare(a, b)),
      take(places, codes),
    ),
    width: 1,
    nulls,
  };
}
