"""Running sums over trials, so that memory does not grow with their number."""

from collections.abc import Iterable

import numpy as np
import xarray as xr

from workflow.scripts.engine.variables import variable
from wusn_core.arrays import Floats


class Sums:
    """The count, sum and sum of squares of an array over trials."""

    def __init__(self) -> None:
        self._sums: Floats = np.zeros(())

    def add(self, values: Floats) -> None:
        self._sums = self._sums + np.stack([np.ones(values.shape), values, values**2])

    def variable(self, dims: str, long_name: str) -> xr.Variable:
        return variable(f"power {dims}", self._sums, "1", f"sums of powers 0-2 of the {long_name}")

    def moments(self) -> tuple[Floats, Floats]:
        return moments(self._sums)


def moments(sums: Floats) -> tuple[Floats, Floats]:
    """The mean and its standard error, which one trial leaves unknown."""
    count, total, squares = sums
    mean = total / count
    variance = np.maximum(squares / count - mean**2, 0) / np.where(count > 1, count - 1, np.nan)
    return mean, np.sqrt(variance)


def pooled(blocks: Iterable[xr.Dataset]) -> xr.Dataset:
    """The first block of a study, with the sums of all its blocks."""
    blocks = iter(blocks)
    whole = next(blocks)
    for block in blocks:
        for name, sums in whole.data_vars.items():
            if "power" in sums.dims:
                sums.values += block[name].values
    return whole
