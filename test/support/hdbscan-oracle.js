// HDBSCAN from its definition: cut a quadratic tree from the top, and add up the stabilities point by point in BigInt.

import { deepStrictEqual } from "node:assert";
import { hdbscan } from "../../src";
import { measureAll } from "./neighbor-oracle";
import { times } from "./random";
import { toColumns } from "./scenes";

/** Prim's tree of mutual reachability, as `{ i, j, weight }`. */
function reachabilityTree(table, minPoints) {
  const cores = table.map((list) => [0, ...list.map(({ distance }) => distance)].sort((a, b) => a - b)[minPoints - 1]);
  const outside = new Map(times(table.length, (j) => [j, undefined]));
  const edges = [];
  for (let i = 0; outside.delete(i) && outside.size > 0; i = edges.at(-1).j) {
    for (const { row: j, distance } of table[i].filter(({ row }) => outside.has(row))) {
      const weight = Math.max(distance, cores[i], cores[j]);
      if (!(outside.get(j)?.weight <= weight)) outside.set(j, { i, j, weight });
    }
    edges.push([...outside.values()].reduce((best, edge) => (edge.weight < best.weight ? edge : best)));
  }
  return edges;
}

/** 2^2400 / weight, which keeps over a thousand bits for any float. */
function levelOf(weight) {
  if (weight === Infinity) return 0n;
  let shift = 2400n;
  for (; !Number.isInteger(weight); weight *= 2) shift++;
  return (1n << shift) / BigInt(weight);
}

/** The rows that stay connected without the edges of this weight. In Prim's order, an edge's `i` is placed before its `j`. */
function cut({ rows, edges }, weight) {
  const partOf = new Map(rows.map((row) => [row, { rows: [row], edges: [] }]));
  for (const edge of edges.filter((other) => other.weight < weight)) {
    const part = partOf.get(edge.i);
    part.rows.push(edge.j);
    part.edges.push(edge);
    partOf.set(edge.j, part);
  }
  return [...new Set(partOf.values())];
}

/** The cluster that starts as `part`, with its descendants. Writes the weight at which each row leaves its last one. */
function grow(part, parent, minClusterSize, leavesAt) {
  const cluster = { rows: part.rows, parent, birth: parent?.end ?? Infinity, stability: 0n };
  let large = [part];
  while (large.length === 1) {
    const [whole] = large;
    cluster.end = Math.max(...whole.edges.map(({ weight }) => weight));
    for (const row of whole.rows) leavesAt[row] = cluster.end;
    large = cut(whole, cluster.end).filter(({ rows }) => rows.length >= minClusterSize);
  }
  for (const row of cluster.rows) cluster.stability += levelOf(leavesAt[row]) - levelOf(cluster.birth);
  cluster.children = large.map((child) => grow(child, cluster, minClusterSize, leavesAt));
  return cluster;
}

const leavesUnder = ({ children }) => children.flatMap((child) => (child.children[0] ? leavesUnder(child) : [child]));

function mostStable(cluster, mayKeep = true) {
  const below = cluster.children.flatMap((child) => mostStable(child));
  const excess = below.reduce((sum, { stability }) => sum + stability, -cluster.stability);
  return mayKeep && excess * 10n ** 12n <= cluster.stability ? [cluster] : below;
}

export function hdbscanOf(table, options) {
  const { minClusterSize = 5, minPoints = minClusterSize, selection, minRadius = 0 } = options;
  const { allowSingleCluster = false } = options;
  const rows = times(table.length, (row) => row);
  const result = {
    labels: new Int32Array(rows.length).fill(-1),
    probabilities: new Float64Array(rows.length),
    count: 0,
  };
  const edges = rows.length < minPoints ? [] : reachabilityTree(table, minPoints);
  const least = edges.map(({ weight }) => weight).filter((weight) => weight > 0);
  if (least.length === 0) return result;
  for (const edge of edges) edge.weight ||= Math.min(...least);

  const leavesAt = [];
  const root = grow({ rows, edges }, undefined, minClusterSize, leavesAt);
  const climb = (cluster) => {
    if (cluster.parent === root) return allowSingleCluster ? root : cluster;
    return cluster.parent.birth > minRadius ? cluster.parent : climb(cluster.parent);
  };
  const chosen = (selection === "leaf" ? leavesUnder(root) : mostStable(root, allowSingleCluster))
    .map((cluster) => (cluster.birth < minRadius ? climb(cluster) : cluster))
    .sort((a, b) => a.rows.length - b.rows.length);

  const labels = new Map();
  for (const row of rows) {
    const cluster = chosen.find((candidate) => candidate.rows.includes(row));
    if (!cluster || (cluster === root && leavesAt[row] > (minRadius || root.end))) continue;
    if (!labels.has(cluster)) labels.set(cluster, result.count++);
    result.labels[row] = labels.get(cluster);
    result.probabilities[row] = leavesAt[row] > cluster.end ? cluster.end / leavesAt[row] : 1;
  }
  return result;
}

/** Options for the points of a table. A `minRadius` is often the very weight of an edge. */
export function drawHdbscanOptions(table, random) {
  const near = (random.pick(table) ?? []).map(({ distance }) => distance).sort((a, b) => a - b);
  return {
    minClusterSize: random.pick([undefined, 2, 2, 3, 4, 2 + random.below(table.length + 1)]),
    minPoints: random.pick([undefined, 1, 1, 2, 3, 1 + random.below(table.length + 1)]),
    selection: random.pick([undefined, "eom", "leaf"]),
    minRadius: random.pick([undefined, 0, near[random.below(8)], random.pick(near), near[random.below(8)] * 1.1 || 1]),
    allowSingleCluster: random.pick([undefined, false, true]),
  };
}

export function expectHdbscan(scene, random) {
  const { points, measure, Types, toInput = (rows) => toColumns(Types, rows) } = scene;
  const options = { ...scene.options, dimensions: Types.length, seed: random.u32() };
  const table = measureAll(measure, points);
  for (const own of times(3, () => drawHdbscanOptions(table, random))) {
    deepStrictEqual(hdbscan(toInput(points), { ...options, ...own }), hdbscanOf(table, own));
  }
}
