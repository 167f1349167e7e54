// The worker that takes a pool's jobs. It runs the serial call, in a scratch memory whose loops run on every thread.

import type { ErrorCode } from "../../errors";
import { isTypedArray } from "../../input/arrays";
import { createMemory } from "../../wasm/kernels";
import { adoptScratch, Scratch } from "../../wasm/scratch";
import type { JobRequest, Report } from "../messages";
import { isShared } from "../runtime";
import { fromCloneable, type Serialized } from "../serialize";
import { reviveVector } from "../serialize-arrow";
import { JOBS } from "./jobs";
import { ProgressMeter } from "./progress";
import { CoordinatorScratch } from "./shared-scratch";

/** The scratch memory of a pool that cannot share one, and so has a single worker. */
class LoneScratch extends Scratch {
  #progress?: ProgressMeter;

  beginJob(progress: ProgressMeter): void {
    this.#progress = progress;
  }

  override reportProgress(fraction: number): void {
    this.#progress?.setSearched(fraction);
  }
}

export class Coordinator {
  #scratch?: CoordinatorScratch | LoneScratch;
  #lists: unknown[][] = [];

  constructor(
    /** The ports to the other workers, or undefined if memory cannot be shared. */
    private readonly workers: readonly MessagePort[] | undefined,
    private readonly report: (report: Report, transfer?: Transferable[]) => void,
  ) {}

  receive(list: number, values: readonly unknown[]): void {
    this.#lists[list] ??= [];
    for (const value of values) this.#lists[list].push(fromCloneable(value));
  }

  work({ job, input, operands, rows, settings, plan, out }: JobRequest): void {
    // These two calls take no `out`, and so get theirs by way of the scratch memory.
    const spareOut = job === "group" || job === "cluster" ? (out as Uint32Array) : undefined;
    try {
      this.#scratch ??= this.workers ? CoordinatorScratch.start(this.workers) : new LoneScratch(createMemory());
      adoptScratch(this.#scratch);
      const progress = new ProgressMeter(rows, (fraction) => this.report({ kind: "progress", fraction }));
      this.#scratch.beginJob(progress, spareOut);
      const options = Object.fromEntries(Object.entries(settings).map(([name, value]) => [name, fromCloneable(value)]));
      for (const [name, operand] of Object.entries(operands)) options[name] = this.#revive(operand);
      if (plan) options.plan = plan;
      if (out && !spareOut) options.out = out;
      const call = JOBS[job] as (input: unknown, options: object) => unknown;
      const result = call(this.#revive(input), options);
      this.report({ kind: "result", result }, buffersOf(result));
    } catch (error) {
      // Any other error may have cut a loop short. It ends this worker, and so the pool stops the rest.
      if (!isCoded(error)) throw error;
      this.report({ kind: "refusal", name: error.name, code: error.code, message: error.message });
    } finally {
      this.#lists = [];
    }
  }

  #revive(input: Serialized): unknown {
    switch (input.form) {
      case "typed":
        return input.values;
      case "list":
        return this.#lists[input.list] ?? [];
      case "arrow":
        return reviveVector(input.vector);
      case "columns":
        return { columns: input.columns.map((column) => this.#revive(column)) };
    }
  }
}

function isCoded(error: unknown): error is Error & { code: ErrorCode } {
  return (error instanceof TypeError || error instanceof RangeError) && "code" in error;
}

function buffersOf(result: unknown): Transferable[] {
  const arrays = isTypedArray(result) ? [result] : Object.values(result ?? {}).filter(isTypedArray);
  return arrays.filter((array) => !isShared(array)).map(({ buffer }) => buffer as ArrayBuffer);
}
