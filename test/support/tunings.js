import { afterAll, beforeAll, describe } from "vitest";
import { readThresholds, setThresholds } from "../../src/tuning";

/** Low enough that a few hundred rows take the paths meant for millions. */
export const LOWERED = {
  blockBytes: 64,
  minChunkRows: 16,
  jointBatchPairs: 8,
  minSecretRows: 4,
  minRangeRows: 4,
  trialKeys: 16,
  maxTableKeys: 64,
  bucketRows: 8,
  minCopyRows: 0,
  copiedBytesPerKey: 0,
  insertionWords: 4,
  bucketWords: 64,
  splitBits: 3,
  networkBits: 5,
  surplusBits: 0,
  minSketchRows: 24,
  maxFewStrings: 4,
  minRecentRows: 8,
  recentBytes: 256,
  minDictionaryRows: 8,
  minDictionaryLength: 2,
  bruteForcePoints: 4,
  sampleSpacing: 3,
  minSievePoints: 8,
  minStreamedPoints: 24,
  bucketVisits: 16,
  maxCollisions: 0.1,
  maxListedCollisions: 0.1,
  maxUnsortedCollisions: 0.1,
  maxLinkedCollisions: 0.1,
  minGridSampleSpacing: 1,
  lopsidedRows: 4,
  minSampledCopies: 16,
  batchCoordinates: 48,
  slabWords: 64,
  pageEntries: 8,
  jointPageEntries: 200,
  minLoadPairs: 8,
  groupingCost: 0.25,
  sliceCost: 500,
  keptPairsPerPoint: 2,
  leafPoints: 4,
  maxBatchedNearest: 6,
  maxTargetsPerQuery: 4,
  headroom: 0.25,
  minScanDimensions: 4,
  maxUnscannedSpanDimensions: 3,
  minScanPairs: 64,
  firstTrialPoints: 8,
  maxTrialShare: 2,
  maxScanCost: 1e9,
  minHeadQueries: 16,
  maxHeadCost: 1e6,
  maxScanBlockRows: 24,
  scanBatchPairs: 8,
  spareNeighbors: 1,
  maxCoreEntries: 400,
  batchPairs: 4,
  batchWindows: 3,
  bucketSlotBits: 3,
};

/** Declares the tests of `body` twice: under the thresholds that ship, and under lowered ones. */
export function underEachTuning(body) {
  const defaults = readThresholds();
  describe("default thresholds", body);
  describe("lowered thresholds", () => {
    beforeAll(() => setThresholds(LOWERED));
    afterAll(() => setThresholds(defaults));
    body();
  });
}
