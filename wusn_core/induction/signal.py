"""Bit errors and bandwidth (sections 3.2.2.2 and 3.2.2.3)."""

import math
from statistics import NormalDist

import numpy as np

from wusn_core.arrays import ArrayLike, Floats, floats
from wusn_core.curves import crossings

HALF_POWER_DB = 10 * math.log10(2)
_erfc = np.vectorize(math.erfc, otypes=[float])


def bit_error_rate(snr_db: ArrayLike) -> Floats:
    """erfc(√SNR)/2, the error rate of binary phase-shift keying."""
    return 0.5 * _erfc(10 ** (floats(snr_db) / 20))


def required_snr_db(error_rate: float) -> float:
    """The SNR at which `bit_error_rate` takes a given value."""
    return 10 * math.log10(NormalDist().inv_cdf(error_rate) ** 2 / 2)


def bandwidth_hz(offset_hz: ArrayLike, loss_db: ArrayLike) -> float:
    """Width between the outermost half-power points; NaN if the band outruns the samples."""
    loss = floats(loss_db)
    level = float(loss.min()) + HALF_POWER_DB
    if min(loss[0], loss[-1]) <= level:
        return math.nan
    edges = crossings(offset_hz, loss, level)
    return float(edges[-1] - edges[0])


def ripple_db(loss_db: ArrayLike) -> float:
    """Depth of the deepest dip between two peaks of a response; zero for a single peak."""
    loss = floats(loss_db)
    from_left, from_right = np.minimum.accumulate(loss), np.minimum.accumulate(loss[::-1])[::-1]
    return float(np.max(loss - np.maximum(from_left, from_right)))
