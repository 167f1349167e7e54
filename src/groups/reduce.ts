// One value a group for each of several columns: the one implementation behind `reduceGroups` and `aggregate`.

import {
  ARGMAX,
  ARGMIN,
  COUNT,
  groupKernels,
  MAX,
  MEAN,
  MIN,
  SUM,
  VARIANCE,
  WEIGHTED_MEAN,
  WEIGHTED_SUM,
} from "../../build/groups";
import { describe, rangeError, typeError } from "../errors";
import { allocate, isBigIntArray, isFloatArray, isTypedArray, take, type TypedArray } from "../input/arrays";
import type { Column } from "../input/table";
import type { Part } from "../input/values";
import { MAX_KEYS } from "../keys/read";
import { withScratch } from "../wasm/scratch";
import { orderOfDecimals, sumDecimals } from "./decimals";
import { countDistinct, findQuantiles, listValues, type Lists } from "./lists";
import { allocateTotals, inexactError, Pass, type Totals } from "./pass";
import { findEndRows, instantUnitOf, pickValues } from "./pick";
import type { CodedGroups } from "./read";
import {
  findMissing,
  numbersOf,
  readColumn,
  readWeights,
  readWhere,
  roundBigInts,
  timesOf,
  type Numbers,
  type Source,
} from "./values";

/** The totals of a group's values. The type of a result depends on this set, so other operations stay out of it. */
export type Reduction = "sum" | "mean" | "min" | "max" | "count" | "argmin" | "argmax";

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

type Result = TypedArray | unknown[];

/** Gives an output's result, once the pass has run. */
type Finisher = () => Result;

const OPERATIONS: readonly GroupOperation[] = [
  "sum",
  "mean",
  "min",
  "max",
  "count",
  "argmin",
  "argmax",
  "median",
  "quantile",
  "variance",
  "std",
  "distinct",
  "first",
  "last",
];

/** An Int32Array can name 2^31 rows, and distinct values are numbered as keys are. */
function rowLimitOf(op: Output["op"]): number | undefined {
  if (op === "distinct") return MAX_KEYS;
  return ["argmin", "argmax", "first", "last"].includes(op) ? 2 ** 31 : undefined;
}

const EVERY_ROW: Source = {};

/**
 * "size", "count" and "distinct" give a Uint32Array, and "argmin" and "argmax" an Int32Array. "first" and "last" give a
 * plain array, with null for an empty group. So do "min" and "max" of Dates and, in a summary, those of 64-bit integers
 * if a group is empty. Otherwise "min", "max" and an unweighted "sum" of 64-bit integers keep their type. The rest is
 * a Float64Array.
 */
export function reduceColumns(
  groups: CodedGroups,
  outputs: readonly Output[],
  { where, isSummary = false }: ReduceSettings = {},
): Result[] {
  for (const output of outputs) checkOutput(output, isSummary);
  const rows = { ...groups, flags: readWhere(where, groups.codes.length) };
  return withScratch((scratch) => {
    const pass = new Pass(scratch, rows);
    const planner = new Planner(pass, isSummary);
    const finishers: Finisher[] = [];
    // Every total counts its values, so counts are planned last, when they may find one to share.
    for (const isCount of [false, true]) {
      for (const [index, output] of outputs.entries()) {
        if ((output.op === "count") === isCount) finishers[index] = planner.plan(output);
      }
    }
    pass.run();
    return finishers.map((finish) => finish());
  });
}

function checkOutput({ name, op, q, weights }: Output, isSummary: boolean): void {
  const known: readonly string[] = isSummary ? ["size", ...OPERATIONS] : OPERATIONS;
  const of = isSummary ? ` of ${name}` : "";
  if (!known.includes(op)) {
    const names = known.map(describe);
    throw typeError(
      "ERR_OPTION",
      `op${of} must be ${names.slice(0, -1).join(", ")} or ${names.at(-1)}, not ${describe(op)}.`,
    );
  }
  if (op === "quantile" && !(typeof q === "number" && q >= 0 && q <= 1)) {
    const error = typeof q === "number" ? rangeError : typeError;
    throw error("ERR_OPTION", `q${of} must be a number from 0 to 1, such as { q: 0.95 }, not ${describe(q)}.`);
  }
  if (op !== "quantile" && q !== undefined) {
    throw typeError("ERR_OPTION", `q${of} is for "quantile", not "${op}". Leave it out.`);
  }
  if (op !== "sum" && op !== "mean" && weights !== undefined) {
    throw typeError("ERR_OPTION", `weights${of} is for "sum" and "mean", not "${op}". Leave it out.`);
  }
}

/** A column that has been read, and what has been made of it so far. */
interface Reading {
  readonly part: Part;
  numbers?: Numbers;
  lists?: Lists;
}

/** Asks a pass for the totals that outputs need, and says how each result is made of them. */
class Planner {
  private readonly readings = new Map<unknown, Reading>();

  constructor(
    private readonly pass: Pass,
    private readonly isSummary: boolean,
  ) {}

  plan(output: Output): Finisher {
    const { name, op, values, q = 0.5, weights } = output;
    const { pass } = this;
    const { scratch, rows } = pass;
    if (op === "size") return this.tally(pass.add(EVERY_ROW, COUNT), COUNT);
    const reading = this.read(output);
    const { part } = reading;
    const numbers = (): Numbers => (reading.numbers ??= numbersOf(part, name));
    if (weights !== undefined) {
      const options = { moreWords: 2, weights: readWeights(weights, rows.codes.length) };
      const totals = pass.add(roundBigInts(numbers()), WEIGHTED_SUM, options);
      return this.finish(totals, op === "sum" ? WEIGHTED_SUM : WEIGHTED_MEAN);
    }
    switch (op) {
      case "sum":
        return part.scale ? () => sumDecimals(part, rows, false) : this.finish(pass.add(numbers(), SUM), SUM);
      case "mean":
        return this.finish(pass.add(numbers(), SUM), MEAN);
      case "variance":
      case "std": {
        const variances = this.finish(pass.add(numbers(), VARIANCE, { moreWords: 1 }), VARIANCE);
        return op === "std" ? () => (variances() as Float64Array).map(Math.sqrt) : variances;
      }
      case "count": {
        const shared = pass.totals.find(({ source }) => source === reading.numbers);
        return this.tally(shared ?? pass.add(presenceOf(part), COUNT), COUNT);
      }
      case "argmin":
      case "argmax":
        return this.extremeRows(part, numbers, op === "argmin");
      case "min":
      case "max": {
        const extreme = op === "min" ? MIN : MAX;
        const isDates = Boolean((this.isSummary && instantUnitOf(part)) || timesOf(part));
        const mayNeedNull = isDates || (this.isSummary && isBigIntArray(numbers().values));
        if (!mayNeedNull) return this.finish(pass.add(numbers(), extreme), extreme);
        const findRows = this.extremeRows(part, numbers, op === "min");
        return () => {
          const best = findRows() as Int32Array;
          if (isDates) return pickValues(values!, part, best, this.isSummary);
          const integers = numbers().values;
          if (best.includes(-1)) return Array.from(best, (row) => (row < 0 ? null : integers[row]));
          return take(integers, new Uint32Array(best.buffer));
        };
      }
      case "median":
      case "quantile":
        return () =>
          findQuantiles(scratch, rows, (reading.lists ??= listValues(scratch, rows, roundBigInts(numbers()))), q);
      case "distinct":
        return () => countDistinct(scratch, rows, part, name);
      case "first":
      case "last":
        return () => pickValues(values!, part, findEndRows(rows, part, op === "last"), this.isSummary);
    }
  }

  private read({ values, name, op }: Output): Reading {
    const reading = this.readings.get(values) ?? {
      part: readColumn(values, name, this.pass.rows.codes.length, rowLimitOf(op)),
    };
    this.readings.set(values, reading);
    return reading;
  }

  private extremeRows(part: Part, numbers: () => Numbers, wantsLeast: boolean): Finisher {
    const op = wantsLeast ? ARGMIN : ARGMAX;
    const isDecimal = part.scale !== undefined;
    const source = isDecimal ? { values: orderOfDecimals(part), nulls: part.nulls } : (timesOf(part) ?? numbers());
    return this.tally(this.pass.add(source, op), op);
  }

  /** Results that are counts or rows. */
  private tally({ fold }: Totals, op: number): Finisher {
    const { scratch, rows } = this.pass;
    return () =>
      scratch.frame(() => {
        const block = scratch.u32.reserve(rows.count);
        const results = op === COUNT ? allocate(Uint32Array, rows.count) : allocate(Int32Array, rows.count);
        groupKernels(scratch).finishTallies(fold, op, block);
        scratch.readBytes(block, results);
        return results;
      });
  }

  /** Results of 64 bits. */
  private finish({ fold, source }: Totals, op: number): Finisher {
    const { scratch, rows } = this.pass;
    const { count } = rows;
    return () =>
      scratch.frame(() => {
        const block = scratch.u64.reserve(count);
        const group = groupKernels(scratch).finishTotals(fold, op, block);
        if (group < count)
          throw op === SUM ? inexactError(`Group ${group} has too large a sum`) : emptyError(group, op);
        const results = op === MEAN || op === VARIANCE ? allocate(Float64Array, count) : allocateTotals(source, count);
        scratch.readBytes(block, results);
        return results;
      });
  }
}

/** All that a count needs. The kernel finds the NaNs among floats itself. */
function presenceOf(part: Part): Source {
  const { values, nulls } = part;
  return isTypedArray(values) && isFloatArray(values) ? { values, nulls } : { nulls: findMissing(part) };
}

function emptyError(group: number, op: number): RangeError {
  const cure = `Use "${op === MIN ? "argmin" : "argmax"}", which gives each group's row, and -1 for such a group.`;
  return rangeError("ERR_INEXACT", `Group ${group} has no values, and 64-bit integers and times have no NaN. ${cure}`);
}
