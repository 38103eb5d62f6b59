"""Reading values off sampled curves."""

import numpy as np

from wusn_core.arrays import ArrayLike, Floats, floats


def crossings(x: ArrayLike, y: ArrayLike, level: float) -> Floats:
    """Every x at which y passes through ``level``, by linear interpolation, in order."""
    x, excess = floats(x), floats(y) - level
    known = np.isfinite(excess[:-1]) & np.isfinite(excess[1:])
    i = np.flatnonzero(known & ((excess[:-1] > 0) != (excess[1:] > 0)))
    return x[i] + (x[i + 1] - x[i]) * excess[i] / (excess[i] - excess[i + 1])


def first_crossing(x: ArrayLike, y: ArrayLike, level: float) -> float:
    """The first of the `crossings`, or NaN if there is none."""
    found = crossings(x, y, level)
    return float(found[0]) if found.size else float("nan")


def last_crossing(x: ArrayLike, y: ArrayLike, level: float) -> float:
    """The last of the `crossings`, or NaN if there is none."""
    found = crossings(x, y, level)
    return float(found[-1]) if found.size else float("nan")
