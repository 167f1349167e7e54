// Lists a stream of pairs in the order of their rows.

import { pointKernels } from "../../../build/points";
import type { Fresh } from "../../input/arrays";
import { sortWords, WordSorter } from "../../sort/words";
import { reinterpret, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { PointBlock } from "../space/block";
import type { Allowance } from "./allowance";
import type { Matches } from "./matches";

/** Pairs as words that sort by `(i, j)`. The list grows at the top of scratch memory, so it must be reserved last. */
export class PairList {
  readonly words: Ptr<"u64">;
  length = 0;
  /** The high bits that no row uses. */
  private readonly spareBits: number;

  /** With a `split`, only pairs across it are kept, and `j` counts from it. */
  constructor(
    private readonly scratch: Scratch,
    private readonly matches: Matches,
    rows: number,
    private readonly split = 0,
  ) {
    this.spareBits = Math.clz32(rows);
    this.words = scratch.u64.reserve(0);
  }

  /** Takes in the next batch. Returns false if there was none. */
  grow(): boolean {
    const { scratch, words, split } = this;
    const { pairs, rows, next } = this.matches;
    const count = next();
    if (rows) pointKernels(scratch).gather32(rows, pairs, 2 * count, pairs);
    const kept = split ? pointKernels(scratch).keepAcross(pairs, count, split) : count;
    scratch.u64.resize(words, this.length + kept);
    pointKernels(scratch).rankPairs(pairs, kept, split, this.spareBits, scratch.u64.from(words, this.length));
    this.length += kept;
    return count > 0;
  }

  /** The points must be done with: their memory serves as the sort's spare copy, if it is large enough. */
  sort({ coordinates, rows, stride }: PointBlock): this {
    const { scratch, words, length } = this;
    if (length > rows * stride) sortWords(scratch, "u64", words, length);
    else new WordSorter(scratch, "u64").sort(words, reinterpret(coordinates), length);
    return this;
  }

  /** Turns the words into `[i0, j0, i1, j1, ...]`, which ends the list. */
  toPairs(): Ptr<"u32"> {
    pointKernels(this.scratch).unrankPairs(this.words, this.length, this.spareBits);
    return reinterpret(this.words);
  }

  read(): Fresh<Uint32Array> {
    return this.scratch.u32.read(this.toPairs(), 2 * this.length);
  }
}

/** The matches as `[i0, j0, i1, j1, ...]`, sorted by `(i, j)`. It uses up `block`. `split` is as in `PairList`. */
export function listSorted(
  scratch: Scratch,
  block: PointBlock,
  matches: Matches,
  allowance: Allowance,
  split = 0,
): Fresh<Uint32Array> {
  const list = new PairList(scratch, matches, block.rows, split);
  while (list.grow()) if (list.length > allowance.most) throw allowance.refuse();
  return list.sort(block).read();
}

/** Lets each row in turn lead its matches that are still free, as `claimFollowers` says. It uses up `block`. */
export function electAmongMatches(scratch: Scratch, block: PointBlock, matches: Matches, leaders: Ptr<"u32">): void {
  const list = new PairList(scratch, matches, block.rows);
  while (list.grow());
  pointKernels(scratch).claimFollowers(leaders, list.sort(block).toPairs(), list.length);
}

/** Turns each pair around, and sorts them anew, in place. As a word, a pair already has its second row on top. */
export function transposePairs(scratch: Scratch, pairs: Fresh<Uint32Array>): Fresh<Uint32Array> {
  const words = reinterpret<"u64">(scratch.u32.reserveCopy(pairs));
  sortWords(scratch, "u64", words, pairs.length / 2);
  pointKernels(scratch).unrankPairs(words, pairs.length / 2, 0);
  scratch.u32.read(reinterpret(words), pairs.length, pairs);
  return pairs;
}
