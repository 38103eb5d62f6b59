"""The half-space model beside converged empymod, on the same seeded random links.

``python -m benchmarks.soil`` prints the rows. The tests take their cases from here too.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import empymod
import numpy as np
from scipy.special import jv

from benchmarks.row import Row
from wusn_core.arrays import Floats
from wusn_core.constants import SPEED_OF_LIGHT, VACUUM_PERMEABILITY, VACUUM_PERMITTIVITY
from wusn_core.quadrature import uniform_nodes
from wusn_core.soil.halfspace import buried_loss_db, crossing_loss_db

# At radio frequencies empymod's digital filters, and its quadrature's defaults, are far off.
QUADRATURE = {"nquad": 401, "maxint": 1000, "rtol": 1e-12, "atol": 1e-40}
CONVERGED_DB = 0.02
LINKS = 48


class Link(NamedTuple):
    """``other_m`` is the second dipole's depth, or minus its height."""

    distance_m: float
    depth_m: float
    other_m: float
    permittivity: complex
    frequency_hz: float
    polarisation: str
    azimuth_deg: float


def random_link(seed: int) -> Link:
    """By turns buried and crossing, horizontal and vertical; heights reach a drone's 100 m."""
    rng = np.random.default_rng(seed)

    def between(low: float, high: float) -> float:
        return float(low * (high / low) ** rng.random())

    other = -between(0.05, 100) if seed % 2 else between(0.05, 1)
    distance = between(0.3, 30) if other > 0 else between(0.3, 30) * max(1, -other / 10)
    medium = between(3, 30) * (1 - 1j * between(0.03, 0.3))
    polarisation = ("horizontal", "vertical")[seed // 2 % 2]
    depth, frequency = between(0.05, 1), between(1e8, 1.3e9)
    return Link(distance, depth, other, medium, frequency, polarisation, 90 * rng.random())


def our_loss_db(link: Link) -> float:
    loss_db = buried_loss_db if link.other_m > 0 else crossing_loss_db
    return float(loss_db(link.distance_m, link.depth_m, abs(link.other_m), *link[3:]))


def _survey(link: Link, component: int, *, unbounded: bool = False) -> dict[str, Any]:
    """The link in empymod's terms. A dipole in the air must be its source."""
    bearing, omega = np.radians(link.azimuth_deg), 2 * np.pi * link.frequency_hz
    resistivity = -1 / (link.permittivity.imag * omega * VACUUM_PERMITTIVITY)
    permittivity = [link.permittivity.real if unbounded else 1, link.permittivity.real]
    across = link.distance_m * np.array([np.cos(bearing), np.sin(bearing)])
    return {
        "src": [0, 0, link.other_m],
        "rec": [*across, link.depth_m],
        "depth": [0],
        "res": [resistivity if unbounded else 1e20, resistivity],
        "epermH": permittivity,
        "epermV": permittivity,
        "ab": component,
        "verb": 0,
    }


def empymod_field(link: Link, component: int) -> complex:
    """By empymod's own quadrature. It can stop early, or miss the narrow spectrum of a drone."""
    options = {"freqtime": link.frequency_hz, "xdirect": True, "ht": "qwe", "htarg": QUADRATURE}
    return complex(empymod.dipole(**_survey(link, component), **options))


def summed_field(link: Link, component: int) -> complex:
    """From empymod's kernel, summed plainly over wavenumbers k₀ sin t and then k₀ cosh t.

    Only for electric dipoles: for horizontal loops `dipole_k` does not sum to empymod's own field.
    """
    air, height = 2 * np.pi * link.frequency_hz / SPEED_OF_LIGHT, max(-link.other_m, 0)
    path = link.depth_m + abs(link.other_m)
    last = np.hypot(air, 40 / path) + (0 if height > 1 else air * abs(link.permittivity) ** 0.5)
    below, above = np.pi / 2, np.arccosh(last / air)
    panels = 100 + int(last * (link.distance_m + path) * max(above / 3, 1))
    nodes, weights = uniform_nodes((0, 1), 8)
    share = np.add.outer(np.arange(panels), nodes).ravel() / panels
    wavenumber = air * np.r_[np.sin(below * share), np.cosh(above * share)]
    step = air * np.r_[below * np.cos(below * share), above * np.sinh(above * share)]
    kernel = partial(empymod.dipole_k, freq=link.frequency_hz, wavenumber=wavenumber)
    spectrum, field = np.array(kernel(**_survey(link, component))), 0j
    if not height:  # the direct wave's spectrum hardly decays, so it is added in closed form
        unbounded = _survey(link, component, unbounded=True)
        spectrum -= kernel(**unbounded)
        field = complex(empymod.dipole(**unbounded, freqtime=link.frequency_hz, xdirect=True))
    terms = jv([[0], [1]], wavenumber * link.distance_m) * spectrum * step
    return field + complex(terms.sum(axis=0) @ np.tile(weights, 2 * panels)) / panels


def empymod_loss_db(link: Link, solve: Callable[[Link, int], complex] = empymod_field) -> float:
    omega = 2 * np.pi * link.frequency_hz
    green = abs(solve(link, 11 if link.polarisation == "horizontal" else 33))
    air = omega / SPEED_OF_LIGHT
    soil = air * np.sqrt(link.permittivity).real
    spread = 2 * np.pi * max(green, 1e-100) / (omega * VACUUM_PERMEABILITY)
    return float(10 * np.log10(soil * (soil if link.other_m > 0 else air) / spread**2))


def _timed(loss_db: Callable[[Link], float], links: list[Link]) -> tuple[Floats, Floats]:
    """Each link's loss and CPU time, after a call that compiles."""
    loss_db(links[0])
    found = []
    for link in links:
        start = time.process_time()
        found.append((loss_db(link), time.process_time() - start))
    losses, times = np.transpose(found)
    return losses, times


def rows() -> Iterator[Row]:
    """Timed where empymod has converged, which is where it agrees with its own summed kernel."""
    links = [random_link(seed) for seed in range(LINKS)]
    (ours, our_s), (theirs, their_s) = _timed(our_loss_db, links), _timed(empymod_loss_db, links)
    summed = np.array([empymod_loss_db(link, summed_field) for link in links])
    converged = abs(theirs - summed) < CONVERGED_DB
    fast, slow = our_s[converged].mean(), their_s[converged].mean()
    detail = f"{1e3 * fast:.2f} against {1e3 * slow:.0f} ms a link, on {converged.sum()} links"
    yield Row("Half space over converged empymod", detail, slow / fast, 100, at_least=True)
    worst = max(abs(ours - theirs)[converged].max(), abs(ours - summed).max())
    detail = f"{abs(ours - summed).max():.1g} dB from its summed kernel, on all {LINKS} links"
    yield Row("Half space against empymod", detail, worst, 0.05, " dB")


if __name__ == "__main__":
    for row in rows():
        print(*row.cells(), sep=" | ")
