// Checks a radius, and hands it to the kernels.

import { pointKernels, Radii } from "../../../build/points";
import { describe, rangeError, typeError } from "../../errors";
import { isBigIntArray } from "../../input/arrays";
import { readNumbers } from "../../input/numbers";
import { readTable, type Column } from "../../input/table";
import { NULL, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { PointBlock } from "./block";

/** A distance of 0 or more. A bigint gives one past 2^53 exactly. */
export type Radius = number | bigint;

/** No two integer points are this far apart, so a larger radius need not be exact. */
const MAX_EXACT_RADIUS = 2 ** 96;

export function checkRadius(radius: unknown, name = "radius"): asserts radius is Radius {
  const isNumeric = typeof radius === "number" || typeof radius === "bigint";
  if (isNumeric && radius >= 0) return;
  const error = isNumeric ? rangeError : typeError;
  throw error("ERR_OPTION", `${name} must be a number of at least 0, not ${describe(radius)}.`);
}

/** Checks a radius that all queries share, or a column with one for each. */
export function readRadii(radius: Radius | Column<Radius>, queries: number): Radius | ArrayLike<Radius> {
  if (typeof radius !== "object" || radius === null) {
    checkRadius(radius);
    return radius;
  }
  const { rows, dimensions, parts } = readTable(radius, RADIUS_COLUMN);
  if (rows !== queries || dimensions !== 1) {
    throw rangeError(
      "ERR_OPTION",
      `radius has ${rows * dimensions} values, but there are ${queries} queries. Pass one number, or one for each query.`,
    );
  }
  let plain: readonly unknown[] | undefined;
  const { values } = readNumbers(parts[0], {
    nullError: (row) => typeError("ERR_OPTION", `radius[${row}] is null. Fill it in or drop the query.`),
    textError: () => typeError("ERR_OPTION", "radius is a column of strings. Convert it to numbers."),
    readPlain: (mixed) => ((plain = mixed), { values: new Float64Array(0) }),
  });
  const radii = plain ?? values;
  for (let row = 0; row < rows; row++) {
    if (plain || !((radii[row] as number) >= 0)) checkRadius(radii[row], `radius[${row}]`);
  }
  return radii as ArrayLike<Radius>;
}

export const RADIUS_COLUMN = { name: "radius", defaultDimensions: 1, maxRows: (): number => Infinity };

export function placeRadii(scratch: Scratch, radius: Radius | ArrayLike<Radius>): Ptr<"Radii"> {
  const isColumn = typeof radius === "object";
  const radii = isColumn ? radius : [radius];
  const mayExceed = isColumn ? Array.isArray(radii) || isBigIntArray(radii as never) : typeof radius === "bigint";
  const values = scratch.f64.reserve(radii.length);
  const excesses = mayExceed ? scratch.f64.reserve(radii.length) : NULL;
  for (let row = 0; row < radii.length; row++) {
    const given = radii[row];
    const float = floatRadius(given);
    scratch.f64.set(values, row, float);
    const isExact = typeof given === "bigint" && float < MAX_EXACT_RADIUS;
    if (mayExceed) scratch.f64.set(excesses, row, isExact ? Number(given - BigInt(float)) : 0);
  }
  return scratch.place(Radii, { values, excesses, step: Number(isColumn) });
}

/** The greatest float that is not above the radius. */
function floatRadius(radius: Radius): number {
  // The absolute value turns -0 into 0.
  const float = Math.abs(Number(radius));
  return float > radius ? Math.min(float * (1 - 2 ** -53), Number.MAX_VALUE) : float;
}

/** Points that are farther apart than this along some axis are not within the radius. */
export function outerBound(scratch: Scratch, { space }: PointBlock, radius: Radius): number {
  return pointKernels(scratch).outerBound(space, floatRadius(radius));
}
