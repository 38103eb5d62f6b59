"""The two laws by which the thesis describes capacity (Eqs 199, 216 and 227-228)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from wusn_core.arrays import ArrayLike, Floats, floats


class Normal(NamedTuple):
    """A normal law; with no deviation, a constant."""

    mean: Floats
    deviation: Floats

    def cdf(self, value: ArrayLike) -> Floats:
        """The probability of falling below a value (Eq 200)."""
        excess = floats(value) - self.mean
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(self.deviation == 0, excess > 0, ndtr(excess / self.deviation))

    def quantile(self, probability: ArrayLike) -> Floats:
        """The outage capacity at this probability (Eq 199)."""
        return self.mean + self.deviation * ndtri(probability)


class Lognormal(NamedTuple):
    """The lognormal law of a given mean and ``spread``, the variance over the squared mean."""

    mean: Floats
    spread: Floats

    @property
    def logarithm(self) -> Normal:
        """The law of the natural logarithm (Eq 228)."""
        variance = np.log1p(self.spread)
        with np.errstate(divide="ignore"):
            return Normal(np.log(self.mean) - variance / 2, np.sqrt(variance))

    def cdf(self, value: ArrayLike) -> Floats:
        """The probability of falling below a value (Eq 227)."""
        with np.errstate(divide="ignore"):
            return self.logarithm.cdf(np.log(floats(value)))

    def quantile(self, probability: ArrayLike) -> Floats:
        """The outage capacity at this probability (Eq 216, in which κ = 1 + spread)."""
        return np.exp(self.logarithm.quantile(probability))

    def times(self, factor: ArrayLike) -> Lognormal:
        """The law of a multiple."""
        return Lognormal(self.mean * floats(factor), self.spread)

    def plus(self, other: Lognormal) -> Lognormal:
        """The lognormal law with the mean and variance of an independent sum (Eq 230)."""
        mean = self.mean + other.mean
        shares = [part.mean / np.where(mean > 0, mean, 1) for part in (self, other)]
        return Lognormal(mean, self.spread * shares[0] ** 2 + other.spread * shares[1] ** 2)
