"""Any legal parameters give every figure and a passing audit, or a message naming a key."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from tests.extremes import assert_figures_or_message, decades, examples
from tests.workbench import Workbench
from wusn_core.errors import InputError

SMALL = {
    "collection": {
        "side_m": 30,
        "trials": 2,
        "water_loss_per_day": 100,
        "max_density_per_m2": 5,
        "swept_sink_counts": [1, 4],
        "swept_mean_depths_m": [1],
        "swept_water_fractions": [0.25],
        "swept_durations_s": [600],
        "swept_cell_radii_m": [20],
    }
}
DEEP = {"collection.mean_depth_m": 5, "collection.water_fraction": 0.4}
CLAY = {"radio.frequency_hz": 433e6, "soil.sand_fraction": 0.1, "soil.clay_fraction": 0.6}
changes = st.fixed_dictionaries(
    {},
    optional={
        "seed": st.integers(0, 1000),
        "radio.frequency_hz": decades(1e8, 3e9),
        "radio.tx_power_dbm": st.floats(-60, 60),
        "collection.side_m": decades(10, 50),
        "collection.trials": st.integers(1, 3),
        "collection.max_error": decades(0.001, 1),
        "collection.cell_radius_m": decades(0.1, 1000),
        "collection.irrigation_duration_s": decades(1, 20_000),
        "collection.water_loss_per_day": decades(10, 1e4),
        "collection.water_fraction": decades(0.001, 0.6),
        "collection.mean_depth_m": decades(0.25, 10),
        "collection.depth_span_m": st.just(0),
        "collection.robot_speed_m_per_s": decades(0.01, 100),
        "collection.max_pause_s": decades(1, 86_400),
        "collection.probes": st.integers(1, 10),
    },
)


@examples(2)
@given(changes)
@example({**CLAY, "collection.trials": 1, "collection.side_m": 10, "collection.probes": 1})
@example(DEEP)
def test_legal_parameters(overrides):
    assert_figures_or_message("collection", "collection|radio|soil", SMALL, overrides)


def test_sensors_out_of_reach_never_report():
    deep = Workbench(SMALL, DEEP)
    data = deep["collection_error"]
    assert (data.simulation == 2).all() and (data.kriging == 1).all() and (data.formula == 2).all()
    assert "reach" in deep.chart("fig17").panels[0].empty


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("sink_counts", [0, 5]),
        ("sink_counts", [5, 5]),
        ("speed_range_m_per_s", [3, 1]),
        ("mean_depth_m", 0.2),
        ("side_m", 1900),
        ("min_lane_spacing_m", 0.01),
        ("water_loss_per_day", 0.1),
    ],
)
def test_impossible_or_oversized_work_is_refused_by_name(key, value):
    with pytest.raises(InputError, match=rf"collection\.{key}"):
        Workbench({f"collection.{key}": value})
