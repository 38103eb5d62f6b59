"""Parameters of the target ``soil_link``."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from wusn_core.parameters.base import Section, WaterFraction, setting
from wusn_core.parameters.radio import Depth, Height, check_order

if TYPE_CHECKING:
    from wusn_core.parameters.config import Config

Distance = Annotated[float, Field(ge=0.01, le=1e6)]


class SoilLinkSection(Section):
    """Radio loss against distance in and above soil."""

    distance_m: tuple[Distance, Distance] = setting((0.1, 100.0), "Range of the distance axis.")
    depth_m: Depth = setting(0.5, "Depth of the buried antennas.")
    height_m: Height = setting(1, "Height of the antenna in the air.")
    water_fraction: WaterFraction = setting(0.08, "Volumetric water content.")

    def review(self, config: Config) -> Iterable[str]:
        check_order(self, "soil_link", strict=True)
        return ()
