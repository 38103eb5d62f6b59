"""A coil's circuit elements (Eqs 91, 93, 94 and 99)."""

from dataclasses import dataclass

import numpy as np

from wusn_core.arrays import ArrayLike, Complexes, Floats, floats
from wusn_core.constants import VACUUM_PERMEABILITY
from wusn_core.errors import InputError


@dataclass(frozen=True)
class Coil:
    """A circular coil. Skin effect and eddy currents in the soil are left out (E3.13)."""

    radius_m: float
    turns: int
    wire_resistance_ohm_per_m: float

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not value > 0:
                raise InputError(f"A coil's {name} must be above 0, not {value}.")

    @property
    def resistance_ohm(self) -> float:
        """R = 2πaN·R0 (Eq 91)."""
        return 2 * np.pi * self.radius_m * self.turns * self.wire_resistance_ohm_per_m

    @property
    def inductance_h(self) -> float:
        """L = μπN²a/2 (Eq 94)."""
        return VACUUM_PERMEABILITY * np.pi * self.turns**2 * self.radius_m / 2


def mutual_inductance_h(first: Coil, second: Coil, distance_m: ArrayLike) -> Floats:
    """M = μπ·NtNr·at²ar²/2r³ of two coaxial coils, far apart against their radii (Eq 93)."""
    moments = first.turns * second.turns * (first.radius_m * second.radius_m) ** 2
    return VACUUM_PERMEABILITY * np.pi * moments / (2 * floats(distance_m) ** 3)


def tuning_capacitance_f(coil: Coil, carrier_hz: float) -> float:
    """The series capacitor that makes the coil resonate at the carrier (Eq 99)."""
    return 1 / ((2 * np.pi * carrier_hz) ** 2 * coil.inductance_h)


def tuned_impedance_ohm(coil: Coil, carrier_hz: float, offset_hz: ArrayLike) -> Complexes:
    """R + jωL + 1/jωC at an offset from the carrier (Eq 97), written free of cancellation."""
    offset = floats(offset_hz)
    detuning = offset * (2 * carrier_hz + offset) / (carrier_hz + offset)
    return coil.resistance_ohm + 2j * np.pi * coil.inductance_h * detuning
