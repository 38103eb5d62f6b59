"""What a small set of modes, or coupling by one index at a time, leaves out."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from workflow.scripts.topics.traffic.datasets.levels import gain_db, stretch
from workflow.scripts.topics.traffic.models import road_of
from wusn_core.arrays import Floats
from wusn_core.tunnel.modes import propagating_modes
from wusn_core.tunnel.road import Road, lane_centres
from wusn_core.tunnel.screen import Vehicle

if TYPE_CHECKING:
    from wusn_core.parameters.config import Config

MIDDLE = (0.1, 0.5)  # of the tunnel's length
REFERENCE_ORDERS = (200, 200)  # every mode at the thesis's sizes and frequency


def truncation_error_db(road: Road) -> float:
    """The 90th percentile of the error that a straight road's modes leave, against all modes."""
    grid = road.stretches[0]
    every = propagating_modes(
        grid.tunnel, grid.frequency_hz, grid.polarisation, max_orders=REFERENCE_ORDERS
    )
    full = every.channel(road.transmitter, road.receiver, stretch(road.ranges_m, MIDDLE))
    return float(np.percentile(abs(stretch(gain_db(road.channel()), MIDDLE) - gain_db(full)), 90))


def car_in_wide_tunnel(config: Config) -> tuple[Road, Vehicle]:
    road = road_of(config, "two_lane")
    lane = lane_centres(road.stretches[0].tunnel, config.traffic.two_lane.lanes)[-1]
    return road, Vehicle(*config.traffic.fleet.car_size_m, float(lane))


def share_changing_both(influence: np.ndarray, shape: tuple[int, int]) -> float:
    """Of the power that leaves the lowest mode for others, the percentage that changes m and n."""
    power: Floats = np.abs(influence[:, 0].reshape(shape)) ** 2
    return float(100 * power[1:, 1:].sum() / power.ravel()[1:].sum())
