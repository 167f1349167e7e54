// Ordinary calls, as a user in strict mode writes them. This file is compiled and never run.

import { Float16, Float64, Int32, Utf8, vectorFromArray, type Table } from "apache-arrow";
import { argsort, cluster, factorize, group, iteratePairsWithin, pairsWithin, reduceGroups } from "../../src";
import { closestPair, sort, unique, valueCounts, type Factorization } from "../../src";
import { dbscan, nearest, neighbors, PointIndex, type DbscanClusters, type DbscanOptions } from "../../src";
import type { NearestOptions, NearestPoints, NeighborLists, NeighborsOptions } from "../../src";
import { isIn, join } from "../../src";
import { IntMap, KeyIndex } from "../../src/hash";
import { createPool } from "../../src/parallel";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `typeOf(value).is<T>()` compiles only if the value has that very type. */
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...mismatch: Same<Actual, Expected> extends true ? [] : [never]): void;
};

declare const shared: Float64Array<SharedArrayBuffer>;
declare const either: Float64Array | number[];
declare const sizes: ("S" | "M")[];
declare const table: Table;
const points = Float64Array.of(0, 0, 3, 4);
const pool = createPool();

// A result is a new array of the built-in type, unless it is `out`.
typeOf(sort(Buffer.of(3, 1))).is<Uint8Array<any>>();
typeOf(unique(Buffer.of(3, 1))).is<Uint8Array<any>>();
typeOf(await pool.sort(Buffer.of(3, 1))).is<Uint8Array<any>>();
typeOf(sort(shared, { descending: true })).is<Float64Array<any>>();
typeOf(sort(shared, { out: shared })).is<Float64Array<SharedArrayBuffer>>();
typeOf(sort(Float16Array.of(3, 1))).is<Float16Array<any>>();
typeOf(unique(Float16Array.of(3, 1))).is<Float16Array<any>>();
closestPair(Float16Array.of(0, 0, 3, 4));

// Literals widen, and declared unions stay.
sort([3, 1]).push(7);
unique(["b", "a"]).push("c");
(await pool.sort([3, 1])).push(7);
typeOf(sort(sizes)).is<("S" | "M")[]>();
typeOf(sort(either)).is<Float64Array<any> | number[]>();
typeOf(unique(either)).is<Float64Array<any> | number[]>();

// A vector of numbers gives a typed array unless it holds a null.
sort(vectorFromArray(["b", "a"], new Utf8())).map((text) => text?.length);
sort(vectorFromArray(["b", "a"])).map((text) => text?.length);
sort(vectorFromArray([3, 1], new Float64())).map((value) => 2 * (value ?? 0));
sort(table.getChild("x")!).map((value: number) => 2 * value);
typeOf(sort(vectorFromArray([3, 1], new Int32()))).is<Int32Array<any> | (number | null)[]>();
typeOf(sort(vectorFromArray([3, 1], new Float16()))).is<Float32Array<any> | (number | null)[]>();

// The web's own calls take only arrays that are known not to be shared.
const groups = factorize([1, 2, 1]);
export const blob = new Blob([
  pairsWithin(points, 1),
  ...iteratePairsWithin(points, 1),
  argsort(points),
  sort(points),
  groups.codes,
  group(points).order,
  valueCounts(points).counts,
  cluster(points, 1).first,
  reduceGroups(groups, [1, 2, 3], "sum"),
  new IntMap().getAll([1]),
  KeyIndex.build([1]).indicesOf([1]),
  await pool.pairsWithin(points, 1),
  (await pool.factorize(points)).codes,
]);

// The named types still hold any array of their kind.
declare const anyCodes: Uint32Array;
export const stored: Factorization[] = [groups, { codes: anyCodes, first: anyCodes, count: 0 }];

// @ts-expect-error Objects have no order.
sort([{}, {}]);
// @ts-expect-error The result of sorting a Buffer has none of its methods.
sort(Buffer.of(1)).readUInt8(0);
// @ts-expect-error `out` must have the column's type.
sort(points, { out: new Int32Array(4) });
// @ts-expect-error The option is `descending`.
argsort(points, { ascending: false });

// Lists are sure to have distances only if the options are sure to ask for them.
declare const wantsDistances: boolean;
declare const options: NearestOptions & NeighborsOptions & DbscanOptions;
const index = PointIndex.build(points, { box: [10, Infinity] });
typeOf(neighbors(points, 1, { distances: true, box: 10 }).distances).is<Float64Array<any>>();
typeOf(index.neighbors([1, 2], Float32Array.of(1), { distances: true }).distances).is<Float64Array<any>>();
typeOf(neighbors(points, [1, 2n], { distances: wantsDistances })).is<NeighborLists>();
typeOf(neighbors(points, 1n, options)).is<NeighborLists>();
typeOf(nearest(points, options)).is<NearestPoints>();
typeOf(index.nearest([[1, 2]], { k: 2, radius: 1n }).indices).is<Int32Array<any>>();
typeOf(dbscan(points, 1, options)).is<DbscanClusters>();

// @ts-expect-error Distances were not asked for.
neighbors(points, 1).distances.at(0);
// @ts-expect-error Only `neighbors` takes a radius for each query.
nearest(points, { radius: [1, 2] });
// @ts-expect-error An index keeps the metric that it was built with.
index.nearest([1, 2], { metric: "manhattan" });
// @ts-expect-error An index is made by `build`.
export const made = new PointIndex(points);

// A pool's neighbour calls say what they return, and whether it has distances.
typeOf((await pool.nearest(points, { k: 2, queries: [1, 1] })).indices).is<Int32Array<any>>();
typeOf((await pool.neighbors(points, [1, 2], { distances: true })).distances).is<Float64Array<any>>();
typeOf((await pool.neighbors(points, 1)).distances).is<Float64Array<any> | undefined>();
typeOf((await pool.dbscan(points, 1, { box: 9 })).core).is<Uint8Array<any>>();

// The sides of a join have fields of their own, and each reduction has its type.
declare const sales: { buyer: number; total: number }[];
declare const buyers: { id: bigint }[];
typeOf(join(sales, buyers, { fields: ["buyer"], rightFields: [({ id }) => id] }).right).is<Int32Array<any>>();
typeOf(isIn(sales, new Set([1]), { fields: ["buyer"] })).is<Uint8Array<any>>();
join(table, table, { fields: ["at"], how: "left" });
// @ts-expect-error A buyer has no total.
join(sales, buyers, { fields: ["buyer"], rightFields: ["total"] });
// @ts-expect-error There is no outer join.
join([1], [1], { how: "outer" });
argsort({ columns: [sizes, points] }, { descending: [false, true] });
typeOf(reduceGroups(factorize(sizes), sizes, "count")).is<Uint32Array<any>>();
typeOf(reduceGroups(factorize(sizes), points, "argmax")).is<Int32Array<any>>();
