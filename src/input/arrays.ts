// Recognizes typed arrays, from any realm, makes new ones, and packs plain arrays into them.

import { rangeError } from "../errors";

/** `Float16Array`, where the user's TypeScript library declares it. */
type HalfFloatArray = typeof globalThis extends { Float16Array: { prototype: infer Half } } ? Half : never;

/** A typed array of numbers. */
export type NumberArray =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | HalfFloatArray
  | Float32Array
  | Float64Array;

/** Any typed array. */
export type TypedArray = NumberArray | BigInt64Array | BigUint64Array;

type TypedArrayName = TypedArray[typeof Symbol.toStringTag];

/**
 * A new array of the built-in type of `T`, so a `Buffer` gives a `Uint8Array`. It lies in an `ArrayBuffer` of its own,
 * which is typed `any` because no other type allows both of two things: handing the array to a call such as `new Blob`
 * that refuses shared memory, and putting a plain `Uint32Array`, which may be shared, in the variable that held it.
 */
export type Fresh<T> = T extends { readonly [Symbol.toStringTag]: infer Name }
  ? Extract<ResultArray, { readonly [Symbol.toStringTag]: Name }>
  : never;

/** Before TypeScript 5.7 a typed array has no type of buffer, and so `slice` gives the very same type. */
type ResultArray = Uint8Array extends ReturnType<Uint8Array["slice"]> ? TypedArray : OverAnyBuffer;

// prettier-ignore
/** @ts-ignore An older TypeScript refuses this one line, and never uses it. */
type OverAnyBuffer = Int8Array<any> | Uint8Array<any> | Uint8ClampedArray<any> | Int16Array<any> | Uint16Array<any> | Int32Array<any> | Uint32Array<any> | Float32Array<any> | Float64Array<any> | BigInt64Array<any> | BigUint64Array<any> | HalfOverAnyBuffer;

/** @ts-ignore Only the newest libraries declare `Float16Array`. */
type HalfOverAnyBuffer = [HalfFloatArray] extends [never] ? never : Float16Array<any>;

/** `T`, unless that is a type parameter of the caller's. An overload that takes this leaves generic code to the next. */
export type Concrete<T> = T & (T extends TypedArray ? unknown : never);

/** {@link Fresh} for generic code, where the result must still be a `T`. It is also a view of any buffer. */
export type FreshAs<T> = T & {
  readonly buffer: any;
  readonly byteLength: number;
  readonly byteOffset: number;
  subarray(begin?: number, end?: number): any;
};

/** A new array of the kind of `T`, typed or plain. */
export type FreshList<T> = T extends readonly (infer Value)[] ? Value[] : Fresh<T>;

const readTag = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Int8Array.prototype), Symbol.toStringTag)!.get!;

/** The built-in type of a typed array. Unlike `instanceof`, this sees through realms and subclasses. */
export function typeOf(array: TypedArray): TypedArrayName {
  return readTag.call(array);
}

export function isTypedArray(value: unknown): value is TypedArray {
  return readTag.call(value) !== undefined;
}

export function isFloatArray(array: TypedArray): array is Float32Array | Float64Array {
  return typeOf(array)[0] === "F";
}

export function isSignedArray(array: TypedArray): boolean {
  return !typeOf(array).includes("U");
}

export function isBigIntArray(array: TypedArray): array is BigInt64Array | BigUint64Array {
  return typeOf(array)[0] === "B";
}

/** Runs `create`, which only allocates. Runtimes refuse memory with errors of their own, which have no code. */
export function allocating<Result>(create: () => Result): Result {
  try {
    return create();
  } catch (cause) {
    const message = "The runtime refused the memory for an array. Free memory or split the input.";
    throw rangeError("ERR_OUT_OF_MEMORY", message, { cause });
  }
}

/** A new array of zeros. Every array whose length follows the input comes from here. */
export function allocate<T>(Type: new (length: number) => T, length: number): T {
  return allocating(() => new Type(length));
}

/** The results of `convert` for all `values`, in a new array of this type. */
export function mapTo<T extends TypedArray, Value>(
  Type: new (length: number) => T,
  values: ArrayLike<Value>,
  convert: (value: Value, index: number) => T[number],
): T {
  const mapped = allocate(Type, values.length);
  for (let i = 0; i < mapped.length; i++) mapped[i] = convert(values[i], i);
  return mapped;
}

/** A new array of the same built-in type. */
export function allocateLike<T extends TypedArray>(array: T, length: number): T {
  return allocating(() => new globalThis[typeOf(array)](length) as T);
}

/** The elements at `indices`, in a new array of the same type. */
export function take<T extends TypedArray>(array: T, indices: Uint32Array): T {
  const taken = allocateLike(array, indices.length);
  for (let i = 0; i < indices.length; i++) taken[i] = array[indices[i]];
  return taken;
}

/** One component of rows that have `width` elements each. It is the array itself if that has no other. */
export function componentOf(array: TypedArray, width: number, axis: number): TypedArray {
  if (width === 1) return array;
  const component = allocateLike(array, array.length / width);
  for (let row = 0; row < component.length; row++) component[row] = array[row * width + axis];
  return component;
}

/** Newer runtimes have Float16Array, and Wasm has no such type. */
export function widenHalfFloats(array: TypedArray): TypedArray {
  return isFloatArray(array) && array.BYTES_PER_ELEMENT === 2 ? allocating(() => new Float32Array(array)) : array;
}

/** A typed copy of `values` if one holds them all exactly, and otherwise `values` itself. */
export function pack(values: readonly unknown[]): TypedArray | readonly unknown[] {
  if (typeof values[0] === "string") return values;
  return (typeof values[0] === "bigint" ? packBigInts(values) : packNumbers(values)) ?? values;
}

/** Gives the value that stands in for the null or undefined at a row. */
export type GapFiller = (row: number) => unknown;

export function packNumbers(values: readonly unknown[], fillGap?: GapFiller): Float64Array | undefined {
  const packed = allocate(Float64Array, values.length);
  for (let i = 0; i < packed.length; i++) {
    const value = values[i];
    if (typeof value === "number") packed[i] = value;
    else if (fillGap && !isPresent(value)) packed[i] = fillGap(i) as number;
    else return undefined;
  }
  return packed;
}

export function isPresent(value: unknown): boolean {
  return value !== null && value !== undefined;
}

export function packBigInts(
  values: readonly unknown[],
  fillGap?: GapFiller,
): BigInt64Array | BigUint64Array | undefined {
  const packed = allocate(BigInt64Array, values.length);
  let fitsSigned = true;
  let fitsUnsigned = true;
  for (let i = 0; i < packed.length; i++) {
    const value = values[i] ?? fillGap?.(i);
    if (typeof value !== "bigint") return undefined;
    packed[i] = value;
    fitsSigned &&= BigInt.asIntN(64, value) === value;
    fitsUnsigned &&= BigInt.asUintN(64, value) === value;
  }
  if (fitsSigned) return packed;
  return fitsUnsigned ? new BigUint64Array(packed.buffer) : undefined;
}
