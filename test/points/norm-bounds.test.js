// The tree rules out points and boxes by lower bounds on each norm. None may drop a point that ties with the limit.

import { deepStrictEqual } from "node:assert";
import { describe, expect, test } from "vitest";
import { closestPair, nearest, neighbors } from "../../src";
import { listsOf, nearestOf } from "../support/neighbor-oracle";
import { createRandom, times } from "../support/random";
import { underEachTuning } from "../support/tunings";
import { withinTwice } from "../support/work";

const METRICS = [1, 1.01, 1.7, 2, 2.5, 3, 70, 5000, Infinity];
const SCALES = [1, 0.1, 1e-310, 1e-160, 1e-95, 1e95, 1e160, 1e305];

/** Half of the scenes lie on a lattice, where many distances tie or differ only by their rounding. */
function drawScene(random, metric, dimensions) {
  const scale = random.pick(SCALES);
  const draw = random.pick([() => random.below(4), () => 4 * random.fraction()]);
  const drawPoints = (rows) => times(rows, () => times(dimensions, () => draw() * scale));
  const box = random.pick([undefined, 4 * scale, times(dimensions, () => random.pick([1.5, 4, Infinity]) * scale)]);
  return { points: drawPoints(60), queries: drawPoints(3), options: { metric, dimensions, box } };
}

underEachTuning(() => {
  test.each(METRICS)("searches under p = %s agree with measuring each pair alone", (metric) => {
    const random = createRandom(METRICS.indexOf(metric));
    for (const dimensions of [1, 3, 4, 7, 8, 9, 16, 19, 33, 70]) {
      const { points, queries, options } = drawScene(random, metric, dimensions);
      const table = queries.map((query) =>
        points.map((point, row) => {
          const { distance } = closestPair([...query, ...point], options);
          return { row, distance, size: distance };
        }),
      );
      const [flat, asked] = [points.flat(), { ...options, queries: queries.flat() }];
      const expected = nearestOf(table, 3);
      deepStrictEqual(nearest(flat, { ...asked, k: 3 }), expected);
      const radius = expected.distances[2];
      const within = listsOf(table.map((list) => list.filter(({ distance }) => distance <= radius)));
      deepStrictEqual(neighbors(flat, radius, { ...asked, distances: true }), within);
    }
  });
});

describe("the bounds prune", () => {
  const [rows, dimensions] = [4000, 9];
  const random = createRandom(1);
  // The points fill two of their axes.
  const points = Float64Array.from({ length: rows * dimensions }, (_, at) =>
    at % dimensions < 2 ? random.fraction() : 0,
  );

  test.each([1, 1.7, 2, 3, Infinity])("in a box, under p = %s", (metric) => {
    const { indices } = withinTwice(60 * rows, () => nearest(points, { dimensions, metric, box: 1 }));
    expect(indices).not.toContain(-1);
  });
});
