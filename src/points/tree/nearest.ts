// Finds the nearest points in a tree: for a whole leaf of queries at once where that suits, or else one by one.

import {
  ANSWER_WORDS,
  ASKED_ROWS,
  FRONTIER_NODES,
  Nearest,
  NearestBatch,
  neighborKernels,
  SPARE_RANKS,
  TopK,
} from "../../../build/neighbors";
import { ALL_POINTS, ListVisitor, MAX_QUERIES } from "../../../build/tree";
import type { Chunk } from "../../wasm/chunks";
import { reinterpret, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { LazyFilter } from "../results/lazy-filter";
import { allocateNearest, type NearestPoints, type NearestQuery } from "../results/nearest-query";
import { placeRadii } from "../space/radius";
import { pointTuning } from "../tuning";
import { boxLengthOf, positionsOf, type TreePair } from "./build";
import { capacityOf, placeWalk, splitQueries, type Search } from "./walk";

/** Copies the first of the `answers` to the entries of `query` in a result. */
export function readAnswer(scratch: Scratch, answers: Ptr<"u32">, k: number, result: NearestPoints, query = 0): void {
  for (let place = 0; place < k; place++) {
    result.distances[query * k + place] = scratch.f64.get(reinterpret(answers), place);
    result.indices[query * k + place] = scratch.u32.get(answers, 2 * k + place);
  }
}

interface NearestPlan extends Search {
  readonly k: number;
  readonly skipCopies?: boolean;
  readonly answers: Ptr<"u32">;
}

/** The targets must have been through `sortCopies`, so that ties among copies go to the least rows. */
export function findNearestInTree(scratch: Scratch, trees: TreePair, query: NearestQuery): NearestPoints {
  const plan = planNearest(scratch, trees, query);
  scratch.parallelFor(findNearestOfChunk, plan, splitQueries(scratch, trees.queries));
  return readInRowOrder(scratch, plan, query.reuse);
}

/** As `findNearestInTree`, among the points that pass. It is undefined if the filter gives up. */
export function findPassingInTree(
  scratch: Scratch,
  trees: TreePair,
  query: NearestQuery,
  filter: LazyFilter,
): NearestPoints | undefined {
  const plan = planNearest(scratch, trees, query);
  const search = placeNearest(scratch, plan);
  scratch.setField(Nearest, search, "isFiltered", true);
  const { findNearestOfEach } = neighborKernels(scratch);
  const isDone = filter.answerEach(scratch, (position) => findNearestOfEach(search, position, position + 1));
  return isDone ? readInRowOrder(scratch, plan, query.reuse) : undefined;
}

/** Readies the targets for a search, and makes room for its answers. */
export function planNearest(
  scratch: Scratch,
  { queries, targets }: TreePair,
  { k, radius, skipCopies }: NearestQuery,
): NearestPlan {
  neighborKernels(scratch).markLeastRows(targets.struct);
  const answers = scratch.u32.reserve(ANSWER_WORDS * queries.block.rows * k);
  return { queries, targets, radii: placeRadii(scratch, radius), scope: ALL_POINTS, k, skipCopies, answers };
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
function readInRowOrder(scratch: Scratch, { queries, k, answers }: NearestPlan, reuse?: NearestPoints): NearestPoints {
  const { rows } = queries.block;
  const result = allocateNearest(rows * k, reuse);
  if (rows === 1) {
    readAnswer(scratch, answers, k, result);
    return result;
  }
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
export function placeNearest(scratch: Scratch, plan: NearestPlan): Ptr<"Nearest"> {
  const { queries, targets, radii, k, skipCopies, answers } = plan;
  return scratch.place(Nearest, {
    queries: queries.struct,
    targets: targets.struct,
    radii,
    k,
    asked: scratch.u32.reserve(2 * ASKED_ROWS),
    skipsCopies: skipCopies,
    answers,
    box: scratch.f64.reserve(boxLengthOf(targets.block)),
    pendingNodes: scratch.u32.reserve(targets.depth + 1 + FRONTIER_NODES),
    pendingGaps: scratch.f64.reserve(targets.depth + 1 + FRONTIER_NODES),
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
