// Finds bridges for Prim's algorithm. The bridge of a component is its lightest edge to the tree that has grown so far.
// The points lie in order of their components, and a position is a place in that order.

import { NONE, nothing, Ptr } from "../../pointer";
import { bitsBetween, entryAt } from "../bits/entries";
import { gapBetweenRows, PANEL_QUERIES, queryPointOf, Scan, scanPanel, setReach } from "../scan/panel";
import { pointOf } from "../scan/vectors";
import { breakTie, distanceBetween, outerBound } from "../space/distance";

@unmanaged
export class Bridges {
  /** For each position: its row, its component and its core distance. */
  rows: Ptr<u32>;
  components: Ptr<u32>;
  cores: Ptr<f64>;
  /** Whether edges of one weight are ordered, by their exact lengths and then by their rows. If not, any will do. */
  breaksTies: bool;
  /** For each component, its bridge's weight and the positions of its two ends. They are infinite and NONE at first. */
  weights: Ptr<f64>;
  ends: Ptr<u32>;
  /** The scan, unless the points are bits, and room for four of its exact points. */
  scan: Scan;
  buffers: Ptr<f64> = nothing<f64>();
  /** The positions of the panel that is being scanned. */
  panelStart: u32 = 0;
  panelEnd: u32 = 0;

  /** @noinline */
  visit(query: u32, target: u32): void {
    const scan = this.scan;
    const component = this.components[query];
    const least = max(this.cores[query], this.cores[target]);
    if (!mayImprove(this, component, least)) return;
    if (gapBetweenRows(scan, query, target, scan.limits[query]) > scan.limits[query]) return;
    const other = pointOf(scan.targets, target, scan.targetBuffer);
    const distance = distanceBetween(scan.space, queryPointOf(scan, query), other, this.weights[component]);
    if (offer(this, query, target, max(distance, least))) reachBridges(this);
  }
}

/** Whether an edge that weighs at least `least` could become a component's bridge. */
function mayImprove(bridges: Bridges, component: u32, least: f64): bool {
  return bridges.breaksTies || least < bridges.weights[component] || bridges.ends[2 * component] == NONE;
}

/** Each query of the panel reaches as far as its component's bridge is long. @noinline */
function reachBridges(bridges: Bridges): void {
  const scan = bridges.scan;
  for (let query = bridges.panelStart; query < bridges.panelEnd; query++) {
    const component = bridges.components[query];
    const radius = mayImprove(bridges, component, bridges.cores[query]) ? bridges.weights[component] : 0;
    setReach(scan, query, outerBound(scan.space, radius) * scan.scale);
  }
}

/** Makes an edge the bridge of its query's component if it is the lighter, and says whether it was. @noinline */
function offer(bridges: Bridges, query: u32, target: u32, weight: f64): bool {
  const component = bridges.components[query];
  if (!precedes(bridges, query, target, weight, component)) return false;
  bridges.weights[component] = weight;
  bridges.ends[2 * component] = query;
  bridges.ends[2 * component + 1] = target;
  return true;
}

/** Whether the edge between two positions comes before a component's bridge. @noinline */
function precedes(bridges: Bridges, a: u32, b: u32, weight: f64, component: u32): bool {
  const c = bridges.ends[2 * component];
  const d = bridges.ends[2 * component + 1];
  if (c == NONE) return true;
  if (weight != bridges.weights[component] || !bridges.breaksTies) return weight < bridges.weights[component];
  if (bridges.buffers && weight >= bridges.scan.space.inexactFrom) {
    const first = exactPoint(bridges, a, 0);
    const second = exactPoint(bridges, b, 1);
    const space = bridges.scan.space;
    const order = breakTie(space, weight, first, second, exactPoint(bridges, c, 2), exactPoint(bridges, d, 3));
    if (order != 0) return order < 0;
  }
  return rankOfPair(bridges.rows[a], bridges.rows[b]) < rankOfPair(bridges.rows[c], bridges.rows[d]);
}

function exactPoint(bridges: Bridges, position: u32, buffer: u32): Ptr<f64> {
  const vectors = bridges.scan.targets;
  return pointOf(vectors, position, bridges.buffers.from(buffer * vectors.rounded.stride));
}

function rankOfPair(a: u32, b: u32): u64 {
  return ((<u64>min(a, b)) << 32) | max(a, b);
}

/** Offers every edge from the positions `first` up to `last`, outside the tree, to those from `start` up to `end` in it. */
export function bridgeVectors(bridges: Bridges, first: u32, last: u32, start: u32, end: u32): void {
  for (; first < last; first += PANEL_QUERIES) {
    bridges.panelStart = first;
    bridges.panelEnd = min(first + PANEL_QUERIES, last);
    reachBridges(bridges);
    scanPanel<Bridges>(bridges.scan, bridges, first, bridges.panelEnd - first, start, end);
  }
}

/** The same for strings of bits. */
export function bridgeBits(
  bridges: Bridges,
  entries: Ptr<u64>,
  width: u32,
  first: u32,
  last: u32,
  start: u32,
  end: u32,
): void {
  for (let query = first; query < last; query++) {
    const component = bridges.components[query];
    const bits = entryAt(entries, width, query);
    for (let target = start; target < end; target++) {
      const distance = <f64>bitsBetween(bits, entryAt(entries, width, target), width);
      if (distance > bridges.weights[component]) continue;
      offer(bridges, query, target, max(distance, max(bridges.cores[query], bridges.cores[target])));
    }
  }
}

/** Of the components from `first` up to `last`, and `best`, the one whose bridge comes first. */
export function lightestBridge(bridges: Bridges, first: u32, last: u32, best: u32): u32 {
  for (let component = first; component < last; component++) {
    const weight = bridges.weights[component];
    if (weight > bridges.weights[best] || component == best) continue;
    if (precedes(bridges, bridges.ends[2 * component], bridges.ends[2 * component + 1], weight, best)) best = component;
  }
  return best;
}
