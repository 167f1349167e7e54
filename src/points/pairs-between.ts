// The pairs within a radius that have one point in each of two sets.

import type { Fresh } from "../input/arrays";
import type { AnyRecord } from "../input/layout";
import { randomFor } from "../random";
import { withScratch } from "../wasm/scratch";
import { PAIRS_OPTIONS, type PairsOptions } from "./pairs";
import { readPairsQuery } from "./results/pairs-query";
import { listPairsAcross } from "./search/choose";
import { findRowsNear } from "./space/crop";
import { readPointOptions } from "./space/options";
import { checkRadius, type Radius } from "./space/radius";
import { takePoints, type PointInput } from "./space/read";
import { isLopsided, readTwoSets, type QueryFieldsOption } from "./space/two-sets";

/** Options of {@link pairsBetween}. As an intersection, it lets `A` and `B` be inferred from plain `PairsOptions`. */
export type PairsBetweenOptions<A = AnyRecord, B = AnyRecord> = PairsOptions<A | B> & QueryFieldsOption<B>;

/** With `queryFields`, the records of `b` need not have the `fields`. */
export function pairsBetween<A = AnyRecord, B = AnyRecord>(
  a: PointInput<A>,
  b: PointInput<B>,
  radius: Radius,
  options: PairsOptions<A> & Required<QueryFieldsOption<B>>,
): Fresh<Uint32Array>;
/** Every point `i` of `a` and `j` of `b` at most `radius` apart, as `[i0, j0, i1, j1, ...]` sorted by `(i, j)`. */
export function pairsBetween<A = AnyRecord, B = AnyRecord>(
  a: PointInput<A>,
  b: PointInput<B>,
  radius: Radius,
  options?: PairsBetweenOptions<A, B>,
): Fresh<Uint32Array>;
export function pairsBetween(
  a: unknown,
  b: unknown,
  radius: Radius,
  options?: PairsBetweenOptions,
): Fresh<Uint32Array> {
  const settings = readPointOptions("pairsBetween", options, [...PAIRS_OPTIONS, "queryFields"]);
  const query = readPairsQuery(settings);
  const sets = readTwoSets(a, b, settings);
  checkRadius(radius);
  const random = randomFor(options?.seed);
  return withScratch((scratch) => {
    const larger = Number(sets.at(-1)!.rows > sets[0].rows);
    const near =
      sets.length === 2 &&
      isLopsided(sets) &&
      scratch.frame(() => findRowsNear(scratch, sets[larger], sets[1 - larger], radius));
    if (!near) return listPairsAcross(scratch, sets, radius, random, query);
    sets[larger] = takePoints(sets[larger], near);
    const pairs = listPairsAcross(scratch, sets, radius, random, query);
    // The rows rise, so sorted pairs stay in order.
    for (let at = larger; at < pairs.length; at += 2) pairs[at] = near[pairs[at]];
    return pairs;
  });
}
