"""Where on the axis of density a network's threshold lies, found by a few trials."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from scipy.special import ndtr

from wusn_core.network.connectivity import detached_groups
from wusn_core.network.field import Densities, Moisture, Network, Scene, draw_scene
from wusn_core.streams import stream

WATER_SCORES = (-2.5, -1.0, 0.0, 1.0, 2.5, 2.5, 2.5)  # of a trial each, in standard deviations
STEPS = 80
NEIGHBOURS = 40  # of a sensor at the top of the first search; a threshold lies near a quarter
HEADROOM = 1.5  # beyond the last pilot trial to connect, for the tail of the curve
SHOWN = (1 / 6, 0.85)  # an axis serves if the last but one connects between these shares of its top


def _onset(scene: Scene, most_per_m2: float) -> float:
    """The density from which a scene stays connected; NaN if it is beyond the most."""
    neighbourhood_m2 = min(math.pi * scene.link_range_m**2, scene.network.side_m**2)
    top = min(NEIGHBOURS / neighbourhood_m2, most_per_m2)
    reach, way = (
        scene.reach_limits()[0],
        np.linalg.norm(np.diff(scene.paths_m, axis=1), axis=(1, 2)),
    )
    if most_per_m2 * reach @ (math.pi * reach + 2 * way) < 3:  # sensors in a sink's reach, at best
        return math.nan
    while True:
        detached = np.flatnonzero(
            detached_groups(scene, Densities(top / STEPS, top / STEPS, STEPS))
        )
        if not detached.size:  # the sinks reach everything: show where the threshold would be
            return NEIGHBOURS / 4 / neighbourhood_m2
        if detached[-1] < STEPS - 1:
            return float(top * (detached[-1] + 2) / STEPS)
        if top == most_per_m2:
            return math.nan
        top = min(5 * top, most_per_m2)


def axis_scale(network: Network, top_per_m2: float, most_per_m2: float) -> float:
    """The factor by which to stretch an axis of density, so that it shows the threshold.

    The pilot trials span the water contents and have a seed of their own, so that studies which
    differ only in their seed or size share an axis.

    Parameters
    ----------
    network
        The network to be simulated.
    top_per_m2
        The highest density of the axis as it stands.
    most_per_m2
        The highest density that may be simulated.

    Returns
    -------
    float
        1 if the axis serves, or if no trial connects; else 1, 2 or 5 times a power of ten.
        It is never more than brings the top to ``most_per_m2``.
    """
    onsets = []
    for trial, water in enumerate(network.moisture.quantile(ndtr(WATER_SCORES))):
        steady = replace(network, moisture=Moisture(float(water), 0))
        onsets.append(
            _onset(draw_scene(steady, stream(0, "connectivity pilot", trial)), most_per_m2)
        )
    shares, scale = sorted(onset / top_per_m2 for onset in onsets if not math.isnan(onset)), 1.0
    if shares and not SHOWN[0] <= shares[-2:][0] <= SHOWN[1]:
        needed = HEADROOM * shares[-1]
        steps = (digit * 10.0 ** math.floor(math.log10(needed)) for digit in (1, 2, 5, 10))
        scale = next(step for step in steps if step >= needed)
    return min(scale, most_per_m2 / top_per_m2)
