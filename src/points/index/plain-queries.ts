// Reads a few plain queries, for which the input model would take longer than the search.

import { isBigIntArray, isFloatArray, isTypedArray } from "../../input/arrays";
import type { IndexedPoints } from "./indexed-points";

/**
 * The coordinates of at most `most` queries for a tree, one after another, if they are finite numbers, given flat or in
 * rows. All else is for the input model, which knows what to refuse.
 */
export function readPlainQueries(queries: unknown, points: IndexedPoints, most: number): ArrayLike<number> | undefined {
  const { dimensions, isGlobe } = points.set;
  const isList = Array.isArray(queries);
  if (!points.hasTree || !(isList || (isTypedArray(queries) && !isBigIntArray(queries)))) return undefined;
  const hasRows = isList && Array.isArray(queries[0]);
  if (queries.length > most * (hasRows ? 1 : dimensions)) return undefined;
  const values = (hasRows ? joinRows(queries, dimensions) : queries) as ArrayLike<number> | undefined;
  if (!values) return undefined;
  const { length } = values;
  const { stride, offset } = points.options;
  if (length !== dimensions && (length === 0 || length % dimensions !== 0 || (stride ?? offset) !== undefined))
    return undefined;
  for (let at = 0; at < length; at++) {
    if (!Number.isFinite(values[at]) || (isGlobe && Math.abs(values[at]) > (at % 2 ? 90 : 360))) return undefined;
  }
  return values;
}

function joinRows(rows: unknown[], dimensions: number): unknown[] | undefined {
  const values = [];
  for (const row of rows) {
    if (!Array.isArray(row) || row.length !== dimensions) return undefined;
    for (let axis = 0; axis < dimensions; axis++) values.push(row[axis]);
  }
  return values;
}

/** Whether plain queries and the points are both of integer types, and so are measured exactly. */
export function areBothIntegral(values: ArrayLike<number>, { set }: IndexedPoints): boolean {
  return set.isIntegral && isTypedArray(values) && !isFloatArray(values);
}
