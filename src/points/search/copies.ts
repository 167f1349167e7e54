// Points that are in one place, and the closest pair of those that are not.

import type { TypedArray } from "../../input/arrays";
import { codeNumbers } from "../../keys/code-numbers";
import { findFirstRows, type Coding } from "../../keys/coding";
import type { Random } from "../../random";
import type { Scratch } from "../../wasm/scratch";
import { closestOf, type ClosestPair } from "../results/closest";
import { loadPoints, readAxes, type PointBlock } from "../space/block";
import { isLoadedAsGiven, takePoints, type PointSet } from "../space/read";
import { findMatches } from "./choose";
import { findClosest } from "./sampling";

/** Gives one code to points that are at distance 0. */
export function codePlaces(scratch: Scratch, set: PointSet, random: Random): Coding {
  if (isLoadedAsGiven(set)) return codeNumbers(scratch, set, random);
  // Different coordinates may name one place, as at a pole, a period apart or along one ray. Once loaded, they are equal.
  return codeLoaded(scratch, set, random, (block) => readAxes(scratch, block));
}

function codeLoaded(
  scratch: Scratch,
  set: PointSet,
  random: Random,
  read: (block: PointBlock) => TypedArray[],
): Coding {
  const parts = scratch.frame(() => read(loadPoints(scratch, set))).map((values) => ({ values, width: 1 }));
  return codeNumbers(scratch, { rows: set.rows, dimensions: parts.length, parts }, random);
}

/** The closest pair at a distance above 0. Ties go to the least rows, so the first point in each place stands for all. */
export function closestApart(scratch: Scratch, set: PointSet, random: Random): ClosestPair | null {
  const firstRowsOf = (coding: Coding): Uint32Array => scratch.u32.read(findFirstRows(scratch, coding), coding.count);
  const places = codePlaces(scratch, set, random);
  let rows = firstRowsOf(places);
  let best = scratch.frame(() => findClosest(scratch, takePoints(set, rows), random)) as ClosestPair | null;
  if (best && set.isGlobe) {
    // Angles that differ by a few nanometres may share a place, and yet differ in their distances to other places.
    const readAll = (block: PointBlock): TypedArray[] =>
      readAxes(scratch, { ...block, isWide: Array(block.stride).fill(false) });
    const angles = codeLoaded(scratch, set, random, readAll);
    if (angles.count > places.count) {
      rows = firstRowsOf(angles);
      const placeOf = (at: number): number => scratch.u32.get(places.codes, rows[at]);
      best = closestAcross(scratch, takePoints(set, rows), best.distance, placeOf, random);
    }
  }
  return best && { i: rows[best.i], j: rows[best.j], distance: best.distance };
}

/** The closest pair within a radius whose points are in different places. */
function closestAcross(
  scratch: Scratch,
  set: PointSet,
  radius: number,
  placeOf: (row: number) => number,
  random: Random,
): ClosestPair | null {
  const { u32 } = scratch;
  const matches = findMatches(scratch, loadPoints(scratch, set), radius, random);
  const placeAt = (at: number): number => placeOf(matches.rows ? u32.get(matches.rows, at) : at);
  const next = (): number => {
    let kept = 0;
    for (let count; kept === 0 && (count = matches.next()) > 0;) {
      const pairs = u32.view(matches.pairs, 2 * count);
      for (let at = 0; at < pairs.length; at += 2) {
        if (placeAt(pairs[at]) !== placeAt(pairs[at + 1])) pairs.copyWithin(2 * kept++, at, at + 2);
      }
    }
    return kept;
  };
  return closestOf(scratch, { ...matches, next }, radius);
}
