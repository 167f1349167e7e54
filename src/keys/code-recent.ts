// Numbers wide rows whose copies lie near each other, as the corners of a mesh's triangles do, or of which few are
// distinct. A small cache of recent rows drops most copies in one pass, and only the rows that it keeps get fingerprints.

import { keyKernels, RecentRows } from "../../build/keys";
import { tuning } from "../tuning";
import type { Scratch } from "../wasm/scratch";
import { codeLongKeys, tupleKeys, type CodingJob, type ByteColumn } from "./coding";
import { blockRows } from "./words";

/** The cache starts empty, so it may keep one in this many of all rows before it is judged. */
const GRACE = 128;

/** Gives up as soon as the cache has kept more than half of the rows so far. */
export function codeByRecentRows(scratch: Scratch, { rowBytes, read }: ByteColumn, job: CodingJob): number | undefined {
  const { rows, random, codes } = job;
  if (rows < tuning.minRecentRows) return undefined;
  const { keepNewRows, gather32 } = keyKernels(scratch);
  const step = blockRows(rowBytes);
  const maxKept = (seen: number): number => Math.ceil(seen / 2 + rows / GRACE);
  const slotBytes = 16 * Math.ceil((rowBytes + scratch.u32.size) / 16);
  const slotBits = Math.max(1, Math.floor(Math.log2(Math.min(rows / 4, tuning.recentBytes / slotBytes))));
  const slots = scratch.u8.reserveFilled(2 ** slotBits * slotBytes, 0xff);
  const kept = scratch.u8.reserve(0);
  const cache = { slots, slotBits, kept, rowBytes };

  let size = 0;
  for (let start = 0; start < rows; start += step) {
    const length = Math.min(step, rows - start);
    const labels = scratch.u32.from(codes, start);
    scratch.u8.resize(kept, (size + length) * rowBytes);
    size = scratch.frame(() =>
      keepNewRows(scratch.place(RecentRows, cache), size, read(start, length), length, labels),
    );
    if (size > maxKept(start + length)) return undefined;
  }

  // The first copy of each key is kept, and in order, so the codes of the kept rows are already by first appearance.
  const keptColumn: ByteColumn = { rowBytes, read: (start) => scratch.u8.from(kept, start * rowBytes) };
  const keptCodes = scratch.u32.reserve(size);
  const count = codeLongKeys(scratch, tupleKeys(scratch, [keptColumn], size), { rows: size, random, codes: keptCodes });
  gather32(keptCodes, codes, rows, codes);
  return count;
}
