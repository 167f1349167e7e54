// The minimum spanning tree, by Borůvka's rounds: each component finds its least edge to another, and all those edges
// join the tree. An edge's weight is the greatest of its length and the core distances of its ends.
//
// Each point starts with a list of its nearest neighbours, from which most edges come. It also has a floor, below which
// it has no other edge to an outsider. `outsiders.ts` searches the k-d tree for the points whose floor is too low.

import { NONE, Ptr } from "../../pointer";
import { codeForest, link, rootOf } from "../results/union-find";
import { breakTie } from "../space/distance";
import { Node, Tree } from "./tree";

/** The components so far. Points go by their positions in the k-d tree. */
@unmanaged
export class Forest {
  tree: Tree;
  /** For each point, its core distance. Without these, ties go by rows. With them, any least edge will do. */
  cores: Ptr<f64>;
  /** For each point, the number of its component, and its floor. */
  components: Ptr<u32>;
  floors: Ptr<f64>;
  /** For each point, room for `listRoom` neighbours and the weights of the edges to them, and how many are left. */
  neighbors: Ptr<u32>;
  neighborWeights: Ptr<f64>;
  listLengths: Ptr<u8>;
  listRoom: u32;
  /** For each component, its least edge so far: the weight, and two points of which the first is its own, or NONE. */
  leastWeights: Ptr<f64>;
  leastEnds: Ptr<u32>;
  /** For each node, the least core distance of its points or, without those, the least row. */
  nodeMinima: Ptr<f64>;
  /** The edges of the spanning tree, as rows. */
  pairs: Ptr<u32>;
  weights: Ptr<f64>;
  /** The number of components. */
  count: u32;

  minimumOf(node: Node): Ptr<f64> {
    return this.nodeMinima.from(<u32>(changetype<usize>(node) - this.tree.nodes.address(0)) / this.tree.nodeBytes);
  }
}

/** Wasm's own maximum of floats is slow, for the sake of NaN. Weights are not negative, so their bits order them. */
export function heavierOf(a: f64, b: f64): f64 {
  return reinterpret<f64>(max(reinterpret<u64>(a), reinterpret<u64>(b)));
}

/** Takes the lists of the points from `start` up to `end` from the `answers` of a search for the `k` nearest. */
export function keepNeighbors(
  forest: Forest,
  answers: Ptr<u32>,
  k: u32,
  minPoints: u32,
  positions: Ptr<u32>,
  start: u32,
  end: u32,
): void {
  const room = forest.listRoom;
  for (let point = start; point < end; point++, answers = answers.from(3 * k)) {
    const distances = changetype<Ptr<f64>>(answers);
    const core = forest.cores ? distances[minPoints - 2] : 0;
    if (forest.cores) forest.cores[point] = core;
    const neighbors = forest.neighbors.from(point * room);
    const weights = forest.neighborWeights.from(point * room);
    for (let place: u32 = 0; place < room; place++) {
      neighbors[place] = positions[answers[2 * k + place]];
      weights[place] = heavierOf(distances[place], core);
    }
    forest.floors[point] = weights[room - 1];
    forest.listLengths[point] = <u8>room;
    forest.components[point] = point;
  }
}

/** Completes the weights in the lists, once all core distances are known, and finds the minima of the nodes. */
export function plantForest(forest: Forest): void {
  const tree = forest.tree;
  const cores = forest.cores;
  const weights = forest.neighborWeights;
  for (let at: u32 = 0, end = cores ? tree.length * forest.listRoom : 0; at < end; at++) {
    weights[at] = heavierOf(weights[at], cores[forest.neighbors[at]]);
  }
  // Children lie after their parent, so going backward meets them first.
  for (let offset = tree.bytes; offset > 0;) {
    const node = tree.nodeAt((offset -= tree.nodeBytes));
    const left = node.after(tree.nodeBytes);
    let least = node.isLeaf ? Infinity : min(forest.minimumOf(left)[0], forest.minimumOf(left.after(left.span))[0]);
    if (node.isLeaf)
      for (let at = node.start; at < node.end; at++) least = min(least, cores ? cores[at] : tree.rows[at]);
    forest.minimumOf(node)[0] = least;
  }
}

/** Starts a round: drops from the lists the neighbours that have joined, and offers the best of the rest. */
export function offerNeighbors(forest: Forest): void {
  const components = forest.components;
  const lengths = forest.listLengths;
  const room = forest.listRoom;
  for (let component: u32 = 0; component < forest.count; component++) {
    forest.leastWeights[component] = Infinity;
    forest.leastEnds[2 * component] = NONE;
  }
  for (let point: u32 = 0, end = forest.tree.length; point < end; point++) {
    const length: u32 = lengths[point];
    if (length == 0) continue;
    const own = components[point];
    const neighbors = forest.neighbors.from(point * room);
    const weights = forest.neighborWeights.from(point * room);
    let kept: u32 = 0;
    let best: u32 = 0;
    let least = u64.MAX_VALUE;
    for (let place: u32 = 0; place < length; place++) {
      const neighbor = neighbors[place];
      const weight = weights.word(place);
      neighbors[kept] = neighbor;
      weights.setWord(kept, weight);
      const isOutside = components[neighbor] != own;
      const offered = select(weight, u64.MAX_VALUE, isOutside);
      best = select(neighbor, best, offered < least);
      least = min(least, offered);
      kept += u32(isOutside);
    }
    lengths[point] = <u8>kept;
    if (kept > 0) offerEdge(forest, own, point, best, reinterpret<f64>(least));
  }
}

/** Keeps an edge from a point of `component` to an outsider, if it is the least so far, and says whether it is. */
export function offerEdge(forest: Forest, component: u32, point: u32, outsider: u32, weight: f64): bool {
  const least = forest.leastWeights[component];
  const ends = forest.leastEnds.from(2 * component);
  if (weight > least || (weight == least && !winsTie(forest, point, outsider, weight, ends))) return false;
  forest.leastWeights[component] = weight;
  ends[0] = point;
  ends[1] = outsider;
  return true;
}

/** @noinline */
function winsTie(forest: Forest, a: u32, b: u32, weight: f64, ends: Ptr<u32>): bool {
  if (ends[0] == NONE) return true;
  if (forest.cores) return false;
  const tree = forest.tree;
  const c = ends[0];
  const d = ends[1];
  const order = breakTie(tree.space, weight, tree.pointAt(a), tree.pointAt(b), tree.pointAt(c), tree.pointAt(d));
  return order == 0 ? rankOf(tree.rows[a], tree.rows[b]) < rankOf(tree.rows[c], tree.rows[d]) : order < 0;
}

/** A number that orders pairs of rows by `(i, j)`. */
export function rankOf(a: u32, b: u32): u64 {
  return ((<u64>min(a, b)) << 32) | max(a, b);
}

/** Whether a point may have an edge that is not in its list and that beats its component's least so far. */
export function isUnsettled(forest: Forest, point: u32): bool {
  const component = forest.components[point];
  const least = forest.leastWeights[component];
  const floor = forest.floors[point];
  // Without core distances, a list is in the very order of the edges, so none that it lacks beats one that it has.
  if (!forest.cores) return <bool>(u32(floor <= least) & u32(forest.listLengths[point] == 0));
  return <bool>(u32(floor < least) | u32(forest.leastEnds[2 * component] == NONE));
}

/** In place of a search, lets the components that would need one sit this round out. */
export function withdrawUnsettled(forest: Forest): void {
  for (let point: u32 = 0, end = forest.tree.length; point < end; point++) {
    if (isUnsettled(forest, point)) forest.leastEnds[2 * forest.components[point]] = NONE;
  }
}

/**
 * Ends a round: adds the least edges to the tree, and returns the number of components left. Edges that would close a
 * cycle all weigh the same, so any one of them may be left out. `parents` has room for each component.
 */
export function joinComponents(forest: Forest, parents: Ptr<u32>): u32 {
  const tree = forest.tree;
  const components = forest.components;
  const count = forest.count;
  let edge = tree.length - count;
  for (let component: u32 = 0; component < count; component++) parents[component] = component;
  for (let component: u32 = 0; component < count; component++) {
    const ends = forest.leastEnds.from(2 * component);
    if (ends[0] == NONE) continue;
    const own = rootOf(parents, component);
    const other = rootOf(parents, components[ends[1]]);
    if (own == other) continue;
    link(parents, own, other);
    forest.pairs.setWord(2 * edge, rotl(rankOf(tree.rows[ends[0]], tree.rows[ends[1]]), 32));
    forest.weights[edge++] = forest.leastWeights[component];
  }
  forest.count = codeForest(parents, count);
  for (let point: u32 = 0, end = tree.length; point < end; point++) components[point] = parents[components[point]];
  return forest.count;
}
