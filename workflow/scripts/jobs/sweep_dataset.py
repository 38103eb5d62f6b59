"""Joins a sweep's points into one dataset, with the swept keys as dimensions, and a tidy CSV."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import xarray as xr

from workflow.scripts.engine.runtime import Job
from workflow.scripts.engine.variables import variable
from workflow.scripts.jobs.dataset import store
from workflow.scripts.plotting.text import csv_text
from wusn_core.errors import InputError, suggest
from wusn_core.parameters.messages import shown

MAX_VALUES = 2_000_000
_UNITS = {  # by how a key's name ends; the first that fits
    "_ohm_per_m": "ohm/m", "_s_per_m": "S/m", "_m_per_s": "m/s", "_per_m2": "m-2", "_per_m": "m-1",
    "_per_s": "s-1", "_per_day": "day-1", "_g_cm3": "g/cm3",
    "_hz": "Hz", "_dbm": "dBm", "_dbi": "dBi", "_db": "dB",
    "_ns": "ns", "_m": "m", "_s": "s",
}  # fmt: skip


def combine(job: Job) -> None:
    keys = dict(job.arguments["keys"])
    axes = [
        list(dict.fromkeys(map(_hashable, column)))
        for column in zip(*job.arguments["points"], strict=True)
    ]
    points = _on_common_grid(list(_kept(job)))
    for key, values in reversed(list(zip(keys, axes, strict=True))):
        groups = (
            points[start : start + len(values)] for start in range(0, len(points), len(values))
        )
        points = [
            xr.concat(
                group, key, data_vars="all", coords="minimal", compat="override", join="exact"
            )
            for group in groups
        ]
    (swept,) = points
    for (key, description), values in zip(keys.items(), axes, strict=True):
        units = next((unit for ending, unit in _UNITS.items() if key.endswith(ending)), "1")
        swept = swept.assign_coords({key: variable(key, values, units, description.rstrip("."))})
    store(job, job.outputs[0], swept, job.parameters | dict(zip(keys, axes, strict=True)))
    dims = [*keys, *(str(dim) for dim in swept.dims if dim not in keys)]
    job.write(job.outputs[1], csv_text([*dims, "variable", "value", "units"], _rows(swept, dims)))


def _hashable(value: Any) -> Any:
    return value if isinstance(value, int | float) and not isinstance(value, bool) else shown(value)


def _kept(job: Job) -> Iterator[xr.Dataset]:
    wanted, size = job.arguments["variables"], 0
    for point in job.blocks("points"):
        for name in wanted:
            if name not in point.data_vars:
                hint = suggest(name, map(str, point.data_vars))
                raise InputError(
                    f"The sweep's variables has {name}, which its dataset lacks. {hint}"
                )
        point = point[wanted] if wanted else point
        size += sum(values.size for values in point.data_vars.values())
        if size > MAX_VALUES:
            raise InputError(
                f"The sweep holds more than the limit of {MAX_VALUES:,} numbers. List fewer of "
                f"{', '.join(map(str, point.data_vars))} under 'variables', or sweep fewer values."
            )
        yield point


def _on_common_grid(points: list[xr.Dataset]) -> list[xr.Dataset]:
    """Coordinates are merged where the points mostly share them.

    A grid that moves with the parameters becomes a variable over ``<dim>_index`` instead.
    """
    for dim in dict.fromkeys(str(dim) for point in points for dim in point.dims):
        longest = max(point.sizes.get(dim, 0) for point in points)
        grids = [point[dim].values for point in points if dim in point.indexes]
        moving = (
            grids
            and grids[0].dtype.kind == "f"
            and np.unique(np.concatenate(grids)).size > 1.5 * longest
        )
        if moving:
            points = [
                p.reset_index(dim).reset_coords(dim).rename_dims({dim: f"{dim}_index"})
                for p in points
            ]
            dim = f"{dim}_index"
        if moving or not grids:
            points = [
                p.assign_coords(
                    {dim: variable(dim, range(p.sizes[dim]), "1", f"position along {dim}")}
                )
                if dim in p.dims
                else p
                for p in points
            ]
    return list(xr.align(*points, join="outer"))


def _rows(swept: xr.Dataset, dims: list[str]) -> Iterator[list[Any]]:
    """One row a value; a dimension that its variable lacks is left empty."""
    for name, values in swept.data_vars.items():
        places = [dims.index(str(dim)) for dim in values.dims]
        for index, value in values.to_series().items():
            if isinstance(value, float) and math.isnan(value):
                continue
            row: list[Any] = [None] * len(dims)
            for place, label in zip(places, index if values.ndim > 1 else [index], strict=True):
                row[place] = label
            yield [*row, name, value, values.attrs["units"]]
