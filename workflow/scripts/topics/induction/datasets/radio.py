"""Datasets of the radio link in soil with which chapter 3 compares."""

import numpy as np
import xarray as xr

from workflow.scripts.engine.runtime import Job
from workflow.scripts.engine.variables import dataset, labels, variable
from workflow.scripts.topics.induction.datasets.grids import link_distances, waveguide_distances
from workflow.scripts.topics.soil.models import soil_of
from wusn_core.arrays import ArrayLike
from wusn_core.soil.permittivity import permittivity
from wusn_core.soil.propagation import soil_path_loss_db


def beside_link(job: Job) -> xr.Dataset:
    mi = job.config.mi
    return _losses(job, mi.em_water_fractions, link_distances(mi.link_distance_m))


def beside_waveguide(job: Job) -> xr.Dataset:
    mi = job.config.mi
    return _losses(job, mi.em_reference_water_fraction, waveguide_distances(mi.waveguide_length_m))


def _losses(job: Job, water_fractions: ArrayLike, distance: xr.Variable) -> xr.Dataset:
    water, frequency = np.unique(water_fractions), job.config.mi.em_frequency_hz
    soils = permittivity(soil_of(job.config), water[:, None], frequency)
    return dataset(
        link=labels("link", (f"EM, {100 * fraction:g} % water" for fraction in water)),
        distance=distance,
        water=variable("link", water, "1", "volumetric water content"),
        loss=variable(
            "link distance", soil_path_loss_db(distance, soils, frequency), "dB", "path loss"
        ),
    )
