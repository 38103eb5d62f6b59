"""A wave along a straight path in soil (Eqs 1, 2 and 95)."""

from __future__ import annotations

import numpy as np

from wusn_core.arrays import ArrayLike, Floats
from wusn_core.constants import SPEED_OF_LIGHT
from wusn_core.soil.arguments import common_shape, positive, relative


def propagation_constants(
    permittivity: ArrayLike, frequency_hz: ArrayLike
) -> tuple[Floats, Floats]:
    """Attenuation α (Np/m) and phase constant β (rad/m): Eq 2 with ε0 restored (E2.1)."""
    wavenumber = 2 * np.pi * positive("frequency_hz", frequency_hz) / SPEED_OF_LIGHT
    index = np.sqrt(relative(permittivity))
    common_shape(permittivity=index, frequency_hz=wavenumber)
    return wavenumber * np.abs(index.imag), wavenumber * index.real


def soil_path_loss_db(
    distance_m: ArrayLike, permittivity: ArrayLike, frequency_hz: ArrayLike
) -> Floats:
    """Loss of the direct path through unbounded soil (Eqs 1 and 95).

    Parameters
    ----------
    distance_m
        Length d of the path.
    permittivity
        The soil's relative permittivity, ε′ − jε″.
    frequency_hz
        Carrier frequency. All three broadcast.

    Returns
    -------
    6.4 + 20 lg d + 20 lg β + 8.69 α d in dB, with α and β from `propagation_constants`.

    Examples
    --------
    >>> print(soil_path_loss_db([1, 3], 6.5 - 0.65j, 900e6).round(1))
    [ 60.9 112.2]
    """
    attenuation, phase = propagation_constants(permittivity, frequency_hz)
    distance = positive("distance_m", distance_m, or_zero=True)
    common_shape(distance_m=distance, permittivity=permittivity, frequency_hz=frequency_hz)
    return 6.4 + 20 * np.log10(distance * phase) + 8.69 * attenuation * distance
