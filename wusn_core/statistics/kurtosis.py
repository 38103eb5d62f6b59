"""How far a sample of complex fields is from Gaussian."""

import numpy as np

from wusn_core.arrays import Complexes, Floats

_RESAMPLES = 200


def excess_kurtosis(samples: Complexes) -> Floats:
    """That of the real and that of the imaginary part along the last axis, averaged.

    It is 0 for a Gaussian, and NaN if all samples are equal.
    """
    centred = samples - samples[..., :1]  # equal samples then give exactly nothing
    centred -= centred.mean(axis=-1, keepdims=True)
    with np.errstate(invalid="ignore", divide="ignore"):
        centred /= np.abs(centred).max(axis=-1, keepdims=True)
        squares = np.stack([centred.real, centred.imag]) ** 2
        return ((squares**2).mean(axis=-1) / squares.mean(axis=-1) ** 2).mean(axis=0) - 3


def kurtosis_error(samples: Complexes, rng: np.random.Generator) -> Floats:
    """The bootstrap standard error of `excess_kurtosis`."""
    count = samples.shape[-1]
    return excess_kurtosis(samples[..., rng.integers(count, size=(_RESAMPLES, count))]).std(axis=-1)
