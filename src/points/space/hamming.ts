// Points as strings of bits. A point's bits are those of its axes in order, each from the most significant down, so
// "01ff", the bytes [1, 255] and the 16-bit integer 511 are one point.

import { describe, rangeError, typeError } from "../../errors";
import { allocateLike, isFloatArray, mapTo, type TypedArray } from "../../input/arrays";
import { isTextPart, readHexadecimal } from "../../input/hexadecimal";
import { readNumbers } from "../../input/numbers";
import type { Table } from "../../input/table";
import type { Part } from "../../input/values";

/** Points in one part of integers. `digits` is the length of a string, if they were text. */
type Bits = Table<TypedArray> & { readonly digits?: number };

/** The points as one part of integers. Text becomes bytes. */
export function readBits({ rows, dimensions, parts }: Table, name: string): Bits {
  if (rows === 0) return inOnePart(new Uint8Array(0), rows, dimensions);
  if (dimensions === 1 && isTextPart(parts[0])) {
    const { bytes, digits } = readHexadecimal(parts[0], rows, (row) => `Point ${row} of ${name}`);
    return { ...inOnePart(bytes, rows, bytes.length / rows), digits };
  }
  const axes = parts.map((part) => readIntegers(part, name));
  if (axes.length === 1) return inOnePart(axes[0], rows, dimensions);
  const values = allocateLike(axes[0], rows * dimensions);
  axes.forEach((column, axis) => {
    if (column.BYTES_PER_ELEMENT !== values.BYTES_PER_ELEMENT) {
      const widths = `${8 * column.BYTES_PER_ELEMENT} bits, but axis 0 has ${8 * values.BYTES_PER_ELEMENT}`;
      throw typeError("ERR_INPUT_TYPE", `Axis ${axis} of ${name} has ${widths}. Give all axes one type.`);
    }
    for (let row = 0; row < rows; row++) values[row * dimensions + axis] = column[row];
  });
  return inOnePart(values, rows, dimensions);
}

function inOnePart(values: TypedArray, rows: number, dimensions: number): Table<TypedArray> {
  return { rows, dimensions, parts: [{ values, width: dimensions }] };
}

function readIntegers(part: Part, name: string): TypedArray {
  const refuse = (fault: string): Error =>
    typeError(
      "ERR_INPUT_TYPE",
      `${fault}. Under "hamming", pass a typed array of integers, bigints of 64 bits, or one hexadecimal string a point.`,
    );
  const { values } = readNumbers(part, {
    nullError: (row) =>
      typeError("ERR_COORDINATE", `Point ${row} of ${name} has a null coordinate. Fill it in or drop the point.`),
    textError: () => refuse(`${name} has strings in one of several axes`),
    readPlain(plain) {
      const row = plain.findIndex((value) => typeof value !== "bigint" || value < -(2n ** 63n) || value >= 2n ** 64n);
      if (row >= 0) throw refuse(`Point ${row} of ${name} has the coordinate ${describe(plain[row])}`);
      return { values: mapTo(BigUint64Array, plain as bigint[], BigInt) };
    },
  });
  if (isFloatArray(values)) throw refuse(`${name} holds floats or plain numbers, which have no set number of bits`);
  return values;
}

export function bytesPerPoint({ dimensions, parts }: Table<TypedArray>): number {
  return dimensions * parts[0].values.BYTES_PER_ELEMENT;
}

/** The set in the type of `model`, whose points must have as many bits. */
export function recastBits<Named extends Bits & { readonly name: string }>(set: Named, model: Named): Named {
  const [own, wanted] = [set, model].map((side) => (side.digits ? 4 * side.digits : 8 * bytesPerPoint(side)));
  // An odd number of digits gains a leading zero beside integers, which is all that a stored index keeps of them.
  if (set.digits && model.digits ? own !== wanted : bytesPerPoint(set) !== bytesPerPoint(model)) {
    throw rangeError(
      "ERR_INPUT_SHAPE",
      `A point of ${model.name} has ${wanted} bits, but one of ${set.name} has ${own}. They must agree.`,
    );
  }
  const [given, like] = [set.parts[0].values, model.parts[0].values];
  if (given.constructor === like.constructor) return set;
  const values = allocateLike(like, set.rows * model.dimensions);
  const [source, target] = [given, values].map(
    (array) => new Uint8Array(array.buffer, array.byteOffset, given.byteLength),
  );
  // An integer lies in memory from its least significant byte up, and flipping an index's low bits reverses that.
  const flip = (given.BYTES_PER_ELEMENT - 1) ^ (like.BYTES_PER_ELEMENT - 1);
  for (let at = 0; at < target.length; at++) target[at] = source[(at ^ flip) >>> 0];
  return { ...set, ...inOnePart(values, set.rows, model.dimensions) };
}
