// The steps of clustering that work on a tree: chains and DBSCAN from a walk's batches, and leaders by their own walk.

import { NONE, Ptr } from "../../pointer";
import { greatestSquareWithin, isWithin, outerBound, Radii } from "../space/distance";
import { boxPitchOf } from "../space/space";
import { hasSafeSquare, isSquareAbove, squareAbove } from "../space/squares";
import { link, rootOf } from "./forest";
import { RECORD_HEAD } from "./scan";
import { isPlainEuclidean, Tree } from "./tree";
import { boundPoint, gapToBox } from "./boxes";
import { Walk } from "./walk";

/** Adds a batch's tallies to `degrees`, by position, and flags the queries that have reached `minPoints` as core. */
export function flagCores(walk: Walk, degrees: Ptr<u32>, minPoints: u32): void {
  const batch = walk.batch;
  for (let query: u32 = 0; query < batch.queryCount; query++) {
    const position = batch.queries[query];
    degrees[position] += walk.tallies[query];
    walk.flags[position] = u8(degrees[position] >= minPoints);
  }
}

/** Joins each query's cluster with those of its matches. If the walk has flags, only flagged matches count. */
export function linkRecords(walk: Walk, records: Ptr<u32>, length: u32): void {
  const parents = walk.parents;
  const flags = walk.flags;
  for (let start: u32 = 0; start < length; start += RECORD_HEAD + records[start + 1]) {
    const matches = records.from(start + RECORD_HEAD);
    let root = rootOf(parents, records[start]);
    for (let i: u32 = 0, count = records[start + 1]; i < count; i++) {
      const match = matches[i];
      if (parents[match] == root || (flags && !flags[match])) continue;
      root = link(parents, root, rootOf(parents, match));
      parents[match] = root;
    }
    parents[records[start]] = root;
  }
}

/**
 * Numbers the clusters of core points by their least rows, and returns how many they are. `parents` is a forest of rows,
 * and becomes the labels, with NONE for every other point.
 */
export function labelCores(parents: Ptr<u32>, isCore: Ptr<u8>, rows: u32): u32 {
  let count: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    const parent = parents[row];
    parents[row] = isCore[row] ? select(count, parents[parent], parent == row) : NONE;
    count += u32(isCore[row]) & u32(parent == row);
  }
  return count;
}

/** Gives each query of the records the least label of its core matches. `labels` go by row, and flags by position. */
export function labelBorders(walk: Walk, records: Ptr<u32>, length: u32, labels: Ptr<u32>): void {
  const rows = walk.targets.rows;
  for (let start: u32 = 0; start < length; start += RECORD_HEAD + records[start + 1]) {
    const matches = records.from(start + RECORD_HEAD);
    let least = labels[rows[records[start]]];
    for (let i: u32 = 0; i < records[start + 1]; i++) {
      if (walk.flags[matches[i]]) least = min(least, labels[rows[matches[i]]]);
    }
    labels[rows[records[start]]] = least;
  }
}

/** Moves a byte for each position to that position's row. */
export function scatterFlags(flags: Ptr<u8>, rows: Ptr<u32>, length: u32, target: Ptr<u8>): void {
  for (let position: u32 = 0; position < length; position++) target[rows[position]] = flags[position];
}

/** Leaders and their followers in a tree. */
@unmanaged
export class Leaders {
  tree: Tree;
  radii: Radii;
  /** The position of each row. */
  positions: Ptr<u32>;
  /** For each position, the row of its leader, which may be its own, or NONE while it is free. */
  leaders: Ptr<u32>;
  /** Room for a box. */
  box: Ptr<f64>;
  /** The number of boxes and points compared, by which tests bound the work. */
  steps: f64 = 0;
}

/** Makes each free row from `start` up to `end` in turn the leader of all free points within the radius. */
export function electLeaders(job: Leaders, start: u32, end: u32): void {
  const tree = job.tree;
  const space = tree.space;
  const pitch = boxPitchOf(space);
  const outer = outerBound(space, job.radii.values[0]);
  const isPlain = isPlainEuclidean(tree) && !space.isPeriodic && (outer == 0 || hasSafeSquare(outer));
  const limit = isPlain ? greatestSquareWithin(outer) : outer;
  for (let row = start; row < end; row++) {
    const position = job.positions[row];
    if (job.leaders[position] != NONE) continue;
    boundPoint(space, tree.pointAt(position), job.box);
    claimAround(job, row, limit, isPlain ? pitch : 0);
  }
}

/** With a `pitch`, boxes are compared by squares, and `limit` is a square too. A leaf is marked once none of it is free. */
function claimAround(job: Leaders, row: u32, limit: f64, pitch: u32): void {
  const tree = job.tree;
  const space = tree.space;
  const leaders = job.leaders;
  const point = tree.pointAt(job.positions[row]);
  const farSquare = squareAbove(space, outerBound(space, job.radii.values[0]));
  const end = tree.nodes.address(tree.bytes);
  let steps: u32 = 0;
  for (let node = tree.nodeAt(0); changetype<usize>(node) < end; steps++) {
    const gap = gapToBox(space, job.box, node.box(), limit, pitch);
    const isPassed = gap > limit || node.mark != NONE;
    if (node.isHeap && !isPassed && isWithin(space, point, tree.pointAt(node.start), job.radii, 0)) {
      for (let position = node.start; position < node.end; position++) leaders[position] = row;
      node.mark = row;
    } else if (node.isLeaf && !node.isHeap && !isPassed) {
      let free: u32 = 0;
      for (let position = node.start; position < node.end; position++, steps++) {
        if (leaders[position] != NONE) continue;
        const other = tree.pointAt(position);
        const isFar = pitch != 0 && isSquareAbove(point, other, space.dimensions, farSquare);
        if (!isFar && isWithin(space, point, other, job.radii, 0)) leaders[position] = row;
        else free++;
      }
      if (free == 0) node.mark = row;
    }
    node = node.after(isPassed ? node.span : tree.nodeBytes);
  }
  job.steps += <f64>steps;
}
