"""A wave along a straight path in soil (Eqs 1, 2 and 95)."""

import numpy as np

from wusn_core.arrays import ArrayLike, Floats, floats
from wusn_core.constants import SPEED_OF_LIGHT


def propagation_constants(permittivity: ArrayLike, frequency_hz: float) -> tuple[Floats, Floats]:
    """Attenuation α (Np/m) and phase constant β (rad/m): Eq 2 with ε0 restored (E2.1)."""
    wavenumber = 2 * np.pi * frequency_hz / SPEED_OF_LIGHT
    index = np.sqrt(np.asarray(permittivity, dtype=complex))
    return wavenumber * np.abs(index.imag), wavenumber * index.real


def soil_path_loss_db(
    distance_m: ArrayLike, permittivity: ArrayLike, frequency_hz: float
) -> Floats:
    """Loss of the direct path, 6.4 + 20 lg d + 20 lg β + 8.69 α d (Eqs 1 and 95)."""
    attenuation, phase = propagation_constants(permittivity, frequency_hz)
    distance = floats(distance_m)
    return 6.4 + 20 * np.log10(distance * phase) + 8.69 * attenuation * distance
