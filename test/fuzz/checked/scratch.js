// Scratch memory that knows its live blocks, and throws at any access outside them:
//
//   | block | spare line | gap | block | spare line | gap | ...
//
// The gaps keep a loop that runs off one block from landing in the next.

import { adoptScratch, Scratch } from "../../../src/wasm/scratch";
import { Shelf } from "../../../src/wasm/shelf";
import { createRandom } from "../../support/random";
import { instrument } from "./instrument";

const SPARE_BYTES = 64;
const GAP_BYTES = 1024;

/** Kernels that load entry -1 to save a branch, and ignore it, with how many bytes before a block they may read. */
const STRAY_READS = { lookUpWords: 8, codeForest: 4, getEntries: 8 };

const NOISE = Uint32Array.from({ length: 2 ** 14 }, createRandom(1).u32);

const { Module } = WebAssembly;

/** The bytes of each module, noted as it is compiled, since a module does not give them back. */
const CODES = new WeakMap();

/** What fresh blocks hold. */
const garbage = new Uint8Array(NOISE.buffer.slice());

/** Chooses noise for it, or one byte throughout. */
export function drawGarbage(seed) {
  const byte = [0, 1, 0x7f, 0xff][seed % 8];
  if (byte === undefined) garbage.set(new Uint8Array(NOISE.buffer));
  else garbage.fill(byte);
}

const withChecks = (Base) =>
  class extends Base {
    /** `{ start, end }` in order of address. Those from `top` on belong to frames that have ended. */
    #blocks = [];
    #running = "The host";

    constructor() {
      super(new WebAssembly.Memory({ initial: 1 }), GAP_BYTES);
    }

    /** Starts an instrumented copy of a module, whose kernels note their names for the error message. */
    start(module) {
      const report = (action) => (address, offset, bytes) => this.#check(action, (address >>> 0) + offset, bytes >>> 0);
      const { exports } = new WebAssembly.Instance(new Module(instrument(CODES.get(module))), {
        env: { memory: this.memory },
        host: this.host,
        check: { read: report("reads"), write: report("writes") },
      });
      const run = (name, args) => {
        this.#running = name;
        try {
          return exports[name](...args);
        } finally {
          this.#running = "The host";
        }
      };
      return Object.fromEntries(Object.keys(exports).map((name) => [name, (...args) => run(name, args)]));
    }

    resizeBytes(start, bytes) {
      const blocks = this.#blocks;
      while (blocks.at(-1)?.start >= this.top) blocks.pop();
      if (start < this.top && blocks.at(-1)?.start !== start) throw new Error("Only the last block may be resized.");
      const kept = start < this.top ? blocks.at(-1).end : undefined;
      super.resizeBytes(start, bytes + GAP_BYTES);
      if (kept !== undefined) blocks.pop();
      const end = start + bytes;
      blocks.push({ start, end });
      for (let at = Math.min(kept ?? start, end); at < end + SPARE_BYTES; at += garbage.length) {
        this.u8.all.set(garbage.subarray(0, end + SPARE_BYTES - at), at);
      }
    }

    copyBytes(target, source, bytes) {
      this.#check("reads", source, bytes);
      this.#check("writes", target, bytes);
      super.copyBytes(target, source, bytes);
    }

    fillBytes(target, bytes, byte) {
      this.#check("writes", target, bytes);
      super.fillBytes(target, bytes, byte);
    }

    copyIn(target, bytes) {
      this.#check("writes", target, bytes.length);
      super.copyIn(target, bytes);
    }

    copyOut(source, bytes) {
      this.#check("reads", source, bytes.length);
      super.copyOut(source, bytes);
    }

    #check(action, address, bytes) {
      if (bytes === 0) return;
      const index = this.#lastBlockAt(address);
      const block = this.#blocks[index];
      if (block?.start < this.top && address + bytes <= block.end + SPARE_BYTES) return;
      const next = this.#blocks[index + 1];
      const isStray = next?.start < this.top && next.start - address <= STRAY_READS[this.#running];
      if (isStray && action === "reads") return;
      const place = block ? `${address - block.start} bytes into a block of ${block.end - block.start}` : address;
      const state = block?.start >= this.top ? " that is no longer reserved" : "";
      throw new Error(`${this.#running} ${action} ${bytes} bytes out of bounds, at ${place}${state}.`);
    }

    /** The index of the last block that starts at or before an address, or -1. */
    #lastBlockAt(address) {
      let low = -1;
      for (let high = this.#blocks.length; high - low > 1;) {
        const middle = (low + high) >> 1;
        if (this.#blocks[middle].start <= address) low = middle;
        else high = middle;
      }
      return low;
    }
  };

/** Makes every later serial call, and every `PointIndex`, work in checked memory. It must come before the first call. */
export function checkBounds() {
  const construct = (_, [code]) => {
    const module = new Module(code);
    CODES.set(module, code);
    return module;
  };
  WebAssembly.Module = new Proxy(Module, { construct });
  adoptScratch(new (withChecks(Scratch))());
  const shelf = new (withChecks(Shelf))();
  Shelf.open = () => shelf;
}
