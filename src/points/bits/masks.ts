// Chooses the masks to group by, such that any two points within the radius agree on all bits of at least one.
//
// Two points within r bits agree on one of r + 1 blocks. Where those are short, too many others do as well. Then d
// blocks at a time are joined into a part, and the two differ in fewer than d bits of some part. Each bit of a part
// gets a label, a nonzero vector of d bits. Fewer than d labels are all orthogonal to some nonzero vector, so there is
// a mask for each such vector, of the bits whose labels are not (Pham and Pagh's covering family, 2016). That makes
// 2^d - 1 masks in place of d, but each has over half of the part's bits.

import { bitKernels } from "../../../build/bits";
import type { Random } from "../../random";
import { reinterpret } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { Sides } from "../space/two-sets";
import { pointTuning } from "../tuning";
import { openPasses, sampleEntries, type Entries } from "./entries";

export interface MaskPlan {
  /** Each mask as halves of words. They are absent if comparing every pair is quicker. */
  readonly masks?: Int32Array;
  readonly passes: number;
  /** The expected time, in comparisons of two words. */
  readonly cost: number;
}

const MAX_DEPTH = 8;

/** The masks of a plan are much alike, so this many of them are tried on the sample. */
const TRIED_MASKS = 8;

/** How evenly a bit is set is judged from this many entries. */
const TALLIED_ENTRIES = 256;

/** The quickest plan, to judge by a sample. `share` is the fraction of all pairs that are wanted. */
export function planMasks(
  scratch: Scratch,
  sides: Sides<Entries>,
  radius: number,
  share: number,
  random: Random,
): MaskPlan {
  const { queries, targets } = sides;
  const isOneSet = queries === targets;
  const costOfAll = share * queries.count * targets.count * targets.width;
  const costOfPass = pointTuning.groupingCost * (targets.count + (isOneSet ? 0 : queries.count)) * targets.width;
  let best: MaskPlan = { passes: 1, cost: costOfAll };
  if ((radius + 1) * costOfPass >= best.cost || radius >= 64 * targets.width) return best;

  return scratch.frame(() => {
    const sampled = sampleEntries(scratch, targets, random);
    const sample = { targets: sampled, queries: isOneSet ? sampled : sampleEntries(scratch, queries, random) };
    const bits = rankBits(scratch, sampled);
    for (let depth = 1; depth <= Math.min(radius + 1, MAX_DEPTH); depth++) {
      const masks = coveringMasks(bits, radius + 1, depth);
      const passes = masks.length / (2 * targets.width);
      if (passes * costOfPass >= best.cost) break;
      const chance = scratch.frame(() => chanceOfMeeting(scratch, sample, masks, passes, random));
      const cost = passes * (costOfPass + chance * costOfAll);
      if (cost < best.cost) best = { masks, passes, cost };
    }
    return best;
  });
}

/** The numbers of the bits, from the most evenly set to the constant. Dealt in that order, all masks get good ones. */
function rankBits(scratch: Scratch, { words, count, width }: Entries): number[] {
  const leanings = new Int32Array(64 * width);
  for (let entry = 0; entry < count; entry += Math.ceil(count / TALLIED_ENTRIES)) {
    const halves = scratch.u32.indexOf(reinterpret(words)) + 2 * entry * (width + 1);
    const { all } = scratch.u32;
    for (let bit = 0; bit < leanings.length; bit++) leanings[bit] += 2 * ((all[halves + (bit >> 5)] >> bit) & 1) - 1;
  }
  return Array.from(leanings.keys()).sort((a, b) => Math.abs(leanings[a]) - Math.abs(leanings[b]));
}

/** Deals the bits to the blocks, and the blocks to parts of at most `depth`. */
function coveringMasks(bits: readonly number[], blocks: number, depth: number): Int32Array {
  const parts = Math.ceil(blocks / depth);
  const masks: number[] = [];
  for (let part = 0; part < parts; part++) {
    const own = bits.filter((_, rank) => (rank % blocks) % parts === part);
    const vectors = 2 ** Math.ceil((blocks - part) / parts) - 1;
    for (let vector = 1; vector <= vectors; vector++) {
      const mask = new Int32Array(bits.length / 32);
      own.forEach((bit, rank) => (mask[bit >> 5] |= parityOf(vector & (1 + (rank % vectors))) << bit));
      for (const half of mask) masks.push(half);
    }
  }
  return Int32Array.from(masks);
}

function parityOf(bits: number): number {
  return bits && 1 ^ parityOf(bits & (bits - 1));
}

/** The fraction of the pairs that meet under a mask, on average. */
function chanceOfMeeting(
  scratch: Scratch,
  sample: Sides<Entries>,
  masks: Int32Array,
  passes: number,
  random: Random,
): number {
  const { queries, targets } = sample;
  const { pass, groupUnder } = openPasses(scratch, sample, masks, random.next());
  const selves = queries === targets ? queries.count : 0;
  const tried = Math.min(passes, TRIED_MASKS);
  let meetings = 0;
  for (let trial = 0; trial < tried; trial++) {
    groupUnder(Math.floor((trial * passes) / tried));
    meetings += bitKernels(scratch).countMeetings(pass, queries.count) - selves;
  }
  return meetings / tried / Math.max(1, queries.count * targets.count - selves);
}
