// Takes copies out before a search. An exhaustive one would measure every pair of them, which is its slowest work.

import { pointKernels } from "../../../build/points";
import { codeNumbers } from "../../keys/code-numbers";
import type { Coding } from "../../keys/coding";
import { drawFraction, type Random } from "../../random";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { labelMatches } from "../results/dbscan";
import { oneSet, type OpenSearch } from "../results/exhaustive";
import type { Labelling } from "../results/labels";
import { countMatches } from "../results/matches";
import { allocateNearest, type NearestPoints, type NearestQuery } from "../results/nearest-query";
import type { Radius } from "../space/radius";
import { takePoints, type PointSet } from "../space/read";
import type { Sides } from "../space/two-sets";
import { pointTuning } from "../tuning";

/** The exhaustive search that was chosen for a call, before it has loaded any points. */
export interface Exhaustive {
  readonly scratch: Scratch;
  readonly random: Random;
  readonly open: OpenSearch;
  /** Refuses a bad coordinate by its row in the whole set, which a search of a part could not name. */
  check(set: PointSet): void;
}

/** Copies are left in if they are under one row in this many. Their pairs are then a small share of all. */
const ROWS_PER_COPY = 32;

/** For fewer queries, finding the copies takes longer than measuring them. */
const MIN_QUERIES = 32;

/** The first few copies of each point. If too few would go, it is the whole set, and has nothing else. */
interface Distinct {
  readonly set: PointSet;
  readonly copies?: Coding;
  /** The rows that were taken. */
  readonly rows?: Uint32Array;
  /** For each of all rows, where it is in `set`, or else where its last copy there is. */
  readonly standIns?: Uint32Array;
  /** For each code, the number of its copies. */
  readonly weights?: Ptr<"u32">;
}

export function takeDistinct(
  { scratch, random, check }: Exhaustive,
  set: PointSet,
  most = 1,
  copies = codeNumbers(scratch, set, random),
): Distinct {
  const spare = set.rows - copies.count;
  // A search of bits meets few pairs, so there even a small share of copies would outweigh the rest.
  if (set.isHamming ? spare ** 2 < ROWS_PER_COPY * set.rows : spare * ROWS_PER_COPY < set.rows) return { set };
  check(set);
  const [taken, standIns] = [new Uint32Array(set.rows), new Uint32Array(set.rows)];
  const [sizes, lasts] = [new Uint32Array(copies.count), new Uint32Array(copies.count)];
  let count = 0;
  scratch.u32.view(copies.codes, set.rows).forEach((code, row) => {
    if (sizes[code]++ < most) taken[(lasts[code] = count++)] = row;
    standIns[row] = lasts[code];
  });
  const rows = taken.subarray(0, count);
  return { set: takePoints(set, rows), copies, rows, standIns, weights: scratch.u32.reserveCopy(sizes) };
}

export function countDistinct(exhaustive: Exhaustive, all: PointSet, radius: Radius): number {
  const { scratch, open } = exhaustive;
  const { set, weights } = takeDistinct(exhaustive, all);
  const apart = countMatches(scratch, open(oneSet(set)).matches(radius), weights);
  return weights
    ? scratch.u32.view(weights, set.rows).reduce((sum, size) => sum + (size * (size - 1)) / 2, apart)
    : apart;
}

export function labelDistinct(exhaustive: Exhaustive, all: PointSet, radius: Radius, minPoints: number): Labelling {
  const { scratch, open } = exhaustive;
  const { set, copies, standIns, weights } = takeDistinct(exhaustive, all);
  const search = open(oneSet(set));
  const found = labelMatches(scratch, set, minPoints, (parents) => search.matches(radius, { parents }), weights);
  if (!copies) return found;
  const core = scratch.u8.reserve(all.rows);
  standIns!.forEach((standIn, row) => scratch.u8.set(core, row, scratch.u8.get(found.core, standIn)));
  pointKernels(scratch).gather32(found.labels, copies.codes, all.rows, copies.codes);
  return { labels: copies.codes, core, count: found.count };
}

/** Ties go to the least rows, so no copy past the first `k` is ever found, and all of those have one answer. */
export function nearestOfDistinct(exhaustive: Exhaustive, sides: Sides, query: NearestQuery): NearestPoints {
  const { queries, targets } = sides;
  const { k, reuse } = query;
  const { set, rows, standIns }: Distinct =
    queries.rows < MIN_QUERIES ? { set: targets } : takeDistinct(exhaustive, targets, k + 1);
  if (!rows) return exhaustive.open(sides).nearest(query);
  const isOneSet = queries === targets;
  const found = exhaustive
    .open({ queries: isOneSet ? set : queries, targets: set })
    .nearest({ ...query, reuse: undefined });
  const result = allocateNearest(queries.rows * k, reuse);
  for (let row = 0, at = 0; row < queries.rows; row++) {
    for (let from = k * (isOneSet ? standIns![row] : row); at < k * (row + 1); at++, from++) {
      result.indices[at] = found.indices[from] < 0 ? -1 : rows[found.indices[from]];
      result.distances[at] = found.distances[from];
    }
  }
  return result;
}

/** The coding of the points, if a sample suggests that the average one has a copy. A grid or a tree gains only then. */
export function codeIfManyCopies(scratch: Scratch, set: PointSet, random: Random): Coding | undefined {
  if (set.rows < pointTuning.minSampledCopies) return undefined;
  // With one copy of each point, a sample of one row in `spacing` holds about 18 pairs of copies.
  const spacing = Math.ceil(Math.sqrt(set.rows) / 6);
  const sample: number[] = [];
  for (let row = 0; row < set.rows; row += 1 + Math.floor(-Math.log(1 - drawFraction(random)) * (spacing - 1)))
    sample.push(row);
  const distinct = scratch.frame(() => codeNumbers(scratch, takePoints(set, sample), random).count);
  return sample.length - distinct >= sample.length / spacing / 2 ? codeNumbers(scratch, set, random) : undefined;
}
