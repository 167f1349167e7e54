// The visitor of a scan that finds the k nearest targets of each query.
//
// Measuring a pair exactly costs as much as filtering dozens, and most targets that are among the nearest so far are not
// so in the end. So a query keeps the k least gaps unmeasured, which bound its reach, and a few runners-up. A target is
// measured only if it has to leave those while it may yet be among the nearest, or at the end.

import { Ptr } from "../../pointer";
import { breakTie, isWithin, outerBound, Radii } from "../space/distance";
import { gapBetweenRows, gapOfNorm, isBoundedAbove, queryPointOf, Scan, scanPanel, setReach } from "./panel";
import { pointOf } from "./vectors";
import { measure } from "./within";

const NO_CANDIDATE: u64 = u64.MAX_VALUE;

export const RUNNERS_UP: u32 = 6;

@unmanaged
export class NearestVisitor {
  scan: Scan;
  k: u32;
  /** One radius, past which no point counts. */
  radii: Radii;
  skipsCopies: bool;
  /** For each query, binary heaps of k unmeasured targets and of the runners-up. Each entry has its gap above its row. */
  candidates: Ptr<u64>;
  /** For each query, the k nearest targets that have been measured, in order. */
  rows: Ptr<u32>;
  distances: Ptr<f64>;
  /** Room for one more exact point. */
  rivalBuffer: Ptr<f64>;

  candidatesOf(query: u32): Ptr<u64> {
    return this.candidates.from(query * (this.k + RUNNERS_UP));
  }

  visit(query: u32, target: u32): void {
    const isMutual = this.scan.isMutual;
    if (isComplete(this, query, target) && (!isMutual || isComplete(this, target, query))) return;
    const limits = this.scan.limits;
    const gap = gapBetweenRows(this.scan, query, target, max(limits[query], limits[isMutual ? target : query]));
    offer(this, query, target, gap);
    if (isMutual) offer(this, target, query, gap);
  }
}

/** Whether a query has k copies in earlier rows than a target's, which it can then never beat. */
function isComplete(visitor: NearestVisitor, query: u32, target: u32): bool {
  const last = (query + 1) * visitor.k - 1;
  return visitor.distances[last] == 0 && visitor.rows[last] < target;
}

/** @noinline */
function offer(visitor: NearestVisitor, query: u32, target: u32, gap: i32): void {
  const scan = visitor.scan;
  if (gap > scan.limits[query]) return;
  const heap = visitor.candidatesOf(query);
  let leaving = ((<u64>gap) << 32) | target;
  const mayBeSkipped = visitor.skipsCopies && gap <= gapOfNorm(scan, scan.slack);
  if (leaving < heap[0] && !mayBeSkipped && isBoundedAbove(scan, query, target)) {
    leaving = replaceGreatest(heap, visitor.k, leaving);
    updateReach(visitor, query);
  }
  if (leaving >> 32 > <u64>scan.limits[query]) return;
  const runnersUp = heap.from(visitor.k);
  settle(visitor, query, leaving < runnersUp[0] ? replaceGreatest(runnersUp, RUNNERS_UP, leaving) : leaving);
}

/** Puts an entry in place of the top of a binary heap, its greatest, and returns that. @noinline */
function replaceGreatest(heap: Ptr<u64>, size: u32, entry: u64): u64 {
  const greatest = heap[0];
  let place: u32 = 0;
  for (let child: u32 = 1; child < size; child = 2 * place + 1) {
    if (child + 1 < size) child += u32(heap[child] < heap[child + 1]);
    if (heap[child] < entry) break;
    heap[place] = heap[child];
    place = child;
  }
  heap[place] = entry;
  return greatest;
}

/** The k-th nearest is no farther than the radius, than k measured targets, or than k candidates can be. @noinline */
function updateReach(visitor: NearestVisitor, query: u32): void {
  const scan = visitor.scan;
  const distance = min(visitor.radii.values[0], visitor.distances[(query + 1) * visitor.k - 1]);
  let reach = outerBound(scan.space, distance) * scan.scale;
  const greatest = visitor.candidatesOf(query)[0];
  if (greatest != NO_CANDIDATE) {
    const gap = <f64>(greatest >> 32);
    reach = min(reach, (scan.isManhattan ? gap : sqrt(gap)) + scan.slack);
  }
  setReach(scan, query, reach);
}

/** Measures a candidate that is within the query's limit, and keeps it if it is among the nearest. @noinline */
function settle(visitor: NearestVisitor, query: u32, candidate: u64): void {
  const scan = visitor.scan;
  const target = <u32>candidate;
  if (candidate >> 32 > <u64>scan.limits[query] || isComplete(visitor, query, target)) return;
  const point = queryPointOf(scan, query);
  const other = pointOf(scan.targets, target, scan.targetBuffer);
  const distance = measure(scan, point, other);
  if (distance == 0 && visitor.skipsCopies) return;
  // A bigint radius may exceed its float.
  if (distance > visitor.radii.values[0] && !isWithin(scan.space, point, other, visitor.radii, 0)) return;

  const k = visitor.k;
  const rows = visitor.rows.from(query * k);
  const distances = visitor.distances.from(query * k);
  let place = k;
  for (; place > 0 && distance <= distances[place - 1]; place--) {
    const rival = rows[place - 1];
    if (distance == distances[place - 1]) {
      const needsPoint = distance >= scan.space.inexactFrom && distance < Infinity;
      const rivalPoint = needsPoint ? pointOf(scan.targets, rival, visitor.rivalBuffer) : other;
      const order = breakTie(scan.space, distance, point, other, point, rivalPoint);
      if (order > 0 || (order == 0 && target > rival)) break;
    }
    if (place == k) continue;
    rows[place] = rival;
    distances[place] = distances[place - 1];
  }
  if (place == k) return;
  rows[place] = target;
  distances[place] = distance;
  updateReach(visitor, query);
}

/** Starts the queries from `start` up to `end` with no targets. */
export function openQueries(visitor: NearestVisitor, start: u32, end: u32): void {
  for (let entry = start * visitor.k; entry < end * visitor.k; entry++) {
    visitor.rows[entry] = -1;
    visitor.distances[entry] = Infinity;
  }
  for (let query = start; query < end; query++) {
    for (let i: u32 = 0; i < visitor.k + RUNNERS_UP; i++) visitor.candidatesOf(query)[i] = NO_CANDIDATE;
    updateReach(visitor, query);
  }
}

export function offerPanel(visitor: NearestVisitor, first: u32, count: u32, start: u32, end: u32): void {
  scanPanel<NearestVisitor>(visitor.scan, visitor, first, count, start, end);
}

/** Measures the candidates that are left. From the end of a heap they come roughly in order, and so move few others. */
export function closeQueries(visitor: NearestVisitor, start: u32, end: u32): void {
  for (let query = start; query < end; query++) {
    const heap = visitor.candidatesOf(query);
    for (let size = visitor.k; size > 0; size--) settle(visitor, query, heap[size - 1]);
    for (let i: u32 = 0; i < RUNNERS_UP; i++) settle(visitor, query, heap[visitor.k + i]);
  }
}
