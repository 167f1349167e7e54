// Compares each query with the targets of its bucket, and either lists the near pairs or keeps the nearest.

import { NONE, nothing, Ptr } from "../../pointer";
import { rootOf } from "../results/union-find";
import { bitsBetween, bucketOf, entryAt, meetUnder } from "./entries";

/** Entries that are grouped under one mask after another. */
@unmanaged
export class BitPass {
  width: u32;
  masks: Ptr<u64>;
  /** The one of the masks that they are grouped under now. */
  mask: Ptr<u64>;
  seed: u32;
  buckets: u32;
  /** Where each bucket of the targets starts. */
  offsets: Ptr<u32>;
  queries: Ptr<u64>;
  targets: Ptr<u64>;
}

/** What is asked of the passes. */
@unmanaged
export class BitQuestion {
  radii: Ptr<i32>;
  /** 1 if there is a radius for each query's row, and 0 if all share the first. */
  radiusStep: u32 = 0;
  /** For each row, the next that is a copy of it, or NONE. It is absent if every row has an entry. */
  queryCopies: Ptr<u32>;
  targetCopies: Ptr<u32>;
  isOneSet: bool;
  /** Whether each pair is wanted just one way round. */
  isHalved: bool = false;

  /** Where pairs are listed. It is absent if the nearest are kept. */
  pairs: Ptr<u32> = nothing<u32>();
  capacity: u32 = 0;
  count: u32 = 0;
  /** What is added to a target's row in a pair. */
  firstTarget: u32 = 0;
  /** If it is given, a forest that the caller links. Pairs that could add nothing to it are left out. */
  parents: Ptr<u32> = nothing<u32>();

  /** For each query's row, a binary heap with the farthest on top. An element is a distance above a row. */
  heaps: Ptr<u64> = nothing<u64>();
  heapSize: u32 = 0;
  skipsCopies: bool = false;
}

/** Where a search goes on. It starts as zeros. */
@unmanaged
export class BitCursor {
  pass: u32 = 0;
  query: u32 = 0;
  target: u32 = 0;
  /** If a batch ended among the copies of those two entries: the rows of the next pair, the first of them plus 1. */
  queryRow: u32 = 0;
  targetRow: u32 = 0;
}

/** Moves the cursor on to the query `end`, unless the list of pairs fills up first. */
export function compareBits(pass: BitPass, question: BitQuestion, cursor: BitCursor, end: u32): void {
  const width = pass.width;
  // An entry is compared with itself once, for the pairs among its copies.
  const skipsOwn = u32(pass.mask != pass.masks || !question.targetCopies);
  let resumed = cursor.target;
  for (let position = cursor.query; position < end; position++, resumed = 0) {
    const query = entryAt(pass.queries, width, position);
    let radius = question.radii[<u32>query[width] * question.radiusStep];
    const bucket = pass.offsets.from(bucketOf(query, pass.mask, width, pass.seed, pass.buckets));
    const last = entryAt(pass.targets, width, bucket[1]);
    let target = entryAt(pass.targets, width, max(resumed, question.isHalved ? position + skipsOwn : bucket[0]));
    for (; (target = findNear(query, target, last, width, radius)) != last; target = target.from(width + 1)) {
      if (!isFirstMeeting(pass, query, target)) continue;
      if (!question.pairs) {
        const bound = keepNearest(question, <u32>query[width], <u32>target[width], bitsBetween(query, target, width));
        radius = min<u32>(radius, bound);
      } else if (!listCopies(question, cursor, <u32>query[width], <u32>target[width])) {
        cursor.query = position;
        cursor.target = <u32>(target.address(0) - pass.targets.address(0)) / (8 * (width + 1));
        return;
      }
    }
  }
  cursor.query = end;
  cursor.target = 0;
}

/** The first entry from `target` on that is within the radius, or else `last`. */
function findNear(query: Ptr<u64>, target: Ptr<u64>, last: Ptr<u64>, width: u32, radius: i32): Ptr<u64> {
  if (width > 1) {
    while (target != last && bitsBetween(query, target, width) > radius) target = target.from(width + 1);
    return target;
  }
  const bits = query[0];
  for (; target.address(8) <= last.address(0); target = target.from(8)) {
    // A sum is negative just if its entry is near.
    const beyond = <i64>radius + 1;
    const first = (popcnt(bits ^ target[0]) - beyond) | (popcnt(bits ^ target[2]) - beyond);
    if (<i64>(first | (popcnt(bits ^ target[4]) - beyond) | (popcnt(bits ^ target[6]) - beyond)) < 0) break;
  }
  while (target != last && <i32>popcnt(bits ^ target[0]) > radius) target = target.from(2);
  return target;
}

/** A pair counts under the first mask that it meets under, and so just once. */
function isFirstMeeting(pass: BitPass, query: Ptr<u64>, target: Ptr<u64>): bool {
  let mask = pass.masks;
  while (mask.address(0) <= pass.mask.address(0) && !meetUnder(mask, query, target, pass.width)) {
    mask = mask.from(pass.width);
  }
  return mask == pass.mask;
}

/** How many pairs of one of the first `count` queries and a target meet under the mask. */
export function countMeetings(pass: BitPass, count: u32): u32 {
  const width = pass.width;
  let meetings: u32 = 0;
  for (let position: u32 = 0; position < count; position++) {
    const query = entryAt(pass.queries, width, position);
    const bucket = pass.offsets.from(bucketOf(query, pass.mask, width, pass.seed, pass.buckets));
    for (let at = bucket[0]; at < bucket[1]; at++) {
      meetings += u32(meetUnder(pass.mask, query, entryAt(pass.targets, width, at), width));
    }
  }
  return meetings;
}

function nextCopy(copies: Ptr<u32>, row: u32): u32 {
  return copies ? copies[row] : NONE;
}

/** A caller treats all copies alike. So once it has linked two, the first can stand for them all. @noinline */
function areCopiesLinked(question: BitQuestion, row: u32): bool {
  const parents = question.parents;
  const copy = parents ? nextCopy(question.targetCopies, row) : NONE;
  return copy != NONE && rootOf(parents, row) == rootOf(parents, copy);
}

/** Lists the pairs of a copy of one row and a copy of another. Returns false if the list fills up first. */
function listCopies(question: BitQuestion, cursor: BitCursor, queryRow: u32, targetRow: u32): bool {
  const parents = question.parents;
  const isOwn = question.isHalved && queryRow == targetRow;
  for (let a = cursor.queryRow ? cursor.queryRow - 1 : queryRow; a != NONE; a = nextCopy(question.queryCopies, a)) {
    let b = cursor.queryRow ? cursor.targetRow : isOwn ? nextCopy(question.targetCopies, a) : targetRow;
    for (cursor.queryRow = 0; b != NONE; b = nextCopy(question.targetCopies, b)) {
      if (question.count == question.capacity) {
        cursor.queryRow = a + 1;
        cursor.targetRow = b;
        return false;
      }
      question.pairs[2 * question.count] = a;
      question.pairs[2 * question.count + 1] = b + question.firstTarget;
      question.count += u32(parents ? parents[a] != parents[b] : !question.isOneSet || a != b);
      if (!isOwn && areCopiesLinked(question, targetRow)) break;
    }
    if (areCopiesLinked(question, queryRow)) break;
  }
  return true;
}

/** Offers a target and its copies to a query's heap. Returns a distance past which no other can get in. */
function keepNearest(question: BitQuestion, queryRow: u32, targetRow: u32, distance: i32): u32 {
  if (question.skipsCopies && distance == 0) return NONE;
  const heap = question.heaps.from(queryRow * question.heapSize);
  for (let row = targetRow; row != NONE; row = nextCopy(question.targetCopies, row)) {
    const element = ((<u64>distance) << 32) | row;
    // The rows of copies rise, and ties go to the least, so the rest would fare no better.
    if (element > heap[0]) break;
    replaceTop(heap, question.heapSize, element);
  }
  return <u32>(heap[0] >> 32);
}

/** Puts an element in place of the farthest. @noinline */
function replaceTop(heap: Ptr<u64>, size: u32, element: u64): void {
  let place: u32 = 0;
  for (let child: u32 = 1; child < size; child = 2 * place + 1) {
    if (child + 1 < size) child += u32(heap[child] < heap[child + 1]);
    if (heap[child] <= element) break;
    heap[place] = heap[child];
    place = child;
  }
  heap[place] = element;
}

/** Sorts the heap of each of `count` queries, and writes the `k` nearest for it and for each of its copies. */
export function writeNearestBits(
  question: BitQuestion,
  queries: Ptr<u64>,
  count: u32,
  width: u32,
  k: u32,
  rows: Ptr<i32>,
  distances: Ptr<f64>,
): void {
  const size = question.heapSize;
  for (let position: u32 = 0; position < count; position++) {
    const first = <u32>entryAt(queries, width, position)[width];
    const heap = question.heaps.from(first * size);
    for (let last = size - 1; last > 0; last--) {
      const farthest = heap[0];
      replaceTop(heap, last, heap[last]);
      heap[last] = farthest;
    }
    for (let query = first; query != NONE; query = nextCopy(question.queryCopies, query)) {
      for (let place = query * k, at: u32 = 0; place < (query + 1) * k; at++) {
        const row = at < size ? <u32>heap[at] : NONE;
        if (question.isOneSet && row == query) continue;
        rows[place] = row;
        distances[place++] = row == NONE ? Infinity : <f64>(<u32>(heap[at] >> 32));
      }
    }
  }
}
