import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wusn_core.induction.coil import Coil, tuning_capacitance_f
from wusn_core.induction.link import link_loss_db, simple_link_loss_db
from wusn_core.induction.mesh import mesh_loss_db
from wusn_core.induction.signal import bandwidth_hz, bit_error_rate, required_snr_db, ripple_db
from wusn_core.induction.waveguide import (
    displaced_gaps_m,
    loss_ratio,
    uniform_waveguide_loss_db,
    waveguide_loss_db,
)

COIL, CARRIER = Coil(0.15, 5, 0.01), 10e6
coils = st.builds(Coil, st.floats(0.05, 0.4), st.integers(2, 30), st.floats(1e-3, 0.1))
chains = st.lists(st.floats(2, 8), min_size=1, max_size=12)
offsets = st.floats(-3000, 3000)


@given(coils, chains, offsets)
def test_recursion_equals_the_mesh_solve(coil, gaps, offset):
    expected = mesh_loss_db(coil, CARRIER, gaps, offset)
    assert waveguide_loss_db(coil, CARRIER, gaps, offset) == pytest.approx(expected, abs=1e-6)


@given(coils, st.floats(1, 8), st.integers(1, 300), offsets)
def test_closed_form_equals_the_recursion(coil, spacing, hops, offset):
    expected = waveguide_loss_db(coil, CARRIER, [spacing] * hops, offset)
    found = uniform_waveguide_loss_db(coil, CARRIER, spacing, hops, offset)
    assert found == pytest.approx(expected, abs=1e-6)


@given(coils, chains, offsets)
def test_a_passive_chain_delivers_at_most_the_available_power(coil, gaps, offset):
    assert waveguide_loss_db(coil, CARRIER, gaps, offset) >= 10 * np.log10(4) - 1e-9


def test_eq_96_is_the_limit_of_the_circuit_with_unequal_coils():
    small, large, distance = Coil(0.1, 8, 0.01), Coil(0.25, 3, 0.01), np.geomspace(2, 50, 9)
    for pair in ((small, large), (large, small)):
        circuit = link_loss_db(*pair, CARRIER, distance)
        assert simple_link_loss_db(*pair, distance) == pytest.approx(circuit, abs=0.01)


def test_a_long_chain_loses_the_attenuation_of_an_mi_wave_per_hop():
    far = waveguide_loss_db(COIL, CARRIER, [5] * 400) - waveguide_loss_db(COIL, CARRIER, [5] * 399)
    assert far == pytest.approx(8.686 * np.arcsinh(loss_ratio(COIL, CARRIER, 5) / 2), rel=1e-4)


def test_a_close_tuned_pair_delivers_a_quarter_of_the_reference_power():
    assert waveguide_loss_db(COIL, CARRIER, [0.3]) == pytest.approx(6.02, abs=0.005)


def test_an_untuned_transmitter_costs_its_quality_factor():
    gap = link_loss_db(COIL, COIL, CARRIER, 100) - waveguide_loss_db(COIL, CARRIER, [100])
    quality = 2 * np.pi * CARRIER * COIL.inductance_h / COIL.resistance_ohm
    assert gap == pytest.approx(20 * np.log10(quality), abs=1e-3)


def test_published_capacitor_and_bandwidth():
    offset = np.linspace(-5e3, 5e3, 2001)
    assert tuning_capacitance_f(COIL, CARRIER) == pytest.approx(35e-12, rel=0.05)
    width = bandwidth_hz(offset, link_loss_db(COIL, COIL, CARRIER, 5, offset))
    assert width == pytest.approx(2000, rel=0.05)


def test_bpsk_needs_the_textbook_9_6_db_for_one_error_in_100000():
    assert required_snr_db(1e-5) == pytest.approx(9.59, abs=0.01)
    assert bit_error_rate(9.588) == pytest.approx(1e-5, rel=0.01)


def test_band_and_ripple_of_a_response_with_two_peaks():
    loss = [20, 10, 0, 5, 1, 11, 20]
    assert ripple_db(loss) == 4
    assert bandwidth_hz(range(7), loss) == pytest.approx(4.201 - 1.699, abs=1e-3)
    assert np.isnan(bandwidth_hz(range(3), [0, 1, 9]))


@given(st.lists(st.floats(-4.9, 4.9), max_size=8))
def test_misplaced_relays_leave_the_ends_in_place(shifts):
    gaps = displaced_gaps_m(5, shifts)
    assert gaps.min() >= 0
    assert gaps.sum() == pytest.approx(5 * (len(shifts) + 1))
