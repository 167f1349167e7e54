// What `scan/` and `bits/` offer. Such a search builds no tree and leaves the rows in their order. It answers two
// questions, and `results/` makes every other answer of those.

import type { Ptr } from "../../wasm/pointer";
import type { Radius } from "../space/radius";
import type { PointSet } from "../space/read";
import type { Sides } from "../space/two-sets";
import type { PairStream } from "./matches";
import type { NearestPoints, NearestQuery } from "./nearest-query";

export interface StreamOptions {
  /** Where to begin. It starts as zeros, has room for five words, and moves on with each batch. */
  readonly cursor?: Ptr<"u32">;
  /** A forest of rows that the caller links as the batches come. A pair whose rows share a parent may be left out. */
  readonly parents?: Ptr<"u32">;
}

/** A search of some targets by some queries, which may be the same set. Neither is empty. It lasts until the frame ends. */
export interface ExhaustiveSearch {
  /**
   * The pairs within the radius, as rows. In one set with one radius, each comes once and either way round. Otherwise
   * the query comes first, a point is never its own match, and the targets of a second set count on from the queries.
   */
  matches(radii: Radius | ArrayLike<Radius>, options?: StreamOptions): PairStream;
  /** Writes the distance of each of `count` pairs, which are a query's row and then a target's, each counted from 0. */
  measure(pairs: Ptr<"u32">, count: number, distances: Ptr<"f64">): void;
  nearest(query: NearestQuery): NearestPoints;
}

/** Starts a search of one kind, on some sides or on parts of them. */
export type OpenSearch = (sides: Sides) => ExhaustiveSearch;

/** The sides of a search in which the points are their own queries. */
export function oneSet(set: PointSet): Sides {
  return { queries: set, targets: set };
}
