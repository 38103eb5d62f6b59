"""Figs 5-12 against second methods."""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from workflow.scripts.audit.definitions import Check, Evidence
from workflow.scripts.topics.connectivity.audit.bound_claims import ALL
from workflow.scripts.topics.connectivity.audit.thresholds import curves
from workflow.scripts.topics.connectivity.datasets.cases import FIGURE_OF, PARTS
from workflow.scripts.topics.connectivity.models import densities_of, network_of, scene_of
from wusn_core.arrays import Floats
from wusn_core.network import bounds
from wusn_core.network.connectivity import detached_groups, sensors_of
from wusn_core.network.field import WATER_LIMITS, Densities, Network, Scene
from wusn_core.network.reference import detached_groups_by_tree
from wusn_core.quadrature import uniform_nodes
from wusn_core.streams import stream

TREE_WORK = 500_000  # the most sensors, links or cells that one use of the k-d tree may meet
SAMPLES = 8000
CIRCUITS = 130


def _affordable_steps(scene: Scene, densities: Densities) -> int:
    network, link = scene.network, scene.link_range_m
    area = (network.side_m + 2 * network.surround_m) ** 2
    reach = network.sink_range(scene.water_fraction, network.depth_m[0], scene.heights_m)
    length = np.linalg.norm(scene.paths_m[:, 1] - scene.paths_m[:, 0], axis=1)
    searched = np.minimum(np.pi * (reach + length / 2) ** 2, area).sum() / 4
    links = area * densities.values * min(np.pi * link**2, area) / 2
    work = np.maximum(densities.values * np.maximum(links, max(area, searched)), area / link**2)
    return int(np.sum(work <= TREE_WORK))


@Check(
    "K2.3",
    ALL,
    "Each case's first trial against a k-d tree and a graph search on the same sensors, at up to "
    "three densities, on a smaller field if the full one is too costly (detached groups)",
    0,
)
def sweep_and_tree(run: Evidence) -> float:
    gaps = []
    for case in PARTS:
        network, densities = network_of(run.config, case), densities_of(run.config, case)
        scene, counts = (
            scene_of(network, run.config.seed, 0),
            curves(run, case).first_detached.values,
        )
        while not (steps := _affordable_steps(scene, densities)):
            network = replace(
                network,
                motion=replace(network.motion, side_m=network.side_m / 2),
                latency_s=network.latency_s / 2,
                surround_m=network.surround_m / 2,
            )
            scene = scene_of(network, run.config.seed, 0)
            counts = detached_groups(scene, densities)
        last = int(np.flatnonzero(counts[:steps]).max(initial=0))
        chosen = np.unique([0, last // 2, last])
        sensors = sensors_of(scene, replace(densities, count=last + 1))
        by_tree = detached_groups_by_tree(scene, sensors, densities.values[chosen])
        gaps.append(np.abs(counts[chosen] - by_tree).max())
    return float(max(gaps))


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


def _lower_by_series(
    network: Network, density: float, nodes: int, table: tuple[Floats, Floats]
) -> Floats:
    """Eq 46, mixed and as published, with the circuits of Eq 32 summed one start at a time."""
    water, by_water = bounds.water_nodes(network.moisture, nodes)
    reach, by_depth, by_height = bounds.sink_ranges(network, water, bounds.DEPTH_NODES)
    edge = network.link_range(water)[:, None] / np.sqrt(5)
    q, length = np.exp(-density * edge**2), np.arange(2, CIRCUITS)
    ratio = np.minimum(3 * q, 1 - 1e-9)
    circuits = np.cumsum(4 / 9 * ratio ** (2 * length) / (1 - ratio), axis=1)
    path = np.hstack(
        [np.where(q < 1 / 3, 1, 1 - q), np.maximum((1 - q) ** (length + 1), 1 - circuits)]
    )
    linked = path[:, -1].copy()
    for depth, height in np.ndindex(reach.shape[1:]):
        rings = reach[:, depth, height, None] + edge * (length - 2)
        within = np.interp((rings / network.side_m) ** 2, *table)
        linked -= by_depth[depth] * by_height[height] * (within * np.diff(path)).sum(axis=1)
    instants = network.latency_s // network.motion.renewal_time_s
    missed = bounds.missed_by_mobile_sinks(network, reach.min(axis=-1)) @ by_depth
    sinks, sensors = np.array([network.fixed_sink_density_per_m2, density]) * network.side_m**2
    mixed = by_water @ np.exp(-sensors * np.exp(-sinks * linked) * missed**instants)
    lost = np.exp(-sinks * by_water @ linked) * (by_water @ missed) ** instants
    return np.array([mixed, np.exp(-sensors * lost)])


@Check(
    "K2.4",
    ALL,
    "Each lower bound, where it is nearest 0.5, against a term-by-term sum over circuits and a "
    "numerical integral over pairs of positions (probability)",
    1e-3,
)
def lower_bounds(run: Evidence) -> float:
    table, gaps = _distance_distribution(), []
    for case in FIGURE_OF:
        lower = curves(run, case).lower
        point = lower[:, int(np.abs(lower.values[-1] - 0.5).argmin())]
        network, nodes = network_of(run.config, case), run.config.connectivity.water_nodes
        second = _lower_by_series(network, float(point.bound_density), nodes, table)
        gaps.append(np.abs(point.values - second[: point.size]).max())
    return float(np.max(gaps))


@Check(
    "K2.5",
    ALL,
    "The chance of isolation behind each upper bound against Monte Carlo over water content, "
    "depth and position (standard errors, widened by one sample and by 0.5 % for the quadrature)",
    6,
)
def upper_bounds(run: Evidence) -> float:
    gaps = []
    for case, figure in FIGURE_OF.items():
        network, rng = network_of(run.config, case), stream(run.config.seed, "isolation", figure)
        mean, variance = network.moisture.mean, network.moisture.variance
        water = np.full(SAMPLES, mean)
        if variance:
            water = np.clip(rng.gamma(mean**2 / variance, variance / mean, SAMPLES), *WATER_LIMITS)
        heights, weights = uniform_nodes(network.height_m, bounds.HEIGHT_NODES)
        depth = rng.uniform(*network.depth_m, (SAMPLES, 1))
        reach = network.sink_range(water[:, None], depth, heights)
        radius = reach.max(axis=1) + network.motion.max_speed_m_per_s * network.latency_s
        met = network.motion.disc_mass(rng.uniform(0, network.side_m, (SAMPLES, 2)), radius)
        isolation = curves(run, case).isolation[0]
        neighbours = float(isolation.bound_density) * network.link_range(water) ** 2
        neighbours += network.fixed_sink_density_per_m2 * reach**2 @ weights
        alone = np.exp(-np.pi * neighbours) * (1 - met) ** network.mobile_sinks
        error = alone.std() / np.sqrt(SAMPLES) + 1 / SAMPLES + 0.005 * alone.mean()
        gaps.append(abs(float(isolation) - alone.mean()) / error)
    return float(np.max(gaps))


@Check(
    "K2.6",
    ALL,
    "The stationary density of a mobile sink against simulated tracks, in discs at the centre, "
    "side and corner, at the start and some flights later (standard errors)",
    6,
)
def waypoint_density(run: Evidence) -> float:
    motion = network_of(run.config, "default").motion
    later = 2 * (motion.side_m / motion.max_speed_m_per_s + motion.max_pause_s)
    places = motion.tracks(stream(run.config.seed, "waypoints"), SAMPLES, later).at([0, later])
    centres, radius = motion.side_m * np.array([[0.5, 0.5], [0.5, 0], [0, 0]]), 0.3 * motion.side_m
    seen = (np.linalg.norm(places[:, :, None] - centres, axis=-1) < radius).mean(axis=0)
    mass = motion.disc_mass(centres, radius)
    return float(np.max(np.abs(seen - mass) / np.sqrt(mass * (1 - mass) / SAMPLES)))


@Check(
    "K2.7",
    ALL,
    "Each upper bound against Jensen's inequality: averaging last cannot take it under Eq 49 with "
    "the averaged chance of isolation (probability)",
    1e-9,
)
def jensen(run: Evidence) -> float:
    gaps = []
    for case in FIGURE_OF:
        data = curves(run, case)
        sensors = data.bound_density * run.config.connectivity.side_m**2
        gaps.append((np.exp(-sensors * data.isolation) - data.upper).max())
    return float(np.maximum(np.max(gaps), 0))


@Check(
    "K2.8",
    ALL,
    "The ends of each confidence band against the score test that defines them (squared standard "
    "errors)",
    1e-4,
)
def bands(run: Evidence) -> float:
    gaps = []
    for case in FIGURE_OF:
        data = curves(run, case)
        share = data.connected.values.sum(axis=0) / run.config.connectivity.trials
        ends = np.array([data.probability_low, data.probability_high])
        inner = np.array([share > 0, share < 1])
        score = ((ends - share) ** 2)[inner] / (ends * (1 - ends))[inner]
        gaps.append(np.abs(run.config.connectivity.trials * score - ndtri(0.975) ** 2).max())
    return float(np.max(gaps))
