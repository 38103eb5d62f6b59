"""Figs 40, 42, 45 and 47: received power and mode power against distance."""

import numpy as np
import xarray as xr

from workflow.scripts.engine.runtime import Job
from workflow.scripts.plotting.chart import Axis, Chart, Look, Panel
from workflow.scripts.topics.tunnel.figures.axes import (
    DISTANCE,
    FADED,
    RECEIVED,
    carrier,
    each_case,
    size,
)

MODE_POWER = "Mode power (dBm)"
LINES = 5  # modes drawn one by one
FINE = 0.6  # the weight of a curve that fades fast


def _received_axis(*powers: xr.DataArray, span: float = 100) -> Axis:
    """Limits that leave out the tips of the deepest fades."""
    values = np.concatenate([power.values.ravel() for power in powers])
    values = values[np.isfinite(values)]
    return Axis(RECEIVED, low=np.quantile(values, 0.005) - 6 if values.size else None, span=span)


def surveys(data: Job) -> Chart:
    road, room = data["tunnel_road"], data["room_survey"].isel(case=0)
    chart = Chart(aspect=0.48)
    title = f"Road tunnel, {size(road.isel(case=0))}"
    y = _received_axis(road.power, span=170)
    panel = chart.panel("a", DISTANCE, y, title, own_legend=True, empty=FADED)
    for index, case in enumerate(each_case(road)):
        name = carrier(case.frequency)
        panel.line(f"mode sum, {name}", case.distance, case.power, colour=index, weight=FINE)
        panel.points(
            f"ray sum (computed), {name}",
            case.ray_distance,
            case.ray_power,
            colour=index,
            hollow=True,
            weight=0.8,
        )
    title = f"Room-and-pillar mine, {room.height:g} m high, {carrier(room.frequency)}"
    panel = chart.panel(
        "b", DISTANCE, _received_axis(room.power, room.shadowed_power), title, own_legend=True
    )
    _shadowed(panel, room)
    panel.line("mode sum", room.distance, room.power, weight=FINE, label="mode sum, no pillars")
    panel.points(
        "ray sum (computed)",
        room.ray_distance,
        room.ray_power,
        hollow=True,
        weight=0.8,
        label="ray sum (computed), no pillars",
    )
    return chart


def _shadowed(panel: Panel, case: xr.Dataset) -> None:
    low, median, high = case.shadowed_power
    share = f"{low.percentile.item()}–{high.percentile.item()} %"
    panel.line(
        "median with pillars",
        case.distance,
        median,
        (low, high),
        colour=7,
        dash=6,
        weight=0.8,
        label=f"with pillars: median, {share}",
    )


def _mode_map(chart: Chart, letter: str, case: xr.Dataset, top_dbm: float) -> None:
    title = f"Mode power at {case.map_distance:g} m"
    panel = chart.panel(letter, Axis("Order m"), Axis("Order n"), title)
    scale = Axis(MODE_POWER, high=top_dbm, span=30)
    panel.map("mode power", case.m, case.n, case.mode_map.transpose("m", "n"), scale)


def _mode_name(m: int, n: int) -> str:
    return f"EH{m}{n}" if max(m, n) < 10 else f"EH{m},{n}"


def frequencies(data: Job) -> Chart:
    links, chart = data["tunnel_frequencies"], Chart(columns=2, aspect=0.62)
    panels = list(zip("ab", each_case(links), strict=True))
    for letter, case in panels:
        title = f"{carrier(case.frequency)}, {size(case)}"
        panel = chart.panel(
            letter, DISTANCE, _received_axis(links.power), title, empty=FADED, scale="received"
        )
        panel.line(
            "received power", case.distance, case.power, colour="ink", weight=FINE, label=None
        )
    late = links.mode_power.isel(case=-1, along=links.along.size // 2).to_series()
    leading = sorted(late[np.isfinite(late)].nlargest(LINES).index)
    for letter, case in panels:
        title = f"Leading modes at {carrier(case.frequency)}"
        panel = chart.panel(letter, DISTANCE, Axis(MODE_POWER, span=50), title, scale="modes")
        panel.line("all modes", case.along, case.guided_power, colour="pale", weight=2)
        for index, (m, n) in enumerate(leading):
            panel.line(_mode_name(m, n), case.along, case.mode_power.sel(m=m, n=n), colour=index)
    for letter, case in panels:
        _mode_map(chart, letter, case, float(links.mode_map.max()))
    return chart


def antennas(data: Job) -> Chart:
    links, chart = data["tunnel_antennas"], Chart(columns=2, aspect=0.62)
    placed = links.isel(case=slice(4))
    for letter, start, where in (("a", "centre", "at the centre"), ("b", "wall", "by the wall")):
        title = f"Transmitter {where}, {carrier(links.frequency[0])}"
        y = _received_axis(placed.power)
        panel = chart.panel(letter, DISTANCE, y, title, empty=FADED, scale="received")
        for index, (end, text) in enumerate((("centre", "at the centre"), ("wall", "by the wall"))):
            case = links.sel(case=f"{start} to {end}")
            panel.line(
                f"receiver {text}",
                case.distance,
                case.power,
                colour=index,
                dash=6 * index,
                weight=0.7,
            )
        _mode_map(chart, letter, case, float(placed.mode_map.max()))
    low = links.sel(case=["horizontal", "vertical"])
    title = f"Polarisation in {size(low.isel(case=0))}"
    panel = chart.panel("c", DISTANCE, _received_axis(low.power, span=120), title, empty=FADED)
    guided = chart.panel("c", DISTANCE, Axis("Guided power (dBm)", span=120), "Power in all modes")
    for index, case in enumerate(each_case(low)):
        name = f"{case.case.item()} polarisation"
        look: Look = {"colour": 2 + index, "dash": 6 * index, "weight": 0.7}
        panel.line(name, case.distance, case.power, **look)
        unlisted: Look = {**look, "label": None}
        guided.line(f"all modes, {name}", case.along, case.guided_power, **unlisted)
    return chart


def rooms(data: Job) -> Chart:
    links, chart = data["room_frequencies"], Chart(columns=2, aspect=0.7)
    panels = list(zip("ab", each_case(links), strict=True))
    for letter, case in panels:
        title = f"{carrier(case.frequency)}, room {case.height:g} m high"
        y = _received_axis(links.power, links.drawn_power, links.shadowed_power)
        panel = chart.panel(letter, DISTANCE, y, title, empty=FADED, scale="received")
        panel.line(
            "received power",
            case.distance,
            case.drawn_power,
            colour="grey",
            weight=0.25,
            label="with pillars: one draw",
        )
        _shadowed(panel, case)
        panel.line("no pillars", case.distance, case.power, colour="ink", weight=0.9)
    late = links.mode_power.isel(case=-1, distance=links.distance.size // 2).to_series()
    for letter, case in panels:
        title = f"Leading modes at {carrier(case.frequency)}"
        panel = chart.panel(letter, DISTANCE, Axis(MODE_POWER, span=50), title, scale="modes")
        panel.line("all modes", case.distance, case.guided_power, colour="pale", weight=2)
        for index, n in enumerate(sorted(late[np.isfinite(late)].nlargest(LINES).index)):
            panel.line(f"n = {n}", case.distance, case.mode_power.sel(n=n), colour=index)
    return chart
