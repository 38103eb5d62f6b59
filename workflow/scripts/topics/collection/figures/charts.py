"""Figs 16-21: the monitoring error and the optimal density."""

import xarray as xr

from workflow.scripts.engine.runtime import Job
from workflow.scripts.plotting.chart import Axis, Chart, Look
from wusn_core.statistics.intervals import CONFIDENCE

SWEPT = {
    "sinks": Axis("Number of mobile sinks", integer=True),
    "depth": Axis("Mean burial depth (m)"),
    "water": Axis("Water content (%)"),
    "duration": Axis("Irrigation duration (s)"),
    "radius": Axis("Irrigation cell radius (m)"),
}
FLOOR: Look = {"colour": "ink", "dash": 0, "weight": 0.55}
NO_OPTIMUM = (
    "No density up to collection.max_density_per_m2 meets collection.max_error: the sinks may not "
    "reach sensors so deep, or in soil so wet."
)
LOG_RATIO = 12  # optima that differ by more than this factor get a logarithmic axis


def _interval(data: xr.Dataset, name: str) -> tuple[xr.DataArray, xr.DataArray]:
    half = CONFIDENCE * data[f"{name}_error"]
    return data[name] - half, data[name] + half


def errors(data: Job) -> Chart:
    curves, chart = data["collection_error"], Chart(columns=2, aspect=0.85)
    density = Axis("Sensor density (m⁻²)", log=True)
    error = Axis("Normalised monitoring error", log=True)
    if "thesis" in curves.reading:  # that curve turns negative
        error = Axis(error.label, low=-0.2, high=2.05)
    for letter, name in zip("abcd", curves.case.values, strict=True):
        panel, case = chart.panel(letter, density, error, name, scale="all"), curves.sel(case=name)
        for index, reading in enumerate(case.reading.values):
            label = "Eq 85 as printed (thesis)" if reading == "thesis" else "Eq 85, repaired"
            panel.line(
                "formula",
                case.density,
                case.formula[index],
                reading=reading,
                colour=index,
                label=label,
            )
        panel.line("sound bound", case.density, case.sound, colour=2, dash=3)
        panel.line("floor", case.density, case.floor, **FLOOR)
        panel.points(
            "simulation",
            case["sample"],
            case.simulation,
            _interval(case, "simulation"),
            colour="ink",
            marker=0,
            hollow=True,
            weight=0.85,
        )
        panel.points(
            "kriging",
            case["sample"],
            case.kriging,
            _interval(case, "kriging"),
            colour=3,
            marker=2,
            weight=0.75,
        )
        panel.level("error limit", case.max_error)
    return chart


def _density_axis(*optima: xr.DataArray) -> Axis:
    known = [value for values in optima for value in values.values.flat if value > 0]
    wide = bool(known) and max(known) > LOG_RATIO * min(known)
    return Axis("Optimal sensor density (m⁻²)", log=wide)


def optimum(data: Job) -> Chart:
    optima = data[f"collection_{data.case}"]
    x, swept = optima.value * (100 if data.case == "water" else 1), SWEPT[data.case]
    repaired = optima.formula.sel(reading="corrected", drop=True)
    forms = [
        ("Repaired Eq 85; simulation", "corrected", "formula", repaired),
        ("Sound bound", "corrected", "sound bound", optima.sound),
    ]
    if "thesis" in optima.reading:
        printed = optima.formula.sel(reading="thesis", drop=True)
        forms.append(("Eq 85 as printed", "thesis", "formula", printed))
    chart = Chart(columns=len(forms), aspect=0.48 * len(forms))
    for title, reading, kind, values in forms:
        panel = chart.panel(
            "a",
            swept,
            _density_axis(values),
            title + " (thesis)" * (reading == "thesis"),
            empty=NO_OPTIMUM,
        )
        for index, case in enumerate(optima.case.values):
            name = f"{kind}, {case}"
            panel.line(name, x, values[:, index], reading=reading, colour=index, label=case)
    first = chart.panels[0]
    first.y = _density_axis(repaired, optima.floor, optima.simulation)
    for index, case in enumerate(optima.case.values):
        one = optima.sel(case=case)
        first.points(
            f"simulation, {case}",
            x,
            one.simulation,
            _interval(one, "simulation"),
            colour=index,
            marker=index,
            hollow=True,
            weight=1.25 - 0.17 * index,
            label=f"{case}, simulated",
        )
    if optima.simulation.notnull().any() or repaired.notnull().any():
        first.line("floor", x, optima.floor[:, 0], **FLOOR)
    return chart
