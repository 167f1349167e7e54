// The public calls that fold one column by group.

import { SCAN } from "../../build/groups";
import type { Fresh, TypedArray } from "../input/arrays";
import type { ArrowColumn } from "../input/arrow";
import { readOptions } from "../input/options";
import type { Column } from "../input/table";
import { withScratch } from "../wasm/scratch";
import { sumDecimals } from "./decimals";
import { allocateTotals, Pass } from "./pass";
import { readGroups, type AnyGroups } from "./read";
import { reduceColumns, type GroupOperation, type Reduction } from "./reduce";
import { numbersOf, readColumn } from "./values";

/** One value a row. Booleans count as 0 and 1, and NaN, `null` and `undefined` as missing. */
export type GroupValues = Column<number | bigint | boolean | null | undefined>;

/** The type of the sums or extremes of a column. That of an Arrow vector is known only if its values' type is. */
export type GroupResult<Values> = Values extends BigInt64Array
  ? Fresh<BigInt64Array>
  : Values extends BigUint64Array
    ? Fresh<BigUint64Array>
    : Values extends ArrowColumn<infer Value> | readonly (infer Value)[]
      ? bigint extends Value
        ? Fresh<Results>
        : Fresh<Float64Array>
      : Fresh<Float64Array>;

type Results = Float64Array | BigInt64Array | BigUint64Array;

/** The type of what {@link reduceGroups} gives. */
type Reduced<Values, Op extends Reduction> = Op extends "mean"
  ? Fresh<Float64Array>
  : Op extends "count"
    ? Fresh<Uint32Array>
    : Op extends "argmin" | "argmax"
      ? Fresh<Int32Array>
      : GroupResult<Values>;

/** Options of {@link reduceGroups}. */
export interface ReduceOptions {
  /** One flag a row. Rows whose flag is false, 0 or missing are left out, and their groups stay. */
  where?: GroupValues;
  /** For "quantile": the share of the values that lie below the result, from 0 to 1. */
  q?: number;
  /** For "sum" and "mean", which then give floats: one weight a row. A row without one is left out. */
  weights?: GroupValues;
}

type Unweighted = ReduceOptions & { weights?: undefined };

type Dates = readonly (Date | null | undefined)[];

/** The type of a column's values, where they are not missing. */
type ValueOf<Values> =
  Values extends ArrowColumn<infer Value>
    ? NonNullable<Value>
    : Values extends ArrayLike<infer Value>
      ? NonNullable<Value>
      : unknown;

/**
 * One value a group, skipping NaN and null. Sums of integer columns are exact or refused. The sum, min and max of
 * 64-bit integers keep the column's type, those of Dates are Dates, and other statistics are a Float64Array. "quantile"
 * and "median" interpolate linearly, and "variance" and "std" are those of a sample. "count", "distinct", "first" and
 * "last" take values of any type. "argmin" and "argmax" give the first row with the extreme value, or -1.
 */
export function reduceGroups(
  groups: AnyGroups,
  values: Column<unknown>,
  op: "count" | "distinct",
  options?: Unweighted,
): Fresh<Uint32Array>;
export function reduceGroups(
  groups: AnyGroups,
  values: Column<Date | null | undefined>,
  op: "argmin" | "argmax",
  options?: Unweighted,
): Fresh<Int32Array>;
export function reduceGroups<Values extends Column<unknown>>(
  groups: AnyGroups,
  values: Values,
  op: "first" | "last",
  options?: Unweighted,
): (ValueOf<Values> | null)[];
export function reduceGroups<Values extends GroupValues, Op extends Reduction>(
  groups: AnyGroups,
  values: Values,
  op: Op,
  options?: Unweighted,
): Reduced<Values, Op>;
export function reduceGroups(
  groups: AnyGroups,
  values: Dates,
  op: "min" | "max",
  options?: Unweighted,
): (Date | null)[];
export function reduceGroups(
  groups: AnyGroups,
  values: GroupValues,
  op: "mean" | "median" | "quantile" | "variance" | "std",
  options?: ReduceOptions,
): Fresh<Float64Array>;
export function reduceGroups(
  groups: AnyGroups,
  values: GroupValues,
  op: "sum",
  options: ReduceOptions & { weights: GroupValues },
): Fresh<Float64Array>;
export function reduceGroups(
  groups: AnyGroups,
  values: Column<unknown>,
  op: GroupOperation,
  options: ReduceOptions | undefined,
): TypedArray | unknown[];
// `ReturnType` and `Parameters` see only the last overload.
export function reduceGroups<Values extends GroupValues, Op extends Reduction>(
  groups: AnyGroups,
  values: Values,
  op: Op,
): Reduced<Values, Op>;
export function reduceGroups(
  groups: AnyGroups,
  values: Column<unknown>,
  op: GroupOperation,
  options?: ReduceOptions,
): TypedArray | unknown[] {
  const { where, q, weights } = readOptions("reduceGroups", options, ["where", "q", "weights"]);
  return reduceColumns(readGroups(groups), [{ name: "values", values, op, q, weights }], { where })[0];
}

/**
 * For each row, the sum of the earlier rows of its group, typed and exact as the sums of {@link reduceGroups}. Noise
 * has no earlier rows, and gets 0.
 */
export function scanGroups<Values extends GroupValues>(groups: AnyGroups, values: Values): GroupResult<Values>;
export function scanGroups(groups: AnyGroups, values: GroupValues): TypedArray {
  const rows = readGroups(groups);
  const { codes, count } = rows;
  const part = readColumn(values, "values", codes.length);
  return withScratch((scratch) => {
    const pass = new Pass(scratch, rows);
    if (part.scale) {
      pass.run();
      return sumDecimals(part, rows, true);
    }
    const numbers = numbersOf(part, "values");
    const sums = allocateTotals(numbers, codes.length);
    const { block } = pass.add(numbers, SCAN);
    pass.run((start, length) => scratch.readBytes(block, sums.subarray(start, start + length)));
    const zero = typeof sums[0] === "bigint" ? 0n : 0;
    if (rows.hasNoise) for (let row = 0; row < codes.length; row++) if (codes[row] >= count) sums[row] = zero;
    return sums;
  });
}
