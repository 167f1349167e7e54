// Thins out points among which near pairs are rare. `assembly/points/grid/sieve.ts` says how one round works.

import { EDGE_WINDOW, pointKernels, TAG_AXES } from "../../../build/points";
import { sortKernels } from "../../../build/sort";
import type { Random } from "../../random";
import { sortWords } from "../../sort/words";
import { pointTuning } from "../tuning";
import { portionOf, type Chunk } from "../../wasm/chunks";
import { reinterpret, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import { type PointBlock } from "../space/block";
import { gatherSource, loadSource, readRows, sampleSpacing, type Source } from "../space/source";
import { fitCells, keyBatchRows, writeKeys, type CellLayout } from "./cells";

const STEP_BITS = 8;

/** In cells under 2^this radii wide, a point would visit too many. */
const MIN_WIDTH_BITS = 2;

/** About one visit in this many shares its flags with another cell. A sparser filter takes longer to clear. */
const FLAG_PAIRS_PER_VISIT = 16;

/** Scattering to more buckets than 2^this would overrun the processor's address-translation cache. */
const MAX_BUCKET_BITS = 9;

/** A bucket has room for this many times its expected visits, and a few more. */
const BUCKET_ROOM = 1.2;
const BUCKET_SPARE_VISITS = 64;

/** The buckets are checked for overflow once in this many batches. */
const UNCHECKED_BATCHES = 2;

/** Cells may be unlucky, as when an edge runs along a plane of points. If this many fail, it is a crowd. */
const MAX_FAILURES = 2;

/** A round is given up if it keeps more than this fraction of the points... */
const MAX_SURVIVAL = 0.6;

/** ...and is not begun if it keeps more than this fraction of a sample. */
const MAX_SAMPLE_SURVIVAL = 0.3;

interface Round {
  readonly source: Source;
  readonly layout: CellLayout;
  readonly bucketBits: number;
  readonly filterBits: number;
  /** Each chunk has a region for each bucket. A region has room for `room` visits, and its cursor is an address. */
  readonly visits: Ptr<"u64">;
  readonly room: number;
  readonly cursors: Ptr<"u32">;
  /** The length of `list`, which has room for `maxLength` rows. */
  readonly length: Ptr<"u32">;
  readonly list: Ptr<"u32">;
  readonly maxLength: number;
}

export interface Sieved {
  readonly survivors: PointBlock;
  /** The row that a survivor had in the source. */
  originalRow(row: number): number;
}

/** The sieve needs a place in the tag for every axis, and its cells do not wrap around. */
export function suitsSieve({ dimensions, isPeriodic }: PointBlock): boolean {
  return dimensions <= TAG_AXES && !isPeriodic;
}

/**
 * Keeps, in order, every point that has another within `radius` along all axes, and few others.
 * It is tuned for a radius within which `sample` has no more than its closest pair.
 */
export function sieve(scratch: Scratch, source: Source, sample: PointBlock, radius: number, random: Random): Sieved {
  const { dimensions } = sample;
  const likelyPairs = sampleSpacing(source) ** 2;
  const axes = [...sample.isWide.keys()];
  const rounds: Ptr<"u32">[] = [];
  let failures = 0;
  while (source.rows >= pointTuning.minSievePoints && failures < MAX_FAILURES) {
    // Wider cells take fewer visits, but leave fewer points alone. This width balances the two.
    const bestWidthBits = Math.round(Math.log2(source.rows / likelyPairs / 2) / (dimensions + 1));
    const stepsPerRadius = 2 ** (STEP_BITS - Math.min(Math.max(bestWidthBits, MIN_WIDTH_BITS), STEP_BITS));
    const cells = { radius, stepsPerRadius, stepBits: STEP_BITS, axes, multipliers: axes.map(() => random.next() | 1) };
    const layout = fitCells(scratch, sample, cells, random);
    const needsTrial = rounds.length === 0 && source.rows >= pointTuning.minStreamedPoints;
    const trial = { ...sample, rows: sample.rows >> 1 };
    const isPromising = !needsTrial || scratch.frame(() => sieveOnce(scratch, trial, layout, MAX_SAMPLE_SURVIVAL));
    const kept = isPromising && scratch.attempt(() => sieveOnce(scratch, source, layout, MAX_SURVIVAL));
    if (!kept) {
      failures++;
      continue;
    }
    rounds.push(kept.list);
    source = gatherSource(scratch, source, kept.list, kept.rows, sample.magnitude);
  }
  return {
    survivors: loadSource(scratch, source),
    originalRow: (row) => rounds.reduceRight((index, list) => scratch.u32.get(list, index), row),
  };
}

/** The rows that one round keeps, at the top of scratch memory. */
function sieveOnce(
  scratch: Scratch,
  source: Source,
  layout: CellLayout,
  maxSurvival: number,
): { list: Ptr<"u32">; rows: number } | undefined {
  const visitsPerPoint = (1 + layout.stepsPerRadius / 2 ** STEP_BITS) ** layout.axes.length;
  const expected = source.rows * visitsPerPoint;
  const maxLength = Math.floor(maxSurvival * source.rows);
  const list = scratch.u32.reserve(maxLength);
  const length = scratch.frame(() => {
    const chunks = scratch.split(source.rows);
    const bucketBits = Math.min(
      Math.max(Math.round(Math.log2(expected / pointTuning.bucketVisits)), 1),
      MAX_BUCKET_BITS,
    );
    const hashBits = Math.min(Math.round(Math.log2(2 * FLAG_PAIRS_PER_VISIT * (expected + BUCKET_SPARE_VISITS))), 32);
    const regions = chunks.length << bucketBits;
    const room = Math.ceil((BUCKET_ROOM * expected) / regions + BUCKET_SPARE_VISITS);
    const spare = Math.min(UNCHECKED_BATCHES * keyBatchRows(), source.rows) << layout.axes.length;
    const round: Round = {
      source,
      layout,
      bucketBits,
      filterBits: hashBits - bucketBits,
      visits: scratch.u64.reserve(regions * room + spare),
      room,
      cursors: scratch.u32.reserve(regions),
      length: scratch.u32.reserveFilled(1, 0),
      list,
      maxLength,
    };
    const fits = !scratch.parallelFor(visitCells, round, chunks).includes(0);
    return fits && !scratch.parallelFor(findMeetings, round, chunks).includes(0)
      ? scratch.u32.get(round.length, 0)
      : -1;
  });
  if (length < 0) return undefined;
  sortWords(scratch, "u32", list, length);
  const rows = pointKernels(scratch).dropRepeatedRows(list, length);
  scratch.u32.resize(list, rows);
  return { list, rows };
}

/** Returns 1, or 0 if a region overflowed. That spoils the ones after it, and may run into spare room past the last. */
export function visitCells(scratch: Scratch, round: Round, { index, start, end }: Chunk): number {
  const { source, layout, bucketBits, room, cursors } = round;
  const { multipliers, stepsPerRadius } = layout;
  const { fillWithIndices, crossEdges, nameVisitors } = pointKernels(scratch);
  const regions = Array.from({ length: 1 << bucketBits }, (_, bucket) => (index << bucketBits) + bucket);
  const overflows = (): boolean => regions.some((region) => sizeOf(scratch, round, region) > room);
  for (const region of regions) scratch.u32.set(cursors, region, visitsOf(scratch, round, region));

  const step = Math.min(keyBatchRows(), end - start);
  const buffer = scratch.f64.reserve(layout.block.stride * step);
  const keys = scratch.u64.reserve((step << multipliers.length) + EDGE_WINDOW);
  const rows = scratch.u32.reserve(step << multipliers.length);
  fillWithIndices(rows, step);
  for (let batch = 1; start < end; start += step, batch++) {
    let length = Math.min(step, end - start);
    writeKeys(scratch, layout, readRows(scratch, source, start, length, buffer), length, keys);
    multipliers.forEach((multiplier, axis) => {
      length = crossEdges(keys, rows, length, (2 ** STEP_BITS - stepsPerRadius) << (STEP_BITS * axis), multiplier);
    });
    nameVisitors(keys, rows, length, start);
    sortKernels(scratch).scatter64(keys, length, 64 - bucketBits, bucketBits, scratch.u32.from(cursors, regions[0]));
    if (batch % UNCHECKED_BATCHES === 0 && overflows()) return 0;
  }
  return overflows() ? 0 : 1;
}

function visitsOf(scratch: Scratch, { visits, room }: Round, region: number): Ptr<"u64"> {
  return scratch.u64.from(visits, room * region);
}

function sizeOf(scratch: Scratch, round: Round, region: number): number {
  return (scratch.u32.get(round.cursors, region) - visitsOf(scratch, round, region)) / scratch.u64.size;
}

/** Lists the points that meet another in the chunk's portion of the buckets. Returns 1, or 0 if the list is full. */
export function findMeetings(scratch: Scratch, round: Round, chunk: Chunk): number {
  const { bucketBits, filterBits } = round;
  const { countVisits, listMeetings } = pointKernels(scratch);
  const [shift, mask, filterWords] = [
    64 - bucketBits - filterBits,
    2 ** filterBits - 2,
    Math.ceil(2 ** filterBits / 32),
  ];
  const filter = scratch.u32.reserve(filterWords);
  const [firstBucket, endBucket] = portionOf(chunk, 1 << bucketBits);
  for (let bucket = firstBucket; bucket < endBucket; bucket++) {
    scratch.u32.fill(filter, filterWords, 0);
    for (let region = bucket; region < chunk.count << bucketBits; region += 1 << bucketBits) {
      countVisits(visitsOf(scratch, round, region), sizeOf(scratch, round, region), shift, mask, filter);
    }
    for (let region = bucket; region < chunk.count << bucketBits; region += 1 << bucketBits) {
      const visits = visitsOf(scratch, round, region);
      const rows = reinterpret<"u32">(visits);
      const count = listMeetings(visits, sizeOf(scratch, round, region), shift, mask, filter, rows);
      const place = Atomics.add(scratch.u32.all, scratch.u32.indexOf(round.length), count);
      if (place + count > round.maxLength) return 0;
      scratch.u32.copy(scratch.u32.from(round.list, place), rows, count);
    }
  }
  return 1;
}
