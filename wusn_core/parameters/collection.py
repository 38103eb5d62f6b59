"""Parameters of section 2.4."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from wusn_core.constants import SECONDS_PER_DAY
from wusn_core.errors import InputError
from wusn_core.parameters.base import Section, WaterFraction, assumed, setting, stated

if TYPE_CHECKING:
    from wusn_core.parameters.config import Config

CellRadius = Annotated[float, Field(ge=0.1, le=1000)]
Density = Annotated[float, Field(ge=1e-5, le=1000)]
Depth = Annotated[float, Field(ge=0.01, le=10)]
Duration = Annotated[float, Field(ge=1, le=86_400)]
Pause = Annotated[float, Field(ge=0, le=86_400)]
SinkCount = Annotated[int, Field(ge=1, le=100)]
Speed = Annotated[float, Field(ge=0.01, le=100)]
MAX_SENSORS = 2_000_000
MAX_FLIGHTS = 500_000
MAX_LANES = 2000
_WHERE = "section 2.4.2"
_NO_AXIS = "the text gives no axis"
_NO_FAST = "Fig 17 compares speeds that the text does not give"


class CollectionSection(Section):
    """The field, its sinks, the soil moisture that is monitored, and the axes of Figs 16-21."""

    side_m: float = stated(100, "Side of the square field.", _WHERE, ge=10, le=5000)
    trials: int = setting(500, "Simulated fields.", f"500 in {_WHERE}", ge=1, le=100_000)
    max_error: float = stated(
        0.1, "Largest tolerable mean error, over the data's variance.", _WHERE, ge=0.001, le=1
    )
    water_fraction: WaterFraction = stated(0.05, "Volumetric water content.", _WHERE)
    mean_depth_m: Depth = stated(0.5, "Mean burial depth.", _WHERE)
    depth_span_m: float = stated(0.4, "Width of the range of depths.", _WHERE, ge=0, le=10)
    antenna_height_m: float = stated(1, "Height of a sink's antenna.", _WHERE, ge=0.01, le=100)
    cell_radius_m: CellRadius = stated(5, "Mean radius of an irrigation cell, 1/rR.", _WHERE)
    irrigation_duration_s: Duration = stated(60, "Mean duration of an irrigation, 1/η.", _WHERE)
    water_loss_per_day: float = stated(20, "Normalised soil water loss, a.", _WHERE, ge=0.1, le=1e4)
    sink_counts: tuple[SinkCount, SinkCount] = assumed(
        (1, 5),
        "The small and the large fleet of Figs 16 and 18-21.",
        "the text gives none",
        alternatives=[((1, 3), "fleets closer in size"), ((2, 10), "both fleets twice as large")],
    )
    speed_range_m_per_s: tuple[Speed, Speed] = stated((0.5, 3), "Speeds of a random sink.", _WHERE)
    max_pause_s: Pause = stated(300, "Longest pause of a random sink.", _WHERE)
    robot_speed_m_per_s: Speed = stated(0.5, "Speed of a controlled sink.", _WHERE)
    fast_speed_range_m_per_s: tuple[Speed, Speed] = assumed(
        (2, 6),
        "Speeds of a fast random sink.",
        _NO_FAST,
        alternatives=[((1, 6), "twice the stated speeds")],
    )
    fast_max_pause_s: Pause = assumed(
        60,
        "Longest pause of a fast random sink.",
        _NO_FAST,
        alternatives=[(150, "half the stated pause")],
    )
    fast_robot_speed_m_per_s: Speed = assumed(
        3,
        "Speed of a fast controlled sink.",
        _NO_FAST,
        alternatives=[(1, "twice the stated speed")],
    )
    min_lane_spacing_m: float = assumed(
        1,
        "Closest lanes of a controlled sink's loop.",
        "keeps the route finite where the deepest sensors are out of reach",
        alternatives=[(2, "the working width of a small tractor")],
        ge=0.05,
        le=100,
    )
    printed_window_s: float = assumed(
        4320,
        "Δt_max of Eq 85, in the thesis reading only.",
        "no value is given; this is the correlation time 1/a",
        alternatives=[
            (1500, "a little over t_D, under which random sinks do not count"),
            (12_960, "3/a, where the correlation has fallen to 5 %"),
        ],
        ge=1,
        le=1e7,
    )
    density_range_per_m2: tuple[Density, Density] = setting(
        (0.01, 2), "Sensor densities of Fig 16.", _NO_AXIS
    )
    swept_sink_counts: tuple[SinkCount, ...] = setting(
        (1, 2, 3, 4, 5, 6, 7, 8, 9, 10), "Fleets of Fig 17.", _NO_AXIS, min_length=1, max_length=30
    )
    swept_mean_depths_m: tuple[Depth, ...] = setting(
        (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1),
        "Depths of Fig 18, besides mean_depth_m.",
        _NO_AXIS,
        min_length=1,
        max_length=30,
    )
    swept_water_fractions: tuple[WaterFraction, ...] = setting(
        (0.05, 0.1, 0.15, 0.2, 0.25),
        "Soils of Fig 19, besides water_fraction.",
        _NO_AXIS,
        min_length=1,
        max_length=30,
    )
    swept_durations_s: tuple[Duration, ...] = setting(
        (10, 60, 120, 200, 300, 400, 500, 600),
        "Durations of Fig 20, besides irrigation_duration_s.",
        _NO_AXIS,
        min_length=1,
        max_length=30,
    )
    swept_cell_radii_m: tuple[CellRadius, ...] = setting(
        (3, 4, 5, 6, 8, 10, 12.5, 15, 20),
        "Radii of Fig 21, besides cell_radius_m.",
        _NO_AXIS,
        min_length=1,
        max_length=30,
    )
    max_density_per_m2: Density = setting(20, "Density at which the search for an optimum stops.")
    probes: int = setting(100, "Points of a field at which the error is taken.", ge=1, le=1000)
    kriged_probes: int = setting(8, "How many of them are also kriged.", ge=1, le=100)
    kriging_neighbours: int = setting(16, "Sensors in each kriging estimate.", ge=1, le=32)

    def review(self, config: Config) -> Iterable[str]:
        for key in ("speed_range_m_per_s", "fast_speed_range_m_per_s"):
            if (pair := getattr(self, key))[0] > pair[1]:
                raise InputError(f"collection.{key} = {list(pair)} must not fall.")
        for key in ("sink_counts", "density_range_per_m2"):
            if (pair := getattr(self, key))[0] >= pair[1]:
                raise InputError(f"collection.{key} = {list(pair)} must rise.")
        for key, depth in (
            ("mean_depth_m", self.mean_depth_m),
            ("swept_mean_depths_m", min(self.swept_mean_depths_m)),
        ):
            if depth - self.depth_span_m / 2 < 1e-3:
                raise InputError(
                    f"collection.{key} has {depth:g}, which leaves sensors unburied: it must be "
                    f"above half of collection.depth_span_m = {self.depth_span_m:g}."
                )
        self._review_work()
        if self.side_m < 4 * self.cell_radius_m:
            yield (
                f"collection.side_m = {self.side_m:g} is under four times collection.cell_radius_m "
                f"= {self.cell_radius_m:g}: a few sensors serve the field, and its border governs "
                "the optimal density."
            )

    def _review_work(self) -> None:
        side, densest = self.side_m, self.density_range_per_m2[1]
        if densest * side**2 > MAX_SENSORS:
            raise InputError(
                f"collection.side_m = {side:g} at the top of collection.density_range_per_m2, "
                f"{densest:g}, makes {densest * side**2:,.0f} sensors a trial. The limit is "
                f"{MAX_SENSORS:,}: lower either."
            )
        if side > MAX_LANES * self.min_lane_spacing_m:
            raise InputError(
                f"collection.min_lane_spacing_m = {self.min_lane_spacing_m:g} must be at least "
                f"{side / MAX_LANES:g}: the limit is {MAX_LANES} lanes across collection.side_m."
            )
        longest = max(self.irrigation_duration_s, *self.swept_durations_s)
        memory_s = 7 * max(longest, SECONDS_PER_DAY / self.water_loss_per_day)
        fleet = max(*self.sink_counts, *self.swept_sink_counts)
        for prefix in ("", "fast_"):
            speeds, pause = f"{prefix}speed_range_m_per_s", f"{prefix}max_pause_s"
            step_s = (side / getattr(self, speeds)[1] + getattr(self, pause)) / 2
            if (flights := fleet * memory_s / step_s) > MAX_FLIGHTS:
                raise InputError(
                    f"{fleet} sinks make {flights:,.0f} flights a trial in the {memory_s:,.0f} s "
                    f"for which data stays useful; the limit is {MAX_FLIGHTS:,}. Raise "
                    f"collection.water_loss_per_day = {self.water_loss_per_day:g} or "
                    f"collection.{pause}, or lower collection.{speeds} or the sink counts."
                )
