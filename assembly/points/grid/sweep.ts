// Finds candidate pairs of positions in a grid: points sorted by slot, the top `slotBits` bits of their keys.
//
// Cells that follow each other along the first axis take slots that follow each other, so three of them are one run of
// points. A point's neighbourhood is a few such runs, each at a fixed offset from its own hash. As the sweep moves up
// through the slots so do the runs, and all reads are sequential.
//
// A run is compared in windows of eight points. Each leaves a pair, of the query and the window's first position, and a
// byte with a bit for each match. Turning bits into pairs is a pass of its own, so the sweep never branches on a match.
//
// In the Euclidean plane a point is one vector, so it is as quick to measure as to rule out. There a run is measured
// four points at a time, and the pairs that come of it are final.

import { NONE, nothing, Ptr } from "../../pointer";

/** In the grid that is swept, a cell is as wide as the radius. */
export const STEPS_PER_CELL: u32 = 16;

/** How many tags are compared at once. Most runs fit, so the loop over a run is easy to predict. */
export const SWEEP_WINDOW: u32 = 8;

/** A grid, and the buffers of one sweep over it. */
@unmanaged
export class Sweep {
  /** Reads run a window past their end. */
  keys: Ptr<u64>;
  /** `starts[slot + 1]` is where a slot starts. An empty slot is added at each end. */
  starts: Ptr<u32>;
  slotBits: u32;
  /** For each run, the offset from a point's hash to the run's middle. */
  offsets: Ptr<u32>;
  runs: u32;
  /** For each window that has been compared, the query and the window's first position. */
  windows: Ptr<u32>;
  /** For each window, a bit for each match. */
  matches: Ptr<u8>;
  /** If these are given, points go by row and look all around them, and those that have a leader are passed over. */
  leaders: Ptr<u32> = nothing<u32>();
  /** The position of each row, if they go by row. */
  positions: Ptr<u32> = nothing<u32>();
  /** For `sweepPlane`: the points, the greatest square within the radius, and where the pairs go. */
  points: Ptr<f64>;
  limit: f64;
  pairs: Ptr<u32>;
  /** For each set of four bits, a vector that starts with the places of its ones. */
  laneLists: Ptr<u32>;
  /** The windows that `sweepPlane` has measured, by which tests bound its work. */
  steps: u32 = 0;
}

/** A lane for each of four keys, which is 0 if its tag is within a cell of the query's along every axis. */
function excessOfFour(keys: Ptr<u64>, lowestSteps: v128): v128 {
  const tags = v128.shuffle<u32>(keys.vector(0), keys.vector(2), 0, 2, 4, 6);
  return i8x16.sub_sat_u(i8x16.sub(tags, lowestSteps), i8x16.splat(<i8>(2 * STEPS_PER_CELL)));
}

/** Adds the windows from `start` up to `end`, at least one, and returns the new number of windows. */
function sweepRange(
  keys: Ptr<u64>,
  start: u32,
  end: u32,
  lowestSteps: v128,
  query: u32,
  windows: Ptr<u32>,
  matches: Ptr<u8>,
  count: u32,
): u32 {
  let bits: u32;
  do {
    const first = keys.from(start);
    const excess = i16x8.narrow_i32x4_s(excessOfFour(first, lowestSteps), excessOfFour(first.from(4), lowestSteps));
    bits = i16x8.bitmask(i16x8.eq(excess, i16x8.splat(0)));
    windows[2 * count] = query;
    windows[2 * count + 1] = start;
    matches[count++] = <u8>bits;
    start += SWEEP_WINDOW;
  } while (start < end);
  matches[count - 1] = <u8>(bits & (0xff >> (start - end)));
  return count;
}

/** The squared distances from `center` to the two points at `points`. */
function squaresOfTwo(points: Ptr<f64>, center: v128): v128 {
  const first = f64x2.sub(points.vector(0), center);
  const second = f64x2.sub(points.vector(2), center);
  const x = v128.shuffle<f64>(first, second, 0, 2);
  const y = v128.shuffle<f64>(first, second, 1, 3);
  return f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y));
}

/** Pairs the query with its matches from `start` up to `end`, and returns the new number of pairs. It writes four more. */
function measureRange(sweep: Sweep, start: u32, end: u32, query: u32, count: u32): u32 {
  const points = sweep.points;
  const pairs = sweep.pairs;
  const laneLists = sweep.laneLists;
  const limit = f64x2.splat(sweep.limit);
  const center = points.vector(2 * query);
  const queries = i32x4.splat(query);
  sweep.steps += 1 + (end - start) / 4;
  let bits: u32;
  do {
    const low = f64x2.le(squaresOfTwo(points.from(2 * start), center), limit);
    const high = f64x2.le(squaresOfTwo(points.from(2 * start + 4), center), limit);
    bits = i32x4.bitmask(v128.shuffle<u32>(low, high, 0, 2, 4, 6));
    const four = i32x4.add(i32x4.splat(start), laneLists.vector(4 * bits));
    pairs.setVector(2 * count, v128.shuffle<u32>(queries, four, 0, 4, 1, 5));
    pairs.setVector(2 * count + 4, v128.shuffle<u32>(queries, four, 2, 6, 3, 7));
    count += popcnt(bits);
    start += 4;
  } while (start < end);
  // The matches past the end came last, so they are simply taken back.
  return count - popcnt(bits >> (end + 4 - start));
}

/** Sweeps on, and returns the number of windows. */
export function sweepRuns(sweep: Sweep, cursor: Ptr<u32>, end: u32, enough: u32): u32 {
  return sweepPoints(sweep, cursor, end, enough, false);
}

/** Sweeps on in the Euclidean plane, and returns the number of pairs. */
export function sweepPlane(sweep: Sweep, cursor: Ptr<u32>, end: u32, enough: u32): u32 {
  return sweepPoints(sweep, cursor, end, enough, true);
}

/**
 * Compares the runs around each point from `cursor[0]` up to `end`, until it has `enough` windows or pairs, which the
 * last point may pass. It leaves the next point in `cursor[0]`. Points that go by position look only ahead at offset 0,
 * so that no pair is listed twice.
 */
function sweepPoints(sweep: Sweep, cursor: Ptr<u32>, end: u32, enough: u32, isPlane: bool): u32 {
  const keys = sweep.keys;
  const starts = sweep.starts;
  const slotBits = sweep.slotBits;
  const offsets = sweep.offsets;
  const runs = sweep.runs;
  const windows = sweep.windows;
  const matches = sweep.matches;
  const lastSlot: u32 = (1 << slotBits) - 1;
  const leaders = sweep.leaders;
  const aheadRun = leaders ? NONE : 0;
  let point = cursor[0];
  let count: u32 = 0;
  for (; point < end && count < enough; point++) {
    let query = point;
    if (leaders) {
      if (leaders[point] != NONE) continue;
      query = sweep.positions[point];
    }
    const key = keys[query];
    const lowestSteps = i8x16.sub(i32x4.splat(<u32>key), i8x16.splat(<i8>STEPS_PER_CELL));
    for (let run: u32 = 0; run < runs; run++) {
      const slot = (<u32>(key >> 32) + offsets[run]) >> (32 - slotBits);
      const isAhead = run == aheadRun;
      const start = isAhead ? query + 1 : starts[slot];
      count = isPlane
        ? measureRange(sweep, start, starts[slot + 3], query, count)
        : sweepRange(keys, start, starts[slot + 3], lowestSteps, query, windows, matches, count);

      // The slots form a ring, so a run at one end goes on at the other.
      if (isAtAnEnd(slot, lastSlot) && (slot != 0 || !isAhead)) {
        const opposite = starts.from(lastSlot - slot);
        count = isPlane
          ? measureRange(sweep, opposite[1], opposite[2], query, count)
          : sweepRange(keys, opposite[1], opposite[2], lowestSteps, query, windows, matches, count);
      }
    }
  }
  cursor[0] = point;
  return count;
}

/** Whether a slot is the first or the last. Less 1, the first wraps around to the greatest number, so one test does. */
function isAtAnEnd(slot: u32, lastSlot: u32): bool {
  return slot - 1 >= lastSlot - 1;
}

/** Lists a pair for each match of `length` windows, in order, and returns how many. Clears 8 bytes past `matches`. */
export function listMatches(sweep: Sweep, length: u32, pairs: Ptr<u32>): u32 {
  const windows = changetype<Ptr<u64>>(sweep.windows);
  const matches = sweep.matches;
  store<u64>(matches.address(length), 0);
  let count: u32 = 0;
  for (let first: u32 = 0; first < length; first += 8) {
    for (let bits = matches.word(first); bits != 0; bits &= bits - 1) {
      const bit = ctz(bits);
      changetype<Ptr<u64>>(pairs)[count++] = windows[first + <u32>bit / SWEEP_WINDOW] + ((bit % SWEEP_WINDOW) << 32);
    }
  }
  return count;
}

/** The number of pairs of points that share a slot, given the size of each slot. */
export function countCollisions(sizes: Ptr<u32>, slots: u32): f64 {
  let twice: u64 = 0;
  for (let slot: u32 = 0; slot < slots; slot++) {
    const size = <u64>sizes[slot];
    twice += size * (size - 1);
  }
  return <f64>twice / 2;
}

/** The number of pairs of points that share a cell, given their keys in order. */
export function countPairsInCells(keys: Ptr<u64>, length: u32): f64 {
  let pairs: u64 = 0;
  for (let i: u32 = 1, earlier: u32 = 0; i < length; i++) {
    earlier = keys[i] >> 32 == keys[i - 1] >> 32 ? earlier + 1 : 0;
    pairs += earlier;
  }
  return <f64>pairs;
}
