// The one file that chooses the search. It has a function for each question that a point call asks.
//
// Where near pairs are few, `sparseMatches` gives them as a stream, and `results/` makes any answer of that. Where
// points crowd, the tree answers each question in a way of its own, which need not meet every pair.
//
// In many dimensions neither parts the points, and hashes have no coordinates at all. So each question first asks for
// an exhaustive search, before it loads the points as 64-bit floats.

import { pointKernels } from "../../../build/points";
import { Cursor } from "../../../build/tree";
import type { Fresh } from "../../input/arrays";
import type { Coding } from "../../keys/coding";
import type { Random } from "../../random";
import { reinterpret, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { openBitSearch } from "../bits/search";
import { buildSparseGrid, gridsEveryAxis } from "../grid/grid";
import { electInGrid } from "../grid/leaders";
import { gridMatches } from "../grid/sweep";
import { closestOf, type ClosestPair, type Outcome } from "../results/closest";
import { labelMatches } from "../results/dbscan";
import { oneSet, type OpenSearch } from "../results/exhaustive";
import type { Labelling } from "../results/labels";
import { allMatches, countMatches, linkMatches, type Matches, type PairStream } from "../results/matches";
import { electInHalves } from "../results/leaders";
import { noNearest, type NearestPoints, type NearestQuery } from "../results/nearest-query";
import { listNeighborsOf } from "../results/neighbor-lists";
import { noNeighbors, type NeighborLists, type NeighborsQuery } from "../results/neighbors-query";
import { electAmongMatches, listMatches, transposePairs } from "../results/pair-list";
import type { PairsQuery } from "../results/pairs-query";
import { allocateResult } from "../results/reuse";
import { checkSpannedRows, reserveEdges, sortEdges, type SpanningEdges } from "../results/spanning";
import { canScan, loadTargets, openScan } from "../scan/search";
import { loadPoints, sliceBlock, type PointBlock } from "../space/block";
import { outerBound, placeRadii, type Radius } from "../space/radius";
import type { PointSet } from "../space/read";
import { gatherSource, openSource } from "../space/source";
import { isLopsided, loadSides, type Sides } from "../space/two-sets";
import { buildTree, buildTrees, sortCopies } from "../tree/build";
import { closestInTree } from "../tree/closest";
import { countInTree, refuseEarly } from "../tree/count";
import { dbscanInTree } from "../tree/dbscan";
import { electInTree } from "../tree/leaders";
import { linkInTree } from "../tree/link";
import { treeMatches } from "../tree/list";
import { listNeighborsInTree, listPairsInTree } from "../tree/lists";
import { findNearestInTree } from "../tree/nearest";
import { spanInTree } from "../tree/spanning";
import { searchPairs } from "../tree/walk";
import { findFirstRows } from "../../keys/coding";
import { pointTuning } from "../tuning";
import { prefersScan, type Reach } from "./costs";
import {
  codeIfManyCopies,
  countDistinct,
  labelDistinct,
  nearestOfDistinct,
  takeDistinct,
  type Exhaustive,
} from "./distinct";
import { spanExhaustively } from "./spanning";

/** With more points, a list of their pairs might not fit in scratch memory beside them. */
const MAX_SORTED_POINTS = 2 ** 24;

/** Up to this many dimensions, loading is the quickest check, and its copy is small. */
const MAX_LOADED_DIMENSIONS = 8;

/** Refuses a bad coordinate, where no search of the whole set would. */
export function checkPoints(scratch: Scratch, set: PointSet, random: Random): void {
  if (set.isHamming || set.rows === 0) return;
  const isLong = set.dimensions > MAX_LOADED_DIMENSIONS && canScan(oneSet(set));
  scratch.frame(() => (isLong ? loadTargets(scratch, set, random) : loadPoints(scratch, set)));
}

/** Whether either side is empty. A bad coordinate in the other is an error all the same. */
export function hasEmptySide(scratch: Scratch, { queries, targets }: Sides, random: Random): boolean {
  if (queries.rows > 0 && targets.rows > 0) return false;
  checkPoints(scratch, queries.rows > 0 ? queries : targets, random);
  return true;
}

/** How to search without a grid or a tree, if that is quicker or the only way. */
export function chooseExhaustive(scratch: Scratch, sides: Sides, reach: Reach, random: Random): Exhaustive | undefined {
  const { queries, targets } = sides;
  if (queries.rows === 0 || targets.rows === 0) return undefined;
  if (!targets.isHamming && !(canScan(sides) && prefersScan(scratch, sides, reach, random))) return undefined;
  const open: OpenSearch = (part) => (targets.isHamming ? openBitSearch : openScan)(scratch, part, random);
  return { scratch, random, open, check: (set) => checkPoints(scratch, set, random) };
}

/** The matches of a set, if its search is an exhaustive one. */
export function exhaustiveMatches(
  scratch: Scratch,
  set: PointSet,
  radius: Radius,
  random: Random,
  cursor?: Ptr,
): PairStream | undefined {
  const search = chooseExhaustive(scratch, oneSet(set), { radius }, random)?.open(oneSet(set));
  return search?.matches(radius, { cursor: cursor && reinterpret(cursor) });
}

/** The matches of a block, unless its points crowd so that a tree would be quicker. `maxCollisions` draws that line. */
export function sparseMatches(
  scratch: Scratch,
  block: PointBlock,
  radius: Radius,
  random: Random,
  maxCollisions: number,
  cursor?: Ptr,
): Matches | undefined {
  if (!cursor && block.rows <= pointTuning.bruteForcePoints) return allMatches(scratch, block, radius);
  const grid = buildSparseGrid(scratch, block, outerBound(scratch, block, radius), random, maxCollisions);
  return grid && gridMatches(scratch, block, grid, radius, cursor && reinterpret(cursor));
}

/** The cursor of any search, at its start. A walk's is the longest. */
export function startCursor(): Uint8Array {
  return new Uint8Array(Cursor.bytes);
}

/** All matches. With a `cursor`, a later search of the same points with the same seed goes on where this one stops. */
export function findMatches(
  scratch: Scratch,
  block: PointBlock,
  radius: Radius,
  random: Random,
  cursor?: Ptr,
): Matches {
  return (
    sparseMatches(scratch, block, radius, random, pointTuning.maxCollisions, cursor) ??
    treeMatches(scratch, buildTree(scratch, block, random), placeRadii(scratch, radius), {
      cursor: cursor && reinterpret(cursor),
    })
  );
}

/** The closest pair within the radius, if there is one and the matches are few. */
export function closestIfSparse(
  scratch: Scratch,
  block: PointBlock,
  radius: number,
  random: Random,
): ClosestPair | null | undefined {
  const matches = sparseMatches(scratch, block, radius, random, pointTuning.maxCollisions);
  return matches && closestOf(scratch, matches, radius);
}

/** The closest pair, which is known to be within the radius. */
export function closestWithin(scratch: Scratch, block: PointBlock, radius: number, random: Random): Outcome {
  const mayBeSparse = radius < Infinity || block.rows <= pointTuning.bruteForcePoints;
  const best = mayBeSparse ? closestIfSparse(scratch, block, radius, random) : undefined;
  return best === undefined ? closestInTree(scratch, buildTree(scratch, block, random), radius) : best;
}

export function countPairs(scratch: Scratch, set: PointSet, radius: Radius, random: Random): number {
  const exhaustive = chooseExhaustive(scratch, oneSet(set), { radius }, random);
  if (exhaustive) return countDistinct(exhaustive, set, radius);
  const block = loadPoints(scratch, set);
  const matches = sparseMatches(scratch, block, radius, random, pointTuning.maxCollisions);
  if (matches) return countMatches(scratch, matches);
  return countInTree(scratch, searchPairs(buildTree(scratch, block, random), placeRadii(scratch, radius)));
}

export function listPairs(
  scratch: Scratch,
  set: PointSet,
  radius: Radius,
  random: Random,
  query: PairsQuery,
): Fresh<Uint32Array> {
  const stream = exhaustiveMatches(scratch, set, radius, random);
  if (stream) return listMatches(scratch, set, stream, query);
  const block = loadPoints(scratch, set);
  const matches = sparseMatches(scratch, block, radius, random, maxCollisionsOf(query));
  if (matches) return listMatches(scratch, block, matches, query);
  const trees = buildTrees(scratch, block, block, random);
  // A tree's stream of matches comes from one thread, whereas its lists are filled by all.
  if (query.isSorted || scratch.threads > 1) return listPairsInTree(scratch, trees, radius, query);
  const radii = placeRadii(scratch, radius);
  refuseEarly(scratch, searchPairs(trees.targets, radii), query.allowance);
  return listMatches(scratch, block, treeMatches(scratch, trees.targets, radii), query);
}

function maxCollisionsOf({ isSorted }: PairsQuery): number {
  return isSorted ? pointTuning.maxListedCollisions : pointTuning.maxUnsortedCollisions;
}

/** The pairs with a point in each of two sets. If either is empty, `sets` may hold only the other. */
export function listPairsAcross(
  scratch: Scratch,
  sets: readonly PointSet[],
  radius: Radius,
  random: Random,
  query: PairsQuery,
): Fresh<Uint32Array> {
  const [queries, targets = { ...queries, rows: 0 }] = sets;
  const sides = { queries, targets };
  if (hasEmptySide(scratch, sides, random)) return allocateResult(Uint32Array, 0, query.reuse);
  const split = queries.rows;
  const stream = chooseExhaustive(scratch, sides, { radius }, random)?.open(sides).matches(radius);
  if (stream) return listMatches(scratch, targets, stream, query, split);
  const both = loadPoints(scratch, ...sets);
  // A grid also pairs each set with itself, which is a waste if one is far the larger.
  const matches = !isLopsided(sets) && sparseMatches(scratch, both, radius, random, pointTuning.maxListedCollisions);
  if (matches) return listMatches(scratch, both, matches, query, split);

  const [first, second] = [sliceBlock(scratch, both, 0, split), sliceBlock(scratch, both, split, both.rows)];
  const pairsOf = (queries: PointBlock, targets: PointBlock): Fresh<Uint32Array> =>
    scratch.frame(() => listPairsInTree(scratch, buildTrees(scratch, queries, targets, random), radius, query));
  const asksFromSecond = isLopsided(sets) && second.rows < first.rows;
  return asksFromSecond ? transposePairs(scratch, pairsOf(second, first), query.isSorted) : pairsOf(first, second);
}

/** Each row's cluster. Copies share one, so where there are many, as among the corners of a mesh, only the first is searched. */
export function codeClusters(
  scratch: Scratch,
  set: PointSet,
  radius: Radius,
  link: "chain" | "leader",
  random: Random,
): Coding {
  const { codeForest, gather32, fillWithIndices } = pointKernels(scratch);
  const exhaustive = chooseExhaustive(scratch, oneSet(set), { radius, goal: "links" }, random);
  const distinct = exhaustive && takeDistinct(exhaustive, set);
  const copies = distinct ? distinct.copies : codeIfManyCopies(scratch, set, random);
  const rows = copies?.count ?? set.rows;
  const parents = scratch.u32.reserve(rows);
  if (exhaustive && link === "leader") electInHalves(scratch, distinct!.set, radius, exhaustive.open, parents);
  else if (exhaustive) {
    fillWithIndices(parents, rows);
    linkMatches(scratch, exhaustive.open(oneSet(distinct!.set)).matches(radius, { parents }), rows, parents);
  } else if (rows > 0) {
    const block = copies
      ? gatherSource(scratch, openSource(scratch, set), findFirstRows(scratch, copies), rows)
      : loadPoints(scratch, set);
    (link === "chain" ? linkChains : electLeaders)(scratch, block, radius, random, parents);
  }
  const count = codeForest(parents, rows);
  if (copies) gather32(parents, copies.codes, set.rows, copies.codes);
  return { codes: copies?.codes ?? parents, rows: set.rows, count };
}

/** Writes a forest of rows, in which near pairs are linked and each root is its cluster's least row. */
function linkChains(scratch: Scratch, block: PointBlock, radius: Radius, random: Random, parents: Ptr<"u32">): void {
  const matches = sparseMatches(scratch, block, radius, random, pointTuning.maxLinkedCollisions);
  if (matches) linkMatches(scratch, matches, block.rows, parents);
  else linkInTree(scratch, buildTree(scratch, block, random), placeRadii(scratch, radius), parents);
}

/** Writes each row's leader. A leader gets its own row, or NONE. */
function electLeaders(scratch: Scratch, block: PointBlock, radius: Radius, random: Random, leaders: Ptr<"u32">): void {
  scratch.u32.fill(leaders, block.rows, 0xff);
  const matches =
    block.rows <= MAX_SORTED_POINTS && sparseMatches(scratch, block, radius, random, pointTuning.maxListedCollisions);
  if (matches) electAmongMatches(scratch, block, matches, leaders);
  else if (gridsEveryAxis(block)) electInGrid(scratch, block, radius, random, leaders);
  else electInTree(scratch, buildTree(scratch, block, random), radius, leaders);
}

/** DBSCAN's labels, for a set that is not empty. */
export function labelDense(
  scratch: Scratch,
  set: PointSet,
  radius: Radius,
  minPoints: number,
  random: Random,
): Labelling {
  const exhaustive = chooseExhaustive(scratch, oneSet(set), { radius }, random);
  if (exhaustive) return labelDistinct(exhaustive, set, radius, minPoints);
  const block = loadPoints(scratch, set);
  const hasRoom = block.rows * block.stride <= 2 * MAX_SORTED_POINTS;
  const matches = hasRoom && sparseMatches(scratch, block, radius, random, pointTuning.maxLinkedCollisions);
  if (!matches) return dbscanInTree(scratch, buildTree(scratch, block, random), radius, minPoints);
  const unread = [matches];
  // A tree reorders its block, so each later search loads the points again.
  const search = (): Matches => unread.pop() ?? findMatches(scratch, loadPoints(scratch, set), radius, random);
  return labelMatches(scratch, set, minPoints, search);
}

export function listNeighbors(scratch: Scratch, sides: Sides, query: NeighborsQuery, random: Random): NeighborLists {
  if (hasEmptySide(scratch, sides, random)) return noNeighbors(sides.queries.rows, query);
  const exhaustive = chooseExhaustive(scratch, sides, { radius: query.radii }, random);
  if (exhaustive) return listNeighborsOf(scratch, exhaustive.open(sides), sides, query);
  const { queries, targets } = loadSides(scratch, sides);
  return listNeighborsInTree(scratch, buildTrees(scratch, queries, targets, random), query);
}

export function findNearest(scratch: Scratch, sides: Sides, query: NearestQuery, random: Random): NearestPoints {
  if (hasEmptySide(scratch, sides, random)) return noNearest(sides.queries.rows * query.k, query.reuse);
  const exhaustive = chooseExhaustive(scratch, sides, query, random);
  if (exhaustive) return nearestOfDistinct(exhaustive, sides, query);
  const { queries, targets } = loadSides(scratch, sides);
  const trees = buildTrees(scratch, queries, targets, random);
  sortCopies(scratch, trees.targets);
  return findNearestInTree(scratch, trees, query);
}

/**
 * The sorted edges of a minimum spanning tree, for two points or more and at least `minPoints`. A weight is the
 * greatest of a distance and both ends' core distances: those to their `minPoints`-th nearest, counting themselves. At 1
 * it is the one least tree by `(weight, i, j)`. Above 1, ties may fall any way.
 */
export function findSpanningEdges(scratch: Scratch, set: PointSet, minPoints: number, random: Random): SpanningEdges {
  checkSpannedRows(set);
  const edges = reserveEdges(scratch, set.rows);
  scratch.frame(() => {
    const suitsTree = !set.isHamming && set.dimensions <= pointTuning.maxUnscannedSpanDimensions;
    const exhaustive = !suitsTree && chooseExhaustive(scratch, oneSet(set), { k: minPoints }, random);
    if (exhaustive) spanExhaustively(exhaustive, set, minPoints, edges);
    else spanInTree(scratch, buildTree(scratch, loadPoints(scratch, set), random), minPoints, edges);
  });
  sortEdges(scratch, set, edges);
  return edges;
}
