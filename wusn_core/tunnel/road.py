"""The deterministic model: modes carried past known vehicles (Eqs 164-168)."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from wusn_core.arrays import ArrayLike, Complexes, Floats, floats
from wusn_core.errors import InputError
from wusn_core.tunnel.bend import ModeGrid
from wusn_core.tunnel.geometry import Point, Tunnel
from wusn_core.tunnel.screen import Vehicle, overlap_across, overlap_up

Passing = Callable[[Complexes], Complexes]  # amplitudes before a vehicle to those behind it
Coupling = Callable[[ModeGrid, Sequence[Vehicle]], Iterable[Passing]]
_RANGES_AT_ONCE = 64


def lane_centres(tunnel: Tunnel, lanes: int) -> Floats:
    """The middles of equal lanes, from left to right (section 4.3.3.2)."""
    return tunnel.width_m * ((np.arange(lanes) + 0.5) / lanes - 0.5)


def convoy(size_m: tuple[float, float], x_m: ArrayLike, z_m: ArrayLike) -> list[Vehicle]:
    """Vehicles of one width and height at ``z_m``, taking the places ``x_m`` in turn."""
    fronts = floats(z_m)
    places = np.resize(floats(x_m), fronts.shape)
    return [Vehicle(*size_m, x, z) for x, z in zip(places.tolist(), fronts.tolist(), strict=True)]


def evenly_spaced(count: int, length_m: float) -> Floats:
    """The middles of ``count`` equal parts of a length."""
    return (np.arange(count) + 0.5) * length_m / max(count, 1)


def randomly_spaced(shares: ArrayLike, length_m: float, gap_m: float) -> Floats:
    """Fronts at least a gap apart; uniform ``shares`` make every such placement as likely."""
    ordered = np.sort(floats(shares))
    return ordered * (length_m - ordered.size * gap_m) + np.arange(ordered.size) * gap_m


def across_in_modes(grid: ModeGrid, width_m: ArrayLike, x_m: ArrayLike) -> Floats:
    """The overlaps X of vehicles, between the modes of a stretch."""
    sines = overlap_across(grid.tunnel, len(grid.basis), width_m, x_m)
    return grid.basis.T @ sines @ grid.basis


def _behind_screen(across: Floats, up: Floats, amplitudes: Complexes) -> Complexes:
    return amplitudes - (across @ (amplitudes @ up).view(float)).view(complex)


def screens(grid: ModeGrid, vehicles: Sequence[Vehicle]) -> Iterator[Passing]:
    """Each vehicle as an opaque screen: c → c − X c Y (E4.9)."""
    across: dict[tuple[float, float], Floats] = {}
    ups = overlap_up(grid.tunnel, grid.shape[1], [v.height_m for v in vehicles])
    if kinds := list({(v.width_m, v.x_m): None for v in vehicles}):
        across = dict(zip(kinds, across_in_modes(grid, *np.transpose(kinds)), strict=True))
    for vehicle, up in zip(vehicles, ups, strict=True):
        yield partial(_behind_screen, across[vehicle.width_m, vehicle.x_m], up)


@dataclass(frozen=True, eq=False)
class Road:
    """A transmitter at z = 0 and a receiver at every multiple of ``step_m`` up to ``length_m``.

    Parameters
    ----------
    stretches
        The modes of each straight or bent stretch (see `mode_grid`), by its start in m.
    transmitter, receiver
        Their places in the cross-section.
    length_m, step_m
        The longest range, and the step between ranges, in m.

    Notes
    -----
    The mode amplitudes travel as exp(−Γz), and each vehicle turns them from c into c − X c Y:
    Eqs 164-168 of the thesis, with an opaque screen in place of Eq 162 (E4.9).

    Examples
    --------
    >>> from wusn_core.tunnel.bend import mode_grid
    >>> from wusn_core.tunnel.geometry import Wall, power_db
    >>> tunnel = Tunnel(10, 6, Wall(5, 0.01))
    >>> antenna = tunnel.at(1 / 4, 1 / 3)
    >>> modes = mode_grid(tunnel, 1e9, "vertical", 30, 12)
    >>> road = Road({0: modes}, antenna, antenna, length_m=1000, step_m=500)
    >>> truck = Vehicle(width_m=2.5, height_m=4.2, x_m=-2.5, z_m=700)
    >>> power_db(road.channel() / road.channel([truck])).round()  # its loss at 500 and 1000 m
    array([0., 1.])
    """

    stretches: Mapping[float, ModeGrid]
    transmitter: Point
    receiver: Point
    length_m: float
    step_m: float

    def __post_init__(self) -> None:
        if min(self.stretches, default=None) != 0:
            raise InputError("The first of a road's stretches must start at 0.")
        if not 0 < self.step_m <= self.length_m:
            raise InputError(f"step_m must be above 0 and within length_m, not {self.step_m:g}.")

    @cached_property
    def ranges_m(self) -> Floats:
        """The receiver's distances from the transmitter."""
        return self.step_m * np.arange(1.0, int(self.length_m / self.step_m + 1e-9) + 1)

    @property
    def launched(self) -> Complexes:
        """The amplitudes that leave the transmitter (Eq 168)."""
        return -1j * self.stretches[0].weights(self.transmitter)

    def with_modes(self, change: Callable[[ModeGrid], ModeGrid]) -> Road:
        """The same road with other modes: ``road.with_modes(lambda grid: grid.first(20, 8))``."""
        return replace(self, stretches={z: change(grid) for z, grid in self.stretches.items()})

    def parts(self) -> Iterator[tuple[float, float, ModeGrid, Floats]]:
        """Start, end and modes of each stretch in range, and the matrix on m that enters it."""
        starts = sorted(start for start in self.stretches if start < self.ranges_m[-1])
        before = None
        for start, end in zip(starts, [*starts[1:], self.ranges_m[-1]], strict=True):
            grid = self.stretches[start]
            yield start, end, grid, grid.entry_from(before) if before else np.eye(grid.shape[0])
            before = grid

    @cached_property
    def _hearing(self) -> dict[float, np.ndarray]:
        """For each stretch, what the receiver makes of each mode 0, 1, 2... steps further on."""
        ahead = self.step_m * np.arange(_RANGES_AT_ONCE)[:, None]
        return {
            start: np.exp(-ahead * grid.constants.ravel()) * grid.weights(self.receiver).ravel()
            for start, grid in self.stretches.items()
        }

    def channel(self, vehicles: Iterable[Vehicle] = (), coupling: Coupling = screens) -> Complexes:
        """The channel gain at each range, behind the vehicles that stand before it (Eq 164)."""
        ranges, ordered = self.ranges_m, sorted(vehicles, key=lambda vehicle: vehicle.z_m)
        gains, amplitudes, done = np.empty(ranges.size, dtype=complex), self.launched, 0
        for start, end, grid, entry in self.parts():
            inside = [vehicle for vehicle in ordered if start <= vehicle.z_m < end]
            stops = [*(vehicle.z_m for vehicle in inside), end]
            passings: list[Passing] = [*coupling(grid, inside), np.asarray]
            amplitudes, here = entry @ amplitudes, start
            reached = np.searchsorted(ranges, stops, "right").tolist()
            for stop, passing, last in zip(stops, passings, reached, strict=True):
                while done < last:
                    count = min(last - done, _RANGES_AT_ONCE)
                    ahead = amplitudes * np.exp((here - ranges[done]) * grid.constants)
                    gains[done : done + count] = self._hearing[start][:count] @ ahead.ravel()
                    done += count
                amplitudes = passing(amplitudes * np.exp((here - stop) * grid.constants))
                here = stop
        return gains
