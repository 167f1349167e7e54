// The operations that need all of a group's values at once. They first list the values group after group.

import { COUNT, groupKernels } from "../../build/groups";
import { describe, typeError } from "../errors";
import { timeOf, type Part } from "../input/values";
import { codeKeys } from "../keys/code-keys";
import { firstSeed } from "../keys/words";
import { randomFor } from "../random";
import { reinterpret, type Ptr } from "../wasm/pointer";
import type { Scratch } from "../wasm/scratch";
import { Pass, type GroupedRows } from "./pass";
import { findMissing, type Numbers } from "./values";

export interface Lists {
  readonly list: Ptr<"f64">;
  readonly ends: Ptr<"u32">;
}

/** A counting sort of the values that are not missing: one pass counts them, and the next puts them in place. */
export function listValues(scratch: Scratch, rows: GroupedRows, floats: Numbers): Lists {
  const list = scratch.f64.reserve(rows.codes.length);
  const ends = scratch.u32.reserve(rows.count);
  scratch.frame(() => {
    const pass = new Pass(scratch, rows);
    const { fold } = pass.add(floats, COUNT);
    pass.run();
    groupKernels(scratch).startLists(fold, reinterpret(list), ends);
    pass.run();
  });
  return { list, ends };
}

export function findQuantiles(scratch: Scratch, { codes, count }: GroupedRows, lists: Lists, q: number): Float64Array {
  return scratch.frame(() => {
    const results = scratch.f64.reserve(count);
    const seed = firstSeed(codes.length, randomFor(undefined));
    groupKernels(scratch).findQuantiles(lists.list, lists.ends, count, q, seed, results);
    return scratch.f64.read(results, count);
  });
}

/** Values are distinct as keys are. They are numbered first, so that a group needs no hash table of its own. */
export function countDistinct(scratch: Scratch, rows: GroupedRows, part: Part, name: string): Uint32Array {
  if (Array.isArray(part.values)) checkComparable(part.values, name);
  const table = { rows: rows.codes.length, dimensions: 1, parts: [part] };
  const { codes, count } = codeKeys<{ codes: Uint32Array; count: number }>(
    { ...table, read: () => table },
    randomFor(undefined),
    ({ codes, first }) => ({ codes, count: first.length }),
    (held, { codes, count }) => ({ codes: held.u32.read(codes, table.rows), count }),
  );
  return scratch.frame(() => {
    const { list, ends } = listValues(scratch, rows, { values: codes, nulls: findMissing(part) });
    const results = scratch.u32.reserve(rows.count);
    groupKernels(scratch).countDistinct(list, ends, rows.count, scratch.u32.reserveFilled(count, 0xff), results);
    return scratch.u32.read(results, rows.count);
  });
}

function checkComparable(values: readonly unknown[], name: string): void {
  const row = values.findIndex(
    (value) =>
      typeof value === "symbol" ||
      (typeof value !== "string" && Object(value) === value && timeOf(value) === undefined),
  );
  if (row < 0) return;
  throw typeError(
    "ERR_INPUT_TYPE",
    `Row ${row} of ${name} is ${describe(values[row])}, which "distinct" cannot compare. Convert it to a number, string or Date.`,
  );
}
