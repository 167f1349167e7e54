// The point calls against brute force under Hamming distance, and under cosine in the dimensions of a grid or a tree.

import { hashScene } from "../../support/hash-scenes";
import { expectNearestOptions } from "../../support/nearest-options";
import { expectOwnNeighbors, expectPairCalls, expectQueries } from "../../support/neighbor-oracle";
import { vectorScene } from "../../support/vector-scenes";

const checkOf = (drawScene) => (random) =>
  random.pick([expectPairCalls, expectOwnNeighbors, expectQueries, expectNearestOptions])(drawScene(random), random);

const hashes = (random) => hashScene(random, { rows: 1 + random.below(random.pick([15, 60, 60, 200])) });
const angles = (random) =>
  vectorScene(random, { rows: 1 + random.below(70), dimensions: 1 + random.below(4), metric: "cosine" });

export const METRIC_CHECKS = [
  { calls: ["hamming"], weight: 80, run: checkOf(hashes) },
  { calls: ["cosine"], weight: 50, run: checkOf(angles) },
];
