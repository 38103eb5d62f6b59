"""A second simulation for the checks: slow and direct, with its own way of drawing traffic.

It draws a Poisson count for each stretch of road, and takes a vehicle's effect from the overlap
integrals of section 4.3. It knows only the corrected reading.
"""

import numpy as np

from wusn_core.arrays import ArrayLike, Complexes, Floats, floats
from wusn_core.capacity.channel import Roadway
from wusn_core.tunnel.modes import Modes
from wusn_core.tunnel.screen import overlap_across, overlap_up


def passed(modes: Modes, width_m: ArrayLike, height_m: ArrayLike, x_m: ArrayLike) -> Floats:
    """What each vehicle leaves of each mode, from the diagonal of the screen's overlaps."""
    across = overlap_across(modes.tunnel, int(modes.m.max()), width_m, x_m)
    up = overlap_up(modes.tunnel, int(modes.n.max()), height_m)
    return 1 - across[..., modes.m - 1, modes.m - 1] * up[..., modes.n - 1, modes.n - 1]


def left_after(road: Roadway, lengths_m: Floats, random: np.random.Generator) -> Floats:
    """What the traffic on each of some separate stretches leaves of each mode."""
    flow, tunnel = road.traffic, road.tunnel
    counts = random.poisson(flow.arrival_rate_per_s * lengths_m / flow.speed_m_per_s)
    edges = np.linspace(-tunnel.width_m / 2, tunnel.width_m / 2, flow.lanes + 1)
    low, high = flow.height_range_m
    left = np.ones((counts.size, len(road.modes)))
    for vehicle in range(counts.max()):
        size = np.count_nonzero(counts > vehicle)
        left[counts > vehicle] *= passed(
            road.modes,
            random.uniform(*flow.width_range_m, size),
            random.uniform(low, min(high, tunnel.height_m), size),
            random.choice((edges[1:] + edges[:-1]) / 2, size),
        )
    return left


def matrices(
    modes: Modes, senders: Floats, receivers: Floats, z_m: float, left: Floats
) -> Complexes:
    """Eq 187 as a product of three matrices, for ``left`` given as (..., mode)."""
    diagonal = (modes.travel(z_m) * left)[..., None, :]
    return modes.shapes(*receivers.T) * diagonal @ modes.excitation(*senders.T).T


def log_det(matrix: Complexes, snr_db: float) -> Floats:
    """Eq 186 without eigenvalues, by a QR factorisation of the scaled H* stacked on I."""
    receivers, senders = matrix.shape
    scaled = np.sqrt(10 ** (snr_db / 10) / senders) * matrix.conj().T
    _, triangle = np.linalg.qr(np.vstack([scaled, np.eye(receivers)]))
    return 2 * np.log2(np.abs(triangle.diagonal())).sum()


def relay_outage(
    road: Roadway,
    distance_m: float,
    places: Floats,
    rates: ArrayLike,
    snr_db: ArrayLike,
    random: np.random.Generator,
) -> Floats:
    """The outage probability at each rate or SNR, with one scene for each relay at (x, y, z)."""
    modes, (x, y, z) = road.modes, places.T
    first, second = left_after(road, z, random), left_after(road, distance_m - z, random)
    source, end = modes.excitation(0, 0), modes.shapes(0, 0)
    snr = 10 ** (floats(snr_db)[..., None] / 10)
    direct, heard, relayed = (
        snr * np.abs(terms.sum(axis=-1)) ** 2
        for terms in (
            source * modes.travel(distance_m) * first * second * end,
            source * modes.travel(z) * first * modes.shapes(x, y),
            modes.excitation(x, y) * modes.travel(distance_m - z) * second * end,
        )
    )
    nats = 2 * np.log(2) * floats(rates)[..., None]
    received = np.where(np.log1p(heard) >= nats, direct + relayed, 2 * direct)
    return (np.log1p(received) < nats).mean(axis=-1)
