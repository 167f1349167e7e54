import * as flechette from "@uwdata/flechette";
import { tableFromArrays } from "apache-arrow";
import * as arquero from "arquero";
import { aggregate, dbscan, factorize, group, type Aggregation } from "../../src";
import { createPool } from "../../src/parallel";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...mismatch: Same<Actual, Expected> extends true ? [] : [never]): void;
};

interface Order {
  shop: string;
  day: Date;
  amount: number | null;
  cents: bigint;
  customer?: string;
  paid: boolean;
}
declare const orders: Order[];

const summary = aggregate(
  orders,
  ["shop", "day"],
  {
    orders: "size",
    revenue: ["amount", "sum"],
    slowest: ["amount", "quantile", { q: 0.95 }],
    buyers: ["customer", "distinct"],
    opener: ["customer", "first"],
    latest: ["day", "max"],
    best: ["cents", "argmax"],
    weekday: [(order) => order.day.getDay(), "mean", { weights: (order) => order.amount }],
    paid: ["paid", "sum"],
  },
  { where: (order) => order.paid },
);
typeOf(summary).is<{
  shop: string[];
  day: Date[];
  orders: Uint32Array<any>;
  revenue: Float64Array<any>;
  slowest: Float64Array<any>;
  buyers: Uint32Array<any>;
  opener: (string | null)[];
  latest: (Date | null)[];
  best: Int32Array<any>;
  weekday: Float64Array<any>;
  paid: Float64Array<any>;
}>();
tableFromArrays(summary);
arquero.table(summary);

interface Columns {
  year: Uint16Array;
  city: string[];
  cents: BigInt64Array;
}
declare const columns: Columns;
typeOf(aggregate(columns, ["year", "city"], { sum: ["cents", "sum"], least: ["cents", "min"] })).is<{
  year: Uint16Array<any>;
  city: string[];
  sum: BigInt64Array<any>;
  least: BigInt64Array<any> | (bigint | null)[];
}>();

for (const table of [tableFromArrays({ a: [1] }), arquero.table({ a: [1] }), flechette.tableFromArrays({ a: [1] })]) {
  typeOf(aggregate(table, ["a"], { mean: ["a", "mean"] })).is<{ a: any[]; mean: Float64Array<any> }>();
}
for (const groups of [factorize([1]), group([1]), dbscan([1, 2], 1)]) {
  typeOf(aggregate(orders, groups, { rows: "size" })).is<{ rows: Uint32Array<any> }>();
}
typeOf(aggregate(orders, [], { rows: "size" })).is<{ rows: Uint32Array<any> }>();
aggregate(JSON.parse("[]"), ["any"], { sum: ["thing", "sum"] }).sum[0].toFixed();
aggregate(JSON.parse("[]") as any[], ["any"], { sum: [(row) => row.thing, "sum"] }, { where: [true] });

declare const chosen: Record<string, Aggregation<Order[]>>;
aggregate(orders, ["shop"], chosen);

const pooled = await createPool().aggregate(orders, ["shop"], { mean: ["amount", "mean"] }, { onProgress() {} });
typeOf(pooled).is<{ shop: string[]; mean: Float64Array<any> }>();

// @ts-expect-error There is no such key.
aggregate(orders, ["shpo"], {});
// @ts-expect-error There is no such field.
aggregate(orders, ["shop"], { revenue: ["amuont", "sum"] });
// @ts-expect-error There is no such column.
aggregate(columns, ["shop"], {});
// @ts-expect-error There is no such operation.
aggregate(orders, ["shop"], { revenue: ["amount", "total"] });
// @ts-expect-error Columns have no records to give to a function.
aggregate(columns, ["year"], {}, { where: () => true });
