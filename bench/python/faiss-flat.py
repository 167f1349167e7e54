"""faiss's flat indexes, on one thread. They compare every pair in single precision, and measure nothing again."""

import faiss
import numpy as np

from harness import serve

faiss.omp_set_num_threads(1)


def read(path, settings):
    """The points, the queries, and an index for the job that does not time building one."""
    vectors = np.fromfile(path, np.float32).reshape(-1, settings.dimensions)
    points, queries = vectors[: settings.rows], vectors[settings.rows :]
    return points, queries, build(points, settings)


def build(points, settings):
    """The inputs under the cosine metric are unit vectors already, so faiss is spared normalizing them."""
    index = (faiss.IndexFlatIP if settings.metric == "cosine" else faiss.IndexFlatL2)(settings.dimensions)
    index.add(points)
    return index


def pairs_within(data, settings):
    points, _, _ = data
    threshold = 1 - settings.radius if settings.metric == "cosine" else settings.radius**2
    limits, _, others = build(points, settings).range_search(points, threshold)
    rows = np.repeat(np.arange(len(points)), np.diff(limits).astype(np.int64))
    return rows[rows < others], others[rows < others]


def nearest(data, settings):
    """The first found is the point itself, or a copy of it."""
    points, _, _ = data
    return build(points, settings).search(points, settings.k + 1)[0][:, 1:]


def nearest_to_queries(data, settings):
    points, queries, _ = data
    return build(points, settings).search(queries, settings.k)[0]


def nearest_each(data, settings):
    _, queries, index = data
    return np.concatenate([index.search(query[None], settings.k)[0] for query in queries])


def pair_sums(pairs, _settings):
    return [np.array([len(pairs[0]), pairs[0].sum(), pairs[1].sum()], np.float64)]


def sums_by_rank(scores, settings):
    distances = 1 - scores if settings.metric == "cosine" else np.sqrt(np.maximum(scores, 0))
    return [distances.sum(axis=0, dtype=np.float64)]


serve(
    {
        "pairsWithin": (pairs_within, pair_sums),
        "nearest": (nearest, sums_by_rank),
        "nearestToQueries": (nearest_to_queries, sums_by_rank),
        "nearestEach": (nearest_each, sums_by_rank),
    },
    read,
)
