"""Datasets of room-and-pillar mines."""

from typing import Any

import numpy as np
import xarray as xr

from workflow.scripts.engine.runtime import Job
from workflow.scripts.engine.variables import dataset, labels, variable
from workflow.scripts.topics.tunnel import models
from workflow.scripts.topics.tunnel.datasets.grids import DB_PER_KM, distances
from wusn_core.arrays import Complexes, Floats
from wusn_core.streams import stream
from wusn_core.tunnel.geometry import power_db
from wusn_core.tunnel.room import RoomLink, shadowing

PERCENTILES = (10, 50, 90)
KEPT_MODES = 16


def _percentiles(job: Job, gains: Complexes) -> Floats:
    """Of the shadowed gain in dB. Every distance sees the same draws, so the bands are smooth."""
    room = job.config.room
    draws = shadowing(
        stream(job.config.seed, "room bands"), room.shadowing_db, (gains.shape[1], room.trials)
    )
    blocks = np.array_split(gains, 1 + len(gains) // 100)
    return power_db(np.hstack([np.percentile(abs(b @ draws), PERCENTILES, axis=1) for b in blocks]))


def _received(job: Job, links: dict[str, RoomLink], section: Any) -> xr.Dataset:
    room, sent = job.config.room, section.tx_power_dbm
    distance = distances(section.distance_m, room.points)
    clear, drawn, bands = [], [], []
    for link in links.values():
        gains = link.mode_gains(distance.values)
        rng = stream(job.config.seed, "room draw")
        clear.append(sent + power_db(gains.sum(axis=1)))
        pillars = shadowing(rng, room.shadowing_db, gains.T.shape).T
        drawn.append(sent + power_db((gains * pillars).sum(axis=1)))
        bands.append(sent + _percentiles(job, gains))
    each = links.values()
    return dataset(
        case=labels("case", links),
        distance=distance,
        percentile=variable("percentile", PERCENTILES, "%", "share of the draws that are weaker"),
        frequency=variable("case", [link.frequency_hz for link in each], "Hz", "carrier"),
        height=variable("", section.height_m, "m", "height"),
        attenuation=variable(
            "case", [DB_PER_KM * link.attenuation[0] for link in each], "dB/km", "loss of mode 1"
        ),
        power=variable("case distance", clear, "dBm", "received power without pillars"),
        drawn_power=variable("case distance", drawn, "dBm", "received power, one draw of pillars"),
        shadowed_power=variable(
            "case percentile distance", bands, "dBm", "received power with pillars"
        ),
    )


def frequencies(job: Job) -> xr.Dataset:
    section, links = job.config.room, models.rooms(job.config)
    data = _received(job, links, section)
    each, guided = np.full((len(links), section.points, KEPT_MODES), np.nan), []
    for row, link in zip(each, links.values(), strict=True):
        powers = section.tx_power_dbm + link.mode_powers_db(data.distance.values)
        row[:, : powers.shape[1]] = powers[:, :KEPT_MODES]
        first = powers[:, :1]
        guided.append(first[:, 0] + 10 * np.log10(np.sum(10 ** ((powers - first) / 10), axis=1)))
    return data.assign(
        n=variable("n", np.arange(KEPT_MODES) + 1, "1", "mode order"),
        mode_power=variable("case distance n", each, "dBm", "power in one mode"),
        guided_power=variable("case distance", guided, "dBm", "power in all modes"),
    )


def survey(job: Job) -> xr.Dataset:
    section, links = job.config.room.survey, models.survey(job.config)
    sparse, (link,) = (
        distances(section.distance_m, section.ray_points, "ray_distance"),
        links.values(),
    )
    rays = power_db(link.by_rays(sparse.values))
    gap = power_db(link.by_modes(sparse.values)) - rays
    return _received(job, links, section).assign(
        ray_distance=sparse,
        ray_power=variable(
            "case ray_distance", [section.tx_power_dbm + rays], "dBm", "received power by rays"
        ),
        ray_gap=variable("case ray_distance", [gap], "dB", "modes over rays"),
    )


def variations(job: Job) -> xr.Dataset:
    section, pairs = job.config.room, models.room_variations(job.config)
    distance = distances(section.distance_m, section.points)
    gains = [[power_db(link.by_modes(distance.values)) for link in pair] for pair in pairs.values()]
    return dataset(
        change=labels("change", pairs),
        space=labels("space", ("room", "tunnel")),
        distance=distance,
        gain=variable("change space distance", gains, "dB", "received over transmitted power"),
    )
