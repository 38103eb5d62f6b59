"""Walls, tunnels and places in their cross-section (section 4.2.1).

The origin is the centre of the cross-section: x runs across, y upwards and z along the tunnel.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple, get_args

import numpy as np

from wusn_core.arrays import ArrayLike, Complexes, Floats, floats
from wusn_core.constants import SPEED_OF_LIGHT, VACUUM_PERMITTIVITY
from wusn_core.errors import InputError

Polarisation = Literal["horizontal", "vertical"]
POLARISATIONS: tuple[Polarisation, ...] = get_args(Polarisation)


def wavenumber(frequency_hz: float) -> float:
    """k = 2πf/c in air, in rad/m."""
    if not frequency_hz > 0:
        raise InputError(f"frequency_hz must be above 0, not {frequency_hz}.")
    return 2 * np.pi * frequency_hz / SPEED_OF_LIGHT


def is_horizontal(polarisation: Polarisation) -> bool:
    """Whether the electric field points at the side walls; refuses an unknown polarisation."""
    if polarisation not in POLARISATIONS:
        raise InputError(f"polarisation must be horizontal or vertical, not {polarisation!r}.")
    return polarisation == "horizontal"


def power_db(channel: ArrayLike) -> Floats:
    """Received over transmitted power of a complex channel gain, in dB; zero gives −inf."""
    with np.errstate(divide="ignore"):
        return 20 * np.log10(np.abs(channel))


class Point(NamedTuple):
    """A place in the cross-section, measured from its centre."""

    x_m: float
    y_m: float


@dataclass(frozen=True)
class Wall:
    """A smooth half-space of rock or concrete."""

    permittivity: float
    conductivity_s_per_m: float

    def __post_init__(self) -> None:
        if not self.permittivity >= 1:
            raise InputError(f"A wall's permittivity must be 1 or more, not {self.permittivity}.")
        if not self.conductivity_s_per_m >= 0:
            raise InputError(
                f"A wall's conductivity_s_per_m must be 0 or more, not {self.conductivity_s_per_m}."
            )

    def complex_permittivity(self, frequency_hz: float) -> complex:
        """ε = εr − jσ/ωε0, relative to air."""
        loss = self.conductivity_s_per_m / (2 * np.pi * frequency_hz * VACUUM_PERMITTIVITY)
        return complex(self.permittivity, -loss)

    def grazing_loss(self, frequency_hz: float, normal_field: bool) -> complex:
        """η, such that a ray at a small grazing angle ψ reflects with −exp(−2ηψ) (Eq 116, E4.14).

        It is ε/√(ε−1) if the electric field is normal to the wall, otherwise 1/√(ε−1).
        """
        permittivity = self.complex_permittivity(frequency_hz)
        if permittivity == 1:
            raise InputError("A wall of permittivity 1 and no conductivity guides no modes.")
        return (permittivity if normal_field else 1) / (permittivity - 1) ** 0.5

    def reflection(self, frequency_hz: float, normal_field: bool, cosine: ArrayLike) -> Complexes:
        """Fresnel's coefficient, given the cosine of the angle from the wall's normal (Eq 115)."""
        permittivity, cosine = self.complex_permittivity(frequency_hz), floats(cosine)
        if permittivity == 1:
            return np.zeros(cosine.shape, dtype=complex)
        outside = (permittivity if normal_field else 1) * cosine
        inside = np.sqrt(permittivity - 1 + cosine**2)
        return (outside - inside) / (outside + inside)


@dataclass(frozen=True)
class Tunnel:
    """A straight rectangular tunnel, 2a wide and 2b high.

    Roof and floor are of the material of the side walls unless ``roof`` gives another.
    """

    width_m: float
    height_m: float
    wall: Wall
    roof: Wall | None = None

    def __post_init__(self) -> None:
        for name in ("width_m", "height_m"):
            if not getattr(self, name) > 0:
                raise InputError(f"A tunnel's {name} must be above 0, not {getattr(self, name)}.")

    @property
    def roof_and_floor(self) -> Wall:
        """The material above and below."""
        return self.roof or self.wall

    def at(self, across: float, up: float) -> Point:
        """The point at these fractions of the width, from the left, and of the height."""
        return Point((across - 0.5) * self.width_m, (up - 0.5) * self.height_m)

    def require_inside(self, *points: Point) -> None:
        """Refuse an antenna that lies in or behind a wall."""
        for x_m, y_m in points:
            if not (abs(x_m) < self.width_m / 2 and abs(y_m) < self.height_m / 2):
                raise InputError(
                    f"An antenna at x = {x_m:g} m, y = {y_m:g} m from the centre is outside a "
                    f"tunnel {self.width_m:g} m wide and {self.height_m:g} m high."
                )

    def side_loss(self, frequency_hz: float, polarisation: Polarisation) -> complex:
        """η of the side walls."""
        return self.wall.grazing_loss(frequency_hz, is_horizontal(polarisation))

    def roof_loss(self, frequency_hz: float, polarisation: Polarisation) -> complex:
        """η of roof and floor."""
        return self.roof_and_floor.grazing_loss(frequency_hz, not is_horizontal(polarisation))
