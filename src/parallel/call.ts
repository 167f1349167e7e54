// The steps of one call on the caller's thread: send the input, wait for the workers, and copy out the result.

import { rangeError } from "../errors";
import { typeOf, type TypedArray } from "../input/arrays";
import { CONVERSION_STEP } from "../input/conversion";
import { valueReader, type Column } from "../input/table";
import { allocateResult } from "../points/results/reuse";
import type { Job, Operand } from "./job";
import { isShared, TimeSlicer } from "./runtime";
import { Serializer, toCloneable, type Serialized } from "./serialize";
import type { JobName, JobResults } from "./worker/jobs";
import type { WorkerSet } from "./workers";

/** Where the large result goes. */
export interface Target<Out> {
  readonly array: Out;
  /** Whether it is the caller's own, which must never be left half written. */
  readonly isGiven: boolean;
}

/** The smallest page size of common operating systems. */
const PAGE_BYTES = 4096;

export class RunningCall {
  readonly #slicer = new TimeSlicer(() => this.workers.check());

  constructor(
    private readonly workers: WorkerSet,
    private readonly onProgress?: (fraction: number) => void,
  ) {}

  async run<Result>(work: (call: RunningCall) => Promise<Result>): Promise<Result> {
    await this.workers.started;
    this.workers.check();
    this.workers.staging.rewind();
    this.#report(0);
    const result = await work(this);
    this.onProgress?.(1);
    return result;
  }

  /** Has the workers do a job. If it has a `target`, they may leave their result in staging, for `deliver` to fetch. */
  async submit<Name extends JobName>(job: Job<Name>, target?: Target<TypedArray>): Promise<JobResults[Name]> {
    const { workers } = this;
    const serializer = new Serializer(workers, this.#slicer);
    // Field functions may throw, so all of them run before a worker is sent anything.
    const first = await this.convert(job);
    const others: [string, Operand][] = [];
    for (const [name, operand] of Object.entries(job.operands ?? {})) others.push([name, await this.convert(operand)]);
    const input = await this.#serialize(serializer, first);
    const operands: Record<string, Serialized> = {};
    let { rows } = job;
    for (const [name, operand] of others) {
      operands[name] = await this.#serialize(serializer, operand);
      rows = Math.max(rows, operand.rows);
    }
    const settings = Object.fromEntries(
      Object.entries(job.settings).map(([name, value]) => [name, toCloneable(value)]),
    );
    const out = target && workers.staging.isShared ? workers.staging.reserveLike(target.array) : undefined;
    const request = { kind: "job", job: job.name, input, operands, rows, settings, plan: job.plan, out } as const;
    const answer = workers.run(request, (done) => this.#report(done));
    const prefaulted = out && !target!.isGiven ? this.#prefault(target!.array) : undefined;
    return (await Promise.all([answer, prefaulted]))[0] as JobResults[Name];
  }

  /** Copies a result to its target if it must, and returns the array that the caller gets. */
  async deliver<Out extends TypedArray>(result: Out, target: Target<Out>): Promise<Out> {
    // A shared result lies in staging, which the next call overwrites. Any other was transferred to this thread.
    if (!target.isGiven && !isShared(result)) return result;
    await this.#slicerFor(target).copy(result, target.array);
    return target.array;
  }

  /** Moves a result, which is an array or an object of arrays, into the buffers of the one that the caller gave up. */
  async reuse<Result extends object>(result: Result, earlier: object): Promise<Result> {
    const move = async (array: Uint32Array, reused?: Uint32Array): Promise<TypedArray> => {
      if (!reused) return array;
      const target = allocateResult(globalThis[typeOf(array) as "Uint32Array"], array.length, reused);
      await this.#slicer.copy(array, target);
      return target;
    };
    if (ArrayBuffer.isView(result)) return (await move(result as never, earlier as Uint32Array)) as never;
    for (const [name, array] of Object.entries(result)) {
      Object.assign(result, { [name]: await move(array, Reflect.get(earlier, name)) });
    }
    return result;
  }

  /** Fills a plain array with numbers. A loop that also stored other values would make the engine box them all. */
  async unpack(numbers: TypedArray, target: Target<unknown[]>): Promise<unknown[]> {
    const { array } = target;
    await this.#slicerFor(target).each(numbers.length, (place) => void (array[place] = numbers[place]));
    return array;
  }

  /** Puts values in order. All are fetched before any is stored in `out`, which may be the column. */
  async gather(column: Column<unknown>, order: Uint32Array, out?: unknown[]): Promise<unknown[]> {
    // An array that grows is copied whole each time, with no pause.
    const values: unknown[] = Array(order.length);
    const valueAt = valueReader(column);
    await this.#slicer.each(order.length, (place) => void (values[place] = valueAt(order[place])));
    if (!out) return values;
    await this.#slicerFor({ array: out, isGiven: true }).each(
      order.length,
      (place) => void (out[place] = values[place]),
    );
    return out;
  }

  /** Turns records and the like into flat input or columns. */
  async convert<Given extends Operand>(operand: Given): Promise<Given> {
    const { rows, convert } = operand.survey();
    if (!convert) return operand;
    const { result, fill } = convert();
    if (fill) await this.#slicer.every(rows, CONVERSION_STEP, fill);
    return { ...operand, input: result, survey: () => ({ ...operand.survey(), convert: undefined }) };
  }

  async #serialize(serializer: Serializer, { input, rows, dimensions, survey }: Operand): Promise<Serialized> {
    try {
      return await serializer.serialize(input, dimensions).finally(() => {
        if (survey().rows === rows) return;
        const message = "The input was resized or detached during the call. Leave it alone until the promise settles.";
        throw rangeError("ERR_INPUT_SHAPE", message);
      });
    } catch (error) {
      // The coordinator may hold a part of the input, which the next job must not find.
      void this.workers.end(error);
      throw error;
    }
  }

  /** Writing to the caller's own array cannot be cancelled once it has begun. */
  #slicerFor({ isGiven }: Target<unknown>): TimeSlicer {
    if (!isGiven) return this.#slicer;
    this.workers.check();
    return new TimeSlicer();
  }

  /** Takes the page faults of a fresh result, which cost more than filling it, while this thread is idle anyway. */
  #prefault({ buffer }: TypedArray): Promise<void> {
    const bytes = new Uint8Array(buffer);
    return this.#slicer.each(Math.ceil(bytes.length / PAGE_BYTES), (page) => void (bytes[page * PAGE_BYTES] = 0));
  }

  #report(fraction: number): void {
    try {
      this.onProgress?.(fraction);
    } catch (error) {
      void this.workers.end(error);
    }
  }
}
