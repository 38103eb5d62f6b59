"""The ordinary link between two coils (section 3.2)."""

import numpy as np

from wusn_core.arrays import ArrayLike, Floats, floats
from wusn_core.induction.coil import Coil, mutual_inductance_h


def link_loss_db(
    transmitter: Coil,
    receiver: Coil,
    carrier_hz: float,
    distance_m: ArrayLike,
    offset_hz: ArrayLike = 0.0,
    *,
    frozen_load: bool = False,
) -> Floats:
    """Loss of the circuit of Eqs 88-90 against the reference power Us²/Rt.

    The transmitter is untuned, as in the thesis (E3.2), and power is Re(ZL)|I|² (E3.1). The load
    is matched at the carrier by a resistor and a capacitor (E3.3); ``frozen_load`` keeps its
    complex value at every frequency instead.
    """
    mutual = mutual_inductance_h(transmitter, receiver, distance_m)

    def source_seen_by_load(frequency_hz: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        omega = 2 * np.pi * floats(frequency_hz)
        primary = transmitter.resistance_ohm + 1j * omega * transmitter.inductance_h
        secondary = receiver.resistance_ohm + 1j * omega * receiver.inductance_h
        return omega * mutual / primary, secondary + (omega * mutual) ** 2 / primary

    frequency = carrier_hz + floats(offset_hz)
    matched = source_seen_by_load(carrier_hz)[1].conj()
    load = matched if frozen_load else matched.real + 1j * matched.imag * carrier_hz / frequency
    voltage, impedance = source_seen_by_load(frequency)
    power = load.real * np.abs(voltage / (impedance + load)) ** 2
    return -10 * np.log10(power * transmitter.resistance_ohm)


def simple_link_loss_db(transmitter: Coil, receiver: Coil, distance_m: ArrayLike) -> Floats:
    """Eq 96: the limit of `link_loss_db` for R ≪ ωL and weak coupling, with one kind of wire."""
    volumes = (transmitter.radius_m * receiver.radius_m) ** 3
    ratio = 4 * transmitter.turns / (receiver.turns * volumes)
    return 10 * np.log10(ratio) + 60 * np.log10(floats(distance_m))
