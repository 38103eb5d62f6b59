"""The plain way to count detached groups: a k-d tree and a graph search for each density.

It shares only the sensors' positions with the sweep, which it serves to check and to time.
"""

import numpy as np
from scipy.spatial import cKDTree

from wusn_core.arrays import ArrayLike, Bools, Floats, Ints, floats
from wusn_core.network.connectivity import Sensors
from wusn_core.network.field import Scene
from wusn_core.network.graph import components


def in_reach_of_a_sink(scene: Scene, sensors: Sensors) -> Bools:
    """Which sensors a sink passes within range of."""
    tree, covered = cKDTree(sensors.points_m), np.zeros(len(sensors.points_m), bool)
    for piece, most in enumerate(scene.reach_limits()[0]):
        start, end = scene.paths_m[piece]
        path = end - start
        near = np.array(tree.query_ball_point(start + path / 2, most + np.hypot(*path) / 2), int)
        near = near[~covered[near]]
        offset = sensors.points_m[near] - start
        along = np.clip(offset @ path / max(path @ path, 1e-200), 0, 1)
        distance = np.linalg.norm(offset - along[:, None] * path, axis=1)
        covered[near] = distance < scene.reach(piece, sensors.depths_m[near])
    return covered


def link_groups(points_m: Floats, link_range_m: float) -> tuple[Ints, Ints]:
    """The pairs of sensors in range of each other, and the group of each sensor."""
    pairs = cKDTree(points_m).query_pairs(link_range_m, output_type="ndarray")
    return pairs, components(len(points_m), pairs)


def detached_groups_by_tree(scene: Scene, sensors: Sensors, densities_per_m2: ArrayLike) -> Ints:
    """What `detached_groups` returns, from a fresh graph at each density."""
    covered, counts = in_reach_of_a_sink(scene, sensors), []
    half = scene.network.side_m / 2
    inside = np.all(np.abs(sensors.points_m - half) <= half, axis=1)
    for present in np.searchsorted(sensors.arrivals_per_m2, floats(densities_per_m2), "right"):
        _, group = link_groups(sensors.points_m[:present], scene.link_range_m)
        has_member, has_sink = (
            np.bincount(group, which[:present]) > 0 for which in (inside, covered)
        )
        counts.append(np.count_nonzero(has_member & ~has_sink))
    return np.array(counts)
