"""Datasets of power delay profiles and delay spreads."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr

from workflow.scripts.engine.runtime import Job
from workflow.scripts.engine.variables import dataset, labels, variable
from workflow.scripts.topics.tunnel import models
from workflow.scripts.topics.tunnel.datasets.grids import described_links
from wusn_core.arrays import Floats
from wusn_core.tunnel.link import Link
from wusn_core.tunnel.wideband import (
    Profile,
    Pulse,
    mode_profile,
    needs_rays,
    ray_profile,
    sent_profile,
)

NS = 1e9
KEPT_DB = 40  # profiles are kept until they have all fallen this far under their peaks
MEASURES = labels("measure", ("threshold", "peak"), "what the floor of the spread is tied to")
SPREAD_DISTANCES = 17


def _stacked(profiles: Sequence[Profile], pulse: Pulse) -> tuple[xr.Variable, Floats]:
    """Common delays, from one pulse width early to the last strong echo, and the gains."""
    delay = max((profile.delay_s for profile in profiles), key=len)
    gains = np.full((len(profiles), delay.size), np.nan)
    last = 3 * pulse.width_s
    for row, profile in zip(gains, profiles, strict=True):
        row[: profile.gain_db.size] = profile.gain_db
        strong = profile.delay_s[profile.gain_db > profile.gain_db.max() - KEPT_DB]
        last = max(last, strong.max(initial=0))
    kept = (delay > -1.001 * pulse.width_s) & (delay < 1.001 * last)
    return variable("delay", NS * delay[kept], "ns", "delay after z/c"), gains[:, kept]


def _window(section: Any, distance_m: float) -> Floats:
    """Midpoints of equal steps around a distance."""
    steps = (np.arange(section.spread_points) + 0.5) / section.spread_points
    return distance_m * (1 + section.spread_window_fraction * (2 * steps - 1))


def _spreads(profile: Profile, section: Any) -> Floats:
    """Delay spreads in ns by each of the `MEASURES`, on a new last axis."""
    threshold = section.threshold_dbm - section.tx_power_dbm
    floors = (threshold, profile.gain_db.max(axis=-1) - section.spread_depth_db)
    return NS * np.stack([profile.spread_s(floor) for floor in floors], axis=-1)


def _mean_spread(link: Link, section: Any, distance_m: float) -> Floats:
    """By rays near the transmitter, where the mode sum overstates late echoes; else by modes."""
    pulse, window = models.pulse_of(section), _window(section, distance_m)
    if needs_rays(link, distance_m):
        return np.mean([_spreads(ray_profile(link, pulse, z), section) for z in window], axis=0)
    return _spreads(mode_profile(link, pulse, window), section).mean(axis=0)


def _profiles(links: models.Links, section: Any, distances_m: Sequence[float]) -> xr.Dataset:
    pulse, shape = models.pulse_of(section), (len(links), len(distances_m), -1)
    profiles, spreads = [], []
    for link in links.values():
        for z in distances_m:
            profiles.append((ray_profile if needs_rays(link, z) else mode_profile)(link, pulse, z))
            spreads.append(_mean_spread(link, section, z))
    delay, gains = _stacked(profiles, pulse)
    power, sent = section.tx_power_dbm + gains.reshape(shape), sent_profile(pulse)
    return described_links(links).assign(
        place=labels("place", ("near", "far")[-len(distances_m) :]),
        measure=MEASURES,
        delay=delay,
        distance=variable("place", distances_m, "m", "distance"),
        power=variable("case place delay", power, "dBm", "received power"),
        spread=variable("case place measure", np.reshape(spreads, shape), "ns", "delay spread"),
        sent_spread=variable("", _spreads(sent, section)[1], "ns", "rms width of the pulse sent"),
        threshold=variable("", section.threshold_dbm, "dBm", "detection threshold"),
    )


def frequencies(job: Job) -> xr.Dataset:
    section = job.config.tunnel
    both = sorted([section.near_distance_m, section.far_distance_m])
    return _profiles(models.frequencies(job.config), section, both)


def sizes(job: Job) -> xr.Dataset:
    return _profiles(
        models.sizes(job.config), job.config.tunnel, [job.config.tunnel.far_distance_m]
    )


def antennas(job: Job) -> xr.Dataset:
    section = job.config.tunnel
    return _profiles(models.antennas(job.config), section, [section.antenna_distance_m])


def spread(job: Job) -> xr.Dataset:
    section, links = job.config.tunnel, models.frequencies(job.config)
    nearest = min(section.width_m, section.height_m) / 6
    distance = np.geomspace(nearest, section.far_distance_m, SPREAD_DISTANCES)
    spreads = [[_mean_spread(link, section, z) for z in distance] for link in links.values()]
    sent = _spreads(sent_profile(models.pulse_of(section)), section)[1]
    return described_links(links).assign(
        distance=variable("distance", distance, "m", "distance"),
        measure=MEASURES,
        spread=variable("case distance measure", spreads, "ns", "delay spread"),
        sent_spread=variable("", sent, "ns", "rms width of the pulse sent"),
        depth=variable("", section.spread_depth_db, "dB", "floor under the peak"),
    )


def subway(job: Job) -> xr.Dataset:
    section, (link,) = job.config.tunnel.subway, models.subway(job.config).values()
    pulse, floor = models.pulse_of(section), section.threshold_dbm - section.tx_power_dbm
    profiles = [method(link, pulse, section.distance_m) for method in (mode_profile, ray_profile)]
    delay, gains = _stacked(profiles, pulse)
    return dataset(
        model=labels("model", ("modes", "rays")),
        delay=delay,
        power=variable("model delay", section.tx_power_dbm + gains, "dBm", "received power"),
        spread=variable("model", [NS * p.spread_s(floor) for p in profiles], "ns", "delay spread"),
        threshold=variable("", section.threshold_dbm, "dBm", "detection threshold"),
        frequency=variable("", link.frequency_hz, "Hz", "carrier"),
        width=variable("", link.tunnel.width_m, "m", "width"),
        height=variable("", link.tunnel.height_m, "m", "height"),
        distance=variable("", section.distance_m, "m", "distance"),
    )
