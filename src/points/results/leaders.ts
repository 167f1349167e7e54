// Elects leaders by an exhaustive search, whose pairs come in no order.
//
// Few pairs are sorted. Where they are too many to keep, the earlier half of the rows elects first, its leaders claim
// what they can of the later half, and the rest of that half elects last. In a crowd, that rest is small.

import { clusterKernels } from "../../../build/clusters";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { Radius } from "../space/radius";
import { takePoints, type PointSet } from "../space/read";
import { oneSet, type OpenSearch } from "./exhaustive";
import { electAmongMatches, maxKeptPairs } from "./pair-list";

/** Writes each row's leader. A leader gets its own row. */
export function electInHalves(
  scratch: Scratch,
  set: PointSet,
  radius: Radius,
  open: OpenSearch,
  target: Ptr<"u32">,
): void {
  const { u32 } = scratch;
  const leaders = new Uint32Array(set.rows).map((_, row) => row);
  const isFree = (row: number): boolean => leaders[row] === row;

  /** Runs a search that may write, for each of the rows, the index of its leader among them. */
  const adopt = (rows: Uint32Array, search: (found: Ptr<"u32">) => boolean): boolean =>
    scratch.frame(() => {
      const found = u32.reserveFilled(rows.length, 0xff);
      if (!search(found)) return false;
      u32.view(found, rows.length).forEach((leader, at) => {
        if (leader < at) leaders[rows[at]] = rows[leader];
      });
      return true;
    });

  const elect = (rows: Uint32Array): void => {
    if (rows.length === 0) return;
    const isDone = adopt(rows, (found) => {
      const part = rows.length === set.rows ? set : takePoints(set, rows);
      return electAmongMatches(scratch, part, open(oneSet(part)).matches(radius), found, maxKeptPairs(set));
    });
    if (isDone) return;
    const [earlier, later] = [rows.subarray(0, rows.length >> 1), rows.subarray(rows.length >> 1)];
    elect(earlier);
    const elected = earlier.filter(isFree);
    adopt(Uint32Array.from([...elected, ...later]), (found) => {
      const { pairs, next } = open({ queries: takePoints(set, elected), targets: takePoints(set, later) }).matches(
        radius,
      );
      for (let count; (count = next()) > 0;) clusterKernels(scratch).keepEarliest(pairs, count, found);
      return true;
    });
    elect(later.filter(isFree));
  };
  elect(leaders.slice());
  u32.write(target, leaders, 0, set.rows);
}
