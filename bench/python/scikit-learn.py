"""scikit-learn's DBSCAN, on one thread."""

import numpy as np
from sklearn.cluster import DBSCAN

from harness import serve


def dbscan(points, settings):
    return DBSCAN(eps=settings.radius, min_samples=settings.minPoints, algorithm="kd_tree", n_jobs=1).fit(points)


def labels_and_core(model, settings):
    core = np.zeros(settings.rows, np.uint8)
    core[model.core_sample_indices_] = 1
    return [model.labels_.astype(np.int32), core]


serve({"dbscan": (dbscan, labels_and_core)})
