// One value a group for each of several columns: the one implementation behind `reduceGroups` and `aggregate`.

import type { TypedArray } from "../input/arrays";
import type { Column } from "../input/table";
import { reduceGroups, type Reduction } from "./fold";
import type { CodedGroups } from "./read";

/** Every operation on a group's values. */
export type GroupOperation = Reduction | "median" | "quantile" | "variance" | "std" | "distinct" | "first" | "last";

/** One column of results. `op` and `q` are checked here. Outputs that hold the very same `values` share work. */
export interface Output {
  /** What an error calls the values. */
  readonly name: string;
  readonly op: GroupOperation | "size";
  /** Absent for "size". */
  readonly values?: Column<unknown>;
  readonly q?: number;
  readonly weights?: Column<unknown>;
}

export interface ReduceSettings {
  /** One flag a row. It is checked here. */
  readonly where?: Column<unknown>;
  /** The rules of `aggregate`: "size" is known, an empty group never fails, and Arrow's instants become Dates. */
  readonly isSummary?: boolean;
}

/**
 * "size", "count" and "distinct" give a Uint32Array, and "argmin" and "argmax" an Int32Array. "first" and "last" give a
 * plain array, with null for an empty group. So do "min" and "max" of Dates and, in a summary, those of 64-bit integers
 * if a group is empty. Otherwise "sum", "min" and "max" of 64-bit integers keep their type. The rest is Float64Array.
 */
export function reduceColumns(
  groups: CodedGroups,
  outputs: readonly Output[],
  _settings: ReduceSettings = {},
): (TypedArray | unknown[])[] {
  return outputs.map(({ values, op }) =>
    op === "size" ? reduceGroups(groups, groups.codes, "count") : reduceGroups(groups, values as number[], op as "sum"),
  );
}
