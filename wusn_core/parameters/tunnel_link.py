"""Parameters of the target ``tunnel_link``."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from wusn_core.errors import InputError
from wusn_core.parameters.base import Section, setting
from wusn_core.parameters.guides import Guide
from wusn_core.parameters.tunnel import Frequency, Place, Polarisation

if TYPE_CHECKING:
    from wusn_core.parameters.config import Config

Reach = Annotated[float, Field(ge=0.1, le=100_000)]
ACROSS = "distance from the left wall over tunnel.width_m."
UP = "height above the floor over tunnel.height_m."


class TunnelLinkSection(Section):
    """Loss against distance along a tunnel with the size and walls of the section ``tunnel``."""

    frequency_hz: Frequency = setting(1e9, "Carrier.")
    polarisation: Polarisation = setting("horizontal", "Polarisation of both antennas.")
    tx_width_fraction: Place = setting(1 / 4, f"The transmitter's {ACROSS}")
    tx_height_fraction: Place = setting(1 / 3, f"The transmitter's {UP}")
    rx_width_fraction: Place = setting(1 / 4, f"The receiver's {ACROSS}")
    rx_height_fraction: Place = setting(1 / 3, f"The receiver's {UP}")
    distance_m: tuple[Reach, Reach] = setting((1.0, 1000.0), "Range of the distance axis.")
    points: int = setting(1000, "Equally spaced distances.", ge=2, le=20_000)

    def review(self, config: Config) -> Iterable[str]:
        near, far = self.distance_m
        if near >= far:
            raise InputError(f"tunnel_link.distance_m = [{near:g}, {far:g}] must rise.")
        tunnel = config.tunnel
        if (self.frequency_hz, self.polarisation) == (tunnel.frequency_hz, tunnel.polarisation):
            return ()  # reviewed with that section
        return replace(
            Guide.of("tunnel", tunnel, "frequency_hz", self.frequency_hz),
            carrier=f"tunnel_link.frequency_hz = {self.frequency_hz:g}",
            polarisation=self.polarisation,
        ).review()
