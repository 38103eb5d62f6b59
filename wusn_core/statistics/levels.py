"""Powers in decibels, and their means over a stretch of ranges."""

import numpy as np

from wusn_core.arrays import ArrayLike, Floats, floats

FLOOR_DB = -2000.0  # under this a power would soon underflow


def decibels(power: ArrayLike) -> Floats:
    """A power ratio in dB, at least `FLOOR_DB`."""
    return 10 * np.log10(np.maximum(power, 10 ** (FLOOR_DB / 10)))


def gain_db(channel: ArrayLike) -> Floats:
    """The power gain of a complex channel in dB."""
    return 2 * decibels(np.maximum(np.abs(channel), 10 ** (FLOOR_DB / 20)))


def stretch(values: ArrayLike, shares: tuple[float, float]) -> Floats:
    """The values between two shares of the last axis; at least one."""
    curve = floats(values)
    first, last = (round(share * curve.shape[-1]) for share in shares)
    return curve[..., min(first, last - 1) : last]


def mean_db(levels_db: ArrayLike, shares: tuple[float, float] = (0, 1)) -> Floats:
    """The level of the mean power between two shares of the last axis."""
    part = stretch(levels_db, shares)
    top = part.max(axis=-1)
    return top + decibels(np.mean(10 ** ((part - top[..., None]) / 10), axis=-1))


def local_mean_db(levels_db: ArrayLike, share: float) -> Floats:
    """The mean power within a share of the last axis either side; NaN where that overhangs."""
    levels = floats(levels_db)
    reach = round(share * levels.shape[-1])
    windows = np.lib.stride_tricks.sliding_window_view(levels, 2 * reach + 1, axis=-1)
    means = np.full(levels.shape, np.nan)
    for curve in np.ndindex(levels.shape[:-1]):
        means[curve][reach : levels.shape[-1] - reach] = mean_db(windows[curve])
    return means
