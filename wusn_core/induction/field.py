"""The magnetic field around a waveguide (Fig 22)."""

from __future__ import annotations

import numpy as np

from wusn_core.arrays import ArrayLike, Floats, floats
from wusn_core.induction.coil import Coil
from wusn_core.induction.mesh import mesh_currents_a


def relative_field_db(
    coil: Coil, carrier_hz: float, gaps_m: ArrayLike, along_m: ArrayLike, across_m: ArrayLike
) -> Floats:
    """The field as (along, across), over the transmitter's own at the first relay.

    Each coil is a dipole along the axis, with the current that the circuit gives it.
    """
    places = np.concatenate([[0], np.cumsum(floats(gaps_m))])
    currents = mesh_currents_a(coil, carrier_hz, gaps_m)
    z, r = floats(along_m)[:, None, None] - places, floats(across_m)[:, None]
    scale = currents / (z**2 + r**2) ** 2.5
    field = np.hypot(abs(((2 * z**2 - r**2) * scale).sum(-1)), abs((3 * z * r * scale).sum(-1)))
    return 20 * np.log10(field * places[1] ** 3 / (2 * abs(currents[0])))
