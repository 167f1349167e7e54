// The minimum spanning tree by an exhaustive search, in at most two passes over the pairs.
//
// The first lists a few nearest neighbours of each point. They give the core distances, and most edges of the tree. What
// they leave open is how whole clumps connect, and `bridges.ts` finds that from the pairs between clumps alone.

import { noNearest, type NearestPoints } from "../results/nearest-query";
import { LEAST_ROUNDED, type SpanningEdges } from "../results/spanning";
import { takePoints, type PointSet } from "../space/read";
import { pointTuning } from "../tuning";
import { bridgeComponents, type AddEdge, type Components } from "./bridges";
import { takeDistinct, type Exhaustive } from "./distinct";

/** The `k` nearest of each point, which may be none, and the core distances, unless all are 0. */
interface Neighborhoods extends NearestPoints {
  readonly k: number;
  readonly cores?: Float64Array;
}

/** Writes the edges, in no order. The set has at least two points, and at least `minPoints`. */
export function spanExhaustively(exhaustive: Exhaustive, all: PointSet, minPoints: number, edges: SpanningEdges): void {
  const { scratch, random } = exhaustive;
  let count = 0;
  const addEdge: AddEdge = (a, b, weight) => {
    scratch.u32.set(edges.pairs, 2 * count, Math.min(a, b));
    scratch.u32.set(edges.pairs, 2 * count + 1, Math.max(a, b));
    scratch.f64.set(edges.weights, count++, weight);
  };

  // No core distance depends on a copy past the first `minPoints`.
  const { set, rows, standIns } = takeDistinct(exhaustive, all, minPoints);
  const addDistinctEdge: AddEdge = rows ? (a, b, weight) => addEdge(rows[a], rows[b], weight) : addEdge;
  const lists = findNeighborhoods(exhaustive, set, minPoints);
  const components = linkNeighbors(set, lists, addDistinctEdge);
  scratch.frame(() => bridgeComponents(scratch, set, components, lists.cores, random, addDistinctEdge));

  standIns?.forEach((standIn, row) => {
    if (rows![standIn] === row) return;
    // Rows that differ may be at distance 0 too, as parallel ones are under cosine. The least of them all takes the copy.
    const entry = standIn * lists.k;
    addEdge(rows![lists.distances[entry] === 0 ? Math.min(standIn, lists.indices[entry]) : standIn], row, 0);
  });
}

function findNeighborhoods({ scratch, open }: Exhaustive, set: PointSet, minPoints: number): Neighborhoods {
  const { rows } = set;
  const search = (queries: PointSet, k: number): NearestPoints =>
    scratch.frame(() => open({ queries, targets: set }).nearest({ k, radius: Infinity }));
  const { spareNeighbors, maxCoreEntries } = pointTuning;
  if (rows * (minPoints - 1) <= maxCoreEntries) {
    const k = Math.min(minPoints - 1 + spareNeighbors, Math.max(rows - 1, 1));
    const lists = search(set, k);
    if (minPoints === 1) return { ...lists, k };
    const cores = new Float64Array(rows).map((_, row) => lists.distances[row * k + minPoints - 2]);
    return { ...lists, k, cores };
  }

  // Lists this long would not fit in memory together. As a query of a second set, each point finds itself too.
  const cores = new Float64Array(rows);
  const step = Math.ceil(maxCoreEntries / minPoints);
  for (let start = 0; start < rows; start += step) {
    const batch = Array.from({ length: Math.min(step, rows - start) }, (_, at) => start + at);
    const { distances } = search(takePoints(set, batch), minPoints);
    batch.forEach((row, at) => (cores[row] = distances[(at + 1) * minPoints - 1]));
  }
  return { ...noNearest(0), k: 0, cores };
}

/**
 * Kruskal's algorithm on the listed edges. No edge that is missing from a point's list is lighter than the last distance
 * there, and the least of those over a component is its horizon. Up to the horizon the lists have all its edges, so the
 * first that leads out is its lightest, and belongs to the tree.
 */
function linkNeighbors(set: PointSet, { k, indices, distances, cores }: Neighborhoods, addEdge: AddEdge): Components {
  const parents = new Uint32Array(set.rows).map((_, row) => row);
  const rootOf = (row: number): number => {
    while (parents[row] !== row) row = parents[row] = parents[parents[row]];
    return row;
  };
  // Only the bridges can order edges whose floats tie although their lengths differ.
  const farthest = set.isIntegral && !cores ? LEAST_ROUNDED - 1 : Number.MAX_VALUE;
  const horizons = new Float64Array(set.rows).map((_, row) => Math.min(distances[(row + 1) * k - 1], farthest));

  const ownerOf = (entry: number): number => Math.floor(entry / k);
  const weights = cores
    ? distances.map((distance, entry) => Math.max(distance, cores[ownerOf(entry)], cores[indices[entry]]))
    : distances;
  const lesserRow = (entry: number): number => Math.min(ownerOf(entry), indices[entry]);
  const greaterRow = (entry: number): number => Math.max(ownerOf(entry), indices[entry]);
  const entries = new Uint32Array(weights.length)
    .map((_, entry) => entry)
    .filter((entry) => weights[entry] <= horizons[ownerOf(entry)])
    .sort((a, b) => weights[a] - weights[b] || lesserRow(a) - lesserRow(b) || greaterRow(a) - greaterRow(b));

  for (const entry of entries) {
    const [row, neighbor, weight] = [ownerOf(entry), indices[entry], weights[entry]];
    const [a, b] = [rootOf(row), rootOf(neighbor)];
    if (a !== b && weight <= Math.max(horizons[a], horizons[b])) {
      addEdge(row, neighbor, weight);
      parents[Math.max(a, b)] = Math.min(a, b);
      horizons[Math.min(a, b)] = Math.min(horizons[a], horizons[b]);
    }
    // Where the rows break ties, an edge that is missing may come right after a list's last, at the same weight.
    if (!cores && entry % k === k - 1) horizons[rootOf(row)] = -1;
  }
  return listComponents(parents.map((_, row) => rootOf(row)));
}

function listComponents(roots: Uint32Array): Components {
  const rows = roots.map((_, row) => row).sort((a, b) => roots[a] - roots[b] || a - b);
  const offsets = [];
  for (let at = 0; at < rows.length; at++) if (roots[rows[at]] === rows[at]) offsets.push(at);
  return { rows, offsets: Uint32Array.from([...offsets, rows.length]) };
}
