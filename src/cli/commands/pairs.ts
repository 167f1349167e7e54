// The commands whose rows are pairs of points.

import type { Options } from "../arguments/options";
import { counted, Failure } from "../failure";
import { closestPair, nearest } from "../library";
import { say, showProgress } from "../terminal";
import type { Table } from "../write/table";
import { findPairs } from "../pair-search";
import type { Result } from "./results";
import { readSides, tableOfPairs, type Pair } from "./sides";

export async function closest(options: Options): Promise<Table> {
  const sides = await readSides(options);
  const [points] = sides;
  showProgress("Searching");
  const pair = closestPair(points.coordinates, points.options);
  if (!pair) throw new Failure(`A pair needs two points, but the input has ${counted(points.count, "point")}.`);
  const lines = [points.lineOf(pair.i), points.lineOf(pair.j)];
  if (lines[0] !== lines[1]) say(`The closest points are on lines ${lines.join(" and ")}.`);
  return { ...tableOfPairs(sides, [[pair.i, pair.j, pair.distance]]), isSingle: true };
}

export async function pairs(options: Options): Promise<Table> {
  const sides = await readSides(options);
  showProgress("Searching");
  return tableOfPairs(sides, findPairs(...sides, options.radius!.value));
}

export async function nearestPoints(options: Options): Promise<Result> {
  const sides = await readSides(options);
  const [from, to] = sides;
  showProgress("Searching");
  const k = Math.min(options.k ?? 1, from.count > 0 ? to.count : 0);
  const queries = from === to ? undefined : from.coordinates;
  const search = { ...to.options, k, radius: options.radius?.value, queries };
  const { indices, distances } = k > 0 ? nearest(to.coordinates, search) : { indices: [], distances: [] };

  let alone = 0;
  function* list(): Generator<Pair> {
    for (let i = 0; i < from.count; i++) {
      let at = i * k;
      for (; at < (i + 1) * k && indices[at] >= 0; at++) yield [i, indices[at], distances[at]];
      if (at > i * k) continue;
      alone++;
      yield [i];
    }
  }
  function report(): void {
    if (alone > 0) say(`No neighbour was found for ${counted(alone, "row")}, whose j and distance are empty.`);
  }
  return { ...tableOfPairs(sides, list()), report };
}
