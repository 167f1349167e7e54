import { describe, expect, test } from "vitest";
import { closestPair, cluster, spanningTree } from "../../src";
import { PLACES } from "../support/globe";
import { POINT_SHAPES } from "../support/point-shapes";
import { createRandom } from "../support/random";
import { floatScene, globeScene, integerScene } from "../support/scenes";
import { expectSpanningTrees } from "../support/spanning-oracle";
import { underEachTuning } from "../support/tunings";
import { vectorScene } from "../support/vector-scenes";

underEachTuning(() => {
  test.each(Object.keys(POINT_SHAPES))("spans %s as Kruskal's method does", (shape) => {
    const random = createRandom(shape.length);
    for (const dimensions of [1, 2, 3]) {
      const isPeriodic = random.below(4) === 0;
      expectSpanningTrees(floatScene(random, { rows: 2 + random.below(200), dimensions, isPeriodic, shape }), random);
    }
  });

  test.each(Object.keys(PLACES))("spans points on the globe: %s", (place) => {
    const random = createRandom(place.length);
    expectSpanningTrees(globeScene(random, { rows: 60, place }), random);
  });

  test("orders the edges between large integers exactly", () => {
    const random = createRandom(1);
    for (let trial = 0; trial < 40; trial++) {
      const shape = { rows: 2 + random.below(70), dimensions: 1 + random.below(3), isPeriodic: trial % 4 === 0 };
      expectSpanningTrees(integerScene(random, shape), random);
    }
  });

  test("spans by the cosine", () => {
    const random = createRandom(2);
    for (let trial = 0; trial < 12; trial++) {
      expectSpanningTrees(vectorScene(random, { rows: 50, dimensions: 2 + (trial % 2), metric: "cosine" }), random);
    }
  });
});
