"""The screen, the bend, the edges and the deterministic model."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.special import ai_zeros

from wusn_core.constants import DB_PER_NEPER
from wusn_core.errors import InputError
from wusn_core.tunnel.bend import bend_shapes, mode_grid
from wusn_core.tunnel.diffraction import edge_coefficient
from wusn_core.tunnel.edges import Edges, influence_matrix
from wusn_core.tunnel.geometry import Point, Tunnel, Wall, power_db, wavenumber
from wusn_core.tunnel.modes import propagating_modes
from wusn_core.tunnel.road import Road, convoy, evenly_spaced, randomly_spaced
from wusn_core.tunnel.screen import Vehicle, in_mode_loss, overlap, screen_matrix

WALL = Wall(5, 0.01)
NARROW, WIDE = Tunnel(6, 5, WALL), Tunnel(10, 6, WALL)
ANTENNA, K = WIDE.at(3 / 4, 1 / 3), wavenumber(1e9)


def grid(tunnel=WIDE, radius=np.inf, polarisation="vertical", orders=(30, 12)):
    return mode_grid(tunnel, 1e9, polarisation, *orders, radius)


def road(modes):
    return Road({0: modes}, ANTENNA, ANTENNA, 1200, 4)


def test_in_mode_loss_of_a_truck():
    assert in_mode_loss(NARROW, Vehicle(2.5, 4.2), 1, 1)[0, 0] == pytest.approx(0.705577, abs=1e-6)
    assert in_mode_loss(WIDE, Vehicle(2.5, 4.2, 2.5), 2, 1)[1, 0] == pytest.approx(
        0.34834, abs=1e-6
    )


@given(st.integers(1, 9), st.integers(1, 9), st.floats(0, 1), st.floats(0, 1))
def test_overlaps_are_the_integrals(t, m, start, end):
    area = quad(lambda x: 2 * np.sin(t * np.pi * x) * np.sin(m * np.pi * x), start, end)[0]
    assert overlap(9, start, end)[t - 1, m - 1] == pytest.approx(area, abs=1e-9)


@given(st.floats(0, 5), st.floats(0, 6), st.floats(-2.5, 2.5))
def test_a_screen_is_symmetric_and_passive(width, height, x):
    matrix = screen_matrix(WIDE, Vehicle(width, height, x), 7, 5)
    assert np.allclose(matrix, matrix.T)
    assert np.linalg.norm(matrix, 2) <= 1 + 1e-12


def test_a_wall_across_the_tunnel_stops_everything():
    gains = road(grid()).channel([Vehicle(10, 6, z_m=100)])
    assert np.abs(gains[25:]).max() < 1e-12 * np.abs(gains[:25]).min()


def test_a_centred_screen_keeps_the_symmetry_and_the_edges_do_not():
    few, truck = grid(NARROW, orders=(10, 10)).as_in_thesis(11), Vehicle(2.5, 4.2)
    screen, edges = (
        np.abs(matrix.reshape(10, 10, 10, 10)[::2, :, 1::2]).max()
        for matrix in (screen_matrix(NARROW, truck, 10, 10), influence_matrix(few, truck, 10))
    )
    assert screen < 1e-12
    assert edges == pytest.approx(0.68, abs=0.02)


def test_the_edge_coupling_has_the_dimension_of_a_length():
    def coupling(scale):
        tunnel = Tunnel(10 * scale, 6 * scale, WALL)
        modes = mode_grid(tunnel, 1e9 / scale, "vertical", 4, 4)
        matrix = influence_matrix(modes, Vehicle(2 * scale, 3 * scale, scale), 10 * scale)
        return matrix - np.diag(matrix.diagonal())

    assert np.allclose(coupling(10), 10 * coupling(1))


def test_cars_amplify_by_edges_but_not_as_screens():
    left = WIDE.at(1 / 4, 1 / 3)
    few = Road({0: grid().as_in_thesis(11)}, left, left, 1200, 4)
    cars = convoy((1.8, 1.5), 2.5, evenly_spaced(10, 1000))
    empty, screens, edges = (
        np.linalg.norm(gains[250:])
        for gains in (few.channel(), few.channel(cars), few.channel(cars, Edges(10)))
    )
    assert screens < empty < edges


@pytest.mark.parametrize("along", [True, False])
def test_the_field_is_continuous_across_a_shadow_boundary(along):
    arriving, radius = 0.4, 10.0
    leaving = np.pi + arriving + np.array([-1e-7, 0, 1e-7])
    edge = edge_coefficient(K, 0, leaving, arriving, distance_m=radius, field_along_edge=along)
    field = np.array([1, 0.5, 0]) + edge / np.sqrt(radius)  # the direct wave ends on the boundary
    assert np.abs(field[0] - field[2]) < 1e-4
    assert np.abs(field[0]) == pytest.approx(0.5, abs=0.06)


def test_a_very_wide_bend_is_the_straight_tunnel():
    bent, straight = grid(radius=1e11), grid()
    assert np.allclose(bent.constants.real, straight.constants.real, rtol=1e-5, atol=0)
    assert np.allclose(bent.entry_from(straight), np.eye(30), atol=1e-5)
    modes = propagating_modes(WIDE, 1e9, "vertical", max_orders=(30, 12))
    expected = modes.channel(ANTENNA, ANTENNA, road(bent).ranges_m)
    assert np.allclose(road(bent).channel(), expected, rtol=0, atol=1e-4 * np.abs(expected).mean())


def test_the_lowest_mode_of_a_bend_is_an_airy_function_on_the_outer_wall():
    slope, bent = 2 * K**2 / 500, grid(radius=500)
    airy = -ai_zeros(1)[0][0] * slope ** (2 / 3) - 5 * slope
    assert bend_shapes(10, K, 500, 30)[0][0] == pytest.approx(airy, abs=1e-5)
    assert airy == pytest.approx(-5.3807, abs=1e-4)
    roof = grid().constants[0, 0].real - WIDE.side_loss(1e9, "vertical").real * np.pi**2 / (
        500 * K**2
    )
    assert 1e3 * DB_PER_NEPER * (bent.constants[0, 0].real - roof) == pytest.approx(8.68, abs=0.01)
    assert abs(bent.weights(Point(4, 0))[0, 0]) > 1e3 * abs(bent.weights(Point(-4, 0))[0, 0])


def test_swapping_the_ends_changes_nothing():
    straight, bent, other = grid(), grid(radius=300), Point(-1, 0.7)
    there = [Vehicle(2, 3, 2.5, 130), Vehicle(1.8, 1.5, -2.5, 410), Vehicle(2.5, 4, 1, 777)]
    back = [replace(vehicle, z_m=1000 - vehicle.z_m) for vehicle in there]
    forward = Road({0: straight, 301: bent}, ANTENNA, other, 1000, 5).channel(there)
    backward = Road({0: bent, 699: straight}, other, ANTENNA, 1000, 5).channel(back)
    assert forward[-1] == pytest.approx(backward[-1], rel=1e-8)


def test_the_default_modes_are_enough_behind_trucks():
    trucks = convoy((2.5, 4.2), [-2.5, 2.5], evenly_spaced(10, 1000))
    usual, more = (
        power_db(np.linalg.norm(road(grid(orders=orders)).channel(trucks)[250:]))
        for orders in ((30, 12), (45, 25))
    )
    assert usual == pytest.approx(more, abs=0.4)


def test_a_bend_fades_more_on_its_inner_side_only():
    def fading(modes, across):
        antenna = WIDE.at(across, 1 / 3)
        return power_db(Road({0: modes}, antenna, antenna, 1000, 2).channel()[250:]).std()

    assert fading(grid(radius=500), 0.75) < fading(grid(), 0.75) < fading(grid(radius=500), 0.25)


@given(st.lists(st.floats(0, 1), min_size=2, max_size=20))
def test_random_placements_keep_their_distance(shares):
    fronts = randomly_spaced(shares, 400, 16)
    assert np.diff(fronts).min() > 16 - 1e-9
    assert 0 <= fronts[0] < fronts[-1] < 400


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: road(grid()).channel([Vehicle(3, 2, 4, 10)]), "between walls"),
        (lambda: road(grid()).channel([Vehicle(2, 7, 0, 10)]), "under a ceiling"),
        (lambda: grid(orders=(70, 2)), "does not guide"),
        (lambda: grid(radius=-5), "radius_m"),
        (lambda: Road({5: grid()}, ANTENNA, ANTENNA, 100, 1), "start at 0"),
        (lambda: Road({0: grid()}, ANTENNA, ANTENNA, 100, 0), "step_m"),
        (lambda: Road({0: grid()}, ANTENNA, Point(6, 0), 100, 1).channel(), "outside"),
    ],
)
def test_impossible_scenes_are_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()
