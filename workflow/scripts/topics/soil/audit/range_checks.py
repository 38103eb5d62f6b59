"""Fig 2 against fields built from complex wavenumbers and Snell's angles."""

import numpy as np

from workflow.scripts.audit.definitions import Check, Evidence
from workflow.scripts.topics.soil.audit.range_claims import NETWORKS
from workflow.scripts.topics.soil.models import radio_of, soil_of
from wusn_core.arrays import Complexes, Floats
from wusn_core.constants import DB_PER_NEPER, SPEED_OF_LIGHT
from wusn_core.soil.permittivity import permittivity

ROUNDED_DB = 0.05  # Eq 8 rounds its constant by this much


class _Sweeps:
    """The points of both panels, end to end."""

    def __init__(self, run: Evidence) -> None:
        self.data, self.radio = run["soil_ranges"], radio_of(run.config)
        held, count = run.config.ranges, self.data.water.size
        water = np.r_[self.data.water, np.full(self.data.depth.size, held.water_fraction)]
        self.depth = np.r_[np.full(count, held.depth_m), self.data.depth]
        medium = permittivity(soil_of(run.config), water, self.radio.frequency_hz)
        self.vacuum = 2 * np.pi * self.radio.frequency_hz / SPEED_OF_LIGHT
        self.wavenumber, self.index = self.vacuum * np.sqrt(medium), np.sqrt(medium.real)

    def reach(self, channel: str) -> Floats:
        data = self.data.sel(channel=channel)
        return np.concatenate([data.by_water, data.by_depth])

    def wave(self, path: Floats) -> Complexes:
        """The field after a path in soil, less its spreading, with the 8.69 dB/Np of Eq 1."""
        decay = self.wavenumber.imag * 8.69 / DB_PER_NEPER
        return np.exp((decay - 1j * self.wavenumber.real) * path)

    def soil_db(self, path: Floats) -> Floats:
        spreading = 6.4 + 20 * np.log10(self.wavenumber.real * path)
        return spreading - 8.69 * self.wavenumber.imag * path

    def air_db(self, path: Floats) -> Floats:
        return 20 * np.log10(2 * self.vacuum * path) - ROUNDED_DB


@Check(
    "K2.1",
    ("fig02", *NETWORKS),
    "The loss at each UG-UG range, from one ray or the sum of two with Fresnel's sine law, "
    "against the link budget (dB)",
    0.01,
)
def between_sensors(run: Evidence) -> float:
    sweeps = _Sweeps(run)
    reach = sweeps.reach("UG-UG")
    incident = np.arctan2(reach, 2 * sweeps.depth)
    sine = sweeps.index * np.sin(incident)
    refracted = np.arcsin(np.minimum(sine, 1)) + 1j * np.arccosh(np.maximum(sine, 1))
    reflection = np.sin(refracted - incident) / np.sin(refracted + incident)
    field = 1 + reflection * sweeps.wave(reach / np.sin(incident) - reach)
    losses = [
        sweeps.soil_db(reach) - 20 * np.log10(abs(field)),
        sweeps.soil_db(sweeps.reach("direct")),
    ]
    return float(np.abs(np.array(losses) - sweeps.radio.budget_db).max())


@Check(
    "K2.2",
    ("fig02", *NETWORKS),
    "The loss at each UG-AG and AG-UG range, from Friis's formula and the power that the surface "
    "does not reflect, against the link budget (dB)",
    0.01,
)
def through_the_surface(run: Evidence) -> float:
    sweeps, height = _Sweeps(run), run.config.ranges.height_m
    up, down, index = sweeps.reach("UG-AG"), sweeps.reach("AG-UG"), sweeps.index
    slant = sweeps.depth / np.cos(np.arcsin(1 / index))
    reached = up > 1e-100  # beyond that the arithmetic underflows
    upward = sweeps.soil_db(slant) + sweeps.air_db(np.maximum(up, 1e-100))
    upward -= 10 * np.log10(1 - ((index - 1) / (index + 1)) ** 2)
    incident = np.maximum(np.arctan2(down, height), 1e-8)
    refracted = np.arcsin(np.sin(incident) / index)
    passing = 4 * np.sin(refracted) * np.cos(refracted) * np.sin(incident) * height
    passing /= np.hypot(down, height) * np.sin(incident + refracted) ** 2
    downward = sweeps.soil_db(sweeps.depth) + sweeps.air_db(np.hypot(down, height))
    excess = np.array([upward, downward - 10 * np.log10(passing)]) - sweeps.radio.budget_db
    return float(np.abs(np.where([reached, down > 0], excess, np.minimum(excess, 0))).max())
