"""Parameters of section 2.3."""

from __future__ import annotations

import math
from collections.abc import Iterable
from statistics import NormalDist
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from wusn_core.errors import InputError
from wusn_core.parameters.base import Section, WaterFraction, setting, stated
from wusn_core.parameters.radio import (
    BUDGET_LIMITS_DB,
    Depth,
    Height,
    RadioSection,
    RangesSection,
    check_order,
)

if TYPE_CHECKING:
    from wusn_core.parameters.config import Config

__all__ = ["BUDGET_LIMITS_DB", "ConnectivitySection", "RadioSection", "RangesSection"]

_WHERE = "section 2.3.4"
THESIS_AXIS = (0.05, 1.6)
MAX_DENSITY = 100
MAX_SENSORS = 20_000_000
MAX_FIXED_SINKS = 20_000
MAX_FLIGHTS = 10_000
MAX_STEPS = 500

Speed = Annotated[float, Field(ge=0.01, le=100)]
Density = Annotated[float, Field(ge=1e-6, le=MAX_DENSITY)]
Seconds = Annotated[float, Field(ge=0, le=1e6)]
Sinks = Annotated[int, Field(ge=0, le=1000)]


class ConnectivitySection(Section):
    """The network of Fig 5, then what each of Figs 6-12 changes in it."""

    side_m: float = stated(500, "Side of the square field.", _WHERE, ge=5, le=100_000)
    trials: int = setting(
        500, "Fields drawn for each figure.", f"500 in {_WHERE}", ge=1, le=100_000
    )
    density_range_per_m2: tuple[Density, Density] = setting(
        THESIS_AXIS,
        "Sensor densities on the axis. At this default, an axis that would miss the threshold is "
        "stretched or shrunk, together with its step; any other range is kept.",
        f"as in {_WHERE}",
    )
    density_step_per_m2: Density = setting(0.025, "Step between simulated densities.")
    water_nodes: int = setting(321, "Water contents over which the bounds average.", ge=41, le=2001)
    fixed_sink_density_per_m2: float = stated(0.001, "Density of fixed sinks.", _WHERE, ge=0, le=1)
    mobile_sinks: Sinks = stated(10, "Number of mobile sinks.", _WHERE)
    speed_range_m_per_s: tuple[Speed, Speed] = stated((1, 2), "Their speeds.", _WHERE)
    max_pause_s: Seconds = stated(30, "Their longest pause.", _WHERE)
    latency_s: Seconds = stated(30, "Tolerable latency in the sensing phase.", _WHERE)
    control_latency_s: Seconds = stated(30, "The same in the control phase, Figs 11-12.", _WHERE)
    depth_range_m: tuple[Depth, Depth] = stated((0.4, 0.6), "Burial depths.", _WHERE)
    height_range_m: tuple[Height, Height] = stated(
        (0.8, 1.2), "Antenna heights: in Fig 12, and under exact propagation in Figs 5-10.", _WHERE
    )
    water_fraction: WaterFraction = stated(0.08, "Mean water content.", _WHERE)
    water_variance: float = stated(1e-4, "Its variance over time.", _WHERE, ge=0, le=0.02)
    wet_water_fraction: WaterFraction = stated(0.22, "Mean water content in Fig 6.", f"{_WHERE}.1")
    wet_axis_ratio: float = setting(
        1.25, "Stretch of the density axis in Fig 6.", "shows the lower bound's rise", ge=1, le=10
    )
    deep_range_m: tuple[Depth, Depth] = stated((0.8, 1.2), "Depths in Fig 7.", f"{_WHERE}.2")
    many_mobile_sinks: Sinks = stated(50, "Mobile sinks in Fig 8.", f"{_WHERE}.3")
    fixed_sink_ratio: float = stated(
        2, "Density of fixed sinks in Fig 9 over the normal.", f"{_WHERE}.3", ge=0, le=100
    )
    long_latency_s: Seconds = stated(300, "Tolerable latency in Fig 10.", f"{_WHERE}.4")
    low_height_range_m: tuple[Height, Height] = stated(
        (0.1, 0.3), "Antenna heights in Fig 11.", f"{_WHERE}.5"
    )
    surround_m: float = setting(
        60, "Width of the network added around the field to test its border.", ge=1, le=1000
    )
    fixed_sinks: int | None = stated(
        None,
        "An exact number of fixed sinks (gateways) at random places, in place of their density.",
        "a Poisson number in section 2.3.1",
        ge=0,
        le=MAX_FIXED_SINKS,
    )
    target_probability: float = setting(
        0.95,
        "Probability of full connectivity for which each dataset gives the required density and "
        "number of sensors.",
        ge=0.01,
        le=0.999,
    )

    def review(self, config: Config) -> Iterable[str]:
        check_order(self, "connectivity")
        low, high = self.density_range_per_m2
        if not 1 - 1e-9 <= (high - low) / self.density_step_per_m2 <= MAX_STEPS:
            raise InputError(
                f"connectivity.density_step_per_m2 = {self.density_step_per_m2:g} must divide "
                f"connectivity.density_range_per_m2 = [{low:g}, {high:g}] into 1 to {MAX_STEPS} "
                "steps."
            )
        for key in ("water_fraction", "wet_water_fraction"):
            if self.water_variance > (mean := getattr(self, key)) ** 2 * (1 + 1e-9):
                raise InputError(
                    f"connectivity.water_variance = {self.water_variance:g} must be at most the "
                    f"square of connectivity.{key} = {mean:g}, which is {mean**2:g}."
                )
        self._check_work()
        yield from self._unheeded()
        if max(self.water_fraction, self.wet_water_fraction) + 3 * self.water_variance**0.5 > 0.6:
            yield (
                "connectivity.water_fraction or wet_water_fraction is within three standard "
                "deviations of 0.6: wetter draws are held at 0.6."
            )

    def _unheeded(self) -> Iterable[str]:
        def chosen(key: str) -> bool:
            return bool(getattr(self, key) != type(self).model_fields[key].default)

        if chosen("fixed_sinks") and chosen("fixed_sink_density_per_m2"):
            yield (
                "connectivity.fixed_sink_density_per_m2 has no effect, since "
                f"connectivity.fixed_sinks = {self.fixed_sinks} takes its place."
            )
        odds = self.target_probability / (1 - self.target_probability)
        fewest = math.ceil(odds * NormalDist().inv_cdf(0.975) ** 2)
        if chosen("target_probability") and self.trials < fewest:
            yield (
                f"connectivity.target_probability = {self.target_probability:g} needs "
                f"connectivity.trials of at least {fewest:,}, or the required density's interval "
                "has no upper end."
            )

    def _check_work(self) -> None:
        area, surrounded = self.side_m**2, (self.side_m + 2 * self.surround_m) ** 2
        sensors = self.density_range_per_m2[1] * max(self.wet_axis_ratio * area, surrounded)
        if self.density_range_per_m2 == THESIS_AXIS:  # that axis keeps within the limit by itself
            sensors = 0
        sinks_key, per_m2 = "fixed_sink_density_per_m2", self.fixed_sink_density_per_m2
        if self.fixed_sinks is not None:
            sinks_key, per_m2 = "fixed_sinks", self.fixed_sinks / area
        sinks = per_m2 * max(self.fixed_sink_ratio * area, surrounded)
        flight_s = self.side_m / 2 / self.speed_range_m_per_s[1] + self.max_pause_s / 2
        walkers = max(self.mobile_sinks, 10)  # tracks are drawn ten at a time
        flights = {
            "latency_s": self.latency_s * max(walkers, self.many_mobile_sinks) / flight_s,
            "control_latency_s": self.control_latency_s * walkers / flight_s,
            "long_latency_s": self.long_latency_s * walkers / flight_s,
        }
        for amount, most, what, key in (
            (sensors, MAX_SENSORS, "sensors", "density_range_per_m2"),
            (sinks, MAX_FIXED_SINKS, "fixed sinks", sinks_key),
            *((count, MAX_FLIGHTS, "flights of sinks", key) for key, count in flights.items()),
        ):
            if amount > most:
                raise InputError(
                    f"connectivity.side_m = {self.side_m:g} with connectivity.{key} = "
                    f"{getattr(self, key)} gives {amount:,.0f} {what} in a trial of the largest "
                    f"case. The limit is {most:,}."
                )
