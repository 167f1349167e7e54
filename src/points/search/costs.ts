// Guesses whether the scan or the tree would be the quicker search.

import type { Random } from "../../random";
import type { Scratch } from "../../wasm/scratch";
import type { Radius } from "../space/radius";
import type { Sides } from "../space/two-sets";
import { pointTuning } from "../tuning";

/** What a call looks for around each query: the points within a radius, the `k` nearest, or the `k` nearest of those. */
export interface Reach {
  readonly radius?: Radius | ArrayLike<Radius>;
  readonly k?: number;
}

/** Whether to scan sides that the scan can take. They need not have been loaded. */
export function prefersScan(_scratch: Scratch, { queries, targets }: Sides, _reach: Reach, _random: Random): boolean {
  return targets.dimensions >= pointTuning.minScanDimensions && queries.rows * targets.rows >= pointTuning.minScanPairs;
}
