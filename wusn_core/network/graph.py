"""Groups of linked sensors by a graph search."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from wusn_core.arrays import Ints


def components(count: int, pairs: Ints) -> Ints:
    """A number for the group of each of ``count`` sensors, given their links as (link, end)."""
    graph = coo_array((np.ones(len(pairs), bool), tuple(pairs.T)), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1])
