// The calls that list, count or detect the pairs within a radius.

import type { Fresh } from "../input/arrays";
import type { AnyRecord } from "../input/layout";
import { randomFor, type Random } from "../random";
import { withScratch, type Scratch } from "../wasm/scratch";
import { PAIRS_QUERY_OPTIONS, readPairsQuery, type PairsQueryOptions } from "./results/pairs-query";
import { countPairs, listPairs } from "./search/choose";
import { findAnyPair } from "./search/sampling";
import { readPointOptions } from "./space/options";
import { checkRadius, type Radius } from "./space/radius";
import { POINT_OPTIONS, readPoints, type PointOptions, type PointInput, type PointSet } from "./space/read";

/** Options of {@link pairsWithin}. */
export interface PairsOptions<Row = AnyRecord> extends PointOptions<Row>, PairsQueryOptions {}

export const PAIRS_OPTIONS = [...POINT_OPTIONS, ...PAIRS_QUERY_OPTIONS] as const;

/** Every pair of points at most `radius` apart, as `[i0, j0, i1, j1, ...]` with `i < j`, sorted by `(i, j)`. */
export function pairsWithin<Row = AnyRecord>(
  points: PointInput<Row>,
  radius: Radius,
  options?: PairsOptions<Row>,
): Fresh<Uint32Array> {
  const settings = readPointOptions("pairsWithin", options, PAIRS_OPTIONS);
  const query = readPairsQuery(settings);
  return ask(points, radius, settings, (...args) => listPairs(...args, query));
}

/** The number of pairs of points at most `radius` apart. It may pass 2^32. */
export function countPairsWithin<Row = AnyRecord>(
  points: PointInput<Row>,
  radius: Radius,
  options?: PointOptions<Row>,
): number {
  return ask(points, radius, readPointOptions("countPairsWithin", options, POINT_OPTIONS), countPairs);
}

/** Whether any two points are at most `radius` apart. It stops at the first pair that it finds. */
export function hasPairWithin<Row = AnyRecord>(
  points: PointInput<Row>,
  radius: Radius,
  options?: PointOptions<Row>,
): boolean {
  return ask(points, radius, readPointOptions("hasPairWithin", options, POINT_OPTIONS), findAnyPair);
}

/** Checks the points and the radius, and puts a question about them in a frame of scratch memory. */
function ask<Answer>(
  points: PointInput,
  radius: Radius,
  options: PointOptions,
  question: (scratch: Scratch, set: PointSet, radius: Radius, random: Random) => Answer,
): Answer {
  const set = readPoints(points, "points", options);
  checkRadius(radius);
  const random = randomFor(options.seed);
  return withScratch((scratch) => question(scratch, set, radius, random));
}
