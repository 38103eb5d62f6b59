"""The modes, the vehicles and the deterministic curves against second methods."""

from collections.abc import Callable, Sequence
from functools import cache, partial

import numpy as np
from scipy.linalg import eigh_tridiagonal
from scipy.special import jv

from workflow.scripts.audit.definitions import Check, Evidence
from workflow.scripts.topics.traffic import models
from workflow.scripts.topics.traffic.datasets.fleet import evenly_placed, fleets
from workflow.scripts.topics.traffic.datasets.levels import FLOOR_DB
from wusn_core.arrays import ArrayLike, Floats, floats
from wusn_core.quadrature import uniform_nodes
from wusn_core.tunnel.bend import ModeGrid
from wusn_core.tunnel.diffraction import WEDGE, edge_coefficient
from wusn_core.tunnel.edges import influence_matrix
from wusn_core.tunnel.geometry import wavenumber
from wusn_core.tunnel.modes import propagating_modes, standing_wave
from wusn_core.tunnel.road import Road
from wusn_core.tunnel.screen import Vehicle

ALL = ("fig51", "fig52", "fig53")
Matrix = Callable[[ModeGrid, Vehicle], np.ndarray]
CELLS = 8000  # of the finite differences across a bend
WEDGE_RADIANS = 300.0  # kr, from the edge to the observer


def _amplitude_gap(level_db: ArrayLike, channel: ArrayLike) -> float:
    """Relative to the largest amplitude, so that a null does not count."""
    amplitude = np.abs(channel)
    if not 10 ** (FLOOR_DB / 20) < amplitude.max() < 10 ** (-FLOOR_DB / 20):
        return float(np.all(np.abs(floats(level_db)) < -0.99 * FLOOR_DB))  # both must be off scale
    return float(np.abs(10 ** (floats(level_db) / 20) - amplitude).max() / amplitude.max())


@Check(
    "K4.21",
    ("fig52", "fig53"),
    "The empty straight tunnels against the mode sum of section 4.2 (share of the amplitude)",
    1e-6,
)
def empty_tunnels(run: Evidence) -> float:
    gaps, sent = [], run.config.traffic.tx_power_dbm
    for name in models.ROADS[:2]:
        road = models.road_of(run.config, name)
        grid = road.stretches[0]
        modes = propagating_modes(
            grid.tunnel, grid.frequency_hz, grid.polarisation, max_orders=grid.shape
        )
        channel = modes.channel(road.transmitter, road.receiver, road.ranges_m)
        curves = (
            run["traffic_fleet"].power.sel(road=name, fleet="empty"),
            run[f"traffic_flow_{name}"].empty,
        )
        gaps += [_amplitude_gap(c.sel(reading="corrected") - sent, channel) for c in curves]
    return float(np.max(gaps))


def _gram(basis: Floats, span_m: float, limits: tuple[float, float]) -> Floats:
    places, weights = uniform_nodes(limits, 2 * len(basis) + 12)
    shapes = standing_wave(np.arange(len(basis)) + 1, places[:, None], span_m) @ basis
    return (limits[1] - limits[0]) * shapes.T @ (weights[:, None] * shapes)


def _screen_by_quadrature(grid: ModeGrid, vehicle: Vehicle) -> Floats:
    tunnel, half, floor = grid.tunnel, vehicle.width_m / 2, -grid.tunnel.height_m / 2
    across = _gram(grid.basis, tunnel.width_m, (vehicle.x_m - half, vehicle.x_m + half))
    up = _gram(np.eye(grid.shape[1]), tunnel.height_m, (floor, floor + vehicle.height_m))
    return np.eye(grid.kept.size) - np.kron(across, up)


def _by_matrices(road: Road, vehicles: Sequence[Vehicle], matrix: Matrix) -> np.ndarray:
    """Eq 166 as it is written, at the last three ranges."""
    gains = []
    for end in road.ranges_m[-3:]:
        events = [(z, 0, grid) for z, grid in road.stretches.items() if 0 < z < end]
        events += [(v.z_m, 1, v) for v in vehicles if v.z_m < end]  # type: ignore[misc]
        grid, here, amplitudes = road.stretches[0], 0.0, road.launched.ravel()
        for z, _, event in sorted(events, key=lambda event: event[:2]):
            amplitudes, here = amplitudes * np.exp((here - z) * grid.constants.ravel()), z
            if isinstance(event, Vehicle):
                step = matrix(grid, Vehicle(event.width_m, event.height_m, event.x_m))
            else:
                step, grid = np.kron(event.entry_from(grid), np.eye(grid.shape[1])), event
            amplitudes = step @ amplitudes.real + 1j * (step @ amplitudes.imag)
        amplitudes = amplitudes * np.exp((here - end) * grid.constants.ravel())
        gains.append(grid.weights(road.receiver).ravel() @ amplitudes)
    return np.array(gains)


def _matrix(run: Evidence, reading: str) -> Matrix:
    edges = partial(influence_matrix, distance_m=run.config.traffic.utd_distance_m)
    return cache(_screen_by_quadrature if reading == "corrected" else edges)


@Check(
    "K4.22",
    ("fig52",),
    "The far end of every curve against the product of full influence matrices, with each screen "
    "integrated numerically (share of the amplitude)",
    1e-5,
)
def fleet_curves(run: Evidence) -> float:
    config, gaps = run.config, []
    levels = run["traffic_fleet"].power[..., -3:] - config.traffic.tx_power_dbm
    for name in models.ROADS:
        for reading, road, _ in models.by_reading(config, models.road_of(config, name)):
            matrix = _matrix(run, reading)
            for case, fleet in fleets(config).items():
                channel = _by_matrices(road, evenly_placed(config, name, fleet), matrix)
                level = levels.sel(reading=reading, road=name, fleet=case)
                gaps.append(_amplitude_gap(level, channel))
    return float(np.max(gaps))


@Check(
    "K4.23",
    ("fig51",),
    "The far end of the deterministic curve, past the start of the bend, against the product of "
    "full influence matrices (share of the amplitude)",
    1e-5,
)
def scene_curve(run: Evidence) -> float:
    data, vehicles = run["traffic_scene"], models.scene_vehicles(run.config)
    gaps = [
        _amplitude_gap(
            data.deterministic.sel(reading=reading)[-3:] - data.offset,
            _by_matrices(road, vehicles, _matrix(run, reading)),
        )
        for reading, road, _ in models.by_reading(run.config, models.scene_road(run.config))
    ]
    return float(np.max(gaps))


def _bend_gap(grid: ModeGrid, radius_m: float) -> float:
    tunnel, k = grid.tunnel, wavenumber(grid.frequency_hz)
    x, cell = np.linspace(-tunnel.width_m / 2, tunnel.width_m / 2, CELLS + 1, retstep=True)
    values, shapes = eigh_tridiagonal(
        2 / cell**2 - 2 * k**2 * x[1:-1] / radius_m,
        np.full(CELLS - 2, -1 / cell**2),
        select="i",
        select_range=(0, 1),
    )
    wave = grid.frequency_hz, grid.polarisation
    up = np.pi / tunnel.height_m
    loss = tunnel.side_loss(*wave).real * (shapes[0] ** 2 + shapes[-1] ** 2) / (2 * k**2 * cell**3)
    loss += 2 / tunnel.height_m * (up / k) ** 2 * tunnel.roof_loss(*wave).real
    found = grid.constants[:2, 0]
    phase_gap = (k**2 - up**2 - found.imag**2 - values) / (values[1] - values[0])
    return float(np.abs([found.real / loss - 1, phase_gap]).max())


@Check(
    "K4.24",
    ALL,
    "Loss and phase of the two lowest modes of each bend against finite differences (share of the "
    "loss, or of the modes' spacing)",
    5e-3,
)
def bends(run: Evidence) -> float:
    traffic, scene = run.config.traffic, models.scene_road(run.config).stretches
    curved = models.road_of(run.config, "curved").stretches[0]
    return max(
        _bend_gap(curved, traffic.bend_radius_m),
        _bend_gap(scene[max(scene)], traffic.validation.bend_radius_m),
    )


@Check(
    "K4.25",
    ALL,
    "The field round an edge by the thesis reading's diffraction coefficient against the exact "
    "series for a wedge, across both shadow boundaries (share of the incident field)",
    1e-3,
)
def wedge(run: Evidence) -> float:
    k = wavenumber(run.config.traffic.frequency_hz)
    radius, arriving, leaving = WEDGE_RADIANS / k, 0.3, np.linspace(0.05, 4.65, 47)
    order = np.arange(2 * WEDGE_RADIANS) / WEDGE
    terms = np.where(order > 0, 2, 1) * 1j**order * jv(order, WEDGE_RADIANS) / WEDGE
    gaps = []
    for sign in (-1, 1):
        exact, rays = np.zeros((2, leaving.size), dtype=complex)
        for weight, angle in ((1, leaving - arriving), (sign, leaving + arriving)):
            exact += weight * np.cos(np.outer(angle, order)) @ terms
            rays += weight * (angle < np.pi) * np.exp(1j * WEDGE_RADIANS * np.cos(angle))
        edge = edge_coefficient(
            k, 0, leaving, arriving, distance_m=radius, field_along_edge=sign < 0
        )
        gaps.append(abs(rays + edge * np.exp(-1j * WEDGE_RADIANS) / np.sqrt(radius) - exact).max())
    return float(np.max(gaps))
