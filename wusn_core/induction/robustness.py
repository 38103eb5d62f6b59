"""How a deployed network stands up to failed sensors (section 3.4.3)."""

from collections.abc import Iterable
from itertools import combinations

import networkx as nx
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow
from scipy.spatial import ConvexHull

from wusn_core.induction.deployment import Network

ANCHORS = 3  # two failures leave one of three, so their pairs reveal any cut of fewer than three


def _graph(network: Network) -> nx.Graph:
    graph = nx.empty_graph(len(network.sensors_m))
    graph.add_edges_from(network.links.tolist())
    return graph


def components(network: Network) -> int:
    """The number of separate pieces."""
    return int(nx.number_connected_components(_graph(network)))


def critical_sensors(network: Network) -> int:
    """How many sensors would each split the network by failing."""
    return len(list(nx.articulation_points(_graph(network))))


def disjoint_paths(network: Network, pairs: Iterable[tuple[int, int]]) -> int:
    """The fewest paths sharing no sensor between any of the pairs, by maximum flow."""
    count, (a, b) = len(network.sensors_m), np.unique(np.sort(network.links), axis=0).T
    # Sensor i is entered at node i and left at node count + i, through an edge of capacity 1.
    tails = np.concatenate([np.arange(count), count + a, count + b]).astype(np.int32)
    heads = np.concatenate([count + np.arange(count), b, a]).astype(np.int32)
    split = csr_array((np.ones_like(tails), (tails, heads)), shape=(2 * count, 2 * count))
    return min(int(maximum_flow(split, count + i, j).flow_value) for i, j in pairs)


def inner_paths(network: Network) -> float:
    """The fewest `disjoint_paths` between inner sensors, exact up to three; NaN without any."""
    sensors = network.sensors_m
    inner = np.setdiff1d(np.arange(len(sensors)), ConvexHull(sensors).vertices).tolist()
    pairs = [(a, b) for a in inner[:ANCHORS] for b in inner if b > a]
    return disjoint_paths(network, pairs) if pairs else np.nan


def central_paths(network: Network) -> tuple[int, int]:
    """The fewest `disjoint_paths` among the seven central sensors, and from the centre to any."""
    offsets = network.sensors_m - network.sensors_m.mean(axis=0)
    order = np.argsort(np.linalg.norm(offsets, axis=1), kind="stable").tolist()
    outward = ((order[0], other) for other in order[1:])
    return disjoint_paths(network, combinations(order[:7], 2)), disjoint_paths(network, outward)
