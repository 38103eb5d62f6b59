"""Datasets of Poisson traffic: the scene of Fig 51 and the flows of Fig 53."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr

from workflow.scripts.engine.runtime import Job
from workflow.scripts.engine.variables import dataset, labels, variable
from workflow.scripts.topics.traffic import models
from workflow.scripts.topics.traffic.datasets.levels import decibels, excess_loss_db, gain_db
from wusn_core.arrays import Floats
from wusn_core.streams import stream
from wusn_core.tunnel.edges import influence_matrix
from wusn_core.tunnel.gaps import influence_moments, printed_mean_field_db, printed_mean_power_db
from wusn_core.tunnel.road import Road
from wusn_core.tunnel.traffic import Traffic, mean_channel, scattered_power

if TYPE_CHECKING:
    from wusn_core.parameters.config import Config

PERCENTILES = (5, 50, 95)
RESAMPLES = 200  # for the standard error of a kurtosis


def _statistics(
    config: Config, road: Road, flows: Sequence[Traffic], offset_db: float, units: str
) -> xr.Dataset:
    """The empty tunnel, and the mean field and mean power under each flow, by reading."""
    few = models.scattering_road(config, road)
    coherent = np.abs([mean_channel(road, flow) for flow in flows]) ** 2
    scattered = np.array([scattered_power(few, flow) for flow in flows])
    levels = {
        "corrected": (gain_db(road.channel()), decibels(coherent), decibels(coherent + scattered))
    }
    if "thesis" in config.readings:
        read = models.thesis_road(config, road)
        matrix = partial(influence_matrix, distance_m=config.traffic.utd_distance_m)
        moments, empty = influence_moments(read, flows[0], matrix), gain_db(read.channel())
        field, power = (
            np.array([form(read, rho, moments) if rho else empty for rho in _densities(flows)])
            for form in (printed_mean_field_db, printed_mean_power_db)
        )
        levels["thesis"] = empty, field, power
    empty, field, power = (
        offset_db + np.array(part) for part in zip(*levels.values(), strict=True)
    )
    loss, dims = excess_loss_db(empty[:, None], power), "reading flow distance"
    return dataset(
        reading=labels("reading", levels),
        distance=variable("distance", road.ranges_m, "m", "distance along the tunnel"),
        density=variable("flow", _densities(flows), "1/m", "vehicles per metre"),
        empty=variable("reading distance", empty, units, "level in the empty tunnel"),
        mean_field=variable(dims, field, units, "level of the mean field"),
        mean_power=variable(dims, power, units, "level of the mean power"),
        loss=variable("reading flow", loss, "dB", "loss of mean power over the last tenth"),
        exact_loss=variable("flow", loss[0], "dB", "that loss in the corrected reading"),
        offset=variable("", offset_db, units, "level for a channel gain of one"),
    )


def _densities(flows: Sequence[Traffic]) -> list[float]:
    return [flow.vehicles_per_m for flow in flows]


def flow(job: Job) -> xr.Dataset:
    config, lanes = job.config, models.cross_section(job.config, job.case).lanes
    rates, speeds = np.transpose(models.flows(config))
    flows = [models.traffic_of(config, density, lanes) for density in rates / speeds]
    road = models.road_of(config, job.case)
    return _statistics(config, road, flows, config.traffic.tx_power_dbm, "dBm").assign(
        arrival_rate=variable("flow", rates, "1/s", "arrival rate"),
        speed=variable("flow", speeds, "m/s", "mean speed"),
        lanes=variable("", lanes, "1", "lanes"),
    )


def _dbuv_for_unit_gain(config: Config) -> float:
    """1 mW in R ohms is 90 + 10 lg R dBµV."""
    link = config.traffic.validation
    return float(link.tx_power_dbm + 90 + 10 * np.log10(link.impedance_ohm))


def scene(job: Job) -> xr.Dataset:
    config = job.config
    road, vehicles = models.scene_road(config), models.scene_vehicles(config)
    offset = _dbuv_for_unit_gain(config)
    known = [
        read.channel(vehicles, coupling) for _, read, coupling in models.by_reading(config, road)
    ]
    statistics = _statistics(config, road, [models.scene_traffic(config)], offset, "dBµV")
    return statistics.squeeze("flow").assign(
        deterministic=variable(
            "reading distance", offset + gain_db(known), "dBµV", "level behind the known vehicles"
        )
    )


def _simulate(config: Config, road: Road, traffic: Traffic, trial: int) -> np.ndarray:
    rng = stream(config.seed, "traffic scenes", trial)
    return road.channel(traffic.draw(road.stretches[0].tunnel, road.length_m, rng))


def band(job: Job) -> xr.Dataset:
    config = job.config
    road, traffic = models.scene_road(config), models.scene_traffic(config)
    levels = np.empty((config.traffic.trials, road.ranges_m.size), dtype=np.float32)
    for trial in range(len(levels)):
        levels[trial] = gain_db(_simulate(config, road, traffic, trial))
    spread = np.percentile(levels, PERCENTILES, axis=0, overwrite_input=True).astype(float)
    return dataset(
        percentile=variable("percentile", PERCENTILES, "%", "share of scenes under the level"),
        distance=variable("distance", road.ranges_m, "m", "distance along the tunnel"),
        level=variable(
            "percentile distance", _dbuv_for_unit_gain(config) + spread, "dBµV", "simulated level"
        ),
    )


def excess_kurtosis(samples: np.ndarray) -> Floats:
    """That of the real part and that of the imaginary part, averaged: 0 for a Gaussian."""
    centred = samples - samples[..., :1]  # equal samples then give exactly nothing
    centred -= centred.mean(axis=-1, keepdims=True)
    with np.errstate(invalid="ignore", divide="ignore"):
        centred /= np.abs(centred).max(axis=-1, keepdims=True)
        squares = np.stack([centred.real, centred.imag]) ** 2
        return ((squares**2).mean(axis=-1) / squares.mean(axis=-1) ** 2).mean(axis=0) - 3


def far_field(job: Job) -> xr.Dataset:
    """How far from Gaussian the field is at the end of the straight tunnels, in heavy traffic."""
    config, names, trials = job.config, models.ROADS[:2], job.config.traffic.trials
    resampled = stream(config.seed, "traffic resamples").integers(trials, size=(RESAMPLES, trials))
    fields = []
    for name in names:
        road, traffic = models.road_of(config, name), models.heaviest_traffic(config, name)
        end = replace(road, step_m=road.length_m)
        fields.append([_simulate(config, end, traffic, trial)[0] for trial in range(trials)])
    samples = np.array(fields)
    error = excess_kurtosis(samples[:, resampled]).std(axis=-1)
    return dataset(
        road=labels("road", names),
        kurtosis=variable("road", excess_kurtosis(samples), "1", "excess kurtosis of the field"),
        kurtosis_error=variable("road", error, "1", "its bootstrap standard error"),
        trials=variable("", trials, "1", "number of scenes"),
    )
