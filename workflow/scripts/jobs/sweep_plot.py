"""Plots one variable of a sweep, with a line for each combination of the other swept values."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np
import xarray as xr

from workflow.scripts.engine.runtime import Job
from workflow.scripts.plotting.chart import Axis, Chart
from workflow.scripts.plotting.render import render
from workflow.scripts.plotting.save import save
from workflow.scripts.plotting.style import use_style
from wusn_core.errors import InputError, suggest
from wusn_core.files.numbers import tidy_number
from wusn_core.parameters.messages import shown

MAX_LINES = 16


def draw(job: Job) -> None:
    chart = sweep_chart(job["sweep"], job.arguments["keys"], job.arguments["plot"])
    save(job, render(chart, use_style(job.config.figures), {}))


def sweep_chart(data: xr.Dataset, keys: Sequence[str], plot: Mapping[str, Any]) -> Chart:
    """Dimensions that are neither x, swept nor selected stand at their first value."""
    numeric = {str(n): v for n, v in data.data_vars.items() if v.dtype.kind in "fiub"}
    name = plot["variable"] or max(
        numeric, key=lambda n: (f"{n}_index" not in data.dims, numeric[n].ndim)
    )
    values = numeric[_known("variable", name, numeric)]
    dims = {str(dim).removesuffix("_index"): str(dim) for dim in values.dims}
    along = [n for n in dims if data[n].dtype.kind in "fiu" and n not in plot["select"]]
    if not along:
        raise InputError(f"plot: {name} has no numeric dimension to draw along; sweep a number.")
    x_name = _known("x", plot["x"] or max(along, key=lambda n: values.sizes[dims[n]]), along)
    fixed = {
        dims[_known("select", n, dims)]: _position(data[dims[n]], v)
        for n, v in plot["select"].items()
    }
    fixed |= {dim: 0 for n, dim in dims.items() if n not in (x_name, *keys) and dim not in fixed}
    varying = [key for key in keys if key != x_name and key not in fixed]
    lines = list(product(*(range(data.sizes[key]) for key in varying)))
    title = [_setting(data, dim, index) for dim, index in fixed.items()]
    if len(lines) > MAX_LINES:
        title.append(f"{MAX_LINES} of {len(lines)} lines")
        lines = [lines[i] for i in np.linspace(0, len(lines) - 1, MAX_LINES).round().astype(int)]
    chart = Chart()
    axes = Axis(_label(data[x_name]), plot["log_x"]), Axis(_label(values), plot["log_y"])
    panel = chart.panel("a", *axes, ", ".join(title), empty=f"{name} has no value here.")
    for colour, indices in enumerate(lines):
        case = dict(zip(varying, indices, strict=True))
        x, y = (v.isel(fixed | case, missing_dims="ignore").values for v in (data[x_name], values))
        order = np.argsort(x)[: np.isfinite(x).sum()]
        label = ", ".join(_setting(data, key, index) for key, index in case.items())
        look: Any = {"marker": colour} if x.size <= 25 else {}
        panel.line(
            label or name,
            x[order],
            y[order],
            colour=colour,
            dash=colour + colour // 8,
            label=label or None,
            **look,
        )
    return chart


def _known(option: str, name: str, known: Any) -> str:
    if name not in known:
        raise InputError(f"plot.{option}: {name} is not in the sweep. {suggest(name, known)}")
    return name


def _position(coordinate: xr.DataArray, wanted: Any) -> int:
    known, number = coordinate.values, tidy_number(str(wanted))
    numeric = known.dtype.kind in "fiu" and number is not None
    found = (
        np.isclose(known, float(str(number).replace(",", ".")), atol=0)
        if numeric
        else known == str(wanted)
    )
    if not found.any():
        hint = suggest(str(wanted), map(shown, known.tolist()))
        raise InputError(f"plot.select: {coordinate.name} has no value {wanted}. {hint}")
    return int(found.argmax())


def _setting(data: xr.Dataset, dim: str, index: int) -> str:
    value = data[dim].values.tolist()[index]
    return f"{dim} = {value:g}" if isinstance(value, float) else f"{dim} = {value}"


def _label(values: xr.DataArray) -> str:
    name, units = values.attrs["long_name"], values.attrs["units"]
    units = units.replace("-1", "⁻¹").replace("-2", "⁻²")
    return name[0].upper() + name[1:] + ("" if units == "1" else f" ({units})")
