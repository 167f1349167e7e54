// A spanning tree, while it is in scratch memory.

import { GLOBE_STRIDE } from "../../../build/points";
import { Edges, spanningKernels } from "../../../build/spanning";
import { rangeError } from "../../errors";
import { sortWords } from "../../sort/words";
import { NULL, type Ptr } from "../../wasm/pointer";
import { MAX_SCRATCH_BYTES, type Scratch } from "../../wasm/scratch";
import { loadPoints } from "../space/block";
import type { PointSet } from "../space/read";

/** The edges of a tree, which are one fewer than its points. */
export interface SpanningEdges {
  /** Rows, as `[i0, j0, i1, j1, ...]`, with `i < j`. */
  readonly pairs: Ptr<"u32">;
  readonly weights: Ptr<"f64">;
}

/** Below this distance, pairs of integers that seem to tie truly do. */
export const LEAST_ROUNDED = 2 ** 26;

/** The most scratch memory that a point takes on the way to a spanning tree, beside two copies of its row. */
const OVERHEAD_BYTES = 192;

/** Refuses more points than memory has room to span. */
export function checkSpannedRows({ name, rows, dimensions, isGlobe }: PointSet): void {
  const maxRows = Math.floor(MAX_SCRATCH_BYTES / (16 * (isGlobe ? GLOBE_STRIDE : dimensions) + OVERHEAD_BYTES));
  if (rows <= maxRows) return;
  throw rangeError(
    "ERR_TOO_LARGE",
    `${name} has ${rows} rows, and the limit for a spanning tree of such points is ${maxRows}. Take a sample, or split the input.`,
  );
}

/** Room for the edges of a tree on this many points. */
export function reserveEdges(scratch: Scratch, rows: number): SpanningEdges {
  return { pairs: scratch.u32.reserve(2 * (rows - 1)), weights: scratch.f64.reserve(rows - 1) };
}

/** Sorts the edges of a tree on `set` in place, by `(weight, i, j)`. Large integers go by their exact distances. */
export function sortEdges(scratch: Scratch, set: PointSet, { pairs, weights }: SpanningEdges): void {
  const { packEdges, unpackEdges } = spanningKernels(scratch);
  const length = set.rows - 1;
  scratch.frame(() => {
    const isRounded =
      set.isIntegral && !set.isHamming && scratch.f64.view(weights, length).some((weight) => weight >= LEAST_ROUNDED);
    const block = isRounded ? loadPoints(scratch, set) : undefined;
    const unsorted = reserveEdges(scratch, set.rows);
    scratch.u32.copy(unsorted.pairs, pairs, 2 * length);
    scratch.f64.copy(unsorted.weights, weights, length);
    const edges = scratch.place(Edges, {
      ...unsorted,
      length,
      space: block?.space ?? NULL,
      points: block?.coordinates ?? NULL,
    });
    const words = scratch.u64.reserve(length);
    packEdges(edges, words);
    sortWords(scratch, "u64", words, length);
    unpackEdges(edges, words, scratch.u32.reserve(2 * length), pairs, weights);
  });
}
