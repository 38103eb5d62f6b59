"""Slow, direct calculations of what the models of this package get from formulas.

The audit holds the models against them, so they import nothing of the project, not even its
constants. Each takes plain numbers in SI units.
"""

from __future__ import annotations

import numpy as np
from scipy.constants import epsilon_0, mu_0
from scipy.integrate import quad
from scipy.special import jv

ANNEALED_COPPER_OHM_M = 1.7241e-8


def _polygon(radius: float, corners: int = 360) -> tuple[np.ndarray, np.ndarray]:
    """The middles and the steps of a loop's straight pieces, as complex numbers in its plane."""
    ends = radius * np.exp(2j * np.pi * np.arange(corners + 1) / corners)
    return (ends[1:] + ends[:-1]) / 2, np.diff(ends)


def wire_length_m(radius: float, turns: int) -> float:
    """The wire of a coil, measured piece by piece."""
    return turns * float(np.abs(_polygon(radius)[1]).sum())


def central_flux_h(radius: float, turns: int) -> float:
    """The flux per ampere if Biot and Savart's field at the centre filled the coil, as in Eq 94."""
    middles, steps = _polygon(radius)
    swept = (middles.conj() * steps).imag  # twice each piece's triangle
    field = turns * mu_0 / (4 * np.pi) * np.sum(swept / np.abs(middles) ** 3)
    return float(turns * field * swept.sum() / 2)


def neumann_h(radius: float, distance: float) -> float:
    """Neumann's (μ/4π) ∮∮ dl·dl′/R between two coaxial loops in air."""

    def along(angle: float) -> float:
        return float(np.cos(angle) / np.hypot(distance, radius * abs(np.exp(1j * angle) - 1)))

    knee = min(distance / radius, 1.0)
    return mu_0 * radius**2 * quad(along, 0, np.pi, points=[knee], epsabs=0, epsrel=1e-7)[0]


def shell_resistance_ohm_per_m(diameter: float, frequency: float, shells: int = 2000) -> float:
    """A copper wire as a ladder of thin concentric tubes, each with its own flux."""
    depth = np.sqrt(ANNEALED_COPPER_OHM_M / (np.pi * frequency * mu_0))
    edges = np.linspace(max(diameter / 2 - 12 * depth, 0), diameter / 2, shells + 1)
    tubes = ANNEALED_COPPER_OHM_M / (np.pi * np.diff(edges**2))
    middles = (edges[1:] + edges[:-1]) / 2
    between = frequency * mu_0 * np.log(middles[1:] / middles[:-1])
    impedance = complex(tubes[0])
    for tube, reactance in zip(tubes[1:].tolist(), between.tolist(), strict=True):
        impedance = 1 / (1 / tube + 1 / (impedance + 1j * reactance))
    return impedance.real


def surface_crowding(wires: int, pitch_over_diameter: float, pieces: int = 48) -> float:
    """The proximity factor for a vanishing skin depth, from filaments in the wires' surfaces.

    Each wire carries one ampere and holds one vector potential; loss goes as the current squared.
    """
    ring = np.exp(2j * np.pi * (np.arange(pieces) + 0.5) / pieces)
    points = (2 * pitch_over_diameter * np.arange(wires)[:, None] + ring).ravel()
    potential = np.log(np.abs(points[:, None] - points) + np.eye(points.size) / pieces)
    member = np.kron(np.eye(wires), np.ones(pieces))
    system = np.block([[potential, member.T], [member, np.zeros((wires, wires))]])
    currents = np.linalg.solve(system, np.r_[np.zeros(points.size), np.ones(wires)])[:-wires]
    return float(pieces * np.sum(currents**2) / wires)


def _wavenumbers(
    frequency: float, conductivity: float, permittivity: float
) -> tuple[float, complex]:
    omega = 2 * np.pi * frequency
    soil = np.sqrt(omega * mu_0 * (omega * epsilon_0 * permittivity - 1j * conductivity))
    return omega * np.sqrt(mu_0 * epsilon_0), complex(soil)


def soil_wavelength_m(frequency: float, conductivity: float, permittivity: float) -> float:
    """2π/|k|: the wavelength in clear soil, and some four skin depths in conducting soil."""
    return 2 * np.pi / abs(_wavenumbers(frequency, conductivity, permittivity)[1])


def _raised_path(
    air: float, soil: complex, length: float, end: float
) -> tuple[np.ndarray, np.ndarray]:
    """Nodes and steps from 0 to ``end`` that pass above both branch points, by up to 1/length."""
    smallest = min(air, 1 / length) / 4
    knots = np.r_[0, np.geomspace(smallest, end, 150), np.arange(0, end, 1 / length)]
    knots = np.unique(knots) + 0j
    knots += 1j * np.minimum(knots.real / 2, 1 / length) * (knots.real < 3 * abs(soil) + 1 / length)
    nodes, weights = np.polynomial.legendre.leggauss(6)
    half = np.diff(knots)[:, None] / 2
    return (knots[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()


def spectral_load_ohm(
    radius: float, gaps: list[float], frequency: float, conductivity: float, permittivity: float
) -> complex:
    """What unbounded soil adds to the impedance of pairs of loops, by a Hankel transform."""
    air, soil = _wavenumbers(frequency, conductivity, permittivity)
    length = max(radius, *gaps)
    q, step = _raised_path(air, soil, length, 30 * abs(soil) + 100 / length + 60 / radius)
    decay = np.sqrt(q**2 - soil**2)
    apart, counts = np.unique(gaps, return_counts=True)
    extra = q / decay * np.exp(-apart[:, None] * decay) - np.exp(-apart[:, None] * q)
    flux = mu_0 * np.pi * radius**2 * np.sum(jv(1, q * radius) ** 2 * (counts @ extra) * step)
    return complex(2j * np.pi * frequency * flux)


def spectral_coupling_h(
    radius: float,
    distance: float,
    depth: float,
    frequency: float,
    conductivity: float,
    permittivity: float,
) -> complex:
    """The mutual inductance of two buried coaxial loops, as a sum of plane waves.

    The direct part is the Hankel transform of two finite loops. The surface reflects the TE and TM
    waves of a small loop with Fresnel's coefficients for the magnetic field.
    """
    air, soil = _wavenumbers(frequency, conductivity, permittivity)
    q, step = _raised_path(air, soil, max(radius, distance), 3 * abs(soil) + 40 / distance)
    decay = np.sqrt(q**2 - soil**2)
    direct = np.sum(jv(1, q * radius) ** 2 * q / decay * np.exp(-decay * distance) * step)
    q, step = _raised_path(air, soil, max(distance, depth), 3 * abs(soil) + 20 / depth)
    above, below = np.sqrt(q**2 - air**2), np.sqrt(q**2 - soil**2)
    te = (below - above) / (below + above)
    tm = (air**2 * below - soil**2 * above) / (air**2 * below + soil**2 * above)
    sideways = jv(1, q * distance) / (q * distance)
    waves = below**2 * te * (jv(0, q * distance) - sideways) + soil**2 * tm * sideways
    reflected = np.sum(waves * np.exp(-2 * depth * below) * q / below * step) / (4 * np.pi)
    area = np.pi * radius**2
    return complex(mu_0 * area * (direct + area * reflected))


def tail_error_rate(snr: float) -> float:
    """The chance that Gaussian noise carries a unit pulse across zero, at a ratio Eb/N0."""
    threshold = np.sqrt(2 * snr)
    scaled = quad(lambda x: np.exp(-x * x / 2 - x * threshold), 0, np.inf, epsrel=1e-10)[0]
    return float(scaled * np.exp(-snr) / np.sqrt(2 * np.pi))
