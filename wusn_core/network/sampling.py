"""The terms of Eqs 46 and 57 by series and by random draws, as second methods to the bounds."""

from functools import cache

import numpy as np

from wusn_core.arrays import Floats
from wusn_core.network import bounds
from wusn_core.network.field import WATER_LIMITS, Network
from wusn_core.quadrature import uniform_nodes

CIRCUITS = 130


@cache
def _distance_distribution() -> tuple[Floats, Floats]:
    """Of two points in a unit square, by integrating the overlap of the square with its shift."""
    edges = np.r_[0, np.geomspace(1e-7, np.sqrt(2), 20_000)]
    radius = (edges[1:] + edges[:-1]) / 2
    start = np.arccos(np.minimum(1 / radius, 1))
    mass = np.zeros(radius.size)
    for share, weight in zip(*uniform_nodes((0, 1), 8), strict=True):
        angle = start + share * (np.pi / 4 - start)
        overlap = (1 - radius * np.cos(angle)) * (1 - radius * np.sin(angle))
        mass += 8 * weight * (np.pi / 4 - start) * overlap * radius * np.diff(edges)
    return edges**2, np.r_[0, np.cumsum(mass)] / mass.sum()


def _all_fixed_sinks_fail(network: Network, chance: Floats) -> Floats:
    """By the binomial law, or by Poisson's, given the chance that one sink serves."""
    from scipy.special import bdtr, pdtr

    if network.fixed_sinks is None:
        return np.asarray(pdtr(0, chance * network.fixed_sink_density_per_m2 * network.side_m**2))
    return np.asarray(bdtr(0, network.fixed_sinks, np.clip(chance, 0, 1)))


def lower_bound_by_series(network: Network, density_per_m2: float, nodes: int) -> Floats:
    """Eq 46, mixed and as published, with the circuits of Eq 32 summed one start at a time."""
    water, by_water = bounds.water_nodes(network.moisture, nodes)
    reach, by_depth, by_height = bounds.sink_ranges(network, water, bounds.DEPTH_NODES)
    edge = network.link_range(water)[:, None] / np.sqrt(5)
    q, length = np.exp(-density_per_m2 * edge**2), np.arange(2, CIRCUITS)
    ratio = np.minimum(3 * q, 1 - 1e-9)
    circuits = np.cumsum(4 / 9 * ratio ** (2 * length) / (1 - ratio), axis=1)
    path = np.hstack(
        [np.where(q < 1 / 3, 1, 1 - q), np.maximum((1 - q) ** (length + 1), 1 - circuits)]
    )
    linked = path[:, -1].copy()
    for depth, height in np.ndindex(reach.shape[1:]):
        rings = reach[:, depth, height, None] + edge * (length - 2)
        within = np.interp((rings / network.side_m) ** 2, *_distance_distribution())
        linked -= by_depth[depth] * by_height[height] * (within * np.diff(path)).sum(axis=1)
    instants = network.latency_s // network.motion.renewal_time_s
    missed = bounds.missed_by_mobile_sinks(network, reach.min(axis=-1)) @ by_depth
    sensors = density_per_m2 * network.side_m**2
    mixed = by_water @ np.exp(-sensors * _all_fixed_sinks_fail(network, linked) * missed**instants)
    lost = _all_fixed_sinks_fail(network, by_water @ linked) * (by_water @ missed) ** instants
    return np.array([mixed, np.exp(-sensors * lost)])


def sampled_isolation(
    rng: np.random.Generator, network: Network, density_per_m2: float, samples: int
) -> Floats:
    """The chance of isolation in Eq 57, at random water contents, depths and positions."""
    mean, variance = network.moisture.mean, network.moisture.variance
    water = np.full(samples, mean)
    if variance:
        water = np.clip(rng.gamma(mean**2 / variance, variance / mean, samples), *WATER_LIMITS)
    heights, weights = uniform_nodes(network.height_m, bounds.HEIGHT_NODES)
    reach = network.sink_range(water[:, None], rng.uniform(*network.depth_m, (samples, 1)), heights)
    radius = reach.max(axis=1) + network.motion.max_speed_m_per_s * network.latency_s
    met = network.motion.disc_mass(rng.uniform(0, network.side_m, (samples, 2)), radius)
    discs = np.pi * (reach / network.side_m) ** 2
    if network.fixed_sinks is not None:
        discs = np.minimum(discs, 1)
    no_sensor = np.exp(-np.pi * density_per_m2 * network.link_range(water) ** 2)
    no_fixed = _all_fixed_sinks_fail(network, discs @ weights)
    return np.asarray(no_sensor * no_fixed * (1 - met) ** network.mobile_sinks)
