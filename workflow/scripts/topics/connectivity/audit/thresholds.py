"""The densities at which curves rise, with the sampling error of the simulated ones."""

from collections.abc import Callable

import numpy as np
import xarray as xr

from workflow.scripts.audit.definitions import Evidence
from wusn_core.arrays import ArrayLike
from wusn_core.curves import last_crossing

FEWEST_BATCHES = 20  # for an error that means something


def curves(run: Evidence, case: str) -> xr.Dataset:
    return run[f"connectivity_{case}"]


def rise(density: ArrayLike, probability: ArrayLike, level: float = 0.5) -> float:
    """Where a curve last rises through a level; a `LookupError` if that is off the axis."""
    found = last_crossing(density, probability, level)
    if np.isnan(found) or np.asarray(probability)[-1] <= level:
        raise LookupError(f"the curve does not rise through {level} on this axis")
    return found


def bound_rise(run: Evidence, case: str, bound: str) -> float:
    data = curves(run, case)
    return rise(data.bound_density, data[bound])


def estimate(
    run: Evidence, statistic: Callable[..., float], *cases: str, level: float = 0.5
) -> tuple[float, float]:
    """A function of the cases' simulated `rise`, and its standard error.

    The jackknife leaves the same batch out of every case, so it credits their shared scenes.
    """
    sets = [curves(run, case) for case in cases]
    parts = [(data.density.values, data.connected.values) for data in sets]
    trials = sets[0].trials.values

    def over(kept: ArrayLike) -> float:
        total = np.dot(kept, trials)
        return statistic(*(rise(x, np.dot(kept, hits) / total, level) for x, hits in parts))

    value, used = over(np.ones(trials.size)), np.flatnonzero(trials)
    if used.size < FEWEST_BATCHES:
        return value, np.nan
    try:
        left_out = [over(np.arange(trials.size) != batch) for batch in used]
    except LookupError:
        return value, np.nan
    return value, float(np.std(left_out) * np.sqrt(used.size - 1))


def shift(
    run: Evidence, case: str, base: str = "default", level: float = 0.5
) -> tuple[float, float]:
    """The relative change of the simulated `rise` from one case to another, and its error."""
    return estimate(run, lambda new, old: new / old - 1, case, base, level=level)


def bound_shift(run: Evidence, case: str, bound: str) -> float:
    """The relative change of a bound's `rise` from the default case."""
    return bound_rise(run, case, bound) / bound_rise(run, "default", bound) - 1


def percent(value: float, error: float = np.nan) -> str:
    spread = "" if np.isnan(error) else f" ± {100 * error:.1f}"
    return f"{100 * value:+z.1f}{spread} %".replace("-", "−")
