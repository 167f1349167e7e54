// One query a point, in tree order for the cache's sake.
import { around } from "geokdbush";
import { EARTH_RADIUS } from "../inputs/sphere.js";
import { buildTree, Forest } from "./kdbush.js";
import { PairList } from "./pair-list.js";

/** geokdbush measures in kilometres, on a sphere a little smaller than semisort's. */
const KILOMETRES_PER_METRE = 6371 / EARTH_RADIUS;

function findPairs({ data, rows, radius }, sink) {
  const tree = buildTree(data, rows);
  for (const row of tree.ids) {
    const isLater = (other) => other > row;
    const found = around(tree, data[2 * row], data[2 * row + 1], Infinity, radius * KILOMETRES_PER_METRE, isLater);
    for (const other of found) sink.add(row, other);
  }
  return sink;
}

export const pairsWithin = (input) => () => findPairs(input, new PairList()).sorted(input.rows);
export const cluster = (input) => () => findPairs(input, new Forest(input.rows)).clusters();

export function nearest({ data, rows, k }) {
  return () => {
    const tree = buildTree(data, rows);
    const indices = new Int32Array(rows * k);
    for (const row of tree.ids) {
      const isOther = (other) => other !== row;
      indices.set(around(tree, data[2 * row], data[2 * row + 1], k, Infinity, isOther), row * k);
    }
    return { indices };
  };
}

export function nearestPassing({ data, rows, queries, rarity }) {
  const tree = buildTree(data, rows);
  const passes = (row) => row % rarity === 0;
  return () =>
    Int32Array.from(
      { length: queries.length / 2 },
      (_, at) => around(tree, queries[2 * at], queries[2 * at + 1], 1, Infinity, passes)[0],
    );
}
