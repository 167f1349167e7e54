import { describe, rangeError, typeError } from "../errors";
import { allocating, type Fresh } from "../input/arrays";
import type { AnyRecord } from "../input/layout";
import { checkWholeNumber, readFlag } from "../input/options";
import { randomFor } from "../random";
import { reinterpret } from "../wasm/pointer";
import { withScratch } from "../wasm/scratch";
import { labelHierarchy, type Selection } from "./results/hierarchy";
import { checkPoints, findSpanningEdges } from "./search/choose";
import { readPointOptions } from "./space/options";
import { checkRadius, type Radius } from "./space/radius";
import { POINT_OPTIONS, readPoints, type PointOptions, type PointInput } from "./space/read";

/** Options of {@link hdbscan}. */
export interface HdbscanOptions<Row = AnyRecord> extends PointOptions<Row> {
  /** The fewest points that make a cluster, at least 2. The default is 5. */
  minClusterSize?: number;
  /**
   * The density at a point is judged by the distance that takes in this many points, itself included. More of them make
   * more noise. The default is `minClusterSize`.
   */
  minPoints?: number;
  /** `"eom"`, the default, takes the clusters that last longest as the radius shrinks. `"leaf"` takes the finest. */
  selection?: "eom" | "leaf";
  /** Clusters that part only below this distance stay one. The default is 0. */
  minRadius?: Radius;
  /** Whether the answer may be one cluster that never split from another. The default is false. */
  allowSingleCluster?: boolean;
}

export const HDBSCAN_OPTIONS = [
  ...POINT_OPTIONS,
  "minClusterSize",
  "minPoints",
  "selection",
  "minRadius",
  "allowSingleCluster",
] as const;

/** The clusters that {@link hdbscan} found. */
export interface HdbscanClusters {
  /** Each point's cluster, or -1 for noise. Clusters are numbered by their least row. */
  labels: Fresh<Int32Array>;
  /** How firmly each point belongs to its cluster, from 1 at the heart down to 0 for noise. */
  probabilities: Fresh<Float64Array>;
  /** The number of clusters. */
  count: number;
}

/**
 * Finds clusters of any density, with no radius to choose. It is scikit-learn's `HDBSCAN`, except that edges of equal
 * weight are cut together, so the clusters do not depend on the order of the rows.
 */
export function hdbscan<Row = AnyRecord>(points: PointInput<Row>, options?: HdbscanOptions<Row>): HdbscanClusters {
  const settings = readPointOptions("hdbscan", options, HDBSCAN_OPTIONS);
  const selection = readSelection(settings);
  const { minPoints = selection.minClusterSize } = settings;
  checkWholeNumber("minPoints", minPoints, 1);
  const set = readPoints(points, "points", settings);
  const random = randomFor(settings.seed);
  const { rows } = set;
  return withScratch((scratch) => {
    if (rows < Math.max(minPoints, 2)) {
      checkPoints(scratch, set, random);
      return allNoise(rows);
    }
    const found = labelHierarchy(scratch, findSpanningEdges(scratch, set, minPoints, random), rows, selection);
    if (!found) return allNoise(rows);
    const labels = scratch.i32.read(reinterpret(found.labels), rows);
    return { labels, probabilities: scratch.f64.read(found.probabilities, rows), count: found.count };
  });
}

function readSelection(options: HdbscanOptions): Selection {
  const { minClusterSize = 5, selection = "eom", minRadius = 0 } = options;
  checkWholeNumber("minClusterSize", minClusterSize, 2);
  if (selection !== "eom" && selection !== "leaf") {
    const error = typeof selection === "string" ? rangeError : typeError;
    throw error("ERR_OPTION", `selection must be "eom" or "leaf", not ${describe(selection)}.`);
  }
  checkRadius(minRadius, "minRadius");
  const allowSingleCluster = readFlag("allowSingleCluster", options.allowSingleCluster, false);
  return { minClusterSize, selection, minRadius: Number(minRadius), allowSingleCluster };
}

function allNoise(rows: number): HdbscanClusters {
  return allocating(() => ({ labels: new Int32Array(rows).fill(-1), probabilities: new Float64Array(rows), count: 0 }));
}
