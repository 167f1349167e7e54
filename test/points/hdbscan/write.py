"""Writes scikit-learn.json: the answers of scikit-learn's HDBSCAN on seeded points whose trees have no tied edges.

Run it in this folder, and then Prettier on the result. It needs a NumPy before 2.4: with later ones, scikit-learn 1.9's
`cluster_selection_epsilon` raises a TypeError.
"""

import itertools
import json

import numpy as np
import sklearn
from sklearn.cluster import HDBSCAN


def draw_points(random):
    """Whole coordinates in clumps of several widths, some of them side by side, or in a single clump."""
    centres = random.normal(0, 3000, (random.choice([1, 3, 3]), 2)).repeat(2, axis=0)
    centres += random.normal(0, 500, centres.shape)
    return np.concatenate([random.normal(centre, random.uniform(80, 500), (6, 2)) for centre in centres]).round()


def fit(points, options):
    return HDBSCAN(
        min_cluster_size=options["minClusterSize"],
        min_samples=options["minPoints"],
        cluster_selection_method=options["selection"],
        cluster_selection_epsilon=options["minRadius"],
        allow_single_cluster=options["allowSingleCluster"],
        copy=True,
    ).fit(points)


def fit_without_ties(random, options):
    while True:
        points = draw_points(random)
        model = fit(points, options)
        weights = model._single_linkage_tree_["value"]
        if len(set(weights)) == len(weights):
            return points, model


def spell(numbers):
    return " ".join(f"{number:.6g}" for number in numbers)


CHOICES = {
    "minPoints": [1, 2, 3],
    "selection": ["eom", "leaf"],
    "minRadius": [0, 700.5, 2500.5],
    "allowSingleCluster": [False, True],
}

random = np.random.default_rng(1)
cases = []
for values in itertools.product(*CHOICES.values()):
    options = {"minClusterSize": int(random.integers(2, 6)), **dict(zip(CHOICES, values))}
    points, model = fit_without_ties(random, options)
    answer = {"labels": spell(model.labels_), "probabilities": spell(model.probabilities_)}
    cases.append({"options": options, "points": spell(points.flat), **answer})

with open("scikit-learn.json", "w") as file:
    json.dump({"version": sklearn.__version__, "cases": cases}, file)
