from dataclasses import replace

import numpy as np
import pytest

from wusn_core.constants import SPEED_OF_LIGHT
from wusn_core.errors import InputError
from wusn_core.tunnel.geometry import Point, Tunnel, Wall
from wusn_core.tunnel.link import Link
from wusn_core.tunnel.printed import gated_energy_share
from wusn_core.tunnel.wideband import (
    Profile,
    Pulse,
    mode_profile,
    mode_transfer,
    ray_profile,
    sent_profile,
)

PULSE, CENTRE = Pulse(20e-9), Point(0, 0)
LINK = Link(Tunnel(10, 6, Wall(5, 0.01)), 1e9, "horizontal", CENTRE, CENTRE)


def test_both_stated_bandwidths():
    assert [Pulse(t).bandwidth_hz for t in (10e-9, 20e-9)] == pytest.approx([400e6, 200e6])


def test_the_pulse_sent_is_a_raised_cosine():
    sent = sent_profile(PULSE)
    shape = np.where(abs(sent.delay_s) < 10e-9, np.cos(np.pi * sent.delay_s / 20e-9) ** 2, 0)
    assert 10 ** (sent.gain_db / 20) == pytest.approx(shape, abs=0.04)
    assert sent.spread_s(-100) == pytest.approx(2.83e-9, rel=0.01)


def test_free_space_delivers_the_pulse_at_the_friis_level():
    profile = ray_profile(replace(LINK, tunnel=Tunnel(10, 6, Wall(1, 0))), PULSE, 100)
    assert profile.gain_db.max() - sent_profile(PULSE).gain_db.max() == pytest.approx(
        -72.448, abs=0.02
    )
    assert profile.delay_s[profile.gain_db.argmax()] == 0


def test_a_lone_mode_arrives_at_its_group_velocity():
    link = replace(LINK, tunnel=Tunnel(4, 3, Wall(5, 0.01)), frequency_hz=2e9)
    profile = mode_profile(link, PULSE, 6000)
    late = 6000 / link.modes.group_velocity_m_per_s[0] - 6000 / SPEED_OF_LIGHT
    assert profile.delay_s[profile.gain_db.argmax()] == pytest.approx(late, rel=0.05)


def test_modes_and_rays_give_one_profile():
    modes, rays = mode_profile(LINK, PULSE, 300), ray_profile(LINK, PULSE, 300)
    assert modes.gain_db.max() == pytest.approx(rays.gain_db.max(), abs=0.5)
    assert modes.spread_s(-90) == pytest.approx(rays.spread_s(-90), rel=0.1)


def test_the_transfer_function_leaves_out_no_mode_that_matters():
    for offset, gain in zip((-1e8, 1e8), mode_transfer(LINK, [-1e8, 1e8], 150), strict=True):
        whole = replace(LINK, frequency_hz=1e9 + offset).by_modes(150)
        assert abs(gain) == pytest.approx(abs(whole), rel=1e-4)


def test_frequencies_below_cutoff_carry_nothing():
    assert mode_transfer(replace(LINK, frequency_hz=60e6), [-40e6, 0], 20)[0] == 0


def test_spread_of_two_echoes_and_of_none():
    profile = Profile(np.array([0, 4e-9, 50e-9]), np.array([-60.0, -60.0, -90.0]))
    assert profile.spread_s(-80) == pytest.approx(2e-9)
    assert profile.spread_s(-50) == 0


def test_the_printed_step_removes_half_of_a_pulse():
    assert gated_energy_share(LINK, PULSE, 100) == pytest.approx(0.5, abs=0.02)


def test_a_pulse_wider_in_band_than_its_carrier_is_refused():
    with pytest.raises(InputError, match="width_s"):
        mode_profile(LINK, Pulse(1e-9), 100)
