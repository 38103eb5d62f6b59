"""Users' tables, read while the run is planned, so that a bad one stops it before any job."""

from pathlib import Path
from typing import Any

from workflow.scripts import catalogue
from wusn_core.errors import InputError
from wusn_core.files.table import read_points
from wusn_core.parameters.config import Config

MAX_SENSORS = 10_000


def overlays_by_figure(config: Config) -> dict[str, list[dict[str, Any]]]:
    """Each overlay with its points. A figure depends on the numbers, not on the file."""
    found: dict[str, list[dict[str, Any]]] = {}
    for overlay in config.figures.overlays:
        if overlay.figure not in catalogue.CHARTS:
            raise InputError(
                f"figures.overlays.figure = {overlay.figure}: it must be a computed figure: "
                f"{', '.join(name.removeprefix('fig') for name in catalogue.CHARTS)}."
            )
        points = read_points(
            Path(overlay.file).expanduser(),
            columns=(overlay.x_column, overlay.y_column),
            decimal=overlay.decimal,
            hints=("x_column and y_column", "decimal"),
        )
        drawn = overlay.model_dump(include={"panel", "label", "offset", "series", "reading"})
        found.setdefault(overlay.figure, []).append(
            drawn | {"points": points, "units": points.units}
        )
    return found


def sensor_positions(config: Config) -> list[tuple[float, float]] | None:
    """The user's own sensors for Fig 37, if any."""
    section = config.deployment
    if section.sensors_file is None:
        return None
    return read_points(
        Path(section.sensors_file).expanduser(),
        decimal=section.sensors_decimal,
        hints=("", "deployment.sensors_decimal"),
        rows=(2, MAX_SENSORS),
        distinct=True,
    )


def sensor_frame(config: Config) -> dict[str, Any] | None:
    """The arguments of the `Frame` that leads back to the sensors' own coordinates."""
    return None if config.deployment.sensors_file is None else {}
