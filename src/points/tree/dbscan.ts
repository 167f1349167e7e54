// DBSCAN, after Ester, Kriegel, Sander and Xu (1996), in three passes over one tree. None lists all near pairs.
//
// The first counts neighbours to find the core points, the second links those, and the third labels the others.

import { clusterKernels } from "../../../build/clusters";
import { neighborKernels } from "../../../build/neighbors";
import { ALL_POINTS, ListVisitor, treeKernels } from "../../../build/tree";
import type { Chunk } from "../../wasm/chunks";
import { NULL, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { Labelling } from "../results/labels";
import { placeRadii, type Radius } from "../space/radius";
import type { PointTree } from "./build";
import { placeCounter } from "./count";
import { linkInTree } from "./link";
import { maxSegmentWords } from "./list";
import { placeWalk, splitQueries, type Search } from "./walk";

interface DbscanPlan extends Search {
  readonly minPoints: number;
  /** For each position, whether it is a core point. */
  readonly isCore: Ptr<"u8">;
  /** For each position, the points found around it so far. Later, for each row, its label. */
  readonly labels: Ptr<"u32">;
}

export function dbscanInTree(scratch: Scratch, tree: PointTree, radius: Radius, minPoints: number): Labelling {
  const { scatterFlags, labelCores } = clusterKernels(scratch);
  const { rows } = tree.block;
  const chunks = splitQueries(scratch, tree);
  const [isCore, labels, core] = [
    scratch.u8.reserveFilled(rows, 0),
    scratch.u32.reserve(rows),
    scratch.u8.reserve(rows),
  ];
  const radii = placeRadii(scratch, radius);
  const plan = { queries: tree, targets: tree, radii, scope: ALL_POINTS, minPoints, isCore, labels };

  scratch.parallelFor(findCores, plan, chunks);
  scatterFlags(isCore, tree.rows, rows, core);
  linkInTree(scratch, tree, radii, labels, isCore);
  const count = labelCores(labels, core, rows);
  if (count > 0) scratch.parallelFor(findBorders, plan, chunks);
  return { labels, core, count };
}

/** Where points are dense, most have enough others in their own leaf. The rest look farther, until they have enough. */
export function findCores(scratch: Scratch, plan: DbscanPlan, chunk: Chunk): void {
  const { countNextBatch } = neighborKernels(scratch);
  const { flagCores } = clusterKernels(scratch);
  const { isCore, labels: degrees, minPoints } = plan;
  for (const staysInLeaf of [true, false]) {
    scratch.u32.fill(scratch.u32.from(degrees, chunk.start), chunk.end - chunk.start, 0);
    const counter = placeCounter(scratch, placeWalk(scratch, plan, chunk, { staysInLeaf }), isCore);
    while (countNextBatch(counter) >= 0) flagCores(counter, degrees, minPoints);
  }
}

/** A point that is not core has few neighbours, so it can look at them all. Copies have one label, so one will do. */
export function findBorders(scratch: Scratch, plan: DbscanPlan, chunk: Chunk): void {
  const { nextListedBatch, listBatch } = treeKernels(scratch);
  const { labelBorders } = clusterKernels(scratch);
  const walk = placeWalk(scratch, plan, chunk);
  const lister = scratch.place(ListVisitor, { walk, maxCopies: 1, finished: plan.isCore });
  const segments = scratch.u32.reserve(maxSegmentWords(plan));
  while (nextListedBatch(lister)) labelBorders(lister, segments, listBatch(walk, NULL, NULL, segments), plan.labels);
}
