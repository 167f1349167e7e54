"""The hdbscan package, on one thread, and without the shortcut by which its tree is only nearly the least."""

from hdbscan import HDBSCAN

from harness import serve
from totals import cluster_totals


def hdbscan(points, settings):
    # Its min_samples leaves out the point itself.
    return HDBSCAN(
        min_cluster_size=settings.minPoints,
        min_samples=settings.minPoints - 1,
        approx_min_span_tree=False,
        core_dist_n_jobs=1,
    ).fit(points)


serve({"hdbscan": (hdbscan, cluster_totals)})
