"""Levels along a road tunnel: what traffic takes from them, and their unit at a receiver."""

import math

from wusn_core.arrays import ArrayLike, Floats
from wusn_core.statistics.levels import mean_db

LAST_TENTH = (0.9, 1.0)  # of a tunnel's length


def excess_loss_db(empty_db: ArrayLike, busy_db: ArrayLike) -> Floats:
    """What traffic takes from the mean power over the last tenth of a tunnel."""
    return mean_db(empty_db, LAST_TENTH) - mean_db(busy_db, LAST_TENTH)


def dbuv(power_dbm: float, impedance_ohm: float) -> float:
    """The voltage of a power across a resistance, in dB over 1 µV."""
    return power_dbm + 90 + 10 * math.log10(impedance_ohm)
