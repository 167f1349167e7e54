import type { Fresh } from "../input/arrays";
import type { AnyRecord } from "../input/layout";
import { randomFor } from "../random";
import { withScratch } from "../wasm/scratch";
import { checkPoints, findSpanningEdges } from "./search/choose";
import { readPointOptions } from "./space/options";
import { POINT_OPTIONS, readPoints, type PointInput, type PointOptions } from "./space/read";

/** The edges of a tree. Edge `e` joins rows `pairs[2 * e]` and `pairs[2 * e + 1]`, which are `distances[e]` apart. */
export interface SpanningTree {
  pairs: Fresh<Uint32Array>;
  distances: Fresh<Float64Array>;
}

export const SPANNING_TREE_OPTIONS = POINT_OPTIONS;

/**
 * The minimum spanning tree: the `n - 1` edges of least total length that connect all points. Each has `i < j`, and
 * they are sorted by `(distance, i, j)`. Ties go by that order too, so there is just one such tree.
 */
export function spanningTree<Row = AnyRecord>(points: PointInput<Row>, options?: PointOptions<Row>): SpanningTree {
  const settings = readPointOptions("spanningTree", options, SPANNING_TREE_OPTIONS);
  const set = readPoints(points, "points", settings);
  const random = randomFor(settings.seed);
  return withScratch((scratch) => {
    if (set.rows < 2) {
      checkPoints(scratch, set, random);
      return { pairs: new Uint32Array(0), distances: new Float64Array(0) };
    }
    const { pairs, weights } = findSpanningEdges(scratch, set, 1, random);
    return { pairs: scratch.u32.read(pairs, 2 * (set.rows - 1)), distances: scratch.f64.read(weights, set.rows - 1) };
  });
}
