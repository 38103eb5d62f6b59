"""The density at which a network becomes connected, read off its trials."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from wusn_core.arrays import ArrayLike, floats
from wusn_core.curves import last_crossing
from wusn_core.errors import InputError
from wusn_core.statistics.intervals import wilson


class Requirement(NamedTuple):
    """A density in m⁻², and the ends of its 95 % interval."""

    density: float
    low: float
    high: float


def rising_density(density: ArrayLike, probability: ArrayLike, level: float) -> float:
    """From where a curve stays at or above a level: 0 if it always is, NaN if it ends below."""
    reached = floats(probability) >= level
    if reached.all() or not reached[-1]:
        return 0.0 if reached[-1] else math.nan
    return last_crossing(density, -floats(probability), -level)


def required_density(
    density_per_m2: ArrayLike, connected: ArrayLike, trials: int, probability: float
) -> Requirement:
    """The sensor density from which a network is fully connected with a wanted probability.

    It is where the share of connected trials last rises through that probability. The interval
    runs between the places where the edges of the share's 95 % Wilson band do so (Wilson 1927).

    Parameters
    ----------
    density_per_m2
        The simulated densities, rising.
    connected
        The number of fully connected trials at each.
    trials
        The number of trials.
    probability
        The wanted probability, between 0 and 1.

    Returns
    -------
    Requirement
        Each of its densities is 0 if all the given ones suffice, and NaN if the highest does not.
        The upper end needs at least 3.84 p/(1 − p) trials: 73 for a probability of 0.95.

    Examples
    --------
    >>> found = required_density([0.2, 0.4, 0.6, 0.8], [0, 250, 475, 500], 500, 0.9)
    >>> [round(value, 2) for value in found]
    [0.58, 0.57, 0.59]
    """
    share = floats(connected) / max(trials, 1)
    if trials < 1 or share.shape != np.shape(density_per_m2) or np.any(abs(share - 0.5) > 0.5):
        raise InputError("connected must give a count from 0 to trials for each density.")
    if not 0 < probability < 1:
        raise InputError(f"probability = {probability:g} must lie between 0 and 1.")
    curves = (share, *wilson(share, trials)[::-1])
    return Requirement(*(rising_density(density_per_m2, curve, probability) for curve in curves))
