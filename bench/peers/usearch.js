import { exactSearch, MetricKind } from "usearch";
import { splitQueries } from "../inputs/vectors.js";

/** It misreads a view at an offset, so it gets arrays of their own. Its Euclidean distances are squared. */
function search(points, queries, { dimensions, k, metric }) {
  const kind = metric === "cosine" ? MetricKind.Cos : MetricKind.L2sq;
  const { distances } = exactSearch(points, queries, dimensions, k, kind, 1);
  return metric === "cosine" ? distances : distances.map(Math.sqrt);
}

export function nearestToQueries(input) {
  const { points, queries } = splitQueries(input);
  return () => search(points, queries, input);
}

export function nearestEach(input) {
  const { points, each } = splitQueries(input);
  return () => each.flatMap((query) => [...search(points, query, input)]);
}
