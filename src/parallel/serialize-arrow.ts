// An Arrow vector travels as its buffers, since reading its rows is a job for the workers. A slice keeps the whole
// bitmaps and text of the vector that it was cut from, so those are trimmed to what its rows use.

import { isBigIntArray, isTypedArray, typeOf, type TypedArray } from "../input/arrays";
import {
  chunksOf,
  isNullAt,
  nameOfType,
  TYPE,
  validityOf,
  type ArrowChunk,
  type ArrowColumn,
  type DataType,
} from "../input/arrow";
import { dataViewOf, VIEW } from "../input/arrow-bytes";
import { poolTuning } from "../tuning";
import type { TimeSlicer } from "./runtime";

interface SerializedType extends Omit<DataType, "dictionary" | "children" | "ArrayType"> {
  readonly name: string;
  readonly dictionary?: SerializedType;
  readonly children?: readonly { readonly type: SerializedType }[];
  readonly arrayType?: ReturnType<typeof typeOf>;
}

interface SerializedChunk extends Pick<ArrowChunk, "stride" | "offset" | "length" | "nullCount"> {
  readonly type: SerializedType;
  readonly dictionary?: SerializedVector;
  readonly children: readonly SerializedChunk[];
  readonly nullBitmap?: TypedArray;
  readonly values?: TypedArray;
  readonly valueOffsets?: TypedArray;
  readonly variadicBuffers: readonly TypedArray[];
  /** How many bytes were trimmed from the start of each buffer of text. The offsets or views still count them. */
  readonly skipped: readonly number[];
}

export interface SerializedVector {
  readonly type: SerializedType;
  readonly data: readonly SerializedChunk[];
  readonly length: number;
}

/** `stage` copies a buffer to memory that the workers can read. */
export async function serializeVector(
  vector: ArrowColumn,
  stage: (array: TypedArray) => Promise<TypedArray>,
  slicer: TimeSlicer,
): Promise<SerializedVector> {
  const stageAny = (buffer: unknown): Promise<TypedArray> | undefined =>
    isTypedArray(buffer) ? stage(buffer) : undefined;
  const serializeType = once((type: DataType): SerializedType => {
    const { typeId, precision, unit, scale, bitWidth, byteWidth, listSize, stride, ArrayType } = type;
    const sample = typeof ArrayType === "function" ? new ArrayType(0) : undefined;
    const arrayType = isTypedArray(sample) ? typeOf(sample) : undefined;
    const dictionary = type.dictionary && serializeType(type.dictionary);
    const children = type.children?.map((field) => ({ type: serializeType(field.type) }));
    const sizes = { precision, unit, scale, bitWidth, byteWidth, listSize, stride };
    return { typeId, ...sizes, name: nameOfType(type), dictionary, children, arrayType };
  });
  // Chunks may share a dictionary, and dictionaries may share chunks.
  const serializeChunk = once(async (chunk: ArrowChunk): Promise<SerializedChunk> => {
    const { stride, offset, length, nullCount } = chunk;
    const { values, buffers, skipped } = await trimValues(chunk, slicer);
    return {
      type: serializeType(chunk.type),
      stride,
      offset: offset & 7,
      length,
      nullCount,
      dictionary: chunk.dictionary && (await serializeWhole(chunk.dictionary)),
      children: await mapInTurn(chunk.children ?? [], serializeChunk),
      nullBitmap: await stageAny(trimBitmap(validityOf(chunk), chunk)),
      values: await stageAny(values),
      valueOffsets: await stageAny(chunk.valueOffsets),
      variadicBuffers: await mapInTurn(buffers, stage),
      skipped,
    };
  });
  const serializeWhole = once(async (whole: ArrowColumn): Promise<SerializedVector> => {
    const chunks = whole.length > poolTuning.maxPickedRows ? chunksOf(whole) : chunksOf(whole).map(withOwnEntries);
    const data = await mapInTurn(chunks, serializeChunk);
    return { type: serializeType(whole.type), data, length: whole.length };
  });
  return serializeWhole(vector);
}

/** A short slice of a long dictionary gets one entry a row in its place. Only apache-arrow's vectors have slices. */
function withOwnEntries(chunk: ArrowChunk): ArrowChunk {
  const { length, nullCount, values } = chunk;
  const whole = chunk.dictionary as (ArrowColumn & { slice?(start: number, end: number): ArrowColumn }) | undefined;
  if (!whole?.slice || whole.length <= poolTuning.entriesPerPick * length) return chunk;
  const indices = Array.from({ length }, (_, row) => (isNullAt(chunk, row) ? 0 : Number(values[row])));
  // A bad index is left for the worker to name.
  if (!indices.every((index) => index >= 0 && index < whole.length)) return chunk;
  const data = indices.flatMap((index) => whole.slice!(index, index + 1).data);
  const dictionary = { type: whole.type, data, length, isValid: unavailable, get: unavailable };
  return { ...chunk, nullCount, values: Uint32Array.from(indices.keys()), dictionary };
}

function trimBitmap(bitmap: TypedArray | undefined, { offset, length }: ArrowChunk): TypedArray | undefined {
  return bitmap?.subarray(offset >>> 3, Math.ceil((offset + length) / 8));
}

async function trimValues(
  chunk: ArrowChunk,
  slicer: TimeSlicer,
): Promise<{ values?: TypedArray; buffers: readonly TypedArray[]; skipped: readonly number[] }> {
  const { type, length, values, valueOffsets, variadicBuffers = [] } = chunk;
  if (type.typeId === TYPE.bool) return { values: trimBitmap(values, chunk), buffers: [], skipped: [] };
  if (values && valueOffsets?.length > length) {
    const start = Math.max(0, Number(valueOffsets[0]));
    return { values: values.subarray(start, Number(valueOffsets[length])), buffers: [], skipped: [start] };
  }
  if (variadicBuffers.length === 0 || !values) return { values, buffers: [], skipped: [] };

  const starts = variadicBuffers.map((buffer) => buffer.length);
  const ends = variadicBuffers.map(() => 0);
  const views = dataViewOf(values);
  await slicer.each(Math.min(length, Math.floor(views.byteLength / VIEW.bytes)), (row) => {
    const size = views.getInt32(row * VIEW.bytes, true);
    const buffer = views.getUint32(row * VIEW.bytes + VIEW.buffer, true);
    if (size <= VIEW.maxInline || buffer >= starts.length) return;
    const start = views.getUint32(row * VIEW.bytes + VIEW.start, true);
    starts[buffer] = Math.min(starts[buffer], start);
    ends[buffer] = Math.max(ends[buffer], start + size);
  });
  return { values, buffers: variadicBuffers.map((buffer, i) => buffer.subarray(starts[i], ends[i])), skipped: starts };
}

/** Restores, in place, what the Arrow reader expects. A worker never calls `get`. */
export function reviveVector(vector: SerializedVector): ArrowColumn {
  const reviveType = once((type: SerializedType): void => {
    Object.assign(type, { toString: () => type.name, ArrayType: type.arrayType && globalThis[type.arrayType] });
    if (type.dictionary) reviveType(type.dictionary);
    for (const field of type.children ?? []) reviveType(field.type);
  });
  const reviveChunk = once((chunk: SerializedChunk): void => {
    reviveType(chunk.type);
    if (chunk.skipped.some(Boolean)) discountSkipped(chunk);
    if (chunk.dictionary) reviveWhole(chunk.dictionary);
    chunk.children.forEach(reviveChunk);
  });
  const reviveWhole = once((whole: SerializedVector): ArrowColumn => {
    reviveType(whole.type);
    whole.data.forEach(reviveChunk);
    return Object.assign(whole, { isValid: unavailable, get: unavailable });
  });
  return reviveWhole(vector);
}

/** Makes the offsets or views, which are the pool's own copies, point into the trimmed buffers. */
function discountSkipped({ values, valueOffsets, variadicBuffers, skipped }: SerializedChunk): void {
  if (variadicBuffers.length === 0) {
    const offsets = valueOffsets!;
    const toOffset = isBigIntArray(offsets) ? BigInt : Number;
    for (let row = 0; row < offsets.length; row++) offsets[row] = toOffset(Number(offsets[row]) - skipped[0]);
    return;
  }
  const views = dataViewOf(values!);
  for (let view = 0; view + VIEW.bytes <= views.byteLength; view += VIEW.bytes) {
    if (views.getInt32(view, true) <= VIEW.maxInline) continue;
    const shift = skipped[views.getUint32(view + VIEW.buffer, true)] ?? 0;
    views.setUint32(view + VIEW.start, views.getUint32(view + VIEW.start, true) - shift, true);
  }
}

async function mapInTurn<From, To>(items: readonly From[], convert: (item: From) => Promise<To>): Promise<To[]> {
  const results: To[] = [];
  for (const item of items) results.push(await convert(item));
  return results;
}

function unavailable(): never {
  throw new Error("A serialized vector is read through its buffers only.");
}

function once<From, To>(convert: (from: From) => To): (from: From) => To {
  const done = new Map<From, To>();
  return (from) => {
    if (!done.has(from)) done.set(from, convert(from));
    return done.get(from)!;
  };
}
