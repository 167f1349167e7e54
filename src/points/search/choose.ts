// The one file that chooses the search. It has a function for each question that a point call asks.
//
// Where near pairs are few, `sparseMatches` gives them as a stream, and `results/` makes any answer of that. Where
// points crowd, the tree answers each question in a way of its own, which need not meet every pair.

import { Cursor } from "../../../build/tree";
import type { Fresh } from "../../input/arrays";
import type { Random } from "../../random";
import { reinterpret, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { buildSparseGrid, gridsEveryAxis } from "../grid/grid";
import { electInGrid } from "../grid/leaders";
import { gridMatches } from "../grid/sweep";
import { closestOf, type ClosestPair, type Outcome } from "../results/closest";
import type { Labelling } from "../results/labels";
import { allMatches, countMatches, linkMatches, type Matches } from "../results/matches";
import { noNearest, type NearestPoints, type NearestQuery } from "../results/nearest-query";
import { noNeighbors, type NeighborLists, type NeighborsQuery } from "../results/neighbors-query";
import { electAmongMatches, listMatches, transposePairs } from "../results/pair-list";
import type { PairsQuery } from "../results/pairs-query";
import { allocateResult } from "../results/reuse";
import { loadPoints, sliceBlock, type PointBlock } from "../space/block";
import { outerBound, placeRadii, type Radius } from "../space/radius";
import type { PointSet } from "../space/read";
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
import { searchPairs } from "../tree/walk";
import { pointTuning } from "../tuning";

/** With more points, a list of their pairs might not fit in scratch memory beside them. */
const MAX_SORTED_POINTS = 2 ** 24;

/** The matches of a block, unless its points crowd so that a tree would be quicker. `maxCollisions` draws that line. */
function sparseMatches(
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

/** The cursor of any search, at its start. It has room for a walk's, and a sweep uses only the first word. */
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
  const block = loadPoints(scratch, set);
  const matches = sparseMatches(scratch, block, radius, random, pointTuning.maxCollisions);
  if (matches) return countMatches(matches);
  return countInTree(scratch, searchPairs(buildTree(scratch, block, random), placeRadii(scratch, radius)));
}

export function listPairs(
  scratch: Scratch,
  set: PointSet,
  radius: Radius,
  random: Random,
  query: PairsQuery,
): Fresh<Uint32Array> {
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
  const both = loadPoints(scratch, ...sets);
  const split = sets[0].rows;
  if (split === 0 || split === both.rows) return allocateResult(Uint32Array, 0, query.reuse);
  // A grid also pairs each set with itself, which is a waste if one is far the larger.
  const matches = !isLopsided(sets) && sparseMatches(scratch, both, radius, random, pointTuning.maxListedCollisions);
  if (matches) return listMatches(scratch, both, matches, query, split);

  const [first, second] = [sliceBlock(scratch, both, 0, split), sliceBlock(scratch, both, split, both.rows)];
  const pairsOf = (queries: PointBlock, targets: PointBlock): Fresh<Uint32Array> =>
    scratch.frame(() => listPairsInTree(scratch, buildTrees(scratch, queries, targets, random), radius, query));
  const asksFromSecond = isLopsided(sets) && second.rows < first.rows;
  return asksFromSecond ? transposePairs(scratch, pairsOf(second, first), query.isSorted) : pairsOf(first, second);
}

/** Writes a forest of rows, in which near pairs are linked and each root is its cluster's least row. */
export function linkChains(
  scratch: Scratch,
  block: PointBlock,
  radius: Radius,
  random: Random,
  parents: Ptr<"u32">,
): void {
  const matches = sparseMatches(scratch, block, radius, random, pointTuning.maxLinkedCollisions);
  if (matches) linkMatches(scratch, matches, parents);
  else linkInTree(scratch, buildTree(scratch, block, random), placeRadii(scratch, radius), parents);
}

/** Writes each row's leader. A leader gets its own row, or NONE. */
export function electLeaders(
  scratch: Scratch,
  block: PointBlock,
  radius: Radius,
  random: Random,
  leaders: Ptr<"u32">,
): void {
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
  return dbscanInTree(scratch, buildTree(scratch, loadPoints(scratch, set), random), radius, minPoints);
}

export function listNeighbors(scratch: Scratch, sides: Sides, query: NeighborsQuery, random: Random): NeighborLists {
  const { queries, targets } = loadSides(scratch, sides);
  if (queries.rows === 0 || targets.rows === 0) return noNeighbors(queries.rows, query);
  return listNeighborsInTree(scratch, buildTrees(scratch, queries, targets, random), query);
}

export function findNearest(scratch: Scratch, sides: Sides, query: NearestQuery, random: Random): NearestPoints {
  const { queries, targets } = loadSides(scratch, sides);
  if (queries.rows === 0 || targets.rows === 0) return noNearest(queries.rows * query.k);
  const trees = buildTrees(scratch, queries, targets, random);
  sortCopies(scratch, trees.targets);
  return findNearestInTree(scratch, trees, query);
}
