// Finds the points that may be in a near pair, before any is sorted.
//
// Here a cell is 256 steps wide, several times the radius. A point visits its own cell and, if it is within the radius
// of a lower edge, the cell beyond. Two near points then visit a common cell, so a point that meets no other can go.
//
//   +-------+-------+
//   |     a |b      |     a visits the left cell, b both, c the right one
//   |       |     c |
//   +-------+-------+
//
// A visit is a word: the cell's hash above, the point's row below. Visits are scattered into buckets by the top bits of
// the hash, so that each bucket's filter stays in cache. There the next bits pick a pair of flags: "seen" and, above
// it, "seen twice". Cells that share flags can only keep a point that could have gone.

import { Ptr } from "../../pointer";

/** `crossEdges` reads this many keys at a time, past the end too. */
export const EDGE_WINDOW: u32 = 64;

/** All ones in the lane of each of four keys whose tag has none of `bits`. */
function lackBits(keys: Ptr<u64>, bits: v128): v128 {
  const tags = v128.shuffle<u32>(keys.vector(0), keys.vector(2), 0, 2, 4, 6);
  return i32x4.eq(v128.and(tags, bits), i32x4.splat(0));
}

/**
 * Appends a copy, moved one cell down an axis, of each key that is at a lower edge: its tag has none of `innerBits`.
 * `rows` gets the copies' rows. Returns the new length.
 */
export function crossEdges(keys: Ptr<u64>, rows: Ptr<u32>, length: u32, innerBits: u32, cellMultiplier: u32): u32 {
  const bits = i32x4.splat(innerBits);
  let end = length;
  for (let start: u32 = 0; start < length; start += EDGE_WINDOW) {
    let atEdge: u64 = 0;
    for (let i: u32 = 0; i < EDGE_WINDOW; i += 8) {
      const eight = keys.from(start + i);
      atEdge |= (<u64>i16x8.bitmask(i16x8.narrow_i32x4_s(lackBits(eight, bits), lackBits(eight.from(4), bits)))) << i;
    }
    for (atEdge &= u64.MAX_VALUE >> (64 - min(length - start, EDGE_WINDOW)); atEdge != 0; atEdge &= atEdge - 1) {
      const index = start + <u32>ctz(atEdge);
      keys[end] = keys[index] - ((<u64>cellMultiplier) << 32);
      rows[end++] = rows[index];
    }
  }
  return end;
}

/** Turns keys into visits, four at a time. `rows` count from `firstRow`. */
export function nameVisitors(keys: Ptr<u64>, rows: Ptr<u32>, length: u32, firstRow: u32): void {
  const first = i32x4.splat(firstRow);
  for (let i: u32 = 0; i < length; i += 4) {
    const four = i32x4.add(rows.vector(i), first);
    keys.setVector(i, v128.shuffle<u32>(v128.shuffle<u32>(four, four, 0, 0, 1, 1), keys.vector(i), 0, 5, 2, 7));
    keys.setVector(i + 2, v128.shuffle<u32>(v128.shuffle<u32>(four, four, 2, 2, 3, 3), keys.vector(i + 2), 0, 5, 2, 7));
  }
}

/** The place in a filter of a visit's "seen" flag, which is even: its bits from `shift` up, under `mask`. */
function placeOf(visit: u64, shift: u32, mask: u32): u32 {
  return (<u32>(visit >> shift)) & mask;
}

export function countVisits(visits: Ptr<u64>, length: u32, shift: u32, mask: u32, filter: Ptr<u32>): void {
  for (let i: u32 = 0; i < length; i++) {
    const place = placeOf(visits[i], shift, mask);
    const flags = filter[place >> 5];
    const seen: u32 = 1 << place;
    filter[place >> 5] = flags | (seen + (flags & seen));
  }
}

/** Lists the row of each visit whose cell was seen twice, and returns how many. `rows` may be `visits` itself. */
export function listMeetings(
  visits: Ptr<u64>,
  length: u32,
  shift: u32,
  mask: u32,
  filter: Ptr<u32>,
  rows: Ptr<u32>,
): u32 {
  let count: u32 = 0;
  for (let i: u32 = 0; i < length; i++) {
    const visit = visits[i];
    const place = placeOf(visit, shift, mask);
    rows[count] = <u32>visit;
    count += (filter[place >> 5] >> (place + 1)) & 1;
  }
  return count;
}

/** Keeps one of each value of a sorted list, and returns how many that is. */
export function dropRepeatedRows(rows: Ptr<u32>, length: u32): u32 {
  let count: u32 = 0;
  for (let i: u32 = 0, previous = u32.MAX_VALUE; i < length; i++) {
    const row = rows[i];
    rows[count] = row;
    count += u32(row != previous);
    previous = row;
  }
  return count;
}
