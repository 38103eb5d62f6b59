"""The network of section 2.3.1, and random draws of it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from wusn_core.arrays import ArrayLike, Floats, floats
from wusn_core.network.waypoint import Waypoint
from wusn_core.soil.ranges import Radio, direct_range, downlink_range, uplink_range
from wusn_core.soil.texture import Soil

Phase = Literal["sensing", "control"]
WATER_LIMITS = (1e-3, 0.6)  # the gamma distribution's tails are held to what a soil can contain
SINKS_PER_STREAM = 10


@dataclass(frozen=True)
class Densities:
    """Evenly spaced sensor densities."""

    first_per_m2: float
    step_per_m2: float
    count: int

    @classmethod
    def between(cls, first: float, last: float, step: float) -> Densities:
        """As many steps as fit, both ends included."""
        return cls(first, step, int((last - first) / step + 1e-9) + 1)

    @property
    def values(self) -> Floats:
        """The densities, per m²."""
        return np.round(self.first_per_m2 + self.step_per_m2 * np.arange(self.count), 15)


@dataclass(frozen=True)
class Moisture:
    """The gamma distribution of the water content, one value for the whole field (Eq 17)."""

    mean: float
    variance: float

    def quantile(self, share: ArrayLike) -> Floats:
        """The water content under which the field stays for a share of the time."""
        from scipy.special import gammaincinv

        if self.variance == 0:
            return np.full(np.shape(share), self.mean)
        scale = self.variance / self.mean
        return floats(np.clip(scale * gammaincinv(self.mean / scale, floats(share)), *WATER_LIMITS))


@dataclass(frozen=True)
class Network:
    """Everything but the density of the sensors. Depths and heights are uniform between two ends.

    Sensors report over the UG-AG channel in the sensing phase, whatever the antennas' height,
    and listen over the AG-UG channel in the control phase. ``surround_m`` continues the sensors
    and fixed sinks beyond the border, where they help but need not be connected themselves.
    """

    soil: Soil
    radio: Radio
    moisture: Moisture
    motion: Waypoint
    fixed_sink_density_per_m2: float
    mobile_sinks: int
    latency_s: float
    depth_m: tuple[float, float]
    height_m: tuple[float, float] = (1.0, 1.0)
    phase: Phase = "sensing"
    surround_m: float = 0.0

    @property
    def side_m(self) -> float:
        """The side of the square field."""
        return self.motion.side_m

    def link_range(self, water_fraction: ArrayLike) -> Floats:
        """Range between two sensors."""
        return direct_range(self.soil, self.radio, water_fraction)

    def sink_range(self, water: ArrayLike, depth_m: ArrayLike, height_m: ArrayLike) -> Floats:
        """Range between a sensor and a sink in this phase."""
        if self.phase == "control":
            return downlink_range(self.soil, self.radio, water, depth_m, height_m)
        return uplink_range(self.soil, self.radio, water, depth_m) * np.ones_like(height_m)


@dataclass(frozen=True)
class Scene:
    """One draw of a network. ``key`` seeds its sensors.

    ``paths_m`` holds, as (piece, end, xy), the straight pieces that sinks travel within the
    latency. The first ``fixed_sinks`` of them have no length. ``heights_m`` is by piece.
    """

    network: Network
    water_fraction: float
    link_range_m: float
    fixed_sinks: int
    paths_m: Floats
    heights_m: Floats
    key: int


def draw_scene(network: Network, rng: np.random.Generator) -> Scene:
    """Draws the water content, the sinks and their tracks.

    Equal generators pair the scenes of different networks: more sinks or a longer latency add
    to the same scene, and at an equal link range the sensors are the same.
    """
    water = float(network.moisture.quantile(rng.random()))
    key = int(rng.integers(2**63))
    inner_rng, outer_rng, *mobile_rngs = rng.spawn(2 - network.mobile_sinks // -SINKS_PER_STREAM)
    density, side = network.fixed_sink_density_per_m2, network.side_m
    fixed = _poisson_square(inner_rng, density, 0, side)
    if network.surround_m:
        outer = _poisson_square(outer_rng, density, -network.surround_m, side + network.surround_m)
        fixed = np.vstack([fixed, outer[np.abs(outer[:, :2] - side / 2).max(axis=1) > side / 2]])
    paths = [np.repeat(fixed[:, None, :2], 2, axis=1)]
    levels = [fixed[:, 2]]
    for group, group_rng in enumerate(mobile_rngs):
        level = group_rng.random(SINKS_PER_STREAM)
        tracks = network.motion.tracks(group_rng, SINKS_PER_STREAM, network.latency_s)
        knots = tracks.points_m[: network.mobile_sinks - group * SINKS_PER_STREAM]
        needed = np.any(knots[:, 1:] != knots[:, :-1], axis=-1)
        needed[:, 0] = True
        paths.append(np.stack([knots[:, :-1], knots[:, 1:]], axis=2)[needed])
        levels.append(level[np.nonzero(needed)[0]])
    low, high = network.height_m
    heights = low + (high - low) * np.concatenate(levels)
    link = float(network.link_range(water))
    return Scene(network, water, link, len(fixed), np.concatenate(paths), heights, key)


def _poisson_square(rng: np.random.Generator, density: float, low: float, high: float) -> Floats:
    """Rows of x, y and a uniform mark for Poisson points; a higher density adds to them."""
    rows, mean = np.empty((0, 4)), density * (high - low) ** 2
    while True:
        rows = np.concatenate([rows, rng.random((int(1.2 * mean) + 16, 4))])
        arrival = np.cumsum(-np.log1p(-rows[:, 0]))
        if arrival[-1] >= mean:
            rows[:, 1:3] = low + (high - low) * rows[:, 1:3]
            return rows[arrival < mean, 1:]
