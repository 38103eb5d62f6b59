"""Means over a uniform variable."""

import numpy as np

from wusn_core.arrays import Floats


def uniform_nodes(ends: tuple[float, float], count: int) -> tuple[Floats, Floats]:
    """Gauss-Legendre nodes between two ends, with weights that sum to one."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return ends[0] + (ends[1] - ends[0]) * (nodes + 1) / 2, weights / 2
