// Node ends the process when its heap is full, and that cannot be caught. So the few readers that hold much on the heap
// estimate it first. Memory outside the heap is refused with an ordinary error.

import { Failure } from "./failure";

const MIB = 2 ** 20;

/** Refuses to hold something that takes about `bytes`. `advice` is a cure other than a larger heap. */
export function checkHeap(bytes: number, what: string, advice: string): void {
  // The demo page shares the reader of CSV, so this file must import nothing of Node's.
  const limit = globalThis.process?.getBuiltinModule?.("node:v8").getHeapStatistics().heap_size_limit ?? Infinity;
  if (bytes <= limit) return;
  const cure = `${advice}, or raise it, as with NODE_OPTIONS=--max-old-space-size=${2 ** Math.ceil(Math.log2((2 * bytes) / MIB))}.`;
  throw new Failure(`${what} needs more memory than Node's heap of ${Math.round(limit / MIB)} MiB. ${cure}`);
}

/** Whether the system refused the memory for a buffer. Node gives that error no code. */
export function isRefusedMemory(error: unknown): boolean {
  return error instanceof RangeError && /allocation failed/i.test(error.message);
}
