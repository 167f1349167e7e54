// A user's program. check-package.js compiles and runs it both as an ES module and as CommonJS.

import { closestPair, factorize, PointIndex, type ClosestPair } from "semisort";
import { createPool } from "semisort/parallel";

function expectText(actual: string, expected: string): void {
  if (actual !== expected) throw new Error(`Expected ${expected}, but got ${actual}.`);
}

const codes: Uint32Array = factorize(BigUint64Array.of(7n, 3n, 7n)).codes;
expectText(codes.join(), "0,1,0");

const pair: ClosestPair | null = closestPair({ columns: [Float64Array.of(0, 50, 3), Int32Array.of(0, 50, 4)] });
expectText(JSON.stringify(pair), '{"i":0,"j":2,"distance":5}');

const distances: Float64Array = PointIndex.build([0, 0, 3, 4]).neighbors([0, 0], 5, { distances: true }).distances;
expectText(distances.join(), "0,5");

// The pool is left open: the process must wait for its call, and then end by itself.
const runtime = globalThis as unknown as { process: { exitCode: number } };
runtime.process.exitCode = 1;
const descending = Uint32Array.from({ length: 500_000 }, (_, row) => 499_999 - row);
void createPool({ threads: 2 })
  .sort(descending)
  .then((sorted: Uint32Array) => (runtime.process.exitCode = sorted.every((value, row) => value === row) ? 0 : 1));

// @ts-expect-error This would compile if the types had decayed to `any`.
export const unknownMetric: Parameters<typeof closestPair>[1] = { metric: "no such metric" };
