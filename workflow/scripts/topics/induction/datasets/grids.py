"""Sample points that several datasets share. They follow the parameters."""

import numpy as np
import xarray as xr

from workflow.scripts.engine.variables import variable
from wusn_core.induction.coil import Coil, mutual_inductance_h


def link_distances(longest_m: float) -> xr.Variable:
    return variable("distance", np.linspace(longest_m / 24, longest_m, 461), "m", "distance")


def waveguide_distances(longest_m: float) -> xr.Variable:
    return variable("distance", np.geomspace(longest_m / 500, longest_m, 400), "m", "distance")


def offsets(coil: Coil, carrier_hz: float, widths: float, spacing_m: float = np.inf) -> xr.Variable:
    """Some resonance widths R/2πL either side of the carrier, or a chain's passband if wider."""
    resonance = coil.resistance_ohm / (2 * np.pi * coil.inductance_h)
    passband = carrier_hz * float(mutual_inductance_h(coil, coil, spacing_m)) / coil.inductance_h
    span = min(widths * max(resonance, 1.9 * passband), carrier_hz / 2)
    return variable("offset", span * np.arange(-400, 401) / 400, "Hz", "offset from the carrier")
