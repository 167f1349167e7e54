// The point calls under Hamming distance, against brute force on bigints.

import { hashScene } from "../../support/hash-scenes";
import { expectNearestOptions } from "../../support/nearest-options";
import { expectOwnNeighbors, expectPairCalls, expectQueries } from "../../support/neighbor-oracle";

function run(random) {
  const scene = hashScene(random, { rows: 1 + random.below(random.pick([15, 60, 60, 200])) });
  random.pick([expectPairCalls, expectOwnNeighbors, expectQueries, expectNearestOptions])(scene, random);
}

export const HAMMING_CHECKS = [{ calls: ["hamming"], weight: 80, run }];
