// What the lookups of `assembly/points/tree/lookup.ts` share: a probe to go in with, and segments of rows to come out.

import { Probe } from "../../../build/lookups";
import { neighborKernels, ROW_SORT_COUNTS, RowSort } from "../../../build/neighbors";
import { SEGMENT_HEAD } from "../../../build/tree";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { boxLengthOf, type PointTree } from "../tree/build";

/** Up to this many values, a loop copies them in less time than it takes to make a view of them. */
const MAX_LOOPED_VALUES = 32;

/** A probe of a whole tree, with a box of zeros. */
export function placeProbe(scratch: Scratch, { struct, block }: PointTree): Ptr<"Probe"> {
  return scratch.place(Probe, { tree: struct, box: scratch.f64.reserveFilled(boxLengthOf(block), 0), end: block.rows });
}

/** Sorts the rows of each segment in `length` words. None has more than `longest` rows. */
export function sortSegments(scratch: Scratch, segments: Ptr<"u32">, length: number, longest: number): void {
  if (longest < 2) return;
  const room = scratch.place(RowSort, {
    words: scratch.u64.reserve(longest),
    spare: scratch.u64.reserve(longest),
    counts: scratch.u32.reserve(ROW_SORT_COUNTS),
  });
  neighborKernels(scratch).sortSegments(segments, length, room);
}

/** Copies the `count` rows of a segment to `target`, from index `first` on. */
export function readSegment(
  { u32 }: Scratch,
  segment: Ptr<"u32">,
  count: number,
  target: Uint32Array,
  first: number,
): void {
  const { all } = u32;
  const start = u32.indexOf(segment) + SEGMENT_HEAD;
  if (count > MAX_LOOPED_VALUES) target.set(all.subarray(start, start + count), first);
  else for (let i = 0; i < count; i++) target[first + i] = all[start + i];
}
