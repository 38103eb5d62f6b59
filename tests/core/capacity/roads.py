"""The thesis's road tunnel."""

from dataclasses import replace

import numpy as np

from wusn_core.capacity.arrays import extremes
from wusn_core.capacity.channel import Roadway, low_order_modes
from wusn_core.capacity.flow import Flow
from wusn_core.tunnel.geometry import Tunnel, Wall

TUNNEL = Tunnel(6, 4, Wall(5, 0.01))
ROAD = Roadway(low_order_modes(TUNNEL, 1e9, "horizontal", 10), Flow(0.5, 20))
PRINTED = replace(ROAD, printed_gain=True, printed_loss=True)
ONE = np.zeros((1, 2))
THREE = extremes(TUNNEL, [(1, 1), (2, 1)])
FIVE = extremes(TUNNEL, [(1, 1), (2, 1), (1, 2)])


def random(seed=0):
    return np.random.default_rng(seed)
