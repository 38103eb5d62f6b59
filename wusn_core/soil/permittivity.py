"""Permittivity of moist soil (Eq 3, after Peplinski, Ulaby and Dobson 1995)."""

import warnings

import numpy as np

from wusn_core.arrays import ArrayLike, Complexes, floats
from wusn_core.constants import VACUUM_PERMITTIVITY
from wusn_core.errors import InputError, ValidityWarning
from wusn_core.soil.texture import PEPLINSKI_BAND_HZ, Soil

SHAPE_FACTOR = 0.65  # α' of Eq 3
# Debye model of water at 20 °C
WATER_RELAXATION_S = 0.58e-10  # 2πτ
WATER_OPTICAL_PERMITTIVITY = 4.9
WATER_STATIC_PERMITTIVITY = 80.1


def permittivity(
    soil: Soil, water_fraction: ArrayLike, frequency_hz: float, *, as_printed: bool = False
) -> Complexes:
    """Relative permittivity ε' − jε'' at a volumetric water content (a fraction).

    Eq 3 with the −1 and the −0.68 of Peplinski's formula restored (E2.1); ``as_printed`` leaves
    them out. Warns outside 0.3-1.3 GHz, the band of the fit.
    """
    water = floats(water_fraction)
    if not np.all((water > 0) & (water < 1)):
        raise InputError("water_fraction must be above 0 and below 1: write 25 % as 0.25.")
    if not PEPLINSKI_BAND_HZ[0] <= frequency_hz <= PEPLINSKI_BAND_HZ[1]:
        message = f"frequency_hz = {frequency_hz:g} is outside Peplinski's band of 0.3-1.3 GHz."
        warnings.warn(message, ValidityWarning, stacklevel=2)
    sand, clay = soil.sand_fraction, soil.clay_fraction
    solid_share = soil.bulk_density_g_cm3 / soil.particle_density_g_cm3
    solid = (1.01 + 0.44 * soil.particle_density_g_cm3) ** 2 - 0.062

    x = WATER_RELAXATION_S * frequency_hz
    relaxing = (WATER_STATIC_PERMITTIVITY - WATER_OPTICAL_PERMITTIVITY) / (1 + x**2)
    ionic = soil.conductivity_s_per_m / (2 * np.pi * frequency_hz * VACUUM_PERMITTIVITY)
    water_real = WATER_OPTICAL_PERMITTIVITY + relaxing
    water_loss = x * relaxing + ionic * (1 - solid_share) / water

    air, shift = (0.0, 0.0) if as_printed else (1.0, 0.68)
    mixture = (
        1
        + solid_share * (solid**SHAPE_FACTOR - air)
        + water ** (1.2748 - 0.519 * sand - 0.152 * clay) * water_real**SHAPE_FACTOR
        - water
    )
    real = 1.15 * mixture ** (1 / SHAPE_FACTOR) - shift
    loss = water ** ((1.33797 - 0.603 * sand - 0.166 * clay) / SHAPE_FACTOR) * water_loss
    return real - 1j * loss
