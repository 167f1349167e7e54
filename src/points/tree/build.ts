// Builds the k-d tree of `assembly/points/tree/tree.ts`.

import { Node, NODE_HEAD_BYTES, Tree, treeKernels } from "../../../build/tree";
import type { Random } from "../../random";
import { WordSorter } from "../../sort/words";
import { tuning } from "../../tuning";
import { pointTuning } from "../tuning";
import type { Chunk } from "../../wasm/chunks";
import { NULL, reinterpret, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { pointAt, type PointBlock } from "../space/block";

/** More subtrees would balance the threads better, but one thread makes all the cuts above them. */
const SUBTREES_PER_THREAD = 1.5;

/** A tree in scratch memory. */
export interface PointTree {
  /** The points, in the tree's order. */
  readonly block: PointBlock;
  /** The row of the point at each position. */
  readonly rows: Ptr<"u32">;
  readonly nodes: Ptr<"u8">;
  readonly bytes: number;
  readonly depth: number;
  readonly hasExtremeScale: boolean;
  /** All of the above, for the kernels. */
  readonly struct: Ptr<"Tree">;
}

/** The values in a box: a row of least coordinates and one of greatest, each padded to whole vectors. */
export function boxLengthOf({ dimensions }: PointBlock): number {
  return 4 * Math.ceil(dimensions / 2);
}

function nodeBytesOf(block: PointBlock): number {
  return NODE_HEAD_BYTES + Float64Array.BYTES_PER_ELEMENT * boxLengthOf(block);
}

/**
 * In middling dimensions queries often go one at a time, and small leaves spare them points. In fewer they go by
 * leaves, and in more no tree spares them much, so large leaves do better.
 */
function leafPointsFor({ dimensions }: PointBlock): number {
  const { leafPoints, maxBatchedDimensions, maxSmallLeafDimensions } = pointTuning;
  const isMiddling = dimensions > maxBatchedDimensions && dimensions <= maxSmallLeafDimensions;
  return isMiddling ? Math.ceil(leafPoints / 3) : leafPoints;
}

/** Builds a tree on a block that is not empty, and reorders the block's points in place. */
export function buildTree(
  scratch: Scratch,
  block: PointBlock,
  random: Random,
  leafPoints = leafPointsFor(block),
): PointTree {
  const rows = scratch.u32.reserve(block.rows);
  treeKernels(scratch).fillWithIndices(rows, block.rows);
  // A pivot is drawn only on paths that outliers have made very deep, which a few points cannot do.
  const seed = block.rows > tuning.minSecretRows ? random.next() : 0;
  const plan = { block, rows, leafPoints, seed };
  const subtrees = scratch.split(block.rows, SUBTREES_PER_THREAD * scratch.threads).length;
  const struct = subtrees > 1 ? growOnThreads(scratch, plan, block.rows / subtrees) : growAlone(scratch, plan);
  return {
    block,
    rows,
    nodes: scratch.getField(Tree, struct, "nodes"),
    bytes: scratch.getField(Tree, struct, "bytes"),
    depth: scratch.getField(Tree, struct, "depth"),
    hasExtremeScale: scratch.getField(Tree, struct, "hasExtremeScale") === 1,
    struct,
  };
}

interface TreePlan {
  readonly block: PointBlock;
  readonly rows: Ptr<"u32">;
  readonly leafPoints: number;
  readonly seed: number;
}

/** A tree that may be incomplete, with `room` bytes for its nodes. */
interface Growth {
  readonly struct: Ptr<"Tree">;
  readonly sides: Ptr<"u64">;
  readonly room: number;
}

function growAlone(scratch: Scratch, plan: TreePlan): Ptr<"Tree"> {
  return finishGrowth(scratch, plan, startGrowth(scratch, plan, 0, plan.block.rows));
}

/** One thread cuts the points into leaves of at most `subtreePoints`. Any thread then grows a tree on each of those. */
function growOnThreads(scratch: Scratch, plan: TreePlan, subtreePoints: number): Ptr<"Tree"> {
  const bytesOf = (tree: Ptr<"Tree">): number => scratch.getField(Tree, tree, "bytes");
  const top = growAlone(scratch, { ...plan, leafPoints: Math.max(Math.ceil(subtreePoints), plan.leafPoints) });
  const leaves = leavesOf(scratch, top);
  const growths = leaves.map(({ start, end }) => startGrowth(scratch, plan, start, end));
  const areComplete = scratch.parallelFor(growSubtree, { ...plan, growths }, leaves);
  const subtrees = growths.map((growth, index) =>
    areComplete[index] ? growth.struct : finishGrowth(scratch, plan, moveToTop(scratch, growth)),
  );
  const bytes = subtrees.reduce((sum, subtree) => sum + bytesOf(subtree), bytesOf(top));
  const list = scratch.u32.reserveCopy(Uint32Array.from(subtrees));
  const tree = placeEmptyTree(scratch, plan, 0, plan.block.rows, bytes);
  treeKernels(scratch).graftSubtrees(tree, top, list);
  return tree;
}

/** Returns 1, or 0 if the subtree ran out of room, which only the coordinator can give it. */
export function growSubtree(scratch: Scratch, plan: TreePlan & { growths: Growth[] }, { index }: Chunk): number {
  const { struct, room, sides } = plan.growths[index];
  return Number(treeKernels(scratch).growTree(struct, room, plan.leafPoints, sides, plan.seed));
}

function leavesOf(scratch: Scratch, tree: Ptr<"Tree">): Chunk[] {
  const [nodes, nodeBytes] = [scratch.getField(Tree, tree, "nodes"), scratch.getField(Tree, tree, "nodeBytes")];
  const length = scratch.getField(Tree, tree, "bytes") / nodeBytes;
  return Array.from({ length }, (_, index) => reinterpret<"Node">(scratch.u8.from(nodes, index * nodeBytes)))
    .filter((node) => scratch.getField(Node, node, "isLeaf"))
    .map((leaf, index, leaves) => ({
      index,
      count: leaves.length,
      start: scratch.getField(Node, leaf, "start"),
      end: scratch.getField(Node, leaf, "end"),
    }));
}

/** Leaves are mostly over half full, but nothing promises that. So the nodes come last, where they can grow. */
function startGrowth(scratch: Scratch, plan: TreePlan, start: number, end: number): Growth {
  const sides = scratch.u64.reserve(Math.ceil((end - start) / 64));
  const room = nodeBytesOf(plan.block) * (2 + Math.ceil((4 * (end - start)) / plan.leafPoints));
  return { struct: placeEmptyTree(scratch, plan, start, end, room), sides, room };
}

function placeEmptyTree(scratch: Scratch, plan: TreePlan, start: number, end: number, room: number): Ptr<"Tree"> {
  const { block } = plan;
  const struct = scratch.place(Tree, {
    space: block.space,
    points: pointAt(scratch, block, start),
    rows: scratch.u32.from(plan.rows, start),
    length: end - start,
    nodeBytes: nodeBytesOf(block),
  });
  scratch.setField(Tree, struct, "nodes", scratch.u8.reserve(room));
  return struct;
}

/** The nodes must be the block that was reserved last. */
function finishGrowth(scratch: Scratch, { leafPoints, seed }: TreePlan, { struct, sides, room }: Growth): Ptr<"Tree"> {
  const { growTree } = treeKernels(scratch);
  const nodes = scratch.getField(Tree, struct, "nodes");
  while (!growTree(struct, room, leafPoints, sides, seed)) scratch.u8.resize(nodes, (room += Math.ceil(room / 2)));
  scratch.u8.resize(nodes, scratch.getField(Tree, struct, "bytes"));
  return struct;
}

function moveToTop(scratch: Scratch, growth: Growth): Growth {
  const nodes = scratch.u8.reserve(growth.room);
  scratch.u8.copy(nodes, scratch.getField(Tree, growth.struct, "nodes"), growth.room);
  scratch.setField(Tree, growth.struct, "nodes", nodes);
  return growth;
}

/** Builds the trees of queries and targets. A few queries do not repay a deep tree, so they get larger leaves. */
export function buildTrees(scratch: Scratch, queries: PointBlock, targets: PointBlock, random: Random): TreePair {
  const leafPoints = Math.max(leafPointsFor(targets), Math.floor(targets.rows / queries.rows ** 2));
  const tree = buildTree(scratch, targets, random, leafPoints);
  return { queries: queries === targets ? tree : buildTree(scratch, queries, random), targets: tree };
}

/** The two sides of a search, which may be one tree. */
export interface TreePair {
  readonly queries: PointTree;
  readonly targets: PointTree;
}

/** Tells the kernels of a tree whose arrays have been copied in. */
export function placeTree(scratch: Scratch, block: PointBlock, tree: Omit<PointTree, "block" | "struct">): PointTree {
  const { rows, nodes, bytes, depth, hasExtremeScale } = tree;
  const { space, coordinates: points, rows: length } = block;
  const nodeBytes = nodeBytesOf(block);
  const struct = scratch.place(Tree, { space, points, rows, length, nodes, nodeBytes, bytes, depth, hasExtremeScale });
  return { block, rows, nodes, bytes, depth, hasExtremeScale, struct };
}

/** One query of `nearest` is in order as it is, and that search never walks the tree of a lone query. */
export function placeLoneTree(scratch: Scratch, block: PointBlock): PointTree {
  return placeTree(scratch, block, { rows: NULL, nodes: NULL, bytes: 0, depth: 0, hasExtremeScale: false });
}

/** Puts the rows of each leaf of copies in order, so that its first few are the ones that win ties. */
export function sortCopies(scratch: Scratch, { block, rows, nodes, bytes, struct }: PointTree): void {
  const { findCopies } = treeKernels(scratch);
  let offset = findCopies(struct, 0) >>> 0;
  if (offset === bytes) return;
  scratch.frame(() => {
    const spare = scratch.u32.reserve(block.rows);
    const sorter = new WordSorter(scratch, "u32");
    for (; offset < bytes; offset = findCopies(struct, offset + nodeBytesOf(block)) >>> 0) {
      const leaf = reinterpret<"Node">(scratch.u8.from(nodes, offset));
      const start = scratch.getField(Node, leaf, "start");
      sorter.sort(scratch.u32.from(rows, start), spare, scratch.getField(Node, leaf, "end") - start);
    }
  });
}

/** The position of each row in a tree. */
export function positionsOf(scratch: Scratch, { block, rows }: PointTree): Ptr<"u32"> {
  const positions = scratch.u32.reserve(block.rows);
  scratch.parallelFor(invertChunk, { rows, positions }, scratch.split(block.rows));
  return positions;
}

export function invertChunk(scratch: Scratch, plan: Record<"rows" | "positions", Ptr<"u32">>, chunk: Chunk): void {
  treeKernels(scratch).invertOrder(plan.rows, chunk.start, chunk.end, plan.positions);
}
