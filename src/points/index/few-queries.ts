// The neighbours of a few queries, one after another. Each takes less time than it would to read the queries as a table
// and set up a walk. So an index sets up a lookup once, and a call only writes its points into it.

import { BallVisitor, lookupKernels } from "../../../build/lookups";
import { pointKernels } from "../../../build/points";
import { SEGMENT_HEAD } from "../../../build/tree";
import { isBigIntArray } from "../../input/arrays";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { allocateLists, type NeighborLists, type NeighborsQuery } from "../results/neighbors-query";
import { loadPoints } from "../space/block";
import { placeOnGlobe } from "../space/globe";
import { placeRadii } from "../space/radius";
import type { PointTree } from "../tree/build";
import type { IndexedPoints, Preparation, ShelvedTree } from "./indexed-points";
import { placeProbe, readSegment, sortSegments } from "./segments";

/** More queries than this repay a walk, which takes them in the order of space. */
export const MAX_FEW_QUERIES = 512;

/** Points of 64-bit integers have no such search, since a query of numbers must first be converted. */
export const prepareNeighbors: Preparation<BallSearch | undefined> = (scratch, points, tree) =>
  points.set.parts.some(({ values }) => isBigIntArray(values)) ? undefined : new BallSearch(scratch, points, tree);

/** A search in scratch memory, which lasts until the frame ends. */
export class BallSearch {
  readonly #scratch: Scratch;
  readonly #tree: PointTree;
  readonly #positions: Ptr<"u32">;
  readonly #visitor: Ptr<"BallVisitor">;

  constructor(scratch: Scratch, points: IndexedPoints, shelved: ShelvedTree) {
    const queries = loadPoints(scratch, { ...points.set, rows: 0, isIntegral: false });
    this.#scratch = scratch;
    this.#tree = points.placeTargets(scratch, shelved, queries);
    this.#positions = shelved.positions;
    this.#visitor = scratch.place(BallVisitor, {
      probe: placeProbe(scratch, this.#tree),
      radii: placeRadii(scratch, 0),
    });
  }

  /** The lists of `queries` points, laid out as in a block. They share one radius, which is a number. */
  find(centres: Ptr<"f64">, queries: number, query: NeighborsQuery): NeighborLists {
    const scratch = this.#scratch;
    const { u32, f64 } = scratch;
    const { listRowsInBall } = lookupKernels(scratch);
    const { rows, stride } = this.#tree.block;
    // The absolute value turns -0 into 0.
    const radius = Math.abs(query.radii as number);
    const segments = u32.reserve(0);
    let total = 0;
    let longest = 0;
    for (let row = 0; row < queries; row++) {
      const used = SEGMENT_HEAD * row + total;
      u32.resize(segments, used + SEGMENT_HEAD + rows);
      const count = listRowsInBall(this.#visitor, f64.from(centres, stride * row), radius, u32.from(segments, used));
      longest = Math.max(longest, count);
      if ((total += count) > query.allowance.most) throw query.allowance.refuse();
    }
    if (query.isSorted) sortSegments(scratch, segments, SEGMENT_HEAD * queries + total, longest);

    const lists = allocateLists(queries, total, query);
    for (let row = 0, first = 0; row < queries; row++) {
      const segment = u32.from(segments, SEGMENT_HEAD * row + first);
      const count = u32.get(segment, 1);
      readSegment(scratch, segment, count, lists.indices, first);
      if (lists.distances) this.#measure(f64.from(centres, stride * row), segment, lists.distances, first);
      lists.offsets[row + 1] = first += count;
    }
    return lists;
  }

  /** Does for plain floats what `loadPoints` does. */
  load(values: ArrayLike<number>, queries: number): Ptr<"f64"> {
    const scratch = this.#scratch;
    const { space, stride, isGlobe, isPeriodic } = this.#tree.block;
    const given = scratch.f64.reserve(values.length);
    for (let i = 0; i < values.length; i++) scratch.f64.set(given, i, values[i]);
    if (isPeriodic) pointKernels(scratch).wrapPoints(space, given, queries);
    if (!isGlobe) return given;
    const placed = scratch.f64.reserve(stride * queries);
    placeOnGlobe(scratch, given, queries, "queries", placed);
    return placed;
  }

  #measure(centre: Ptr<"f64">, segment: Ptr<"u32">, distances: Float64Array, first: number): void {
    this.#scratch.frame((scratch) => {
      const count = scratch.u32.get(segment, 1);
      const measured = scratch.f64.reserve(count);
      lookupKernels(scratch).measureSegment(this.#tree.struct, this.#positions, centre, segment, measured);
      distances.set(scratch.f64.view(measured, count), first);
    });
  }
}
