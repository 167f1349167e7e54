// Builds a perfect hash: it hashes the keys, partitions them into parts, drops repeats, finds each part's pilots, and
// packs the result into its stored form. assembly/perfect/build.ts explains the search for pilots.

import { hashKernels, Sections, WINDOW, WORKSPACE_BYTES } from "../../../build/hash";
import { rangeError } from "../../errors";
import { readOptions } from "../../input/options";
import { checkRowCount, type Argument } from "../../input/table";
import { MAGIC } from "../../input/stored-bytes";
import { randomFor, spellSeed, type Seed } from "../../random";
import { portionOf, type Chunk } from "../../wasm/chunks";
import { NULL, reinterpret, type Ptr } from "../../wasm/pointer";
import { withScratch, type Scratch } from "../../wasm/scratch";
import { readKeyColumn } from "../integer-keys";
import { checkTimeUnit } from "../time-units";
import { isText, kindOf, loadHandles, keyTypeError, type StaticKeys } from "./keys";
import { FIELDS, HEADER_BYTES, KIND, layOut, PART, PerfectTable, placeSections, VERSION } from "./table";
import type { Header, Owner } from "./table";

/** The options of `PerfectHash.build` and `KeyIndex.build`. */
export interface BuildOptions {
  /** With the same keys and seed, the bytes are the same. */
  readonly seed?: Seed;
}

// These decide which bytes a seed gives, so they are not in tuning.ts.

/** Parts have from half this many keys to this many, on average: few enough for a search to stay in cache. */
const PART_KEYS = 16_384;

/** One spare slot, at 16 bits, for this many keys. Without spares the last keys would hardly find a free slot. */
const KEYS_PER_SPARE = 200;

/** About one seed in 2^11 fails on the largest set of strings that fits, and fewer fail on any other input. */
const MAX_SEEDS = 64;

/** Building a `KeyIndex` takes 37 bytes of scratch memory a key, so it holds fewer keys than other calls take. */
const INDEXED_KEYS: Argument = { name: "keys", defaultDimensions: 1, maxRows: () => 110e6 };

interface Keys {
  readonly rows: number;
  readonly handles: Ptr<"u64">;
  readonly text: Ptr<"u8">;
}

/** The hashes of the distinct keys and their first rows, sorted by part. */
interface Partition {
  readonly hashes: Ptr<"u64">;
  readonly firstRows: Ptr<"u32">;
  /** Where each part starts, and where the last one ends. */
  readonly starts: readonly number[];
}

/** All that building a part needs, besides a workspace. Every address is fixed before any part is built. */
interface Plan {
  readonly partCount: number;
  readonly sections: Ptr<"Sections">;
  /** The `Part` structures, as words that `PART` names. */
  readonly parts: Ptr<"u32">;
  readonly hashes: Ptr<"u64">;
  readonly pilots: Ptr<"u8">;
  readonly spares: Ptr<"u16">;
  readonly bucketCounts: Ptr<"u32">;
}

export function buildTable(input: StaticKeys, options: BuildOptions | undefined, owner: Owner): PerfectTable {
  const firstSeed = seedWord(readOptions(`${owner}.build`, options, ["seed"]).seed);
  const column = readKeyColumn(input);
  const { rows } = column;
  if (owner === "KeyIndex") checkRowCount(rows, 1, INDEXED_KEYS);
  let kind = kindOf(column);
  return withScratch((scratch) => {
    const { text, write } = loadHandles(scratch, column, kind, (key, row) => {
      throw keyTypeError(key, kind, row);
    });
    const keys = { rows, text, handles: scratch.u64.reserve(rows) };
    write(keys.handles, 0, rows);
    // The same keys give the same bytes in any type of array.
    if (kind === KIND.signed && !hashKernels(scratch).hasTopBit(keys.handles, rows)) kind = KIND.unsigned;

    for (let attempt = 0; attempt < MAX_SEEDS; attempt++) {
      const table = scratch.frame(() => buildWithSeed(scratch, keys, owner, kind, (firstSeed + attempt) >>> 0));
      if (!table) continue;
      checkTimeUnit(table, column, owner);
      return table;
    }
    throw rangeError("ERR_OPTION", "These keys were made to collide under this seed. Leave seed out, or change it.");
  });
}

/** The 32-bit FNV-1a hash of the seed's digits. A stream from `randomFor` may differ between releases. */
function seedWord(seed: Seed | undefined): number {
  if (seed === undefined) return randomFor(seed).next();
  const digits = [...spellSeed(seed)];
  return digits.reduce((hash, digit) => Math.imul(hash ^ digit.charCodeAt(0), 0x01000193), 0x811c9dc5) >>> 0;
}

function buildWithSeed(
  scratch: Scratch,
  keys: Keys,
  owner: Owner,
  kind: number,
  seed: number,
): PerfectTable | undefined {
  const partition = partitionKeys(scratch, keys, seed);
  if (!partition) return undefined;
  const plan = planParts(scratch, partition);
  scratch.parallelFor(buildParts, plan, scratch.split(partition.starts[plan.partCount], plan.partCount));
  if (scratch.u32.read(plan.bucketCounts, plan.partCount).includes(0)) return undefined;
  return pack(scratch, keys, partition, plan, { magic: MAGIC[owner], kind, seed });
}

/** A power of two, so that neighbouring parts of a finer partition join into one. */
function partsFor(keys: number): number {
  let parts = Math.min(keys, 1);
  while (parts * PART_KEYS < keys) parts *= 2;
  return parts;
}

function partitionKeys(scratch: Scratch, keys: Keys, seed: number): Partition | undefined {
  const workspace = reinterpret<"Workspace">(scratch.u8.reserve(WORKSPACE_BYTES));
  const { rows, handles, text } = keys;
  const parts = partsFor(rows);
  const hashes = scratch.u64.reserve(rows);
  const firstRows = scratch.u32.reserve(rows);
  const ends = scratch.u32.reserveFilled(parts, 0);
  scratch.frame(() => {
    const unsorted = scratch.u64.reserve(rows);
    hashKernels(scratch).hashHandles(handles, text, rows, seed, unsorted);
    hashKernels(scratch).partitionHashes(unsorted, rows, parts, ends, hashes, firstRows);
  });

  const starts = [0];
  for (let part = 0, start = 0; part < parts; part++) {
    const end = scratch.u32.get(ends, part);
    const partHashes = scratch.u64.from(hashes, start);
    const partRows = scratch.u32.from(firstRows, start);
    const count = hashKernels(scratch).dropRepeats(partHashes, partRows, end - start, handles, text, workspace);
    if (count < 0) return undefined;
    scratch.u64.copy(scratch.u64.from(hashes, starts[part]), partHashes, count);
    scratch.u32.copy(scratch.u32.from(firstRows, starts[part]), partRows, count);
    starts.push(starts[part] + count);
    start = end;
  }
  // Without the repeats, fewer parts may do.
  const joined = parts / partsFor(starts[parts]) || 1;
  return { hashes, firstRows, starts: starts.filter((_, part) => part % joined === 0) };
}

function planParts(scratch: Scratch, { hashes, starts }: Partition): Plan {
  const partCount = starts.length - 1;
  const parts = scratch.u32.reserveFilled(PART.next * starts.length, 0);
  let spareCount = 0;
  for (let part = 1; part <= partCount; part++) {
    const partAt = scratch.u32.indexOf(parts) + PART.next * part;
    spareCount += Math.ceil((starts[part] - starts[part - 1]) / KEYS_PER_SPARE) + WINDOW - 1;
    scratch.u32.all[partAt + PART.firstSlot] = starts[part];
    scratch.u32.all[partAt + PART.firstSpare] = spareCount;
  }
  const pilots = scratch.u8.reserve(starts[partCount]);
  const spares = scratch.u16.reserve(spareCount);
  const sections = scratch.place(Sections, {
    partCount,
    parts: reinterpret<"Part">(parts),
    pilots,
    spares,
    entries: NULL,
    text: NULL,
  });
  return { partCount, sections, parts, hashes, pilots, spares, bucketCounts: scratch.u32.reserve(partCount) };
}

/** Parts give the same bytes in whatever order they are built. */
export function buildParts(scratch: Scratch, plan: Plan, chunk: Chunk): void {
  const workspace = reinterpret<"Workspace">(scratch.u8.reserve(WORKSPACE_BYTES));
  const [firstPart, endPart] = portionOf(chunk, plan.partCount);
  for (let part = firstPart; part < endPart; part++) {
    hashKernels(scratch).buildPart(plan.sections, part, plan.hashes, workspace, plan.bucketCounts);
  }
}

/** Closes the gaps between the parts' pilots, and notes where each part's now start. */
function joinPilots(scratch: Scratch, { partCount, parts, pilots, bucketCounts }: Plan): void {
  for (let part = 0, total = 0; part < partCount; part++) {
    const partAt = scratch.u32.indexOf(parts) + PART.next * part;
    const count = scratch.u32.get(bucketCounts, part);
    const source = scratch.u8.from(pilots, scratch.u32.all[partAt + PART.firstSlot]);
    scratch.u8.copy(scratch.u8.from(pilots, total), source, count);
    total += count;
    scratch.u32.all[partAt + PART.next + PART.firstBucket] = total;
  }
}

function pack(
  scratch: Scratch,
  keys: Keys,
  { hashes, firstRows }: Partition,
  plan: Plan,
  { magic, kind, seed }: Pick<Header, "magic" | "kind" | "seed">,
): PerfectTable {
  const { partCount: parts } = plan;
  joinPilots(scratch, plan);
  const [size, buckets, spares] = scratch.u32.read(scratch.u32.from(plan.parts, PART.next * parts), PART.next);
  const hasKeys = magic === MAGIC.KeyIndex;
  const rows = hasKeys ? keys.rows : 0;
  const textBytes = hasKeys && isText(kind) ? hashKernels(scratch).measureText(keys.handles, firstRows, size) : 0;
  const header = { magic, version: VERSION, kind, seed, size, parts, buckets, spares, rows, textBytes };
  const layout = layOut(header);

  const image = scratch.u8.reserveFilled(layout.end, 0);
  const section = (offset: number) => scratch.u8.from(image, offset);
  scratch.u32.view(reinterpret(image), FIELDS.length).set(FIELDS.map((field) => header[field]));
  scratch.u32.copy(reinterpret(section(HEADER_BYTES)), plan.parts, PART.next * (parts + 1));
  scratch.u16.copy(reinterpret(section(layout.spares)), plan.spares, spares);
  scratch.u8.copy(section(layout.pilots), plan.pilots, buckets);
  if (hasKeys) {
    const sections = placeSections(scratch, image, header, layout);
    const slots = scratch.u32.reserve(size);
    hashKernels(scratch).findSlots(sections, hashes, size, slots);
    hashKernels(scratch).fillEntries(sections, keys.handles, keys.text, firstRows, slots, size);
  }
  return new PerfectTable(scratch.u8.read(image, layout.end));
}
