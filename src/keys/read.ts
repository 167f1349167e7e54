import { describe, typeError } from "../errors";
import type { VertexAttribute } from "../input/interleaved";
import type { AnyRecord, Layout } from "../input/layout";
import type { FeatureCollection } from "../input/positions";
import type { Records } from "../input/records";
import { surveyTable, type Argument, type Input, type Survey, type Table } from "../input/table";
import { timeOf } from "../input/values";

/** One component of a key. */
export type Key = number | bigint | string | boolean | Date | null | undefined;

/** Keys, one a row: single values or tuples. */
export type Keys = Input<Key>;

/** Keys in any form. `Row` is the type of a record. */
export type KeyInput<Row = AnyRecord> = Keys | VertexAttribute | Records<Row> | FeatureCollection<Row>;

/** With this many rows, the hungriest call on numbers still fits in 4 GiB of scratch memory. */
export const MAX_KEYS = 2 ** 27;

export function keyArgument(name: string): Argument {
  return { name, defaultDimensions: 1, maxRows: () => MAX_KEYS };
}

/** Checks the shape of keys. The values of a plain array are left to `checkKey`, as they are used. */
export function surveyKeys(keys: unknown, layout: Layout, name = "keys"): Survey {
  return surveyTable(keys, keyArgument(name), layout);
}

export function readKeys(keys: unknown, layout: Layout, name?: string): Table {
  return surveyKeys(keys, layout, name).read();
}

export function checkKey(value: unknown, row: number): asserts value is Key {
  const type = typeof value;
  if (value === null || (type !== "object" && type !== "function" && type !== "symbol")) return;
  if (timeOf(value) !== undefined) return;
  throw typeError(
    "ERR_INPUT_TYPE",
    `Row ${row} of keys holds ${describe(value)}. Convert it to a number, bigint, string, boolean, Date, null or undefined. For records, pass { fields: [...] }.`,
  );
}
