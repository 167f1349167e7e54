// DBSCAN, after Ester, Kriegel, Sander and Xu (1996), in three walks of one tree. None of them lists all near pairs.

import { neighborKernels } from "../../build/neighbors";
import { ALL_POINTS, MAX_QUERIES, treeKernels } from "../../build/tree";
import type { Fresh } from "../input/arrays";
import type { AnyRecord } from "../input/layout";
import { checkWholeNumber } from "../input/options";
import { readPointOptions } from "./space/options";
import type { Chunk } from "../wasm/chunks";
import { reinterpret, type Ptr } from "../wasm/pointer";
import type { Scratch } from "../wasm/scratch";
import { withPoints } from "./pairs";
import { linkTree } from "./search/links";
import { buildTree } from "./search/tree";
import { forEachBatch, splitQueries, startWalk, type Search } from "./search/walk";
import { placeRadii, type Radius } from "./space/radius";
import { POINT_OPTIONS, type PointOptions, type PointInput } from "./space/read";

/** Options of {@link dbscan}. */
export interface DbscanOptions<Row = AnyRecord> extends PointOptions<Row> {
  /** A core point has at least this many points within the radius, itself included. The default is 5. */
  minPoints?: number;
}

export const DBSCAN_OPTIONS = [...POINT_OPTIONS, "minPoints"] as const;

/** The clusters that {@link dbscan} found. */
export interface DbscanClusters {
  /** Each point's cluster, or -1 for noise. Clusters are numbered by their least core row. */
  labels: Fresh<Int32Array>;
  /** 1 for a core point, and 0 for any other. */
  core: Fresh<Uint8Array>;
  /** The number of clusters. */
  count: number;
}

interface DbscanPlan extends Search {
  readonly minPoints: number;
  /** For each position, whether it is a core point. */
  readonly flags: Ptr<"u8">;
  /** For each position, the points found around it so far. Later, for each row, its label. */
  readonly labels: Ptr<"u32">;
}

/**
 * Finds the clusters of dense points, with the labels that scikit-learn gives. Core points within `radius` of each other
 * share a cluster, and any other point joins the lowest-numbered cluster that has a core point within `radius` of it.
 */
export function dbscan<Row = AnyRecord>(
  points: PointInput<Row>,
  radius: Radius,
  options?: DbscanOptions<Row>,
): DbscanClusters {
  const settings = readPointOptions("dbscan", options, DBSCAN_OPTIONS);
  const { minPoints = 5 } = settings;
  checkWholeNumber("minPoints", minPoints, 1);
  return withPoints(points, radius, settings, (scratch, block, random) => {
    const { rows } = block;
    if (rows === 0) return { labels: new Int32Array(0), core: new Uint8Array(0), count: 0 };
    const { scatterFlags, labelCores } = neighborKernels(scratch);
    const tree = buildTree(scratch, block, random);
    const chunks = splitQueries(scratch, tree);
    const [flags, labels, core] = [
      scratch.u8.reserveFilled(rows, 0),
      scratch.u32.reserve(rows),
      scratch.u8.reserve(rows),
    ];
    const search = { queries: tree, targets: tree, radii: placeRadii(scratch, radius), scope: ALL_POINTS };
    const plan = { ...search, minPoints: Math.min(minPoints, rows + 1), flags, labels };

    scratch.parallelFor(findCores, plan, chunks);
    scatterFlags(flags, tree.rows, rows, core);
    linkTree(scratch, tree, search.radii, labels, flags);
    const count = labelCores(labels, core, rows);
    if (count > 0) scratch.parallelFor(findBorders, plan, chunks);
    return { labels: scratch.i32.read(reinterpret(labels), rows), core: scratch.u8.read(core, rows), count };
  });
}

/** Where points are dense, most have enough others in their own leaf. Only the rest look farther, until they have. */
export function findCores(scratch: Scratch, plan: DbscanPlan, chunk: Chunk): void {
  const { nextBatch, countBatch } = treeKernels(scratch);
  const { flagCores } = neighborKernels(scratch);
  const { flags, labels: degrees, minPoints } = plan;
  const tallies = scratch.u32.reserve(MAX_QUERIES);
  for (const staysInLeaf of [true, false]) {
    scratch.u32.fill(scratch.u32.from(degrees, chunk.start), chunk.end - chunk.start, 0);
    const walk = startWalk(scratch, plan, chunk, { staysInLeaf, tallies, flags, wanted: 0 });
    while (nextBatch(walk)) {
      countBatch(walk);
      flagCores(walk, degrees, minPoints);
    }
  }
}

/** A point that is not core has few neighbours, so it can look at them all. */
export function findBorders(scratch: Scratch, plan: DbscanPlan, chunk: Chunk): void {
  const { labelBorders } = neighborKernels(scratch);
  const walk = startWalk(scratch, plan, chunk, { flags: plan.flags, wanted: 0, heapPoints: 1 });
  forEachBatch(scratch, plan, walk, (records, length) => labelBorders(walk, records, length, plan.labels));
}
