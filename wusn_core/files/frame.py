"""Between a user's own coordinates and the metres that the models work in."""

import math
from dataclasses import dataclass

from wusn_core.errors import InputError
from wusn_core.files.units import Unit, convert, find_unit

_RADIUS_M = 6_378_137.0  # WGS 84
_SQUASH = (1 - 1 / 298.257223563) ** 2  # (polar radius / equatorial radius)²

_Vector = tuple[float, float, float]


@dataclass(frozen=True)
class Frame:
    """Plane coordinates in ``unit``, or longitude and latitude if ``origin_deg`` is given.

    Degrees are projected on the plane that touches the WGS 84 ellipsoid at the origin, with x to
    the east and y to the north. Within 50 km, lengths are true to 3 parts in 100,000.
    """

    unit: str = "m"
    origin_deg: tuple[float, float] | None = None  # longitude, latitude

    @property
    def columns(self) -> tuple[str, ...]:
        """Headers for the user's own coordinates; none if those are the metres themselves."""
        if self.origin_deg:
            return ("longitude", "latitude")
        name = self.unit.lower().replace(" ", "_")
        return () if self.unit == "m" else (f"x_{name}", f"y_{name}")

    def to_metres(self, x: float, y: float) -> tuple[float, float]:
        """The place in metres of the user's x and y, or longitude and latitude."""
        if not self.origin_deg:
            own, metre = _length(self.unit), _length("m")
            return convert(x, own, metre), convert(y, own, metre)
        east, north, _ = _directions(*self.origin_deg)
        step = _add(_on_ellipsoid(x, y), -1, _on_ellipsoid(*self.origin_deg))
        return _dot(step, east) + 0.0, _dot(step, north) + 0.0

    def to_own(self, x_m: float, y_m: float) -> tuple[float, float]:
        """The inverse of `to_metres`."""
        if not self.origin_deg:
            own, metre = _length(self.unit), _length("m")
            return convert(float(x_m), metre, own), convert(float(y_m), metre, own)
        east, north, up = _directions(*self.origin_deg)
        above = _add(_add(_on_ellipsoid(*self.origin_deg), x_m, east), y_m, north)
        # Down from the plane to the ellipsoid: the nearer root of a quadratic.
        a, b = _dot(up, up, _SQUASH), _dot(above, up, _SQUASH)
        c = _dot(above, above, _SQUASH) - _RADIUS_M**2
        x, y, z = _add(above, -c / (b + math.sqrt(b * b - a * c)), up)
        latitude = math.atan2(z, _SQUASH * math.hypot(x, y))
        return math.degrees(math.atan2(y, x)), math.degrees(latitude)


def chord_m(first: tuple[float, float], second: tuple[float, float]) -> float:
    """The straight distance between two places, each a longitude and a latitude."""
    return math.dist(_on_ellipsoid(*first), _on_ellipsoid(*second))


def _length(symbol: str) -> Unit:
    unit = find_unit(symbol)
    if unit is None or unit.kind != "length":
        raise InputError(f"{symbol} is no unit of length.")
    return unit


def _directions(longitude: float, latitude: float) -> tuple[_Vector, _Vector, _Vector]:
    """East, north and up in Earth-centred axes."""
    (sin_lon, cos_lon), (sin_lat, cos_lat) = (
        (math.sin(angle), math.cos(angle)) for angle in map(math.radians, (longitude, latitude))
    )
    return (
        (-sin_lon, cos_lon, 0.0),
        (-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat),
        (cos_lat * cos_lon, cos_lat * sin_lon, sin_lat),
    )


def _on_ellipsoid(longitude: float, latitude: float) -> _Vector:
    x, y, z = _directions(longitude, latitude)[2]
    normal = _RADIUS_M / math.sqrt(1 - (1 - _SQUASH) * z * z)
    return normal * x, normal * y, normal * _SQUASH * z


def _add(a: _Vector, times: float, b: _Vector) -> _Vector:
    return a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]


def _dot(a: _Vector, b: _Vector, squash: float = 1.0) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] / squash
