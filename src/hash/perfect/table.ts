// A table is its stored bytes, laid out as docs/hashing.md says, with views for reading them in JavaScript.

import { IndexEntry, Part, Sections, WINDOW } from "../../../build/hash";
import { CHECKSUM_BYTES, MAGIC, padded } from "../../input/stored-bytes";
import { reinterpret, type Ptr, type Struct } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";

/** How keys are held. A set with both negative integers and ones from 2^63 up needs 65 bits, so it is held as text. */
export const KIND = { unsigned: 0, signed: 1, decimal: 2, string: 3 };

/** The class that a table belongs to. */
export type Owner = "PerfectHash" | "KeyIndex";

/** The format that is written, and the newest that is read. */
export const VERSION = 1;

/** The 32-bit words that the bytes start with. */
export const FIELDS = [
  "magic",
  "version",
  "kind",
  "seed",
  "size",
  "parts",
  "buckets",
  "spares",
  "rows",
  "textBytes",
] as const;

/** The fields, by name. */
export type Header = Record<(typeof FIELDS)[number], number>;

export const HEADER_BYTES = 4 * FIELDS.length;

/** Where each field of a structure is, in 32-bit words. The following structure starts at `next`. */
function wordOffsets<Fields>({ bytes, fields }: Struct<string, Fields>): Record<keyof Fields | "next", number> {
  const offsets = Object.entries<readonly [string, number]>(fields).map(([name, [, offset]]) => [name, offset / 4]);
  return Object.fromEntries([...offsets, ["next", bytes / 4]]);
}

export const PART = /* @__PURE__ */ wordOffsets(Part);

/** An entry's `handle` is two words: the halves of an integer, or the start and end of a string. */
export const ENTRY = /* @__PURE__ */ wordOffsets(IndexEntry);

/** Where each section starts, in bytes. The table of parts follows the header. */
export type Layout = Record<"spares" | "pilots" | "entries" | "text" | "checksum" | "end", number>;

/** The layout that a header calls for. It is exact even for absurd counts. */
export function layOut(header: Header): Layout {
  const spares = HEADER_BYTES + Part.bytes * (header.parts + 1);
  const pilots = spares + 2 * header.spares;
  const entries = padded(pilots + header.buckets);
  const text = entries + (header.magic === MAGIC.KeyIndex ? IndexEntry.bytes * header.size : 0);
  const checksum = padded(text + header.textBytes);
  return { spares, pilots, entries, text, checksum, end: checksum + CHECKSUM_BYTES };
}

/** Tells the kernels where the sections are, for a table whose bytes are at `image`. */
export function placeSections(scratch: Scratch, image: Ptr<"u8">, header: Header, layout: Layout): Ptr<"Sections"> {
  return scratch.place(Sections, {
    partCount: header.parts,
    parts: reinterpret<"Part">(scratch.u8.from(image, HEADER_BYTES)),
    pilots: scratch.u8.from(image, layout.pilots),
    spares: reinterpret<"u16">(scratch.u8.from(image, layout.spares)),
    entries: reinterpret<"IndexEntry">(scratch.u8.from(image, layout.entries)),
    text: scratch.u8.from(image, layout.text),
  });
}

/** The header as it stands, unchecked. */
export function readHeader(bytes: Uint8Array): Header {
  const view = new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);
  return Object.fromEntries(FIELDS.map((field, index) => [field, view.getUint32(4 * index, true)])) as Header;
}

/** A perfect hash and, for a `KeyIndex`, its entries. */
export class PerfectTable {
  readonly header: Header;
  readonly layout: Layout;
  readonly parts: Uint32Array;
  readonly spares: Uint16Array;
  readonly pilots: Uint8Array;
  readonly entries: Uint32Array;
  readonly text: Uint8Array;

  /** `bytes` must be the whole of a buffer that nothing else refers to. Its checksum is not looked at. */
  constructor(readonly bytes: Uint8Array<ArrayBuffer>) {
    const { buffer } = bytes;
    const header = readHeader(bytes);
    const layout = layOut(header);
    this.header = header;
    this.layout = layout;
    this.parts = new Uint32Array(buffer, HEADER_BYTES, PART.next * (header.parts + 1));
    this.spares = new Uint16Array(buffer, layout.spares, header.spares);
    this.pilots = new Uint8Array(buffer, layout.pilots, header.buckets);
    this.entries = new Uint32Array(buffer, layout.entries, (layout.text - layout.entries) / 4);
    this.text = new Uint8Array(buffer, layout.text, header.textBytes);
  }

  /** The slot of a hash, given its halves. It repeats assembly/perfect/format.ts, as Wasm cannot read these arrays. */
  slotOf(low: number, high: number): number {
    const { parts } = this;
    const part = PART.next * (Math.imul(high >>> 16, this.header.parts) >>> 16);
    const next = part + PART.next;
    const firstBucket = parts[part + PART.firstBucket];
    const pilot = this.pilots[firstBucket + bucketOf(high, parts[next + PART.firstBucket] - firstBucket)];

    const firstSlot = parts[part + PART.firstSlot];
    const firstSpare = parts[part + PART.firstSpare];
    const keys = parts[next + PART.firstSlot] - firstSlot;
    const windows = keys + parts[next + PART.firstSpare] - firstSpare - (WINDOW - 1);
    const multiplier = Math.imul(2 * (16 * parts[part + PART.salt] + (pilot >>> 4)) + 1, 0x9e3779b1);
    const mixed = Math.imul(low ^ Math.imul(high, multiplier), multiplier) >>> 0;
    const place = (((mixed / 2 ** 32) * windows) | 0) + (pilot % WINDOW);
    return firstSlot + (place < keys ? place : this.spares[firstSpare + place - keys]);
  }
}

function bucketOf(high: number, buckets: number): number {
  const even = high & 0xffff;
  const square = Math.imul(even, even) >>> 16;
  const cube = Math.imul(square, even) >>> 16;
  return Math.imul((even + 3 * square + 4 * cube) >>> 3, buckets) >>> 16;
}
