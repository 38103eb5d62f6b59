"""The configured soil and radio, for every topic that needs it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from wusn_core.soil.ranges import Radio
from wusn_core.soil.texture import Soil

if TYPE_CHECKING:
    from wusn_core.parameters.config import Config


def soil_of(config: Config) -> Soil:
    """Needs the section ``soil`` among an entry's ``uses``."""
    soil = config.soil
    return Soil(
        soil.sand_fraction, soil.clay_fraction, soil.bulk_density_g_cm3, soil.particle_density_g_cm3
    )


def radio_of(config: Config) -> Radio:
    """Needs the section ``radio`` among an entry's ``uses``."""
    radio = config.radio
    gains_db = radio.tx_gain_db + radio.rx_gain_db
    return Radio(radio.frequency_hz, radio.tx_power_dbm + gains_db - radio.threshold_dbm)
