import { describe, expect, test } from "vitest";
import { closestPair, cluster, spanningTree } from "../../src";
import { PLACES } from "../support/globe";
import { POINT_SHAPES } from "../support/point-shapes";
import { createRandom, times } from "../support/random";
import { floatScene, globeScene, integerScene, measureFloats, measureIntegers } from "../support/scenes";
import { expectSpanningTrees, spanWithCores } from "../support/spanning-oracle";
import { underEachTuning } from "../support/tunings";
import { vectorScene } from "../support/vector-scenes";
import { atTwoSizes, withLinearWork } from "../support/work";

/** Two lines so far apart that all distances across them tie, or round alike. The rows fall along the lines. */
const TIED_LINES = [
  { name: "Chebyshev's metric", metric: "chebyshev", gap: 1e6, Type: Float64Array },
  { name: "rounding", metric: "euclidean", gap: 1e17, Type: Float64Array },
  { name: "rounding under p = 3", metric: 3, gap: 1e17, Type: Float64Array },
  { name: "large integers", metric: "euclidean", gap: 2n ** 60n, Type: BigInt64Array },
  { name: "large integers under Chebyshev's metric", metric: "chebyshev", gap: 2n ** 60n, Type: BigInt64Array },
];

function twoLines(rows, gap) {
  const cast = typeof gap === "bigint" ? BigInt : Number;
  return times(rows, (row) => [cast(row % 2) * gap, cast(-row)]);
}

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

  test.each(TIED_LINES)("breaks the ties between two lines: $name", ({ metric, gap, Type }) => {
    const measure = (Type === BigInt64Array ? measureIntegers : measureFloats)({ metric }, 2);
    const random = createRandom(3);
    for (const points of [twoLines(60, gap), random.shuffle(twoLines(60, gap))]) {
      expectSpanningTrees({ points, Types: [Type, Type], options: { metric }, measure }, random);
    }
  });

  test.each([0, 1e9])("finds the least edge between two slanted lines at an offset of %d", (offset) => {
    const random = createRandom(6);
    const points = times(300, (row) => [offset + row + 500 * (row % 2), row - 500 * (row % 2) + random.fraction()]);
    const Types = [Float64Array, Float64Array];
    expectSpanningTrees({ points, Types, options: {}, measure: measureFloats({}, 2) }, random);
  });

  test("spans by the cosine", () => {
    const random = createRandom(2);
    for (let trial = 0; trial < 12; trial++) {
      expectSpanningTrees(vectorScene(random, { rows: 50, dimensions: 2 + (trial % 2), metric: "cosine" }), random);
    }
  });
});

describe("spanningTree", () => {
  test("gives no edges for fewer than two points, and still checks them", () => {
    const none = { pairs: new Uint32Array(0), distances: new Float64Array(0) };
    expect(spanningTree(new Float64Array(0))).toEqual(none);
    expect(spanningTree([[1, 2]])).toEqual(none);
    expect(() => spanningTree([[1, NaN]])).toThrow(/NaN/);
  });

  test("starts with the closest pair, and its edges within a radius make the chains", () => {
    const points = POINT_SHAPES.uniform(20_000, 2, createRandom(4));
    const { pairs, distances } = spanningTree(points);
    expect({ i: pairs[0], j: pairs[1], distance: distances[0] }).toEqual(closestPair(points));
    for (const edge of [5000, 19_000, 19_900, 19_997]) {
      expect(cluster(points, distances[edge]).count).toBe(points.length - edge - 1);
    }
  });

  test("refuses more points than memory can span", () => {
    const call = () => spanningTree(new Uint8Array(21_000_000), { dimensions: 1 });
    expect(call).toThrow(
      expect.objectContaining({ code: "ERR_TOO_LARGE", message: expect.stringMatching(/20648566/) }),
    );
  });
});

describe.each([1, 10])("the work at minPoints %i is about linear", (minPoints) => {
  const expectLinear = (make, options) => {
    const inputs = atTwoSizes(8000, make);
    const { distances } = withLinearWork(inputs, (input) => spanWithCores(input, minPoints, { ...options, seed: 1 }));
    expect(distances).toHaveLength(7999);
  };

  test.each([
    "uniform",
    "one point repeated",
    "a few points repeated",
    "a heap of copies among others",
    "a lattice",
    "a diagonal",
    "a line along each axis",
    "one far outlier",
    "a dense heap among others",
    "two heaps far apart",
  ])("on %s", (shape) => expectLinear((rows) => POINT_SHAPES[shape](rows, 2, createRandom(5))));

  test.each(TIED_LINES)("on two lines that tie: $name", ({ metric, gap, Type }) =>
    expectLinear((rows) => Type.from(twoLines(rows, gap).flat()), { metric }),
  );
});
