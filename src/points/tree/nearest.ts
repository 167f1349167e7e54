// Finds the nearest points in a tree: for a whole leaf of queries at once where that suits, or else one by one.

import { ANSWER_WORDS, Nearest, NearestBatch, neighborKernels, SPARE_RANKS, TopK } from "../../../build/neighbors";
import { ALL_POINTS, ListVisitor, MAX_QUERIES } from "../../../build/tree";
import { allocate } from "../../input/arrays";
import type { Chunk } from "../../wasm/chunks";
import { reinterpret, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { NearestPoints, NearestQuery } from "../results/nearest-query";
import { placeRadii } from "../space/radius";
import { pointTuning } from "../tuning";
import { boxLengthOf, positionsOf, type TreePair } from "./build";
import { capacityOf, placeWalk, splitQueries, type Search } from "./walk";

/** Room for this many entries, in the layout of the kernels' `answers`. */
export function reserveAnswers(scratch: Scratch, entries: number): Ptr<"u32"> {
  return scratch.u32.reserve(ANSWER_WORDS * entries);
}

/** The answer of the first query. */
export function readAnswer(scratch: Scratch, answers: Ptr<"u32">, k: number): NearestPoints {
  const found = { indices: allocate(Int32Array, k), distances: allocate(Float64Array, k) };
  for (let place = 0; place < k; place++) {
    found.distances[place] = scratch.f64.get(reinterpret(answers), place);
    found.indices[place] = scratch.u32.get(answers, 2 * k + place);
  }
  return found;
}

interface NearestPlan extends Search {
  readonly k: number;
  readonly answers: Ptr<"u32">;
}

/** The targets must have been through `sortCopies`, so that ties among copies go to the least rows. */
export function findNearestInTree(
  scratch: Scratch,
  { queries, targets }: TreePair,
  { k, radius }: NearestQuery,
): NearestPoints {
  const answers = reserveAnswers(scratch, queries.block.rows * k);
  const plan = { queries, targets, radii: placeRadii(scratch, radius), scope: ALL_POINTS, k, answers };
  scratch.parallelFor(findNearestOfChunk, plan, splitQueries(scratch, queries));
  return readInRowOrder(scratch, plan);
}

/** The answers of the queries at some positions, on their way to a result. */
interface Page {
  readonly k: number;
  readonly answers: Ptr<"u32">;
  readonly positions: Ptr<"u32">;
  /** One for each chunk, since a gather may overrun. */
  readonly outputs: readonly { indices: Ptr<"i32">; distances: Ptr<"f64"> }[];
}

/** The search writes in the order of the tree, since reading from all over memory is quicker than writing to it. */
function readInRowOrder(scratch: Scratch, { queries, k, answers }: NearestPlan): NearestPoints {
  const { rows } = queries.block;
  if (rows === 1) return readAnswer(scratch, answers, k);
  const result = { indices: allocate(Int32Array, rows * k), distances: allocate(Float64Array, rows * k) };
  const positions = positionsOf(scratch, queries);
  const step = Math.ceil((scratch.threads > 1 ? pointTuning.jointPageEntries : pointTuning.pageEntries) / k);
  for (let first = 0; first < rows; first += step) {
    scratch.frame(() => {
      const chunks = scratch.split(Math.min(step, rows - first));
      const outputs = chunks.map(({ start, end }) => ({
        indices: scratch.i32.reserve((end - start) * k),
        distances: scratch.f64.reserve((end - start) * k),
      }));
      const page = { k, answers, positions: scratch.u32.from(positions, first), outputs };
      scratch.parallelFor(gatherChunkOfPage, page, chunks);
      for (const { index, start, end } of chunks) {
        result.indices.set(scratch.i32.view(outputs[index].indices, (end - start) * k), (first + start) * k);
        result.distances.set(scratch.f64.view(outputs[index].distances, (end - start) * k), (first + start) * k);
      }
    });
  }
  return result;
}

export function gatherChunkOfPage(scratch: Scratch, page: Page, { index, start, end }: Chunk): void {
  const { indices, distances } = page.outputs[index];
  const positions = scratch.u32.from(page.positions, start);
  neighborKernels(scratch).gatherAnswers(page.answers, page.k, positions, end - start, indices, distances);
}

/** The kernels' state for one thread's part of a search. */
export function placeNearest(scratch: Scratch, plan: Omit<NearestPlan, "scope">): Ptr<"Nearest"> {
  const { queries, targets, radii, k, answers } = plan;
  return scratch.place(Nearest, {
    queries: queries.struct,
    targets: targets.struct,
    radii,
    k,
    answers,
    box: scratch.f64.reserve(boxLengthOf(targets.block)),
    pendingNodes: scratch.u32.reserve(targets.depth + 1),
    pendingGaps: scratch.f64.reserve(targets.depth + 1),
  });
}

export function findNearestOfChunk(scratch: Scratch, plan: NearestPlan, chunk: Chunk): void {
  const { targets, k } = plan;
  const { findNearestOfEach, findNearestOfGroup } = neighborKernels(scratch);
  const search = placeNearest(scratch, plan);
  if (!suitsBatches(plan)) return findNearestOfEach(search, chunk.start, chunk.end);
  const job = scratch.place(NearestBatch, {
    search,
    lister: scratch.place(ListVisitor, { walk: placeWalk(scratch, plan, chunk), maxCopies: k + 1 }),
    topK: scratch.place(TopK, {
      ranks: scratch.u32.reserve(4 * (k + SPARE_RANKS)),
      length: k + SPARE_RANKS,
      scores: scratch.u32.reserve(4 * (capacityOf(plan) + 3)),
    }),
    bounds: scratch.f64.reserve(MAX_QUERIES),
    margins: scratch.f32.reserve(4),
    headroom: headroomFor(k, targets.block.dimensions),
  });
  while (findNearestOfGroup(job));
}

/** Queries share their candidates only if they lie about as densely as the targets do, in few dimensions. */
function suitsBatches({ queries, targets, k }: NearestPlan): boolean {
  const { rows, dimensions } = targets.block;
  const areDense = queries.block.rows > 1 && queries.block.rows * pointTuning.maxTargetsPerQuery >= rows;
  return (
    areDense && k < Math.min(rows, pointTuning.maxBatchedNearest) && dimensions <= pointTuning.maxBatchedDimensions
  );
}

/**
 * The points in a ball are about Poisson distributed. A ball this many times as wide as the mean one that holds `k`
 * leaves few queries short of points.
 */
function headroomFor(k: number, dimensions: number): number {
  return (1 + pointTuning.headroom / Math.sqrt(k)) ** (1 / dimensions);
}
