"""Rough and tilted walls, and the exact roots that Eq 112 approximates."""

import math
from dataclasses import fields, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wusn_core.constants import DB_PER_NEPER
from wusn_core.errors import InputError
from wusn_core.tunnel.bend import mode_grid
from wusn_core.tunnel.exact import exact_attenuation, two_wall_root
from wusn_core.tunnel.geometry import POLARISATIONS, Point, Tunnel, Wall, power_db, wavenumber
from wusn_core.tunnel.link import Link
from wusn_core.tunnel.modes import mode_attenuation, propagating_modes
from wusn_core.tunnel.room import Room, RoomLink
from wusn_core.tunnel.validity import oversized, oversized_room
from wusn_core.tunnel.wideband import Pulse, mode_profile, ray_profile

UNEVEN = Wall(5, 0.01, roughness_m=0.2, tilt_deg=0.7)
LINK = Link(Tunnel(7, 4, UNEVEN), 1e9, "horizontal", Point(-1, -0.5), Point(1.5, 0.3))


def mine_db_per_100_m(frequency_hz=1e9, **uneven):
    """The lowest mode in the 14 by 7 ft gallery of Emslie, Lagace and Strong (1975)."""
    tunnel = Tunnel(4.267, 2.134, Wall(10, 0, **uneven))
    return 100 * DB_PER_NEPER * mode_attenuation(tunnel, frequency_hz, "horizontal", 1, 1)


@pytest.mark.parametrize(
    ("uneven", "added"), [({"roughness_m": 0.1}, 0.658), ({"tilt_deg": 1}, 4.36)]
)
def test_the_lowest_mode_loses_what_emslies_formulas_give(uneven, added):
    assert mine_db_per_100_m(**uneven) - mine_db_per_100_m() == pytest.approx(added, rel=0.002)


def test_tilt_gives_a_mine_a_best_frequency():
    hertz = np.geomspace(3e8, 4e9, 60)
    assert np.all(np.diff([mine_db_per_100_m(f, roughness_m=0.1) for f in hertz]) < 0)
    assert 0.9e9 < hertz[np.argmin([mine_db_per_100_m(f, tilt_deg=1) for f in hertz])] < 1.4e9


@pytest.mark.parametrize("polarisation", POLARISATIONS)
@pytest.mark.parametrize("roof", [None, Wall(8, 0.01)])
def test_modes_equal_rays_between_uneven_walls(polarisation, roof):
    link = replace(LINK, tunnel=replace(LINK.tunnel, roof=roof), polarisation=polarisation)
    smooth, z = replace(link, tunnel=link.tunnel.smoothed()), np.linspace(100, 600, 9)
    rays = link.by_rays(z)
    assert np.median(abs(power_db(link.by_modes(z) / rays))) < 1
    assert np.median(power_db(smooth.by_modes(z) / rays)) > 3


def test_roughness_shortens_the_echoes_alike_in_modes_and_rays():
    link = replace(LINK, tunnel=Tunnel(7, 4, Wall(5, 0.01, roughness_m=0.4)))
    smooth = replace(link, tunnel=link.tunnel.smoothed())
    modes, rays, before = (
        profile.spread_s(profile.gain_db.max() - 30)
        for profile in (
            mode_profile(link, Pulse(10e-9), 150),
            ray_profile(link, Pulse(10e-9), 150),
            mode_profile(smooth, Pulse(10e-9), 150),
        )
    )
    assert modes == pytest.approx(rays, rel=0.05) and modes < 0.9 * before


def test_a_room_feels_uneven_rock_in_modes_and_rays():
    link, z = RoomLink(Room(3, UNEVEN), 1e9, "horizontal", -0.5, 0.3), np.linspace(100, 400, 7)
    smooth = replace(link, room=Room(3, UNEVEN.smoothed()))
    assert np.median(abs(power_db(link.by_modes(z) / link.by_rays(z)))) < 0.5
    assert np.median(power_db(smooth.by_modes(z) / link.by_rays(z))) > 2


@pytest.mark.parametrize("radius_m", [math.inf, 1e9])
def test_a_straight_road_counts_reflections_to_the_same_loss(radius_m):
    grid = mode_grid(LINK.tunnel, 1e9, "vertical", 6, 4, radius_m)
    expected = mode_attenuation(LINK.tunnel, 1e9, "vertical", *(np.indices((6, 4)) + 1))
    assert grid.constants.real == pytest.approx(expected, rel=1e-4)


@given(st.floats(0, 1), st.floats(0, 10), st.sampled_from(POLARISATIONS))
def test_uneven_walls_only_take_power_and_keep_the_lowest_mode_first(rough, tilt, polarisation):
    tunnel = Tunnel(4, 3, Wall(5, 0.01, rough, tilt))
    modes = propagating_modes(tunnel, 6e8, polarisation)
    assert (modes.m[0], modes.n[0]) == (1, 1)
    assert np.all(modes.attenuation >= replace(modes, tunnel=tunnel.smoothed()).attenuation)


def test_the_link_on_which_checks_compare_keeps_every_field_of_the_wall():
    room = RoomLink(Room(3, UNEVEN), 1e9, "vertical", 0, 0)
    for wall in (oversized(LINK)[0].tunnel.wall, oversized_room(room)[0].room.rock):
        assert all(getattr(wall, field.name) != field.default for field in fields(Wall))


@pytest.mark.parametrize("name", ["roughness_m", "tilt_deg"])
@pytest.mark.parametrize("value", [-1, math.nan])
def test_bad_walls_are_named(name, value):
    with pytest.raises(InputError, match=name):
        Wall(5, 0.01, **{name: value})


@given(st.integers(1, 3), st.floats(4, 40), st.floats(2, 15), st.floats(0, 0.1), st.booleans())
def test_a_root_is_a_ray_that_repeats_itself_after_two_reflections(
    m, span, relative, sigma, normal
):
    hertz = 1e9
    permittivity, k = Wall(relative, sigma).complex_permittivity(hertz), wavenumber(hertz)
    kappa = two_wall_root(m, span, hertz, permittivity, normal)
    outside = (permittivity if normal else 1) * kappa / k
    inside = np.sqrt(permittivity - 1 + (kappa / k) ** 2)
    fresnel = (outside - inside) / (outside + inside)
    assert fresnel**2 * np.exp(-2j * kappa * span) == pytest.approx(1)
    assert round(kappa.real * span / np.pi) == m


@pytest.mark.parametrize("polarisation", POLARISATIONS)
def test_eq_112_is_near_the_exact_roots_only_in_a_large_tunnel(polarisation):
    def ratio(side_m, hertz, orders):
        wall, flat = Wall(5, 0.01), polarisation == "horizontal"
        first = mode_attenuation(Tunnel(1.5 * side_m, side_m, wall), hertz, polarisation, *orders)
        rock = wall.complex_permittivity(hertz)
        return first / exact_attenuation(1.5 * side_m, side_m, hertz, rock, flat, orders)

    assert [ratio(6, 3e9, orders) for orders in ((1, 1), (2, 1), (2, 2))] == pytest.approx(
        [1, 1, 1], rel=0.005
    )
    assert ratio(1.5, 1.5e8, (1, 1)) > 1.3
