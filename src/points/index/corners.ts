// Reads the corners of a range, and fits them to the types of the axes without moving any point across an edge.

import { describe, rangeError, typeError } from "../../errors";
import { isTypedArray } from "../../input/arrays";
import { partOf } from "../space/read";
import type { IndexedPoints } from "./indexed-points";

export type Bound = number | bigint;

/** A bound for each axis. Unlike a point, it may hold infinities. */
export type Corner = ArrayLike<Bound>;

/** The corners, checked against each other and against the points. */
export function readCorners(points: IndexedPoints, min: unknown, max: unknown): [Corner, Corner] {
  const { rows, dimensions, isGlobe } = points.set;
  const low = readCorner(points, min, "min");
  const high = readCorner(points, max, "max");
  // No points have no dimensions to disagree with.
  const axes = rows > 0 || isGlobe ? dimensions : low.length;
  if (low.length !== axes || high.length !== axes) {
    const lengths = `min has ${low.length} coordinates and max has ${high.length}`;
    throw rangeError("ERR_INPUT_SHAPE", `${lengths}, but each must be one point of ${axes}.`);
  }
  // A west that is past the east crosses the antimeridian.
  for (let axis = isGlobe ? 1 : 0; axis < axes; axis++) {
    if (low[axis] <= high[axis]) continue;
    const cure = isGlobe ? "Pass [west, south] and then [east, north]." : "Swap them.";
    throw rangeError("ERR_COORDINATE", `On axis ${axis}, min is ${low[axis]}, above the max of ${high[axis]}. ${cure}`);
  }
  return [low, high];
}

function readCorner(points: IndexedPoints, given: unknown, name: string): Corner {
  const isFlat = Array.isArray(given) ? typeof given[0] !== "object" || given[0] === null : isTypedArray(given);
  const corner = isFlat ? (given as Corner) : readOtherForm(points, given, name);
  for (let axis = 0; axis < corner.length; axis++) {
    const bound = corner[axis];
    if (typeof bound === "number" ? !Number.isNaN(bound) : typeof bound === "bigint") continue;
    const error = typeof bound === "number" ? rangeError : typeError;
    throw error("ERR_COORDINATE", `${name} has ${describe(bound)} on axis ${axis}. Pass a number, or an infinity.`);
  }
  return corner;
}

/** A corner may have any form that one query may. */
function readOtherForm(points: IndexedPoints, given: unknown, name: string): Corner {
  const set = typeof given === "object" && given !== null && points.readQueries(given);
  if (!set || set.rows !== 1) {
    throw typeError(
      "ERR_INPUT_TYPE",
      `${name} must be one point, not ${describe(given)}. Call range([x0, y0], [x1, y1]).`,
    );
  }
  return Array.from({ length: set.dimensions }, (_, axis) => {
    const { values, width } = partOf(set, axis);
    return values[axis % width];
  });
}

/** The nearest float that is not outside the bound. `inward` is 1 for a lower bound, and -1 for an upper one. */
export function floatBound(bound: Bound, inward: 1 | -1): number {
  if (typeof bound === "number") return bound;
  const float = Number(bound);
  if (inward > 0 ? float >= bound : float <= bound) return float;
  // Dividing by this gives the next float away from zero, and multiplying gives the next one toward it.
  const justUnderOne = 1 - 2 ** -53;
  return Math.sign(float) === inward ? float / justUnderOne : float * justUnderOne;
}

/** The first and last of the 64-bit integers from `least` on that lie between two bounds, each counted from `least`. */
export function wideBounds(low: Bound, high: Bound, least: bigint): [bigint, bigint] | undefined {
  const greatest = least + 2n ** 64n - 1n;
  if (low > greatest || high < least) return undefined;
  const first = low < least ? least : BigInt(typeof low === "number" ? Math.ceil(low) : low);
  const last = high > greatest ? greatest : BigInt(typeof high === "number" ? Math.floor(high) : high);
  return [first - least, last - least];
}

/** The same meridian, from -180 up to but not including 180. Each step is exact. */
export function wrapLongitude(longitude: number): number {
  if (longitude >= -180 && longitude < 180) return longitude;
  const rest = longitude % 360;
  return rest >= 180 ? rest - 360 : rest < -180 ? rest + 360 : rest;
}

/** A range on the globe as the corners of one box of wrapped longitudes, or of two if it crosses the antimeridian. */
export function boxesOnMap(low: Corner, high: Corner): [Corner, Corner][] {
  const between = (west: number, east: number): [Corner, Corner] => [
    [west, low[1]],
    [east, high[1]],
  ];
  if (Number(high[0]) - Number(low[0]) >= 360) return [between(-180, 180)];
  const west = wrapLongitude(Number(low[0]));
  const east = wrapLongitude(Number(high[0]));
  if (Number.isNaN(west + east)) {
    const cure = "For every longitude, pass -180 and 180.";
    throw rangeError("ERR_COORDINATE", `On axis 0, no longitudes run from ${low[0]} east to ${high[0]}. ${cure}`);
  }
  return west <= east ? [between(west, east)] : [between(west, 180), between(-180, east)];
}
