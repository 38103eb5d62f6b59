"""Blocks of simulated fields. All the cases of a figure share each field."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from workflow.scripts.engine.runtime import Job
from workflow.scripts.engine.variables import dataset, variable
from workflow.scripts.topics.collection.datasets.moments import Sums
from workflow.scripts.topics.collection.models import base_surveys, swept_surveys
from wusn_core.arrays import Floats
from wusn_core.collection.formula import floor_error
from wusn_core.collection.optimum import optimal_density
from wusn_core.collection.scene import scenes
from wusn_core.collection.simulation import direct_contact_ages_s, simulated_errors
from wusn_core.collection.survey import Survey
from wusn_core.parameters.collection import MAX_SENSORS
from wusn_core.streams import stream

ERROR_DENSITIES = 21
CONTACT_AGES = 12
RUNGS_PER_DOUBLING = 10
PILOT_TRIALS = 10


def error_block(job: Job) -> xr.Dataset:
    section, seed = job.config.collection, job.config.seed
    surveys = list(base_surveys(job.config).values())
    density = np.geomspace(*section.density_range_per_m2, ERROR_DENSITIES)
    ages = surveys[0].correlation.memory_s * np.geomspace(1e-3, 1, CONTACT_AGES)
    nearest, staleness, kriging, contact, first = Sums(), Sums(), Sums(), Sums(), None
    drawn = scenes(surveys, density, section.probes, seed, job.trials)
    for trial, scene in zip(job.trials, drawn, strict=True):
        errors = simulated_errors(scene, surveys, section.kriged_probes, section.kriging_neighbours)
        first = first or errors
        nearest.add(errors.nearest)
        staleness.add(errors.nearest - errors.spacing)
        kriging.add(errors.kriging)
        depths = stream(seed, "collection contacts", trial).random(section.probes)
        reach = surveys[0].field.reach_at(depths)
        last = [direct_contact_ages_s(scene.probes_m, reach, scene.tracks(s)) for s in surveys]
        contact.add(np.mean(np.array(last)[..., None] <= ages, axis=1))
    assert first is not None
    return dataset(
        density=variable("density", density, "m-2", "sensor density"),
        age=variable("age", ages, "s", "age"),
        nearest=nearest.variable("case density", "error of the nearest sensor"),
        staleness=staleness.variable("case density", "part of it that is due to age"),
        kriging=kriging.variable("case density", "error of kriging"),
        contact=contact.variable("case age", "share of points that a sink has reached"),
        first=variable("case density", first.nearest, "1", "error in the block's first trial"),
        first_kriging=variable("case density", first.kriging, "1", "the same for kriging"),
    )


def optimum_block(job: Job) -> xr.Dataset:
    section, surveys = job.config.collection, swept_surveys(job.config, job.case)[2]
    density, nearest, first = _densities(job, surveys), Sums(), None
    for scene in scenes(surveys, density, section.probes, job.config.seed, job.trials):
        errors = simulated_errors(scene, surveys)
        first = first or errors
        nearest.add(errors.nearest)
    assert first is not None
    return dataset(
        density=variable("density", density, "m-2", "sensor density"),
        nearest=nearest.variable("survey density", "error of the nearest sensor"),
        first=variable("survey density", first.nearest, "1", "error in the block's first trial"),
    )


def _ladder(low: float, high: float) -> Floats:
    return np.geomspace(low, high, 1 + int(np.ceil(RUNGS_PER_DOUBLING * np.log2(high / low))))


def _densities(job: Job, surveys: Sequence[Survey]) -> Floats:
    """Densities around every optimum, which cannot lie under its floor.

    A few pilot trials, the same in every block, find how far above the floor to go.
    """
    section = job.config.collection
    limit = min(section.max_density_per_m2, MAX_SENSORS / section.side_m**2)
    floors = [
        optimal_density(floor_error(surveys[0].field, rain), section.max_error, highest=limit)
        for rain in {survey.correlation for survey in surveys}
    ]
    found = [floor for floor in floors if np.isfinite(floor)]
    if not found:
        return _ladder(limit / 200, limit / 100)
    low, top = min(found) / 2, min(1.5 * max(found), limit)
    pending = [survey for survey in surveys if max(survey.field.reach_m) > 0]
    while pending:
        density, pilot = _ladder(low, top), Sums()
        for scene in scenes(
            pending, density, section.probes, job.config.seed, range(PILOT_TRIALS), "pilot"
        ):
            pilot.add(simulated_errors(scene, pending).nearest)
        mean, error = pilot.moments()
        enough = mean + 2 * error * (top < limit) <= section.max_error
        found += [density[row.argmax()] for row in enough if row.any()]
        pending = [s for s, row in zip(pending, enough, strict=True) if top < limit and ~row.any()]
        top = min(3 * top, limit)
    return _ladder(low, min(1.2 * max(found), limit))
