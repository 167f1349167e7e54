"""faiss's multi-index hashing, on one thread. It has enough tables to miss no pair."""

import faiss
import numpy as np

from harness import serve

faiss.omp_set_num_threads(1)


def read(path, settings):
    return np.fromfile(path, np.uint8).reshape(settings.rows, -1)


def pairs_within(hashes, settings):
    bits, blocks = 8 * hashes.shape[1], settings.radius + 1
    # Where buckets would be crowded, it is quicker to halve the tables and probe each key with one bit flipped.
    flips = int(len(hashes) > 4 * 2 ** (bits // blocks))
    tables = -(-blocks // (flips + 1))
    index = faiss.IndexBinaryMultiHash(bits, tables, bits // tables)
    index.nflip = flips
    index.add(hashes)
    # Its radius is exclusive.
    limits, _, others = index.range_search(hashes, settings.radius + 1)
    rows = np.repeat(np.arange(len(hashes)), np.diff(limits).astype(np.int64))
    return rows[rows < others], others[rows < others]


def pair_sums(pairs, _settings):
    return [np.array([len(pairs[0]), pairs[0].sum(), pairs[1].sum()], np.float64)]


serve({"pairsWithin": (pairs_within, pair_sums)}, read)
