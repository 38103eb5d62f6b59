"""Users' data on a chart, with its bias and RMS error against a computed series."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from workflow.scripts.plotting.chart import Chart, Panel, Series
from workflow.scripts.plotting.source import drawn
from wusn_core.arrays import Floats, floats
from wusn_core.errors import InputError, suggest
from wusn_core.files.table import unit_of

COLUMNS = ("panel", "label", "offset", "reading", "series", "points", "compared", "bias", "rms")


def add_overlays(chart: Chart, overlays: Iterable[Mapping[str, Any]]) -> list[tuple[Any, ...]]:
    """Adds each overlay to its panel, and returns a row of `COLUMNS` for each."""
    rows = []
    for index, overlay in enumerate(overlays):
        panel, against = _find(chart, overlay)
        x, y = floats(overlay["points"]).T
        units = [unit_of(panel.x.label), unit_of(panel.y.label)]
        if units != units[::-1] == list(overlay.get("units", ())):
            x, y = y, x  # the header says that the file has y first
        y = y + overlay["offset"]
        label, errors = overlay["label"], np.empty(0)
        if overlay["offset"]:
            label += f", offset {overlay['offset']:+g}"
        bias = rms = np.nan
        if against:
            errors = y - _interpolate(panel, against, x)
            errors = errors[np.isfinite(errors)]
            if not errors.size:
                raise InputError(
                    f"figures.overlays: no x of {overlay['label']!r} lies on the series "
                    f"{against.name!r}. Is x in the panel's unit: {panel.x.label}?"
                )
            bias, rms = errors.mean(), np.sqrt(np.mean(errors**2))
            label += f" (bias {bias:+.3g}, RMS {rms:.3g})"
        panel.points(
            overlay["label"], x, y, reading="user", colour="ink", marker=index + 4, label=label
        )
        settings = (overlay[key] for key in ("label", "offset", "reading", "series"))
        rows.append((panel.letter, *settings, x.size, errors.size, bias, rms))
    return rows


def _find(chart: Chart, overlay: Mapping[str, Any]) -> tuple[Panel, Series | None]:
    letter, name, reading = (
        overlay["panel"].strip("() ").lower(),
        overlay["series"],
        overlay["reading"],
    )
    panels = [panel for panel in chart.panels if panel.letter == letter]
    if not panels:
        letters = ", ".join(dict.fromkeys(panel.letter for panel in chart.panels))
        raise InputError(f"figures.overlays.panel = {letter}: this figure has panels {letters}.")
    found = [(p, s) for p in panels for s in p.series if s.reading == reading]
    if not found:
        raise InputError(
            f"figures.overlays.reading = {reading}: panel {letter} has no such series."
        )
    if name is None:
        return found[0][0], None
    curves = [(p, s) for p, s in found if s.kind not in ("dots", "segments")]
    for panel, series in curves:
        if series.name == name:
            return panel, series
    hint = suggest(name, dict.fromkeys(series.name for _, series in curves))
    raise InputError(f"figures.overlays.series = {name}: panel {letter} has no such curve. {hint}")


def _interpolate(panel: Panel, series: Series, x: Floats) -> Floats:
    """The series at x along the straight pieces that are drawn; NaN off its ends and in gaps."""
    order = np.argsort(series.x, kind="stable")
    known_x, known_y = series.x[order], np.where(drawn(panel, series), series.y, np.nan)[order]
    with np.errstate(divide="ignore", invalid="ignore"):
        x, known_x = (np.log(x), np.log(known_x)) if panel.x.log else (x, known_x)
        y = np.interp(x, known_x, np.log(known_y) if panel.y.log else known_y, np.nan, np.nan)
    return np.exp(y) if panel.y.log else y
