"""Equations of section 4.2 as they are printed, to measure what the errata change.

Fields are relative to E0, so that free space would give exp(−jkr)/r.
"""

import numpy as np

from wusn_core.arrays import ArrayLike, Complexes, Floats, Ints, floats
from wusn_core.constants import SPEED_OF_LIGHT
from wusn_core.tunnel.geometry import Point
from wusn_core.tunnel.limits import lowest_frequency_hz
from wusn_core.tunnel.link import Link
from wusn_core.tunnel.modes import propagating_modes
from wusn_core.tunnel.room import RoomLink
from wusn_core.tunnel.wideband import Pulse


def _upright(n: Ints, y_m: float, half_height_m: float) -> Floats:
    return np.cos(n * np.pi * y_m / (2 * half_height_m) + np.pi / 2 * (1 - n % 2))


def tunnel_field(link: Link, distance_m: ArrayLike) -> Complexes:
    """Eq 111 with the eigenfunctions of Eq 110 and the intensities of Eq 129: jk/2 too large."""
    modes, a, b = link.modes, link.tunnel.width_m / 2, link.tunnel.height_m / 2
    m, n, k = modes.m, modes.n, modes.k

    def eigenfunction(at: Point) -> Floats:
        return np.sin(m * np.pi * at.x_m / (2 * a) + np.pi / 2 * (m % 2)) * _upright(n, at.y_m, b)

    root = np.sqrt(1 - (m * np.pi / (2 * a * k)) ** 2 - (n * np.pi / (2 * b * k)) ** 2)
    intensity = np.pi / (a * b * root) * eigenfunction(link.transmitter)
    return modes.travel(distance_m) @ (intensity * eigenfunction(link.receiver))


def room_field(link: RoomLink, distance_m: ArrayLike) -> Complexes:
    """Eqs 138-139 without shadowing and with one factor E0: the field falls as 1/z."""
    n, b, z = link.orders, link.room.height_m / 2, floats(distance_m)[..., None]
    intensity = np.pi * link.k / (b * z * link.phase_constant)
    ends = _upright(n, link.transmitter_y_m, b) * _upright(n, link.receiver_y_m, b)
    travel = np.exp(-(link.attenuation + 1j * link.phase_constant) * z)
    return np.sum(intensity * ends * travel, axis=-1)


def gated_energy_share(link: Link, pulse: Pulse, distance_m: float) -> float:
    """The share of a pulse's energy in EH11 that survives the step function of Eqs 133-134."""
    tunnel = link.tunnel
    frequency = link.frequency_hz + np.linspace(-0.5, 0.5, 129) * pulse.bandwidth_hz
    lowest = lowest_frequency_hz(tunnel.width_m, tunnel.height_m)
    frequency = frequency[frequency > lowest * (1 + 1e-9)]
    first = [propagating_modes(tunnel, f, link.polarisation, max_orders=(1, 1)) for f in frequency]
    gain = np.array([mode.channel(link.transmitter, link.receiver, distance_m) for mode in first])
    arrival = distance_m / np.concatenate([mode.group_velocity_m_per_s for mode in first])
    time = distance_m / SPEED_OF_LIGHT + np.linspace(-8, 24, 2049)[:, None] * pulse.width_s
    waves = pulse.spectrum(frequency - link.frequency_hz) * gain
    waves = waves * np.exp(2j * np.pi * frequency * time)
    gated, whole = (np.sum(np.abs(w.sum(axis=1)) ** 2) for w in (waves * (time >= arrival), waves))
    return float(gated) / float(whole)
