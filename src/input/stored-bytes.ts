// What all stored forms share: a magic number and a version in the first two words, and a checksum in the last eight bytes.

import { describe, rangeError, typeError } from "../errors";
import { tuning } from "../tuning";
import type { Ptr } from "../wasm/pointer";
import { withScratch, type Scratch } from "../wasm/scratch";
import { allocating } from "./arrays";

/** What `toBytes` gave, in a buffer or in a view of any part of one. */
export type StoredBytes = ArrayBufferView | ArrayBufferLike;

/** The bytes "SSPH", "SSKI" and "SSPI", as little-endian words. */
export const MAGIC = { PerfectHash: 0x48505353, KeyIndex: 0x494b5353, PointIndex: 0x49505353 };

export const CHECKSUM_BYTES = 8;

/** How one class is stored. */
export interface StoredForm {
  readonly owner: keyof typeof MAGIC;
  /** The format that is written, and the newest that is read. */
  readonly version: number;
  readonly headerBytes: number;
  /** The length that a header calls for. */
  lengthOf(bytes: Uint8Array): number;
  /** Each class brings a module that it needs anyway, so that its bundle carries no other. */
  kernels(scratch: Scratch): { addToChecksum(words: Ptr<"u64">, length: number, checksum: Ptr<"u64">): void };
}

/** A length, rounded up to whole words of the checksum. */
export function padded(bytes: number): number {
  return 8 * Math.ceil(bytes / 8);
}

/** Fills in the checksum. */
export function seal(bytes: Uint8Array<ArrayBuffer>, kernels: StoredForm["kernels"]): Uint8Array<ArrayBuffer> {
  bytes.set(checksumOf(bytes, kernels), bytes.length - CHECKSUM_BYTES);
  return bytes;
}

/** A copy of `source`, if it is of this form and whole. Its contents may still be forged. */
export function unseal(source: StoredBytes, form: StoredForm): Uint8Array<ArrayBuffer> {
  // The copy comes first, since shared memory could change after it was checked.
  const bytes = copyOf(source);
  if (bytes.length < form.headerBytes) throw damaged(form, `its ${bytes.length} bytes are too few for a header`);

  const [magic, version] = new Uint32Array(bytes.buffer, 0, 2);
  const owner = Object.entries(MAGIC).find(([, own]) => own === magic)?.[0];
  if (!owner) throw damaged(form, "it does not start with the magic number");
  if (owner !== form.owner) throw unreadable(form, `it is a ${owner}. Use ${owner}.fromBytes`);
  if (version > form.version) {
    const fault = `it has format version ${version}, and this release reads up to ${form.version}. Update semisort`;
    throw unreadable(form, fault);
  }
  const length = form.lengthOf(bytes);
  if (bytes.length !== length) throw damaged(form, `it has ${bytes.length} bytes, but its header calls for ${length}`);
  if (checksumOf(bytes, form.kernels).some((byte, i) => byte !== bytes[length - CHECKSUM_BYTES + i])) {
    throw damaged(form, "its checksum is wrong");
  }
  return bytes;
}

export function unreadable({ owner }: StoredForm, fault: string, options?: ErrorOptions): RangeError {
  return rangeError("ERR_STORED_BYTES", `bytes is not a ${owner} that can be read: ${fault}.`, options);
}

export function damaged(form: StoredForm, fault: string, options?: ErrorOptions): RangeError {
  return unreadable(form, `${fault}. Pass all that toBytes gave, unchanged, or build it again`, options);
}

function copyOf(source: StoredBytes): Uint8Array<ArrayBuffer> {
  const isView = ArrayBuffer.isView(source);
  if (!isView && !/^\[object (Shared)?ArrayBuffer]$/.test(Object.prototype.toString.call(source))) {
    throw typeError("ERR_INPUT_TYPE", `bytes must be a Uint8Array or an ArrayBuffer, not ${describe(source)}.`);
  }
  const buffer = isView ? source.buffer : source;
  // A detached buffer has no length, and cannot be viewed.
  if (buffer.byteLength === 0) return new Uint8Array(0);
  return allocating(() => new Uint8Array(buffer, isView ? source.byteOffset : 0, source.byteLength).slice());
}

function checksumOf(bytes: Uint8Array, kernels: StoredForm["kernels"]): Uint8Array {
  const length = bytes.length - CHECKSUM_BYTES;
  return withScratch((scratch) => {
    const checksum = scratch.u64.reserveFilled(1, 0);
    const block = scratch.u64.reserve(tuning.blockBytes / scratch.u64.size);
    for (let start = 0; start < length; start += tuning.blockBytes) {
      const size = Math.min(tuning.blockBytes, length - start);
      scratch.writeBytes(block, bytes, start, size);
      kernels(scratch).addToChecksum(block, size / scratch.u64.size, checksum);
    }
    return new Uint8Array(scratch.u64.read(checksum, 1).buffer);
  });
}
