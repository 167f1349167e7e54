// Addresses in scratch memory that know what they point to, as `Ptr<T>` does in the kernels.

import type { Scratch } from "./scratch";

declare const element: unique symbol;

/**
 * The address of an array of `Element`, such as `Ptr<"u32">`, or of a structure, such as `Ptr<"Sweep">`. At run time it
 * is a bare number, so it costs nothing and crosses between threads. Arithmetic loses the type: use `TypedMemory.from`.
 */
export type Ptr<Element extends string = string> = number & { readonly [element]: Element };

/** Stands for an array that is absent. No block lies at address 0. */
export const NULL = 0 as Ptr<never>;

/** The same bytes as another type, such as pairs of rows taken as 64-bit words. */
export function reinterpret<Element extends string>(pointer: Ptr): Ptr<Element> {
  return pointer as Ptr<Element>;
}

/** The typed array that holds each type of element. */
export interface Arrays<Buffer extends ArrayBufferLike = ArrayBufferLike> {
  u8: Uint8Array<Buffer>;
  u16: Uint16Array<Buffer>;
  u32: Uint32Array<Buffer>;
  i32: Int32Array<Buffer>;
  f32: Float32Array<Buffer>;
  u64: BigUint64Array<Buffer>;
  f64: Float64Array<Buffer>;
}

export type ElementType = keyof Arrays;

/** The layout of a class of the kernels. The build writes one for each, from the compiler's own offsets. */
export interface Struct<Name extends string, Fields> {
  readonly bytes: number;
  readonly fields: { readonly [Field in keyof Fields]-?: readonly [type: ElementType, offset: number] };
  write(scratch: Scratch, block: Ptr<Name>, values: Fields): void;
}
