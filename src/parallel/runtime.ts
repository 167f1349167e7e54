// What a pool needs of Node or a browser, beyond the language: modules, shared memory and the event loop.

import type { TypedArray } from "../input/arrays";

export interface NodeWorker {
  postMessage(message: unknown, transfer: Transferable[]): void;
  on(event: string, listener: (value: never) => void): void;
  ref(): void;
  unref(): void;
  terminate(): Promise<unknown>;
}

interface NodeModules {
  "node:os": { availableParallelism(): number };
  "node:timers": { setImmediate(callback: () => void): void };
  "node:worker_threads": {
    Worker: new (source: string, options: { eval: true; execArgv: string[]; env: object }) => NodeWorker;
    parentPort: MessagePort | null;
  };
}

interface Process {
  readonly type?: string;
  getBuiltinModule?<Name extends keyof NodeModules>(name: Name): NodeModules[Name];
}

/** A module of Node's, or undefined in a browser. Unlike an import, this is invisible to bundlers. */
export function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] | undefined {
  const { process } = globalThis as { process?: Process };
  // Electron's pages have Node's modules, but only Web Workers run in them.
  return process?.type === "renderer" || process?.type === "worker" ? undefined : process?.getBuiltinModule?.(name);
}

export function countCores(): number {
  return nodeModule("node:os")?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
}

export function canShareMemory(): boolean {
  return typeof SharedArrayBuffer === "function" && (!!nodeModule("node:os") || globalThis.crossOriginIsolated);
}

export function isShared(array: ArrayBufferView): boolean {
  return Object.prototype.toString.call(array.buffer) === "[object SharedArrayBuffer]";
}

/** Resolves after the event loop has run once. A timer would be throttled, to a second in a hidden tab. */
function yieldToEventLoop(): Promise<unknown> {
  return new Promise((resolve) => {
    const timers = nodeModule("node:timers");
    if (timers) return timers.setImmediate(() => resolve(undefined));
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

/** Half the time between two refreshes of a 60 Hz screen. */
const SLICE_MILLISECONDS = 8;

/** The clock is read after this many steps or bytes, which take about a millisecond at worst. */
const STEPS = 512;
const BYTES = 2 ** 19;

/** Cuts long loops on the caller's thread into time slices, between which its event loop runs. */
export class TimeSlicer {
  #since = performance.now();

  /** `check` is called after each pause, and ends the loop by throwing. */
  constructor(private readonly check?: () => void) {}

  /** Lets the event loop run, if this slice has had its time. */
  async pause(): Promise<void> {
    if (performance.now() - this.#since < SLICE_MILLISECONDS) return;
    await yieldToEventLoop();
    this.check?.();
    this.#since = performance.now();
  }

  /** Calls `visit` on ranges of `step` indices. Stops, and resolves to false, as soon as `visit` returns false. */
  async every(length: number, step: number, visit: (start: number, end: number) => boolean | void): Promise<boolean> {
    for (let start = 0; start < length; start += step) {
      if (visit(start, Math.min(start + step, length)) === false) return false;
      await this.pause();
    }
    return true;
  }

  async each(length: number, visit: (index: number) => void): Promise<void> {
    await this.every(length, STEPS, (start, end) => {
      for (let index = start; index < end; index++) visit(index);
    });
  }

  async copy(source: TypedArray, target: TypedArray): Promise<void> {
    const step = BYTES / source.BYTES_PER_ELEMENT;
    await this.every(source.length, step, (start, end) => target.set(source.subarray(start, end) as never, start));
  }
}
