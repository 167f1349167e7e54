// Compares a panel of twelve queries with a range of targets, as a matrix product does, and hands the pairs that may be
// near to a visitor. Only the head of each point counts here: a few axes that tell far pairs apart, or else all of them.
//
// A panel has two axes of one query in each 32-bit lane. Two axes of a target are broadcast, and one instruction gives
// their terms for four queries. Three targets at a time make nine sums, which fill the registers:
//
//                 queries 0-3   4-7   8-11
//   target t          a0        b0     c0
//   target t + 1      a1        b1     c1
//   target t + 2      a2        b2     c2
//
// A gap `q·q + t·t - 2 q·t` is within a query's limit only if `q·t - floor >= t·t / 2`, where the query's floor is
// `(q·q - limit) / 2`. Both halves are rounded down, so no near pair is lost.

import { Ptr } from "../../pointer";
import { Space } from "../space/space";
import { productOf, productTerms, Rounded, Vectors } from "./vectors";

export const PANEL_QUERIES: u32 = 12;

/** Targets that are compared before their pairs are visited, which may lower the limits for the next ones. */
export const STRIP_TARGETS: u32 = 48;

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

/** The gap between a query and a target, over all axes. @noinline */
export function gapBetweenRows(scan: Scan, query: u32, target: u32): i32 {
  const queries = scan.queries.rounded;
  const targets = scan.targets.rounded;
  const product = productOf(queries.rowAt(query), targets.rowAt(target), queries.stride, scan.isManhattan);
  return queries.squares[query] + targets.squares[target] - 2 * product;
}

/** Whether a pair's gap bounds its true norm from above too. */
export function isBoundedAbove(scan: Scan, query: u32, target: u32): bool {
  return !scan.queries.isPulledIn[query] && !scan.targets.isPulledIn[target];
}

/** Calls `visitor.visit(query, target)` for `count` queries from `first` on, and the targets from `start` up to `end`. */
export function scanPanel<Visitor>(scan: Scan, visitor: Visitor, first: u32, count: u32, start: u32, end: u32): void {
  if (scan.isTriangle) end = min(end, first + count);
  // A panel that is nearly empty costs more than visiting every pair.
  const isFiltered = count > 2;
  if (isFiltered) packPanel(scan, first, count);
  const passed = scan.passed;
  for (; start < end; start += STRIP_TARGETS) {
    const length = min(end - start, STRIP_TARGETS);
    let targets = isFiltered ? filterStrip(scan, first, start, length) : u64.MAX_VALUE;
    for (targets &= ((<u64>1) << length) - 1; targets != 0; targets &= targets - 1) {
      const target = start + <u32>ctz(targets);
      let lanes = (isFiltered ? <u32>passed[target - start] : u32.MAX_VALUE) & ((1 << count) - 1);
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

/** Writes a bit for each query that passes with each target, and returns a bit for each target that has any. @noinline */
function filterStrip(scan: Scan, first: u32, start: u32, length: u32): u64 {
  // With a constant, the choice of product folds away.
  if (scan.isManhattan) multiplyStrip(scan, first, start, length, true);
  else multiplyStrip(scan, first, start, length, false);
  let targets: u64 = 0;
  for (let i: u32 = 0; i < length; i += 8) {
    targets |= (<u64>i16x8.bitmask(i16x8.ne(scan.passed.vector(i), i16x8.splat(0)))) << i;
  }
  return targets;
}

function multiplyStrip(scan: Scan, first: u32, start: u32, length: u32, isManhattan: bool): void {
  const head = scan.targetHead;
  const stride = head.stride;
  const endOfPanel = scan.panel.address((head.axes / 2) * PANEL_QUERIES);
  for (let i: u32 = 0; i < length; i += 3) {
    let a0 = i32x4.splat(0);
    let b0 = a0;
    let c0 = a0;
    let a1 = a0;
    let b1 = a0;
    let c1 = a0;
    let a2 = a0;
    let b2 = a0;
    let c2 = a0;
    let axes = head.rowAt(start + i);
    for (let lanes = scan.panel; lanes.address(0) < endOfPanel; lanes = lanes.from(PANEL_QUERIES)) {
      const a = lanes.vector(0);
      const b = lanes.vector(4);
      const c = lanes.vector(8);
      let target = v128.load32_splat(axes.address(0));
      a0 = i32x4.add(a0, productTerms(a, target, isManhattan));
      b0 = i32x4.add(b0, productTerms(b, target, isManhattan));
      c0 = i32x4.add(c0, productTerms(c, target, isManhattan));
      target = v128.load32_splat(axes.address(stride));
      a1 = i32x4.add(a1, productTerms(a, target, isManhattan));
      b1 = i32x4.add(b1, productTerms(b, target, isManhattan));
      c1 = i32x4.add(c1, productTerms(c, target, isManhattan));
      target = v128.load32_splat(axes.address(2 * stride));
      a2 = i32x4.add(a2, productTerms(a, target, isManhattan));
      b2 = i32x4.add(b2, productTerms(b, target, isManhattan));
      c2 = i32x4.add(c2, productTerms(c, target, isManhattan));
      axes = axes.from(2);
    }
    scan.passed[i] = passingLanes(scan, first, start + i, a0, b0, c0);
    scan.passed[i + 1] = passingLanes(scan, first, start + i + 1, a1, b1, c1);
    scan.passed[i + 2] = passingLanes(scan, first, start + i + 2, a2, b2, c2);
  }
}

/** A bit for each query of the panel that may be near a target, given their products. */
function passingLanes(scan: Scan, first: u32, target: u32, a: v128, b: v128, c: v128): u16 {
  const floors = scan.floors.from(first);
  const half = i32x4.splat(scan.targetHead.squares[target] >> 1);
  let failed = lanesBelow(
    half,
    i32x4.sub(a, floors.vector(0)),
    i32x4.sub(b, floors.vector(4)),
    i32x4.sub(c, floors.vector(8)),
  );
  if (scan.isMutual) {
    const squares = scan.queryHead.squares.from(first);
    failed &= lanesBelow(
      i32x4.splat(scan.floors[target]),
      lessHalf(a, squares, 0),
      lessHalf(b, squares, 4),
      lessHalf(c, squares, 8),
    );
  }
  return <u16>~failed;
}

function lessHalf(products: v128, squares: Ptr<i32>, lane: u32): v128 {
  return i32x4.sub(products, i32x4.shr_s(squares.vector(lane), 1));
}

/** A bit for each of twelve lanes that is below `least`. The four bits above those are set. */
function lanesBelow(least: v128, a: v128, b: v128, c: v128): u32 {
  const low = i16x8.narrow_i32x4_s(i32x4.gt_s(least, a), i32x4.gt_s(least, b));
  const high = i16x8.narrow_i32x4_s(i32x4.gt_s(least, c), i32x4.splat(-1));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
}
