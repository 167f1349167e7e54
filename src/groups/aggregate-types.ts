// The types of `aggregate`, which work out its result's columns from its arguments.

import type { Fresh, TypedArray } from "../input/arrays";
import type { ArrowColumn } from "../input/arrow";
import type { AnyRecord, Field } from "../input/layout";
import type { NamedTable } from "../input/records";
import type { Column } from "../input/table";
import type { Seed } from "../random";
import type { AnyGroups } from "./read";
import type { GroupOperation } from "./reduce";

/** Records, GeoJSON features, a table of Arrow or arquero, or an object of named columns. */
export type Dataset<Data> = WithRecords<object> | NamedTable | { readonly [Name in keyof Data]: Column<unknown> };

type WithRecords<Row> = readonly Row[] | { readonly type: "FeatureCollection"; readonly features: readonly Row[] };

type NameOf<Data> =
  Data extends WithRecords<infer Row>
    ? Extract<Field<Row>, string>
    : Data extends NamedTable
      ? string
      : keyof Data & string;

/** Only records can be given to a function. */
type FunctionOf<Data> = Data extends WithRecords<infer Row> ? (record: Row) => unknown : never;

type FieldOf<Data> = NameOf<Data> | FunctionOf<Data>;

/** The fields whose values make a group, or groups that are already made. */
export type GroupBy<Data> = readonly NameOf<Data>[] | AnyGroups;

/** One column of the result of `aggregate`: the rows of each group counted, or a field and what to make of it. */
export type Aggregation<Data = readonly AnyRecord[]> =
  "size" | readonly [field: FieldOf<Data>, op: GroupOperation, options?: { q?: number; weights?: FieldOf<Data> }];

/** Options of `aggregate`. */
export interface AggregateOptions<Data = readonly AnyRecord[]> {
  /** The rows that count: a flag for each or, for records, a function. A group stays even if none of its rows does. */
  where?: Column<boolean | number | null | undefined> | FunctionOf<Data>;
  /** Makes timings repeat. No result depends on it. */
  seed?: Seed;
}

/** The result of `aggregate`: a column for each key and each output, with a row for each group. */
export type Aggregated<Data, By, Outputs> = {
  -readonly [Name in KeyNames<By> | keyof Outputs]: Name extends keyof Outputs
    ? OutputColumn<Data, Outputs[Name]>
    : KeyColumn<ColumnOf<Data, Name>>;
} & {};

type KeyNames<By> = By extends readonly (infer Name extends string)[] ? Name : never;

/** The column that a field stands for. The types in a table are not known. */
type ColumnOf<Data, Source> = Source extends (record: never) => infer Value
  ? Value[]
  : Data extends WithRecords<infer Row>
    ? (Source extends keyof Row ? Row[Source] : AnyRecord)[]
    : Data extends NamedTable
      ? AnyRecord[]
      : Data[Source & keyof Data];

/** An Arrow column's `get` gives a number for a timestamp too, so its type does not say whether Dates come out. */
type ValueOf<Values> = Values extends ArrowColumn ? AnyRecord : Values extends ArrayLike<infer Value> ? Value : never;

type KeyColumn<Values> = Values extends TypedArray ? Fresh<Values> : ValueOf<Values>[];

type OutputColumn<Data, Output> = Output extends readonly [infer Source, infer Op, ...infer Rest]
  ? Rest extends readonly [{ weights: {} }]
    ? Fresh<Float64Array>
    : ResultOf<ColumnOf<Data, Source>, Op>
  : Fresh<Uint32Array>;

type ResultOf<Values, Op> = Op extends "count" | "distinct"
  ? Fresh<Uint32Array>
  : Op extends "argmin" | "argmax"
    ? Fresh<Int32Array>
    : Op extends "first" | "last"
      ? (Exclude<ValueOf<Values>, undefined> | null)[]
      : Op extends "sum" | "min" | "max"
        ? unknown extends ValueOf<Values>
          ? AnyRecord
          : TotalOf<Values, NonNullable<ValueOf<Values>>, Op>
        : Fresh<Float64Array>;

/** A plain array with no value in it counts as floats, whatever it was meant to hold. */
type TotalOf<Values, Value, Op> = Value extends Date
  ? (Date | null)[]
  : Value extends bigint
    ? | Fresh<Values extends TypedArray ? Values : BigInt64Array | BigUint64Array | Float64Array>
      | (Op extends "sum" ? never : (bigint | null)[])
    : Fresh<Float64Array>;
