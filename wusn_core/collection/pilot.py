"""The densities worth simulating, found by a few trials."""

from collections.abc import Sequence

import numpy as np

from wusn_core.arrays import Floats
from wusn_core.collection.formula import floor_error
from wusn_core.collection.optimum import optimal_density
from wusn_core.collection.scene import scenes
from wusn_core.collection.simulation import simulated_errors
from wusn_core.collection.survey import Survey
from wusn_core.statistics.moments import Moments

STEPS_PER_DOUBLING = 10
PILOT_TRIALS = 10


def _steps(low: float, high: float) -> Floats:
    return np.geomspace(low, high, 1 + int(np.ceil(STEPS_PER_DOUBLING * np.log2(high / low))))


def densities_around_optima(
    surveys: Sequence[Survey], max_error: float, highest_per_m2: float, probes: int, seed: int
) -> Floats:
    """Densities that span every survey's simulated optimum, up to a highest one.

    No optimum lies under that of fresh data; the pilot trials find how far above it to go.
    """
    limit = highest_per_m2
    floors = [
        optimal_density(floor_error(surveys[0].field, rain), max_error, highest=limit)
        for rain in {survey.correlation for survey in surveys}
    ]
    found = [floor for floor in floors if np.isfinite(floor)]
    if not found:
        return _steps(limit / 200, limit / 100)
    low, top = min(found) / 2, min(1.5 * max(found), limit)
    pending = [survey for survey in surveys if max(survey.field.reach_m) > 0]
    while pending:
        density, pilot = _steps(low, top), Moments()
        drawn = scenes(pending, density, probes, seed, range(PILOT_TRIALS), "pilot")
        pilot.add([simulated_errors(scene, pending).nearest for scene in drawn])
        enough = pilot.mean + 2 * pilot.error * (top < limit) <= max_error
        found += [density[row.argmax()] for row in enough if row.any()]
        pending = [s for s, row in zip(pending, enough, strict=True) if top < limit and ~row.any()]
        top = min(3 * top, limit)
    return _steps(low, min(1.2 * max(found), limit))
