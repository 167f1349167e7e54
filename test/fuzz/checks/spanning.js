// Spanning trees, with and without core distances, against Kruskal's method.

import { floatScene, globeScene, integerScene } from "../../support/scenes";
import { expectSpanningTrees } from "../../support/spanning-oracle";
import { vectorScene } from "../../support/vector-scenes";

const cosineScene = (random, shape) =>
  vectorScene(random, { ...shape, rows: Math.min(shape.rows, 70), metric: "cosine" });

function run(random) {
  const rows = 1 + random.below(random.pick([15, 60, 200]));
  const shape = { rows, dimensions: random.pick([1, 2, 2, 3, 3, 4, 5, 9]), isPeriodic: random.below(4) === 0 };
  const drawScene = random.pick([floatScene, floatScene, floatScene, integerScene, globeScene, cosineScene]);
  expectSpanningTrees(drawScene(random, shape), random);
}

export const SPANNING_CHECK = { calls: ["spanningTree"], weight: 60, run };
