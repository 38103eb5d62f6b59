"""Axes and names that the tunnel figures and claims share."""

from typing import Any

from workflow.scripts.plotting.chart import Axis

DISTANCE = Axis("Distance (m)")
DELAY = Axis("Delay after z/c (ns)")
RECEIVED = "Received power (dBm)"
FADED = "No power arrives: the tunnel is too narrow for the frequency and distance."


def carrier(frequency_hz: Any) -> str:
    """A frequency as "500 MHz" or "2.4 GHz"."""
    hertz = float(frequency_hz)
    return f"{hertz / 1e9:.4g} GHz" if hertz >= 1e9 else f"{hertz / 1e6:.4g} MHz"


def size(case: Any) -> str:
    """A case's cross-section as "10 × 6 m"."""
    return f"{float(case.width):.3g} × {float(case.height):.3g} m"


def each_case(data: Any) -> list[Any]:
    """A dataset, one case at a time."""
    return [data.sel(case=name) for name in data.case.values]
