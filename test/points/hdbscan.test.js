import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hdbscan } from "../../src";
import { expectRefusal } from "../support/assertions";
import { expectHdbscan } from "../support/hdbscan-oracle";
import { POINT_SHAPES } from "../support/point-shapes";
import { createRandom, forAll, times } from "../support/random";
import { floatScene, globeScene, integerScene, measureFloats } from "../support/scenes";
import { underEachTuning } from "../support/tunings";
import pinned from "./hdbscan/scikit-learn.json";

const forSeeds = (check, runs) => forAll([fc.integer()], (seed) => void check(createRandom(seed)), runs);
const onLine = (values, options) => hdbscan(values, { dimensions: 1, minPoints: 1, minClusterSize: 2, ...options });
const labelsOnLine = (values, options) => Array.from(onLine(values, options).labels);

/** Numbers the clusters by their least row. */
function renumber(labels) {
  const order = [...new Set(labels)].filter((label) => label >= 0);
  return Int32Array.from(labels, (label) => order.indexOf(label));
}

/** Few distinct distances, and many copies. */
const crowdedLattice = (random, rows, side) => times(rows, () => times(2, () => random.below(side)));

underEachTuning(() => {
  test.each(Object.entries({ floatScene, integerScene, globeScene }))("agrees with the definition: %s", (_, draw) => {
    forSeeds((random) => {
      const size = { rows: 1 + random.below(70), dimensions: 1 + random.below(4), isPeriodic: random.below(4) === 0 };
      expectHdbscan(draw(random, size), random);
    }, 60);
  });
});

test("agrees with the definition where most edges tie, at any scale", () => {
  const options = { metric: "manhattan" };
  forSeeds((random) => {
    const scale = random.pick([1, 1, 0.1, Number.MIN_VALUE, 1e306]);
    const lattice = crowdedLattice(random, 2 + random.below(90), 3 + random.below(30));
    const points = lattice.map((point) => point.map((value) => value * scale));
    expectHdbscan({ points, options, measure: measureFloats(options, 2), Types: [Array, Array] }, random);
  }, 200);
});

test("shuffling the rows changes no cluster and no probability", () => {
  forSeeds((random) => {
    const shape = random.pick(Object.values(POINT_SHAPES));
    const points = random.below(2) ? crowdedLattice(random, 1500, 30 + random.below(90)) : shape(600, 2, random);
    const options = {
      minClusterSize: 2 + random.below(9),
      minPoints: 1 + random.below(6),
      selection: random.pick(["eom", "eom", "leaf"]),
      minRadius: random.pick([0, 0, 2]),
      allowSingleCluster: random.below(2) === 0,
    };
    const { labels, probabilities, count } = hdbscan(points, options);
    const order = random.shuffle(times(points.length, (row) => row));
    const shuffle = (values) => order.map((row) => values[row]);
    deepStrictEqual(hdbscan(shuffle(points), options), {
      labels: renumber(shuffle(labels)),
      probabilities: Float64Array.from(shuffle(probabilities)),
      count,
    });
  }, 60);
});

test.each(pinned.cases)("gives scikit-learn's answer without ties: $options", ({ options, ...lists }) => {
  const [points, labels, probabilities] = ["points", "labels", "probabilities"].map((name) =>
    lists[name].split(" ").map(Number),
  );
  const found = hdbscan(points, options);
  expect(found.labels).toEqual(renumber(labels));
  probabilities.forEach((probability, row) => expect(found.probabilities[row]).toBeCloseTo(probability, 5));
});

describe("the rules", () => {
  test("equal edges are cut together, so a point between two clusters joins neither", () => {
    expect(labelsOnLine([0, 1, 5, 9, 10])).toEqual([0, 0, -1, 1, 1]);
  });

  test("a tie in stability keeps the parent, even a tie of thirds", () => {
    // The first four have 4 * (1/3 - 1/gap) together, and 4 * (1/2 - 1/3) as two pairs.
    const withGap = (gap, scale) => labelsOnLine([0, 2, 5, 7, 7 + gap, 9 + gap].map((value) => value * scale));
    for (let scale = 1; scale < 50; scale++) expect(withGap(6, scale)).toEqual([0, 0, 0, 0, 1, 1]);
    expect(withGap(5.999, 1)).toEqual([0, 0, 1, 1, 2, 2]);
  });

  test("copies leave at the least positive weight", () => {
    const { labels, probabilities } = onLine([0, 0, 0, 1, 3, 20, 20, 20], { minClusterSize: 3 });
    expect(Array.from(labels)).toEqual([0, 0, 0, 0, 0, 1, 1, 1]);
    expect(Array.from(probabilities)).toEqual([1, 1, 1, 1, 0.5, 1, 1, 1]);
  });

  test("weights may span every float, and overflow", () => {
    const tiny = [0, 1, 9, 10].map((value) => value * Number.MIN_VALUE);
    const far = [0, 2, 5, 7, 70, 72].map((value) => 2 ** 1000 + value * 2 ** 960);
    expect(labelsOnLine([...tiny, ...far], { metric: "manhattan" })).toEqual([0, 0, 1, 1, 2, 2, 2, 2, 3, 3]);
    expect(labelsOnLine([-1.7e308, -1.6e308, 1.6e308, 1.7e308], { allowSingleCluster: true })).toEqual([0, 0, 1, 1]);
    expect(Array.from(onLine([-1.7e308, 1.7e308], { allowSingleCluster: true }).probabilities)).toEqual([1, 1]);
  });

  test.each([[[]], [[1]], [[4, 4, 4, 4]], [[1, 2]]])("%j is all noise at minPoints 3", (values) => {
    expect(onLine(values, { minPoints: 3, allowSingleCluster: true })).toEqual({
      labels: new Int32Array(values.length).fill(-1),
      probabilities: new Float64Array(values.length),
      count: 0,
    });
  });

  test("a hierarchy may be as deep, or as wide, as the points are many", () => {
    const pairs = 50_000;
    const deep = times(pairs, (pair) => [pair * (pair + 5), pair * (pair + 5) + 1]).flat();
    const wide = times(pairs, (pair) => [pair * 9, pair * 9 + 1 + ((pair * 7919) % 1024) / 1024]).flat();
    const even = times(pairs, (pair) => [pair * 9, pair * 9 + 1]).flat();
    for (const values of [deep, wide, even]) expect(onLine(values).count).toBe(pairs);
  });
});

test.each([
  [{ minClusterSize: 1 }, RangeError, /^minClusterSize must be a whole number of at least 2/],
  [{ minPoints: 0 }, RangeError, /^minPoints/],
  [{ minPoints: "3" }, TypeError, /^minPoints/],
  [{ selection: "best" }, RangeError, /^selection must be "eom" or "leaf"/],
  [{ selection: null }, TypeError, /^selection/],
  [{ minRadius: NaN }, RangeError, /^minRadius/],
  [{ allowSingleCluster: 1 }, TypeError, /^allowSingleCluster/],
])("refuses %j", (options, Type, message) => {
  expectRefusal(() => hdbscan([], options), Type, "ERR_OPTION", message);
});

test("refuses a bad coordinate, even among too few points for a cluster", () => {
  expectRefusal(() => hdbscan([0, NaN]), RangeError, "ERR_COORDINATE", /^Point 0 /);
  expectRefusal(() => hdbscan([0, 1, 2, Infinity]), RangeError, "ERR_COORDINATE", /^Point 1 /);
});
