// Strings of bits in scratch memory. `assembly/points/bits/entries.ts` describes their entries.

import { BitPass, bitKernels } from "../../../build/bits";
import { pointKernels } from "../../../build/points";
import type { Random } from "../../random";
import { NULL, reinterpret, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { bytesPerPoint } from "../space/hamming";
import type { PointSet } from "../space/read";
import type { Sides } from "../space/two-sets";
import { pointTuning } from "../tuning";

export interface Entries {
  readonly words: Ptr<"u64">;
  readonly count: number;
  /** The words that hold a point's bits. */
  readonly width: number;
  /** For each row, the next that is a copy of it. It is `NULL` if every row has an entry of its own. */
  readonly copies: Ptr<"u32">;
}

export function loadEntries(scratch: Scratch, set: PointSet): Entries {
  const rowBytes = bytesPerPoint(set);
  const width = Math.ceil(rowBytes / 8);
  const words = scratch.u64.reserve(set.rows * (width + 1));
  scratch.frame(() => {
    const bytes = scratch.u8.reserve(set.rows * rowBytes);
    scratch.writeBytes(bytes, set.parts[0].values, 0, set.rows * set.dimensions);
    bitKernels(scratch).writeEntries(bytes, set.rows, rowBytes, width, words);
  });
  return { words, count: set.rows, width, copies: NULL };
}

/** A sample with several pairs for each entry of the whole, so it shows whatever would cost more than a pass does. */
export function sampleEntries(scratch: Scratch, { words, count, width }: Entries, random: Random): Entries {
  const { sampleRows, gatherPoints } = pointKernels(scratch);
  const spacing = Math.ceil(Math.sqrt(count) / 4);
  const capacity = Math.ceil((2 * count) / spacing);
  const list = scratch.u32.reserve(capacity);
  const size = sampleRows(count, spacing, random.next(), list, capacity);
  const sample = scratch.u64.reserve(size * (width + 1));
  gatherPoints(reinterpret(words), width + 1, list, size, reinterpret(sample));
  return { words: sample, count: size, width, copies: NULL };
}

/** One entry for all copies of a point, unless a sample shows that copies are too few to matter. */
export function withoutCopies(scratch: Scratch, all: Entries, random: Random): Entries {
  const hasCopies = scratch.frame(() => {
    const sample = sampleEntries(scratch, all, random);
    return mergeCopies(scratch, sample, random).count < sample.count;
  });
  return hasCopies ? mergeCopies(scratch, all, random) : all;
}

function mergeCopies(scratch: Scratch, { words, count, width }: Entries, random: Random): Entries {
  const copies = scratch.u32.reserveFilled(count, 0xff);
  const distinct = scratch.u64.reserve(count * (width + 1));
  const kinds = scratch.frame(() => {
    const [allBits, latest] = [scratch.u64.reserveFilled(width, 0xff), scratch.u32.reserveFilled(2 * count, 0xff)];
    const { findEqualEntries } = bitKernels(scratch);
    return findEqualEntries(words, count, width, allBits, random.next(), 2 * count, latest, copies, distinct);
  });
  return { words: distinct, count: kinds, width, copies };
}

/** Room to group two sides under one mask after another. */
export interface Passes {
  readonly pass: Ptr<"BitPass">;
  groupUnder(mask: number): void;
}

/** `masks` are halves of words. Without them there is one pass, in which all entries share a bucket. */
export function openPasses(
  scratch: Scratch,
  sides: Sides<Entries>,
  masks: Int32Array | undefined,
  seed: number,
): Passes {
  const { u32, u64 } = scratch;
  const { width, count } = sides.targets;
  const first = reinterpret<"u64">(scratch.i32.reserveCopy(masks ?? new Int32Array(2 * width)));
  const buckets = masks ? Math.ceil(count / pointTuning.bucketEntries) : 1;
  const offsets = u32.reserve(buckets + 2);
  const roomFor = (side: Entries): Ptr<"u64"> => (masks ? u64.reserve(side.count * (width + 1)) : side.words);
  const targets = roomFor(sides.targets);
  const queries = sides.queries === sides.targets ? targets : roomFor(sides.queries);
  const pass = scratch.place(BitPass, { width, masks: first, mask: first, seed, buckets, offsets, queries, targets });
  if (!masks) {
    u32.view(offsets, 2).set([0, count]);
    return { pass, groupUnder() {} };
  }
  const places = u32.reserve(Math.max(count, sides.queries.count));
  const groupUnder = (index: number): void => {
    const mask = u64.from(first, index * width);
    const group = (side: Entries, grouped: Ptr<"u64">): void => {
      u32.fill(offsets, buckets + 2, 0);
      bitKernels(scratch).groupEntries(side.words, side.count, width, mask, seed, buckets, offsets, places, grouped);
    };
    // The queries are grouped only so that they visit the targets in order.
    if (queries !== targets) group(sides.queries, queries);
    group(sides.targets, targets);
    scratch.setField(BitPass, pass, "mask", mask);
  };
  return { pass, groupUnder };
}
