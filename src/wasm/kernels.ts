// Compiles and instantiates the modules of kernels. This is the only file that uses the loader.

import { instantiateSync } from "@assemblyscript/loader";
import { rangeError, typeError } from "../errors";
import type { Ptr } from "./pointer";
import type { Scratch } from "./scratch";

/** The smallest module that uses SIMD: one function type that returns a v128. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123];

/** docs/runtimes.md gives the reason for each browser's version. */
const OLDEST_RUNTIMES = "Node 20.16, Chrome 115, Firefox 93, Safari 16.4 or later";

/** A module's bytes, a function that decodes them or, where compiling is forbidden, the module itself. */
export type Code = Uint8Array<ArrayBuffer> | (() => Uint8Array<ArrayBuffer>) | WebAssembly.Module;

/**
 * Gives the function by which callers reach one module's kernels, as in `keyKernels(scratch).countCodes(...)`. The module
 * is compiled on first use, so a program pays only for the calls that it makes, and a bundle only for those it imports.
 */
export function defineKernels<Kernels>(code: Code): (scratch: Scratch) => Kernels {
  let module: WebAssembly.Module | undefined;
  const load = (): WebAssembly.Module => (module ??= compile(code));
  return (scratch) => scratch.kernelsOf(load) as Kernels;
}

export function compile(code: Code): WebAssembly.Module {
  if (typeof code === "function") return compile(code());
  if (!ArrayBuffer.isView(code)) return code;
  checkRuntime();
  try {
    return new WebAssembly.Module(code as BufferSource);
  } catch (cause) {
    throw unavailable(explainRefusal(cause), { cause });
  }
}

function checkRuntime(): void {
  if (typeof WebAssembly !== "undefined") return;
  throw unavailable("this runtime has none. Turn off any JIT-less or lockdown mode.");
}

function explainRefusal(cause: unknown): string {
  if (!WebAssembly.validate(new Uint8Array(SIMD_PROBE))) return `this runtime's has no SIMD. Use ${OLDEST_RUNTIMES}.`;
  if (String(cause).includes("larger than 4KB")) {
    return `this browser compiles only 4 kB of it on the main thread. Call from a worker, or use ${OLDEST_RUNTIMES}.`;
  }
  return "compiling it is forbidden here. On a page, add 'wasm-unsafe-eval' to script-src in the content security policy.";
}

function unavailable(reason: string, options?: ErrorOptions): TypeError {
  return typeError("ERR_WASM_UNAVAILABLE", `semisort needs WebAssembly, but ${reason}`, options);
}

/** The functions that `assembly/host.ts` declares. Without a filter, every row passes. */
export function createHost(findPassing = (_rows: Ptr<"u32">, _count: number): number => 0): WebAssembly.ModuleImports {
  return { pow: Math.pow, asin: Math.asin, findPassing };
}

/** The raw exports are returned, since the loader's helpers fail past 2 GiB. */
export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory, host = createHost()): unknown {
  return instantiateSync(module, { env: { memory }, host }).instance.exports;
}

/** Even one page can be refused, since the engine reserves gigabytes of addresses around it in place of bounds checks. */
export function createMemory(getMemory = () => new WebAssembly.Memory({ initial: 1 })): WebAssembly.Memory {
  checkRuntime();
  try {
    return getMemory();
  } catch (cause) {
    const message =
      "There is no memory to start WebAssembly in. It reserves up to 10 GB of address space, however little it uses. " +
      "Raise any limit on address space (ulimit -v), or run Node with --disable-wasm-trap-handler. " +
      "If there is no such limit, free some memory.";
    throw rangeError("ERR_OUT_OF_MEMORY", message, { cause });
  }
}
