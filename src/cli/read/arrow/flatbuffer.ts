// As much of FlatBuffers as it takes to find and check Arrow's messages. Reading out of bounds is an error.

import { ensure } from "../columnar";

/** A table in a FlatBuffer. A field that is left out is 0, or empty. */
export class FlatTable {
  private constructor(
    readonly bytes: Buffer,
    readonly start: number,
  ) {}

  static root(bytes: Buffer): FlatTable {
    return new FlatTable(bytes, bytes.readUInt32LE(0));
  }

  byte(field: number): number {
    const at = this.find(field);
    return at && this.bytes.readUInt8(at);
  }

  int(field: number): number {
    const at = this.find(field);
    return at && this.bytes.readInt32LE(at);
  }

  long(field: number): number {
    const at = this.find(field);
    return at && this.longAt(at);
  }

  text(field: number): string {
    return Buffer.from(this.items(field, 1).map((at) => this.bytes[at])).toString();
  }

  table(field: number): FlatTable {
    return new FlatTable(this.bytes, this.follow(this.find(field)));
  }

  /** The long at the start of each struct in a vector. */
  longs(field: number, stride: number): number[] {
    return this.items(field, stride).map((at) => this.longAt(at));
  }

  tables(field: number): FlatTable[] {
    return this.items(field, 4).map((at) => new FlatTable(this.bytes, this.follow(at)));
  }

  /** Where each item of a vector is. */
  items(field: number, stride: number): number[] {
    if (!this.find(field)) return [];
    const vector = this.follow(this.find(field));
    const length = this.bytes.readUInt32LE(vector);
    ensure(vector + length * stride < this.bytes.length, "a list runs past its header");
    return Array.from({ length }, (_, at) => vector + 4 + at * stride);
  }

  private find(field: number): number {
    const vtable = this.start - this.bytes.readInt32LE(this.start);
    const slot = 4 + 2 * field;
    const offset = slot < this.bytes.readUInt16LE(vtable) ? this.bytes.readUInt16LE(vtable + slot) : 0;
    return offset && this.start + offset;
  }

  private follow(at: number): number {
    return at + this.bytes.readUInt32LE(at);
  }

  private longAt(at: number): number {
    return Number(this.bytes.readBigUInt64LE(at));
  }
}
