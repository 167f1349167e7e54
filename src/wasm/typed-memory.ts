import { allocating } from "../input/arrays";
import type { Arrays, ElementType, Ptr } from "./pointer";
import type { Scratch } from "./scratch";

interface ArrayType<Array> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer): Array;
}

/** Scratch memory as elements of one type. Every index and length here counts elements, never bytes. */
export class TypedMemory<Element extends ElementType> {
  /** The bytes of one element. */
  readonly size: number;
  private readonly shift: number;

  /** The whole memory, for a hot loop that starts from `indexOf`. Growth replaces it, so fetch it after `reserve`. */
  all!: Arrays<ArrayBuffer>[Element];

  constructor(
    private readonly scratch: Scratch,
    private readonly Type: ArrayType<Arrays<ArrayBuffer>[Element]>,
  ) {
    this.size = Type.BYTES_PER_ELEMENT;
    this.shift = Math.log2(this.size);
  }

  attach(buffer: ArrayBuffer): void {
    this.all = new this.Type(buffer);
  }

  /** A block with arbitrary contents, which lasts until the frame ends. */
  reserve(length: number): Ptr<Element> {
    return this.scratch.reserveBytes(this.size * length) as Ptr<Element>;
  }

  /** A block with every byte set to `byte`: 0 gives zeros, and 0xff the kernels' `NONE`. */
  reserveFilled(length: number, byte: 0 | 0xff): Ptr<Element> {
    const block = this.reserve(length);
    this.fill(block, length, byte);
    return block;
  }

  /** A block that holds a copy of `source`. */
  reserveCopy(source: Arrays[Element]): Ptr<Element> {
    const block = this.reserve(source.length);
    this.write(block, source, 0, source.length);
    return block;
  }

  /** Gives the block that was reserved last a new length. */
  resize(block: Ptr<Element>, length: number): void {
    this.scratch.resizeBytes(block, this.size * length);
  }

  /** The array that starts `index` elements further on. */
  from(array: Ptr<Element>, index: number): Ptr<Element> {
    return (array + this.size * index) as Ptr<Element>;
  }

  /** Where an array starts in `all`. */
  indexOf(array: Ptr<Element>): number {
    return array >>> this.shift;
  }

  get(array: Ptr<Element>, index: number): Arrays[Element][number] {
    return this.all[this.indexOf(array) + index];
  }

  set(array: Ptr<Element>, index: number, value: Arrays[Element][number]): void {
    this.all[this.indexOf(array) + index] = value;
  }

  /** A typed array over a block. It is good until the next `reserve`. */
  view(array: Ptr<Element>, length: number): Arrays<ArrayBuffer>[Element] {
    const start = this.indexOf(array);
    return this.all.subarray(start, start + length) as Arrays<ArrayBuffer>[Element];
  }

  fill(array: Ptr<Element>, length: number, byte: 0 | 0xff): void {
    this.scratch.fillBytes(array, this.size * length, byte);
  }

  copy(target: Ptr<Element>, source: Ptr<Element>, length: number): void {
    this.scratch.copyBytes(target, source, this.size * length);
  }

  /** Copies in `length` elements of `source`, from `start` on. */
  write(target: Ptr<Element>, source: Arrays[Element], start: number, length: number): void {
    this.scratch.writeBytes(target, source, start, length);
  }

  /** Copies out `length` elements, to a new array or to the start of `out`. */
  read(source: Ptr<Element>, length: number): Arrays<ArrayBuffer>[Element];
  read(source: Ptr<Element>, length: number, out?: Arrays[Element]): Arrays[Element];
  read(source: Ptr<Element>, length: number, out?: Arrays[Element]): Arrays[Element] {
    out ??= this.scratch.claimResult(this, length);
    const start = this.indexOf(source);
    if (!out) return allocating(() => this.all.slice(start, start + length) as Arrays[Element]);
    if (length > 0) this.scratch.readBytes(source, out.subarray(0, length));
    return out;
  }
}
