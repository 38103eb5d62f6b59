"""Clusters, contacts and kriging by plain methods that share nothing with the compiled sweep."""

import numpy as np
from scipy.spatial import Delaunay, KDTree
from scipy.spatial.distance import pdist, squareform

from wusn_core.arrays import Floats, Ints
from wusn_core.collection.correlation import Correlation
from wusn_core.network.graph import components
from wusn_core.network.waypoint import Tracks

MAX_PAIRS = 1_000_000


def links_of(sensors: Floats, hop_m: float) -> Ints:
    """Pairs within range; if they are very many, the Delaunay edges, which join the same sets."""
    tree = KDTree(sensors)
    if len(sensors) * np.mean(tree.query_ball_point(sensors[-20:], hop_m, return_length=True)) < (
        MAX_PAIRS
    ):
        return np.asarray(tree.query_pairs(hop_m, output_type="ndarray"))
    pairs = Delaunay(sensors).simplices[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
    return np.asarray(pairs[np.hypot(*(sensors[pairs[:, 0]] - sensors[pairs[:, 1]]).T) <= hop_m])


def clusters_of(sensors: Floats, hop_m: float) -> Ints:
    """A number for each sensor's cluster."""
    return components(len(sensors), links_of(sensors, hop_m))


def report_ages_s(sensors: Floats, reach_m: Floats, cluster: Ints, tracks: Tracks) -> Floats:
    """The age of each sensor's data: when a track last met the disc of any in its cluster."""
    ages = np.full(cluster.max() + 1, np.inf)
    for times, points in zip(tracks.times_s, tracks.points_m, strict=True):
        knots = np.append(0, times[times > 0])
        places = np.column_stack([np.interp(knots, times, axis) for axis in points.T])
        for leg, begin in enumerate(knots[: max(knots.size - 1, 1)]):
            waiting = np.flatnonzero((ages[cluster] > begin) & (reach_m > 0))
            if not waiting.size:
                break
            offsets, reach = sensors[waiting] - places[leg], reach_m[waiting]
            met = np.where(np.hypot(*offsets.T) <= reach, begin, np.inf)
            if knots.size > 1 and (length := np.hypot(*(way := places[leg + 1] - places[leg]))):
                ahead, aside = offsets @ way / length, offsets @ [way[1], -way[0]] / length
                entry = ahead - np.sqrt(np.maximum(reach**2 - aside**2, 0))
                meets = (np.abs(aside) <= reach) & (entry >= 0) & (entry <= length)
                met = np.where(meets, begin + entry / length * (knots[leg + 1] - begin), met)
            np.minimum.at(ages, cluster[waiting], met)
    return ages[cluster]


def conditional_variance(correlation: Correlation, offsets_m: Floats, ages_s: Floats) -> float:
    """The variance at a point given reports at (sensor, xy), from the inverse joint covariance."""
    heard = np.isfinite(ages_s)
    times, apart = np.append(0, ages_s[heard]), pdist(np.vstack([(0, 0), offsets_m[heard]]))
    return float(1 / np.linalg.inv(correlation(squareform(apart), times[:, None] - times))[0, 0])
