"""The configured coils, under each reading."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from wusn_core.induction.coil import Coil

if TYPE_CHECKING:
    from wusn_core.parameters.config import Config


def stated_coil(config: Config) -> Coil:
    mi = config.mi
    return Coil(mi.coil_radius_m, mi.turns, mi.wire_resistance_ohm_per_m)


def coils_by_reading(config: Config) -> dict[str, Coil]:
    """The stated coil, and the low-loss one if the fitted reading is wanted."""
    coil = stated_coil(config)
    low_loss = replace(coil, wire_resistance_ohm_per_m=config.mi.fitted_wire_resistance_ohm_per_m)
    coils = {"corrected": coil, "fitted": low_loss}
    return {reading: coil for reading, coil in coils.items() if reading in config.readings}
