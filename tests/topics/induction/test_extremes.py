"""Any legal parameters give every figure and a passing audit, or a message naming a key."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from tests.extremes import assert_figures_or_message, decades, examples
from tests.workbench import Workbench
from wusn_core.errors import InputError

SMALL = {"deployment.sensors": 12, "deployment.max_relays": 300, "mi.waveguide_length_m": 100}
changes = st.fixed_dictionaries(
    {},
    optional={
        "mi.frequency_hz": decades(1e4, 1e9),
        "mi.coil_radius_m": decades(0.005, 5),
        "mi.turns": st.integers(1, 1000),
        "mi.wire_resistance_ohm_per_m": decades(1e-5, 10),
        "mi.tx_power_dbm": st.floats(-200, 100),
        "mi.spacing_m": decades(4.5, 100),
        "mi.trials": st.integers(1, 3),
        "mi.response_coils": st.integers(2, 100),
        "deployment.turns": st.integers(1, 1000),
        "deployment.tx_power_dbm": st.floats(-70, 100),
        "deployment.bandwidth_hz": decades(1, 1e6),
        "deployment.sensors": st.integers(4, 20),
        "deployment.layouts": st.just(1),
    },
)


@pytest.mark.slow
@examples(4)
@given(changes)
@example({"mi.trials": 1, "mi.response_coils": 2, "deployment.layouts": 1, "deployment.sensors": 4})
@example({"deployment.tx_power_dbm": -70})
def test_legal_parameters(overrides):
    assert_figures_or_message("induction", "mi|deployment", SMALL, overrides)


buried = st.fixed_dictionaries(
    {"mi.coil_model": st.just("real"), "mi.deviation_length_m": st.just(100)},
    optional={
        "mi.wire_diameter_m": decades(1e-5, 0.0029),
        "mi.pitch_m": decades(0.0015, 0.5),
        "mi.depth_m": decades(0.01, 100),
        "mi.soil_conductivity_s_per_m": st.just(0) | decades(1e-5, 5),
        "mi.soil_permittivity": decades(1, 81),
        "radio.propagation": st.just("exact"),
        "coil_link.relays": st.integers(0, 9),
    },
)


@pytest.mark.slow
@examples(8)
@given(changes, buried)
def test_legal_real_coils(overrides, soil):
    assert_figures_or_message("induction", "mi|deployment", SMALL, overrides, soil)


@pytest.mark.parametrize(
    ("overrides", "claim"),
    [
        ({"mi.em_water_fractions": [0.1]}, "C3.3"),
        ({"mi.link_distance_m": 1}, "C3.6"),
        ({"mi.waveguide_length_m": 100}, "C3.10"),
        ({"mi.deviation_fractions": [0.1], "mi.trials": 2}, "C3.17"),
    ],
)
def test_a_claim_whose_case_is_left_out_is_not_applicable(overrides, claim):
    assert Workbench(overrides).verdict("induction", claim) == "not applicable"


def test_a_link_out_of_reach_names_the_parameters():
    with pytest.raises(InputError, match=r"deployment\.max_relays"):
        Workbench({"deployment.max_relays": 20})["deployment_random"]
