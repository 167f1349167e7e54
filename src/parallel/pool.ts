// The calls of a pool. Each checks what it can at once, and leaves the rest to the serial call in a worker.

import { typeError } from "../errors";
import { tabulate } from "../groups/aggregate";
import { AGGREGATE_OPTIONS, planAggregation, type Columns } from "../groups/aggregate-plan";
import type { Aggregated, AggregateOptions, Aggregation, Dataset, GroupBy } from "../groups/aggregate-types";
import { checkKeyColumn } from "../hash/integer-keys";
import type { BuildOptions } from "../hash/perfect/build";
import type { StaticKeys } from "../hash/perfect/keys";
import { PerfectHash } from "../hash/perfect/perfect-hash";
import { allocateLike, isTypedArray, typeOf } from "../input/arrays";
import type { Concrete, Fresh, FreshAs, FreshList, TypedArray } from "../input/arrays";
import type { ArrowColumn } from "../input/arrow";
import type { AnyRecord } from "../input/layout";
import { checkOut, checkWholeNumber, readOptions, type NoOut } from "../input/options";
import { checkSingleColumn, type Column } from "../input/table";
import { IS_IN_OPTIONS, JOIN_OPTIONS, type IsInOptions, type JoinedRows, type JoinOptions } from "../join/join";
import {
  FACTORIZE_OPTIONS,
  KEY_OPTIONS,
  type Factorization,
  type FactorizeOptions,
  type Grouping,
  type KeyOptions,
} from "../keys/grouping";
import { keyArgument, type Key, type KeyInput } from "../keys/read";
import { CLOSEST_PAIR_OPTIONS, type ClosestPair, type ClosestPairOptions } from "../points/closest-pair";
import { CLUSTER_OPTIONS, type ClusterOptions } from "../points/cluster";
import { DBSCAN_OPTIONS, type DbscanClusters, type DbscanOptions } from "../points/dbscan";
import { HDBSCAN_OPTIONS, type HdbscanClusters, type HdbscanOptions } from "../points/hdbscan";
import { NEAREST_OPTIONS, type NearestOptions, type NearestPoints, type QueriesOf } from "../points/nearest";
import { NEIGHBORS_OPTIONS, type NeighborListsFor, type NeighborsOptions } from "../points/neighbors";
import { PAIRS_OPTIONS, type PairsOptions } from "../points/pairs";
import { readNearestQuery } from "../points/results/nearest-query";
import { readNeighborsQuery } from "../points/results/neighbors-query";
import { readPairsQuery } from "../points/results/pairs-query";
import type { Radius } from "../points/space/radius";
import { readPointOptions } from "../points/space/options";
import type { PointInput, PointOptions } from "../points/space/read";
import { SPANNING_TREE_OPTIONS, type SpanningTree } from "../points/spanning-tree";
import { ARGSORT_OPTIONS, SORT_OPTIONS, type ArgsortOptions } from "../sort/argsort";
import { checkPlainOut, type AnySortOptions, type SortedVector, type SortOptions } from "../sort/sort";
import type { Target } from "./call";
import { jobFor, pointJobFor, searchJobFor, spanningJobFor, withRadii, type Job } from "./job";
import type { Settings } from "./messages";
import { Queue, type CallOptions } from "./queue";
import { canShareMemory, countCores } from "./runtime";
import { aggregateJobFor, matchJobFor } from "./table-jobs";
import type { JobName, JobResults } from "./worker/jobs";

/** Options of {@link createPool}. */
export interface PoolOptions {
  /** The number of workers. The default is one a core. More than 64 count as 64. */
  threads?: number;
}

/** Lets `await using` close a pool, where the TypeScript library in use knows the symbol. */
type Disposal = SymbolConstructor extends { readonly asyncDispose: infer Name extends symbol }
  ? { [Key in Name]: () => Promise<void> }
  : unknown;

/** Workers that give the answers of the serial calls. Leave a call's arrays alone until its promise settles. */
export type Pool = WorkerPool & Disposal;

/** Each thread's arena takes 8 MiB of the 4 GiB that WebAssembly can address. */
const MAX_THREADS = 64;

/** Starts a pool of workers. While it is idle, it does not keep the process alive. */
export function createPool(options?: PoolOptions): Pool {
  const { threads = countCores() } = readOptions("createPool", options, ["threads"]);
  checkWholeNumber("threads", threads, 1);
  const sharesMemory = canShareMemory();
  const pool = new WorkerPool(sharesMemory ? Math.min(threads, MAX_THREADS) : 1, sharesMemory);
  const { asyncDispose = Symbol.for("Symbol.asyncDispose") } = Symbol as { asyncDispose?: symbol };
  return Object.defineProperty(pool, asyncDispose, { value: () => pool.close() }) as Pool;
}

class WorkerPool {
  readonly #queue: Queue;

  constructor(
    /** The number of workers that a call is split across. */
    readonly threads: number,
    /** False on a page that is not cross-origin isolated, where the pool has one worker. */
    readonly sharesMemory: boolean,
  ) {
    this.#queue = new Queue(threads, sharesMemory);
  }

  /** As `factorize`. */
  factorize<Row = AnyRecord>(
    keys: KeyInput<Row>,
    options?: FactorizeOptions<Row> & NoOut & CallOptions,
  ): Promise<Factorization<Fresh<Uint32Array>>>;
  factorize<Row = AnyRecord>(
    keys: KeyInput<Row>,
    options?: FactorizeOptions<Row> & CallOptions,
  ): Promise<Factorization>;
  async factorize<Row = AnyRecord>(
    keys: KeyInput<Row>,
    options?: FactorizeOptions<Row> & CallOptions,
  ): Promise<Factorization> {
    const given = readCallOptions("factorize", options, FACTORIZE_OPTIONS);
    const { seed, out } = given;
    const job = jobFor("factorize", keys, keyArgument("keys"), { seed }, given);
    checkOut(out, "Uint32Array", job.rows);
    return this.#queue.add(options ?? {}, async (call) => {
      const target = targetFor(out, new Uint32Array(), job.rows);
      const result = await call.submit(job, target);
      return { ...result, codes: await call.deliver(result.codes, target) };
    });
  }

  /** As `group`. */
  async group<Row = AnyRecord>(
    keys: KeyInput<Row>,
    options?: KeyOptions<Row> & CallOptions,
  ): Promise<Grouping<Fresh<Uint32Array>>> {
    const given = readCallOptions("group", options, KEY_OPTIONS);
    return this.#submitForColumns(jobFor("group", keys, keyArgument("keys"), { seed: given.seed }, given), options);
  }

  /** As `aggregate`. Functions are called on this thread. */
  aggregate<
    Data extends Dataset<Data>,
    const By extends GroupBy<Data>,
    const Outputs extends Record<string, Aggregation<Data>>,
  >(
    data: Data,
    by: By,
    outputs: Outputs,
    options?: AggregateOptions<Data> & CallOptions,
  ): Promise<Aggregated<Data, By, Outputs>>;
  async aggregate(
    data: unknown,
    by: object,
    outputs: unknown,
    options?: AggregateOptions & CallOptions,
  ): Promise<object> {
    const given = readCallOptions("aggregate", options, AGGREGATE_OPTIONS);
    const planned = planAggregation(data, by, outputs, given.where);
    const job = aggregateJobFor(planned, by, given);
    return this.#queue.add(options ?? {}, async (call) => {
      const converted = await call.convert(job);
      return tabulate(planned, converted.input as Columns, await call.submit(converted));
    });
  }

  /** As `join`. */
  async join<Left = AnyRecord, Right = AnyRecord>(
    left: KeyInput<Left>,
    right: KeyInput<Right>,
    options?: JoinOptions<Left, Right> & CallOptions,
  ): Promise<JoinedRows> {
    const given = readCallOptions<JoinOptions & CallOptions>("join", options, JOIN_OPTIONS);
    const { seed, rightFields, how, matchNulls, maxRows } = given;
    const job = matchJobFor("join", { left, right }, given, rightFields, { seed, how, matchNulls, maxRows });
    return this.#submit(job, options);
  }

  /** As `isIn`. */
  async isIn<Row = AnyRecord, Member = AnyRecord>(
    keys: KeyInput<Row>,
    set: KeyInput<Member> | ReadonlySet<Key>,
    options?: IsInOptions<Row, Member> & CallOptions,
  ): Promise<Fresh<Uint8Array>> {
    const given = readCallOptions<IsInOptions & CallOptions>("isIn", options, IS_IN_OPTIONS);
    const { seed, setFields, matchNulls } = given;
    const sides = { keys, set: set instanceof Set ? [...set] : set };
    return this.#submit(matchJobFor("isIn", sides, given, setFields, { seed, matchNulls }), options);
  }

  /** As `sort`, but for `collator`. */
  sort<T extends TypedArray>(column: Concrete<T>, options?: SortOptions & NoOut & CallOptions): Promise<Fresh<T>>;
  sort<T extends TypedArray>(column: T, options?: SortOptions & NoOut & CallOptions): Promise<FreshAs<T>>;
  sort<T extends TypedArray>(column: T, options?: SortOptions<T> & CallOptions): Promise<T>;
  sort<T>(column: readonly T[] & readonly Key[], options?: SortOptions<T[]> & CallOptions): Promise<T[]>;
  sort<V extends ArrowColumn>(column: V, options?: SortOptions & NoOut & CallOptions): Promise<SortedVector<V>>;
  sort<T>(column: ArrowColumn<T>, options?: SortOptions<TypedArray | T[]> & CallOptions): Promise<TypedArray | T[]>;
  sort<T extends TypedArray | readonly Key[]>(
    column: T,
    options?: SortOptions & NoOut & CallOptions,
  ): Promise<FreshList<T>>;
  async sort(column: Column<Key>, options?: AnySortOptions & CallOptions): Promise<unknown> {
    const given = readCallOptions("sort", options, SORT_OPTIONS);
    const { dimensions, out } = given;
    checkSingleColumn(column, dimensions, "argsort(keys)");
    const job = jobFor("sort", column, keyArgument("column"), orderSettings("sort", given));
    const { rows } = job;
    const targetLike = (model: TypedArray): Target<TypedArray> => {
      checkOut(out as TypedArray, typeOf(model), rows);
      return targetFor(out as TypedArray, model, rows);
    };
    return this.#queue.add(options ?? {}, async (call) => {
      // What an Arrow vector gives is known only once a worker has read it.
      const target = isTypedArray(column) ? targetLike(column) : undefined;
      const { sorted, order } = await call.submit(job, target);
      if (sorted && !Array.isArray(column)) return call.deliver(sorted, target ?? targetLike(sorted));
      checkPlainOut(out, rows);
      if (order) return call.gather(column, order, out);
      // A copy is the quickest way to an array that already holds numbers.
      return call.unpack(sorted!, { array: out ?? Array.from(column as Key[]), isGiven: out !== undefined });
    });
  }

  /** As `argsort`, but for `collator`. */
  argsort<Row = AnyRecord>(
    keys: KeyInput<Row>,
    options?: ArgsortOptions<Row> & NoOut & CallOptions,
  ): Promise<Fresh<Uint32Array>>;
  argsort<Row = AnyRecord>(keys: KeyInput<Row>, options?: ArgsortOptions<Row> & CallOptions): Promise<Uint32Array>;
  async argsort<Row = AnyRecord>(
    keys: KeyInput<Row>,
    options?: ArgsortOptions<Row> & CallOptions,
  ): Promise<Uint32Array> {
    const given = readCallOptions("argsort", options, ARGSORT_OPTIONS);
    const { out } = given;
    const job = jobFor("argsort", keys, keyArgument("keys"), orderSettings("argsort", given), given);
    checkOut(out, "Uint32Array", job.rows);
    return this.#queue.add(options ?? {}, async (call) => {
      const target = targetFor(out, new Uint32Array(), job.rows);
      return call.deliver(await call.submit(job, target), target);
    });
  }

  /** As `closestPair`. */
  async closestPair<Row = AnyRecord>(
    points: PointInput<Row>,
    options?: ClosestPairOptions<Row> & CallOptions,
  ): Promise<ClosestPair | null> {
    const given = readCallOptions("closestPair", options, CLOSEST_PAIR_OPTIONS);
    return this.#submit(pointJobFor("closestPair", points, given, { skipCopies: given.skipCopies }), options);
  }

  /** As `pairsWithin`. */
  async pairsWithin<Row = AnyRecord>(
    points: PointInput<Row>,
    radius: Radius,
    options?: PairsOptions<Row> & CallOptions,
  ): Promise<Fresh<Uint32Array>> {
    const given = readCallOptions("pairsWithin", options, PAIRS_OPTIONS);
    const { maxPairs, sorted, reuse } = given;
    const job = pointJobFor("pairsWithin", points, given, { radius, maxPairs, sorted });
    return this.#submit(job, options, readPairsQuery({ reuse }).reuse);
  }

  /** As `nearest`. */
  async nearest<Row = AnyRecord, Query = AnyRecord>(
    points: PointInput<Row>,
    options?: NearestOptions<Row> & QueriesOf<Query> & CallOptions,
  ): Promise<NearestPoints> {
    const given = readCallOptions<NearestOptions & CallOptions>("nearest", options, NEAREST_OPTIONS);
    const { k, radius, skipCopies, reuse } = given;
    const job = searchJobFor("nearest", points, given, { k, radius, skipCopies });
    return this.#submit(job, options, readNearestQuery({ reuse }, 0, 0).reuse);
  }

  /** As `neighbors`. */
  async neighbors<
    Row = AnyRecord,
    const Options extends NeighborsOptions<Row> & CallOptions = NeighborsOptions<Row> & CallOptions,
    Query = AnyRecord,
  >(
    points: PointInput<Row>,
    radius: Radius | Column<Radius>,
    options?: Options & QueriesOf<Query>,
  ): Promise<NeighborListsFor<Options>> {
    const given = readCallOptions<NeighborsOptions & CallOptions>("neighbors", options, NEIGHBORS_OPTIONS);
    const { distances, sorted, maxPairs, reuse } = given;
    const job = withRadii(searchJobFor("neighbors", points, given, { distances, sorted, maxPairs }), radius);
    return this.#submit(job, options, readNeighborsQuery(0, { reuse }, 0).reuse) as Promise<NeighborListsFor<Options>>;
  }

  /** As `dbscan`. */
  async dbscan<Row = AnyRecord>(
    points: PointInput<Row>,
    radius: Radius,
    options?: DbscanOptions<Row> & CallOptions,
  ): Promise<DbscanClusters> {
    const given = readCallOptions("dbscan", options, DBSCAN_OPTIONS);
    return this.#submit(pointJobFor("dbscan", points, given, { radius, minPoints: given.minPoints }), options);
  }

  /** As `hdbscan`. */
  async hdbscan<Row = AnyRecord>(
    points: PointInput<Row>,
    options?: HdbscanOptions<Row> & CallOptions,
  ): Promise<HdbscanClusters> {
    const given = readCallOptions("hdbscan", options, HDBSCAN_OPTIONS);
    const { minClusterSize, minPoints, selection, minRadius, allowSingleCluster } = given;
    const own = { minClusterSize, minPoints, selection, minRadius, allowSingleCluster };
    return this.#submit(spanningJobFor("hdbscan", points, given, own), options);
  }

  /** As `spanningTree`. */
  async spanningTree<Row = AnyRecord>(
    points: PointInput<Row>,
    options?: PointOptions<Row> & CallOptions,
  ): Promise<SpanningTree> {
    const given = readCallOptions("spanningTree", options, SPANNING_TREE_OPTIONS);
    return this.#submit(spanningJobFor("spanningTree", points, given, {}), options);
  }

  /** As `cluster`. */
  async cluster<Row = AnyRecord>(
    points: PointInput<Row>,
    radius: Radius,
    options?: ClusterOptions<Row> & CallOptions,
  ): Promise<Factorization<Fresh<Uint32Array>>> {
    const given = readCallOptions("cluster", options, CLUSTER_OPTIONS);
    return this.#submitForColumns(pointJobFor("cluster", points, given, { radius, link: given.link }), options);
  }

  /** As `PerfectHash.build`. With the same seed, it has the same bytes. */
  async buildPerfectHash(keys: StaticKeys, options?: BuildOptions & CallOptions): Promise<PerfectHash> {
    const { seed } = readCallOptions("buildPerfectHash", options, ["seed"]);
    checkKeyColumn(keys);
    const job = jobFor("buildPerfectHash", keys, keyArgument("keys"), { seed });
    return PerfectHash.fromBytes(await this.#submit(job, options));
  }

  /** Refuses further calls, lets those already made finish, and then stops the workers. */
  close(): Promise<void> {
    return this.#queue.close();
  }

  /** `earlier` is the checked option `reuse`, whose buffers stay on this thread. */
  #submit<Name extends JobName>(
    job: Job<Name>,
    options: CallOptions = {},
    earlier?: object,
  ): Promise<JobResults[Name]> {
    return this.#queue.add(options, async (call) => {
      const result = await call.submit(job);
      return earlier ? call.reuse(result!, earlier) : result;
    });
  }

  /** For a result with an array of one value a row, which comes back through staging. */
  #submitForColumns<Name extends "group" | "cluster">(
    job: Job<Name>,
    options: CallOptions = {},
  ): Promise<JobResults[Name]> {
    return this.#queue.add(options, async (call) => {
      const target = targetFor<TypedArray>(undefined, new Uint32Array(), job.rows);
      const result = await call.submit(job, target);
      for (const [name, value] of Object.entries(result)) {
        if (isTypedArray(value)) Object.assign(result, { [name]: await call.deliver(value, target) });
      }
      return result;
    });
  }
}

/** Every call of a pool takes `signal` and `onProgress`, besides the options of the serial call. */
function readCallOptions<Options extends CallOptions>(
  call: string,
  options: Options | undefined,
  names: readonly (keyof NoInfer<Options> & string)[],
): Partial<Options> {
  const read = (names as readonly string[]).includes("metric") ? readPointOptions : readOptions;
  return read(`pool.${call}`, options, [...names, "signal", "onProgress"]);
}

/** The lists are copied, so that the caller may reuse its options while the job waits. */
function orderSettings(call: string, { descending, nullsFirst, collator }: Omit<ArgsortOptions, "out">): Settings {
  if (collator !== undefined) {
    throw typeError("ERR_OPTION", `collator cannot be sent to a worker. Use the ${call} of "semisort" itself.`);
  }
  const copy = (flags: unknown): unknown => (Array.isArray(flags) ? [...flags] : flags);
  return { descending: copy(descending), nullsFirst: copy(nullsFirst) };
}

function targetFor<Out extends TypedArray>(out: Out | undefined, model: Out, rows: number): Target<Out> {
  return { array: out ?? allocateLike(model, rows), isGiven: out !== undefined };
}
