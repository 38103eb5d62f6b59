from dataclasses import dataclass, replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import cKDTree

from tests.core.network.networks import network
from wusn_core.errors import InputError
from wusn_core.network.connectivity import detached_groups, sensors_of
from wusn_core.network.field import Densities, Moisture, draw_scene
from wusn_core.network.reference import detached_groups_by_tree
from wusn_core.soil.channel import SoilChannel
from wusn_core.soil.ranges import Radio
from wusn_core.streams import stream

STEPS = Densities.between(0.05, 0.8, 0.075)


def scene(of, trial=0):
    return draw_scene(of, stream(1, "test", trial))


def by_both_methods(drawn, steps=STEPS):
    by_tree = detached_groups_by_tree(drawn, sensors_of(drawn, steps), steps.values)
    return detached_groups(drawn, steps).tolist(), by_tree.tolist()


@pytest.mark.parametrize(
    "changes",
    [
        {"fixed_sink_density_per_m2": 3e-4},
        {"moisture": Moisture(0.22, 1e-4)},
        {"depth_m": (0.8, 1.2), "latency_s": 300},
        {"phase": "control", "height_m": (0.1, 0.3)},
        {"phase": "control", "surround_m": 15, "fixed_sinks": 2},
        {"fixed_sink_density_per_m2": 0, "mobile_sinks": 0},
        {"phase": "control", "depth_m": (3, 4)},
    ],
)
def test_the_sweep_counts_what_the_tree_counts(changes):
    swept, by_tree = by_both_methods(scene(network(110, **{"mobile_sinks": 1} | changes)))
    assert swept == by_tree
    assert swept[0] > 0


@dataclass(frozen=True)
class Rippled(SoilChannel):
    """A range that neither falls with depth nor has a closed form in the sweep."""

    def uplink_range(self, water_fraction, depth_m, height_m):
        return 12 * height_m * np.maximum(0.3 + np.sin(9 * depth_m), 0)


def test_a_tabulated_range_reaches_the_sweep():
    usual = network(110, mobile_sinks=1, depth_m=(0.2, 1.1))
    drawn = scene(replace(usual, channel=Rippled(usual.soil, usual.radio)))
    swept, by_tree = by_both_methods(drawn)
    assert swept == by_tree != detached_groups(scene(usual), STEPS).tolist()
    depths = np.linspace(0.2, 1.1, 50)
    expected = drawn.network.sink_range(0.08, depths, drawn.heights_m[0])
    assert drawn.reach(0, depths) == pytest.approx(expected, abs=0.4)


@pytest.mark.parametrize(
    "changes",
    [
        {"phase": "Control"},
        {"fixed_sinks": -1},
        {"channel": SoilChannel(network().soil, Radio(1e9, 99))},
    ],
)
def test_a_contradictory_network_is_refused(changes):
    with pytest.raises(InputError):
        network(**changes)


@settings(max_examples=20)
@given(
    st.builds(
        network,
        st.floats(1, 35),
        radio=st.builds(Radio, st.floats(0.3e9, 1.3e9), st.floats(60, 130)),
        fixed_sink_density_per_m2=st.floats(0, 0.01),
        mobile_sinks=st.integers(0, 3),
        latency_s=st.floats(0, 60),
        depth_m=st.tuples(st.floats(0.3, 1), st.floats(1, 2)),
        phase=st.sampled_from(["sensing", "control"]),
        surround_m=st.floats(0, 5),
    ),
    st.integers(0, 1000),
)
def test_the_counts_agree_on_any_small_field(small, trial):
    swept, by_tree = by_both_methods(scene(small, trial))
    assert swept == by_tree


def test_the_sensors_are_a_poisson_process():
    drawn = scene(network(300))
    sensors = sensors_of(drawn, Densities(1.0, 0.1, 1))
    count = len(sensors.points_m)
    assert abs(count - 300**2) < 4 * 300
    marks = np.column_stack(
        [sensors.points_m / 300, (sensors.depths_m - 0.4) / 0.2, sensors.arrivals_per_m2]
    )
    boxes = np.histogramdd(marks, (40, 40, 4, 4), [(0, 1)] * 4)[0]
    assert boxes.var() / boxes.mean() == pytest.approx(1, abs=0.04)
    nearest = cKDTree(sensors.points_m, boxsize=300).query(sensors.points_m, 2)[0][:, 1]
    assert nearest.mean() == pytest.approx(0.5, abs=0.005)  # Clark and Evans


def test_the_water_content_has_the_stated_moments():
    water = Moisture(0.08, 1e-4).quantile((np.arange(10_000) + 0.5) / 10_000)
    assert (water.mean(), water.var()) == pytest.approx((0.08, 1e-4), rel=1e-3)


@pytest.mark.parametrize(
    "help_",
    [{"mobile_sinks": 25}, {"fixed_sink_density_per_m2": 0.002}, {"latency_s": 300}],
)
def test_on_paired_scenes_more_sinks_never_hurt(help_):
    plain = network(200, phase="control", mobile_sinks=3)
    before, after = (
        np.array([detached_groups(scene(each, trial), STEPS) for trial in range(5)])
        for each in (plain, replace(plain, **help_))
    )
    assert (after <= before).all()
    assert (after < before).any()


def test_more_sensors_can_disconnect_a_field(quick):
    assert quick["connectivity_wet"].relapse > 0


def test_a_field_of_too_many_cells_is_refused():
    with pytest.raises(InputError, match="side_m = 500"):
        detached_groups(scene(network(radio=Radio(900e6, 25))), STEPS)
