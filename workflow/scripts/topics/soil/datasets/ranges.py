"""The ranges of Fig 2."""

import numpy as np
import xarray as xr

from workflow.scripts.engine.runtime import Job
from workflow.scripts.engine.variables import dataset, labels, variable
from workflow.scripts.topics.soil.models import radio_of, soil_of
from wusn_core.arrays import ArrayLike, Floats
from wusn_core.soil.permittivity import permittivity
from wusn_core.soil.ranges import direct_range, downlink_range, two_ray_range, uplink_range

POINTS = 401
CHANNELS = ("UG-UG", "UG-AG", "AG-UG", "direct")


def ranges(job: Job) -> xr.Dataset:
    soil, radio, held = soil_of(job.config), radio_of(job.config), job.config.ranges

    def channels(water: ArrayLike, depth: ArrayLike) -> Floats:
        found = np.broadcast_arrays(
            two_ray_range(soil, radio, water, depth),
            uplink_range(soil, radio, water, depth),
            downlink_range(soil, radio, water, depth, held.height_m),
            direct_range(soil, radio, water),
        )
        return np.array(found)

    water, depth, height = (
        np.linspace(*ends, POINTS).round(12)
        for ends in (held.water_fraction_range, held.depth_range_m, held.height_range_m)
    )
    by_height = downlink_range(soil, radio, held.water_fraction, held.depth_m, height)
    medium = permittivity(soil, held.water_fraction, radio.frequency_hz)
    return dataset(
        channel=labels("channel", CHANNELS, "channel; direct is UG-UG without the reflected ray"),
        water=variable("water", water, "1", "volumetric water content"),
        depth=variable("depth", depth, "m", "burial depth"),
        height=variable("height", height, "m", "height of the sink's antenna"),
        by_water=variable("channel water", channels(water, held.depth_m), "m", "range"),
        by_depth=variable("channel depth", channels(held.water_fraction, depth), "m", "range"),
        by_height=variable("height", by_height, "m", "AG-UG range"),
        held_water=variable("", held.water_fraction, "1", "water content where it is not swept"),
        held_depth=variable("", held.depth_m, "m", "burial depth where it is not swept"),
        refractive_index=variable("", np.sqrt(medium.real), "1", "at that water content"),
    )
