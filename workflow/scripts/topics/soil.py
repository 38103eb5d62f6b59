"""The configured soil, for every topic that needs it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from wusn_core.soil.texture import Soil

if TYPE_CHECKING:
    from wusn_core.parameters.config import Config


def soil_of(config: Config) -> Soil:
    """Needs the section ``soil`` among an entry's ``uses``."""
    soil = config.soil
    return Soil(
        soil.sand_fraction, soil.clay_fraction, soil.bulk_density_g_cm3, soil.particle_density_g_cm3
    )
