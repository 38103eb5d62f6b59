"""Each case as the models take it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from workflow.scripts.topics.connectivity.datasets.cases import PARTS
from workflow.scripts.topics.soil.models import radio_of, soil_of
from wusn_core.network.field import Densities, Moisture, Network, Scene, draw_scene
from wusn_core.network.waypoint import Waypoint
from wusn_core.streams import stream

if TYPE_CHECKING:
    from wusn_core.parameters.config import Config


def _part(config: Config, case: str, name: str, otherwise: Any = None) -> Any:
    return getattr(config.connectivity, PARTS[case][name]) if name in PARTS[case] else otherwise


def network_of(config: Config, case: str) -> Network:
    section = config.connectivity
    return Network(
        soil_of(config),
        radio_of(config),
        Moisture(_part(config, case, "water"), section.water_variance),
        Waypoint(section.side_m, *section.speed_range_m_per_s, section.max_pause_s),
        section.fixed_sink_density_per_m2 * _part(config, case, "sink_ratio", 1),
        _part(config, case, "mobile_sinks"),
        _part(config, case, "latency"),
        _part(config, case, "depth"),
        _part(config, case, "height", Network.height_m),
        "control" if "height" in PARTS[case] else "sensing",
        _part(config, case, "surround", 0.0),
    )


def densities_of(config: Config, case: str) -> Densities:
    low, high = config.connectivity.density_range_per_m2
    high *= _part(config, case, "axis_ratio", 1)
    return Densities.between(low, high, config.connectivity.density_step_per_m2)


def scene_of(network: Network, seed: int, trial: int) -> Scene:
    """Every case draws from the same stream, so that their trials are paired."""
    return draw_scene(network, stream(seed, "connectivity", trial))
