// The closest pair in a tree.

import { Closest, Radii } from "../../../build/points";
import type { Scratch } from "../../wasm/scratch";
import { keepClosestOfBatch, readClosest, type Outcome } from "../results/closest";
import { placeRadii } from "../space/radius";
import type { PointTree } from "./build";
import { treeMatches } from "./list";

/**
 * The radius shrinks as closer pairs turn up. Each leaf is first searched by itself, since a pair that is far closer
 * than all others nearly always shares one.
 */
export function closestInTree(scratch: Scratch, tree: PointTree, radius: number): Outcome {
  const best = scratch.place(Closest, { distance: radius });
  const radii = placeRadii(scratch, radius);
  for (const staysInLeaf of [true, false]) {
    const matches = treeMatches(scratch, tree, radii, { staysInLeaf });
    while (keepClosestOfBatch(scratch, matches, best)) {
      const distance = scratch.getField(Closest, best, "distance");
      if (distance === 0) return "repeats";
      scratch.f64.set(scratch.getField(Radii, radii, "values"), 0, distance);
    }
  }
  return readClosest(scratch, best);
}
