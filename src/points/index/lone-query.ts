// The nearest points to one query at a time, as under a moving cursor. The search itself takes about a microsecond,
// which is less than it takes to set one up. So an index sets one up once, and each query only writes its point into
// it.

import { Nearest, neighborKernels } from "../../../build/neighbors";
import { pointKernels, Radii } from "../../../build/points";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { LazyFilter } from "../results/lazy-filter";
import { allocateNearest, type NearestPoints, type NearestQuery } from "../results/nearest-query";
import { placeNearest, planNearest, readAnswer } from "../tree/nearest";
import { placeLoneTree, type PointTree } from "../tree/build";
import { loadPoints, type PointBlock } from "../space/block";
import type { PointSet } from "../space/read";

/** The most nearest points that there is room for. Finding more takes so long that setting up no longer shows. */
export const MAX_LONE_NEAREST = 32;

/** The most queries that go one at a time. More repay a search of their own, which takes them in order of place. */
export const MAX_LONE_QUERIES = 128;

/** A search in scratch memory, which lasts until the frame ends. */
export class LoneSearch {
  readonly #scratch: Scratch;
  readonly #query: PointBlock;
  /** The values that a query has. */
  readonly #width: number;
  /** Where the query's values go. On the globe they are angles, from which its point is worked out. */
  readonly #values: Ptr<"f64">;
  readonly #radius: Ptr<"f64">;
  readonly #answers: Ptr<"u32">;
  readonly #search: Ptr<"Nearest">;

  /** `model` has the metric of the tree's points, which must not be 64-bit integers, and says if queries are integral. */
  constructor(scratch: Scratch, model: PointSet, placeTargets: (query: PointBlock) => PointTree) {
    const parts = [{ values: new Float64Array(model.dimensions), width: model.dimensions }];
    const query = loadPoints(scratch, { ...model, rows: 1, parts });
    const trees = { queries: placeLoneTree(scratch, query), targets: placeTargets(query) };
    const plan = planNearest(scratch, trees, { k: MAX_LONE_NEAREST, radius: Infinity });
    this.#scratch = scratch;
    this.#query = query;
    this.#width = model.dimensions;
    this.#values = query.isGlobe ? scratch.f64.reserve(2) : query.coordinates;
    this.#radius = scratch.getField(Radii, plan.radii, "values");
    this.#answers = plan.answers;
    this.#search = placeNearest(scratch, plan);
  }

  /** `values` come from `readPlainQueries`, and the radius is a number. The result is undefined if the filter gives up. */
  find(values: ArrayLike<number>, query: NearestQuery, filter?: LazyFilter): NearestPoints | undefined {
    const { k, radius, skipCopies = false, reuse } = query;
    const rows = values.length / this.#width;
    this.#configure(k, radius as number, skipCopies, filter !== undefined);
    const result = allocateNearest(rows * k, reuse);
    if (filter)
      return filter.answerEach(this.#scratch, (row) => this.#answer(values, row, k, result)) ? result : undefined;
    for (let row = 0; row < rows; row++) this.#answer(values, row, k, result);
    return result;
  }

  #configure(k: number, radius: number, skipCopies: boolean, isFiltered: boolean): void {
    const { u8, u32, f64 } = this.#scratch;
    const { fields } = Nearest;
    // The absolute value turns -0 into 0.
    f64.set(this.#radius, 0, Math.abs(radius));
    // `setField` looks up each field's type by name, which would show in so short a search.
    u32.all[(this.#search + fields.k[1]) / u32.size] = k;
    u8.all[this.#search + fields.skipsCopies[1]] = Number(skipCopies);
    u8.all[this.#search + fields.isFiltered[1]] = Number(isFiltered);
  }

  #answer(values: ArrayLike<number>, row: number, k: number, result: NearestPoints): void {
    const scratch = this.#scratch;
    const width = this.#width;
    const { space, coordinates, isGlobe, isPeriodic } = this.#query;
    const { all } = scratch.f64;
    const start = scratch.f64.indexOf(this.#values);
    for (let axis = 0; axis < width; axis++) all[start + axis] = values[row * width + axis];
    if (isGlobe) pointKernels(scratch).placeOnGlobe(this.#values, 1, coordinates);
    if (isPeriodic) pointKernels(scratch).wrapPoints(space, coordinates, 1);
    neighborKernels(scratch).findNearestOfEach(this.#search, 0, 1);
    readAnswer(scratch, this.#answers, k, result, row);
  }
}
