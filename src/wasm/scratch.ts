// Wasm memory as a stack: reserve, copy in, call, copy out, rewind. All modules of kernels work in this one memory. It is
// kept between calls, because touching fresh memory costs far more than rewriting it.

import { rangeError } from "../errors";
import { wholeChunk, type Chunk } from "./chunks";
import { TypedMemory } from "./typed-memory";
import type { Arrays, ElementType, Ptr, Struct } from "./pointer";
import { createHost, createMemory, instantiate } from "./kernels";

export const PAGE_BYTES = 65_536;

/** One page short of 4 GiB, so that the end of every block is still a 32-bit address. */
export const MAX_SCRATCH_BYTES = 2 ** 32 - PAGE_BYTES;

/** Blocks start on a cache line, and are followed by a spare one into which vector loops may overrun. */
const LINE_BYTES = 64;

/** Growing is slow, so a list that keeps growing must not ask for a page at a time. */
const MIN_GROWTH = 1 + 1 / 32;

/**
 * The body of a parallel loop, for one chunk. Another thread may run it, so it must be listed in
 * `parallel/worker/tasks.ts`, its plan must be plain data whose arrays it only reads, and it reports bad input by its
 * result, not by throwing.
 */
export type Task<Plan> = (scratch: Scratch, plan: Plan, chunk: Chunk) => number | void;

type Numbers = ArrayBufferView & { readonly BYTES_PER_ELEMENT: number };

/** Callers reserve, index and copy through the memory of their element type, as in `scratch.u32.reserve(rows)`. */
export class Scratch {
  /** How many threads run the chunks of a `parallelFor`. */
  threads = 1;

  readonly u8: TypedMemory<"u8"> = new TypedMemory<"u8">(this, Uint8Array);
  readonly u16: TypedMemory<"u16"> = new TypedMemory<"u16">(this, Uint16Array);
  readonly u32: TypedMemory<"u32"> = new TypedMemory<"u32">(this, Uint32Array);
  readonly i32: TypedMemory<"i32"> = new TypedMemory<"i32">(this, Int32Array);
  readonly f32: TypedMemory<"f32"> = new TypedMemory<"f32">(this, Float32Array);
  readonly u64: TypedMemory<"u64"> = new TypedMemory<"u64">(this, BigUint64Array);
  readonly f64: TypedMemory<"f64"> = new TypedMemory<"f64">(this, Float64Array);

  protected readonly host = createHost((rows, count) => this.findPassing(rows, count));
  private filter?: (row: number) => unknown;

  private readonly started = new Map<() => WebAssembly.Module, unknown>();
  private lastLoad?: () => WebAssembly.Module;
  private lastKernels: unknown;

  /** Addresses are only ever computed here in JavaScript, so they stay unsigned past 2 GiB. */
  constructor(
    protected readonly memory: WebAssembly.Memory,
    protected top = LINE_BYTES,
  ) {
    this.attachViews();
  }

  /** The exports of a module, started on this memory when they are first asked for. */
  kernelsOf(load: () => WebAssembly.Module): unknown {
    // A call on a single key would spend up to a tenth of its time in the Map.
    if (load === this.lastLoad) return this.lastKernels;
    if (!this.started.has(load)) this.started.set(load, this.start(load()));
    this.lastLoad = load;
    return (this.lastKernels = this.started.get(load));
  }

  /** Runs `task`, and then takes back whatever it reserved, even if it throws. Frames nest. */
  frame<Result>(task: (scratch: this) => Result): Result {
    const { top } = this;
    try {
      return task(this);
    } finally {
      this.top = top;
    }
  }

  /** Runs `task`, and takes back whatever it reserved only if it gives up with `undefined`. */
  attempt<Result>(task: () => Result | undefined): Result | undefined {
    const { top } = this;
    const result = task();
    if (result === undefined) this.top = top;
    return result;
  }

  /** Runs `task`, whose kernels may ask `filter` about rows. The filter may throw, or call the library. */
  withFilter<Result>(filter: (row: number) => unknown, task: () => Result): Result {
    const outer = this.filter;
    this.filter = filter;
    try {
      return task();
    } finally {
      this.filter = outer;
    }
  }

  /** Cuts rows into chunks, in order. Each starts at a multiple of 16 rows, so no vector loop runs into the next. */
  split(rows: number, _maxChunks?: number): Chunk[] {
    return [wholeChunk(rows)];
  }

  /** Runs `task` on every chunk, each in a frame and in no set order. Returns their results. */
  parallelFor<Plan>(task: Task<Plan>, plan: Plan, chunks: readonly Chunk[]): number[] {
    return chunks.map((chunk) => this.frame(() => task(this, plan, chunk) ?? 0));
  }

  /** A search that may take long says here what fraction of its work is done. Only a pool passes that on. */
  reportProgress(_fraction: number): void {}

  /** Writes a structure to a new block. Kernels take one in place of a long list of arguments. */
  place<Name extends string, Fields>(struct: Struct<Name, Fields>, values: NoInfer<Fields>): Ptr<Name> {
    const block = this.reserveBytes(struct.bytes) as Ptr<Name>;
    struct.write(this, block, values);
    return block;
  }

  /** A `bool` comes back as 0 or 1. */
  getField<Name extends string, Fields, Field extends keyof Fields>(
    { fields }: Struct<Name, Fields>,
    block: Ptr<NoInfer<Name>>,
    field: Field,
  ): Required<Fields>[Field] extends boolean ? 0 | 1 : Required<Fields>[Field] {
    const [type, offset] = fields[field];
    return this[type].get((block + offset) as never, 0) as never;
  }

  setField<Name extends string, Fields, Field extends keyof Fields>(
    { fields }: Struct<Name, Fields>,
    block: Ptr<NoInfer<Name>>,
    field: Field,
    value: Fields[Field],
  ): void {
    const [type, offset] = fields[field];
    this[type].set((block + offset) as never, 0, value as never);
  }

  /** Copies in the bytes of `length` elements of `source`, from element `start` on, whatever their type. */
  writeBytes(target: Ptr, source: Numbers, start: number, length: number): void {
    const size = source.BYTES_PER_ELEMENT;
    if (length > 0) this.copyIn(target, new Uint8Array(source.buffer, source.byteOffset + start * size, length * size));
  }

  /** Copies out as many bytes as `out` has. */
  readBytes(source: Ptr, out: Numbers): void {
    if (out.byteLength > 0) this.copyOut(source, new Uint8Array(out.buffer, out.byteOffset, out.byteLength));
  }

  // Each `TypedMemory` calls the methods below. A pool and the bounds checker override them.

  reserveBytes(bytes: number): Ptr {
    const start = this.top as Ptr;
    this.resizeBytes(start, bytes);
    return start;
  }

  resizeBytes(block: Ptr, bytes: number): void {
    const end = block + (Math.ceil(bytes / LINE_BYTES) + 1) * LINE_BYTES;
    if (end > this.u8.all.length) this.growTo(end);
    this.top = end;
  }

  copyBytes(target: Ptr, source: Ptr, bytes: number): void {
    this.u8.all.copyWithin(target, source, source + bytes);
  }

  fillBytes(target: Ptr, bytes: number, byte: number): void {
    this.u8.all.fill(byte, target, target + bytes);
  }

  /** A preallocated array for a result of this type and length. Only a pool has one. */
  claimResult<Element extends ElementType>(_typed: TypedMemory<Element>, _length: number): Arrays[Element] | undefined {
    return undefined;
  }

  protected start(module: WebAssembly.Module): unknown {
    return instantiate(module, this.memory, this.host);
  }

  protected copyIn(target: Ptr, bytes: Uint8Array): void {
    this.u8.all.set(bytes, target);
  }

  protected copyOut(source: Ptr, bytes: Uint8Array): void {
    bytes.set(this.u8.all.subarray(source, source + bytes.length));
  }

  protected attachViews(): void {
    const { buffer } = this.memory;
    for (const typed of [this.u8, this.u16, this.u32, this.i32, this.f32, this.u64, this.f64]) typed.attach(buffer);
  }

  /** An address past 2 GiB comes from a kernel signed, which `get` allows for. */
  private findPassing(rows: Ptr<"u32">, count: number): number {
    const { filter, u32 } = this;
    let at = 0;
    while (at < count && !filter!(u32.get(rows, at))) at++;
    return at;
  }

  private growTo(bytes: number): void {
    const need = `This call needs at least ${Math.ceil(bytes / 2 ** 20)} MiB of scratch memory`;
    if (bytes > MAX_SCRATCH_BYTES) {
      throw rangeError("ERR_TOO_LARGE", `${need}, and WebAssembly addresses only 4 GiB. Split the input.`);
    }
    try {
      const { length } = this.u8.all;
      const size = Math.min(Math.max(bytes, length * MIN_GROWTH), MAX_SCRATCH_BYTES);
      this.memory.grow(Math.ceil((size - length) / PAGE_BYTES));
    } catch (cause) {
      throw rangeError("ERR_OUT_OF_MEMORY", `${need}, which the runtime refused. Free memory or split the input.`, {
        cause,
      });
    }
    this.attachViews();
  }
}

let current: Scratch | undefined;

/** Runs `task` in a frame of scratch memory. A call made from inside it, by a getter say, stacks on top. */
export function withScratch<Result>(task: (scratch: Scratch) => Result): Result {
  return (current ??= new Scratch(createMemory())).frame(task);
}

/** Runs all later tasks in `scratch`, as a pool's worker does with the memory that it shares. */
export function adoptScratch(scratch: Scratch): void {
  current = scratch;
}

/**
 * Lets the garbage collector take back the scratch memory that is kept between calls. Calling it is optional, and
 * makes the next large call slower. Earlier results are not affected.
 */
export function releaseMemory(): void {
  // Wasm memory never shrinks, so it is dropped with its instances. A task that is running keeps its own until it ends.
  current = undefined;
}
