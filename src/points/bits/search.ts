// The search by Hamming distance. It takes out copies, groups the rest under one mask after another, and compares the
// points of each group. Comparing every pair is the case of one empty mask.

import { BitCursor, bitKernels, BitQuestion } from "../../../build/bits";
import type { Random } from "../../random";
import type { Chunk } from "../../wasm/chunks";
import { NULL, reinterpret, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { ExhaustiveSearch, StreamOptions } from "../results/exhaustive";
import type { PairStream } from "../results/matches";
import { allocateNearest, type NearestPoints, type NearestQuery } from "../results/nearest-query";
import type { Radius } from "../space/radius";
import type { Sides } from "../space/two-sets";
import { pointTuning } from "../tuning";
import { loadEntries, openPasses, withoutCopies, type Entries } from "./entries";
import { planMasks, type MaskPlan } from "./masks";

interface BitSearch {
  readonly scratch: Scratch;
  readonly random: Random;
  /** An entry for every row, in order. */
  readonly all: Sides<Entries>;
  readonly distinct: Sides<Entries>;
}

/** The sides must agree in their type, as `agree` and `convertLike` make them. */
export function openBitSearch(scratch: Scratch, sides: Sides, random: Random): ExhaustiveSearch {
  const all = mapSides(sides, (set) => loadEntries(scratch, set));
  // Beside a few points, finding the copies would cost more than comparing them does.
  const isSmall = Math.min(sides.queries.rows, sides.targets.rows) < pointTuning.groupingCost;
  const distinct = isSmall ? all : mapSides(all, (entries) => withoutCopies(scratch, entries, random));
  const search = { scratch, random, all, distinct };
  const { queries, targets } = all;
  return {
    matches: (radii, options) => streamMatches(search, radii, options),
    measure: (pairs, count, distances) =>
      bitKernels(scratch).measureBits(queries.words, targets.words, targets.width, pairs, count, distances),
    nearest: (query) => scratch.frame(() => findNearest(search, query)),
  };
}

function mapSides<From, To>({ queries, targets }: Sides<From>, convert: (side: From) => To): Sides<To> {
  const converted = convert(targets);
  return { targets: converted, queries: queries === targets ? converted : convert(queries) };
}

function wholeBits(radius: Radius, { width }: Entries): number {
  return Math.min(Math.floor(Number(radius)), 64 * width);
}

/** How many queries are compared between two reports of progress. */
function sliceOf({ cost, passes }: MaskPlan, queries: number): number {
  return Math.min(queries, Math.ceil((queries * passes * pointTuning.sliceCost) / cost));
}

function streamMatches(
  { scratch, random, all, distinct }: BitSearch,
  radii: Radius | ArrayLike<Radius>,
  options: StreamOptions = {},
): PairStream {
  const isColumn = typeof radii === "object";
  const isOneSet = all.queries === all.targets;
  const isHalved = isOneSet && !isColumn;
  // Copies of a query may differ in their radii.
  const sides = { queries: (isColumn ? all : distinct).queries, targets: distinct.targets };
  const { queries, targets } = sides;
  const limits = Int32Array.from(isColumn ? radii : [radii], (radius) => wholeBits(radius, targets));
  const widest = limits.reduce((a, b) => Math.max(a, b));
  const plan = planMasks(scratch, sides, widest, isHalved ? 0.5 : 1, random);
  const { pass, groupUnder } = openPasses(scratch, sides, plan.masks, random.next());
  const pairs = scratch.u32.reserve(2 * pointTuning.batchPairs);
  const question = scratch.place(BitQuestion, {
    radii: scratch.i32.reserveCopy(limits),
    radiusStep: Number(isColumn),
    queryCopies: queries.copies,
    targetCopies: targets.copies,
    isOneSet,
    isHalved,
    pairs,
    capacity: pointTuning.batchPairs,
    firstTarget: isOneSet ? 0 : all.queries.count,
    parents: (isHalved && options.parents) || NULL,
  });
  const cursor = options.cursor ? reinterpret<"BitCursor">(options.cursor) : scratch.place(BitCursor, {});
  const read = (field: "pass" | "query"): number => scratch.getField(BitCursor, cursor, field);
  const slice = sliceOf(plan, queries.count);
  let grouped = -1;

  const next = (): number => {
    scratch.setField(BitQuestion, question, "count", 0);
    let count = 0;
    while (count === 0 && read("pass") < plan.passes) {
      if (grouped !== read("pass")) groupUnder((grouped = read("pass")));
      bitKernels(scratch).compareBits(pass, question, cursor, Math.min(read("query") + slice, queries.count));
      count = scratch.getField(BitQuestion, question, "count");
      const done = read("query") / queries.count;
      // In half of a plain scan, each query has fewer targets than the one before.
      scratch.reportProgress((grouped + (isHalved && !plan.masks ? done * (2 - done) : done)) / plan.passes);
      if (done === 1) BitCursor.write(scratch, cursor, { pass: grouped + 1 });
    }
    return count;
  };
  return { rows: NULL, pairs, next };
}

function findNearest({ scratch, random, all, distinct }: BitSearch, query: NearestQuery): NearestPoints {
  const { k, skipCopies = false, reuse } = query;
  const { queries, targets } = distinct;
  const rows = all.queries.count;
  const isOneSet = all.queries === all.targets;
  const radius = wholeBits(query.radius, targets);
  // Copies share a heap, so in one set it has room for the query itself, which is left out at the end.
  const heapSize = Math.min(k + Number(isOneSet), all.targets.count);
  const question = scratch.place(BitQuestion, {
    radii: scratch.i32.reserveCopy(Int32Array.of(radius)),
    queryCopies: queries.copies,
    targetCopies: targets.copies,
    isOneSet,
    heaps: scratch.u64.reserveFilled(rows * heapSize, 0xff),
    heapSize,
    skipsCopies: skipCopies,
  });
  scratch.frame(() => {
    const plan = planMasks(scratch, distinct, radius, 1, random);
    const { pass, groupUnder } = openPasses(scratch, distinct, plan.masks, random.next());
    const slice = sliceOf(plan, queries.count) * scratch.threads;
    for (let mask = 0; mask < plan.passes; mask++) {
      groupUnder(mask);
      for (let first = 0; first < queries.count; first += slice) {
        const length = Math.min(slice, queries.count - first);
        const chunks = Array.from({ length: scratch.threads }, (_, index): Chunk => {
          const [start, end] = [index, index + 1].map((at) => first + Math.floor((at * length) / scratch.threads));
          return { index, count: scratch.threads, start, end };
        });
        scratch.parallelFor(compareChunkOfBits, { pass, question }, chunks);
        scratch.reportProgress((mask + (first + length) / queries.count) / plan.passes);
      }
    }
  });

  const [indices, distances] = [scratch.i32.reserve(rows * k), scratch.f64.reserve(rows * k)];
  bitKernels(scratch).writeNearestBits(question, queries.words, queries.count, queries.width, k, indices, distances);
  const result = allocateNearest(rows * k, reuse);
  scratch.i32.read(indices, rows * k, result.indices);
  scratch.f64.read(distances, rows * k, result.distances);
  return result;
}

/** Each query has a heap of its own, so threads can share a question for the nearest. */
export function compareChunkOfBits(
  scratch: Scratch,
  { pass, question }: { pass: Ptr<"BitPass">; question: Ptr<"BitQuestion"> },
  { start, end }: Chunk,
): void {
  bitKernels(scratch).compareBits(pass, question, scratch.place(BitCursor, { query: start }), end);
}
