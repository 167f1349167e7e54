// Puts the segments of a walk, which come in the order of the tree, into lists in the order of the rows.

import { Ptr } from "../../pointer";
import { pairWith } from "../results/pairs";
import { distanceBetween } from "../space/distance";
import { SEGMENT_HEAD } from "./list";
import { Tree } from "./tree";

/** This bit of a segment's address is set if its list has an earlier segment too, as few do. */
const HAS_EARLIER: u32 = 1;

/**
 * Adds `length` words of segments to the lists of their queries' rows, and returns their matches. A row's head is the
 * address of its last segment, and each segment's first word becomes the address of the one before, or 0.
 */
export function appendSegments(
  segments: Ptr<u32>,
  length: u32,
  rows: Ptr<u32>,
  heads: Ptr<u32>,
  counts: Ptr<u32>,
): u32 {
  let matches: u32 = 0;
  for (let start: u32 = 0; start < length; start += SEGMENT_HEAD + segments[start + 1]) {
    const row = rows[segments[start]];
    segments[start] = heads[row];
    heads[row] = (<u32>segments.address(start)) | (segments[start] != 0 ? HAS_EARLIER : 0);
    counts[row] += segments[start + 1];
    matches += segments[start + 1];
  }
  return matches;
}

/** The end of the rows from `start` on whose lists have at most `entries` in all. It takes at least one row. */
export function endOfPage(offsets: Ptr<u32>, start: u32, rows: u32, entries: u32): u32 {
  let end = start + 1;
  while (end < rows && offsets[end + 1] - offsets[start] <= entries) end++;
  return end;
}

/** Copies the lists of `rows` rows to `target`, one after another. It may write seven words too many. */
export function collectLists(heads: Ptr<u32>, offsets: Ptr<u32>, rows: u32, target: Ptr<u32>): void {
  for (let row: u32 = 0; row < rows; row++) {
    const head = heads[row];
    if (head & HAS_EARLIER) {
      for (let address = head; address != 0; address = segmentAt(address)[0]) {
        target = copySegment(segmentAt(address), segmentAt(address)[1], target);
      }
    } else {
      // With the length known beforehand, no branch waits for the segment, so the cache misses of many rows overlap.
      target = copySegment(segmentAt(head), offsets[row + 1] - offsets[row], target);
    }
  }
}

function segmentAt(address: u32): Ptr<u32> {
  return changetype<Ptr<u32>>(address & ~HAS_EARLIER);
}

/** Returns where the copy ends. */
function copySegment(segment: Ptr<u32>, length: u32, target: Ptr<u32>): Ptr<u32> {
  for (let i: u32 = 0; i < length; i += 8) {
    target.setVector(i, segment.vector(SEGMENT_HEAD + i));
    target.setVector(i + 4, segment.vector(SEGMENT_HEAD + i + 4));
  }
  return target.from(length);
}

/** The first row from `start` up to `end` whose list is in several segments, or else `end`. */
export function findJoinedList(heads: Ptr<u32>, start: u32, end: u32): u32 {
  while (start < end && !(heads[start] & HAS_EARLIER)) start++;
  return start;
}

/** Writes a pair for each entry of the lists of the rows from `start` up to `end`. It may write three too many. */
export function pairLists(offsets: Ptr<u32>, start: u32, end: u32, lists: Ptr<u32>, pairs: Ptr<u32>): void {
  for (let row = start; row < end; row++) {
    const first = offsets[row] - offsets[start];
    pairWith(row, lists.from(first), offsets[row + 1] - offsets[row], pairs.from(2 * first));
  }
}

/** What it takes to measure the entries of lists, which are rows. */
@unmanaged
export class ListedPoints {
  queries: Tree;
  targets: Tree;
  /** The position of each row in its tree. */
  queryPositions: Ptr<u32>;
  targetPositions: Ptr<u32>;
}

/** Writes the distance of each entry of the lists of the rows from `start` up to `end`. */
export function measureLists(
  listed: ListedPoints,
  offsets: Ptr<u32>,
  start: u32,
  end: u32,
  lists: Ptr<u32>,
  distances: Ptr<f64>,
): void {
  const targets = listed.targets;
  const positions = listed.targetPositions;
  for (let row = start, i: u32 = 0; row < end; row++) {
    const point = listed.queries.pointAt(listed.queryPositions[row]);
    for (const last = offsets[row + 1] - offsets[start]; i < last; i++) {
      distances[i] = distanceBetween(targets.space, point, targets.pointAt(positions[lists[i]]), Infinity);
    }
  }
}
