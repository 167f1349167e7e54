// HDBSCAN's clusters, from a spanning tree. assembly/points/results/hierarchy.ts explains the terms.

import { Clusters, hierarchyKernels, Merges } from "../../../build/hierarchy";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { SpanningEdges } from "./spanning";

/** The checked options of `hdbscan` that choose among the clusters. */
export interface Selection {
  minClusterSize: number;
  selection: "eom" | "leaf";
  minRadius: number;
  allowSingleCluster: boolean;
}

/** A label, which is `NONE` for noise, and a probability for each row. */
export interface Memberships {
  labels: Ptr<"u32">;
  probabilities: Ptr<"f64">;
  count: number;
}

/** Uses up the edges, of which there must be at least one. Gives `undefined` if every weight is 0. */
export function labelHierarchy(
  scratch: Scratch,
  { pairs, weights }: SpanningEdges,
  rows: number,
  { minClusterSize, selection, minRadius, allowSingleCluster }: Selection,
): Memberships | undefined {
  const kernels = hierarchyKernels(scratch);
  const { u8, u32, f64 } = scratch;
  const edges = rows - 1;
  if (!kernels.raiseZeros(weights, edges)) return undefined;

  const merges = scratch.place(Merges, {
    count: edges,
    weights,
    parents: u32.reserve(edges),
    sizes: u32.reserve(edges),
    stages: u32.reserve(edges),
    partCounts: u32.reserveFilled(edges, 0),
    clusters: u32.reserve(edges),
  });
  // Until the last step, a row's label is its first merge.
  const labels = u32.reserve(rows);
  scratch.frame(() => kernels.linkMerges(merges, pairs, u32.reserve(rows), u32.reserveFilled(rows, 0xff), labels));
  kernels.findStages(merges, Math.min(minClusterSize, rows));

  // The leaves share no point, and they outnumber the other clusters.
  const most = 2 * Math.ceil(rows / minClusterSize);
  const clusters = scratch.place(Clusters, {
    parents: u32.reserve(most),
    firstChildren: u32.reserve(most),
    childCounts: u32.reserveFilled(most, 0),
    ends: f64.reserve(most),
    stabilities: f64.reserveFilled(most, 0),
    isKept: u8.reserve(most),
    owners: u32.reserveFilled(most, 0xff),
  });
  kernels.condense(merges, clusters);
  if (selection === "leaf") kernels.keepLeaves(clusters);
  else kernels.keepStable(clusters, allowSingleCluster);
  scratch.frame(() => kernels.selectClusters(clusters, minRadius, allowSingleCluster, u32.reserve(most)));

  const probabilities = f64.reserve(rows);
  const count = kernels.labelRows(merges, clusters, minRadius, u32.reserveFilled(most, 0xff), labels, probabilities);
  return { labels, probabilities, count };
}
