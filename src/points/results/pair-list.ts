// Lists a stream of pairs, as they come or in the order of their rows.

import { pointKernels } from "../../../build/points";
import type { Fresh } from "../../input/arrays";
import { sortWords, WordSorter } from "../../sort/words";
import { reinterpret, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { PointBlock } from "../space/block";
import type { PointSet } from "../space/read";
import { pointTuning } from "../tuning";
import type { PairStream } from "./matches";
import type { PairsQuery } from "./pairs-query";
import { allocateResult } from "./reuse";

/** What sorting needs to know of the points. Those of a block must be done with, since it may write over them. */
type Sorted = PointBlock | { readonly rows: number };

/** These take 512 MiB. */
const MAX_KEPT_PAIRS = 2 ** 26;

/** The most pairs that a call keeps on the way to a small answer. With long vectors, it may keep more a point. */
export function maxKeptPairs({ rows, dimensions }: PointSet): number {
  const wanted = rows * Math.max(pointTuning.keptPairsPerPoint, dimensions / 32);
  return Math.min(Math.max(wanted, pointTuning.minLoadPairs), MAX_KEPT_PAIRS);
}

/** Pairs as `[i0, j0, i1, j1, ...]`. The list grows at the top of scratch memory, so it must be reserved last. */
export class PairList {
  readonly pairs: Ptr<"u32">;
  length = 0;

  /** With a `split`, only pairs across it are kept, and `j` counts from it. Otherwise `i < j`. */
  constructor(
    private readonly scratch: Scratch,
    private readonly matches: PairStream,
    private readonly split = 0,
  ) {
    this.pairs = scratch.u32.reserve(0);
  }

  /** Takes in the next batch. Returns false if there was none. `keepsOrder` leaves each pair as it comes. */
  grow(keepsOrder = false): boolean {
    const { scratch, split } = this;
    const { pairs, rows, next } = this.matches;
    const count = next();
    scratch.u32.resize(this.pairs, 2 * (this.length + count));
    const added = scratch.u32.from(this.pairs, 2 * this.length);
    if (keepsOrder) scratch.u32.copy(added, pairs, 2 * count);
    else pointKernels(scratch).orientPairs(pairs, count, rows, added);
    this.length += split ? pointKernels(scratch).keepAcross(added, count, split) : count;
    return count > 0;
  }

  /** Adds each pair once more, the other way round. */
  mirror(): void {
    const { scratch, length } = this;
    scratch.u32.resize(this.pairs, 2 * (this.length *= 2));
    const added = scratch.u32.from(this.pairs, 2 * length);
    scratch.u32.copy(added, this.pairs, 2 * length);
    pointKernels(scratch).unrankPairs(reinterpret(added), length, 0);
  }

  /** Sorts by `(i, j)`. A block's memory serves as the spare copy, if it is large enough. */
  sort(points: Sorted): this {
    const { scratch, length } = this;
    const words = reinterpret<"u64">(this.pairs);
    const spareBits = Math.clz32(points.rows);
    pointKernels(scratch).rankPairs(words, length, spareBits);
    if (!("stride" in points) || length > points.rows * points.stride) sortWords(scratch, "u64", words, length);
    else new WordSorter(scratch, "u64").sort(words, reinterpret(points.coordinates), length);
    pointKernels(scratch).unrankPairs(words, length, spareBits);
    return this;
  }

  read(reuse?: Uint32Array): Fresh<Uint32Array> {
    const result = allocateResult(Uint32Array, 2 * this.length, reuse);
    this.scratch.u32.read(this.pairs, result.length, result);
    return result;
  }
}

/** The matches as `[i0, j0, i1, j1, ...]`. `split` is as in `PairList`. */
export function listMatches(
  scratch: Scratch,
  points: Sorted,
  matches: PairStream,
  { allowance, isSorted, reuse }: PairsQuery,
  split = 0,
): Fresh<Uint32Array> {
  const list = new PairList(scratch, matches, split);
  while (list.grow()) if (list.length > allowance.most) throw allowance.refuse();
  if (isSorted) list.sort(points);
  return list.read(reuse);
}

/**
 * Lets each row in turn lead its matches that are still free, as `claimFollowers` says. Returns false, and writes
 * nothing, if the matches are more than `most`.
 */
export function electAmongMatches(
  scratch: Scratch,
  points: Sorted,
  matches: PairStream,
  leaders: Ptr<"u32">,
  most = Infinity,
): boolean {
  const list = new PairList(scratch, matches);
  while (list.grow()) if (list.length > most) return false;
  pointKernels(scratch).claimFollowers(leaders, list.sort(points).pairs, list.length);
  return true;
}

/** Turns each pair around, in place, and may sort them anew. As a word, a pair already has its second row on top. */
export function transposePairs(scratch: Scratch, pairs: Fresh<Uint32Array>, isSorted: boolean): Fresh<Uint32Array> {
  const words = reinterpret<"u64">(scratch.u32.reserveCopy(pairs));
  if (isSorted) sortWords(scratch, "u64", words, pairs.length / 2);
  pointKernels(scratch).unrankPairs(words, pairs.length / 2, 0);
  scratch.u32.read(reinterpret(words), pairs.length, pairs);
  return pairs;
}
