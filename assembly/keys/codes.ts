// Passes over codes: one small integer a row that names its group.

import { NONE, Ptr } from "../pointer";

/**
 * Replaces labels by codes in order of first appearance. `codeOfLabel` remembers them, and holds NONE for a label not
 * yet met. Returns the number of codes.
 */
export function renumber(labels: Ptr<u32>, rows: u32, codeOfLabel: Ptr<u32>): u32 {
  let count: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    const label = labels[row];
    let code = codeOfLabel[label];
    if (code == NONE) {
      code = count++;
      codeOfLabel[label] = code;
    }
    labels[row] = code;
  }
  return count;
}

/** Writes 0, 1, 2 and so on. May touch up to 16 bytes past the end. */
export function fillWithIndices(values: Ptr<u32>, length: u32): void {
  let indices = i32x4(0, 1, 2, 3);
  for (let i: u32 = 0; i < length; i += 4) {
    values.setVector(i, indices);
    indices = i32x4.add(indices, i32x4.splat(4));
  }
}

/** Codes appear in rising order, so each group's first row is where the next code turns up. */
export function findFirstRows(codes: Ptr<u32>, count: u32, first: Ptr<u32>): void {
  for (let start: u32 = 0, next: u32 = 0; next < count; start += 16) {
    // Where groups are few, most runs of 16 rows start none. The last run may reach past the end of `codes`.
    const low = i32x4.max_s(codes.vector(start), codes.vector(start + 4));
    const high = i32x4.max_s(codes.vector(start + 8), codes.vector(start + 12));
    if (i32x4.all_true(i32x4.lt_s(i32x4.max_s(low, high), i32x4.splat(next)))) continue;
    for (let row = start; row < start + 16 && next < count; row++) {
      first[next] = row;
      next += u32(codes[row] == next);
    }
  }
}

/** The second row of the earliest group that has one, or `rows`. */
export function findEarliestTwin(codes: Ptr<u32>, rows: u32): u32 {
  let twin = rows;
  let earliest = NONE;
  for (let row: u32 = 0, next: u32 = 0; row < rows; row++) {
    const code = codes[row];
    if (code < min(next, earliest)) {
      earliest = code;
      twin = row;
    }
    next += u32(code == next);
  }
  return twin;
}

export function countCodes(codes: Ptr<u32>, rows: u32, counts: Ptr<u32>): void {
  for (let row: u32 = 0; row < rows; row++) counts[codes[row]] += 1;
}

/** Appends each row from `start` up to `end` to its group in `order`, advancing that group's cursor. */
export function scatterRows(codes: Ptr<u32>, start: u32, end: u32, cursors: Ptr<u32>, order: Ptr<u32>): void {
  for (let row = start; row < end; row++) {
    const code = codes[row];
    const position = cursors[code];
    cursors[code] = position + 1;
    order[position] = row;
  }
}

/** Gives the rows that are flagged in `nulls` one label. */
export function labelNulls(labels: Ptr<u32>, rows: u32, nulls: Ptr<u8>, label: u32): void {
  for (let row: u32 = 0; row < rows; row++) labels[row] = select(label, labels[row], nulls[row]);
}

/** `target[i] = values[indices[i]]`. The target may be `indices` itself. */
export function gather32(values: Ptr<u32>, indices: Ptr<u32>, length: u32, target: Ptr<u32>): void {
  for (let i: u32 = 0; i < length; i++) target[i] = values[indices[i]];
}

/** Writes where each row stands in `order`. */
export function invertOrder(order: Ptr<u32>, start: u32, end: u32, positions: Ptr<u32>): void {
  for (let position = start; position < end; position++) positions[order[position]] = position;
}
