// A pool's calls, against the same oracles. A pool takes its thresholds when it starts, so each case has its own.

import { deepStrictEqual } from "node:assert";
import { PerfectHash } from "../../../src/hash";
import { createPool } from "../../../src/parallel";
import { factorizationOf, groupsByMap } from "../../support/key-oracle";
import { clustersOfPairs, pairsByBruteForce } from "../../support/near-oracle";
import { dbscanOf, keepInReach, listsOf, measureAll, nearestOf } from "../../support/neighbor-oracle";
import { times } from "../../support/random";
import { orderByComparing, sortedValues } from "../../support/sort-oracle";
import { drawColumn, drawKeys, GETTABLE_LAYOUTS } from "../draw-keys";
import { drawPoints } from "../draw-points";

/** Starting the threads costs as much as many calls. */
const ROUNDS = 4;

async function checkKeys(pool, random) {
  const length = random.below(600);
  const descending = random.below(2) === 0;
  const { input, options, rows } = drawKeys(random, { ordered: true }, length);
  const groups = groupsByMap(rows);
  deepStrictEqual(await pool.factorize(input, options), factorizationOf(groups));
  const { order, offsets, count } = await pool.group(input, options);
  deepStrictEqual(
    times(count, (code) => [...order.subarray(offsets[code], offsets[code + 1])]),
    groups,
  );
  deepStrictEqual([...(await pool.argsort(input, { ...options, descending }))], orderByComparing(rows, descending));

  const { column, values } = drawColumn(length, random, { ordered: true, layouts: GETTABLE_LAYOUTS });
  deepStrictEqual([...(await pool.sort(column, { descending }))], sortedValues(values, descending));

  const integers = Uint32Array.from({ length }, () => random.below(1000));
  const seeded = { seed: options.seed };
  deepStrictEqual(
    (await pool.buildPerfectHash(integers, seeded)).toBytes(),
    PerfectHash.build(integers, seeded).toBytes(),
  );
}

async function checkPoints(pool, random) {
  const { points, options, toInput, measure, expectClosest, drawNear } = drawPoints(random);
  const input = toInput(points);
  expectClosest(await pool.closestPair(input, options));
  const [radius, isWithin] = drawNear();
  const pairs = pairsByBruteForce(points, isWithin);
  deepStrictEqual(await pool.pairsWithin(input, radius, options), pairs);
  const link = random.pick(["chain", "leader"]);
  deepStrictEqual(await pool.cluster(input, radius, { ...options, link }), clustersOfPairs(pairs, points.length, link));

  const table = measureAll(measure, points);
  const near = keepInReach(table, radius, options);
  const k = 1 + random.below(8);
  deepStrictEqual(await pool.nearest(input, { ...options, k }), nearestOf(table, k));
  deepStrictEqual(await pool.neighbors(input, radius, { ...options, distances: true }), listsOf(near));
  deepStrictEqual(await pool.dbscan(input, radius, { ...options, minPoints: k }), dbscanOf(near, k));

  const filter = points.map(() => random.below(3) > 0);
  const passing = (lists, keep = () => true) =>
    lists.map((list) => list.filter((entry) => filter[entry.row] && keep(entry)));
  const reuse = await pool.neighbors(input, 0, options);
  const lists = await pool.neighbors(input, radius, { ...options, distances: true, filter, reuse });
  deepStrictEqual(lists, listsOf(passing(near)));
  const others = passing(table, ({ distance }) => distance > 0);
  deepStrictEqual(await pool.nearest(input, { ...options, k, filter, skipCopies: true }), nearestOf(others, k));
}

async function run(random) {
  const pool = createPool({ threads: 1 + random.below(3) });
  try {
    for (let round = 0; round < ROUNDS; round++) {
      await checkKeys(pool, random);
      await checkPoints(pool, random);
    }
  } finally {
    await pool.close();
  }
}

export const POOL_CHECK = { calls: ["a pool, with each of its calls"], weight: 1, run };
