// The visitor of a scan that lists the pairs within a radius.

import { nothing, Ptr } from "../../pointer";
import { distanceBetween, innerBound, isWithin, outerBound, Radii } from "../space/distance";
import { gapBetweenRows, gapOfNorm, isBoundedAbove, queryPointOf, Scan, scanPanel, setReach } from "./panel";
import { pointOf } from "./vectors";

@unmanaged
export class WithinVisitor {
  scan: Scan;
  radii: Radii;
  /** If given, a forest of rows. Two that share a parent are left out. */
  parents: Ptr<u32> = nothing<u32>();
  /** The number that the first target has in a pair. */
  firstTarget: u32;
  pairs: Ptr<u32>;
  count: u32 = 0;

  /** @noinline */
  visit(query: u32, target: u32): void {
    if (this.parents && this.parents[query] == this.parents[target]) return;
    const scan = this.scan;
    const gap = gapBetweenRows(scan, query, target, scan.limits[query]);
    if (gap > scan.limits[query]) return;
    const sure = innerBound(scan.space, this.radii.values[query * this.radii.step]) * scan.scale - scan.slack;
    if (!(sure > 0 && gap < gapOfNorm(scan, sure) && isBoundedAbove(scan, query, target))) {
      const point = queryPointOf(scan, query);
      if (!isWithin(scan.space, point, pointOf(scan.targets, target, scan.targetBuffer), this.radii, query)) return;
    }
    this.pairs[2 * this.count] = query;
    this.pairs[2 * this.count + 1] = this.firstTarget + target;
    this.count++;
  }
}

/** Gives each of `length` queries the reach of its radius. */
export function reachRadii(scan: Scan, radii: Radii, length: u32): void {
  for (let query: u32 = 0; query < length; query++) {
    setReach(scan, query, outerBound(scan.space, radii.values[query * radii.step]) * scan.scale);
  }
}

/** Adds the pairs of a panel and some targets, for all of which there must be room. Returns how many are listed now. */
export function listPanel(visitor: WithinVisitor, first: u32, count: u32, start: u32, end: u32): u32 {
  scanPanel<WithinVisitor>(visitor.scan, visitor, first, count, start, end);
  return visitor.count;
}

export function measureRows(scan: Scan, pairs: Ptr<u32>, count: u32, distances: Ptr<f64>): void {
  for (let i: u32 = 0; i < count; i++) {
    const point = queryPointOf(scan, pairs[2 * i]);
    distances[i] = measure(scan, point, pointOf(scan.targets, pairs[2 * i + 1], scan.targetBuffer));
  }
}

/** @noinline */
export function measure(scan: Scan, a: Ptr<f64>, b: Ptr<f64>): f64 {
  return distanceBetween(scan.space, a, b, Infinity);
}
