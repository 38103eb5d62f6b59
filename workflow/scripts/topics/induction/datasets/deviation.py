"""Datasets of waveguides whose relays are misplaced. All cases share their random draws."""

from typing import Any

import numpy as np
import xarray as xr

from workflow.scripts.engine.runtime import Job
from workflow.scripts.engine.variables import dataset, labels, variable
from workflow.scripts.topics.induction.datasets.grids import offsets
from workflow.scripts.topics.induction.models import coils_by_reading, stated_coil
from wusn_core.arrays import Floats
from wusn_core.induction.signal import bandwidth_hz
from wusn_core.induction.waveguide import displaced_gaps_m, waveguide_loss_db
from wusn_core.streams import stream


def _displacements(job: Job, relays: int) -> tuple[Floats, xr.Dataset]:
    """(deviation, trial, relay), and the variables that describe the cases."""
    mi = job.config.mi
    shares = np.unique(mi.deviation_fractions)
    draws = stream(job.config.seed, "mi deviation").standard_normal((mi.trials, relays))
    return mi.spacing_m * shares[:, None, None] * draws, dataset(
        reading=labels("reading", coils_by_reading(job.config)),
        deviation=variable("deviation", shares, "1", "position error over the spacing"),
        trials=variable("", mi.trials, "1", "number of draws"),
    )


def _moments(name: str, dims: str, samples: list[list[tuple]], units: str) -> dict[str, Any]:
    mean, deviation = np.moveaxis(np.array(samples), 2, 0)
    return {
        name: variable(dims, mean, units, f"mean {name}"),
        f"{name}_sd": variable(dims, deviation, units, f"standard deviation of {name}"),
    }


def _over_trials(values: Floats) -> tuple[Floats, Floats]:
    mean = values.mean(axis=0)
    return mean, values.std(axis=0, ddof=1) if len(values) > 1 else mean * np.nan


def loss(job: Job) -> xr.Dataset:
    mi = job.config.mi
    most = int(mi.deviation_length_m / mi.spacing_m + 1e-9)
    hops = np.unique(np.linspace(1, most, 50).round().astype(int))
    shifts, described = _displacements(job, most - 1)
    samples = []
    for coil in coils_by_reading(job.config).values():
        chains = (displaced_gaps_m(mi.spacing_m, shifts[..., : n - 1]) for n in hops)
        losses = np.stack([waveguide_loss_db(coil, mi.frequency_hz, gaps) for gaps in chains], -1)
        samples.append([_over_trials(case) for case in losses])
    return described.assign(
        length=variable("length", hops * mi.spacing_m, "m", "length of the waveguide"),
        **_moments("loss", "reading deviation length", samples, "dB"),
    )


def response(job: Job) -> xr.Dataset:
    mi = job.config.mi
    offset = offsets(stated_coil(job.config), mi.frequency_hz, 1.5, mi.spacing_m)
    shifts, described = _displacements(job, mi.response_coils - 2)
    losses: list[list[tuple]] = []
    widths: list[list[tuple]] = []
    for coil in coils_by_reading(job.config).values():
        losses.append([])
        widths.append([])
        for gaps in displaced_gaps_m(mi.spacing_m, shifts):
            trials = waveguide_loss_db(coil, mi.frequency_hz, gaps[:, None], offset)
            losses[-1].append(_over_trials(trials))
            widths[-1].append(_over_trials(np.array([bandwidth_hz(offset, t) for t in trials])))
    return described.assign(
        offset=offset,
        **_moments("loss", "reading deviation offset", losses, "dB"),
        **_moments("bandwidth", "reading deviation", widths, "Hz"),
    )
