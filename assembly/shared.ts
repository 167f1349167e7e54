// The kernels of a pool's threads: the serial ones, compiled once more for shared memory.

import { Ptr } from "./pointer";

export * from "./bits";
export * from "./bridges";
export * from "./clusters";
export * from "./groups";
export * from "./hash";
export * from "./hierarchy";
export * from "./keys";
export * from "./neighbors";
export * from "./points";
export * from "./scan";
export * from "./sort";
export * from "./spanning";
export * from "./tree";

// On shared memory, JavaScript's `fill` and `copyWithin` may go a byte at a time.

export function fillBytes(target: Ptr<u8>, length: u32, byte: u8): void {
  memory.fill(target.address(0), byte, length);
}

export function copyBytes(target: Ptr<u8>, source: Ptr<u8>, length: u32): void {
  memory.copy(target.address(0), source.address(0), length);
}
