"""How far a radio reaches through soil, up to the air and down from it (Eqs 4-15).

Water content, depth and height broadcast against each other. Ranges are horizontal, in metres.
"""

from dataclasses import dataclass

import numpy as np

from wusn_core.arrays import ArrayLike, Floats, floats
from wusn_core.soil.losses import (
    air_path_loss_db,
    entry_loss_db,
    reflection_gain_db,
    uplink_loss_db,
)
from wusn_core.soil.permittivity import permittivity
from wusn_core.soil.propagation import propagation_constants, soil_path_loss_db
from wusn_core.soil.texture import Soil

SCAN_POINTS = 512
LARGEST_GAIN_DB = 6.03  # two equal rays in phase


@dataclass(frozen=True)
class Radio:
    """A carrier and the largest path loss that a link survives: power + gains − threshold."""

    frequency_hz: float
    budget_db: float


def direct_range(soil: Soil, radio: Radio, water_fraction: ArrayLike) -> Floats:
    """UG-UG range over the direct path alone (Eqs 1 and 6), which the networks use."""
    return range_in_medium(permittivity(soil, water_fraction, radio.frequency_hz), radio)


def range_in_medium(medium: ArrayLike, radio: Radio) -> Floats:
    """The distance at which Eq 1 uses up the budget, for a relative permittivity."""
    from scipy.special import wrightomega

    attenuation, phase = propagation_constants(medium, radio.frequency_hz)
    decay = 8.69 * attenuation * np.log(10) / 20
    lossless = 10 ** ((radio.budget_db - 6.4) / 20) / phase
    return floats(wrightomega(np.log(decay * lossless)) / decay)  # d exp(decay d) = lossless


def two_ray_range(
    soil: Soil,
    radio: Radio,
    water_fraction: ArrayLike,
    depth_m: ArrayLike,
    *,
    printed: frozenset[str] = frozenset(),
) -> Floats:
    """UG-UG range with the ray reflected at the surface (Eqs 4-6).

    The loss ripples, so the last distance within the budget is found by a scan, then refined.
    ``printed`` is that of `reflection_gain_db`.
    """
    frequency = radio.frequency_hz
    medium, depth = np.broadcast_arrays(permittivity(soil, water_fraction, frequency), depth_m)
    low = np.zeros(medium.shape)
    high = range_in_medium(medium, Radio(frequency, radio.budget_db + LARGEST_GAIN_DB))
    if "path" in printed:  # that slip amplifies the second ray without limit
        high = 4 * high
    medium, depth = medium[..., None], depth[..., None]
    steps = np.arange(1, SCAN_POINTS + 1)
    for _ in range(4):
        step = (high - low) / SCAN_POINTS
        distance = low[..., None] + step[..., None] * steps
        loss = soil_path_loss_db(distance, medium, frequency) - reflection_gain_db(
            distance, depth, medium, frequency, printed=printed
        )
        low = low + step * np.max(steps * (loss <= radio.budget_db), axis=-1)
        high = low + step
    return floats(low)


def uplink_range(soil: Soil, radio: Radio, water_fraction: ArrayLike, depth_m: ArrayLike) -> Floats:
    """UG-AG range, from a buried sensor to a sink in the air (Eqs 7-11)."""
    medium = permittivity(soil, water_fraction, radio.frequency_hz)
    at_one_metre = uplink_loss_db(1.0, depth_m, medium, radio.frequency_hz)
    return 10 ** ((radio.budget_db - at_one_metre) / 20)


def downlink_range(
    soil: Soil, radio: Radio, water_fraction: ArrayLike, depth_m: ArrayLike, height_m: ArrayLike
) -> Floats:
    """AG-UG range, from a sink to a buried sensor (Eqs 12-15); 0 if it fails straight down."""
    frequency, height = radio.frequency_hz, floats(height_m)
    medium = permittivity(soil, water_fraction, frequency)
    in_soil = soil_path_loss_db(depth_m, medium, frequency)
    spare_db = radio.budget_db - in_soil - air_path_loss_db(height, frequency)
    # Spreading costs 20 dB a decade of 1/cos θ and entry nearly 10: each pass gains a factor 3.
    cosine = np.ones(spare_db.shape)
    for _ in range(24):
        excess_db = entry_loss_db(cosine, medium) - 20 * np.log10(cosine) - spare_db
        before, cosine = cosine, np.minimum(cosine * 10 ** np.minimum(excess_db / 30, 30), 1)
        if np.all(np.abs(cosine - before) <= 1e-12 * cosine):
            break
    return height * np.sqrt(1 - cosine**2) / cosine
