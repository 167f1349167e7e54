// The zip archive that a workbook is. fflate's own reader holds a whole archive or ignores its directory, and verifies
// no checksum, so only the inflating is left to it.

import { closeSync, openSync, readSync, statSync } from "node:fs";
import { crc32 } from "node:zlib";
import { Inflate } from "fflate";
import { Failure, quote } from "../../failure";
import { checkWorkbookHeap } from "../../limits";

/** A file in an archive, as the directory describes it. */
export interface Entry {
  readonly archive: string;
  readonly name: string;
  readonly size: number;
  readonly packedSize: number;
  /** Where its local header starts. */
  readonly offset: number;
  readonly isStored: boolean;
  readonly checksum: number;
}

const LOCAL_HEADER_LENGTH = 30;
const DIRECTORY_HEADER = { signature: 0x02014b50, length: 46 };
const END_RECORD_LENGTH = 22;
const ZIP64_LOCATOR = { signature: "PK\x06\x07", length: 20 };
const ZIP64_END_RECORD_LENGTH = 56;
/** The end record may be followed by a comment of up to 64 KiB. */
const TAIL_BYTES = ZIP64_LOCATOR.length + END_RECORD_LENGTH + 0xffff;

/** Stands for a size or an offset that is kept in 64 bits elsewhere. */
const SEE_ZIP64 = 0xffffffff;
const ZIP64_FIELD = 1;

/** Deflate packs by at most about 1,000 to 1, so a slice unpacks to 16 MiB at worst. */
const SLICE_BYTES = 2 ** 14;
/** More than any block of deflate takes before it gives a byte. */
const BLOCK_BYTES = 2 ** 17;

/** Reads the directory, and unpacks nothing. */
export function listEntries(archive: string): Entry[] {
  try {
    const entries: Entry[] = [];
    for (let header = readDirectory(archive); header.length > 0;) {
      if (header.readUInt32LE() !== DIRECTORY_HEADER.signature) throw new RangeError();
      entries.push(readEntry(archive, header));
      const variableLength = header.readUInt16LE(28) + header.readUInt16LE(30) + header.readUInt16LE(32);
      header = header.subarray(DIRECTORY_HEADER.length + variableLength);
    }
    return entries;
  } catch (error) {
    throw error instanceof RangeError ? damage("its directory cannot be read") : error;
  }
}

/** The bytes of an entry, a piece at a time. It fails, at the latest after the last, if they are not as stated. */
export function* unpack(entry: Entry): Generator<Uint8Array> {
  let [size, checksum] = [0, 0];
  try {
    for (const piece of entry.isStored ? slicesOf(entry) : inflate(slicesOf(entry))) {
      if ((size += piece.length) > entry.size) break;
      checksum = crc32(piece, checksum);
      yield piece;
    }
  } catch (error) {
    throw damage(`${quote(entry.name)} cannot be unpacked (${(error as Error).message})`);
  }
  if (size === entry.size && checksum === entry.checksum) return;
  throw damage(`${quote(entry.name)} does not match its size and checksum`);
}

/** The error for a workbook whose bytes are not as they were written. */
export function damage(cause: string): Failure {
  return new Failure(`The workbook is damaged: ${cause}. Fetch or save it again.`);
}

function readDirectory(archive: string): Buffer {
  const { size } = statSync(archive);
  const tail = readAt(archive, Math.max(0, size - TAIL_BYTES), Math.min(size, TAIL_BYTES));
  const end = tail.lastIndexOf("PK\x05\x06", -END_RECORD_LENGTH, "latin1");
  if (end < 0) throw new Failure("The workbook is cut short. Fetch or save it again.");
  let [length, offset] = [tail.readUInt32LE(end + 12), tail.readUInt32LE(end + 16)];
  const locator = end - ZIP64_LOCATOR.length;
  if (tail.toString("latin1", locator, locator + 4) === ZIP64_LOCATOR.signature) {
    const record = readAt(archive, readUint64(tail, locator + 8), ZIP64_END_RECORD_LENGTH);
    [length, offset] = [readUint64(record, 40), readUint64(record, 48)];
  }
  if (offset + length > size) throw new RangeError();
  checkWorkbookHeap(length);
  return readAt(archive, offset, length);
}

function readEntry(archive: string, header: Buffer): Entry {
  const nameEnd = DIRECTORY_HEADER.length + header.readUInt16LE(28);
  const name = header.toString("utf8", DIRECTORY_HEADER.length, nameEnd);
  const nextWide = zip64Reader(header.subarray(nameEnd, nameEnd + header.readUInt16LE(30)));
  const [size, packedSize, offset] = [24, 20, 42]
    .map((at) => header.readUInt32LE(at))
    .map((value) => (value === SEE_ZIP64 ? nextWide() : value));
  const [isStored, checksum] = [header.readUInt16LE(10) === 0, header.readUInt32LE(16)];
  return { archive, name, size, packedSize, offset, isStored, checksum };
}

/** Gives the 64-bit numbers in an entry's extra fields, one after another. */
function zip64Reader(fields: Buffer): () => number {
  let taken = 0;
  return () => {
    let at = 0;
    while (fields.readUInt16LE(at) !== ZIP64_FIELD) at += 4 + fields.readUInt16LE(at + 2);
    return readUint64(fields, at + 4 + 8 * taken++);
  };
}

function* slicesOf({ archive, offset, packedSize }: Entry): Generator<Uint8Array> {
  const header = readAt(archive, offset, LOCAL_HEADER_LENGTH);
  const start = offset + LOCAL_HEADER_LENGTH + header.readUInt16LE(26) + header.readUInt16LE(28);
  for (let at = 0; at < packedSize; at += SLICE_BYTES) {
    yield readAt(archive, start + at, Math.min(SLICE_BYTES, packedSize - at));
  }
}

function* inflate(slices: Iterable<Uint8Array>): Generator<Uint8Array> {
  const pieces: Uint8Array[] = [];
  const inflater = new Inflate((piece) => piece.length > 0 && pieces.push(piece));
  let idleBytes = 0;
  for (const slice of slices) {
    inflater.push(slice);
    // The inflater would hoard whatever follows the end of its stream.
    idleBytes = pieces.length > 0 ? 0 : idleBytes + slice.length;
    if (idleBytes > BLOCK_BYTES) return;
    yield* pieces.splice(0);
  }
}

/** Opens the file each time, so that a reading which is abandoned leaves nothing open. */
function readAt(file: string, position: number, length: number): Buffer {
  const [bytes, descriptor] = [Buffer.allocUnsafe(length), openSync(file, "r")];
  try {
    if (readSync(descriptor, bytes, 0, length, position) < length) throw new RangeError("the file ends too soon");
    return bytes;
  } finally {
    closeSync(descriptor);
  }
}

function readUint64(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64LE(at));
}
