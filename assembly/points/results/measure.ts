// Measures a list of pairs. A pair is two rows, one after the other.

import { nothing, Ptr } from "../../pointer";
import { breakTie, distanceBetween, greatestSquareWithin, isWithin, Radii } from "../space/distance";
import { Space } from "../space/space";
import { hasSafeSquare, isSquareAbove, squareAbove } from "../space/squares";

/** In more dimensions than this, a grid leaves out some axes, so most of its pairs are far apart. */
const MAX_GRIDDED_DIMENSIONS: u32 = 4;

/** Whether a plain sum of squares tells exactly which pairs are within the radius. */
function squaresDecide(space: Space, radius: f64): bool {
  return space.isFlatEuclidean && hasSafeSquare(radius) && radius < space.inexactFrom;
}

/** The greatest squared distance within the one radius, if `sweepPlane` can go by that. Otherwise it is -1. */
export function limitInPlane(space: Space, radii: Radii): f64 {
  const radius = radii.values[0];
  return space.stride == 2 && squaresDecide(space, radius) ? greatestSquareWithin(radius) : -1;
}

/** Moves the pairs that are within the one radius to the front, in order, and returns how many they are. */
export function keepWithin(space: Space, points: Ptr<f64>, pairs: Ptr<u32>, count: u32, radii: Radii): u32 {
  const words = changetype<Ptr<u64>>(pairs);
  const stride = space.stride;
  const radius = radii.values[0];
  if (radius == Infinity) return count;
  const hasSquares = squaresDecide(space, radius);
  if (hasSquares && stride > 1 && stride <= MAX_GRIDDED_DIMENSIONS) {
    // With a constant, the loop over the axes folds away.
    if (stride == 3) return keepSquares(points, 3, words, count, greatestSquareWithin(radius));
    return keepSquares(points, stride, words, count, greatestSquareWithin(radius));
  }
  const limit = squareAbove(space, radius);
  let kept: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const pair = words[i];
    const a = points.from(<u32>pair * stride);
    const b = points.from(<u32>(pair >> 32) * stride);
    if (hasSquares && isSquareAbove(a, b, stride, limit)) continue;
    words[kept] = pair;
    kept += u32(isWithin(space, a, b, radii, 0));
  }
  return kept;
}

function keepSquares(points: Ptr<f64>, dimensions: u32, pairs: Ptr<u64>, count: u32, limit: f64): u32 {
  let kept: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const pair = pairs[i];
    const a = points.from(<u32>pair * dimensions);
    const b = points.from(<u32>(pair >> 32) * dimensions);
    const gaps = f64x2.sub(a.vector(0), b.vector(0));
    const squares = f64x2.mul(gaps, gaps);
    let sum = f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1);
    for (let axis: u32 = 2; axis < dimensions; axis++) {
      const gap = a[axis] - b[axis];
      sum += gap * gap;
    }
    pairs[kept] = pair;
    kept += u32(sum <= limit);
  }
  return kept;
}

/** The closest pair so far. */
@unmanaged
export class Closest {
  /** Its distance, which is infinite at first. */
  distance: f64;
  isFound: bool = false;
  /** Its rows, the lesser first. */
  i: u32 = 0;
  j: u32 = 0;
  /** The addresses of its points. */
  a: Ptr<f64> = nothing<f64>();
  b: Ptr<f64> = nothing<f64>();
}

/** Keeps the closest pair, with ties going to the least rows. If `rows` are given, the pairs hold positions in them. */
export function keepClosest(
  space: Space,
  points: Ptr<f64>,
  rows: Ptr<u32>,
  pairs: Ptr<u32>,
  count: u32,
  best: Closest,
): void {
  let limit = Infinity;
  for (let pair: u32 = 0; pair < count; pair++) {
    const a = points.from(pairs[2 * pair] * space.stride);
    const b = points.from(pairs[2 * pair + 1] * space.stride);
    if (limit < Infinity && isSquareAbove(a, b, space.dimensions, limit)) continue;
    const distance = distanceBetween(space, a, b, best.distance);
    if (distance > best.distance) continue;
    const first = rows ? rows[pairs[2 * pair]] : pairs[2 * pair];
    const second = rows ? rows[pairs[2 * pair + 1]] : pairs[2 * pair + 1];
    const i = min(first, second);
    const j = max(first, second);
    if (best.isFound && distance == best.distance) {
      const order = breakTie(space, distance, a, b, best.a, best.b);
      if (order > 0 || (order == 0 && (i == best.i ? j > best.j : i > best.i))) continue;
    }
    if (space.isFlatEuclidean) limit = squareAbove(space, distance);
    best.isFound = true;
    best.distance = distance;
    best.i = i;
    best.j = j;
    best.a = a;
    best.b = b;
  }
}
