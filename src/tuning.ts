import { pointTuning } from "./points/tuning";

/**
 * Thresholds that choose between paths. None changes an answer. They are not exported from the package, and are
 * mutable only so that tests can lower them and reach every path with small inputs.
 */
export const tuning = {
  /** Bytes that pass through a kernel at a time: few enough to stay in the first-level cache. A multiple of 32. */
  blockBytes: 16_384,

  /** Fewer keys than this are hashed with a fixed seed. Keys crafted against it cost some 2,000 probes in all. */
  minSecretRows: 64,
  /** Fewer keys than this go straight to a table, since looking for a narrow range would cost more than it saves. */
  minRangeRows: 256,
  /** How many keys a table takes before the rate of repeats is trusted to say how many more will come. */
  trialKeys: 16_384,
  /**
   * The most keys in one table. Past this it leaves the cache, and partitioning is quicker. It must hold a block of
   * words and the distinct words of a bucket, or grouping would try new seeds without end.
   */
  maxTableKeys: 262_144,
  /** The rows that a partition of keys aims to put in each bucket. */
  bucketRows: 4096,
  /** Fewer strings than this go to a Map, since sampling would cost more than it saves. Fewer records get no trie. */
  minSketchRows: 16_384,
  /** Short strings go to a Map if a sample holds no more distinct ones than this. */
  maxFewStrings: 512,
  /** A Map compares a longer string with its key more slowly than a sketch finds it. */
  maxShortLength: 12,
  /** A new key costs a trie about as much as this many known ones. With fewer rows for each key, it gives up. */
  minRowsPerKey: 16,
  /** Fewer wide rows than this are not worth a cache of recent ones... */
  minRecentRows: 16_384,
  /** ...which takes at most this many bytes, to stay in the second-level cache. */
  recentBytes: 768 * 1024,
};

/** The thresholds of sorting. */
export const sortTuning = {
  /** Up to this many words, insertion is quicker than radix passes. It must be at least 4, to fill a vector. */
  insertionWords: 24,
  /** The most words that are sorted without being split first. With their spare copy they stay in cache. */
  bucketWords: 262_144,
  /** A pass splits words into about 2^this buckets. With more, it would write to too many places at once. */
  splitBits: 9,
  /** A bucket of under 2^this words may get one pass and a sorting network. At most 15, for the digit to fit. */
  networkBits: 15,
  /** A bucket is sorted on this many bits more than its length has, which leaves few words to insertion. */
  surplusBits: 6,
  /** JavaScript strings are searched for repeats before they are sorted if there are this many... */
  minDictionaryRows: 4096,
  /** ...and they are this long on average. */
  minDictionaryLength: 16,
  /** So many strings are likely to come twice in a sample if the average one has about four copies. */
  minRepeatedStrings: 16,
};

/** The thresholds of `semisort/hash`. */
export const hashTuning = {
  /** A batch pays for copying an IntMap into Wasm if it has this many rows... */
  minCopyRows: 64,
  /** ...and one more for this many entries of the map's capacity. */
  entriesPerCopyRow: 32,
  /** A batch of lookups copies a perfect hash to Wasm if that takes at most this many bytes for each of its keys. */
  copiedBytesPerKey: 256,
  /** From this many code units on, the built-in encoder's speed makes up for the cost of calling it. */
  minNativeUnits: 32,
};

/** The thresholds of `semisort/parallel`. */
export const poolTuning = {
  /** The fewest rows that are worth waking another thread for. */
  minChunkRows: 32_768,
  /** An Arrow vector of at most this many rows may travel with only the dictionary entries that it uses... */
  maxPickedRows: 1000,
  /** ...but each of those is a chunk of its own, which costs as much as copying this many entries whole. */
  entriesPerPick: 1000,
};

/** A value for every threshold. */
export type Thresholds = typeof tuning & typeof sortTuning & typeof hashTuning & typeof poolTuning & typeof pointTuning;

export function readThresholds(): Thresholds {
  return { ...tuning, ...sortTuning, ...hashTuning, ...poolTuning, ...pointTuning };
}

/** A pool's workers take over the thresholds of the thread that starts them. */
export function setThresholds(values: Partial<Thresholds>): void {
  for (const group of [tuning, sortTuning, hashTuning, poolTuning, pointTuning] as Record<string, number>[]) {
    for (const name in group) group[name] = values[name as keyof Thresholds] ?? group[name];
  }
}
