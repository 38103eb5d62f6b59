"""Datasets of whole networks: coil counts, and maps."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import xarray as xr

from workflow.scripts.engine.runtime import Job
from workflow.scripts.engine.variables import dataset, labels, variable
from workflow.scripts.topics.induction.datasets.layouts import unit_layout, unit_layouts
from wusn_core.arrays import Floats, floats
from wusn_core.errors import InputError
from wusn_core.induction.deployment import (
    STRATEGIES,
    Network,
    coil_positions_m,
    deploy,
    lattice_coils,
)
from wusn_core.induction.layout import lattice_patch, voronoi_walls_m
from wusn_core.induction.reach import relays_needed
from wusn_core.streams import stream


@contextmanager
def _naming(spread: str) -> Iterator[None]:
    """Adds the parameters to the model's complaint that a link is out of reach."""
    try:
        yield
    except InputError as error:
        raise InputError(
            f"{error} Raise deployment.max_relays or deployment.tx_power_dbm, narrow "
            f"deployment.bandwidth_hz, or bring the sensors closer with deployment.{spread}."
        ) from None


def _densities(job: Job, count: int) -> xr.Variable:
    values = np.unique(np.linspace(*job.config.deployment.density_range_per_m2, count))
    return variable("density", values, "m-2", "sensor density")


def lattice(job: Job) -> xr.Dataset:
    reach, density = job["deployment_reach"].reach, _densities(job, 37)
    geometries = ["corrected", "printed"][: 1 + (job.config.readings != ("corrected",))]
    with _naming("density_range_per_m2"):
        counts = [
            [
                list(
                    lattice_coils(
                        job.config.deployment.sensors, density, table, as_printed=g == "printed"
                    ).values()
                )
                for g in geometries
            ]
            for table in reach.values
        ]
    return dataset(
        coil=labels("coil", ["stated", "table-fit"][: len(reach)]),
        geometry=labels("geometry", geometries),
        strategy=labels("strategy", STRATEGIES),
        density=density,
        coils=variable("coil geometry strategy density", counts, "1", "relay coils"),
        wanted=labels("wanted", job.config.readings, "readings asked for"),
    )


def random(job: Job) -> xr.Dataset:
    reach, density = job["deployment_reach"].reach, _densities(job, 10)
    scales = density.values[:, None] ** -0.5
    with _naming("density_range_per_m2"):
        counts = np.array(
            [
                [
                    [relays_needed(scales * n.lengths_m, table).sum(1) for n in networks]
                    for table in reach.values
                ]
                for networks in (deploy(sensors).values() for sensors in unit_layouts(job))
            ]
        )
    mean = counts.mean(axis=0)
    error = counts.std(axis=0, ddof=1) / len(counts) ** 0.5 if len(counts) > 1 else mean * np.nan
    return dataset(
        reading=reach.reading.variable,
        strategy=labels("strategy", STRATEGIES),
        density=density,
        coils=variable("reading strategy density", mean, "1", "mean number of relay coils"),
        coils_error=variable("reading strategy density", error, "1", "its standard error"),
    )


def _padded(arrays: list[Floats]) -> Floats:
    """Arrays of different lengths as one, filled with NaN."""
    stack = np.full((len(arrays), max(1, *map(len, arrays)), *arrays[0].shape[1:]), np.nan)
    for row, values in zip(stack, arrays, strict=True):
        row[: len(values)] = values
    return stack


def _map(sensors: Floats, networks: dict[str, Network]) -> xr.Dataset:
    segments = _padded([network.segments_m for network in networks.values()])
    return dataset(
        strategy=labels("strategy", networks),
        xy=labels("xy", "xy", "coordinate"),
        sensors=variable("sensor xy", sensors, "m", "sensor positions"),
        walls=variable("wall end xy", voronoi_walls_m(sensors), "m", "walls of the Voronoi cells"),
        segments=variable("strategy segment end xy", segments, "m", "straight runs of waveguide"),
    )


def field(job: Job) -> xr.Dataset:
    section, reach = job.config.deployment, job["deployment_reach"].reach
    sensors = unit_layout(job, 0) / section.map_density_per_m2**0.5
    if section.sensors_file is not None:
        sensors = floats(job.arguments["sensors"])
    networks = deploy(sensors)
    with _naming("sensors_file" if section.sensors_file else "map_density_per_m2"):
        coils = [coil_positions_m(n, table) for table in reach.values for n in networks.values()]
    shape = (len(reach), len(networks))
    return _map(sensors, networks).assign(
        reading=reach.reading.variable,
        positions=variable(
            "reading strategy coil xy",
            _padded(coils).reshape(*shape, -1, 2),
            "m",
            "relay positions",
        ),
        coils=variable(
            "reading strategy", np.reshape([len(c) for c in coils], shape), "1", "relay coils"
        ),
        length=variable(
            "strategy", [n.lengths_m.sum() for n in networks.values()], "m", "total waveguide"
        ),
    )


def sketch(job: Job) -> xr.Dataset:
    """Small networks for Figs 34 and 35. Jitter on a grid keeps the random one legible."""
    grid, upward, downward = lattice_patch(5, 8, 1.0)
    cells = np.stack(np.meshgrid(range(5), range(4)), axis=-1).reshape(-1, 2)
    sensors = cells + stream(job.config.seed, "deployment sketch").uniform(0.1, 0.9, cells.shape)
    return _map(sensors, deploy(sensors)).assign(
        lattice=variable("vertex xy", grid, "m", "sensors of the lattice"),
        cells=variable("cell corner xy", grid[np.vstack([upward, downward])], "m", "its triangles"),
        arms=variable("star corner end xy", Network(grid, stars=upward).arms_m, "m", "its stars"),
    )
