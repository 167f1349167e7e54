import { describe, rangeError, typeError } from "../errors";
import type { Fresh } from "../input/arrays";
import type { AnyRecord } from "../input/layout";
import { readFactorization, type Factorization } from "../keys/grouping";
import { randomFor } from "../random";
import { withScratch } from "../wasm/scratch";
import { codeClusters } from "./search/choose";
import { readPointOptions } from "./space/options";
import { checkRadius, type Radius } from "./space/radius";
import { POINT_OPTIONS, readPoints, type PointOptions, type PointInput } from "./space/read";

/** Options of {@link cluster}. */
export interface ClusterOptions<Row = AnyRecord> extends PointOptions<Row> {
  /**
   * `"chain"`, the default, joins points that a chain of steps within the radius connects. Under `"leader"` each point
   * in turn joins the earliest leader within the radius, or else becomes a leader.
   */
  link?: "chain" | "leader";
}

export const CLUSTER_OPTIONS = [...POINT_OPTIONS, "link"] as const;

/** Groups points that are near each other. Clusters are numbered by first appearance, as keys are by `factorize`. */
export function cluster<Row = AnyRecord>(
  points: PointInput<Row>,
  radius: Radius,
  options?: ClusterOptions<Row>,
): Factorization<Fresh<Uint32Array>> {
  const settings = readPointOptions("cluster", options, CLUSTER_OPTIONS);
  const link = readLink(settings);
  const set = readPoints(points, "points", settings);
  checkRadius(radius);
  const random = randomFor(settings.seed);
  return withScratch((scratch) => readFactorization(scratch, codeClusters(scratch, set, radius, link, random)));
}

function readLink({ link = "chain" }: ClusterOptions): "chain" | "leader" {
  if (link === "chain" || link === "leader") return link;
  const error = typeof link === "string" ? rangeError : typeError;
  throw error("ERR_OPTION", `link must be "chain" or "leader", not ${describe(link)}.`);
}
