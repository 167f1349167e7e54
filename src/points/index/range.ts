// The points of an index that lie in a box.

import { BoxVisitor, lookupKernels, Probe } from "../../../build/lookups";
import { SEGMENT_HEAD } from "../../../build/tree";
import { rangeError } from "../../errors";
import { allocate, isBigIntArray, typeOf, type Fresh } from "../../input/arrays";
import { readFlag } from "../../input/options";
import { reinterpret, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { passingRows, readFilter, type RowFilter } from "../results/filter";
import { loadPoints } from "../space/block";
import { partOf, type PointSet } from "../space/read";
import { boxLengthOf } from "../tree/build";
import { boxesOnMap, floatBound, readCorners, wideBounds, wrapLongitude, type Corner } from "./corners";
import { IndexedPoints, type Preparation, type ShelvedTree } from "./indexed-points";
import { placeProbe, readSegment, sortSegments } from "./segments";

/** Options of a search for the points in a box. */
export interface RangeOptions {
  /** Which points can be found: a function of the row, or a column with a flag for each. */
  filter?: RowFilter;
  /** Whether the rows are in ascending order, as by default. Any order is quicker. */
  sorted?: boolean;
}

export const RANGE_OPTIONS = ["filter", "sorted"] as const;

export function rangeInIndex(
  points: IndexedPoints,
  min: unknown,
  max: unknown,
  options: RangeOptions,
): Fresh<Uint32Array> {
  const { set } = points;
  if (set.periods) {
    throw rangeError("ERR_OPTION", "range cannot search a periodic box. Build an index without box for it.");
  }
  if (set.isCosine || set.isHamming) {
    throw rangeError(
      "ERR_OPTION",
      `range has no meaning under "${points.options.metric}". Build a Euclidean index for it.`,
    );
  }
  const corners = readCorners(points, min, max);
  const test = readFilter(options.filter, set.rows);
  const isSorted = readFlag("sorted", options.sorted, true);
  if (set.rows === 0) return new Uint32Array(0);
  const boxes = set.isGlobe ? boxesOnMap(corners[0], corners[1]) : [corners];
  const flat = set.isGlobe ? mapOf(points) : points;
  const rows = !flat.hasTree
    ? rowsBetween(flat.set, boxes)
    : flat.withTree((_, { prepared }) => (prepared.get(prepareRange) as BoxSearch).find(boxes, isSorted));
  if (!test) return rows;
  // The search is over, so the filter may use the index in its turn.
  let count = 0;
  for (let i = 0; i < rows.length; i++) if (test(rows[i])) rows[count++] = rows[i];
  return rows.slice(0, count);
}

/** Without a tree every row is tried, and most fail on one of their first axes. */
function rowsBetween(set: PointSet, boxes: readonly [Corner, Corner][]): Fresh<Uint32Array> {
  const isInside = (row: number, [low, high]: [Corner, Corner]): boolean => {
    for (let axis = 0; axis < set.dimensions; axis++) {
      const { values, width } = partOf(set, axis);
      const value = values[row * width + (axis % width)];
      if (value < low[axis] || value > high[axis]) return false;
    }
    return true;
  };
  return passingRows((row) => boxes.some((box) => isInside(row, box)), set.rows).slice();
}

/** The tree of a globe lies in space, where a range is no box. So its points get a flat index too, when first needed. */
const maps = /* @__PURE__ */ new WeakMap<IndexedPoints, IndexedPoints>();

function mapOf(globe: IndexedPoints): IndexedPoints {
  let map = maps.get(globe);
  if (!map)
    maps.set(globe, (map = new IndexedPoints(flatten(globe.set), { seed: globe.options.seed }, [prepareRange])));
  return map;
}

function flatten(set: PointSet): PointSet {
  const [longitudes, latitudes] = [partOf(set, 0), partOf(set, 1)];
  const { width } = longitudes;
  const values = allocate(Float64Array, 2 * set.rows);
  for (let row = 0; row < set.rows; row++) {
    values[2 * row] = wrapLongitude(longitudes.values[row * width] as number);
    values[2 * row + 1] = latitudes.values[row * width + width - 1] as number;
  }
  return { ...set, form: "flat", parts: [{ values, width: 2 }], isGlobe: false, isIntegral: false };
}

export const prepareRange: Preparation<BoxSearch | undefined> = (scratch, points, tree) =>
  points.set.isGlobe || points.set.periods ? undefined : new BoxSearch(scratch, points, tree);

/** A search in scratch memory, which lasts until the frame ends. */
class BoxSearch {
  readonly #scratch: Scratch;
  readonly #rows: number;
  /** For each axis of 64-bit integers, the value that the kernels hold as 0. */
  readonly #origins: (bigint | undefined)[];
  readonly #low: Ptr<"f64">;
  readonly #high: Ptr<"f64">;
  readonly #visitor: Ptr<"BoxVisitor">;

  constructor(scratch: Scratch, points: IndexedPoints, shelved: ShelvedTree) {
    const { set } = points;
    // A range is the same under every metric, and the traversal is quickest under the Euclidean one.
    const tree = points.placeTargets(scratch, shelved, loadPoints(scratch, { ...set, rows: 0, p: 2 }));
    const probe = placeProbe(scratch, tree);
    this.#scratch = scratch;
    this.#rows = set.rows;
    this.#origins = Array.from({ length: set.dimensions }, (_, axis) => {
      const { values } = partOf(set, axis);
      if (!isBigIntArray(values)) return undefined;
      return typeOf(values) === "BigInt64Array" ? -(2n ** 63n) : 0n;
    });
    this.#low = scratch.getField(Probe, probe, "box");
    this.#high = scratch.f64.from(this.#low, boxLengthOf(tree.block) / 2);
    this.#visitor = scratch.place(BoxVisitor, { probe });
  }

  /** The rows in some boxes that do not overlap. */
  find(boxes: readonly [Corner, Corner][], isSorted: boolean): Fresh<Uint32Array> {
    const scratch = this.#scratch;
    const segment = scratch.u32.reserve(SEGMENT_HEAD + this.#rows);
    let count = 0;
    for (const box of boxes) {
      if (this.#aim(box[0], box[1])) count = lookupKernels(scratch).addRowsInBox(this.#visitor, segment, count);
    }
    if (isSorted) sortSegments(scratch, segment, SEGMENT_HEAD + count, count);
    const rows = allocate(Uint32Array, count);
    readSegment(scratch, segment, count, rows, 0);
    return rows;
  }

  /** Writes the box. Returns false if it lies past all that an axis can hold. */
  #aim(low: Corner, high: Corner): boolean {
    const { f64, u64 } = this.#scratch;
    for (let axis = 0; axis < low.length; axis++) {
      const origin = this.#origins[axis];
      if (origin === undefined) {
        f64.set(this.#low, axis, floatBound(low[axis], 1));
        f64.set(this.#high, axis, floatBound(high[axis], -1));
        continue;
      }
      const bounds = wideBounds(low[axis], high[axis], origin);
      if (!bounds) return false;
      u64.set(reinterpret(this.#low), axis, bounds[0]);
      u64.set(reinterpret(this.#high), axis, bounds[1]);
    }
    return true;
  }
}
