// HDBSCAN's hierarchy (Campello, Moulavi and Sander, 2013), from the edges of a spanning tree in order of weight.
//
// Each edge is a *merge* of two sets of points, and its parent is the later merge that takes in the result. Read from the
// last merge down, the points fall apart. Merges of equal weight count as one, so their order does not matter.
// A *stage* is a set of at least `minSize` points that holds together until its own weight is cut. A *cluster* is a run of
// stages, each the only one left of the one before:
//
//   weight 9      [a b c d e f g h]        cluster 0, the root. With a minSize of 3, h leaves it here
//   weight 7      [a b c d e f g]          still cluster 0, which ends here, and g leaves
//   weight 2      [a b c]   [d e f]        clusters 1 and 2
//
// Parents lie after their merges and before their clusters, so each pass is a plain loop, up or down.

import { NONE, Ptr } from "../../pointer";
import { rootOf } from "./union-find";

const ROOT: u32 = 0;

/** Stabilities whose ratio is below this are tied. Sums that are equal on paper, of thirds say, differ by rounding. */
const TIE_RATIO: f64 = 1 + 1e-12;

/** Each array has an entry for each merge. */
@unmanaged
export class Merges {
  count: u32;
  weights: Ptr<f64>;
  parents: Ptr<u32>;
  sizes: Ptr<u32>;
  /** The merge that stands for the smallest stage that holds this one's points. */
  stages: Ptr<u32>;
  /** For a stage, how many stages it falls into. It starts as zeros. */
  partCounts: Ptr<u32>;
  /** For a stage, its cluster. */
  clusters: Ptr<u32>;
}

/** Each array has an entry for each cluster. The children of a cluster lie side by side. */
@unmanaged
export class Clusters {
  count: u32 = 0;
  parents: Ptr<u32>;
  firstChildren: Ptr<u32>;
  /** It starts as zeros. */
  childCounts: Ptr<u32>;
  /** The weight at which the cluster ends or splits. Its children are born there. */
  ends: Ptr<f64>;
  /**
   * The stability times the end, which is at most the cluster's size. The stability itself, a sum of 1 / weight, would
   * overflow where weights are tiny. It starts as zeros.
   */
  stabilities: Ptr<f64>;
  /** Whether the cluster is preferred to its descendants. */
  isKept: Ptr<bool>;
  /** The selected cluster that takes this one's points. It starts as NONE. */
  owners: Ptr<u32>;
}

/** Raises each weight of 0 to the least positive one. Returns false if there is none. */
export function raiseZeros(weights: Ptr<f64>, count: u32): bool {
  let zeros: u32 = 0;
  while (zeros < count && weights[zeros] == 0) zeros++;
  if (zeros == count) return false;
  for (let edge: u32 = 0; edge < zeros; edge++) weights[edge] = weights[zeros];
  return true;
}

/**
 * Finds each merge's parent and size, and the first merge of each row. `forest` is for union-find, and `latest`, which
 * starts as NONE, holds the last merge of each of its roots.
 */
export function linkMerges(
  merges: Merges,
  pairs: Ptr<u32>,
  forest: Ptr<u32>,
  latest: Ptr<u32>,
  firstMerges: Ptr<u32>,
): void {
  for (let row: u32 = 0; row <= merges.count; row++) forest[row] = row;
  for (let merge: u32 = 0; merge < merges.count; merge++) {
    const a = rootOf(forest, pairs[2 * merge]);
    const b = rootOf(forest, pairs[2 * merge + 1]);
    const sizeOfA = adopt(merges, merge, latest[a], firstMerges.from(a));
    const sizeOfB = adopt(merges, merge, latest[b], firstMerges.from(b));
    const root = select(a, b, sizeOfA >= sizeOfB);
    forest[a] = root;
    forest[b] = root;
    latest[root] = merge;
    merges.sizes[merge] = sizeOfA + sizeOfB;
  }
}

/** Makes `merge` the parent of an earlier one or, if that is NONE, the first merge of a lone row. Returns its size. */
function adopt(merges: Merges, merge: u32, earlier: u32, firstMerge: Ptr<u32>): u32 {
  if (earlier == NONE) {
    firstMerge[0] = merge;
    return 1;
  }
  merges.parents[earlier] = merge;
  return merges.sizes[earlier];
}

/** The last merge, which holds every point, is a stage whatever its size. */
export function findStages(merges: Merges, minSize: u32): void {
  const last = merges.count - 1;
  merges.stages[last] = last;
  for (let merge = i32(last) - 1; merge >= 0; merge--) {
    const parent = merges.parents[merge];
    const above = merges.stages[parent];
    const isStage = merges.sizes[merge] >= minSize && merges.weights[merge] < merges.weights[parent];
    merges.stages[merge] = select<u32>(merge, above, isStage);
    merges.partCounts[above] += u32(isStage);
  }
}

/** Strings the stages into clusters. A stability gets one term a stage, in an order that the weights alone decide. */
export function condense(merges: Merges, clusters: Clusters): void {
  const last = merges.count - 1;
  clusters.count = 1;
  extend(merges, last, clusters, ROOT, Infinity);
  for (let merge = i32(last) - 1; merge >= 0; merge--) {
    if (merges.stages[merge] != u32(merge)) continue;
    const above = merges.stages[merges.parents[merge]];
    let cluster = merges.clusters[above];
    if (merges.partCounts[above] > 1) {
      const parent = cluster;
      cluster = clusters.firstChildren[parent] + clusters.childCounts[parent];
      clusters.childCounts[parent] += 1;
      clusters.parents[cluster] = parent;
    }
    extend(merges, merge, clusters, cluster, merges.weights[above]);
  }
}

/** Adds a stage, which has held together since the weight `start`, to a cluster. Makes room for any children. */
function extend(merges: Merges, stage: u32, clusters: Clusters, cluster: u32, start: f64): void {
  const end = merges.weights[stage];
  const size = f64(merges.sizes[stage]);
  // The stability gains size * (1 / end - 1 / start), and its unit changes from 1 / start to 1 / end.
  const earlier = clusters.stabilities[cluster];
  clusters.stabilities[cluster] = start == Infinity ? size : earlier * (end / start) + size * ((start - end) / start);
  clusters.ends[cluster] = end;
  merges.clusters[stage] = cluster;
  clusters.firstChildren[cluster] = clusters.count;
  if (merges.partCounts[stage] > 1) clusters.count += merges.partCounts[stage];
}

export function keepLeaves(clusters: Clusters): void {
  for (let cluster: u32 = 0; cluster < clusters.count; cluster++) {
    clusters.isKept[cluster] = cluster != ROOT && clusters.childCounts[cluster] == 0;
  }
}

/**
 * Keeps each cluster that is as stable as the best choice among its descendants. It hands the greater of the two to its
 * parent, in the parent's unit. If that overflows, the infinity rightly outweighs every ancestor.
 */
export function keepStable(clusters: Clusters, mayKeepRoot: bool): void {
  const stabilities = clusters.stabilities;
  for (let cluster = i32(clusters.count) - 1; cluster >= 0; cluster--) {
    const own = stabilities[cluster];
    const below = sumInOrder(stabilities.from(clusters.firstChildren[cluster]), clusters.childCounts[cluster]);
    clusters.isKept[cluster] = below <= own * TIE_RATIO && (cluster != ROOT || mayKeepRoot);
    if (cluster != ROOT) stabilities[cluster] = max(own, below) * (birthOf(clusters, cluster) / clusters.ends[cluster]);
  }
}

/** Sorts the terms first, by Shell's method, so that the rounding does not depend on the order of the rows. */
function sumInOrder(terms: Ptr<f64>, count: u32): f64 {
  for (let gap = count; gap > 1;) {
    gap = (gap + 1) / 3;
    for (let next = gap; next < count; next++) {
      const term = terms[next];
      let at = next;
      for (; at >= gap && terms[at - gap] > term; at -= gap) terms[at] = terms[at - gap];
      terms[at] = term;
    }
  }
  let sum: f64 = 0;
  for (let at: u32 = 0; at < count; at++) sum += terms[at];
  return sum;
}

function birthOf(clusters: Clusters, cluster: u32): f64 {
  return clusters.ends[clusters.parents[cluster]];
}

/**
 * Selects each kept cluster that has no kept ancestor. If it was born below `minRadius`, its stand-in is selected instead:
 * the nearest ancestor that was born above, or failing that the highest one allowed. Uses up `isKept`.
 */
export function selectClusters(clusters: Clusters, minRadius: f64, mayKeepRoot: bool, standIns: Ptr<u32>): void {
  const owners = clusters.owners;
  if (clusters.isKept[ROOT]) owners[ROOT] = ROOT;
  for (let cluster: u32 = 1; cluster < clusters.count; cluster++) {
    const parent = clusters.parents[cluster];
    if (parent == ROOT) standIns[cluster] = mayKeepRoot ? ROOT : cluster;
    else standIns[cluster] = birthOf(clusters, parent) > minRadius ? parent : standIns[parent];

    if (clusters.isKept[parent]) {
      clusters.isKept[cluster] = true;
    } else if (clusters.isKept[cluster]) {
      const selected = birthOf(clusters, cluster) < minRadius ? standIns[cluster] : cluster;
      owners[selected] = selected;
    }
  }
  for (let cluster: u32 = 1; cluster < clusters.count; cluster++) {
    if (owners[cluster] == NONE) owners[cluster] = owners[clusters.parents[cluster]];
  }
}

/**
 * Replaces each row's first merge, in `labels`, by its label, which is NONE for noise. `codes` starts as NONE, and gets
 * each selected cluster's label. Returns the number of labels.
 */
export function labelRows(
  merges: Merges,
  clusters: Clusters,
  minRadius: f64,
  codes: Ptr<u32>,
  labels: Ptr<u32>,
  probabilities: Ptr<f64>,
): u32 {
  // Every point starts in the root, so the root takes only those that stay this long. Otherwise none would be noise.
  const rootReach = minRadius > 0 ? minRadius : clusters.ends[ROOT];
  let count: u32 = 0;
  for (let row: u32 = 0; row <= merges.count; row++) {
    const stage = merges.stages[labels[row]];
    const leavesAt = merges.weights[stage];
    const owner = clusters.owners[merges.clusters[stage]];
    if (owner == NONE || (owner == ROOT && leavesAt > rootReach)) {
      labels[row] = NONE;
      probabilities[row] = 0;
      continue;
    }
    if (codes[owner] == NONE) codes[owner] = count++;
    labels[row] = codes[owner];
    probabilities[row] = leavesAt <= clusters.ends[owner] ? 1 : clusters.ends[owner] / leavesAt;
  }
  return count;
}
