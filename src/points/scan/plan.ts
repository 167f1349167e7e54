// Sets up the scans of `assembly/points/scan/panel.ts`.

import { PANEL_QUERIES, Scan, STRIP_TARGETS } from "../../../build/scan";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { pointTuning } from "../tuning";
import type { LoadedVectors, RoundedRows } from "./vectors";

/** What the filter compares of each side's points, and the most that it adds to a norm. */
export interface Heads {
  readonly queryHead: RoundedRows;
  readonly targetHead: RoundedRows;
  readonly headSlack: number;
}

/** The fields of the kernels' `Scan` that all threads share. It is plain data, so it can be handed to them. */
export interface ScanPlan extends Heads {
  readonly space: Ptr<"Space">;
  readonly queries: LoadedVectors;
  readonly targets: LoadedVectors;
  readonly isManhattan: boolean;
  readonly scale: number;
  readonly slack: number;
  readonly limits: Ptr<"i32">;
  readonly floors: Ptr<"i32">;
  readonly isTriangle: boolean;
  readonly isMutual: boolean;
}

export function placeScan(scratch: Scratch, plan: ScanPlan): Ptr<"Scan"> {
  const { queries, targets, queryHead, targetHead } = plan;
  return scratch.place(Scan, {
    ...plan,
    queries: queries.struct,
    targets: targets.struct,
    queryHead: queryHead.struct,
    targetHead: targetHead.struct,
    panel: scratch.u32.reserve((queryHead.axes / 2) * PANEL_QUERIES),
    passed: scratch.u16.reserve(STRIP_TARGETS),
    queryBuffer: scratch.f64.reserve(queries.rounded.stride),
    targetBuffer: scratch.f64.reserve(queries.rounded.stride),
  });
}

/** The targets that every panel meets before the next ones are read: few enough to stay in cache, in whole panels. */
export function blockRowsOf({ targetHead }: Heads): number {
  const rows = Math.min(pointTuning.scanBlockValues / targetHead.axes, pointTuning.maxScanBlockRows);
  return PANEL_QUERIES * Math.ceil(rows / PANEL_QUERIES);
}

export function pairCountOf({ queries, targets, isTriangle }: ScanPlan): number {
  return (queries.rows * targets.rows) / (isTriangle ? 2 : 1);
}
