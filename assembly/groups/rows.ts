// Chooses the rows of a block that are folded.

import { NONE, Ptr } from "../pointer";

/** The first row whose code is not below `count`, or NONE. With `hasNoise`, the code NONE is allowed too. */
export function findStrayCode(codes: Ptr<u32>, rows: u32, count: u32, hasNoise: bool): u32 {
  // Adding 1 wraps NONE around to 0.
  const shift = u32(hasNoise);
  const shifts = i32x4.splat(shift);
  const bounds = i32x4.splat(count + shift);
  let row: u32 = 0;
  while (row + 4 <= rows && !v128.any_true(i32x4.ge_u(i32x4.add(codes.vector(row), shifts), bounds))) row += 4;
  for (; row < rows; row++) if (codes[row] + shift >= count + shift) return row;
  return NONE;
}

/** Lists the rows that are flagged and are not noise, and returns how many. It has no branch for flags to mispredict. */
export function pickRows(codes: Ptr<u32>, flags: Ptr<u8>, rows: u32, picked: Ptr<u32>): u32 {
  let length: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    picked[length] = row;
    length += u32(flags[row] != 0) & u32(codes[row] != NONE);
  }
  return length;
}
