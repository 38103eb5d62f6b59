"""Sommerfeld's integrals over the horizontal wavenumber q, for soil under air.

Each is (1/4π) ∫ F(q) exp(−γ₁z − γ₀h) Jₙ(qρ) q dq, with γᵢ = √(q² − kᵢ²), a vertical path z in the
soil and h in the air, and the horizontal distance ρ. Time goes as exp(jωt). The path in the
complex q plane is chosen so that the work stays bounded at any distance::

      near                      ↑ H⁽¹⁾        far
      0 ────── k₀ ────── Re k₁ ─┤             0      ╲  k₀
                           k₁ × ↓ H⁽²⁾                ╲ H⁽²⁾, through the saddle     × k₁

Near, Gauss panels follow the real axis past both branch points, and the tail turns into the two
half planes, where its Hankel functions decay. Far, where the wave through the soil has died out,
the path of steepest descent alone remains. Neither is an asymptotic formula.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import hankel2e, j0, j1

from wusn_core.arrays import Complexes, Floats, Ints
from wusn_core.constants import SPEED_OF_LIGHT
from wusn_core.errors import InputError

PANEL = np.polynomial.legendre.leggauss(16)
TAIL = np.polynomial.laguerre.laggauss(16)
SADDLE = np.polynomial.hermite.hermgauss(16)
PANEL_PHASE = 18.0  # radians, which 16 nodes integrate to nine digits
NEGLIGIBLE = 40.0  # nepers
CLEARANCE = 8.0  # radians of qρ between the last branch point and the tail
MOST_PANELS = 50_000
MOST_ELEMENTS = 2_000_000  # of one intermediate array
PROBES = np.r_[0, np.geomspace(1e-4, 0.1, 19)[:-1], np.linspace(0.1, 1, 28)]
GRADING = np.log(PROBES + 1e-3) / np.log(5)  # panels shrink towards a branch point


@dataclass(frozen=True)
class HalfSpace:
    """Soil of one complex relative permittivity under air, at one frequency."""

    permittivity: complex
    frequency_hz: float

    @property
    def air(self) -> float:
        """The wavenumber k₀, in rad/m."""
        return 2 * np.pi * self.frequency_hz / SPEED_OF_LIGHT

    @property
    def soil(self) -> complex:
        """The wavenumber k₁ = β − jα, in rad/m."""
        return complex(self.air * self.permittivity**0.5)

    def decays(self, q: Floats | Complexes) -> tuple[Complexes, Complexes]:
        """γ₀ and γ₁, of waves that leave the surface."""
        air, soil = self.air, self.soil
        return np.sqrt((q - air) * (q + air) + 0j), np.sqrt((q - soil) * (q + soil) + 0j)


# From the half space, q, γ₀ and γ₁ to the factor F of J₀ and, unless it vanishes, that of J₂
Spectrum = Callable[[HalfSpace, Floats | Complexes, Complexes, Complexes], tuple[Complexes, ...]]


def integrals(
    spectrum: Spectrum,
    distance_m: Floats,
    soil_path_m: Floats,
    air_path_m: Floats,
    permittivity: Complexes,
    frequency_hz: Floats,
) -> Complexes:
    """The integrals of orders 0 and 2 along a first axis. The arguments broadcast."""
    given = np.broadcast_arrays(distance_m, soil_path_m, air_path_m, permittivity, frequency_hz)
    *places, media, frequencies = (values.ravel() for values in given)
    found = np.zeros((2, media.size), complex)
    for alike in _groups(media, frequencies):
        space = HalfSpace(complex(media[alike[0]]), float(frequencies[alike[0]]))
        size = np.prod([float(np.unique(place[alike]).size) for place in places])
        scattered = size > 8 * alike.size  # else the points lie on a grid, and share their work
        for part in _groups(places[1][alike], places[2][alike]) if scattered else [slice(None)]:
            points = alike[part]
            axes, index = zip(
                *(np.unique(place[points], return_inverse=True) for place in places), strict=True
            )
            found[:, points] = on_grid(spectrum, space, *axes)[:, *index]
    return found.reshape(2, *given[0].shape)


def _groups(first: Floats | Complexes, second: Floats) -> list[Ints]:
    """The indices at which both arrays have equal values."""
    order = np.lexsort((first.real, first.imag, second))
    starts = np.flatnonzero((np.diff(first[order]) != 0) | (np.diff(second[order]) != 0))
    return np.split(order, starts + 1) if order.size else []


def on_grid(
    spectrum: Spectrum, space: HalfSpace, distance: Floats, soil_path: Floats, air_path: Floats
) -> Complexes:
    """The integrals as (order, distance, soil path, air path), for three ascending axes."""
    found = np.zeros((2, distance.size, air_path.size, soil_path.size), complex)
    near = int(np.searchsorted(distance, _far_distance(space, soil_path[-1], air_path[-1])))

    def add(rows: slice, q: Floats | Complexes, *weights: Floats | Complexes) -> None:
        """``q`` is by node or, like the weights of each order, by (distance, node)."""
        in_air, in_soil = space.decays(q)
        rising = _decayed(in_air[..., None, :] * air_path[:, None])  # (distance), air path, node
        sinking = _decayed(in_soil[..., None] * soil_path)  # (distance), node, soil path
        for order, factor in enumerate(spectrum(space, q, in_air, in_soil)):
            terms = (factor * q * weights[order])[:, None] * rising
            if q.ndim == 1:  # one large product is faster than one for each distance
                terms = terms.reshape(-1, q.size)
            found[order, rows] += (terms @ sinking).reshape(found[order, rows].shape)

    for band in _bands(distance[:near]):
        q, weight, tail = _real_axis(space, distance[band], soil_path, air_path)
        for rows in _chunks(band, q.size * air_path.size):
            phase = np.maximum(distance[rows, None] * q, 1e-30)
            zeroth = j0(phase)
            add(rows, q, zeroth * weight, (2 * j1(phase) / phase - zeroth) * weight)
            if tail:
                add(rows, *_tail(tail, distance[rows, None]))
    for rows in _chunks(slice(near, distance.size), SADDLE[0].size * found[0, 0].size):
        found[:, rows] = _steepest_descent(spectrum, space, distance[rows], soil_path, air_path)
    return np.asarray(found.swapaxes(2, 3) / (4 * np.pi), complex)


def _decayed(exponent: Complexes) -> Complexes:
    """exp(−exponent), and 0 past 2,000 dB: products that underflow are very slow."""
    return np.exp(-exponent, out=np.zeros_like(exponent), where=exponent.real < 230)


def _bands(distance: Floats) -> Iterator[slice]:
    """Runs of distances that are alike enough to share their nodes."""
    first = 0
    while first < distance.size:
        last = int(np.searchsorted(distance, 8 * distance[first], side="right"))
        yield slice(first, last)
        first = last


def _chunks(rows: slice, elements_per_row: int) -> Iterator[slice]:
    step = max(MOST_ELEMENTS // elements_per_row, 1)
    return (slice(at, min(at + step, rows.stop)) for at in range(rows.start, rows.stop, step))


def _real_axis(
    space: HalfSpace, distance: Floats, soil_path: Floats, air_path: Floats
) -> tuple[Floats, Floats, float]:
    """Nodes, weights, and the q at which the tail starts (0 if nothing is left of it).

    From each branch point k the axis runs as q = k ± u², which makes the square root smooth.
    """
    air, beta, alpha = space.air, space.soil.real, -space.soil.imag
    absorbed = alpha * (distance[0] - soil_path[-1]) > NEGLIGIBLE
    tail = (air if absorbed else beta) + CLEARANCE / max(distance[0], 1e-30)
    end = min(
        tail,
        np.hypot(air, NEGLIGIBLE / max(air_path[0], 1e-30)),
        np.hypot(beta, alpha + NEGLIGIBLE / max(soil_path[0], 1e-30)),
    )
    middle = (air + beta) / 2
    pieces = [(air, 0.0), (air, end)]
    if end > beta:
        pieces = [(air, 0.0), (air, middle), (beta, middle), (beta, end)]
    start, stop = np.array([piece for piece in pieces if piece[0] != piece[1]]).T[..., None]
    probes = start + (stop - start) * PROBES**2  # piece, probe
    in_air, in_soil = space.decays(probes)
    phase = distance[-1] * np.abs(np.diff(probes))
    for decay, least, path in ((in_air, 0, air_path[-1]), (in_soil, alpha, soil_path[-1])):
        excess = np.minimum(decay.real[:, 1:], decay.real[:, :-1]) - least
        phase += np.abs(np.diff(decay)) * np.minimum(path, NEGLIGIBLE / np.maximum(excess, 1e-30))
    panels = np.zeros(probes.shape)
    np.cumsum(np.maximum(phase / PANEL_PHASE, np.diff(GRADING)), axis=1, out=panels[:, 1:])
    if panels[:, -1].sum() > MOST_PANELS:
        raise InputError(
            f"At {space.frequency_hz:g} Hz a distance of {distance[-1]:g} m and a height of "
            f"{air_path[-1]:g} m span too many wavelengths for soil with so little loss."
        )
    nodes, weights = [], []
    for origin, span, count in zip(start[:, 0], (stop - start)[:, 0], panels, strict=True):
        steps = int(count[-1]) + 1
        edges = np.interp(np.arange(steps + 1) * (count[-1] / steps), count, PROBES)[:, None]
        half = (edges[1:] - edges[:-1]) / 2
        root = edges[:-1] + half * (1 + PANEL[0])
        nodes.append(origin + span * root**2)
        weights.append(2 * abs(span) * root * half * PANEL[1])
    return np.concatenate(nodes).ravel(), np.concatenate(weights).ravel(), tail * (end == tail)


def _tail(start: float, distance: Floats) -> tuple[Complexes, Complexes, Complexes]:
    """Nodes and both orders' weights, for J = (H⁽¹⁾ + H⁽²⁾)/2 straight down and straight up."""
    q = start - 1j * TAIL[0] / distance
    step = -0.5j * TAIL[1] / distance * np.exp(-1j * start * distance)
    down = (q, step * hankel2e(0, q * distance), step * hankel2e(2, q * distance))
    nodes, zeroth, second = (np.concatenate([part, part.conj()], axis=1) for part in down)
    return nodes, zeroth, second


def _far_distance(space: HalfSpace, soil_path: float, air_path: float) -> float:
    """The distance beyond which the saddle point stands clear of everything else."""
    air, alpha, contrast = space.air, -space.soil.imag, abs(space.permittivity - 1)
    if alpha <= 0:
        return np.inf
    return float(
        max(
            soil_path + 0.6 * NEGLIGIBLE / alpha,  # the wave through the soil
            16 * abs(space.permittivity) / air,  # the pole of the TM wave
            60 / air + np.sqrt(60 * air_path / air),  # the Hankel functions' origin
            60 / abs(space.soil - air),  # the soil's branch point
            0.1 * air * soil_path**2 / contrast + 5 * soil_path / contrast**0.5,  # the soil's phase
        )
    )


def _steepest_descent(
    spectrum: Spectrum, space: HalfSpace, distance: Floats, soil_path: Floats, air_path: Floats
) -> Complexes:
    """As (order, distance, air path, soil path), with q = k₀ sin θ and cos(θ − θ_ray) = 1 − js²."""
    across, up = distance[:, None, None], air_path[:, None]  # distance, air path, node
    phase = space.air * np.hypot(across, up)
    scale = np.sqrt(0.5j / phase)
    sine = SADDLE[0] * scale  # of half the angle from the ray
    elevation = np.arctan2(up, across) - 2 * np.arcsin(sine)
    q, in_air = space.air * np.cos(elevation), 1j * space.air * np.sin(elevation)
    in_soil = 1j * np.sqrt(space.soil**2 - q**2)
    step = -1j * in_air * scale / np.sqrt(1 - sine**2) * SADDLE[1] * np.exp(-1j * phase)
    sinking = np.exp(-in_soil[..., None] * soil_path)
    found = np.zeros((2, distance.size, air_path.size, soil_path.size), complex)
    for order, factor in enumerate(spectrum(space, q, in_air, in_soil)):
        terms = factor * q * step * hankel2e(2 * order, q * across)
        found[order] = (terms[..., None, :] @ sinking)[..., 0, :]
    return found
