// The thresholds that choose between the paths of the point calls. As in `src/tuning.ts`, none changes an answer.

/** Some bundlers would keep an unused object for the sake of one power in it, so the numbers are written out. */
export const pointTuning = {
  /** Up to this many points, measuring every pair is quicker than laying a grid. */
  bruteForcePoints: 32,
  /**
   * One point in this many is sampled, or fewer of a large set. About its square is how many pairs are closer than the
   * sample's closest.
   */
  sampleSpacing: 8,
  /** This many points are always sampled, since they may well lie in far fewer dimensions than they have. */
  alwaysSampledPoints: 65_536,
  /** Fewer points than this are not worth sieving. */
  minSievePoints: 256,
  /** Fewer points than this are copied in whole, and sieved without a trial on the sample. */
  minStreamedPoints: 32_768,
  /** The visits that the sieve aims to scatter to one bucket. */
  bucketVisits: 65_536,
  /** Pairs that the classic algorithms measure at a time. */
  batchPairs: 2048,
  /** Windows of a grid that are compared before their candidates are measured. */
  batchWindows: 1024,
  /** Pairs that the threads of a pool find before they stop to hand them over. */
  jointBatchPairs: 262_144,
  /** A grid is sorted in buckets of 2^this slots, so that each bucket's counts and points stay in cache. */
  bucketSlotBits: 13,
  /** Pairs that share a slot, for each point, above which a tree is quicker than a grid at counting pairs... */
  maxCollisions: 0.9,
  /** ...at listing them in order... */
  maxListedCollisions: 1.6,
  /** ...at listing them in any order... */
  maxUnsortedCollisions: 4,
  /** ...and at linking chains. */
  maxLinkedCollisions: 2,
  /** Collisions for each point above which one more axis pays for tripling a grid's runs... */
  crowdedCollisions: 2.5,
  /** ...unless it leaves more than this fraction of them. */
  maxCollisionsLeft: 0.8,
  /** A tree costs more with each dimension past three, so a grid may have up to this many times the collisions. */
  maxCollisionFactor: 16,
  /** A grid is tried on a sample first, if that would take at most one point in this many. */
  minGridSampleSpacing: 8,
  /** Where one set has under one in this many of all points, `pairsBetween` searches the other from it. */
  lopsidedRows: 16,
  /** Cropping the larger to the surroundings of the smaller is given up once it keeps over one point in this many. */
  minCropThinning: 16,
  /** Fewer points than this are clustered without a look for copies. */
  minSampledCopies: 16_384,
  /** The iterator finds at least this many pairs each time that it builds its search. */
  minLoadPairs: 1_048_576,
  /** Grouping a string of bits under a mask costs as much as comparing it with this many others. */
  groupingCost: 32,
  /** The strings of bits for each bucket of such a grouping. */
  bucketEntries: 2,
  /** The comparisons of two words that are made between two reports of progress. */
  sliceCost: 67_108_864,
  /** Up to this many pairs for each point, a call that passes over them twice keeps them in place of searching again. */
  keptPairsPerPoint: 16,
  /** The most points in a leaf of the tree, copies aside. */
  leafPoints: 48,
  /** Leaves are a third of that size past `maxBatchedDimensions`, and up to this many. */
  maxSmallLeafDimensions: 24,
  /** In fewer dimensions than this, the queries of a leaf always gain by sharing their candidates. */
  minSplitDimensions: 5,
  /** The coordinates of the candidates in one batch of a tree. */
  batchCoordinates: 12_288,
  /** The words of matches that a walk lists before it stops to check their number. */
  slabWords: 4_194_304,
  /** The entries of lists that are put in order at a time. */
  pageEntries: 4096,
  /** The entries of `nearest` that the threads of a pool put in order at a time. */
  jointPageEntries: 2_097_152,
  /** `nearest` answers whole groups of queries if k is below this... */
  maxBatchedNearest: 64,
  /** ...the dimensions are at most this... */
  maxBatchedDimensions: 5,
  /** A spanning tree starts from this many neighbours of each point, or from more if its core distances need them. */
  minSpanningNeighbors: 4,
  /** It keeps no more than this many of them. */
  maxSpanningNeighbors: 8,
  /** Its rounds go by those neighbours alone until one leaves more than this share of the components. */
  minUnsearchedShare: 0.6,
  /** Up to this many dimensions it always takes the k-d tree, since a scan would need several passes. */
  maxUnscannedSpanDimensions: 8,
  /** ...and there is a query for this many points. */
  maxTargetsPerQuery: 16,
  /** A batch for the k nearest is meant to hold this many standard deviations more than k around each query. */
  headroom: 3,
  /** A scan of fewer queries or targets than this compares all axes, without a trial of fewer... */
  minHeadQueries: 200,
  /** ...and so does one in which fewer are expected to cost over this fraction of that. */
  maxHeadCost: 0.9,
  /** The 16-bit values in a scan's block of targets, which stays in the second-level cache... */
  scanBlockValues: 196_608,
  /** ...and its most rows. */
  maxScanBlockRows: 2048,
  /** A scan hands over its pairs once it has this many. */
  scanBatchPairs: 4096,
  /** For a spanning tree, an exhaustive search lists this many neighbours more than the core distances need... */
  spareNeighbors: 6,
  /** ...unless those alone need more entries than this. */
  maxCoreEntries: 8_388_608,
  /** In fewer dimensions than this, a grid or a tree is always quicker than the scan... */
  minScanDimensions: 5,
  /** ...and so it is for fewer pairs of a query and a point than this. */
  minScanPairs: 4096,
  /** The points of the first sample on which a tree is tried, to choose between it and the scan. */
  firstTrialPoints: 64,
  /** No sample is tried that would take over this fraction of the quicker search's time. */
  maxTrialShare: 0.04,
  /** The scan is taken if it is foretold to need under this many times as long as the tree. */
  maxScanCost: 1,
};
