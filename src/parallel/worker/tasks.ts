// Every task that a call may pass to `parallelFor`. A function cannot be posted, so threads name it by its index here.

import { buildParts } from "../../hash/perfect/build";
import { chooseBuckets, codeChunkByTable, gatherLabels, labelBuckets, labelByOffset } from "../../keys/code-words";
import { labelsToCodes, scatterToBuckets, translateChunk } from "../../keys/code-words";
import { countByCode, scatterByCode } from "../../keys/counting-sort";
import { loadChunkOfDigits } from "../../sort/rows";
import { gatherChunkOfPoints, writeChunkOfPoints } from "../../points/space/block";
import { compareChunkOfBits } from "../../points/bits/search";
import { normalizeChunkOfPoints } from "../../points/space/cosine";
import { placeChunkOnGlobe } from "../../points/space/globe";
import { keyPoints, scatterKeys, sortBucketsBySlot } from "../../points/grid/grid";
import { findMeetings, visitCells } from "../../points/grid/sieve";
import { sweepChunk } from "../../points/grid/sweep";
import { fillHead } from "../../points/scan/head";
import { closeBlock, meetBlocks } from "../../points/scan/nearest";
import { roundChunk, writeNarrowChunk } from "../../points/scan/vectors";
import { listPanels } from "../../points/scan/within";
import { growSubtree, invertChunk } from "../../points/tree/build";
import { countChunk } from "../../points/tree/count";
import { findBorders, findCores } from "../../points/tree/dbscan";
import { linkChunk } from "../../points/tree/link";
import { fillSlab } from "../../points/tree/lists";
import { findNearestOfChunk, gatherChunkOfPage } from "../../points/tree/nearest";
import { gatherChunkOfSet } from "../../points/space/source";
import { recodeChunk } from "../../sort/sort";
import { countSplit, scatterSplit, sortSmallBuckets } from "../../sort/words";
import type { Chunk } from "../../wasm/chunks";
import type { Ptr } from "../../wasm/pointer";
import type { Scratch, Task } from "../../wasm/scratch";

export const TASKS: readonly Task<never>[] = [
  [copyChunkIn, copyChunkOut, fillChunk],
  [labelByOffset, codeChunkByTable, translateChunk, countByCode, scatterByCode],
  [chooseBuckets, scatterToBuckets, labelBuckets, gatherLabels, labelsToCodes],
  [recodeChunk, loadChunkOfDigits, countSplit, scatterSplit, sortSmallBuckets],
  [writeChunkOfPoints, placeChunkOnGlobe, normalizeChunkOfPoints, gatherChunkOfPoints],
  [compareChunkOfBits],
  [gatherChunkOfSet, visitCells, findMeetings],
  [keyPoints, scatterKeys, sortBucketsBySlot, sweepChunk],
  [countChunk, fillSlab, linkChunk, findCores, findBorders, findNearestOfChunk],
  [growSubtree, invertChunk, gatherChunkOfPage],
  [writeNarrowChunk, roundChunk, fillHead, listPanels, meetBlocks, closeBlock],
  [buildParts],
].flat();

// The chunks of a large copy or fill are ranges of bytes.

interface Copy {
  readonly block: Ptr<"u8">;
  readonly bytes: Uint8Array;
}

export function copyChunkIn({ u8 }: Scratch, { block, bytes }: Copy, { start, end }: Chunk): void {
  u8.view(block, end).set(bytes.subarray(start, end), start);
}

export function copyChunkOut({ u8 }: Scratch, { block, bytes }: Copy, { start, end }: Chunk): void {
  bytes.set(u8.view(block, end).subarray(start), start);
}

export function fillChunk(
  scratch: Scratch,
  { block, byte }: { block: Ptr<"u8">; byte: number },
  { start, end }: Chunk,
): void {
  scratch.fillBytes(scratch.u8.from(block, start), end - start, byte);
}
