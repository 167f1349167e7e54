// What folding needs of Arrow's decimals beyond their nearest floats, which neither add up nor compare exactly.

import { mapTo, type TypedArray } from "../input/arrays";
import { decimalToFloat } from "../input/numbers";
import { Dictionary, type Part } from "../input/values";
import { readPlain } from "../sort/plain";
import { takesPart, type GroupedRows } from "./pass";

function unscaledOf({ values }: Part): ArrayLike<bigint> {
  if (!(values instanceof Dictionary)) return values as ArrayLike<bigint>;
  const entries = unscaledOf(values.entries);
  return Array.from(values.indices, (index) => entries[index]);
}

/** Integers that order exactly as the decimals do. */
export function orderOfDecimals(part: Part): TypedArray {
  const unscaled = unscaledOf(part);
  return (Array.isArray(unscaled) ? readPlain(unscaled, "values").values : unscaled) as TypedArray;
}

/** Gives a row's decimal as the nearest float or, if the type has no fraction, as a bigint. */
export function decimalReader(part: Part): (row: number) => number | bigint {
  const unscaled = unscaledOf(part);
  const { scale } = part.values instanceof Dictionary ? part.values.entries : part;
  const toFloat = decimalToFloat(scale!);
  return (row) => (scale ? toFloat(unscaled[row]) : unscaled[row]);
}

/** Each group's sum or, in a scan, the sum before each row. A sum is exact until it is rounded, once, to a float. */
export function sumDecimals(part: Part, rows: GroupedRows, isScan: boolean): Float64Array {
  const { codes, count } = rows;
  const unscaled = unscaledOf(part);
  const toFloat = decimalToFloat(part.scale!);
  const sums: bigint[] = Array(count).fill(0n);
  const add = (code: number, row: number): bigint => {
    if (!takesPart(rows, row)) return 0n;
    const before = sums[code];
    if (!part.nulls?.[row]) sums[code] += unscaled[row];
    return before;
  };
  if (isScan) return mapTo(Float64Array, codes, (code, row) => toFloat(add(code, row)));
  codes.forEach(add);
  return mapTo(Float64Array, sums, toFloat);
}
