"""One block of trials of a case."""

import numpy as np
import xarray as xr

from workflow.scripts.engine.runtime import Job
from workflow.scripts.engine.variables import dataset, variable
from workflow.scripts.topics.connectivity.models import densities_of, network_of, scene_of
from wusn_core.errors import InputError
from wusn_core.network.connectivity import detached_groups


def block(job: Job) -> xr.Dataset:
    network, densities = network_of(job.config, job.case), densities_of(job.config, job.case)
    scenes = (scene_of(network, job.config.seed, trial) for trial in job.trials)
    try:
        counts = np.array([detached_groups(scene, densities) for scene in scenes])
    except InputError as error:
        raise InputError(
            f"connectivity.{error} Lower it or radio.frequency_hz, or raise radio.tx_power_dbm."
        ) from None
    return dataset(
        trial=variable("trial", job.trials, "1", "number of the trial"),
        density=variable("density", densities.values, "m-2", "sensor density"),
        detached=variable("trial density", counts, "1", "groups of sensors that reach no sink"),
    )
