// Links the points of a tree that chains of near pairs connect, without listing all of those pairs.

import { clusterKernels, LinkVisitor } from "../../../build/clusters";
import { pointKernels } from "../../../build/points";
import { treeKernels } from "../../../build/tree";
import type { Chunk } from "../../wasm/chunks";
import { NULL, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { PointTree } from "./build";
import { maxSegmentWords } from "./list";
import { placeWalk, searchPairs, splitQueries, type Search, type WalkOptions } from "./walk";

interface Linking {
  readonly search: Search;
  /** A forest of positions. */
  readonly parents: Ptr<"u32">;
  readonly members: Ptr<"u8">;
}

/**
 * Writes to `clusters` a forest of rows, in which each root is its cluster's least row. With `members`, a flag for each
 * position, only flagged points are linked.
 */
export function linkInTree(
  scratch: Scratch,
  tree: PointTree,
  radii: Ptr<"Radii">,
  clusters: Ptr<"u32">,
  members: Ptr<"u8"> = NULL,
): void {
  const { fillWithIndices, transplantForest } = pointKernels(scratch);
  const { rows } = tree.block;
  scratch.frame(() => {
    const linking = { search: searchPairs(tree, radii), parents: scratch.u32.reserve(rows), members };
    fillWithIndices(linking.parents, rows);
    // Each thread links its own chunk. Then the calling thread links each chunk to those before it.
    const chunks = splitQueries(scratch, tree);
    scratch.parallelFor(linkChunk, linking, chunks);
    for (const chunk of chunks.slice(1)) linkByWalk(scratch, linking, chunk, { highest: chunk.start });

    const leastRows = scratch.u32.reserve(rows);
    scratch.u32.copy(leastRows, tree.rows, rows);
    fillWithIndices(clusters, rows);
    transplantForest(linking.parents, leastRows, rows, clusters);
  });
}

/** Leaves are linked within themselves first. Most are then one cluster, and one near pair joins two of them. */
export function linkChunk(scratch: Scratch, linking: Linking, chunk: Chunk): void {
  for (const staysInLeaf of [true, false]) {
    linkByWalk(scratch, linking, chunk, { staysInLeaf, lowest: chunk.start, highest: chunk.end });
  }
}

function linkByWalk(scratch: Scratch, { search, parents, members }: Linking, chunk: Chunk, options: WalkOptions): void {
  const { nextLinkedBatch, linkSegments } = clusterKernels(scratch);
  const { listBatch } = treeKernels(scratch);
  scratch.frame(() => {
    const walk = placeWalk(scratch, search, chunk, options);
    const linker = scratch.place(LinkVisitor, { walk, parents, members });
    const segments = scratch.u32.reserve(maxSegmentWords(search));
    while (nextLinkedBatch(linker)) linkSegments(linker, segments, listBatch(walk, NULL, NULL, segments));
  });
}
