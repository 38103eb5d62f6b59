"""Figs 24-26: the ordinary link."""

from workflow.scripts.engine.runtime import Job
from workflow.scripts.plotting.chart import Chart
from workflow.scripts.topics.induction.figures.axes import (
    DISTANCE,
    ERROR_RATE,
    LOSS,
    LOSS_TO_200_DB,
    OFFSET,
)


def loss(data: Job) -> Chart:
    mi, radio, chart = data["mi_link"], data["mi_link_radio"], Chart()
    panel = chart.panel("a", DISTANCE, LOSS_TO_200_DB)
    panel.line("MI", mi.distance, mi.loss, weight=1.3)
    for index, link in enumerate(radio.link.values):
        panel.line(link, radio.distance, radio.loss[index], colour=index + 1)
    return chart


def errors(data: Job) -> Chart:
    links, chart = data["mi_link_errors"], Chart(columns=2)
    for letter, noise in zip("ab", links.noise.values, strict=True):
        case = links.sel(noise=noise)
        title = f"{noise.capitalize()} noise ({case.noise_power:g} dBm)".replace("-", "−")
        panel = chart.panel(
            letter,
            DISTANCE,
            ERROR_RATE,
            title,
            empty="No bit is in error within mi.link_distance_m.",
        )
        for index, link in enumerate(links.link.values):
            panel.line(
                f"{link}, {noise} noise", case.distance, case.ber[index], colour=index, label=link
            )
        panel.level("range criterion", links.range_ber)
    return chart


def response(data: Job) -> Chart:
    link, chart = data["mi_link_response"], Chart()
    panel = chart.panel("a", OFFSET, LOSS)
    for index, distance in enumerate(link.distance.values):
        panel.line(f"{distance:g} m", link.offset / 1e3, link.loss[index], colour=index)
    return chart
