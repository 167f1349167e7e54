// Scratch memory that threads share. The coordinator runs the serial call on the main stack, and its `parallelFor` sends
// each loop to every worker. Whatever a task reserves comes from the private arena of the thread that runs it:
//
//   | arena 0 | arena 1 | ... | the coordinator's stack ->

import type { Kernels } from "../../../build/shared";
import bytes from "../../../build/shared.wasm";
import { isTypedArray, type TypedArray } from "../../input/arrays";
import { poolTuning } from "../../tuning";
import type { TypedMemory } from "../../wasm/typed-memory";
import { reinterpret, type Arrays, type ElementType, type Ptr } from "../../wasm/pointer";
import { MAX_SCRATCH_BYTES, PAGE_BYTES, Scratch, type Task } from "../../wasm/scratch";
import { wholeChunk, type Chunk } from "../../wasm/chunks";
import { compile, createMemory, instantiate } from "../../wasm/kernels";
import { isShared } from "../runtime";
import { Staging } from "../staging";
import { createLoop, waitForResults, runChunks } from "./parallel-for";
import type { ProgressMeter } from "./progress";
import { copyChunkIn, copyChunkOut, fillChunk } from "./tasks";

/** Several chunks a thread balance the load when some rows cost more than others, or a thread is held up. */
const CHUNKS_PER_THREAD = 4;

/** Chunks start at multiples of this many rows, so that no vector loop runs into the next. */
const CHUNK_ALIGNMENT = 16;

/** Copying this many bytes takes about as long as a row does in other loops. */
const BYTES_PER_ROW = 16;

/** More than any task reserves. The largest need is a full hash table of keys, at a little over 6 MiB. */
const ARENA_BYTES = 2 ** 23;

/** The first cache line is left out, since address 0 is `NULL`. */
const arenaStart = (thread: number): number => 64 + ARENA_BYTES * thread;

class SharedScratch extends Scratch {
  constructor(
    readonly kernels: Kernels,
    memory: WebAssembly.Memory,
    top: number,
  ) {
    super(memory, top);
  }

  /** One module, compiled for shared memory, holds the kernels of all the others. */
  override kernelsOf(): Kernels {
    return this.kernels;
  }

  override copyBytes(target: Ptr, source: Ptr, bytes: number): void {
    this.kernels.copyBytes(reinterpret(target), reinterpret(source), bytes);
  }

  override fillBytes(target: Ptr, bytes: number, byte: number): void {
    this.kernels.fillBytes(reinterpret(target), bytes, byte);
  }
}

/** The stack on which one thread runs tasks. The coordinator is thread 0. */
export class Arena extends SharedScratch {
  readonly #end: number;

  constructor(kernels: Kernels, memory: WebAssembly.Memory, thread: number) {
    super(kernels, memory, arenaStart(thread));
    this.#end = arenaStart(thread + 1);
  }

  /** A thread sees that another has grown the memory only once it has asked to grow it too. */
  catchUp(memoryBytes: number): void {
    if (this.u8.all.length >= memoryBytes) return;
    this.memory.grow(0);
    this.attachViews();
  }

  override resizeBytes(block: Ptr, bytes: number): void {
    super.resizeBytes(block, bytes);
    if (this.top > this.#end) throw new Error("a task outgrew its arena");
  }
}

/** The coordinator's first message to each other worker. */
export interface WorkerSetup {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly thread: number;
}

export class CoordinatorScratch extends SharedScratch {
  #progress?: ProgressMeter;
  #spareOut?: Uint32Array;
  readonly #arena: Arena;
  readonly #staging = new Staging(true);
  #sharedCopies = new WeakMap<TypedArray, TypedArray>();

  static start(workers: readonly MessagePort[]): CoordinatorScratch {
    const module = compile(bytes);
    const stack = arenaStart(workers.length + 1);
    const memory = createMemory(() => createSharedMemory(Math.ceil(stack / PAGE_BYTES)));
    const kernels = instantiate(module, memory) as Kernels;
    workers.forEach((port, index) => port.postMessage({ module, memory, thread: index + 1 } satisfies WorkerSetup));
    return new CoordinatorScratch(kernels, memory, stack, workers);
  }

  private constructor(
    kernels: Kernels,
    memory: WebAssembly.Memory,
    stack: number,
    private readonly workers: readonly MessagePort[],
  ) {
    super(kernels, memory, stack);
    this.threads = workers.length + 1;
    this.#arena = new Arena(kernels, memory, 0);
  }

  /** In a call that takes no `out`, the first result of the right length is written to `spareOut`. */
  beginJob(progress: ProgressMeter, spareOut?: Uint32Array): void {
    this.#progress = progress;
    this.#spareOut = spareOut;
    this.#staging.rewind();
    this.#sharedCopies = new WeakMap();
  }

  override split(rows: number, maxChunks = Infinity): Chunk[] {
    const wanted = Math.floor(Math.min(maxChunks, rows / poolTuning.minChunkRows, CHUNKS_PER_THREAD * this.threads));
    if (this.threads === 1 || !(wanted > 1)) return [wholeChunk(rows)];
    const length = CHUNK_ALIGNMENT * Math.ceil(rows / wanted / CHUNK_ALIGNMENT);
    const count = Math.ceil(rows / length);
    return Array.from({ length: count }, (_, index) => {
      const start = index * length;
      return { index, count, start, end: Math.min(start + length, rows) };
    });
  }

  override parallelFor<Plan>(task: Task<Plan>, plan: Plan, chunks: readonly Chunk[]): number[] {
    const rows = chunks.reduce((sum, { start, end }) => sum + end - start, 0);
    let reported = 0;
    const onDone = (done: number): void => {
      if (rows >= poolTuning.minChunkRows) this.#progress?.addRows((rows * (done - reported)) / chunks.length);
      reported = done;
    };
    const results =
      chunks.length > 1 ? this.#dispatch(task, plan, chunks, onDone) : super.parallelFor(task, plan, chunks);
    onDone(chunks.length);
    return results;
  }

  override reportProgress(fraction: number): void {
    this.#progress?.setSearched(fraction);
  }

  override claimResult<Element extends ElementType>(
    typed: TypedMemory<Element>,
    length: number,
  ): Arrays[Element] | undefined {
    const out = this.#spareOut;
    if ((typed as unknown) !== this.u32 || length !== out?.length) return undefined;
    this.#spareOut = undefined;
    return out as Arrays[Element];
  }

  override fillBytes(block: Ptr, length: number, byte: number): void {
    const chunks = this.#splitBytes(length);
    if (chunks) this.#dispatch(fillChunk, { block: reinterpret<"u8">(block), byte }, chunks);
    else super.fillBytes(block, length, byte);
  }

  protected override copyIn(block: Ptr, bytes: Uint8Array): void {
    const chunks = this.#splitBytes(bytes.length);
    if (chunks && isShared(bytes)) this.#dispatch(copyChunkIn, { block: reinterpret<"u8">(block), bytes }, chunks);
    else super.copyIn(block, bytes);
  }

  protected override copyOut(block: Ptr, bytes: Uint8Array): void {
    const chunks = this.#splitBytes(bytes.length);
    if (chunks && isShared(bytes)) this.#dispatch(copyChunkOut, { block: reinterpret<"u8">(block), bytes }, chunks);
    else super.copyOut(block, bytes);
  }

  #splitBytes(length: number): Chunk[] | undefined {
    const maxChunks = length / BYTES_PER_ROW / poolTuning.minChunkRows;
    return maxChunks >= 2 && this.threads > 1 ? this.split(length, maxChunks) : undefined;
  }

  #dispatch<Plan>(task: Task<Plan>, plan: Plan, chunks: readonly Chunk[], onDone?: (done: number) => void): number[] {
    const loop = createLoop(task, this.#toShared(plan), chunks, this.u8.all.length);
    for (const port of this.workers.slice(0, chunks.length - 1)) port.postMessage(loop);
    runChunks(loop, this.#arena, onDone);
    return waitForResults(loop);
  }

  /** Moves a plan's arrays to shared memory. Posting any other array would copy it for each thread and loop. */
  #toShared(value: unknown): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => this.#toShared(item));
    if (!isTypedArray(value)) {
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.#toShared(item)]));
    }
    if (isShared(value)) return value;
    if (!this.#sharedCopies.has(value)) {
      const copy = this.#staging.reserveLike(value);
      copy.set(value as never);
      this.#sharedCopies.set(value, copy);
    }
    return this.#sharedCopies.get(value);
  }
}

/** Shared memory reserves addresses for its maximum at once, and a phone may refuse 4 GiB of them. */
function createSharedMemory(initial: number, maximum = MAX_SCRATCH_BYTES / PAGE_BYTES): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial, maximum, shared: true });
  } catch (error) {
    if (maximum < 4 * initial) throw error;
    return createSharedMemory(initial, maximum >> 1);
  }
}
