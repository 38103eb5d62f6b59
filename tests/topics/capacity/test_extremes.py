"""Any legal parameters give every figure and a passing audit, or a message naming a key."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from tests.extremes import assert_figures_or_message, examples
from wusn_core.errors import InputError
from wusn_core.parameters.load import cautions, load_config

SMALL = {
    "mimo.order_sum": 5,
    "mimo.trials": 30,
    "mimo.relay": {"trials": 30, "layouts": 2, "candidates": 5, "swept_loads_per_s": [0, 0.5]},
}
changes = st.fixed_dictionaries(
    {},
    optional={
        "seed": st.integers(0, 1000),
        "mimo.snr_db": st.floats(0, 200),
        "mimo.arrival_rate_per_s": st.floats(0, 3),
        "mimo.width_m": st.floats(3.2, 40),
        "mimo.height_m": st.floats(1.3, 40),
        "mimo.lanes": st.integers(1, 2),
        "mimo.frequency_hz": st.sampled_from([9e7, 2e8, 433e6, 2.4e9, 1e10]),
        "mimo.wall_permittivity": st.floats(1.5, 80),
        "mimo.polarisation": st.just("vertical"),
        "mimo.order_sum": st.integers(2, 6),
        "mimo.outage_probability": st.floats(0.001, 0.5),
        "mimo.distance_range_m": st.sampled_from([[10, 10], [600, 900]]),
        "mimo.arrays.large_modes": st.sampled_from([[[1, 1]], [[2, 2]], [[3, 1], [1, 4]]]),
        "mimo.arrays.small_modes": st.sampled_from([[[1, 1]], [[2, 3]]]),
        "mimo.relay.distance_m": st.floats(10, 1500),
        "mimo.relay.rate_bit_s_hz": st.floats(0.01, 30),
    },
)
ONE_OF_EACH = {"trials": 1, "layouts": 1, "candidates": 1, "scenes_per_layout": 1}


@examples(3)
@given(changes)
@example({"mimo.trials": 1, "mimo.relay": ONE_OF_EACH})
@example({"mimo.arrival_rate_per_s": 0, "mimo.relay.loads_per_s": [0]})
@example({"mimo.frequency_hz": 1.6e8, "mimo.snr_db": 0})
def test_legal_parameters(overrides):
    assert_figures_or_message("capacity", "mimo", SMALL, overrides)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("mimo.arrays.linear_pitch_m", 1.5),
        ("mimo.arrays.large_modes", [[4, 4]]),
        ("mimo.lanes", 3),
        ("mimo.height_m", 1.2),
        ("mimo.frequency_hz", 5e7),
        ("mimo.frequency_hz", 1e8),
        ("mimo.arrival_rate_per_s", 8),
        ("mimo.distance_step_m", 1),
        ("mimo.snr_range_db", [140, 60]),
        ("mimo.order_sum", 40),
        ("mimo.trials", 10**8),
    ],
)
def test_impossible_or_oversized_values_are_refused_by_name(key, value):
    with pytest.raises(InputError, match=key):
        load_config({key: value})


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("mimo.frequency_hz", 2.4e9, "mimo.order_sum"),
        ("mimo.frequency_hz", 1.6e8, "near cutoff"),
        ("mimo.arrival_rate_per_s", 3, "Poisson"),
    ],
)
def test_values_outside_the_model_are_warned_of(key, value, words):
    assert not any("mimo." in text for text in cautions(load_config()))
    assert any(words in text for text in cautions(load_config({key: value})))
