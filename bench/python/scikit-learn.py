"""scikit-learn's DBSCAN and HDBSCAN, on one thread."""

import numpy as np
from sklearn.cluster import DBSCAN, HDBSCAN

from harness import cluster_totals, serve


def read(path, settings):
    """Vectors, which alone name a metric, come in single precision."""
    return np.fromfile(path, np.float32 if hasattr(settings, "metric") else np.float64).reshape(-1, settings.dimensions)


def dbscan(points, settings):
    return DBSCAN(eps=settings.radius, min_samples=settings.minPoints, algorithm="kd_tree", n_jobs=1).fit(points)


def labels_and_core(model, settings):
    core = np.zeros(settings.rows, np.uint8)
    core[model.core_sample_indices_] = 1
    return [model.labels_.astype(np.int32), core]


def hdbscan(points, settings):
    metric = getattr(settings, "metric", "euclidean")
    return HDBSCAN(min_cluster_size=settings.minPoints, metric=metric, n_jobs=1, copy=False).fit(points)


serve({"dbscan": (dbscan, labels_and_core), "hdbscan": (hdbscan, cluster_totals)}, read)
