import type { Fresh } from "../input/arrays";
import type { AnyRecord } from "../input/layout";
import { checkWholeNumber } from "../input/options";
import { randomFor } from "../random";
import { reinterpret } from "../wasm/pointer";
import { withScratch } from "../wasm/scratch";
import { labelDense } from "./search/choose";
import { readPointOptions } from "./space/options";
import { checkRadius, type Radius } from "./space/radius";
import { POINT_OPTIONS, readPoints, type PointOptions, type PointInput } from "./space/read";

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

/**
 * Finds the clusters of dense points, with the labels that scikit-learn gives. Core points within `radius` of each
 * other share a cluster, and any other point joins the lowest-numbered cluster that has a core point within `radius` of
 * it.
 */
export function dbscan<Row = AnyRecord>(
  points: PointInput<Row>,
  radius: Radius,
  options?: DbscanOptions<Row>,
): DbscanClusters {
  const settings = readPointOptions("dbscan", options, DBSCAN_OPTIONS);
  const { minPoints = 5 } = settings;
  checkWholeNumber("minPoints", minPoints, 1);
  const set = readPoints(points, "points", settings);
  checkRadius(radius);
  const random = randomFor(settings.seed);
  const { rows } = set;
  if (rows === 0) return { labels: new Int32Array(0), core: new Uint8Array(0), count: 0 };
  return withScratch((scratch) => {
    const { labels, core, count } = labelDense(scratch, set, radius, Math.min(minPoints, rows + 1), random);
    return { labels: scratch.i32.read(reinterpret(labels), rows), core: scratch.u8.read(core, rows), count };
  });
}
