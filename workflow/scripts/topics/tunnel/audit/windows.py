"""Statistics of a curve over a stretch of tunnel. A single distance may lie in a fade."""

import numpy as np
import xarray as xr

SIMILAR_DB = 3


def stretch(curve: xr.DataArray, start_m: float, end_m: float) -> xr.DataArray:
    """The part of a curve between two distances; LookupError if the run does not cover it."""
    (distance,) = (curve[dim] for dim in curve.dims if str(dim).endswith("distance"))
    part = curve.sel({distance.name: slice(start_m, end_m)})
    if part[distance.name].size < 5 or distance[-1] < 0.999 * end_m or not np.isfinite(part).all():
        raise LookupError(f"no curve from {start_m:g} to {end_m:g} m")
    return part


def mean_db(curve: xr.DataArray, start_m: float, end_m: float) -> xr.DataArray:
    """The mean of the power, not of its logarithm, in the curve's unit."""
    part = stretch(curve, start_m, end_m)
    top = part.max("distance")
    return top + 10 * np.log10((10 ** ((part - top) / 10)).mean("distance"))


def trend(curve: xr.DataArray, start_m: float, end_m: float) -> tuple[float, float]:
    """How fast a fitted straight line falls, in dB/km, and the deviation from it in dB."""
    part = stretch(curve, start_m, end_m)
    line = np.polyfit(part.distance, part, 1)
    return -1000 * line[0], float(np.std(part.values - np.polyval(line, part.distance.values)))


def both_carriers(data: xr.Dataset) -> tuple[xr.Dataset, xr.Dataset]:
    """The cases of the lowest and the highest carrier; LookupError if they are the same."""
    lower, higher = data.isel(case=0), data.isel(case=-1)
    if lower.frequency == higher.frequency:
        raise LookupError("only one carrier")
    return lower, higher


def listed(values: object, digits: int = 1) -> str:
    """Numbers as "1.0, 2.5"."""
    return ", ".join(f"{value:.{digits}f}" for value in np.ravel(np.asarray(values)))
