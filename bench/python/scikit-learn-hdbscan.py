"""scikit-learn's HDBSCAN of vectors, on one thread."""

import numpy as np
from sklearn.cluster import HDBSCAN

from harness import serve
from totals import cluster_totals


def read(path, settings):
    return np.fromfile(path, np.float32).reshape(-1, settings.dimensions)


def hdbscan(points, settings):
    return HDBSCAN(min_cluster_size=settings.minPoints, metric=settings.metric, n_jobs=1, copy=False).fit(points)


serve({"hdbscan": (hdbscan, cluster_totals)}, read)
