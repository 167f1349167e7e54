// The nearest points to one query at a time, as under a moving cursor. The search itself takes about a microsecond,
// which is less than it takes to set one up. So an index sets one up once, and each query only writes its point into
// it.

import { Nearest, neighborKernels } from "../../../build/neighbors";
import { pointKernels, Radii } from "../../../build/points";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { NearestPoints } from "../results/nearest-query";
import { placeNearest, readAnswer, reserveAnswers } from "../tree/nearest";
import { placeLoneTree, type PointTree } from "../tree/build";
import { loadPoints, type PointBlock } from "../space/block";
import { placeOnGlobe } from "../space/globe";
import { placeRadii } from "../space/radius";
import type { PointSet } from "../space/read";

/** The most nearest points that there is room for. Finding more takes so long that setting up no longer shows. */
export const MAX_LONE_NEAREST = 32;

/** The coordinates of `[x, y]` or `[[x, y]]`, if they are finite numbers. All else is for the input model to read. */
export function asLonePoint(queries: unknown, dimensions: number): readonly number[] | undefined {
  if (!Array.isArray(queries)) return undefined;
  const point: unknown[] = queries.length === 1 && Array.isArray(queries[0]) ? queries[0] : queries;
  if (point.length !== dimensions) return undefined;
  for (let axis = 0; axis < dimensions; axis++) if (!Number.isFinite(point[axis])) return undefined;
  return point as number[];
}

/** A search in scratch memory, which lasts until the frame ends. */
export class LoneSearch {
  readonly #scratch: Scratch;
  readonly #query: PointBlock;
  /** Where the query's values go. On the globe they are angles, from which its point is worked out. */
  readonly #values: Ptr<"f64">;
  readonly #radius: Ptr<"f64">;
  readonly #answers: Ptr<"u32">;
  readonly #search: Ptr<"Nearest">;

  /** `model` has the metric of the tree's points, which must not be 64-bit integers. */
  constructor(scratch: Scratch, model: PointSet, placeTargets: (query: PointBlock) => PointTree) {
    const parts = [{ values: new Float64Array(model.dimensions), width: model.dimensions }];
    const query = loadPoints(scratch, { ...model, rows: 1, parts, isIntegral: false });
    const trees = { queries: placeLoneTree(scratch, query), targets: placeTargets(query) };
    const radii = placeRadii(scratch, Infinity);
    this.#scratch = scratch;
    this.#query = query;
    this.#values = query.isGlobe ? scratch.f64.reserve(2) : query.coordinates;
    this.#radius = scratch.getField(Radii, radii, "values");
    this.#answers = reserveAnswers(scratch, MAX_LONE_NEAREST);
    this.#search = placeNearest(scratch, { ...trees, answers: this.#answers, radii, k: 1 });
  }

  find(point: readonly number[], k: number, radius: number): NearestPoints {
    const scratch = this.#scratch;
    const { space, coordinates, isGlobe, isPeriodic } = this.#query;
    for (let axis = 0; axis < point.length; axis++) scratch.f64.set(this.#values, axis, point[axis]);
    if (isGlobe) placeOnGlobe(scratch, this.#values, 1, "queries", coordinates);
    if (isPeriodic) pointKernels(scratch).wrapPoints(space, coordinates, 1);
    // The absolute value turns -0 into 0.
    scratch.f64.set(this.#radius, 0, Math.abs(radius));
    scratch.setField(Nearest, this.#search, "k", k);
    neighborKernels(scratch).findNearestOfEach(this.#search, 0, 1);
    return readAnswer(scratch, this.#answers, k);
  }
}
