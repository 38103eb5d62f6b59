"""Quick ranges of the three kinds of link, by which ideal and real coils are compared."""

from __future__ import annotations

import numpy as np

from wusn_core.arrays import Floats
from wusn_core.curves import last_crossing
from wusn_core.induction.coil import AnyCoil, Coil
from wusn_core.induction.link import link_loss_db
from wusn_core.induction.waveguide import uniform_waveguide_loss_db

DISTANCES_M = 2.0 ** (np.arange(-12, 50) / 3)  # 6 cm to 80 km, the same for every coil
IDEAL_HOPS, BURIED_HOPS = 5000, 64


def ordinary_range_m(coil: AnyCoil, carrier_hz: float, budget_db: float) -> float:
    """Of two coils with an untuned transmitter (section 3.2)."""
    return _range_m(DISTANCES_M, link_loss_db(coil, coil, carrier_hz, DISTANCES_M), budget_db)


def pair_range_m(coil: AnyCoil, carrier_hz: float, budget_db: float, offset_hz: float = 0) -> float:
    """Of two tuned coils without relays."""
    loss = uniform_waveguide_loss_db(coil, carrier_hz, DISTANCES_M, 1, offset_hz)
    return _range_m(DISTANCES_M, loss, budget_db)


def waveguide_range_m(
    coil: AnyCoil, carrier_hz: float, budget_db: float, spacing_m: float
) -> float:
    """Of a waveguide with relays at a fixed spacing."""
    hops = np.arange(1, 1 + (IDEAL_HOPS if isinstance(coil, Coil) else BURIED_HOPS))
    loss = uniform_waveguide_loss_db(coil, carrier_hz, spacing_m, hops)
    if loss.min() > budget_db:
        return pair_range_m(coil, carrier_hz, budget_db)
    return _range_m(hops * spacing_m, loss, budget_db)


def _range_m(distance: Floats, loss_db: Floats, budget_db: float) -> float:
    """NaN if it lies outside the distances."""
    if loss_db[-1] <= budget_db:
        return np.nan
    return float(np.exp(last_crossing(np.log(distance), loss_db, budget_db)))
