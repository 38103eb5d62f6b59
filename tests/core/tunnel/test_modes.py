from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wusn_core.constants import DB_PER_NEPER
from wusn_core.errors import InputError
from wusn_core.tunnel.geometry import POLARISATIONS, Point, Tunnel, Wall, power_db
from wusn_core.tunnel.limits import lowest_frequency_hz
from wusn_core.tunnel.link import Link
from wusn_core.tunnel.modes import mode_count, propagating_modes
from wusn_core.tunnel.printed import tunnel_field

ROCK = Wall(5, 0.01)
TUNNEL = Tunnel(10, 6, ROCK)
ANTENNA = TUNNEL.at(1 / 4, 1 / 3)
LINK = Link(TUNNEL, 1e9, "horizontal", ANTENNA, ANTENNA)
places = st.builds(TUNNEL.at, st.floats(0.05, 0.95), st.floats(0.05, 0.95))


def test_transparent_walls_give_friis():
    free = replace(LINK, tunnel=Tunnel(10, 6, Wall(1, 0)))
    assert power_db(free.by_rays(100)) == pytest.approx(-72.448, abs=1e-3)


def test_the_default_tunnel_keeps_its_released_values():
    """A guard against change: the figures are those of release 1.0, whose two sums agree."""
    z = [100, 500, 1000]
    assert power_db(LINK.by_modes(z)) == pytest.approx([-66.96, -73.15, -64.50], abs=0.01)
    assert power_db(LINK.by_rays(z)) == pytest.approx([-67.11, -72.94, -64.56], abs=0.01)


@pytest.mark.parametrize("polarisation", POLARISATIONS)
@pytest.mark.parametrize("frequency", [500e6, 1e9])
@pytest.mark.parametrize("roof", [None, Wall(9, 0.005)])
def test_modes_equal_rays(polarisation, frequency, roof):
    link = Link(replace(TUNNEL, roof=roof), frequency, polarisation, ANTENNA, Point(1, 0.5))
    z = np.linspace(100, 1500, 11)
    assert np.median(abs(power_db(link.by_modes(z) / link.by_rays(z)))) < 1


@given(places, places, st.sampled_from(POLARISATIONS))
def test_swapping_the_antennas_changes_nothing(start, end, polarisation):
    there = Link(TUNNEL, 500e6, polarisation, start, end)
    back = replace(there, transmitter=end, receiver=start)
    assert back.by_modes(80) == pytest.approx(there.by_modes(80), rel=1e-9)
    assert back.by_rays(80) == pytest.approx(there.by_rays(80), rel=1e-6)


def test_turning_the_tunnel_swaps_the_polarisations():
    antenna = Point(*ANTENNA[::-1])
    turned = Link(Tunnel(6, 10, ROCK), 1e9, "vertical", antenna, antenna)
    assert turned.by_modes([50, 700]) == pytest.approx(LINK.by_modes([50, 700]))


def test_the_eigenfunctions_are_orthonormal():
    modes = LINK.modes.select(slice(20))
    x, y = np.meshgrid(np.linspace(-5, 5, 41), np.linspace(-3, 3, 41))
    shapes = modes.shapes(x.ravel(), y.ravel())
    assert shapes.T @ shapes * 60 / 40**2 == pytest.approx(np.eye(20), abs=1e-12)


def test_a_central_transmitter_excites_only_odd_orders():
    link = replace(LINK, transmitter=Point(0, 0))
    assert np.array_equal(link.launched > 0, link.modes.m * link.modes.n % 2 == 1)


@given(places)
def test_the_modes_take_less_than_half_of_the_power_and_only_lose_it(place):
    guided = replace(LINK, transmitter=place).guided_power_db([0, 10, 100, 1000, 1e5])
    assert guided[0] < -3 and np.all(np.diff(guided) < 0)


def test_the_near_region_ends_where_the_first_mode_has_half_the_power():
    powers = 10 ** (LINK.mode_powers_db(LINK.near_region_m()) / 10)
    assert powers[0] == pytest.approx(powers[1:].sum(), rel=1e-4)


def test_far_away_the_power_falls_at_the_rate_of_the_first_mode():
    first, second = power_db(LINK.by_modes([80_000, 81_000]))
    assert first - second == pytest.approx(1000 * DB_PER_NEPER * LINK.modes.attenuation[0])
    assert first - second == pytest.approx(1.88, abs=0.005)


@pytest.mark.parametrize(
    "z",
    [
        np.random.default_rng(1).uniform(0, 3000, (10, 6)),
        np.linspace(0, 3000, 50),
        np.linspace(900, 905, 64).reshape(8, 8),
    ],
    ids=["scattered", "long steps", "short steps"],
)
def test_the_short_cuts_of_the_sum_change_nothing(z):
    modes = LINK.modes
    plain = modes.travel(z) @ (modes.excitation(*ANTENNA) * modes.shapes(*ANTENNA))
    assert LINK.by_modes(z) == pytest.approx(plain, rel=1e-9)


def test_the_mean_gain_is_that_of_the_beating_modes():
    link = Link(Tunnel(10, 6.3, Wall(2, 0)), 1e9, "horizontal", Point(-2.2, -1), Point(1.3, 0.4))
    z = np.linspace(100, 3000, 3000)
    ratio = np.abs(link.by_modes(z)) ** 2 / 10 ** (link.mean_gain_db(z) / 10)
    assert ratio.mean() == pytest.approx(1, abs=0.2) and ratio.std() > 0.5


def test_the_printed_power_is_52_9_db_too_high():
    assert power_db(tunnel_field(LINK, 300) / LINK.by_modes(300)) == pytest.approx(52.9, abs=0.05)


def test_the_estimates_that_review_a_configuration():
    assert len(LINK.modes) <= mode_count(TUNNEL, 1e9) <= 1.05 * len(LINK.modes)
    lowest = lowest_frequency_hz(10, 6)
    assert len(propagating_modes(TUNNEL, 1.001 * lowest, "vertical")) == 1
    with pytest.raises(InputError, match="does not guide"):
        propagating_modes(TUNNEL, 0.999 * lowest, "vertical")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Tunnel(0, 6, ROCK), "width_m"),
        (lambda: Wall(0.5, 0), "permittivity"),
        (lambda: replace(LINK, receiver=Point(5, 0)), "outside"),
        (lambda: replace(LINK, polarisation="H").by_modes(10), "polarisation"),
        (lambda: replace(LINK, frequency_hz=1e12).by_modes(10), "limit"),
        (lambda: LINK.by_modes(-1), "distance_m"),
        (lambda: LINK.by_rays(0), "distance_m"),
        (lambda: LINK.by_rays(1e8), "limit"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
