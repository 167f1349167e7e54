// Converts tables to and from bytes. The reader trusts nothing: whatever it accepts, no lookup can read outside the table.

import { hashKernels, WINDOW } from "../../../build/hash";
import { allocating } from "../../input/arrays";
import { damaged, MAGIC, seal, unseal, type StoredBytes, type StoredForm } from "../../input/stored-bytes";
import { MAX_KEYS } from "../../keys/read";
import { isText } from "./keys";
import { ENTRY, HEADER_BYTES, KIND, layOut, PART, readHeader } from "./table";
import { PerfectTable, VERSION, type Header, type Owner } from "./table";

export type { StoredBytes };

/** The most parts in a table, and the most slots and buckets in a part. */
const MAX_COUNT = 2 ** 16;

function formOf(owner: Owner): StoredForm {
  const lengthOf = (bytes: Uint8Array) => layOut(readHeader(bytes)).end;
  return { owner, version: VERSION, headerBytes: HEADER_BYTES, lengthOf, kernels: hashKernels };
}

/** A copy of a table's bytes, with the checksum filled in. */
export function tableToBytes({ bytes }: PerfectTable): Uint8Array<ArrayBuffer> {
  const copy = allocating(() => bytes.slice());
  return seal(copy, hashKernels);
}

/** The table in a copy of `source`, once every check has passed. */
export function tableFromBytes(source: StoredBytes, owner: Owner): PerfectTable {
  const form = formOf(owner);
  const table = new PerfectTable(unseal(source, form));
  if (!isSoundHeader(table.header)) throw damaged(form, "its header is impossible");
  if (!hasSoundParts(table)) throw damaged(form, "its parts do not fit together");
  if (!hasSoundEntries(table)) throw damaged(form, "an entry is out of range");
  return table;
}

function isSoundHeader({ magic, version, kind, size, parts, rows, textBytes }: Header): boolean {
  const hasKeys = magic === MAGIC.KeyIndex;
  return (
    version === VERSION &&
    kind <= KIND.string &&
    parts <= MAX_COUNT &&
    (hasKeys ? size <= rows && rows <= MAX_KEYS : rows === 0) &&
    (textBytes === 0 || (hasKeys && isText(kind)))
  );
}

function hasSoundParts({ header, parts, spares }: PerfectTable): boolean {
  const startsAt = (at: number, starts: number[]) => starts.every((start, field) => parts[at + field] === start);
  const last = PART.next * header.parts;
  if (!startsAt(0, [0, 0, 0]) || !startsAt(last, [header.size, header.buckets, header.spares, 0])) return false;

  for (let at = 0; at < last; at += PART.next) {
    const countOf = (field: number) => parts[at + PART.next + field] - parts[at + field];
    const [keys, buckets, spareCount] = [PART.firstSlot, PART.firstBucket, PART.firstSpare].map(countOf);
    if (keys < 1 || buckets < 1 || spareCount < WINDOW - 1) return false;
    if (keys + spareCount > MAX_COUNT || buckets > MAX_COUNT) return false;
    const firstSpare = parts[at + PART.firstSpare];
    if (spares.subarray(firstSpare, firstSpare + spareCount).some((place) => place >= keys)) return false;
  }
  return true;
}

function hasSoundEntries({ header, entries }: PerfectTable): boolean {
  const hasText = isText(header.kind);
  for (let at = 0; at < entries.length; at += ENTRY.next) {
    if (entries[at + ENTRY.row] >= header.rows) return false;
    const end = entries[at + ENTRY.handle + 1];
    if (hasText && (entries[at + ENTRY.handle] > end || end > header.textBytes)) return false;
  }
  return true;
}
