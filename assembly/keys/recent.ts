// A direct-mapped cache of recent rows. A row that collides merely takes the slot, so no input can make it slow, and
// its hash needs no seed.

import { GOLDEN_RATIO } from "../hash/mix";
import { NONE, Ptr } from "../pointer";

@unmanaged
class RecentRows {
  /** 2^`slotBits` slots of whole vectors. Each starts with a row, and ends with its index in `kept` or with NONE. */
  slots: Ptr<u8>;
  slotBits: u32;
  /** The rows that were not in the cache when they came, in order. */
  kept: Ptr<u8>;
  /** More than eight. */
  rowBytes: u32;
}

/** Three 32-bit floats, as a mesh has them. */
const POSITION_BYTES: u32 = 12;

/** The last word may overlap the one before. */
function hashRow(row: Ptr<u8>, lastWord: u32): u64 {
  let hash = row.word(0) * GOLDEN_RATIO;
  for (let at: u32 = 8; at < lastWord; at += 8) hash = (rotl<u64>(hash, 32) ^ row.word(at)) * GOLDEN_RATIO;
  return (rotl<u64>(hash, 32) ^ row.word(lastWord)) * GOLDEN_RATIO;
}

/** One bit for each of the first `length` bytes, set where the vectors differ. */
function differingBytes(left: v128, right: v128, length: i32): u32 {
  return ~i8x16.bitmask(i8x16.eq(left, right)) & ((1 << length) - 1);
}

/**
 * Labels each row with the index of an equal kept row, appending it to the `size` kept rows if the cache knows of none.
 * Returns their new number. May touch up to 19 bytes past the end of `bytes` and of `kept`.
 */
export function keepNewRows(cache: RecentRows, size: u32, bytes: Ptr<u8>, rows: u32, labels: Ptr<u32>): u32 {
  // With a constant width the compiler drops the inner loops.
  if (cache.rowBytes == POSITION_BYTES) return keepRowsOfWidth(cache, size, bytes, rows, labels, POSITION_BYTES);
  return keepRowsOfWidth(cache, size, bytes, rows, labels, cache.rowBytes);
}

/** Hits and misses alternate at random, so both do the same work, without a branch. */
function keepRowsOfWidth(
  cache: RecentRows,
  size: u32,
  bytes: Ptr<u8>,
  rows: u32,
  labels: Ptr<u32>,
  rowBytes: u32,
): u32 {
  const slots = cache.slots;
  const shift = <u64>(64 - cache.slotBits);
  const kept = cache.kept;
  // Where the last vector of a slot starts.
  const last = (rowBytes + 3) & ~15;
  // Until it is labelled, each row's element holds the offset of its slot.
  for (let i: u32 = 0; i < rows; i++) {
    labels[i] = <u32>(hashRow(bytes.from(i * rowBytes), rowBytes - 8) >> shift) * (last + 16);
  }
  for (let i: u32 = 0; i < rows; i++) {
    const row = bytes.from(i * rowBytes);
    const slot = slots.from(labels[i]);
    const next = kept.from(size * rowBytes);
    const tail = row.vector(last);
    const oldTail = slot.vector(last);
    let differing = differingBytes(tail, oldTail, max<i32>(0, rowBytes - last));
    for (let at: u32 = 0; at < last; at += 16) {
      const vector = row.vector(at);
      differing |= differingBytes(vector, slot.vector(at), min<i32>(16, rowBytes - at));
      slot.setVector(at, vector);
      next.setVector(at, vector);
    }
    const known = i32x4.extract_lane(oldTail, 3);
    const isNew = u32(differing != 0) | u32(known == NONE);
    const label = select<u32>(size, known, isNew);
    slot.setVector(last, i32x4.replace_lane(tail, 3, label));
    next.setVector(last, tail);
    labels[i] = label;
    size += isNew;
  }
  return size;
}
