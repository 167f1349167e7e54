// An index's ranges against brute force, and its filtered or plain lookups against the walk.

import { deepStrictEqual } from "node:assert";
import { neighbors, PointIndex } from "../../../src";
import { toColumns } from "../../support/scenes";
import { drawPoints } from "../draw-points";

function range(random) {
  const { points, Types } = drawPoints(random, { rows: 1 + random.below(200), mayWrap: false });
  const index = PointIndex.build(toColumns(Types, points), { seed: random.u32() });
  const edges = points[0].map((_, axis) => {
    const [a, b] = [0, 1].map(() => (random.below(4) ? random.pick(points)[axis] : random.pick([-Infinity, Infinity])));
    return a < b ? [a, b] : [b, a];
  });
  const [min, max] = [0, 1].map((side) => edges.map((edge) => edge[side]));
  const isInside = (point) => point.every((value, axis) => min[axis] <= value && value <= max[axis]);
  deepStrictEqual(
    index.range(min, max),
    Uint32Array.from(points.keys()).filter((row) => isInside(points[row])),
  );
}

function fewQueries(random) {
  const { points, toInput, options, drawNear } = drawPoints(random, { rows: 1 + random.below(200) });
  const queries = toInput(Array.from({ length: 1 + random.below(6) }, () => random.pick(points)));
  const [radius] = drawNear();
  const filter = random.pick([undefined, points.map(() => random.below(2))]);
  const own = { distances: true, filter };
  const expected = neighbors(toInput(points), radius, { ...options, ...own, queries });
  deepStrictEqual(PointIndex.build(toInput(points), options).neighbors(queries, radius, own), expected);
  const all = neighbors(toInput(points), radius, options).indices;
  const passing = all.filter((row) => !filter || filter[row]);
  deepStrictEqual(neighbors(toInput(points), radius, { ...options, filter }).indices, passing);
}

export const LOOKUP_CHECKS = [
  { calls: ["range"], weight: 150, run: range },
  { calls: ["few queries", "filter"], weight: 150, run: fewQueries },
];
