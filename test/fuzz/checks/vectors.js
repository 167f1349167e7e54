// The point calls in many dimensions, where they compare every pair through a filter, against brute force.

import { workerData } from "node:worker_threads";
import { readThresholds, setThresholds } from "../../../src/tuning";
import { expectNearestOptions } from "../../support/nearest-options";
import { expectOwnNeighbors, expectPairCalls, expectQueries } from "../../support/neighbor-oracle";
import { expectLargeScene, vectorScene } from "../../support/vector-scenes";

const SHIPPED = readThresholds();

function small(random) {
  const dimensions = 4 + random.below(random.pick([12, 40, 40, 300]));
  const scene = vectorScene(random, { rows: 1 + random.below(random.pick([15, 40, 80])), dimensions });
  random.pick([expectPairCalls, expectOwnNeighbors, expectQueries, expectNearestOptions])(scene, random);
}

/** These shapes keep the near pairs of thousands of rows few enough to list. */
const LARGE_SHAPES = ["twins", "far outliers", "two far clumps", "one dominant axis", "a falling variance"];

function large(random) {
  setThresholds(SHIPPED);
  // Bounds checks make every load a call, and the work here is quadratic, so a large case would run for minutes.
  const [moreRows, moreDimensions] = workerData.checked ? [100, 8] : [1500, 60];
  const size = { rows: 1000 + random.below(moreRows), dimensions: 16 + random.below(moreDimensions) };
  const Type = random.pick([Float32Array, Float64Array]);
  expectLargeScene(vectorScene(random, { ...size, Type, shape: random.pick(LARGE_SHAPES) }), random);
}

export const VECTOR_CHECKS = [
  { calls: ["vectors"], weight: 150, run: small },
  { calls: ["thousands of vectors"], weight: 2, run: large },
];
