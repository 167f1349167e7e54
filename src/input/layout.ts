// The options that say where in the input a row's values lie.

/** A property of a record or a column of a table, by name, or a function that computes a value from a record. */
export type Field<Row = AnyRecord> = NameIn<Row> | ((record: Row) => unknown);

/** Stands for a record whose type is not known, as a table's is not. Any field is allowed. */
// oxlint-disable-next-line no-explicit-any
export type AnyRecord = any;

/** Input of another form tells nothing about the records on the other side of a call. */
type NameIn<Row> = [keyof Row] extends [never]
  ? string
  : [Row] extends [readonly unknown[]]
    ? string
    : keyof Row & string;

/** Where `fields` also read a call's second input, its `Other` records must have each name too. */
export type SharedFields<Other> = [Other] extends [NeedsNoFields]
  ? unknown
  : { fields?: readonly (NameIn<NoInfer<Other>> | Function)[] | DeclaredList };

/** A list that is not written out in the call. Its type, such as `Field<Sale>[]`, allows more names than it holds. */
type DeclaredList = { readonly length: number; readonly 0?: never };

/** The rows of a column, of a list of tuples and of GeoJSON. */
type NeedsNoFields =
  | number
  | bigint
  | string
  | boolean
  | Date
  | null
  | undefined
  | ArrayLike<unknown>
  | { readonly type: string; readonly geometry: unknown }
  | { readonly type: string; readonly coordinates: unknown };

/** How input is read as rows. */
export interface Layout<Row = AnyRecord> {
  /** Values in a row of flat input. The default is 1 for keys and 2 for points, but for cosine and Hamming. */
  dimensions?: number;
  /** The values that make a row, for records and tables. */
  fields?: readonly Field<NoInfer<Row>>[];
  /** Elements from one row of a flat array to the next. The default is `dimensions`. */
  stride?: number;
  /** The element of a flat array at which the first row starts. The default is 0. */
  offset?: number;
}

export const LAYOUT_OPTIONS = ["dimensions", "fields", "stride", "offset"] as const;

/** The kinds of input that differ in the options that apply to them. An empty array may be records or flat. */
export type Form = "records" | "geojson" | "flat" | "empty" | "other";

/** GeoJSON can be read without `fields`, so it leaves them to records. */
const NEED_FOR_FIELDS = { records: 2, empty: 2, geojson: 1, flat: 0, other: 0 };

export function mayBeStrided(form: Form): boolean {
  return form === "flat" || form === "empty";
}

/**
 * The options for one of a call's two inputs, without those that are meant for the other. An option that suits neither
 * is kept, so that reading refuses it.
 */
export function layoutBeside<Options extends Layout>(options: Options, own: Form, other: Form): Options {
  const leavesFields = options.fields !== undefined && NEED_FOR_FIELDS[own] < NEED_FOR_FIELDS[other];
  const leavesStride = (options.stride ?? options.offset) !== undefined && !mayBeStrided(own) && mayBeStrided(other);
  if (!leavesFields && !leavesStride) return options;
  return {
    ...options,
    ...(leavesFields && { fields: undefined }),
    ...(leavesStride && { stride: undefined, offset: undefined }),
  };
}
