// A strict program that compiles against the release 92dda19. It uses the exports that this release added, and the types
// that it made more exact. The program of 49999fc uses the other exports. Neither is ever run.

import * as main from "semisort";
import * as classic from "semisort/classic";
import * as hash from "semisort/hash";
import * as parallel from "semisort/parallel";

interface Sale {
  shop: string;
  day: Date;
  lon: number;
  lat: number;
}
interface Store {
  name: string;
  lon: number;
  lat: number;
}
declare const sales: Sale[];
declare const stores: readonly Store[];
declare const u32: Uint32Array;
declare const f64: Float64Array;
declare const shared: Float64Array<SharedArrayBuffer>;
declare const either: Float64Array | number[];
declare const keys: main.KeyInput;
declare const points: main.PointInput;
declare const column: main.ArrowColumn;
declare const texts: main.ArrowColumn<string>;
declare const op: main.Reduction;
declare const table: { schema: { fields: { name: string }[] }; getChild(name: string): unknown };
declare const features: { type: "Feature"; geometry: { type: "Point"; coordinates: number[] } }[];
const pool = parallel.createPool();

// Records, and their fields.
const byShop: main.Field<Sale>[] = ["shop", (sale) => sale.day.getDay()];
const groups = main.factorize(sales, { fields: byShop });
main.group<Sale>(sales, { fields: ["day"] } satisfies main.KeyOptions<Sale>);
main.argsort(sales, { fields: ["shop", "day"], descending: [false, true] });
main.closestPair(f64, { dimensions: 3, stride: 8, offset: 1, box: [1, 1, Infinity] });
main.pairsBetween(sales, stores, 5, { fields: ["lon", "lat"] });
main.cluster({ type: "FeatureCollection", features }, 100);
new Date() satisfies main.Key;

const joinOptions: main.JoinOptions<Sale, Store> = { fields: ["shop"], rightFields: ["name"], how: "left", maxRows: 9 };
const isInOptions: main.IsInOptions<Sale, Store> = { fields: byShop, setFields: [(store) => store.name] };
const joined: main.JoinedRows = main.join(sales, stores, joinOptions);
main.join<Sale, Store>(sales, stores, { fields: ["shop"], rightFields: ["name"] });
main.join(sales, stores, { fields: ["lon", (row) => row.lat] });
main.join(sales, sales, { fields: byShop });
const byPlace: main.Field<Sale>[] = ["lon", "lat"];
main.join(sales, stores, { fields: byPlace });
main.isIn(sales, stores, { fields: byPlace } as main.KeyOptions<Sale>);
main.nearest(sales, { fields: byPlace, queries: stores });
main.neighbors(sales, 1, { fields: byPlace, queries: stores });
main.join(sales, table, { fields: [(sale) => sale.shop] });
main.join(sales, ["a", null], { fields: [(sale) => sale.shop] });
main.join(sales, [["a", 1]], { fields: byShop });
main.join(sales, { columns: [texts, u32] }, { fields: byShop });
main.join(sales, [], { fields: byShop });
main.join(table, stores, { fields: ["name"] });
main.join(keys, keys, { dimensions: 2, seed: 1 });
main.isIn(sales, stores, isInOptions);
main.isIn(sales, new Set(["a"]), { fields: [(sale) => sale.shop] });
main.isIn(sales, u32, { fields: ["lon"] });
export const selfJoin = <T extends object>(rows: T[], fields: main.Field<T>[]) => main.join(rows, rows, { fields });
export const joinAny = <A extends object, B extends object>(a: A[], b: B[], options: main.JoinOptions<A, B>) =>
  main.join(a, b, options);
export const joinByName = <A extends object, B extends object>(a: A[], b: B[], name: main.Field<A> & main.Field<B>) =>
  main.join(a, b, { fields: [name] });
main.join(sales, stores, { fields: [(sale: Sale) => sale.lon] });
export const joinKeys = <A extends main.Keys, B extends main.Keys>(a: A, b: B) => main.join(a, b, { how: "left" });
export const joinShops = <A extends Sale, B extends Sale>(a: A[], b: B[]) =>
  main.join(a, b, { fields: [(sale) => sale.shop] });
export const forward = (...given: Parameters<typeof main.join>) => main.join(...given);

// Neighbours.
const nearestQuery: main.NearestQueryOptions = { k: 2, radius: 1n };
const neighborsQuery: main.NeighborsQueryOptions = { sorted: false, maxPairs: 9 };
const nearestOptions: main.NearestOptions<Store> = { ...nearestQuery, fields: ["lon", "lat"], queries: sales };
const neighborsOptions: main.NeighborsOptions<Store> = { ...neighborsQuery, fields: ["lon", "lat"], queries: points };
const near: main.NearestPoints = main.nearest(stores, nearestOptions);
const lists: main.NeighborLists = main.neighbors(stores, f64, neighborsOptions);
const clusters: main.DbscanClusters = main.dbscan(points, 1, { minPoints: 3 } satisfies main.DbscanOptions);
main.nearest<Store>(stores, { fields: ["lon", "lat"], queries: sales });
main.nearest(stores, { fields: [(store) => store.lon, "lat"], queries: [[1, 2]] });
main.nearest(stores, { fields: [(store) => store.lon, "lat"], queries: features });
main.nearest(f64, { fields: ["lon", "lat"], queries: sales });
main.nearest([[0, 0]], { fields: ["lon", "lat"], queries: sales });
main.neighbors(stores, 1, { fields: ["lon", "lat"], queries: sales, distances: true }).distances satisfies Float64Array;
main.neighbors(stores, 1, { fields: [(store) => store.lon, "lat"], queries: f64 });
export const nearestOf = <T extends object>(rows: T[], queries: T[], fields: main.Field<T>[]) =>
  main.nearest(rows, { fields, queries });
export const nearestAny = <T>(rows: main.PointInput<T>, options: main.NearestOptions<T>) => main.nearest(rows, options);
export const listsOf = <T>(rows: main.PointInput<T>, options: main.NeighborsOptions<T>): main.NeighborLists =>
  main.neighbors(rows, 1, options);
const index = main.PointIndex.build(stores, { fields: ["lon", "lat"], metric: "haversine" });
index.neighbors({ x: 1, y: 2 }, 1, { distances: true }).distances satisfies Float64Array;

// A result is known not to be shared, even from a variable.
const pairs = main.pairsWithin(points, 1);
pairs.buffer satisfies ArrayBuffer;
export const results: ArrayBufferView<ArrayBuffer>[] = [
  pairs satisfies Uint32Array<ArrayBuffer>,
  pairs.subarray(2),
  ...main.iteratePairsWithin(points, 1),
  main.pairsBetween(points, points, 1),
  main.cluster(points, 1).first,
  groups.codes,
  main.group(keys).order,
  main.valueCounts(keys).counts,
  main.sort(shared) satisfies Float64Array<ArrayBuffer>,
  main.unique(u32),
  main.argsort(keys),
  main.reduceGroups(groups, f64, op),
  main.reduceGroups(groups, ["a"], "count") satisfies Uint32Array<ArrayBuffer>,
  main.reduceGroups(groups, [new Date()], "argmin") satisfies Int32Array<ArrayBuffer>,
  main.scanGroups(groups, column),
  joined.right,
  main.isIn(keys, keys),
  near.distances,
  lists.offsets,
  clusters.core,
  index.nearest(points, nearestQuery).indices,
  new hash.IntMap().getAll(column),
  hash.KeyIndex.build(u32).indicesOf(u32),
  hash.PerfectHash.build(u32).slots(u32),
  (await pool.factorize(keys)).codes,
  await pool.sort(shared),
  await pool.argsort(keys),
  await pool.pairsWithin(points, 1),
  (await pool.nearest(stores, nearestOptions)).indices,
  (await pool.neighbors(points, 1, { distances: true })).distances,
  (await pool.dbscan(points, 1)).labels,
];
export const blob = new Blob([pairs, ...results]);
groups satisfies main.Factorization<Uint32Array<ArrayBuffer>>;
export const toBlob = <T extends main.TypedArray>(values: T) => new Blob([main.sort(values), main.unique(values)]);
const sorted = <T extends main.TypedArray>(values: T) => main.sort(values);
sorted(f64) satisfies Float64Array<ArrayBuffer>;

// A subclass gives the built-in type, literals widen, and a vector of text gives a plain array.
declare const buffer: Uint8Array & { readUInt8(): number };
export let sortedBytes = main.sort(buffer);
sortedBytes = new Uint8Array(1);
main.sort([3, 1]).push(7);
main.unique(["b", "a"]).push("c");
main.sort(either) satisfies Float64Array | number[];
main.sort(texts) satisfies string[];
main.sort(column) satisfies ArrayLike<unknown>;

// semisort/classic
const prime: classic.SampledPrime = classic.samplePrime(9, { seed: 1 });
prime.stats satisfies classic.PrimeStats;
classic.groupByPerfectHash(sales, { fields: byShop }).stats.primeSearch satisfies typeof prime;
const dnnOptions: classic.DeterministicDnnOptions = { passes: 2 };
classic.deterministicDnnSort(keys, dnnOptions).stats satisfies classic.DeterministicDnnStats;
const tree: classic.SuffixTree = classic.suffixTree("banana");
tree.find("an") satisfies Uint32Array;
(tree.stats satisfies classic.SuffixTreeStats).refinements satisfies classic.Refinement[];
