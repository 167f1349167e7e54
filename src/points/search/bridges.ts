// Joins the components of a spanning forest by Prim's algorithm. Each one that enters the tree is compared with those
// still outside. So two points of different components meet once, and two of the same never do.

import { bridgeKernels, Bridges } from "../../../build/bridges";
import type { Random } from "../../random";
import { NULL, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { loadEntries } from "../bits/entries";
import { blockRowsOf, placeScan } from "../scan/plan";
import { loadTargets, planScan } from "../scan/search";
import { takePoints, type PointSet } from "../space/read";
import { pointTuning } from "../tuning";

/** The rows in order of their components, of which component `c` has those from `offsets[c]` up to `offsets[c + 1]`. */
export interface Components {
  readonly rows: Uint32Array;
  readonly offsets: Uint32Array;
}

export type AddEdge = (a: number, b: number, weight: number) => void;

type Range = readonly [start: number, end: number];

/** What differs between vectors and bits. */
interface Comparer {
  readonly scan: Ptr<"Scan">;
  readonly buffers: Ptr<"f64">;
  /** How many points of the tree to compare at a time, so that they stay in cache. */
  readonly blockRows: number;
  compare(bridges: Ptr<"Bridges">, outside: Range, inside: Range): void;
}

/** Adds the edges that make one tree of the components. Without core distances, it is the least in `(distance, i, j)`. */
export function bridgeComponents(
  scratch: Scratch,
  set: PointSet,
  { rows, offsets }: Components,
  cores: Float64Array | undefined,
  random: Random,
  addEdge: AddEdge,
): void {
  const count = offsets.length - 1;
  if (count < 2) return;
  const { scan, buffers, blockRows, compare } = (set.isHamming ? compareBits : compareVectors)(
    scratch,
    takePoints(set, rows),
    random,
  );
  const components = new Uint32Array(set.rows);
  for (let component = 0; component < count; component++) {
    components.fill(component, offsets[component], offsets[component + 1]);
  }
  const weights = scratch.f64.reserveCopy(new Float64Array(count).fill(Infinity));
  const ends = scratch.u32.reserveFilled(2 * count, 0xff);
  const bridges = scratch.place(Bridges, {
    rows: scratch.u32.reserveCopy(rows),
    components: scratch.u32.reserveCopy(components),
    cores: scratch.f64.reserveCopy(Float64Array.from(rows, (row) => cores?.[row] ?? 0)),
    breaksTies: !cores,
    weights,
    ends,
    scan,
    buffers,
  });

  const { lightestBridge } = bridgeKernels(scratch);
  const rowAt = (end: number): number => rows[scratch.u32.get(ends, end)];
  // Runs of components that are outside the tree. Their points are adjacent, so small ones fill a panel together.
  let runs: Range[] = [[1, count]];
  let [newest, outside, pairsMet] = [0, set.rows, 0];
  while (runs.length > 0) {
    outside -= offsets[newest + 1] - offsets[newest];
    for (let start = offsets[newest]; start < offsets[newest + 1]; start += blockRows) {
      const end = Math.min(start + blockRows, offsets[newest + 1]);
      for (const [first, last] of runs) compare(bridges, [offsets[first], offsets[last]], [start, end]);
      pairsMet += outside * (end - start);
      scratch.reportProgress((2 * pairsMet) / set.rows ** 2);
    }
    newest = runs.reduce((best, [first, last]) => lightestBridge(bridges, first, last, best), runs[0][0]);
    addEdge(rowAt(2 * newest), rowAt(2 * newest + 1), scratch.f64.get(weights, newest));
    runs = without(runs, newest);
  }
}

function without(runs: readonly Range[], component: number): Range[] {
  const at = runs.findIndex(([, last]) => component < last);
  const parts: Range[] = [
    [runs[at][0], component],
    [component + 1, runs[at][1]],
  ];
  return [...runs.slice(0, at), ...parts.filter(([first, last]) => first < last), ...runs.slice(at + 1)];
}

function compareVectors(scratch: Scratch, set: PointSet, random: Random): Comparer {
  const plan = planScan(scratch, loadTargets(scratch, set, random), set);
  const { bridgeVectors } = bridgeKernels(scratch);
  return {
    scan: placeScan(scratch, plan),
    buffers: scratch.f64.reserve(4 * plan.targets.rounded.stride),
    blockRows: blockRowsOf(plan),
    compare: (bridges, [first, last], [start, end]) => bridgeVectors(bridges, first, last, start, end),
  };
}

function compareBits(scratch: Scratch, set: PointSet): Comparer {
  const { words, width } = loadEntries(scratch, set);
  const { bridgeBits } = bridgeKernels(scratch);
  return {
    scan: NULL,
    buffers: NULL,
    blockRows: pointTuning.maxScanBlockRows,
    compare: (bridges, [first, last], [start, end]) => bridgeBits(bridges, words, width, first, last, start, end),
  };
}
