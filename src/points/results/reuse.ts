// The option `reuse`: an earlier result gives up its buffers, so that a call in every frame makes no garbage.

import { describe, typeError } from "../../errors";
import { allocate, isTypedArray, typeOf, type Fresh } from "../../input/arrays";

type ResultArray = Uint32Array | Int32Array | Float64Array;

interface ResultType<Array> {
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): Array;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Array;
}

/** A buffer that was too small is replaced by one with this many times the room that is needed. */
const SPARE_ROOM = 1.25;

/** Refuses what cannot be an array of an earlier result. Its whole buffer is about to be written over. */
export function checkReused(name: string, array: unknown, type: string): void {
  if (isTypedArray(array) && typeOf(array) === type && array.byteOffset === 0) return;
  throw typeError(
    "ERR_OPTION",
    `${name} must be the ${type} of an earlier result of this call, not ${describe(array)}. Pass that result whole.`,
  );
}

/** An array for a result, with arbitrary contents. It lies in the buffer of `reused`, if that is given and has room. */
export function allocateResult<Array extends ResultArray>(
  Type: ResultType<Array>,
  length: number,
  reused?: ResultArray,
): Fresh<Array> {
  if (!reused) return allocate(Type as never, length) as Fresh<Array>;
  const hasRoom = reused.buffer.byteLength >= Math.max(length, 1) * Type.BYTES_PER_ELEMENT;
  const { buffer } = hasRoom ? reused : (allocate(Type as never, Math.ceil(SPARE_ROOM * length) + 1) as Array);
  return new Type(buffer, 0, length) as never;
}
