"""Figs 28-32: the waveguide, with the stated coils beside the low-loss fit."""

from collections.abc import Iterator
from typing import Any

import xarray as xr

from workflow.scripts.engine.runtime import Job
from workflow.scripts.plotting.chart import Axis, Chart, Panel
from workflow.scripts.topics.induction.figures.axes import (
    DISTANCE,
    ERROR_RATE,
    LOSS,
    LOSS_TO_200_DB,
    OFFSET,
)

LOG_DISTANCE = Axis(DISTANCE.label, log=True)
COILS = {"corrected": "Stated coils", "fitted": "Low-loss coils"}


def _by_reading(
    chart: Chart,
    data: xr.Dataset,
    x: Axis,
    y: Axis,
    case: str = "",
    letter: str = "a",
    **options: Any,
) -> Iterator[tuple[Panel, xr.Dataset]]:
    chart.columns = data.sizes["reading"]
    for reading in data.reading.values:
        title = case or COILS[reading] * (chart.columns > 1)
        panel = chart.panel(letter, x, y, title, reading=reading, **options)
        yield panel, data.sel(reading=reading)


def _guides(data: xr.Dataset) -> Iterator[tuple[int, str, xr.Dataset]]:
    for index in range(data.sizes["guide"]):
        guide = data.isel(guide=index)
        yield index, f"r = {guide.spacing:g} m, R₀ = {guide.wire_resistance:g} Ω/m", guide


def loss(data: Job) -> Chart:
    chart, radio = Chart(aspect=0.9), data["mi_waveguide_radio"]
    panels = _by_reading(chart, data["mi_waveguide"], LOG_DISTANCE, LOSS_TO_200_DB, own_legend=True)
    for panel, case in panels:
        for index, name, guide in _guides(case):
            panel.line(name, guide.length, guide.loss, colour=index)
        if panel.reading == "corrected":
            x = case.distance
            panel.line("ordinary MI", x, case.ordinary_loss, colour="ink", dash=4, weight=0.7)
            panel.line(radio.link.item(), x, radio.loss, colour="ink", dash=5, weight=0.7)
            panel.line("two tuned coils", x, case.tuned_pair_loss, colour="grey", dash=6)
            panel.line(
                "all pairs coupled",
                case.length[0],
                case.all_pairs_loss,
                marker=0,
                hollow=True,
                weight=0.8,
            )
    return chart


def errors(data: Job) -> Chart:
    chart, rates = Chart(aspect=0.62), data["mi_waveguide_errors"]
    for letter, noise in zip("ab", rates.noise.values, strict=True):
        title, suffix = f"{noise.capitalize()} noise", f", {noise} noise"
        panels = _by_reading(
            chart,
            rates.sel(noise=noise),
            LOG_DISTANCE,
            ERROR_RATE,
            title,
            letter,
            own_legend=noise == "high",
            scale="all",
            empty="No bit is in error within mi.waveguide_length_m.",
        )
        for panel, case in panels:
            for index, name, guide in _guides(case):
                label = name if panel.own_legend else None
                panel.line(name + suffix, guide.length, guide.guide_ber, colour=index, label=label)
            for index, link in enumerate(case.link.values if panel.reading == "corrected" else []):
                label = link if panel.own_legend else None
                panel.line(
                    link + suffix,
                    case.distance,
                    case.ber[index],
                    colour="ink",
                    dash=4 + index,
                    weight=0.7,
                    label=label,
                )
    return chart


def response(data: Job) -> Chart:
    chart = Chart()
    for panel, case in _by_reading(
        chart, data["mi_waveguide_response"], OFFSET, LOSS, own_legend=True
    ):
        for index, name, guide in _guides(case):
            panel.line(name, guide.offset / 1e3, guide.loss, colour=index)
    return chart


def _with_spread(data: xr.Dataset, axis: Axis, x: xr.DataArray) -> Chart:
    chart = Chart()
    for panel, case in _by_reading(chart, data, axis, LOSS):
        for index, share in enumerate(case.deviation.values):
            mean, spread = case.loss[index], case.loss_sd[index]
            panel.line(
                f"σ = {100 * share:g} %", x, mean, (mean - spread, mean + spread), colour=index
            )
    return chart


def deviation(data: Job) -> Chart:
    return _with_spread(data["mi_deviation"], DISTANCE, data["mi_deviation"].length)


def deviation_response(data: Job) -> Chart:
    guides = data["mi_deviation_response"]
    return _with_spread(guides, OFFSET, guides.offset / 1e3)
