// Takes values back out of an Arrow column that has been read, and so checked.

import { typeError } from "../errors";
import { bitAt, chunksOf, decodeHalf, isNullAt, nameOfType, TYPE, type ArrowChunk, type ArrowColumn } from "./arrow";
import { HALF_PRECISION } from "./arrow-read";

export type ValueReader = (row: number) => unknown;

/** Numbers, booleans and strings come from the buffers. The rest have a form that only the library's `get` knows. */
export function arrowValueReader(vector: ArrowColumn): ValueReader {
  const chunks = chunksOf(vector).filter(({ length }) => length > 0);
  const dictionaries = new Map<ArrowColumn, ValueReader>();
  const starts = [0];
  const readers = chunks.map((chunk, index): ValueReader => {
    starts.push(starts[index] + chunk.length);
    const read = chunkReader(chunk, dictionaries);
    if (!read) return (row) => getValue(vector, starts[index] + row);
    return chunk.nullCount > 0 ? (row) => (isNullAt(chunk, row) ? null : read(row)) : read;
  });
  if (readers.length === 1) return readers[0];
  return (row) => {
    let low = 0;
    let high = readers.length;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (starts[middle] <= row) low = middle;
      else high = middle;
    }
    return readers[low](row - starts[low]);
  };
}

function chunkReader(chunk: ArrowChunk, dictionaries: Map<ArrowColumn, ValueReader>): ValueReader | undefined {
  const { type, offset, values, valueOffsets, dictionary } = chunk;
  switch (type.typeId) {
    case TYPE.int:
      return (row) => values[row];
    case TYPE.float:
      return type.precision === HALF_PRECISION ? (row) => decodeHalf(values[row] as number) : (row) => values[row];
    case TYPE.bool:
      return (row) => bitAt(values as Uint8Array, offset + row) === 1;
    case TYPE.utf8:
    case TYPE.largeUtf8:
      return (row) => decodeText(values as Uint8Array, Number(valueOffsets[row]), Number(valueOffsets[row + 1]));
    case TYPE.dictionary: {
      if (!dictionary) return undefined;
      const entryAt = dictionaries.get(dictionary) ?? remembering(arrowValueReader(dictionary));
      dictionaries.set(dictionary, entryAt);
      return (row) => entryAt(Number(values[row]));
    }
    default:
      return undefined;
  }
}

function remembering(read: ValueReader): ValueReader {
  const known: unknown[] = [];
  return (row) => (known[row] ??= read(row));
}

/** It is made when first needed, because jsdom has none and the package must still load there. */
let decoder: TextDecoder | undefined;

/** Up to this length V8 joins strings flat, and that is quicker than a call of the decoder. */
const MAX_JOINED_LENGTH = 12;

export function decodeText(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  let at = start;
  if (end - start <= MAX_JOINED_LENGTH) while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
  if (at === end) return text;
  decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  // Browsers do not decode shared memory, and `slice` copies out of it.
  return decoder.decode(bytes.slice(start, end));
}

/** The library throws for a value that it has no exact number for, among others. */
function getValue(vector: ArrowColumn, row: number): unknown {
  try {
    return vector.get(row);
  } catch (cause) {
    throw typeError(
      "ERR_INPUT_TYPE",
      `Arrow's own get fails on row ${row} of this ${nameOfType(vector.type)} column. Use argsort or factorize, which give row numbers.`,
      { cause },
    );
  }
}
