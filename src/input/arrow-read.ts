// Converts an Arrow column to the forms of `values.ts`, from its buffers.

import { typeError } from "../errors";
import { allocate, allocateLike, allocating, isTypedArray, mapTo, take, type TypedArray } from "./arrays";
import {
  bitAt,
  brokenError,
  chunksOf,
  decodeHalf,
  nameOfType,
  nestedWidthOf,
  SHORT_BUFFER,
  TYPE,
  validityOf,
} from "./arrow";
import type { ArrowChunk, ArrowColumn, DataType } from "./arrow";
import { readDecimals, readFixedBinary, readText, readViews } from "./arrow-bytes";
import { Dictionary, meaningOf, Utf8, type Meaning, type Part, type TimeUnit, type Values } from "./values";

export const HALF_PRECISION = 0;

/** The `DateUnit` and `TimeUnit` enums of Schema.fbs. */
const DATE_UNITS: readonly TimeUnit[] = ["days", "milliseconds"];
const TIME_UNITS: readonly TimeUnit[] = ["seconds", "milliseconds", "microseconds", "nanoseconds"];

export function readArrow(vector: ArrowColumn, name: string): Part {
  return readChunks(vector.type, chunksOf(vector), name);
}

/** The components of a Struct or FixedSizeList. A null row is null in each of them. */
export function readNested(vector: ArrowColumn, name: string): Part[] {
  const type: DataType = vector.type;
  const chunks = checkChunks(type, chunksOf(vector), name);
  const rows = vector.length;
  const nulls = readNulls(chunks, rows, name);
  const isList = type.typeId === TYPE.fixedSizeList;
  const width = isList ? nestedWidthOf(vector)! : 1;
  const children = type.children!.map((field, index) => {
    const pieces = chunks.map(({ children, length }) => headOf(children?.[index], length * width, name));
    return readChunks(field.type, pieces, name);
  });
  if (!isList) return children.map((child) => withNulls(child, nulls));

  const [items] = children;
  const { values } = items;
  if (!isTypedArray(values)) throw unreadError(type, name);
  if (!nulls && !items.nulls) return [{ ...items, width }];
  // Only a part of width 1 can have nulls.
  const starts = allocate(Uint32Array, rows).map((_, row) => row * width);
  return Array.from({ length: width }, (_, axis) => {
    const own = items.nulls && take(items.nulls.subarray(axis), starts);
    return withNulls({ ...items, values: take(values.subarray(axis), starts), nulls: own }, nulls);
  });
}

/** A child may be longer than its parent needs. */
function headOf(child: ArrowChunk | undefined, length: number, name: string): ArrowChunk {
  if (!child || child.length < length) throw brokenError(name, "a child is shorter than its parent");
  return { ...child, length, nullCount: child.nullCount };
}

function withNulls(part: Part, nulls: Uint8Array | undefined): Part {
  return nulls ? { ...part, nulls: part.nulls?.map((isNull, row) => isNull | nulls[row]) ?? nulls } : part;
}

/** The chunks that have rows. apache-arrow's `concat` joins vectors of any types. */
function checkChunks(type: DataType, all: readonly ArrowChunk[], name: string): ArrowChunk[] {
  const chunks = all.filter(({ length }) => length > 0);
  const mismatch = chunks.find((chunk) => chunk.type !== type && nameOfType(chunk.type) !== nameOfType(type));
  if (mismatch) throw brokenError(name, `it mixes ${nameOfType(type)} with ${nameOfType(mismatch.type)}`);
  return chunks;
}

function readNulls(chunks: readonly ArrowChunk[], rows: number, name: string): Uint8Array | undefined {
  return chunks.some(validityOf) ? unpackBits(chunks, rows, validityOf, 1, name) : undefined;
}

function readChunks(type: DataType, all: readonly ArrowChunk[], name: string): Part {
  const chunks = checkChunks(type, all, name);
  const rows = chunks.reduce((sum, { length }) => sum + length, 0);
  if (type.typeId === TYPE.null)
    return { values: allocate(Uint8Array, rows), width: 1, nulls: allocate(Uint8Array, rows).fill(1) };
  const nulls = readNulls(chunks, rows, name);
  if (type.typeId === TYPE.dictionary) return readDictionary(type, chunks, rows, nulls, name);
  return { values: readValues(type, chunks, rows, name), width: 1, nulls, ...meaningOfType(type) };
}

function meaningOfType({ typeId, unit = 0, scale }: DataType): Meaning {
  switch (typeId) {
    case TYPE.date:
      return { time: "instant", unit: DATE_UNITS[unit] };
    case TYPE.timestamp:
      return { time: "instant", unit: TIME_UNITS[unit] };
    case TYPE.time:
      return { time: "timeOfDay", unit: TIME_UNITS[unit] };
    case TYPE.duration:
      return { time: "duration", unit: TIME_UNITS[unit] };
    case TYPE.bool:
      return { isBoolean: true };
    case TYPE.decimal:
      return { scale };
    case TYPE.binary:
    case TYPE.largeBinary:
    case TYPE.fixedSizeBinary:
    case TYPE.binaryView:
      return { isBinary: true };
    default:
      return {};
  }
}

function readValues(type: DataType, chunks: readonly ArrowChunk[], rows: number, name: string): Values {
  switch (type.typeId) {
    case TYPE.bool:
      return unpackBits(chunks, rows, (chunk) => chunk.values as Uint8Array, 0, name);
    case TYPE.utf8:
    case TYPE.largeUtf8:
    case TYPE.binary:
    case TYPE.largeBinary:
      return new Utf8(chunks.map((chunk) => readText(chunk, name)));
    case TYPE.utf8View:
    case TYPE.binaryView:
      return new Utf8(chunks.map((chunk) => readViews(chunk, name)));
    case TYPE.fixedSizeBinary:
      return new Utf8(chunks.map((chunk) => readFixedBinary(chunk, name)));
    case TYPE.decimal:
      return readDecimals(chunks, rows, name);
    case TYPE.float: {
      const values = joinNumbers(type, chunks, rows, name);
      return type.precision === HALF_PRECISION ? mapTo(Float32Array, values as Uint16Array, decodeHalf) : values;
    }
    case TYPE.int:
    case TYPE.date:
    case TYPE.time:
    case TYPE.timestamp:
    case TYPE.duration:
      return joinNumbers(type, chunks, rows, name);
    default:
      throw unreadError(type, name);
  }
}

function unreadError(type: DataType, name: string): TypeError {
  return typeError(
    "ERR_INPUT_TYPE",
    `${name} has the Arrow type ${nameOfType(type)}, which semisort does not read. Convert it to numbers or Utf8.`,
  );
}

/** One byte a row, from bitmaps that start at the lowest bit, each bit xor `flip`. A missing bitmap gives zeros. */
function unpackBits(
  chunks: readonly ArrowChunk[],
  rows: number,
  bitmapOf: (chunk: ArrowChunk) => Uint8Array | undefined,
  flip: number,
  name: string,
): Uint8Array {
  const bytes = allocate(Uint8Array, rows);
  let start = 0;
  for (const chunk of chunks) {
    const { offset, length } = chunk;
    const bitmap = bitmapOf(chunk);
    if (bitmap && 8 * bitmap.length < offset + length) throw brokenError(name, SHORT_BUFFER);
    if (bitmap) {
      for (let i = 0; i < length; i++) bytes[start + i] = bitAt(bitmap, offset + i) ^ flip;
    }
    start += length;
  }
  return bytes;
}

/** The values of all chunks, without the padding that buffers may have. One chunk is not copied. */
function joinNumbers(type: DataType, chunks: readonly ArrowChunk[], rows: number, name: string): TypedArray {
  const pieces = chunks.map((chunk) => {
    const values = numbersOf(chunk);
    if (isTypedArray(values) && values.length >= chunk.length) return values.subarray(0, chunk.length);
    throw brokenError(name, SHORT_BUFFER);
  });
  if (pieces.length === 1) return pieces[0];
  const joined = pieces.length > 0 ? allocateLike(pieces[0], rows) : new (type.ArrayType ?? Float64Array)(0);
  pieces.reduce((start, piece) => (joined.set(piece as never, start), start + piece.length), 0);
  return joined;
}

/** Up to version 15, the library holds 64-bit dates and timestamps as two 32-bit halves. */
function numbersOf({ values, stride }: ArrowChunk): TypedArray {
  return stride === 2 ? new BigInt64Array(allocating(() => values.slice()).buffer, 0, values.length >>> 1) : values;
}

/**
 * Lays the chunks' dictionaries end to end, and says where each starts. Chunks may share a dictionary, extend it or
 * replace it. The longest go first, so that one which was later extended is found at the start of its extension.
 */
function joinDictionaries(chunks: readonly ArrowChunk[]): {
  pieces: ArrowChunk[];
  size: number;
  starts: Map<unknown, number>;
} {
  const pieces: ArrowChunk[] = [];
  const starts = new Map<unknown, number>();
  const placeOfHead = new Map<ArrowChunk, { index: number; start: number }>();
  let size = 0;
  const dictionaries = new Set(chunks.flatMap(({ dictionary }) => dictionary ?? []));
  for (const dictionary of [...dictionaries].sort((a, b) => b.data.length - a.data.length)) {
    const wanted = chunksOf(dictionary);
    let place = placeOfHead.get(wanted[0]);
    if (!place || wanted.some((piece, i) => piece !== pieces[place!.index + i])) {
      place = { index: pieces.length, start: size };
      placeOfHead.set(wanted[0], place);
      for (const piece of wanted) pieces.push(piece);
      size += dictionary.length;
    }
    starts.set(dictionary, place.start);
  }
  return { pieces, size, starts };
}

function readDictionary(
  type: DataType,
  chunks: readonly ArrowChunk[],
  rows: number,
  nulls: Uint8Array | undefined,
  name: string,
): Part {
  const { pieces, size, starts } = joinDictionaries(chunks);
  const entries = readChunks(type.dictionary!, pieces, name);
  if (size === 0 && (rows === 0 || nulls?.every(Boolean)))
    return { values: allocate(Uint8Array, rows), width: 1, nulls };
  if (entries.nulls) nulls ??= allocate(Uint8Array, rows);

  const indices = allocate(Uint32Array, rows);
  let row = 0;
  for (const { values, length, dictionary } of chunks) {
    const start = starts.get(dictionary)!;
    const limit = dictionary?.length ?? 0;
    for (let i = 0; i < length; i++, row++) {
      if (nulls?.[row]) continue;
      const index = Number(values[i]);
      if (!(index >= 0 && index < limit)) throw brokenError(name, `row ${row} points outside its dictionary`);
      indices[row] = start + index;
      if (entries.nulls) nulls![row] = entries.nulls[indices[row]];
    }
  }
  return { values: new Dictionary(indices, entries, size), width: 1, nulls, ...meaningOf(entries) };
}
