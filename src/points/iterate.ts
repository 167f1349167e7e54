// Scratch memory belongs to the next call as soon as this one yields. So the iterator keeps only a copy of the points
// and its place in the search, and builds the same search anew for each load of pairs. A load is large enough to
// pay for that.

import { allocating, type Fresh } from "../input/arrays";
import type { AnyRecord } from "../input/layout";
import { checkWholeNumber } from "../input/options";
import { Random, randomFor } from "../random";
import { withScratch } from "../wasm/scratch";
import { PairList } from "./results/pair-list";
import { exhaustiveMatches, findMatches, startCursor } from "./search/choose";
import { loadPoints } from "./space/block";
import { readPointOptions } from "./space/options";
import { checkRadius, type Radius } from "./space/radius";
import { copyPoints, POINT_OPTIONS, readPoints, type PointOptions, type PointInput } from "./space/read";
import { pointTuning } from "./tuning";

/** Options of {@link iteratePairsWithin}. */
export interface IteratePairsOptions<Row = AnyRecord> extends PointOptions<Row> {
  /** The most pairs in a chunk. The default is 65,536. */
  chunkSize?: number;
}

/** Building the search costs about as much as finding a pair for each point, so a load holds several times that. */
const LOAD_PAIRS_PER_POINT = 4;

/** With the most points, a larger load would not fit in scratch memory. */
const MAX_LOAD_PAIRS = 2 ** 25;

/**
 * The pairs of {@link pairsWithin} in chunks of `[i0, j0, i1, j1, ...]`, with `i < j` but in no order. Memory follows
 * the points, however many the pairs. The points are read during this call, so they may be changed afterwards.
 */
export function iteratePairsWithin<Row = AnyRecord>(
  points: PointInput<Row>,
  radius: Radius,
  options?: IteratePairsOptions<Row>,
): IterableIterator<Fresh<Uint32Array>> {
  const settings = readPointOptions("iteratePairsWithin", options, [...POINT_OPTIONS, "chunkSize"]);
  const { chunkSize = 65_536, seed } = settings;
  checkWholeNumber("chunkSize", chunkSize, 1);
  const set = copyPoints(readPoints(points, "points", settings));
  checkRadius(radius);
  const searchSeed = randomFor(seed).next();
  const loadPairs = Math.min(MAX_LOAD_PAIRS, Math.max(pointTuning.minLoadPairs, LOAD_PAIRS_PER_POINT * set.rows));
  const place = startCursor();
  let isDone = false;

  const nextLoad = (): Fresh<Uint32Array> =>
    withScratch((scratch) => {
      isDone = set.rows === 0;
      if (isDone) return new Uint32Array(0);
      const cursor = scratch.u8.reserveCopy(place);
      const random = new Random(searchSeed);
      const matches =
        exhaustiveMatches(scratch, set, radius, random, cursor) ??
        findMatches(scratch, loadPoints(scratch, set), radius, random, cursor);
      const list = new PairList(scratch, matches);
      while (!isDone && list.length < loadPairs) isDone = !list.grow();
      scratch.u8.read(cursor, place.length, place);
      return list.read();
    });

  function* chunksFrom(load: Uint32Array): Generator<Fresh<Uint32Array>, undefined> {
    for (; ; load = nextLoad()) {
      for (let start = 0; start < load.length; start += 2 * chunkSize)
        yield allocating(() => load.slice(start, start + 2 * chunkSize));
      if (isDone) return;
    }
  }
  // The first load is found now, so that a bad coordinate is an error of this call.
  return chunksFrom(nextLoad());
}
