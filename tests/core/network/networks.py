"""The thesis's default network, on a field of any size."""

from dataclasses import replace

from wusn_core.network.field import Moisture, Network
from wusn_core.network.waypoint import Waypoint
from wusn_core.soil.ranges import Radio
from wusn_core.soil.texture import Soil


def network(side_m=500, **changes):
    soil, motion = Soil(0.5, 0.15, 1.5, 2.66), Waypoint(side_m, 1, 2, 30)
    default = Network(
        soil, Radio(900e6, 110), Moisture(0.08, 1e-4), motion, 0.001, 10, 30, (0.4, 0.6), (0.8, 1.2)
    )
    return replace(default, **changes)
