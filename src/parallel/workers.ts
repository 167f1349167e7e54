// A pool's workers and the memory that they read. A worker that is stopped in the middle of a loop leaves the others
// waiting and their memory half written, so they are all stopped together, and the pool starts a new set.

import { plainError, rangeError, typeError } from "../errors";
import { readThresholds } from "../tuning";
import type { JobRequest, WorkerRequest, Report } from "./messages";
import { Staging } from "./staging";
import { startThread, type Listeners, type Thread } from "./thread";

/** The job that the workers are running. */
interface Pending {
  resolve(result: unknown): void;
  reject(reason: unknown): void;
  onProgress(fraction: number): void;
}

export class WorkerSet {
  readonly staging: Staging;
  /** Resolves when the workers can take requests, or have been stopped. */
  readonly started: Promise<void>;
  /** Resolves when the coordinator can take a job, or has been stopped. Input is copied meanwhile. */
  readonly #connected: Promise<void>;
  /** The first is the coordinator. */
  #threads: Thread[] = [];
  #pending?: Pending;
  #stopWaiting?: () => void;
  #stopConnecting?: () => void;
  #end?: { readonly reason: unknown; readonly stopped: Promise<unknown> };

  constructor(size: number, sharesMemory: boolean) {
    this.staging = new Staging(sharesMemory);
    this.started = new Promise((resolve) => (this.#stopWaiting = resolve));
    this.#connected = new Promise((resolve) => (this.#stopConnecting = resolve));
    this.#start(size, sharesMemory).then(this.#stopWaiting, (cause) => {
      const isOurs = cause?.code === "ERR_WORKER";
      void this.end(isOurs ? cause : plainError("ERR_WORKER", `A worker could not start: ${cause}.`, { cause }));
    });
  }

  get hasEnded(): boolean {
    return this.#end !== undefined;
  }

  /** Throws the reason why the workers were stopped, if they were. */
  check(): void {
    if (this.#end) throw this.#end.reason;
  }

  post(request: WorkerRequest, transfer: Transferable[] = []): void {
    this.check();
    this.#threads[0].post(request, transfer);
  }

  /** Sends a job to the coordinator, and waits for its result. The process stays alive meanwhile. */
  async run(request: JobRequest, onProgress: Pending["onProgress"]): Promise<unknown> {
    this.check();
    const [coordinator] = this.#threads;
    coordinator.hold(true);
    try {
      await this.#connected;
      this.post(request, this.staging.takeTransferables());
      return await new Promise((resolve, reject) => (this.#pending = { resolve, reject, onProgress }));
    } finally {
      this.#pending = undefined;
      if (!this.#end) coordinator.hold(false);
    }
  }

  /** Stops every worker, and fails the current job with `reason`. */
  end(reason: unknown): Promise<unknown> {
    this.#end ??= { reason, stopped: Promise.all(this.#threads.map((thread) => thread.stop())) };
    this.#stopWaiting?.();
    this.#stopConnecting?.();
    this.#pending?.reject(this.#end.reason);
    return this.#end.stopped;
  }

  async #start(size: number, sharesMemory: boolean): Promise<void> {
    const listeners: Listeners = {
      onReport: (report) => this.#onReport(report),
      onDeath: (reason, cause) => {
        const message = `A worker died during this call: ${reason}. The pool starts new ones for the next call.`;
        void this.end(plainError("ERR_WORKER", message, { cause }));
      },
    };
    const add = (thread: Thread): unknown => (this.#end ? thread.stop() : this.#threads.push(thread));
    await Promise.all(Array.from({ length: size }, () => startThread(listeners).then(add)));
    if (!this.#end)
      this.post({ kind: "coordinate", thresholds: readThresholds(), others: sharesMemory ? size - 1 : undefined });
  }

  #onReport(report: Report): void {
    if (this.#end) return;
    if (report.kind === "ports") {
      report.ports.forEach((coordinator, index) =>
        this.#threads[index + 1].post({ kind: "work", thresholds: readThresholds(), coordinator }, [coordinator]),
      );
    }
    if (report.kind === "connected") this.#stopConnecting?.();
    if (report.kind === "progress") this.#pending?.onProgress(report.fraction);
    if (report.kind === "result") this.#pending?.resolve(report.result);
    if (report.kind === "refusal") {
      this.#pending?.reject((report.name === "TypeError" ? typeError : rangeError)(report.code, report.message));
    }
  }
}
