"""The answer of a peer of `hdbscan`."""

import numpy as np


def cluster_totals(model, settings):
    """The number of clusters, and of the points in them."""
    return [np.array([model.labels_.max() + 1, (model.labels_ >= 0).sum()], np.float64)]
