"""faiss's multi-index hashing, on one thread. With one table more than the radius, it misses no pair."""

import faiss
import numpy as np

from harness import serve

faiss.omp_set_num_threads(1)


def read(path, settings):
    return np.fromfile(path, np.uint8).reshape(settings.rows, -1)


def pairs_within(hashes, settings):
    bits, tables = 8 * hashes.shape[1], settings.radius + 1
    index = faiss.IndexBinaryMultiHash(bits, tables, bits // tables)
    index.add(hashes)
    # Its radius is exclusive.
    limits, _, others = index.range_search(hashes, settings.radius + 1)
    rows = np.repeat(np.arange(len(hashes)), np.diff(limits).astype(np.int64))
    return rows[rows < others], others[rows < others]


def pair_sums(pairs, _settings):
    return [np.array([len(pairs[0]), pairs[0].sum(), pairs[1].sum()], np.float64)]


serve({"pairsWithin": (pairs_within, pair_sums)}, read)
