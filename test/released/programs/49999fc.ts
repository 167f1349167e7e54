// A strict program that uses every export of the release 49999fc, and compiles against it. It is never run.

import * as main from "semisort";
import * as classic from "semisort/classic";
import * as hash from "semisort/hash";
import * as parallel from "semisort/parallel";

declare const u32: Uint32Array;
declare const i32: Int32Array;
declare const f64: Float64Array;
declare const i64: BigInt64Array;
declare const shared: Float64Array<SharedArrayBuffer>;
declare const typed: main.TypedArray;
declare const keys: main.Keys;
declare const points: main.Points;
declare const radius: main.Radius;
declare const seed: main.Seed;
declare const metric: main.Metric;
declare const values: main.GroupValues;
declare const vector: main.ArrowVector;
declare const texts: main.ArrowVector<string>;

/** `variable(result).takes(other)` compiles just if `let variable = result; variable = other;` does. */
declare function variable<T>(result: T): { takes(other: T): void };

// Options, in variables of their named types.
const keyOptions: main.KeyOptions = { dimensions: 2, seed };
const factorizeOptions: main.FactorizeOptions = { ...keyOptions, out: u32 };
const sortOptions: main.SortOptions<Float64Array> = { descending: true, out: f64 };
const argsortOptions: main.ArgsortOptions = { dimensions: 1, descending: true, out: u32 };
const pointOptions: main.PointOptions = { dimensions: 3, metric, seed };
const pairsOptions: main.PairsOptions = { ...pointOptions, maxPairs: 9 };
const iterateOptions: main.IteratePairsOptions = { ...pointOptions, chunkSize: 9 };
const clusterOptions: main.ClusterOptions = { ...pointOptions, link: "leader" };

const groups: main.Groups = main.factorize(keys, factorizeOptions) satisfies main.Factorization;
main.group(keys, keyOptions) satisfies main.Grouping;
main.valueCounts({ columns: [u32, ["a", null], vector] }) satisfies main.ValueCounts;
main.firstDuplicate([[1, 2n], u32]) satisfies main.Pair | null;
main.sort(f64, sortOptions) satisfies Float64Array;
main.sort(shared) satisfies typeof shared;
main.sort<Float64Array>(f64) satisfies Float64Array;
main.sort<string>(["b", "a"]) satisfies string[];
main.sort(vector) satisfies main.TypedArray | unknown[];
main.sort(texts) satisfies main.TypedArray | string[];
main.unique<number>([1], { seed }) satisfies number[];
main.unique(texts) satisfies string[];
main.argsort(keys, argsortOptions) satisfies Uint32Array;
main.reduceGroups(groups, f64, "max" satisfies main.Reduction) satisfies Float64Array;
main.reduceGroups(groups, values, "mean") satisfies Float64Array;
main.scanGroups(groups, i64) satisfies BigInt64Array;
main.closestPair(points, pointOptions) satisfies main.ClosestPair | null;
main.countPairsWithin(points, radius, pointOptions) satisfies number;
main.hasPairWithin(points, radius, pointOptions) satisfies boolean;
main.releaseMemory();
"ERR_TOO_MANY_PAIRS" satisfies main.ErrorCode;

// A variable that held a result takes any other array of its kind.
export let pairs = main.pairsWithin(points, radius, pairsOptions);
pairs = u32;
declare const factorization: main.Factorization;
variable(main.factorize(keys)).takes(factorization);
variable(main.factorize(keys).codes).takes(u32);
variable(main.group(keys)).takes({ order: u32, offsets: u32, count: 0 });
variable(main.valueCounts(keys)).takes({ first: u32, counts: u32 });
variable(main.sort(f64)).takes(f64);
variable(main.sort(typed)).takes(typed);
variable(main.unique(i64)).takes(i64);
variable(main.argsort(keys)).takes(u32);
variable(main.reduceGroups(groups, [1], "sum")).takes(f64);
variable(main.reduceGroups(groups, i64, "min")).takes(i64);
variable(main.reduceGroups(groups, i64, "mean")).takes(f64);
variable(main.scanGroups(groups, values)).takes(i64);
variable(main.pairsBetween(points, [[1, 2]], radius, pairsOptions)).takes(u32);
variable(main.pairsBetween([1, 2], f64, 1).subarray(2)).takes(u32);
variable(main.iteratePairsWithin(points, radius, iterateOptions)).takes([u32].values());
variable(main.cluster(points, radius, clusterOptions)).takes(factorization);
[main.argsort(keys)].push(u32);
u32 satisfies ReturnType<typeof main.pairsWithin>;

// Generic wrappers.
const pool: parallel.Pool = parallel.createPool({ threads: 2 } satisfies parallel.PoolOptions);
export const sorted = <T extends main.TypedArray>(column: T): T => main.sort(column, { descending: true });
export const sortedInto = <T extends main.TypedArray>(column: T, out?: T): T => main.sort(column, { out });
export const distinct = <T extends Float32Array | Float64Array>(column: T): T => main.unique(column);
export const sortedLater = <T extends main.TypedArray>(column: T): Promise<T> => pool.sort(column);
export const sortedKeys = <T extends main.Key>(column: readonly T[]): T[] => main.sort(main.unique(column));
export const sortedList = <T extends string[]>(column: T): string[] => main.sort(column);
export const sortedVector = <T>(column: main.ArrowVector<T>): main.TypedArray | T[] => main.sort(column);
export const vectorLater = <T>(column: main.ArrowVector<T>): Promise<main.TypedArray | T[]> => pool.sort(column);
export const distinctOfVector = <T>(column: main.ArrowVector<T>): T[] => main.unique(column);
export const codesOf = <T extends main.Keys>(column: T): Uint32Array => main.factorize(column).codes;
export const pairsOf = <T extends main.Points>(a: T, b: T): Uint32Array => main.pairsBetween(a, b, 1, pairsOptions);
export const means = <T extends main.GroupValues>(column: T): Float64Array => main.reduceGroups(groups, column, "mean");
export const totals = <Op extends "sum" | "mean">(op: Op): Float64Array => main.reduceGroups(groups, f64, op);
export function tidy<T extends main.TypedArray>(column: T, isTidy: boolean): T {
  let result = main.unique(main.sort(column));
  if (isTidy) result = column;
  return result;
}

// Calls as values.
main.sort satisfies (column: Float64Array) => Float64Array;
main.unique satisfies <T extends main.TypedArray>(column: T) => T;
main.factorize satisfies (keys: main.Keys, options?: main.FactorizeOptions) => main.Factorization;
Promise.resolve(u32).then(main.argsort) satisfies Promise<Uint32Array>;
export const forward = (...given: Parameters<typeof main.pairsWithin>) => main.pairsWithin(...given);
export const forwardKeys = (...given: Parameters<typeof main.factorize>) => main.factorize(...given);

// semisort/parallel
const signal: parallel.Signal = new AbortController().signal;
const callOptions: parallel.CallOptions = { signal, onProgress: (fraction) => fraction.toFixed() };
variable(await pool.factorize(keys, callOptions)).takes(factorization);
variable((await pool.group(keys)).order).takes(u32);
variable(await pool.sort(f64)).takes(f64);
variable(await pool.argsort(keys)).takes(u32);
variable(await pool.pairsWithin(points, radius)).takes(u32);
variable(await pool.cluster(points, radius)).takes(factorization);
(await pool.closestPair(points)) satisfies main.ClosestPair | null;
(await pool.buildPerfectHash(u32)) satisfies hash.PerfectHash;
await pool.close();

// semisort/hash
declare const integer: hash.IntegerKey;
declare const integers: hash.IntegerKeys;
declare const text: hash.StringKey;
declare const strings: hash.StringKeys;
declare const staticKey: hash.StaticKey;
declare const staticKeys: hash.StaticKeys;
declare const bytes: hash.StoredBytes;
hash.multiplyShift({ bits: 64 } satisfies hash.MultiplyShiftOptions<64>).hash(integer) satisfies bigint;
hash.carterWegman({ buckets: 9, a: 1n } satisfies hash.CarterWegmanOptions) satisfies hash.HashFunction;
variable(hash.polynomial({ buckets: 9, independence: 4 } satisfies hash.PolynomialOptions).hashAll(integers)).takes(
  u32,
);
hash.stringHash({ seed } satisfies hash.StringHashOptions).hash(text) satisfies number;
hash.stringHash().hashAll(strings, { out: u32 }) satisfies Uint32Array;
hash.isPrime(hash.randomPrime(9, { seed })) satisfies boolean;
const map = new hash.IntMap({ capacity: 9 } satisfies hash.IntMapOptions).set(integer, 1).setAll(integers, f64);
variable(map.getAll(integers, { missing: 0 } satisfies hash.GetAllOptions)).takes(f64);
[...map] satisfies [bigint, number][];
const perfect = hash.PerfectHash.build(staticKeys, { seed } satisfies hash.BuildOptions);
variable(perfect.slots(staticKeys)).takes(u32);
variable(hash.KeyIndex.build(staticKeys).indicesOf(staticKeys)).takes(i32);
hash.KeyIndex.fromBytes(bytes).indexOf(staticKey) satisfies number;
export const blob = new Blob([perfect.toBytes(), main.sort(Float64Array.of(2, 1))]);

// semisort/classic
classic.bruteForceClosestPair(points, pointOptions) satisfies classic.CountedPair | null;
classic.sweepClosestPair(points)?.stats satisfies classic.PairStats | undefined;
classic.divideAndConquerClosestPair(points) satisfies main.ClosestPair | null;
const rabinOptions: classic.RabinOptions = { sampling: "four-wise" };
classic.rabinClosestPair(points, rabinOptions) satisfies classic.CountedPair<classic.RabinStats> | null;
classic.groupByDirectAddress(keys) satisfies classic.CountedGrouping<classic.DirectAddressStats>;
classic.groupByPerfectHash(keys).stats satisfies classic.PerfectHashStats;
classic.groupByRadix(keys, keyOptions) satisfies classic.Grouping & { stats: classic.RadixStats };
const universalOptions: classic.UniversalHashOptions = { alpha: 2 };
classic.groupByUniversalHash(keys, universalOptions).stats satisfies classic.UniversalHashStats;
(classic.fksHash(keys) satisfies classic.FksHash).stats satisfies classic.FksStats;
(classic.dnnSort(keys) satisfies classic.DnnOrder).stats satisfies classic.DnnStats;
(classic.domainNeighbors(keys) satisfies classic.DomainNeighbors).stats.levels satisfies classic.DnnLevel[];
(classic.selectRepresentatives(keys) satisfies classic.Representatives).stats satisfies classic.RepresentativeStats;
(classic.nameSubstrings("abab", 2) satisfies classic.SubstringNames).stats.rounds satisfies classic.NamingRound[];

const scheme: classic.TableScheme = "double";
const tableHash: classic.TableHash<number> = classic.divisionHash;
const tableOptions: classic.TableOptions<number> = { size: 7, hash: tableHash, step: classic.multiplicationHash };
const table: classic.ProbeTable<number> = classic.createTable(scheme, tableOptions);
table.insert(1) satisfies classic.TableSearch;
table.stats satisfies classic.TableStats;
table.slots satisfies classic.Slot<classic.TableKey>[];
classic.expectedProbes(scheme, 0.5, { size: 7 } satisfies classic.ExpectedProbesOptions) satisfies classic.Probes;
classic.measureProbes(scheme, { load: 0.5 } satisfies classic.MeasureProbesOptions) satisfies classic.Probes;

const parameters: classic.LcgParameters<bigint> = { multiplier: 5, increment: 1, modulus: 16n };
classic.hasFullPeriod(parameters) satisfies boolean;
classic.lcg({ ...parameters, seed }).next().value satisfies bigint;
classic.weyl({ increment: 3, modulus: 16, seed }).next().value satisfies number;
classic.mersenneTwister({ seed }) satisfies Iterable<number>;
classic.middleSquare({ seed, digits: 4 }) satisfies Iterable<number>;
classic.middleSquareWeyl({ seed }) satisfies Iterable<number>;
