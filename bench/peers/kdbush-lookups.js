import { countingEach } from "../inputs/lookups.js";
import { buildTree } from "./kdbush.js";

export function rangeEach({ data, rows, queries, side }) {
  const tree = buildTree(data, rows);
  return countingEach(queries, (x, y) => tree.range(x, y, x + side, y + side));
}

export function neighborsEach({ data, rows, queries, radius }) {
  const tree = buildTree(data, rows);
  return countingEach(queries, (x, y) => tree.within(x, y, radius));
}
