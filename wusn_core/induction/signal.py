"""Bit errors and bandwidth (sections 3.2.2.2 and 3.2.2.3)."""

from __future__ import annotations

import math
from collections.abc import Callable
from statistics import NormalDist

import numpy as np

from wusn_core.arrays import ArrayLike, Floats, floats
from wusn_core.curves import crossings

HALF_POWER_DB = 10 * math.log10(2)
_erfc = np.vectorize(math.erfc, otypes=[float])


def bit_error_rate(snr_db: ArrayLike) -> Floats:
    """The error rate of binary phase-shift keying.

    Parameters
    ----------
    snr_db
        The ratio of signal to noise.

    Returns
    -------
    erfc(√SNR)/2, as in section 3.2.2.2 of the thesis.

    Examples
    --------
    >>> print(f"{bit_error_rate(9.6):.0e}")
    1e-05
    """
    return 0.5 * _erfc(10 ** (floats(snr_db) / 20))


def required_snr_db(error_rate: float) -> float:
    """The SNR at which `bit_error_rate` takes a given value."""
    return 10 * math.log10(NormalDist().inv_cdf(error_rate) ** 2 / 2)


def bandwidth_hz(offset_hz: ArrayLike, loss_db: ArrayLike) -> float:
    """Width between the outermost half-power points; NaN if the band outruns the samples."""
    loss = floats(loss_db)
    level = float(loss.min()) + HALF_POWER_DB
    if not min(loss[0], loss[-1]) > level:
        return math.nan
    edges = crossings(offset_hz, loss, level)
    return float(edges[-1] - edges[0])


def full_bandwidth_hz(
    loss_db: Callable[[Floats], Floats], guess_hz: float, most_hz: float
) -> float:
    """The `bandwidth_hz` of a response to offsets, on a grid that grows until it holds the band."""
    span = min(guess_hz, most_hz)
    while True:
        offset = np.linspace(-span, span, 401)
        width = bandwidth_hz(offset, loss_db(offset))
        if math.isfinite(width) or span >= most_hz:
            return width
        span = min(2 * span, most_hz)


def mean_response_bandwidth_hz(offset_hz: ArrayLike, loss_db: ArrayLike) -> tuple[float, float]:
    """The bandwidth of the mean of (trial, offset) in dB, and its error by a grouped jackknife."""
    loss = floats(loss_db)
    width = bandwidth_hz(offset_hz, loss.mean(axis=0))
    groups = np.array_split(np.arange(len(loss)), min(len(loss), 20))
    if len(groups) < 2:
        return width, math.nan
    others = [bandwidth_hz(offset_hz, np.delete(loss, g, axis=0).mean(axis=0)) for g in groups]
    return width, float(np.std(others) * np.sqrt(len(groups) - 1))


def ripple_db(loss_db: ArrayLike) -> float:
    """Depth of the deepest dip between two peaks of a response; zero for a single peak."""
    loss = floats(loss_db)
    from_left, from_right = np.minimum.accumulate(loss), np.minimum.accumulate(loss[::-1])[::-1]
    return float(np.max(loss - np.maximum(from_left, from_right)))
