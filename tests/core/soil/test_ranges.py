import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from wusn_core.soil.losses import downlink_loss_db, entry_loss_db, reflection_gain_db
from wusn_core.soil.permittivity import permittivity
from wusn_core.soil.propagation import soil_path_loss_db
from wusn_core.soil.ranges import Radio, direct_range, downlink_range, two_ray_range, uplink_range
from wusn_core.soil.texture import Soil

LOAM, RADIO = Soil(0.5, 0.15, 1.5, 2.66), Radio(900e6, 110)
radios = st.builds(Radio, st.floats(0.3e9, 1.3e9), st.floats(70, 150))
waters, depths = st.floats(0.02, 0.4), st.floats(0.1, 2)


def test_the_ranges_of_release_1_0_do_not_move():
    assert direct_range(LOAM, RADIO, 0.08) == pytest.approx(2.892, abs=5e-4)
    assert uplink_range(LOAM, RADIO, 0.08, 0.5) == pytest.approx(37.19, abs=5e-3)
    assert downlink_range(LOAM, RADIO, 0.08, 0.5, 1) == pytest.approx(15.85, abs=5e-3)
    found = two_ray_range(LOAM, RADIO, [0.05, 0.15, 0.25], 0.5)
    assert found == pytest.approx([3.24, 2.32, 1.97], abs=5e-3)


def test_the_direct_path_gives_the_thesis_s_two_ranges_at_5_and_15_percent():
    assert direct_range(LOAM, RADIO, [0.05, 0.15]) == pytest.approx([3.42, 2.36], rel=5e-3)


@given(radios, waters)
def test_the_closed_form_finds_the_root(radio, water):
    medium = permittivity(LOAM, water, radio.frequency_hz)
    root = brentq(
        lambda d: soil_path_loss_db(d, medium, radio.frequency_hz) - radio.budget_db, 1e-3, 1e3
    )
    assert direct_range(LOAM, radio, water) == pytest.approx(root, rel=1e-9)


@given(radios, waters, depths)
def test_the_two_ray_range_is_the_last_crossing(radio, water, depth):
    medium, frequency = permittivity(LOAM, water, radio.frequency_hz), radio.frequency_hz
    reach = two_ray_range(LOAM, radio, water, depth)
    beyond = reach * np.linspace(1, 3, 4000)
    loss = soil_path_loss_db(beyond, medium, frequency)
    loss -= reflection_gain_db(beyond, depth, medium, frequency)
    assert loss[0] == pytest.approx(radio.budget_db, abs=1e-4)
    assert loss.min() > radio.budget_db - 1e-3


def test_the_reflected_ray_fades_with_depth_and_cancels_at_the_surface():
    assert two_ray_range(LOAM, RADIO, 0.08, 5) == pytest.approx(direct_range(LOAM, RADIO, 0.08))
    assert reflection_gain_db(3, 1e-3, 6.5 - 0.6j, 900e6) < -40


@given(radios, waters, depths, st.floats(0.05, 20))
def test_the_downlink_spends_the_budget_or_has_no_range(radio, water, depth, height):
    medium = permittivity(LOAM, water, radio.frequency_hz)
    reach = downlink_range(LOAM, radio, water, depth, height)
    excess = downlink_loss_db(reach, depth, height, medium, radio.frequency_hz) - radio.budget_db
    assert abs(excess) < 1e-6 if reach > 0 else excess > 0


def test_deep_wet_soil_leaves_no_downlink():
    assert downlink_range(LOAM, RADIO, 0.4, 3, 1) == 0


def test_no_surface_no_loss():
    assert entry_loss_db([0.1, 0.5, 1], 1 + 0j) == pytest.approx(0, abs=1e-12)
