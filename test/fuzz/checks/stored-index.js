// The stored form of an index: whole bytes give the same answers, and damaged ones give an error or a working index.

import { deepStrictEqual, strictEqual, throws } from "node:assert";
import { PointIndex } from "../../../src";
import { expectRefusedOrWorking, forge } from "../../support/stored-index";
import { measureAll, nearestOf } from "../../support/neighbor-oracle";
import { drawPoints } from "../draw-points";

const FORGERIES = 20;

function run(random) {
  const { points, options, toInput, measure } = drawPoints(random, { rows: random.below(80) });
  const [targets, queries] = [points.slice(3), points.slice(0, 3)];
  const bytes = PointIndex.build(toInput(targets), options).toBytes();
  const index = PointIndex.fromBytes(bytes);
  strictEqual(index.size, targets.length);
  deepStrictEqual(index.toBytes(), bytes);
  const lostFields = options.fields?.some((field) => typeof field === "function") && { queryFields: options.fields };
  const found = index.nearest(toInput(queries), { k: 4, ...lostFields });
  deepStrictEqual(found, nearestOf(measureAll(measure, targets, queries), 4));

  const flipped = bytes.slice();
  flipped[random.below(bytes.length)] ^= 1 << random.below(8);
  for (const damaged of [flipped, bytes.subarray(0, random.below(bytes.length))]) {
    throws(() => PointIndex.fromBytes(damaged), { code: "ERR_STORED_BYTES" });
  }
  for (let round = 0; round < FORGERIES; round++) expectRefusedOrWorking(forge(bytes, random));
}

export const STORED_INDEX_CHECK = { calls: ["PointIndex.toBytes", "PointIndex.fromBytes"], weight: 2, run };
