"""The links that each figure compares, by names that do not change with the parameters."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from wusn_core.tunnel.geometry import POLARISATIONS, Point, Tunnel, Wall
from wusn_core.tunnel.link import Link
from wusn_core.tunnel.room import Room, RoomLink
from wusn_core.tunnel.wideband import Pulse

if TYPE_CHECKING:
    from wusn_core.parameters.config import Config

Links = dict[str, Link]


def wall_of(section: Any) -> Wall:
    return Wall(section.wall_permittivity, section.wall_conductivity_s_per_m)


def pulse_of(section: Any) -> Pulse:
    return Pulse(section.pulse_width_ns * 1e-9)


def link_of(section: Any, frequency_hz: float, wider: float = 1, higher: float = 1) -> Link:
    """The link of a section of the configuration, in its tunnel or in a scaled one."""
    tunnel = Tunnel(wider * section.width_m, higher * section.height_m, wall_of(section))
    antenna = tunnel.at(section.antenna_width_fraction, section.antenna_height_fraction)
    return Link(tunnel, frequency_hz, section.polarisation, antenna, antenna)


def main_link(config: Config) -> Link:
    return link_of(config.tunnel, config.tunnel.frequency_hz)


def _bands(section: Any) -> dict[str, float]:
    both = sorted([section.frequency_hz, section.comparison_frequency_hz])
    return dict(zip(("lower", "higher"), both, strict=True))


def road(config: Config) -> Links:
    carriers = enumerate(sorted(set(config.tunnel.road.frequencies_hz)), 1)
    return {f"carrier {i}": link_of(config.tunnel.road, frequency) for i, frequency in carriers}


def subway(config: Config) -> Links:
    return {"subway": link_of(config.tunnel.subway, config.tunnel.subway.frequency_hz)}


def frequencies(config: Config) -> Links:
    return {name: link_of(config.tunnel, f) for name, f in _bands(config.tunnel).items()}


def sizes(config: Config) -> Links:
    tunnel, factors = config.tunnel, enumerate(sorted(set(config.tunnel.size_factors)), 1)
    return {f"size {i}": link_of(tunnel, tunnel.frequency_hz, s, s) for i, s in factors}


def antennas(config: Config) -> Links:
    """Transmitter to receiver at the centre or by the wall; each polarisation in a low tunnel."""
    section, main = config.tunnel, main_link(config)
    margin = section.wall_antenna_fraction
    places = {"centre": Point(0, 0), "wall": main.tunnel.at(margin, margin)}
    links = {
        f"{start} to {end}": replace(main, transmitter=places[start], receiver=places[end])
        for start in places
        for end in places
    }
    low = link_of(section, section.frequency_hz, higher=section.low_height_fraction)
    return links | {name: replace(low, polarisation=name) for name in POLARISATIONS}


def walls(config: Config) -> Links:
    """Each carrier and polarisation, with the stated walls and then with the other permittivity."""
    links = {}
    for band, link in frequencies(config).items():
        wall = replace(link.tunnel.wall, permittivity=config.tunnel.comparison_permittivity)
        tunnels = {"stated": link.tunnel, "other": replace(link.tunnel, wall=wall)}
        for polarisation in POLARISATIONS:
            for name, tunnel in tunnels.items():
                case = f"{band}, {polarisation}, {name} walls"
                links[case] = replace(link, tunnel=tunnel, polarisation=polarisation)
    return links


def room_link(section: Any, frequency_hz: float) -> RoomLink:
    room = Room(section.height_m, wall_of(section))
    antenna = room.at(section.antenna_height_fraction)
    return RoomLink(room, frequency_hz, section.polarisation, antenna, antenna)


def rooms(config: Config) -> dict[str, RoomLink]:
    return {name: room_link(config.room, f) for name, f in _bands(config.room).items()}


def survey(config: Config) -> dict[str, RoomLink]:
    return {"survey": room_link(config.room.survey, config.room.survey.frequency_hz)}


def room_variations(config: Config) -> dict[str, tuple[RoomLink, Link]]:
    """The room with one thing changed at a time, and each again between side walls."""
    change, base = config.room.variation, room_link(config.room, config.room.frequency_hz)
    room, lower = base.room, change.height_fraction

    def placed(room: Room, y_m: float) -> RoomLink:
        return replace(base, room=room, transmitter_y_m=y_m, receiver_y_m=y_m)

    def walled(link: RoomLink) -> Link:
        tunnel = Tunnel(change.width_m, link.room.height_m, link.room.rock)
        antenna = tunnel.at(change.antenna_width_fraction, 0.5)._replace(y_m=link.receiver_y_m)
        return Link(tunnel, link.frequency_hz, link.polarisation, antenna, antenna)

    rock = replace(room.rock, permittivity=change.wall_permittivity)
    (crossed,) = set(POLARISATIONS) - {base.polarisation}
    links = {
        "unchanged": base,
        "height": placed(replace(room, height_m=lower * room.height_m), lower * base.receiver_y_m),
        "antenna height": placed(room, room.at(change.antenna_height_fraction)),
        "polarisation": replace(base, polarisation=crossed),
        "permittivity": replace(base, room=replace(room, rock=rock)),
    }
    return {name: (link, walled(link)) for name, link in links.items()}
