"""Figs 51-53: received power along road tunnels with vehicles."""

from collections.abc import Iterator

import xarray as xr

from workflow.scripts.engine.runtime import Job
from workflow.scripts.plotting.chart import Axis, Chart, Look, Panel

Case = tuple[Panel, xr.Dataset]
DISTANCE = Axis("Distance (m)")
LEVEL = Axis("Received level (dBµV)", span=105)
POWER = Axis("Received power (dBm)", span=125)
MEAN = Axis(POWER.label, span=95)
EMPTY: Look = {"colour": "grey", "dash": 0, "weight": 0.5}
MODELS = {"corrected": "Vehicles as opaque screens", "thesis": "Vehicles by edge diffraction"}
FIELD_ALONE = "with markers: Eq 178 alone"
ROADS = {"a": "one_lane", "b": "two_lane", "c": "curved"}


def _title(road: str, lanes: xr.DataArray) -> str:
    count = {1: "one lane", 2: "two lanes"}.get(int(lanes), f"{int(lanes)} lanes")
    return f"{'Curved' if road == 'curved' else 'Straight'}, {count}"


def scene(data: Job) -> Chart:
    chart, levels, band = Chart(aspect=0.48), data["traffic_scene"], data["traffic_band"]
    for reading in levels.reading.values:
        case, x = levels.sel(reading=reading), levels.distance
        title = MODELS[reading] * (levels.sizes["reading"] > 1)
        panel = chart.panel(
            "a", DISTANCE, LEVEL, title, reading=reading, own_legend=True, scale="a"
        )
        panel.line("empty", x, case.empty, **EMPTY)
        if reading == "corrected":
            (low, median, high), (bottom, _, top) = band.level, band.percentile.values
            text = f"computed Monte Carlo: median, {bottom}–{top} % band"
            panel.line("Monte Carlo", x, median, (low, high), colour=2, weight=0.7, label=text)
        panel.line("deterministic", x, case.deterministic, colour=0, weight=0.7)
        if reading == "corrected":
            panel.line("statistical", x, case.mean_power, colour=1, label="statistical: mean power")
        else:
            panel.line("statistical, Eq 175", x, case.mean_power, colour=1)
            panel.line("statistical, Eq 178 alone", x, case.mean_field, colour=3)
    return chart


def _by_road(chart: Chart, letter: str, y: Axis, road: str, data: xr.Dataset) -> Iterator[Case]:
    """A row of panels on one scale, one for each reading, with the empty tunnel drawn."""
    chart.columns = data.sizes["reading"]
    chart.aspect = 0.68 if chart.columns > 1 else 0.42
    for reading in data.reading.values:
        title = _title(road, data.lanes)
        panel = chart.panel(letter, DISTANCE, y, title, reading=reading, scale=letter)
        yield panel, data.sel(reading=reading)


def fleets(data: Job) -> Chart:
    chart = Chart()
    for letter, road in ROADS.items():
        for panel, case in _by_road(
            chart, letter, POWER, road, data["traffic_fleet"].sel(road=road)
        ):
            looks: list[Look] = [{"colour": "ink", "dash": 4}, *(Look(colour=i) for i in range(4))]
            named = list(zip(case.title.values, looks, strict=True))
            for (name, look), power in zip(named, case.power, strict=True):
                faint: Look = {**look, "dash": 0, "weight": 0.26, "label": None}
                panel.line(name, case.distance, power, **faint)
            for (name, look), power in zip(named, case.local_mean, strict=True):
                look["label"] = name
                panel.line(f"{name}, local mean", case.distance, power, **look)
    return chart


def flows(data: Job) -> Chart:
    chart = Chart()
    for letter, road in ROADS.items():
        for panel, case in _by_road(chart, letter, MEAN, road, data[f"traffic_flow_{road}"]):
            x = case.distance
            panel.line("empty", x, case.empty, **EMPTY)
            for index in range(case.sizes["flow"]):
                one = case.isel(flow=index)
                name = f"λ = {one.arrival_rate:g}/s, v = {one.speed:g} m/s"
                look: Look = {"colour": index, "weight": 0.7}
                if panel.reading == "corrected":
                    panel.line(name, x, one.mean_power, **look)
                    continue
                look["label"] = None
                panel.line(f"{name}, Eq 175", x, one.mean_power, **look)
                look |= {"marker": 0, "hollow": True, "label": None if index else FIELD_ALONE}
                panel.line(name, x, one.mean_field, **look)
    return chart
