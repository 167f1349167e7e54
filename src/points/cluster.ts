import { pointKernels } from "../../build/points";
import { describe, rangeError, typeError } from "../errors";
import type { Fresh } from "../input/arrays";
import type { AnyRecord } from "../input/layout";
import { codeRows } from "../keys/code-rows";
import { findFirstRows } from "../keys/coding";
import { readFactorization, type Factorization } from "../keys/grouping";
import { drawFraction, randomFor, type Random } from "../random";
import { withScratch, type Scratch } from "../wasm/scratch";
import { electLeaders, linkChains } from "./search/choose";
import { loadPoints } from "./space/block";
import { readPointOptions } from "./space/options";
import { checkRadius, type Radius } from "./space/radius";
import { POINT_OPTIONS, readPoints, takePoints, type PointOptions, type PointInput, type PointSet } from "./space/read";
import { gatherSource, openSource } from "./space/source";
import { pointTuning } from "./tuning";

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
  const growForest = readLink(settings) === "chain" ? linkChains : electLeaders;
  const set = readPoints(points, "points", settings);
  checkRadius(radius);
  const random = randomFor(settings.seed);
  return withScratch((scratch) => {
    const { codeForest, gather32 } = pointKernels(scratch);
    // Copies share a cluster, so where there are many, as among the corners of a mesh, only the first is searched.
    const copies = hasManyCopies(scratch, set, random) ? codeRows(scratch, set, random) : undefined;
    const block = copies
      ? gatherSource(scratch, openSource(scratch, set), findFirstRows(scratch, copies), copies.count)
      : loadPoints(scratch, set);
    const parents = scratch.u32.reserve(block.rows);
    if (block.rows > 0) scratch.frame(() => growForest(scratch, block, radius, random, parents));
    const count = codeForest(parents, block.rows);
    if (copies) gather32(parents, copies.codes, set.rows, copies.codes);
    return readFactorization(scratch, { codes: copies?.codes ?? parents, rows: set.rows, count });
  });
}

function readLink({ link = "chain" }: ClusterOptions): "chain" | "leader" {
  if (link === "chain" || link === "leader") return link;
  const error = typeof link === "string" ? rangeError : typeError;
  throw error("ERR_OPTION", `link must be "chain" or "leader", not ${describe(link)}.`);
}

/** Whether a sample suggests that the average point has at least one copy. */
function hasManyCopies(scratch: Scratch, set: PointSet, random: Random): boolean {
  if (set.rows < pointTuning.minSampledCopies) return false;
  // With one copy of each point, a sample of one row in `spacing` holds about 18 pairs of copies.
  const spacing = Math.ceil(Math.sqrt(set.rows) / 6);
  const sample: number[] = [];
  for (let row = 0; row < set.rows; row += 1 + Math.floor(-Math.log(1 - drawFraction(random)) * (spacing - 1)))
    sample.push(row);
  const distinct = scratch.frame(() => codeRows(scratch, takePoints(set, sample), random).count);
  return sample.length - distinct >= sample.length / spacing / 2;
}
