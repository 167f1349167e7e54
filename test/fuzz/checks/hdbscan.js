// HDBSCAN against its definition, under every metric.

import { hashScene } from "../../support/hash-scenes";
import { expectHdbscan } from "../../support/hdbscan-oracle";
import { vectorScene } from "../../support/vector-scenes";
import { drawPoints } from "../draw-points";

function run(random) {
  const drawScene = random.pick([drawPoints, drawPoints, drawPoints, hashScene, vectorScene]);
  const size = { rows: 1 + random.below(random.pick([8, 40, 120])) };
  if (drawScene === vectorScene) size.dimensions = 1 + random.below(40);
  expectHdbscan(drawScene(random, size), random);
}

export const HDBSCAN_CHECK = { calls: ["hdbscan"], weight: 100, run };
