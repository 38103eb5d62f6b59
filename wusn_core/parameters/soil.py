"""Parameters of the soil."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from wusn_core.errors import InputError
from wusn_core.parameters.base import Fraction, Section, stated
from wusn_core.soil.texture import PEPLINSKI_BAND_HZ, Soil

if TYPE_CHECKING:
    from wusn_core.parameters.config import Config

_WHERE = "sections 2.3.4 and 3.2.2"


class SoilSection(Section):
    """Texture and density; each study sets its own water content."""

    sand_fraction: Fraction = stated(0.5, "Mass fraction of sand.", _WHERE)
    clay_fraction: Fraction = stated(0.15, "Mass fraction of clay.", _WHERE)
    bulk_density_g_cm3: float = stated(1.5, "Dry bulk density.", _WHERE, ge=0.5, le=2.5)
    particle_density_g_cm3: float = stated(2.66, "Density of the solids.", _WHERE, ge=1.5, le=4)

    def review(self, config: Config) -> Iterable[str]:
        try:
            Soil(**self.model_dump())
        except InputError as error:
            message = str(error)
            for name in type(self).model_fields:
                message = message.replace(name, f"soil.{name}")
            raise InputError(message) from None
        return ()


def band_cautions(key: str, frequency_hz: float) -> list[str]:
    """A warning if the soil model is asked for a frequency outside its fitted band."""
    low, high = PEPLINSKI_BAND_HZ
    if low <= frequency_hz <= high:
        return []
    return [
        f"{key} = {frequency_hz:g} is outside {low / 1e9:g}-{high / 1e9:g} GHz, where the "
        "Peplinski soil model was fitted: losses in soil are extrapolated."
    ]
