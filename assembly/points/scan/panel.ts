// Compares a panel of sixteen queries with a range of targets, as a matrix product does, and hands the pairs that may be
// near to a visitor. Only the head of each point counts here: a few axes that tell far pairs apart, or else all of them.
//
// A panel has two axes of one query in each 32-bit lane. Two axes of a target are broadcast, and one instruction gives
// their terms for four queries. Two targets at a time make eight sums. With more, V8 would run out of registers.
//
//                 queries 0-3   4-7   8-11   12-15
//   target t          a0        b0     c0      d0
//   target t + 1      a1        b1     c1      d1
//
// A gap `q·q + t·t - 2 q·t` is within a query's limit only if `q·t - floor >= t·t / 2`, where the query's floor is
// `(q·q - limit) / 2`. Both halves are rounded down, so no near pair is lost.

import { nothing, Ptr } from "../../pointer";
import { Space } from "../space/space";
import { pointOf, productTerms, Rounded, sumOfLanes, Vectors } from "./vectors";

export const PANEL_QUERIES: u32 = 16;

/** Targets that are compared before their pairs are visited, which may lower the limits for the next ones. */
export const STRIP_TARGETS: u32 = 48;

/** Up to this many queries go one by one, since a panel would be mostly empty. */
const MAX_UNPACKED_QUERIES: u32 = 4;

/** A gap is given up if it has passed its limit after each group of this many axes. */
const AXES_PER_CHECK: u32 = 128;

/** Each thread needs its own. Every array that goes by row must have room for a panel more. */
@unmanaged
export class Scan {
  space: Space;
  queries: Vectors;
  targets: Vectors;
  queryHead: Rounded;
  targetHead: Rounded;
  isManhattan: bool;
  /** From a true norm to one between rounded points. */
  scale: f64;
  /** The most that such a norm errs by, between whole points and between heads. */
  slack: f64;
  headSlack: f64;
  /** For each query, the greatest gap to a whole target that may be near, and its floor for the heads. */
  limits: Ptr<i32>;
  floors: Ptr<i32>;
  /** Whether the two sides are one set, of which each query meets only the earlier rows. */
  isTriangle: bool;
  /** Whether a pair must then pass if it is within the limit of either of its points. */
  isMutual: bool;
  /** Room for a panel, for the bits of a strip, and for two exact points. */
  panel: Ptr<u32>;
  passed: Ptr<u16>;
  queryBuffer: Ptr<f64>;
  targetBuffer: Ptr<f64>;
  lastQuery: u32 = 0;
  queryPoint: Ptr<f64> = nothing<f64>();
}

/** The gap that stands for a scaled norm. No two rounded points have a gap as great as the greatest that it gives. */
export function gapOfNorm(scan: Scan, norm: f64): i32 {
  return <i32>min(scan.isManhattan ? norm : norm * norm, <f64>i32.MAX_VALUE);
}

/** Lets pass every target whose true norm from a query, scaled, is at most `reach`. */
export function setReach(scan: Scan, query: u32, reach: f64): void {
  scan.limits[query] = gapOfNorm(scan, reach + scan.slack);
  scan.floors[query] = <i32>((<i64>scan.queryHead.squares[query] - gapOfNorm(scan, reach + scan.headSlack)) >> 1);
}

/** The gap between a query and a target, over all axes. One above `limit` may be too low, but is above it. @noinline */
export function gapBetweenRows(scan: Scan, query: u32, target: u32, limit: i32): i32 {
  const a = scan.queries.rounded.rowAt(query);
  const b = scan.targets.rounded.rowAt(target);
  const stride = scan.queries.rounded.stride;
  let sums = i32x4.splat(0);
  let gap: i32 = 0;
  for (let start: u32 = 0; start < stride && gap <= limit; start += AXES_PER_CHECK) {
    const end = min(start + AXES_PER_CHECK, stride);
    if (scan.isManhattan) {
      for (let axis = start; axis < end; axis += 8) {
        sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(i16x8.abs(i16x8.sub(a.vector(axis), b.vector(axis)))));
      }
    } else {
      for (let axis = start; axis < end; axis += 8) {
        const gaps = i16x8.sub(a.vector(axis), b.vector(axis));
        sums = i32x4.add(sums, i32x4.dot_i16x8_s(gaps, gaps));
      }
    }
    gap = sumOfLanes(sums);
  }
  return gap;
}

/** The exact point of a query, which is often measured against several targets in a row. */
export function queryPointOf(scan: Scan, query: u32): Ptr<f64> {
  if (!scan.queryPoint || scan.lastQuery != query) scan.queryPoint = pointOf(scan.queries, query, scan.queryBuffer);
  scan.lastQuery = query;
  return scan.queryPoint;
}

/** Whether a pair's gap bounds its true norm from above too. */
export function isBoundedAbove(scan: Scan, query: u32, target: u32): bool {
  return !scan.queries.isPulledIn[query] && !scan.targets.isPulledIn[target];
}

/** Calls `visitor.visit(query, target)` for `count` queries from `first` on, and the targets from `start` up to `end`. */
export function scanPanel<Visitor>(scan: Scan, visitor: Visitor, first: u32, count: u32, start: u32, end: u32): void {
  if (scan.isTriangle) end = min(end, first + count);
  const isPacked = count > MAX_UNPACKED_QUERIES || scan.isMutual;
  if (isPacked) packPanel(scan, first, count);
  const passed = scan.passed;
  for (; start < end; start += STRIP_TARGETS) {
    const length = min(end - start, STRIP_TARGETS);
    let targets = filterStrip(scan, first, isPacked ? 0 : count, start, length);
    for (targets &= ((<u64>1) << length) - 1; targets != 0; targets &= targets - 1) {
      const target = start + <u32>ctz(targets);
      let lanes = (<u32>passed[target - start]) & ((1 << count) - 1);
      for (; lanes != 0; lanes &= lanes - 1) {
        const query = first + ctz(lanes);
        const isOwnPair = scan.isTriangle ? target >= query : target == query && scan.queries == scan.targets;
        if (!isOwnPair) visitor.visit(query, target);
      }
    }
  }
}

/** @noinline */
function packPanel(scan: Scan, first: u32, count: u32): void {
  const panel = scan.panel;
  const pairsOfAxes = scan.queryHead.axes / 2;
  for (let lane: u32 = 0; lane < count; lane++) {
    const row = changetype<Ptr<u32>>(scan.queryHead.rowAt(first + lane));
    for (let pair: u32 = 0; pair < pairsOfAxes; pair++) panel[pair * PANEL_QUERIES + lane] = row[pair];
  }
}

/**
 * Writes a bit for each query that passes with each target, and returns a bit for each target that has any. The queries
 * are those of the panel, unless some are `unpacked`. @noinline
 */
function filterStrip(scan: Scan, first: u32, unpacked: u32, start: u32, length: u32): u64 {
  if (unpacked > 0) multiplyUnpacked(scan, first, unpacked, start, length);
  else if (scan.isManhattan) multiplyManhattanStrip(scan, first, start, length);
  else multiplyStrip(scan, first, start, length, false);
  let targets: u64 = 0;
  for (let i: u32 = 0; i < length; i += 8) {
    targets |= (<u64>i16x8.bitmask(i16x8.ne(scan.passed.vector(i), i16x8.splat(0)))) << i;
  }
  return targets;
}

/** So few queries wait on memory, which serves four streams faster than one. Each is a quarter of the strip. @noinline */
function multiplyUnpacked(scan: Scan, first: u32, count: u32, start: u32, length: u32): void {
  const head = scan.targetHead;
  const isManhattan = scan.isManhattan;
  const quarter = (length + 3) / 4;
  const step = quarter * head.stride;
  const axes = head.axes;
  for (let i: u32 = 0; i < STRIP_TARGETS; i += 8) scan.passed.setVector(i, i16x8.splat(0));
  for (let lane: u32 = 0; lane < count; lane++) {
    const query = scan.queryHead.rowAt(first + lane);
    for (let i: u32 = 0; i < quarter; i++) {
      const row = head.rowAt(start + i);
      let a = i32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let axis: u32 = 0; axis < axes; axis += 8) {
        const values = query.vector(axis);
        a = i32x4.add(a, productTerms(values, row.vector(axis), isManhattan));
        b = i32x4.add(b, productTerms(values, row.vector(axis + step), isManhattan));
        c = i32x4.add(c, productTerms(values, row.vector(axis + 2 * step), isManhattan));
        d = i32x4.add(d, productTerms(values, row.vector(axis + 3 * step), isManhattan));
      }
      markIfPassing(scan, first, lane, start, i, a);
      markIfPassing(scan, first, lane, start, i + quarter, b);
      markIfPassing(scan, first, lane, start, i + 2 * quarter, c);
      markIfPassing(scan, first, lane, start, i + 3 * quarter, d);
    }
  }
}

function markIfPassing(scan: Scan, first: u32, lane: u32, start: u32, i: u32, terms: v128): void {
  const passes = sumOfLanes(terms) - scan.floors[first + lane] >= scan.targetHead.halfSquares[start + i];
  scan.passed[i] |= <u16>(u32(passes) << lane);
}

/** With a constant, the choice of product folds away. Side by side, the compiler would merge the two copies. @noinline */
function multiplyManhattanStrip(scan: Scan, first: u32, start: u32, length: u32): void {
  multiplyStrip(scan, first, start, length, true);
}

function multiplyStrip(scan: Scan, first: u32, start: u32, length: u32, isManhattan: bool): void {
  const head = scan.targetHead;
  const stride = head.stride;
  const endOfPanel = scan.panel.address((head.axes / 2) * PANEL_QUERIES);
  for (let i: u32 = 0; i < length; i += 2) {
    let a0 = i32x4.splat(0);
    let b0 = a0;
    let c0 = a0;
    let d0 = a0;
    let a1 = a0;
    let b1 = a0;
    let c1 = a0;
    let d1 = a0;
    let axes = head.rowAt(start + i);
    for (let lanes = scan.panel; lanes.address(0) < endOfPanel; lanes = lanes.from(PANEL_QUERIES)) {
      const a = lanes.vector(0);
      const b = lanes.vector(4);
      const c = lanes.vector(8);
      const d = lanes.vector(12);
      const target0 = v128.load32_splat(axes.address(0));
      const target1 = v128.load32_splat(axes.address(stride));
      a0 = i32x4.add(a0, productTerms(a, target0, isManhattan));
      b0 = i32x4.add(b0, productTerms(b, target0, isManhattan));
      c0 = i32x4.add(c0, productTerms(c, target0, isManhattan));
      d0 = i32x4.add(d0, productTerms(d, target0, isManhattan));
      a1 = i32x4.add(a1, productTerms(a, target1, isManhattan));
      b1 = i32x4.add(b1, productTerms(b, target1, isManhattan));
      c1 = i32x4.add(c1, productTerms(c, target1, isManhattan));
      d1 = i32x4.add(d1, productTerms(d, target1, isManhattan));
      axes = axes.from(2);
    }
    scan.passed[i] = passingLanes(scan, first, start + i, a0, b0, c0, d0);
    scan.passed[i + 1] = passingLanes(scan, first, start + i + 1, a1, b1, c1, d1);
  }
}

/** A bit for each query of the panel that may be near a target, given their products. */
function passingLanes(scan: Scan, first: u32, target: u32, a: v128, b: v128, c: v128, d: v128): u16 {
  const halves = scan.targetHead.halfSquares;
  let failed = lanesBelow(halves[target], scan.floors.from(first), a, b, c, d);
  if (scan.isMutual) failed &= lanesBelow(scan.floors[target], halves.from(first), a, b, c, d);
  return <u16>~failed;
}

/** A bit for each of sixteen products that, less its offset, is below `least`. */
function lanesBelow(least: i32, offsets: Ptr<i32>, a: v128, b: v128, c: v128, d: v128): u32 {
  const bar = i32x4.splat(least);
  const low = i16x8.narrow_i32x4_s(isBelow(a, offsets, 0, bar), isBelow(b, offsets, 4, bar));
  const high = i16x8.narrow_i32x4_s(isBelow(c, offsets, 8, bar), isBelow(d, offsets, 12, bar));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
}

function isBelow(products: v128, offsets: Ptr<i32>, lane: u32, bar: v128): v128 {
  return i32x4.gt_s(bar, i32x4.sub(products, offsets.vector(lane)));
}
