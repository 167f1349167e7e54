// Closest pairs, near pairs and neighbours, against brute force.

import { throws } from "node:assert";
import { closestPair, cluster, countPairsWithin, dbscan, hasPairWithin, pairsWithin } from "../../../src";
import { nearest, neighbors, PointIndex } from "../../../src";
import * as classic from "../../../src/classic";
import { expectNearCalls } from "../../support/near-oracle";
import { expectNearestOptions } from "../../support/nearest-options";
import { expectOwnNeighbors, expectQueries } from "../../support/neighbor-oracle";
import { POINT_SHAPES } from "../../support/point-shapes";
import { drawPoints } from "../draw-points";

const NEAR_CALLS = [
  "pairsWithin",
  "pairsBetween",
  "iteratePairsWithin",
  "countPairsWithin",
  "hasPairWithin",
  "cluster",
];

/** The most dimensions that each is given. */
const CLASSIC = { rabinClosestPair: 4, sweepClosestPair: 2, divideAndConquerClosestPair: 9, bruteForceClosestPair: 9 };

function closest(random) {
  const { points, options, toInput, expectClosest } = drawPoints(random);
  expectClosest(closestPair(toInput(points), options));
}

function near(random) {
  const { points, options, toInput, drawNear } = drawPoints(random);
  const [radius, isWithin] = drawNear();
  const chunkSize = random.pick([undefined, points.length + 1, 1 + random.below(50)]);
  expectNearCalls(points, radius, { ...options, chunkSize }, isWithin, toInput);
}

/** A tree needs more points than a grid does before it has anything to prune, but the oracles take quadratic time. */
const onScene = (check) => (random) => {
  const most = random.below(16) ? random.pick([8, 30, 60]) : 200;
  check(drawPoints(random, { rows: random.below(most) }), random);
};

const classicClosest = (name) => (random) => {
  const { points, options, toInput, expectClosest } = drawPoints(random, {
    mostDimensions: CLASSIC[name],
    mayWrap: name === "bruteForceClosestPair",
  });
  const sampling = random.pick([undefined, "four-wise"]);
  const found = classic[name](toInput(points), { ...options, sampling });
  expectClosest(found && { i: found.i, j: found.j, distance: found.distance });
};

function refusing(random) {
  const points = POINT_SHAPES.uniform(1 + random.below(100), 1 + random.below(4), random);
  const row = random.below(points.length);
  points[row][random.below(points[row].length)] = random.pick([NaN, Infinity, -Infinity, null, "1"]);
  const call = random.pick([
    ...[closestPair, nearest, PointIndex.build].map((takesNoRadius) => (input) => takesNoRadius(input)),
    pairsWithin,
    countPairsWithin,
    hasPairWithin,
    cluster,
    neighbors,
    dbscan,
  ]);
  throws(() => call(points, 0.1), { code: "ERR_COORDINATE", message: new RegExp(`^Point ${row} `) });
}

export const POINT_CHECKS = [
  { calls: ["closestPair"], weight: 700, run: closest },
  { calls: NEAR_CALLS, weight: 250, run: near },
  { calls: ["nearest", "neighbors", "dbscan"], weight: 250, run: onScene(expectOwnNeighbors) },
  { calls: ["queries", "PointIndex"], weight: 350, run: onScene(expectQueries) },
  { calls: ["nearest options"], weight: 300, run: onScene(expectNearestOptions) },
  { calls: ["bad points"], weight: 50, run: refusing },
  ...Object.keys(CLASSIC).map((name) => ({ calls: [name], weight: 40, run: classicClosest(name) })),
];
