"""Means and quantiles of any number of simulated capacities, in fixed memory."""

import numpy as np

from wusn_core.arrays import ArrayLike, Floats, floats

_LOWEST, _HIGHEST, _BINS = -30.0, 4.0, 2**14  # decades of bit/s/Hz; a bin is 0.5 % wide
_STEP = (_HIGHEST - _LOWEST) / _BINS


class Tally:
    """Histograms of the logarithm of several cases side by side, with their exact moments.

    A quantile is right to a bin's width; one under 10⁻³⁰ is given as 0.
    """

    def __init__(self, *shape: int) -> None:
        self.count = 0
        self.mean, self._squares = np.zeros(shape), np.zeros(shape)
        self._least, self._most = np.full(shape, np.inf), np.zeros(shape)
        self._bins = np.zeros((*shape, _BINS), dtype=np.int32)

    def add(self, values: Floats) -> None:
        """Counts non-negative values given as (trial, ...)."""
        count, mean = len(values), values.mean(axis=0)
        shift, share = mean - self.mean, count / (self.count + count)
        self._squares += ((values - mean) ** 2).sum(axis=0) + shift**2 * self.count * share
        self.mean += shift * share
        self.count += count
        self._least = np.minimum(self._least, values.min(axis=0))
        self._most = np.maximum(self._most, values.max(axis=0))
        with np.errstate(divide="ignore"):
            bins = np.clip((np.log10(values) - _LOWEST) / _STEP, 0, _BINS - 1).astype(int)
        starts = _BINS * np.arange(mean.size).reshape(mean.shape)
        np.add.at(self._bins.reshape(-1), (bins + starts).ravel(), np.int32(1))

    @property
    def deviation(self) -> Floats:
        """The sample's standard deviation; NaN for a single trial."""
        return np.sqrt(self._squares / (self.count - 1 or np.nan))

    @property
    def error(self) -> Floats:
        """The standard error of the mean."""
        return self.deviation / np.sqrt(self.count)

    def quantile(self, probability: ArrayLike) -> Floats:
        """The values under which these shares of the trials lie, as (probability, ...)."""
        wanted = np.clip(np.atleast_1d(floats(probability)) * self.count, 1e-9, self.count)
        found = []
        for counts in self._bins.reshape(-1, _BINS):
            running = counts.cumsum()
            index = np.searchsorted(running, wanted)
            place = index + 1 - (running[index] - wanted) / counts[index]
            found.append(np.where(index > 0, 10 ** (_LOWEST + _STEP * place), 0))
        values = np.transpose(found).reshape(-1, *self.mean.shape)
        return np.where(values > 0, np.clip(values, self._least, self._most), 0)

    def interval(self, probability: float, errors: float) -> Floats:
        """A quantile with its lower and upper limits, so many standard errors of its rank away."""
        doubt = errors * np.sqrt(probability * (1 - probability) / self.count)
        found = self.quantile(probability + doubt * np.array([0, -1, 1]))
        if doubt > probability:  # too few trials to bound it
            found[1:] = np.nan
        return found
