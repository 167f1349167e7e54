import { Leaders, neighborKernels } from "../../build/neighbors";
import { pointKernels } from "../../build/points";
import { describe, rangeError, typeError } from "../errors";
import type { Fresh } from "../input/arrays";
import type { AnyRecord } from "../input/layout";
import { readPointOptions } from "./space/options";
import { codeRows } from "../keys/code-rows";
import { findFirstRows } from "../keys/coding";
import { readFactorization, type Factorization } from "../keys/grouping";
import { drawFraction, randomFor, type Random } from "../random";
import { pointTuning } from "./tuning";
import type { Ptr } from "../wasm/pointer";
import { withScratch, type Scratch } from "../wasm/scratch";
import { suitsGrid } from "./search/grid";
import { linkTree } from "./search/links";
import { positionsOf } from "./search/lists";
import { PairList } from "./search/pair-list";
import { matchesOfFreeRows, sparseMatches } from "./search/sweep";
import { boxLengthOf, buildTree } from "./search/tree";
import { loadPoints, type PointBlock } from "./space/block";
import { checkRadius, placeRadii, type Radius } from "./space/radius";
import { POINT_OPTIONS, readPoints, takePoints, type PointOptions, type PointInput, type PointSet } from "./space/read";
import { gatherSource, openSource } from "./space/source";

/** Options of {@link cluster}. */
export interface ClusterOptions<Row = AnyRecord> extends PointOptions<Row> {
  /**
   * `"chain"`, the default, joins points that a chain of steps within the radius connects. Under `"leader"` each point
   * in turn joins the earliest leader within the radius, or else becomes a leader.
   */
  link?: "chain" | "leader";
}

export const CLUSTER_OPTIONS = [...POINT_OPTIONS, "link"] as const;

/** With more points, a list of their pairs might not fit in scratch memory beside them. */
const MAX_SORTED_POINTS = 2 ** 24;

/** Rows are elected this many at a time, which lets the engine swap in its optimized code between calls. */
const ELECTED_ROWS = 4096;

/** Groups points that are near each other. Clusters are numbered by first appearance, as keys are by `factorize`. */
export function cluster<Row = AnyRecord>(
  points: PointInput<Row>,
  radius: Radius,
  options?: ClusterOptions<Row>,
): Factorization<Fresh<Uint32Array>> {
  const settings = readPointOptions("cluster", options, CLUSTER_OPTIONS);
  const growForest = readLink(settings) === "chain" ? linkChains : followLeaders;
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

function linkChains(scratch: Scratch, block: PointBlock, radius: Radius, random: Random, parents: Ptr<"u32">): void {
  const { fillWithIndices, unitePairs, transplantForest } = pointKernels(scratch);
  const matches = sparseMatches(scratch, block, radius, random, pointTuning.maxLinkedCollisions);
  if (!matches) return linkTree(scratch, buildTree(scratch, block, random), placeRadii(scratch, radius), parents);
  fillWithIndices(parents, block.rows);
  // A grid's positions get a forest of their own, in which near points are near in memory.
  const forest = matches.rows ? scratch.u32.reserve(block.rows) : parents;
  fillWithIndices(forest, block.rows);
  for (let count; (count = matches.next()) > 0;) unitePairs(forest, matches.pairs, count);
  if (matches.rows) transplantForest(forest, matches.rows, block.rows, parents);
}

/** Where pairs are few, it is quickest to sort them all. In a crowd, only rows that are still free look around them. */
function followLeaders(scratch: Scratch, block: PointBlock, radius: Radius, random: Random, leaders: Ptr<"u32">): void {
  const { claimFollowers, gather32 } = pointKernels(scratch);
  const { rows } = block;
  scratch.u32.fill(leaders, rows, 0xff);
  const matches =
    rows <= MAX_SORTED_POINTS && sparseMatches(scratch, block, radius, random, pointTuning.maxListedCollisions);
  if (matches) {
    const list = new PairList(scratch, matches, rows);
    while (list.grow());
    claimFollowers(leaders, list.sort(block).toPairs(), list.length);
  } else if (suitsGrid(block)) {
    const { pairs, rows: rowAt, next } = matchesOfFreeRows(scratch, block, radius, random, leaders);
    for (let count; (count = next()) > 0;) {
      gather32(rowAt, pairs, 2 * count, pairs);
      claimFollowers(leaders, pairs, count);
    }
  } else {
    electInTree(scratch, block, radius, random, leaders);
  }
}

/** Rows come in no useful order, so each walk waits on memory. That is slower than a grid, but parts points on any axis. */
function electInTree(scratch: Scratch, block: PointBlock, radius: Radius, random: Random, leaders: Ptr<"u32">): void {
  const { rows } = block;
  const tree = buildTree(scratch, block, random);
  const [positions, byPosition] = [positionsOf(scratch, tree), scratch.u32.reserveFilled(rows, 0xff)];
  const box = scratch.f64.reserve(boxLengthOf(block));
  const job = scratch.place(Leaders, {
    tree: tree.struct,
    radii: placeRadii(scratch, radius),
    positions,
    leaders: byPosition,
    box,
  });
  for (let start = 0; start < rows; start += ELECTED_ROWS) {
    neighborKernels(scratch).electLeaders(job, start, Math.min(start + ELECTED_ROWS, rows));
  }
  pointKernels(scratch).gather32(byPosition, positions, rows, leaders);
}
