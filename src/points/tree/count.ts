// Walks a tree with the visitor that counts.

import { CountVisitor, neighborKernels } from "../../../build/neighbors";
import { ALL_POINTS, Cursor, EARLIER_POINTS, LATER_ROWS, MAX_QUERIES, OTHER_POINTS, Walk } from "../../../build/tree";
import { wholeChunk, type Chunk } from "../../wasm/chunks";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { Allowance } from "../results/allowance";
import { placeWalk, splitQueries, type Search } from "./walk";

/** `finished` flags the positions of queries that are left out. */
export function placeCounter(scratch: Scratch, walk: Ptr<"Walk">, finished?: Ptr<"u8">): Ptr<"CountVisitor"> {
  return scratch.place(CountVisitor, { walk, tallies: scratch.u32.reserve(MAX_QUERIES), finished });
}

/** The number of a search's matches, or some number above `enough`. `CountVisitor` says which scopes it takes. */
export function countInTree(scratch: Scratch, search: Search, enough = Infinity): number {
  const counts = scratch.parallelFor(countChunk, { search, enough }, splitQueries(scratch, search.queries));
  return counts.reduce((sum, count) => sum + count);
}

export function countChunk(scratch: Scratch, plan: { search: Search; enough: number }, chunk: Chunk): number {
  return countRest(scratch, placeCounter(scratch, placeWalk(scratch, plan.search, chunk)), plan.enough);
}

function countRest(scratch: Scratch, counter: Ptr<"CountVisitor">, enough: number): number {
  const { countNextBatch } = neighborKernels(scratch);
  let total = 0;
  for (let count; total <= enough && (count = countNextBatch(counter)) >= 0;) total += count;
  return total;
}

/** If a sample suggests too many matches, they are counted first, which needs no memory and takes whole nodes. */
export function refuseEarly(scratch: Scratch, search: Search, { most, refuse }: Allowance): void {
  const { rows } = search.queries.block;
  if (rows * search.targets.block.rows <= most) return;
  const isEachPairOnce = search.scope === LATER_ROWS || search.scope === EARLIER_POINTS;
  const counting = { ...search, scope: isEachPairOnce ? EARLIER_POINTS : ALL_POINTS };
  const enough = search.scope === OTHER_POINTS ? most + rows : most;
  if (estimateCount(scratch, counting) > enough && countInTree(scratch, counting, enough) > enough) throw refuse();
}

/** Estimates `countInTree` from evenly spaced queries. */
function estimateCount(scratch: Scratch, search: Search): number {
  const { rows } = search.queries.block;
  const spacing = Math.ceil(Math.sqrt(rows));
  return scratch.frame(() => {
    const cursor = scratch.place(Cursor, { query: 0 });
    const walk = placeWalk(scratch, search, wholeChunk(0), { cursor });
    const counter = placeCounter(scratch, walk);
    let total = 0;
    for (let query = spacing >> 1; query < rows; query += spacing) {
      scratch.setField(Cursor, cursor, "query", query);
      scratch.setField(Walk, walk, "end", query + 1);
      total += countRest(scratch, counter, Infinity);
    }
    return total * spacing;
  });
}
