// Cosine distance. Points are loaded as unit vectors, on which any search can work, since 1 minus the cosine of their
// angle is half the square of the straight line between them.

import { Ptr } from "../../pointer";

/** Smaller coordinates count as 0, so that no square of a gap underflows, and only equal vectors are at distance 0. */
const LEAST_COORDINATE: f64 = 1e-100;

/** What makes a unit vector of a point. It is infinite for zeros, and tells nothing if the squares leave their range. */
export function unitFactor(point: Ptr<f64>, dimensions: u32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let axis: u32 = 0;
  for (; axis + 4 <= dimensions; axis += 4) {
    even = f64x2.add(even, f64x2.mul(point.vector(axis), point.vector(axis)));
    odd = f64x2.add(odd, f64x2.mul(point.vector(axis + 2), point.vector(axis + 2)));
  }
  const two = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(two, 0) + f64x2.extract_lane(two, 1);
  for (; axis < dimensions; axis++) sum += point[axis] * point[axis];
  return 1 / sqrt(sum);
}

/** Turns finite points into unit vectors. Returns the index of the first that is all zeros, or `rows`. */
export function normalizePoints(points: Ptr<f64>, rows: u32, dimensions: u32): u32 {
  for (let row: u32 = 0; row < rows; row++, points = points.from(dimensions)) {
    let factor = unitFactor(points, dimensions);
    if (!(factor > 1e-100 && factor < 1e100)) {
      // Only 64-bit floats get here. A power of two brings their squares into range.
      let greatest: f64 = 0;
      for (let axis: u32 = 0; axis < dimensions; axis++) greatest = max(greatest, abs(points[axis]));
      if (greatest == 0) return row;
      const power = max(
        reinterpret<f64>(reinterpret<u64>(greatest) & reinterpret<u64>(Infinity)),
        f64.MIN_NORMAL_VALUE,
      );
      for (let axis: u32 = 0; axis < dimensions; axis++) points[axis] /= power;
      factor = unitFactor(points, dimensions);
    }
    for (let axis: u32 = 0; axis < dimensions; axis++) {
      const value = points[axis] * factor;
      points[axis] = abs(value) < LEAST_COORDINATE ? 0 : value;
    }
  }
  return rows;
}
