"""mlpack's Euclidean minimum spanning tree."""

import numpy as np
from mlpack import emst

from harness import serve


def spanning_tree(points, settings):
    return emst(input_=points)["output"]


serve({"spanningTree": (spanning_tree, lambda edges, settings: [edges[:, 2].astype(np.float32)])})
