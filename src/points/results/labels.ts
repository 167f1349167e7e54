// DBSCAN's answer, while it is in scratch memory.

import type { Ptr } from "../../wasm/pointer";

export interface Labelling {
  /** For each row, its cluster, or NONE for noise. */
  readonly labels: Ptr<"u32">;
  /** For each row, whether it is a core point. */
  readonly core: Ptr<"u8">;
  readonly count: number;
}
